//! Taking one proposer's proposals back out of a finished run, without running again.
//!
//! A receiver *points* to the partner of her best suitor: the receiver who loses him
//! if she gets a seat free.

use super::journal::Suitors;
use super::machine::Engine;
use super::state::{Holding, Progress, SIDELINED};
use crate::base::ids::{NONE, Proposer, Rank, Receiver};

impl Engine<'_> {
    /// The suitor through whom she points. A shut receiver would take none.
    pub fn next_in_line(&self, receiver: Receiver) -> Option<Proposer> {
        self.weakest(receiver)?;
        self.best_suitor(receiver)
    }

    pub fn pointer(&self, receiver: Receiver) -> Option<Receiver> {
        self.partner(self.next_in_line(receiver)?)
    }

    /// A receiver who has lost a partner takes her best suitor. Returns whom he leaves.
    fn refill(&mut self, receiver: Receiver) -> Option<Receiver> {
        let holding = self.run.receivers.get(receiver);
        let Some(suitor) = self.best_suitor(receiver) else {
            let (len, vacancies) = (self.profile.len(receiver), holding.vacancies + 1);
            self.set_holding(receiver, Holding::open(len, vacancies, Rank::UNLISTED));
            return None;
        };
        self.set_weakest(receiver, (suitor, holding.best_suitor));
        let left = self.partner(suitor);
        // She would meet him again if the pointers went round a cycle.
        debug_assert!(left != Some(receiver));
        let rank = self.profile.rank(suitor, receiver);
        self.set_progress(suitor, Rank(rank.0.saturating_add(1)), receiver);
        left
    }

    /// As [`Engine::refill`], and those whom the suitor leaves behind forget him.
    // Inlined: it is on the deepest path of the stack, in the search for a pair.
    #[inline(always)]
    fn refill_and_update_suitors(&mut self, receiver: Receiver) -> Option<Receiver> {
        let suitor = self.best_suitor(receiver);
        let made = suitor.map(|suitor| (suitor, self.proposals_made(suitor)));
        let left = self.refill(receiver);
        if let Some((suitor, end)) = made {
            self.forget_suitor(suitor, self.profile.rank(suitor, receiver), end);
        }
        left
    }

    /// Leaves some stable matching of the market without him, by refilling seats along
    /// the pointers from his partner. This is much quicker than reaching the run without
    /// him, but suitors are stale until it is undone.
    pub fn remove(&mut self, proposer: Proposer) {
        let mut vacant = self.partner(proposer);
        self.set_progress(proposer, SIDELINED, Receiver(NONE));
        while let Some(receiver) = vacant {
            vacant = self.refill(receiver);
        }
        self.journal.doubt_suitors(Suitors::Stale);
    }

    /// Reaches the run in which he takes no part.
    #[cfg(feature = "held")]
    pub(super) fn withdraw(&mut self, proposer: Proposer) {
        let mut vacant = self.partner(proposer);
        self.sideline(proposer);
        self.set_progress(proposer, SIDELINED, Receiver(NONE));
        while let Some(receiver) = vacant {
            vacant = self.refill_and_update_suitors(receiver);
        }
        self.ascend();
    }

    /// Makes him *sidelined*: he keeps his seat but is nobody's suitor, and a chain that
    /// displaces him fails.
    pub fn sideline(&mut self, proposer: Proposer) {
        let Progress { next, partner } = self.run.proposers.get(proposer);
        self.set_progress(proposer, SIDELINED, partner);
        self.forget_suitor(proposer, Rank(0), next);
    }

    /// He no longer proposes to the ranks from `first` up to `end` of his list.
    fn forget_suitor(&mut self, proposer: Proposer, first: Rank, end: Rank) {
        let offers = self.profile.offers(proposer, first);
        for (receiver, rank) in offers.take(end.0.saturating_sub(first.0) as usize) {
            let mut holding = self.run.receivers.get(receiver);
            if rank == holding.best_suitor && rank != Rank::UNLISTED {
                let second = self.next_suitor(receiver, Rank(rank.0 + 1));
                holding.best_suitor = second.map_or(Rank::UNLISTED, |(_, rank)| rank);
                self.set_holding(receiver, holding);
            }
        }
    }

    /// After [`Engine::sideline`], reaches the run in which he lists only his partner: the
    /// paper's push-down of everyone above her (Proposition 5).
    ///
    /// The new pointers may close cycles, round which everyone moves up. Each such cycle
    /// passes a receiver with a pending change, so only those need a look.
    pub fn ascend(&mut self) {
        let mut index = 0;
        while index < self.journal.pending() {
            match self.journal.pending_receiver(index) {
                Some(start) if !self.is_stuck(start) => {
                    self.follow(
                        start,
                        |engine, last| engine.pointer(last),
                        Self::move_up_round,
                    );
                }
                _ => index += 1,
            }
        }
    }

    fn move_up_round(&mut self, start: Receiver) {
        let mut receiver = start;
        while let Some(left) = self.refill_and_update_suitors(receiver)
            && left != start
        {
            receiver = left;
        }
    }
}
