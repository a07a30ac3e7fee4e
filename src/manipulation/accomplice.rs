//! Accomplice manipulation: a proposer misreports for one receiver (the paper's Section 2).
//!
//! Pushing up one receiver suffices (Proposition 14). The paper tries each in a run of its own.
//! Here the push-ups are made one after another in the same run, since their effects add up
//! (Lemma 7). The sets of partners that he can bring her are ordered by sure gain, so one
//! number compares them, however many seats she has.

use super::menu::NoRegretSet;
use super::options::{PushUps, Regret};
use super::search::Search;
use super::strategy::Strategy;
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::engine::{Engine, Seating};
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// Accomplice manipulation (the paper's Section 2): the best sure gain that a receiver can
    /// get when only the proposer, its accomplice, misreports. The list promotes at most one
    /// receiver (Proposition 14). Unlike the paper, this takes any number of seats.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let (proposer, receiver) = (Proposer(0), Receiver(0));
    /// assert_eq!(market.accomplice_manipulation(workspace, proposer, receiver, Regret::Forbidden)?.gain, 0);
    /// assert_eq!(market.accomplice_manipulation(workspace, proposer, receiver, Regret::Allowed)?.gain, 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn accomplice_manipulation<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
        receiver: Receiver,
        regret: Regret,
    ) -> Result<Strategy<'w>, Error> {
        self.check_agent(proposer)?;
        self.check_agent(receiver)?;
        let latecomer = (regret == Regret::Allowed).then_some(proposer);
        self.strategy_with_latecomer(latecomer, workspace, |search| {
            Ok(match regret {
                Regret::Forbidden => search.accomplice(proposer, receiver),
                Regret::Allowed => search.accomplice_with_regret(proposer, receiver),
            })
        })
    }
}

impl Search<'_, '_> {
    /// Writes his list, and returns her gain. What changes is left pending.
    pub(super) fn accomplice(&mut self, proposer: Proposer, receiver: Receiver) -> u64 {
        let truthful = self.score(receiver);
        let engine = &mut self.engine;
        let (partner, promoted) = {
            let mut loan = self.answer.lend();
            let no_regret = NoRegretSet::find(engine, proposer, PushUps::Fewest, loan.receivers());
            let promoted = last_that_helps(engine, proposer, receiver, &no_regret);
            (no_regret.partner, promoted)
        };
        if let Some(promoted) = promoted {
            engine.push_up(proposer, promoted);
        }
        self.answer
            .proposer_reports(&engine.profile, proposer, partner, promoted.as_slice());
        self.score(receiver) - truthful
    }

    /// As [`Search::accomplice`], unless promoting someone on his menu wins her more. He then
    /// ends up with the one whom he promotes (Proposition 8).
    fn accomplice_with_regret(&mut self, proposer: Proposer, receiver: Receiver) -> u64 {
        let truthful = self.score(receiver);
        let kept = self.engine.partner(proposer);
        let partner = self.engine.profile.place(proposer, kept);
        let without_regret = truthful + self.accomplice(proposer, receiver);

        self.engine.take_back(proposer);
        let promoted = self.best_on_menu(proposer, receiver, partner, without_regret);
        let (engine, answer) = (&mut self.engine, &mut self.answer);
        engine.roll_back();
        if let Some(promoted) = promoted {
            answer.proposer_reports(&engine.profile, proposer, partner, &[promoted]);
        }
        // The outcome of his list: he gets his seat, and all whom he reports above it reject him.
        let seat = promoted.or(kept);
        if let Some(seat) = seat {
            engine.enter(proposer, seat);
        }
        let reported = answer.proposer_list.ids().iter();
        for above in reported.take_while(|&other| Some(other) != seat) {
            engine.push_up(proposer, above);
        }
        self.score(receiver) - truthful
    }

    /// In the run without him: the first receiver on his menu, below `partner`, whose
    /// promotion gives her the highest score, if that beats `best`.
    ///
    /// His proposal to a candidate sets off rotations until she is stuck at her best, and then
    /// one last chain along stuck receivers. The rotations add up from one candidate to the
    /// next, as no-regret push-ups do. The last chain is followed, but not made.
    // Outlined, so that it shares stack with the search without regret.
    #[inline(never)]
    fn best_on_menu(
        &mut self,
        proposer: Proposer,
        receiver: Receiver,
        partner: Rank,
        mut best: u64,
    ) -> Option<Receiver> {
        let (mut cutoff, mut score) = (self.engine.cutoff(receiver), self.score(receiver));
        let mut promoted = None;
        for (candidate, rank) in self.engine.profile.offers(proposer, Rank(partner.0 + 1)) {
            if self.engine.can_reject(candidate, rank) {
                continue;
            }
            if self.engine.cutoff(receiver) < cutoff {
                (cutoff, score) = (self.engine.cutoff(receiver), self.score(receiver));
            }
            let first = Seating {
                proposer,
                receiver: candidate,
                rank,
            };
            let arrival = (self.engine.arrival_along_stuck(first, receiver)).unwrap_or(cutoff);
            let outcome = score + u64::from(cutoff.0 - arrival.0);
            if outcome > best {
                (best, promoted) = (outcome, Some(candidate));
            }
        }
        promoted
    }
}

/// Makes every no-regret push-up in turn, and undoes them. The last that helps the
/// receiver does as much for her on its own.
fn last_that_helps(
    engine: &mut Engine<'_>,
    proposer: Proposer,
    receiver: Receiver,
    no_regret: &NoRegretSet<'_>,
) -> Option<Receiver> {
    let mut last = None;
    for candidate in no_regret.receivers.iter() {
        let before = engine.cutoff(receiver);
        engine.push_up(proposer, candidate);
        if engine.cutoff(receiver) < before {
            last = Some(candidate);
        }
    }
    engine.roll_back();
    last
}
