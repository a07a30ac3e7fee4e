//! Loading a side whose rows come in any order, as a file's do.

use crate::base::error::Error;
use crate::base::ids::{NONE, Side};
use crate::market::dense::{SideTables, side_tables};
use crate::market::header::Kind;
use crate::market::layout::{Market, Stage};
#[cfg(feature = "sparse")]
use crate::market::sparse::{Arena, arenas};

enum Target<'a> {
    /// Written whole. A length of [`NONE`] marks a row yet to come.
    Dense(SideTables<'a>),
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
    pub fn awaits(&self, agent: u32) -> bool {
        match &self.target {
            Target::Dense(tables) => tables.lens.get(agent as usize) == Some(&NONE),
            #[cfg(feature = "sparse")]
            Target::Sparse(arena) => arena.awaits(agent),
        }
    }

    /// Gives an awaited agent the first `len` ids of the stage, which are a valid list.
    #[inline]
    pub fn put(&mut self, agent: u32, len: usize, seats: u32) -> Result<(), Error> {
        if let Some(slot) = self.seats.get_mut(agent as usize) {
            *slot = seats;
        }
        let list = self.stage.list.get(..len).unwrap_or_default();
        match &mut self.target {
            // SAFETY: `row_writer` wrote the tables whole.
            Target::Dense(tables) => unsafe { tables.replace(agent, list) },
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
        self.mark_unloaded(side);
        self.row_writer(side).as_mut().map_or(Ok(()), write)?;
        if side == Side::Receivers {
            let parts = self.parts(side);
            let seats = parts.seats.iter_mut().zip(parts.scratch);
            seats.for_each(|(stored, read)| *stored = *read);
        }
        // SAFETY: in dense storage, `row_writer` wrote every cell.
        unsafe { self.finish_side(side) };
        Ok(())
    }

    // Outlined, so that it shares stack with the writing.
    #[inline(never)]
    fn row_writer(&mut self, side: Side) -> Option<RowWriter<'_>> {
        let (kind, parts) = (self.kind(), self.parts(side));
        let target = match kind {
            Kind::Dense => {
                // SAFETY: the parts are this dense market's.
                let mut tables =
                    unsafe { side_tables(side, parts.counts, parts.index, parts.cells) };
                tables.clear();
                tables.lens.fill(NONE);
                Target::Dense(tables)
            }
            #[cfg(feature = "sparse")]
            Kind::Sparse => {
                // SAFETY: the parts are this sparse market's.
                let [mut own, _] = unsafe { arenas(side, parts.counts, parts.index, parts.cells)? };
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
