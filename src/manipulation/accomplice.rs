//! Accomplice manipulation: a proposer misreports for one receiver.
//!
//! The sets of partners that he can bring her are ordered by sure gain, so one number
//! compares them, however many seats she has.

use super::strategy::Strategy;
use super::{PushUps, REACHED, Search};
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::engine::{Engine, Seating};
use crate::market::Market;
use crate::workspace::Workspace;

/// Whether the accomplice may lose his partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regret {
    /// He keeps her, and the outcome is stable.
    Forbidden,
    /// He may end up worse off, but does so only if that wins her more.
    Allowed,
}

impl Market {
    /// The best sure gain that a receiver can get when only the proposer
    /// misreports. His list promotes at most one receiver.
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
        let absent = (regret == Regret::Allowed).then_some(proposer);
        self.strategy_without(absent, workspace, |search| {
            Ok(match regret {
                Regret::Forbidden => search.accomplice(proposer, receiver),
                Regret::Allowed => search.accomplice_with_regret(proposer, receiver),
            })
        })
    }
}

impl Search<'_, '_> {
    /// Makes every no-regret push-up in turn. The last that helps her does as much on
    /// its own. Writes his list, and returns her gain.
    pub(super) fn accomplice(&mut self, proposer: Proposer, receiver: Receiver) -> u64 {
        let truthful = self.score(receiver);
        let partner = self.collect_no_regret_set(proposer, PushUps::Fewest);
        let engine = &mut self.engine;
        let mut promoted = None;
        for candidate in self.answer.pushed_up.ids().iter() {
            let before = engine.cutoff(receiver);
            engine.push_up(proposer, candidate);
            if engine.cutoff(receiver) < before {
                promoted = Some(candidate);
            }
        }
        engine.roll_back();
        if let Some(promoted) = promoted {
            engine.push_up(proposer, promoted);
        }
        self.answer
            .proposer_reports(&engine.profile, proposer, partner, promoted.as_slice());
        self.score(receiver) - truthful
    }

    /// As [`Search::accomplice`], unless promoting someone on his menu wins her more.
    /// It starts from the run without him, which leads on to the truthful one.
    fn accomplice_with_regret(&mut self, proposer: Proposer, receiver: Receiver) -> u64 {
        self.engine.join(proposer);
        self.engine.commit();
        let truthful = self.score(receiver);
        let kept = self.engine.partner(proposer);
        let partner = self.engine.profile.place(proposer, kept);
        let without_regret = truthful + self.accomplice(proposer, receiver);

        self.engine.rewind();
        let promoted = self.best_on_menu(proposer, receiver, partner, without_regret);
        let engine = &mut self.engine;
        engine.roll_back();
        if let Some(seat) = promoted.or(kept) {
            engine.enter(proposer, seat);
        }
        match promoted {
            Some(promoted) => {
                self.answer
                    .proposer_reports(&engine.profile, proposer, partner, &[promoted])
            }
            None => self.make_his_rejections(proposer),
        }
        self.score(receiver) - truthful
    }

    /// For one who was seated directly: all whom he reports above his partner reject him.
    fn make_his_rejections(&mut self, proposer: Proposer) {
        let partner = self.engine.partner(proposer);
        for receiver in self.answer.proposer_list.ids().iter() {
            if Some(receiver) == partner {
                return;
            }
            self.engine.push_up(proposer, receiver);
        }
    }

    /// In the run without him: the first receiver on his menu, below `partner`, whose
    /// promotion gives her the highest score, if that beats `best`.
    ///
    /// His proposal to her sets off the trades that leave her stuck, and then one
    /// last chain along stuck receivers. The trades add up, as no-regret push-ups
    /// do, and the last chain is followed without being made.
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
            let arrival = last_chain_to(&mut self.engine, receiver, first).unwrap_or(cutoff);
            let outcome = score + u64::from(cutoff.0 - arrival.0);
            if outcome > best {
                (best, promoted) = (outcome, Some(candidate));
            }
        }
        promoted
    }
}

/// Her rank for whoever would reach `receiver` after `step`, a move to a stuck
/// receiver. Gives up on joining a chain that was followed before.
fn last_chain_to(engine: &mut Engine<'_>, receiver: Receiver, mut step: Seating) -> Option<Rank> {
    while step.receiver != receiver {
        let weakest = engine.weakest(step.receiver);
        let mover = weakest.filter(|&weakest| !engine.is_tagged(weakest, REACHED))?;
        engine.set_tag(mover, REACHED, true);
        step = engine.next_choice(mover)?;
    }
    Some(step.rank)
}
