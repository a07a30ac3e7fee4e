//! One search for her best pair that serves all proposers at once.
//!
//! She trades from the truthful run, with everyone truthful. For the partners that she then
//! holds, a proposer who has not moved is a *helper* in one of four ways: he does nothing and
//! a suitor anchors them; he anchors them himself; he [withholds](super::withholders) the
//! proposals that block a suitor's route; or he finds a relay.
//!
//! The search follows only those sets from which someone escapes. Beyond them only a withholder
//! can help, so it tags whoever might, for a search of his own.

use core::cell::Cell;

use super::relays::lowest_with_relay;
use crate::base::ids::{NONE, Proposer, Rank, Receiver, someone};
use crate::engine::Engine;
use crate::manipulation::exhaustive::ExactGoal;
use crate::manipulation::greedy::{Goal, is_end, only_end};
use crate::manipulation::relay::may_find_relay_later;
use crate::manipulation::routes::{Anchors, escapes_unmoved};
use crate::manipulation::search::Search;

/// A suitor or any other proposer must escape.
#[derive(Clone, Copy)]
pub(super) struct AnyHelper<'a> {
    receiver: Receiver,
    anchors: Anchors,
    /// No route ends at a receiver with a lower id. Trades never make a new end.
    first_end: u32,
    helper: Option<Proposer>,
    /// It lies outside the goal, so that undoing a trade does not forget it.
    tagged_a_withholder: &'a Cell<bool>,
}

impl<'a> AnyHelper<'a> {
    pub fn new(receiver: Receiver, tagged_a_withholder: &'a Cell<bool>) -> Self {
        AnyHelper {
            receiver,
            anchors: Anchors::default(),
            first_end: 0,
            helper: None,
            tagged_a_withholder,
        }
    }

    /// The lowest-numbered helper for the last set that was attained.
    pub fn helper(&self) -> Option<Proposer> {
        self.helper
    }

    pub fn has_tagged_a_withholder(&self) -> bool {
        self.tagged_a_withholder.get()
    }

    /// If a suitor anchors her partners, anyone who has not moved will do as a helper.
    pub fn anchor_and_helper(&mut self, search: &Search<'_, '_>) -> Option<(Proposer, Proposer)> {
        let anchor = self.anchors.best(search, self.receiver)?;
        let mut proposers = search.engine.profile.agents();
        let helper = proposers.find(|&proposer| !search.engine.has_changed(proposer))?;
        Some((anchor, helper))
    }

    fn tag_withholders(&self, search: &mut Search<'_, '_>) {
        if search.tag_possible_withholders(self.receiver) {
            self.tagged_a_withholder.set(true);
        }
    }

    fn anyone_escapes(&mut self, engine: &Engine<'_>) -> bool {
        let receivers = engine.profile.receivers.count();
        while self.first_end < receivers && !is_end(engine, Receiver(self.first_end)) {
            self.first_end += 1;
        }
        self.first_end < receivers
    }

    /// The lowest-numbered proposer who can be her anchor himself.
    fn lowest_anchor(&self, engine: &Engine<'_>) -> u32 {
        let mut lowest = NONE;
        for (proposer, rank) in engine.profile.offers(self.receiver, Rank(0)) {
            if proposer.0 < lowest && rank != Rank::UNLISTED && escapes_unmoved(engine, proposer) {
                lowest = proposer.0;
            }
        }
        lowest
    }
}

impl Goal for AnyHelper<'_> {
    fn receiver(&self) -> Receiver {
        self.receiver
    }

    fn may_attain(&mut self, search: &mut Search<'_, '_>) -> bool {
        let someone_escapes = self.anchors.best(search, self.receiver).is_some()
            || self.anyone_escapes(&search.engine);
        if !someone_escapes {
            self.tag_withholders(search);
        }
        someone_escapes
    }

    /// Whoever might help after a trade that is cut short is among those who might now.
    fn last_end(&mut self, search: &mut Search<'_, '_>) -> Option<Receiver> {
        let end = only_end(&search.engine)?;
        self.tag_withholders(search);
        search.engine.roll_back();
        Some(end)
    }

    fn may_freeze(&self, _: Rank) -> bool {
        true
    }
}

impl ExactGoal for AnyHelper<'_> {
    fn restart(&mut self, _: &mut Engine<'_>) {
        (self.anchors, self.first_end) = (Anchors::default(), 0);
    }

    fn attains(&mut self, search: &mut Search<'_, '_>) -> bool {
        let anchored = self.anchor_and_helper(search);
        let helper = anchored.map(|(_, helper)| helper).or_else(|| {
            let lowest = self.lowest_anchor(&search.engine);
            let lowest = search.lowest_withholder(self.receiver, lowest);
            someone(lowest_with_relay(search, self.receiver, lowest))
        });
        self.helper = helper.or(self.helper);
        helper.is_some()
    }

    fn may_attain_later(&self, engine: &mut Engine<'_>) -> bool {
        engine.profile.agents().any(|proposer| {
            escapes_unmoved(engine, proposer)
                && may_find_relay_later(engine, proposer, self.receiver)
        })
    }
}
