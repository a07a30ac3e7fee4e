//! Accomplice manipulation: a proposer misreports for one receiver.

use super::Search;
use super::strategy::{Strategy, places_won};
use crate::error::Error;
use crate::ids::{Proposer, Receiver};
use crate::market::Market;
use crate::workspace::Workspace;

/// Whether the accomplice may lose his partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regret {
    /// He keeps her, and the outcome is stable. O(n²).
    Forbidden,
    /// He may end up worse off. Of the single promotions that are best for the
    /// receiver, he makes the best for himself. O(n³).
    Allowed,
}

impl Market {
    /// The best that a receiver with one seat can get when only the proposer
    /// misreports. His list promotes at most one receiver.
    ///
    /// ```
    #[doc = include_str!("../doc_market.txt")]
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
        self.check_one_seat(receiver)?;
        let (mut search, _) = self.search(workspace)?;
        let gain = match regret {
            Regret::Forbidden => search.accomplice(proposer, receiver),
            Regret::Allowed => search.accomplice_with_regret(proposer, receiver),
        };
        Ok(search.answer.into_strategy(gain.into()))
    }
}

impl Search<'_, '_> {
    /// Makes every no-regret push-up in turn. The last that helps her does as
    /// much on its own.
    pub(super) fn accomplice(&mut self, proposer: Proposer, receiver: Receiver) -> u32 {
        let partner = self.find_no_regret_set(proposer);
        let Search {
            engine,
            notes,
            answer,
            ..
        } = self;
        let truthful = engine.cutoff(receiver);
        let (mut best, mut promoted) = (truthful, None);
        for candidate in notes.receivers.ids().iter() {
            engine.push_up(proposer, candidate);
            if engine.cutoff(receiver) < best {
                (best, promoted) = (engine.cutoff(receiver), Some(candidate));
            }
        }
        engine.restore();
        if let Some(promoted) = promoted {
            engine.push_up(proposer, promoted);
        }
        engine.write_partners(&mut answer.matching);
        answer.proposer_reports(&engine.profile, proposer, partner, promoted.as_slice());
        places_won(truthful, best)
    }

    /// Tries each receiver at the top of his list, resuming from the run without him.
    fn accomplice_with_regret(&mut self, proposer: Proposer, receiver: Receiver) -> u32 {
        let Search { engine, answer, .. } = self;
        engine.run_without(proposer);
        engine.save();
        let partner = engine.enter_truthfully(proposer);
        let partner = engine.profile.place(proposer, partner);
        let truthful = engine.cutoff(receiver);
        engine.write_partners(&mut answer.matching);
        engine.restore();

        let (mut best, mut promoted) = ((truthful, partner), None);
        for candidate in engine.profile.list(proposer).below(partner).iter() {
            if !engine.accepts(candidate, proposer) {
                continue;
            }
            if !engine.enter(proposer, candidate) {
                engine.enter_truthfully(proposer);
            }
            let places = (
                engine.cutoff(receiver),
                engine.profile.place(proposer, engine.partner(proposer)),
            );
            if places < best {
                (best, promoted) = (places, Some(candidate));
                engine.write_partners(&mut answer.matching);
            }
            engine.restore();
        }
        answer.proposer_reports(&engine.profile, proposer, partner, promoted.as_slice());
        places_won(truthful, best.0)
    }
}
