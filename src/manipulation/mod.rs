//! The optimal manipulations. `docs/algorithms.md` argues why each is exact.
//!
//! Steps marked `#[inline(never)]` keep their locals out of the deepest chain of
//! calls, which must fit 1 KiB of stack on a Cortex-M4. `make cross` checks it.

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
use crate::market::Loaded;
use crate::workspace::{Answer, Notes, Room};

/// All that a search works with. Only the answer outlives the borrow of the market.
struct Search<'m, 'w> {
    engine: Engine<'m>,
    notes: Notes<'m>,
    answer: Answer<'w>,
}

impl<'m, 'w: 'm> Search<'m, 'w> {
    #[inline(never)]
    fn new(room: Room<'w>, market: Loaded<'m>) -> Self {
        let parts = room.parts();
        Search {
            engine: Engine::new(market.profile(), parts.runs),
            notes: parts.notes,
            answer: parts.answer,
        }
    }
}
