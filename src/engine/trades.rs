//! Continuing a finished run with more rejections. The journal logs every change.
//!
//! In a *trade* a receiver drops a partner. He goes on down his list, as does whoever he
//! displaces, and the trade succeeds if this chain comes back to her.

use super::dispatch::{Job, perform};
use super::journal::{Journal, Looking, Suitors};
use super::machine::Engine;
use super::record::Record;
use super::run::Run;
use super::scan::{Observer, Scan};
use super::state::{Holding, Seating};
use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::market::{MAX_AGENTS, Profile};

/// One proposer goes on down his list.
struct Continue<'a, 'j> {
    run: Run<'a>,
    journal: &'a mut Journal<'j>,
    proposer: Proposer,
    /// He stops short of the first receiver who would accept him.
    only_looking: bool,
}

impl Job for Continue<'_, '_> {
    type Output = Option<Seating>;
    const MAY_BE_MIRRORED: bool = false;
    const MAY_MISREPORT: bool = false;

    fn work<S: Scan>(mut self, profile: &Profile<'_>, mut scan: S) -> Option<Seating> {
        match self.only_looking {
            true => self
                .run
                .seek(&mut scan, &mut Looking(self.journal), self.proposer),
            false => self
                .run
                .chain(profile, &mut scan, self.journal, self.proposer),
        }
    }
}

impl Engine<'_> {
    fn go_on(
        &mut self,
        proposer: Proposer,
        only_looking: bool,
        observer: Option<Observer<'_>>,
    ) -> Option<Seating> {
        if only_looking {
            self.journal.doubt_suitors(Suitors::OnlyBest);
        } else if self.journal.suitors == Suitors::OnlyBest {
            self.journal.doubt_suitors(Suitors::Stale);
        }
        let job = Continue {
            run: self.run.reborrow(),
            journal: &mut self.journal,
            proposer,
            only_looking,
        };
        perform(job, &self.profile, observer)
    }

    /// Where a held proposer would go if he were dropped now. He skips for good
    /// those who would reject him, and they do not note him as a suitor.
    pub fn next_choice(&mut self, proposer: Proposer) -> Option<Seating> {
        self.go_on(proposer, true, None)
    }

    /// A proposer who has taken no part follows his true list after all.
    pub(super) fn join(&mut self, proposer: Proposer) {
        self.set_progress(proposer, Rank(0), Receiver(NONE));
        self.go_on(proposer, false, None);
    }

    /// A proposer who has taken no part takes a seat at a receiver who accepts him.
    pub fn enter(&mut self, proposer: Proposer, receiver: Receiver) {
        let rank = self.profile.rank(receiver, proposer);
        let seating = Seating {
            proposer,
            receiver,
            rank,
        };
        self.journal
            .before_proposer(proposer, &self.run.proposers.get(proposer));
        if let Some(displaced) = self.run.admit(&self.profile, &mut self.journal, seating) {
            self.go_on(displaced, false, None);
        }
    }

    /// A full receiver drops her weakest and waits for someone better. Returns
    /// whether he comes; if not, the trade must be rolled back.
    pub fn trade_up(&mut self, receiver: Receiver, observer: Option<Observer<'_>>) -> bool {
        let Some(dropped) = self.weakest(receiver) else {
            return false;
        };
        if let Some(holding) = self.run.receivers.get_mut(receiver) {
            self.journal.before_receiver(receiver, holding);
            holding.best_suitor = holding.best_suitor.min(holding.cutoff);
            holding.vacancies = 1;
        }
        let end = self.go_on(dropped, false, observer);
        end.is_some_and(|end| end.receiver == receiver)
    }

    /// What follows when the accomplice proposes to a receiver who rejects him
    /// in the end: she trades up until she would. Returns whether anyone moved.
    ///
    /// This is the paper's chain of proposals (Lemma 12). It may follow the truthful run,
    /// since a push-up without regret takes no proposal away (Proposition 12).
    pub fn push_up(&mut self, accomplice: Proposer, receiver: Receiver) -> bool {
        let rank = self.profile.rank(receiver, accomplice);
        let moves = rank < self.cutoff(receiver);
        while rank < self.cutoff(receiver) && self.trade_up(receiver, None) {}
        moves
    }

    /// Makes her *shut*: she keeps those whom she holds and rejects everyone else, as if
    /// she listed only her partners. She then trades through [`Engine::swap_out`].
    pub fn shut(&mut self, receiver: Receiver) {
        let best_suitor = self.run.receivers.get(receiver).best_suitor;
        self.set_holding(receiver, Holding::open(0, 0, best_suitor));
    }

    /// She accepts everyone above `cutoff`, as if she had a seat for each. Only an undo ends that.
    pub fn accept_all_above(&mut self, receiver: Receiver, cutoff: Rank) {
        let best_suitor = self.run.receivers.get(receiver).best_suitor;
        let holding = Holding::open(cutoff.0 as usize, MAX_AGENTS + 1, best_suitor);
        self.set_holding(receiver, holding);
    }

    /// A receiver who [accepts all](Engine::accept_all_above) above some rank drops this partner.
    /// Returns the receiver at whom the chain ends; nothing if a proposer runs out of list.
    pub fn send_on(&mut self, dropped: Proposer) -> Option<Receiver> {
        Some(self.go_on(dropped, false, None)?.receiver)
    }

    /// A shut receiver who is full follows her true list again.
    pub fn unshut(&mut self, receiver: Receiver) {
        if let Some(weakest) = self.held_above(receiver, Rank::UNLISTED) {
            self.set_weakest(receiver, weakest);
        }
    }

    /// A shut receiver drops a partner of this rank and takes whoever comes instead.
    /// Returns him and his rank; if nobody comes, the trade must be rolled back.
    pub fn swap_out(
        &mut self,
        receiver: Receiver,
        (dropped, rank): (Proposer, Rank),
    ) -> Option<(Proposer, Rank)> {
        debug_assert!(self.cutoff(receiver) == Rank(0) && self.partner(dropped) == Some(receiver));
        let best_suitor = self.run.receivers.get(receiver).best_suitor.min(rank);
        // She is given two vacancies and the chain fills at most one. If she became full,
        // the proposal loop would search her list for her weakest, for nothing.
        self.set_holding(
            receiver,
            Holding::open(self.profile.len(receiver), 2, best_suitor),
        );
        let end = self.go_on(dropped, false, None);
        self.shut(receiver);
        let arrival = end.filter(|end| end.receiver == receiver)?;
        Some((arrival.proposer, arrival.rank))
    }
}
