//! The greedy search, which every manipulation by the beneficiary shares. It is not in the paper.
//!
//! She drops her weakest partner and waits for someone better. If he comes and her
//! goal allows it, the trade stands. If not, it is undone, the partner is *frozen*,
//! and she goes on to the next weakest.

use super::search::Search;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::engine::Tag;

/// What limits the sets of partners that she can hold. A copy is a snapshot, to
/// return to when a trade is undone.
pub(super) trait Goal: Copy {
    fn receiver(&self) -> Receiver;

    /// False only if neither her present partners nor any that more trades would
    /// bring are attainable.
    fn may_attain(&mut self, search: &mut Search<'_, '_>) -> bool;

    /// Whether she may keep a partner of this rank and drop better ones. The outcome
    /// is then unstable.
    fn may_freeze(&self, rank: Rank) -> bool;
}

impl Search<'_, '_> {
    /// Shuts her and trades her to the best set that passes [`Goal::may_attain`], which no
    /// attainable set beats. Commits that, and returns the ranks won.
    // Outlined, so that it shares stack with the exact search that may follow.
    #[inline(never)]
    pub(super) fn trade_greedily(&mut self, goal: &mut impl Goal) -> u64 {
        let receiver = goal.receiver();
        let mut bar = Rank(self.engine.cutoff(receiver).0 + 1);
        self.engine.shut(receiver);
        self.engine.commit();
        let (mut won, mut unfrozen) = (0, self.engine.profile.seats(receiver));
        if !goal.may_attain(self) {
            return won;
        }
        while let Some(weakest @ (_, rank)) = self.engine.held_above(receiver, bar)
            && rank > Rank(0)
        {
            bar = rank;
            let before = *goal;
            if let Some(better) = self.trade_for_better(goal, weakest) {
                self.engine.commit();
                won += u64::from(rank.0 - better.0);
                continue;
            }
            self.engine.roll_back();
            *goal = before;
            unfrozen -= 1;
            if unfrozen == 0 || !goal.may_freeze(rank) {
                break;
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

    /// Those who come and are no better are dropped in their turn. Testing the goal
    /// at each of them ends a useless chain early.
    fn trade_for_better(
        &mut self,
        goal: &mut impl Goal,
        weakest: (Proposer, Rank),
    ) -> Option<Rank> {
        let mut dropped = weakest;
        loop {
            dropped = self.engine.swap_out(goal.receiver(), dropped)?;
            if !goal.may_attain(self) {
                return None;
            }
            if dropped.1 < weakest.1 {
                return Some(dropped.1);
            }
        }
    }
}
