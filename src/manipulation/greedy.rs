//! The greedy search, which every manipulation by the beneficiary shares. It is not in the paper.
//!
//! She drops her weakest partner and waits for someone better. If he comes and her
//! goal allows it, the trade stands. If not, it is undone, the partner is *frozen*,
//! and she goes on to the next weakest.

use super::goal::Goal;
use super::search::Search;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::engine::Tag;

/// Why a trade is undone.
#[derive(PartialEq)]
enum Failure {
    NobodyCame,
    Unattainable,
}

/// Whether trades are cut short at [`Goal::last_end`], which changes no answer. It makes the
/// audit of a balanced market twice as fast. Microcontrollers keep the flash.
const CUTS_SHORT: bool = cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

impl Search<'_, '_> {
    /// Shuts her and trades her to the best set that passes [`Goal::may_attain`], which no
    /// attainable set beats. Commits that, and returns the ranks won.
    // Outlined, so that it shares stack with the exact search that may follow.
    #[inline(never)]
    pub(super) fn trade_greedily(&mut self, goal: &mut Goal) -> u64 {
        let receiver = goal.receiver;
        let mut bar = Rank(self.engine.cutoff(receiver).0 + 1);
        self.engine.shut(receiver);
        self.engine.commit();
        let (mut won, mut unfrozen) = (0, self.engine.profile.seats(receiver));
        if !goal.may_attain(self) {
            return won;
        }
        let mut last_end = None;
        while let Some(weakest @ (_, rank)) = self.engine.held_above(receiver, bar)
            && rank > Rank(0)
        {
            bar = rank;
            let before = goal.ruled_out;
            let failure = match self.trade_for_better(goal, weakest, last_end) {
                Ok(better) => {
                    self.engine.commit();
                    won += u64::from(rank.0 - better.0);
                    continue;
                }
                Err(failure) => failure,
            };
            self.engine.roll_back();
            goal.ruled_out = before;
            unfrozen -= 1;
            if unfrozen == 0 || !goal.may_freeze(rank) || goal.has_lost(&self.engine, rank) {
                break;
            }
            if CUTS_SHORT && failure == Failure::Unattainable && last_end.is_none() {
                last_end = goal.last_end(self);
            }
        }
        won
    }

    /// Shuts her and trades her straight to the tagged set, which an earlier search has reached.
    /// The order of the trades does not matter, and none of them fails. Commits that.
    pub(super) fn trade_to_tagged(&mut self, receiver: Receiver, tag: Tag) {
        let engine = &mut self.engine;
        engine.shut(receiver);
        for listed in engine.profile.list(receiver).iter().zip((0..).map(Rank)) {
            let mut next = Some(listed);
            while let Some(unwanted @ (proposer, _)) = next
                && engine.partner(proposer) == Some(receiver)
                && !engine.is_tagged(proposer, tag)
            {
                next = engine.swap_out(receiver, unwanted);
            }
        }
        engine.commit();
    }

    /// Those who come and are no better are dropped in their turn. Testing the goal at each of
    /// them ends a useless chain early, and so does its reaching `last_end`.
    fn trade_for_better(
        &mut self,
        goal: &mut Goal,
        weakest: (Proposer, Rank),
        last_end: Option<Receiver>,
    ) -> Result<Rank, Failure> {
        let mut dropped = weakest;
        loop {
            if let Some(end) = last_end {
                self.engine.accept_all_above(end, self.engine.cutoff(end));
            }
            let arrival = self.engine.swap_out(goal.receiver, dropped);
            dropped = arrival.ok_or(Failure::NobodyCame)?;
            if let Some(end) = last_end {
                self.engine.shut(end);
                self.engine.unshut(end);
            }
            if !goal.may_attain(self) {
                return Err(Failure::Unattainable);
            }
            if dropped.1 < weakest.1 {
                return Ok(dropped.1);
            }
        }
    }
}
