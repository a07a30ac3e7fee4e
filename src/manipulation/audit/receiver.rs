//! The audit's searches for one receiver: whether she can gain at all, and her best by self
//! manipulation and with any proposer.

use super::helpers::AnyHelper;
use super::survey::Audit;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::manipulation::exhaustive::Undecided;
use crate::manipulation::options::{Outcomes, Scope};
use crate::manipulation::routes::{Anchors, Route};
use crate::manipulation::search::{IN_BEST_PAIR, Search};

/// What a receiver with one seat wins by reordering.
pub(super) struct Reorderings {
    pub alone: u64,
    /// With the lowest-numbered proposer who helps her win most.
    pub pair: Option<(Proposer, u64)>,
    /// Her anchor, if she gains and no pair wins more than she does alone. The engine then holds
    /// that outcome, committed.
    pub anchor: Option<Proposer>,
}

impl Audit<'_, '_> {
    /// Shortening wins whatever any other way does, so most receivers need no more than this.
    pub fn gains_by_shortening(&mut self, receiver: Receiver, scope: Scope) -> bool {
        if self.search.engine.profile.seats(receiver) == 1 {
            return self.headroom(receiver) > 0;
        }
        self.search.engine.rewind();
        let gains = scope == Scope::Full
            && (self.headroom(receiver) > 0 || self.search.shorten_if_it_pays(receiver) > 0);
        self.search.engine.rewind();
        gains
    }

    /// For a full receiver with one seat. The engine holds the truthful run, or where this left
    /// it for another receiver.
    pub fn reorderings(&mut self, receiver: Receiver) -> Reorderings {
        let search = &mut self.search;
        let truthful = search.engine.truthful_cutoff(receiver);
        if !search.is_on_her_way(receiver, truthful) {
            search.engine.rewind();
            search.collect_suitors(receiver);
        }
        let head_start = u64::from(truthful.0 - search.engine.cutoff(receiver).0);
        let mut any = AnyHelper::new(receiver);
        let bound = head_start + search.trade_greedily(&mut any.goal);
        let anchored = any.anchor_and_helper(search).filter(|_| bound > 0);
        if (bound == 0 || anchored.is_some()) && !any.goal.has_tagged_a_withholder() {
            search.engine.unshut(receiver);
            search.engine.commit();
            return Reorderings {
                alone: bound,
                pair: anchored.map(|(_, helper)| (helper, bound)),
                anchor: anchored.map(|(anchor, _)| anchor),
            };
        }
        // With one seat the search never goes back, so it always decides.
        let best = search.best_pair(&mut any, bound).ok();
        search.untag(receiver, IN_BEST_PAIR);
        let pair = best.and_then(|best| Some((best.helper?, best.score - search.score(receiver))));
        let alone = search.reorder(receiver, Outcomes::Any);
        search.engine.rewind();
        Reorderings {
            alone,
            pair,
            anchor: None,
        }
    }

    /// For a full receiver with any seats: the lowest-numbered proposer who helps her win most,
    /// and her gain. If there is one, this leaves their lists and their outcome.
    pub fn write_best_pair(
        &mut self,
        receiver: Receiver,
    ) -> Result<Option<(Proposer, u64)>, Undecided> {
        let search = &mut self.search;
        search.engine.rewind();
        search.collect_suitors(receiver);
        let mut any = AnyHelper::new(receiver);
        let bound = search.trade_greedily(&mut any.goal);
        let found = (search.best_pair(&mut any, bound))
            .or_else(|Undecided| search.best_pair_one_by_one(receiver))
            .and_then(|best| {
                let write = |helper| {
                    Ok((
                        helper,
                        search.pair_for_tagged(helper, receiver, IN_BEST_PAIR)?,
                    ))
                };
                best.helper.map(write).transpose()
            });
        search.untag(receiver, IN_BEST_PAIR);
        found
    }
}

impl Search<'_, '_> {
    /// Whether her own trades would lead to the present matching, with an anchor left.
    /// The receivers of a rotation share it, so they need not each walk there again.
    fn is_on_her_way(&mut self, receiver: Receiver, truthful: Rank) -> bool {
        let engine = &self.engine;
        let returns = |suitor| Route::of(suitor).meets(engine, receiver);
        if engine.cutoff(receiver) == truthful || !engine.best_suitor(receiver).is_some_and(returns)
        {
            return false;
        }
        self.collect_suitors(receiver);
        self.suitors.keep_unmoved(&self.engine);
        Anchors::default().best(self, receiver).is_some()
    }
}
