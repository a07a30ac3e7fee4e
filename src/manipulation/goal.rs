//! What limits the sets of partners that the beneficiary can hold, in each kind of search.

use core::cmp::Ordering;
use core::ops::Range;

use super::routes::{Anchors, escapes, is_end, only_end};
use super::search::{IN_BEST_PAIR, Search};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, someone};
use crate::engine::Engine;

/// One type serves all kinds, so that firmware has one copy of each search.
pub(super) struct Goal {
    pub receiver: Receiver,
    pub condition: Condition,
    /// She may keep a partner whose rank is better than this, and drop better ones. The outcome
    /// is then unstable.
    may_freeze_above: Rank,
    pub ruled_out: RuledOut,
}

/// What must stay true while she trades.
pub(super) enum Condition {
    /// Shortening: she can hold whatever set a trade brings, by listing no others.
    Nothing,
    /// Self manipulation: she must keep an anchor.
    Anchor,
    /// A pair: she must keep an anchor, or this accomplice must escape.
    AnchorOrEscape(Proposer),
    /// The audit's search for all pairs at once: some proposer must escape. Where nobody does,
    /// it tags those who might still help by [withholding](super::withholders).
    AnyoneEscapes { has_tagged_a_withholder: bool },
    /// The audit's search with one withholder. It can beat the best set so far only where a suitor
    /// escapes to a *new end*: a receiver at whom routes end only because he withholds.
    AnchorAtNewEnd {
        /// The id of the new end if there is just one, or else [`NONE`].
        new_end: u32,
        /// Her partners from this rank down are final, and compare so with the best set.
        compared_from: Rank,
        order: Ordering,
    },
}

/// What need not be looked at again, for as long as her trades stand.
#[derive(Clone, Copy, Default)]
pub(super) struct RuledOut {
    anchors: Anchors,
    /// No route ends at a receiver with a lower id.
    ends_below: u32,
}

impl Condition {
    pub fn anchor_at(new_end: Option<Receiver>) -> Self {
        Condition::AnchorAtNewEnd {
            new_end: new_end.map_or(NONE, |end| end.0),
            compared_from: Rank::UNLISTED,
            order: Ordering::Equal,
        }
    }
}

impl Goal {
    /// She may freeze any partner.
    pub fn new(receiver: Receiver, condition: Condition) -> Self {
        Goal {
            receiver,
            condition,
            may_freeze_above: Rank::UNLISTED,
            ruled_out: RuledOut::default(),
        }
    }

    /// She may freeze only partners who are better than this rank; with 0, nobody.
    pub fn freezing_only_above(self, may_freeze_above: Rank) -> Self {
        Goal {
            may_freeze_above,
            ..self
        }
    }

    pub fn may_freeze(&self, rank: Rank) -> bool {
        rank < self.may_freeze_above
    }

    /// Her best suitor who escapes.
    pub fn anchor(&mut self, search: &Search<'_, '_>) -> Option<Proposer> {
        self.ruled_out.anchors.best(search, self.receiver)
    }

    /// False only if neither her present partners nor any that more trades would
    /// bring are attainable.
    pub fn may_attain(&mut self, search: &mut Search<'_, '_>) -> bool {
        match self.condition {
            Condition::Nothing => true,
            Condition::Anchor => self.anchor(search).is_some(),
            Condition::AnchorOrEscape(accomplice) => {
                self.anchor(search).is_some() || escapes(&search.engine, accomplice, self.receiver)
            }
            Condition::AnyoneEscapes { .. } => {
                let someone_escapes =
                    self.anchor(search).is_some() || self.any_end_is_left(&search.engine);
                if !someone_escapes {
                    self.tag_withholders(search);
                }
                someone_escapes
            }
            Condition::AnchorAtNewEnd { new_end, .. } => {
                someone(new_end).is_none_or(|end| is_end(&search.engine, end))
                    && self.anchor(search).is_some()
            }
        }
    }

    /// Whether the search is of no use any more, now that her partners from `frozen` down
    /// are final.
    pub fn has_lost(&mut self, engine: &Engine<'_>, frozen: Rank) -> bool {
        let Condition::AnchorAtNewEnd {
            compared_from,
            order,
            ..
        } = &mut self.condition
        else {
            return false;
        };
        let newly_final = frozen..core::mem::replace(compared_from, frozen);
        *order = order.then_with(|| compare_with_best(engine, self.receiver, newly_final));
        *order == Ordering::Greater
    }

    /// A full receiver at whom the routes that matter end, if there is just one. A chain that
    /// displaces someone there gives her a pointer, so from now on the search fails such a trade
    /// at once, without finishing the chain or asking [`Goal::may_attain`].
    pub fn last_end(&mut self, search: &mut Search<'_, '_>) -> Option<Receiver> {
        search.engine.assert_nothing_pending();
        if let Condition::AnchorAtNewEnd { new_end, .. } = self.condition {
            return someone(new_end);
        }
        let end = only_end(&search.engine)?;
        // Whoever might help after a trade that is cut short is among those who might now.
        self.tag_withholders(search);
        search.engine.roll_back();
        Some(end)
    }

    pub fn has_tagged_a_withholder(&self) -> bool {
        matches!(
            self.condition,
            Condition::AnyoneEscapes {
                has_tagged_a_withholder: true
            }
        )
    }

    fn tag_withholders(&mut self, search: &mut Search<'_, '_>) {
        if let Condition::AnyoneEscapes {
            has_tagged_a_withholder,
        } = &mut self.condition
        {
            *has_tagged_a_withholder |= search.tag_possible_withholders(self.receiver);
        }
    }

    /// Trades never make a new end, so each receiver is passed once.
    fn any_end_is_left(&mut self, engine: &Engine<'_>) -> bool {
        let (first, receivers) = (
            &mut self.ruled_out.ends_below,
            engine.profile.receivers.count(),
        );
        while *first < receivers && !is_end(engine, Receiver(*first)) {
            *first += 1;
        }
        *first < receivers
    }
}

/// How her partners compare with the set that is tagged [`IN_BEST_PAIR`], on this part of her
/// list. Less is better: the better set lacks the worst proposer who is in just one of them.
pub(super) fn compare_with_best(
    engine: &Engine<'_>,
    receiver: Receiver,
    ranks: Range<Rank>,
) -> Ordering {
    let part = (engine.profile.list(receiver).above(ranks.end)).starting_at(ranks.start);
    for proposer in part.iter().rev() {
        let is_held = engine.partner(proposer) == Some(receiver);
        let order = is_held.cmp(&engine.is_tagged(proposer, IN_BEST_PAIR));
        if order.is_ne() {
            return order;
        }
    }
    Ordering::Equal
}
