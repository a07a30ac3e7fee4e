//! The optimal manipulations. `docs/algorithms.md` argues why each is exact.

mod accomplice;
mod alone;
mod audit;
mod bounds;
mod menu;
mod one_for_all;
mod pair;
mod pointers;
mod relay;
mod strategy;

pub use accomplice::Regret;
pub use audit::{Best, ProposerReport, ReceiverReport};
pub use one_for_all::PushUps;
pub use pair::Outcomes;
pub use strategy::{InlineStrategy, Strategy};

use crate::engine::Engine;
use crate::error::Error;
use crate::ids::Proposer;
use crate::market::Market;
use crate::slots::PerAgent;
use crate::workspace::{Answer, Notes, Workspace};

/// All that a search works with. Only the answer outlives the borrow of the market.
struct Search<'m, 'w> {
    engine: Engine<'m>,
    notes: Notes<'m>,
    /// Room for the inverse of a list that a receiver might report.
    trial_ranks: &'m mut [u32],
    answer: Answer<'w>,
}

impl Market {
    /// A search, and the audit's two arrays.
    fn search<'m, 'w: 'm>(
        &'m self,
        workspace: &'w mut Workspace,
    ) -> Result<(Search<'m, 'w>, [PerAgent<'m, Proposer>; 2]), Error> {
        let parts = workspace.parts(self)?;
        let search = Search {
            engine: Engine::new(self.profile()?, parts.runs),
            notes: parts.notes,
            trial_ranks: parts.report_ranks.of_proposers,
            answer: parts.answer,
        };
        Ok((search, parts.audit))
    }
}
