//! One search for her best pair that serves all proposers at once.
//!
//! She trades from the truthful run, with everyone truthful. For the partners that she then
//! holds, a proposer who has not moved is a *helper* in one of four ways: he does nothing and
//! a suitor anchors them; he anchors them himself; he [withholds](crate::manipulation::withholders) the
//! proposals that block a suitor's route; or he finds a relay.
//!
//! The search follows only those sets from which someone escapes. Beyond them only a withholder
//! can help, so it tags whoever might, for a search of his own.

use super::relays::lowest_with_relay;
use crate::base::ids::{NONE, Proposer, Rank, Receiver, someone};
use crate::engine::Engine;
use crate::manipulation::exhaustive::ExactGoal;
use crate::manipulation::goal::{Condition, Goal};
use crate::manipulation::relay::may_find_relay_later;
use crate::manipulation::routes::escapes_unmoved;
use crate::manipulation::search::Search;

pub(super) struct AnyHelper {
    pub goal: Goal,
    helper: Option<Proposer>,
}

impl AnyHelper {
    pub fn new(receiver: Receiver) -> Self {
        let condition = Condition::AnyoneEscapes {
            has_tagged_a_withholder: false,
        };
        AnyHelper {
            goal: Goal::new(receiver, condition),
            helper: None,
        }
    }

    /// The lowest-numbered helper for the last set that was attained.
    pub fn helper(&self) -> Option<Proposer> {
        self.helper
    }

    /// If a suitor anchors her partners, anyone who has not moved will do as a helper.
    pub fn anchor_and_helper(&mut self, search: &Search<'_, '_>) -> Option<(Proposer, Proposer)> {
        let anchor = self.goal.anchor(search)?;
        let mut proposers = search.engine.profile.agents();
        let helper = proposers.find(|&proposer| !search.engine.has_changed(proposer))?;
        Some((anchor, helper))
    }

    /// The lowest-numbered proposer who can be her anchor himself.
    fn lowest_anchor(&self, engine: &Engine<'_>) -> u32 {
        let mut lowest = NONE;
        for (proposer, rank) in engine.profile.offers(self.goal.receiver, Rank(0)) {
            if proposer.0 < lowest && rank != Rank::UNLISTED && escapes_unmoved(engine, proposer) {
                lowest = proposer.0;
            }
        }
        lowest
    }
}

impl ExactGoal for AnyHelper {
    fn goal(&mut self) -> &mut Goal {
        &mut self.goal
    }

    /// Everyone is truthful.
    fn start(&self, _: &mut Engine<'_>) {}

    fn attains(&mut self, search: &mut Search<'_, '_>) -> bool {
        let anchored = self.anchor_and_helper(search);
        let helper = anchored.map(|(_, helper)| helper).or_else(|| {
            let lowest = self.lowest_anchor(&search.engine);
            let lowest = search.lowest_withholder(self.goal.receiver, lowest);
            someone(lowest_with_relay(search, self.goal.receiver, lowest))
        });
        self.helper = helper.or(self.helper);
        helper.is_some()
    }

    fn may_attain_later(&self, engine: &mut Engine<'_>) -> bool {
        engine.profile.agents().any(|proposer| {
            escapes_unmoved(engine, proposer)
                && may_find_relay_later(engine, proposer, self.goal.receiver)
        })
    }
}
