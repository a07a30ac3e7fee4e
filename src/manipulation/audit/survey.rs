//! Who can gain at all, as far as the rotations tell.

use core::ops::Range;

use super::Audit;
use crate::base::ids::{Proposer, Rank};
use crate::engine::Engine;
use crate::manipulation::MAY_PUSH_UP;

impl Audit<'_> {
    /// Runs, and makes every rotation once to see who can move at all. A push-up
    /// matters only if she accepts him now and rejects him in another stable matching.
    pub(super) fn survey(&mut self) {
        let engine = &mut self.search.engine;
        engine.run_for_search(None);
        engine.descend(|_, _| {});
        for receiver in engine.profile.agents() {
            self.headroom.set(receiver, engine.cutoff(receiver).0);
        }
        engine.roll_back();
        for receiver in engine.profile.agents() {
            let (best, cutoff) = (Rank(self.headroom.get(receiver)), engine.cutoff(receiver));
            self.headroom.set(receiver, cutoff.0 - best.0);
            let passed = engine.profile.offers(receiver, best);
            for (proposer, place) in passed.take((cutoff.0 - best.0) as usize) {
                if place != Rank::UNLISTED && engine.partner(proposer) != Some(receiver) {
                    engine.set_tag(proposer, MAY_PUSH_UP, true);
                }
            }
        }
    }

    /// A push-up moves anyone only if a rotation can be made without him, and taking him out
    /// exposes no new one. So the few that are exposed now settle it for many proposers.
    pub(super) fn rule_out_push_ups(&mut self, proposers: Range<u32>) {
        let (engine, exposed) = (&mut self.search.engine, &mut self.search.answer.pushed_up);
        // The test may visit every receiver, which a short list does not repay.
        let is_worth_testing = |engine: &Engine<'_>, proposer| {
            engine.is_tagged(proposer, MAY_PUSH_UP)
                && 2 * engine.profile.len(proposer) >= engine.profile.receivers.count() as usize
        };
        let proposers = proposers.map(Proposer);
        if !proposers.clone().any(|him| is_worth_testing(engine, him)) {
            return;
        }
        engine.list_exposed_rotations(exposed);
        for proposer in proposers {
            if is_worth_testing(engine, proposer) {
                engine.remove(proposer);
                let one_is_left = exposed.ids().iter().any(|on| engine.meets_a_rotation(on));
                engine.roll_back();
                engine.set_tag(proposer, MAY_PUSH_UP, one_is_left);
            }
        }
    }
}
