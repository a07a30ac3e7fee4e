//! Loading a side whose rows come in any order, as a file's do.

use crate::base::error::Error;
use crate::base::ids::Side;
use crate::market::block::Market;
use crate::market::dense::OpenTables;
use crate::market::header::Kind;
use crate::market::lists::Stage;
#[cfg(feature = "sparse")]
use crate::market::sparse::Arena;

enum Target<'a> {
    Dense(OpenTables<'a>),
    #[cfg(feature = "sparse")]
    Sparse(Arena<'a>),
}

/// Takes each of a side's rows once.
pub(crate) struct RowWriter<'a> {
    target: Target<'a>,
    pub stage: Stage<'a>,
    /// Each agent's seats, which wait here until the whole side is known to be good.
    seats: &'a mut [u32],
}

impl RowWriter<'_> {
    /// Whether the agent's row is yet to come.
    pub fn awaits(&self, agent: u32) -> bool {
        match &self.target {
            Target::Dense(tables) => tables.awaits(agent),
            #[cfg(feature = "sparse")]
            Target::Sparse(arena) => arena.awaits(agent),
        }
    }

    /// Gives an awaited agent the first `len` ids of the stage, which are a valid list.
    pub fn put(&mut self, agent: u32, len: usize, seats: u32) -> Result<(), Error> {
        if let Some(slot) = self.seats.get_mut(agent as usize) {
            *slot = seats;
        }
        let list = self.stage.list.get(..len).unwrap_or_default();
        match &mut self.target {
            Target::Dense(tables) => tables.replace(agent, list),
            #[cfg(feature = "sparse")]
            Target::Sparse(arena) => arena.add(agent, list)?,
        }
        Ok(())
    }
}

impl Market {
    /// Replaces a side's lists, and the receivers' seats, with those that `write` puts,
    /// which must be all of them. A failure leaves the side unloaded and the seats alone.
    pub(crate) fn load_in_any_order<E>(
        &mut self,
        side: Side,
        write: impl FnOnce(&mut RowWriter<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.set_loaded(side, false);
        self.row_writer(side).as_mut().map_or(Ok(()), write)?;
        if side == Side::Receivers {
            let parts = self.parts(side);
            let seats = parts.seats.iter_mut().zip(parts.scratch);
            seats.for_each(|(stored, read)| *stored = *read);
        }
        self.finish_side(side);
        Ok(())
    }

    // Outlined for the stack budget: it shares stack with the writing.
    #[inline(never)]
    fn row_writer(&mut self, side: Side) -> Option<RowWriter<'_>> {
        let (kind, parts) = (self.kind(), self.parts(side));
        let target = match kind {
            Kind::Dense => {
                let mut tables = OpenTables::new(side, parts.counts, parts.index, parts.cells);
                tables.clear();
                Target::Dense(tables)
            }
            #[cfg(feature = "sparse")]
            Kind::Sparse => {
                let [mut own, _] = Arena::both(
                    side,
                    parts.counts,
                    parts.index,
                    [parts.cells, parts.other_cells],
                )?;
                own.clear();
                Target::Sparse(own)
            }
        };
        Some(RowWriter {
            target,
            stage: parts.stage,
            seats: parts.scratch,
        })
    }
}
