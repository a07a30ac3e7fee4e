//! The exact search for a pair, for when the set that the greedy search ends at is not attainable.
//! It is not in the paper, whose lists are complete.
//!
//! That happens only with an accomplice whom she does not list, or who does not list her. The
//! search tries every set that trades can bring, by deciding on her worst undecided partner:
//! she drops him, or else he is frozen. With one seat that is a single path. With several it
//! is a tree, which may be too large.

use super::goal::{Goal, RuledOut};
use super::search::{FROZEN, IN_BEST_SET, Search, TRUE_PARTNER};
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::engine::Engine;

/// How often the search may go back. Counting steps, not time, keeps every answer
/// the same on every machine.
const BACKTRACKS: u32 = 4096;

/// How many unattainable sets the search meets before it asks [`ExactGoal::may_attain_later`].
/// That may read the whole market, which a small tree does not repay.
const SETS_BEFORE_LOOKING_AHEAD: u32 = 4;

/// The search was given up.
pub(super) struct Undecided;

/// A goal whose condition is not enough to make a set attainable, with the exact test.
pub(super) trait ExactGoal {
    fn goal(&mut self) -> &mut Goal;

    /// Takes the truthful run to where her search starts.
    fn start(&self, engine: &mut Engine<'_>);

    /// Whether her present partners are attainable, given that they pass
    /// [`Goal::may_attain`]. Changes nothing.
    fn attains(&mut self, search: &mut Search<'_, '_>) -> bool;

    /// For partners that are not attainable: false only if no more trades can bring a set that
    /// is. This is stricter than [`Goal::may_attain`], but needs the last trade committed.
    fn may_attain_later(&self, engine: &mut Engine<'_>) -> bool;
}

impl Search<'_, '_> {
    /// Follows [`Search::trade_greedily`], and takes her to her best attainable sure
    /// gain. Returns whether there is one.
    pub(super) fn settle(&mut self, exact: &mut impl ExactGoal) -> Result<bool, Undecided> {
        if exact.attains(self) {
            return Ok(true);
        }
        let receiver = exact.goal().receiver;
        self.engine.rewind();
        self.tag_partners(receiver, TRUE_PARTNER);
        self.tag_partners(receiver, IN_BEST_SET);
        self.decisions.0.clear();
        let found = self.try_every_set(exact);
        if matches!(found, Ok(true)) {
            self.restart(exact);
            self.trade_to_tagged(receiver, IN_BEST_SET);
        }
        for tag in [TRUE_PARTNER, IN_BEST_SET, FROZEN] {
            self.untag(receiver, tag);
        }
        found
    }

    fn restart(&mut self, exact: &mut impl ExactGoal) {
        self.engine.rewind();
        exact.start(&mut self.engine);
        exact.goal().ruled_out = RuledOut::default();
    }

    /// Tags the best set, and returns whether it beats the truth.
    fn try_every_set(&mut self, exact: &mut impl ExactGoal) -> Result<bool, Undecided> {
        let receiver = exact.goal().receiver;
        let is_tree = self.engine.profile.seats(receiver) > 1;
        let (mut found, mut misses) = (false, 0);
        for _ in 0..1 + BACKTRACKS {
            self.restart(exact);
            self.repeat_decisions(receiver);
            while self.decide_until_better(exact.goal()) {
                if exact.attains(self) {
                    self.tag_partners(receiver, IN_BEST_SET);
                    found = true;
                    continue;
                }
                misses += u32::from(is_tree);
                if misses > SETS_BEFORE_LOOKING_AHEAD && !exact.may_attain_later(&mut self.engine) {
                    break;
                }
            }
            if !self.take_back_a_drop(exact.goal()) {
                return Ok(found);
            }
        }
        Err(Undecided)
    }

    /// Drops or freezes her partners, worst first, until a drop leaves a set that beats the
    /// best so far. Returns false at the end of this branch.
    // Outlined, so that it shares stack with the test of that set.
    #[inline(never)]
    fn decide_until_better(&mut self, goal: &mut Goal) -> bool {
        let receiver = goal.receiver;
        while let Some(undecided @ (proposer, rank)) = self.worst_unfrozen(receiver) {
            let before = goal.ruled_out;
            let traded = self.engine.swap_out(receiver, undecided).is_some();
            if traded && goal.may_attain(self) {
                self.engine.commit();
                self.decisions.0.push(proposer);
                if self.beats_best(receiver, |engine, him| {
                    engine.partner(him) == Some(receiver)
                }) {
                    return true;
                }
                continue;
            }
            self.engine.roll_back();
            goal.ruled_out = before;
            if !self.freeze(goal, proposer, rank) {
                break;
            }
        }
        false
    }

    /// Freezes him, unless no better set can follow from that.
    fn freeze(&mut self, goal: &Goal, proposer: Proposer, rank: Rank) -> bool {
        let receiver = goal.receiver;
        if self.engine.profile.seats(receiver) == 1 || !goal.may_freeze(rank) {
            return false;
        }
        self.engine.set_tag(proposer, FROZEN, true);
        let promising = self.beats_best(receiver, |engine, him| engine.is_tagged(him, FROZEN));
        self.engine.set_tag(proposer, FROZEN, promising);
        if promising {
            self.decisions.0.push(proposer);
        }
        promising
    }

    /// Undoes decisions back to the last drop that can become a freeze, if there is one.
    fn take_back_a_drop(&mut self, goal: &Goal) -> bool {
        while let Some(proposer) = self.decisions.0.pop() {
            if self.engine.is_tagged(proposer, FROZEN) {
                self.engine.set_tag(proposer, FROZEN, false);
            } else if self.freeze(
                goal,
                proposer,
                self.engine.profile.rank(goal.receiver, proposer),
            ) {
                return true;
            }
        }
        false
    }

    /// From the start of her search, brings the engine to the state after the decisions.
    fn repeat_decisions(&mut self, receiver: Receiver) {
        let engine = &mut self.engine;
        engine.shut(receiver);
        for proposer in self.decisions.0.ids().iter() {
            if !engine.is_tagged(proposer, FROZEN) {
                engine.swap_out(
                    receiver,
                    (proposer, engine.profile.rank(receiver, proposer)),
                );
            }
        }
        engine.commit();
    }

    /// Whether a set is a sure gain that is better than the best so far. A set that leaves
    /// seats open is judged as if they went to proposers better than any on her list.
    fn beats_best(
        &self,
        receiver: Receiver,
        in_set: impl Fn(&Engine<'_>, Proposer) -> bool,
    ) -> bool {
        let engine = &self.engine;
        // Going up her list, a sure gain never has more members so far than her true partners.
        let (mut slack, mut beats) = (0, None);
        for proposer in engine.profile.list(receiver).iter().rev() {
            let member = in_set(engine, proposer);
            slack += i32::from(engine.is_tagged(proposer, TRUE_PARTNER)) - i32::from(member);
            if member != engine.is_tagged(proposer, IN_BEST_SET) {
                beats.get_or_insert(!member);
            }
            if slack < 0 || beats == Some(false) {
                return false;
            }
        }
        beats.is_some()
    }

    fn worst_unfrozen(&self, receiver: Receiver) -> Option<(Proposer, Rank)> {
        let engine = &self.engine;
        let list = engine.profile.list(receiver);
        list.last_where(|him| {
            engine.partner(him) == Some(receiver) && !engine.is_tagged(him, FROZEN)
        })
    }
}
