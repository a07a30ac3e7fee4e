//! Validating lists and writing them, with their inverses, into the tables.

use core::mem::MaybeUninit;

use super::{BAND_ROWS, rank_strides};
use crate::arch::{self, LINE, Upcoming};
use crate::base::cells::{Cell, cell_bytes};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::base::memory::{Word, blank, fill, take_mut};
use crate::market::layout::Stage;
use crate::market::lists::{Rows, rank_list, until_none};

/// One side's memory, for writing.
pub(in crate::market) struct SideTables<'a> {
    pub side: Side,
    pub others: usize,
    pub lens: &'a mut [u32],
    /// A row for each agent.
    pub lists: &'a mut [Word],
    /// A row for each *proposer*, on both sides: a proposer going down his
    /// list then finds all the ranks that he meets in one row.
    pub ranks: &'a mut [Word],
    pub band: &'a mut [Word],
}

/// Writes every cell of `list` and `ranks`, and returns the list's length.
fn invert_row<T: Cell>(
    row: &[u32],
    list: &mut [MaybeUninit<T>],
    ranks: &mut [MaybeUninit<T>],
    scratch: &mut [u32],
    upcoming: Upcoming<'_, T>,
) -> Result<usize, Error> {
    // The tuned path only knows that a row is bad; the plain one finds where.
    if let Some(len) = arch::invert_row(row, list, ranks, scratch, upcoming) {
        return Ok(len);
    }
    let row = until_none(row);
    rank_list(row, fill(ranks, T::NONE))?;
    for (cell, &id) in fill(list, T::NONE).iter_mut().zip(row) {
        *cell = T::narrow(id);
    }
    Ok(row.len())
}

impl SideTables<'_> {
    /// Writes every cell of both tables as for empty lists, but leaves the lengths.
    #[cfg(feature = "text")]
    pub fn clear(&mut self) {
        // `NONE` is all ones at every width.
        fill(self.lists, u64::MAX);
        fill(self.ranks, u64::MAX);
    }

    /// On success, every cell of both tables is written.
    // On small targets it shares stack with the sparse loader.
    #[cfg_attr(target_pointer_width = "32", inline(never))]
    pub fn store_all(
        &mut self,
        rows: &mut dyn Rows,
        stage: &mut Stage<'_>,
        scratch: &mut [u32],
    ) -> Result<(), Error> {
        match cell_bytes(self.others as u32) {
            1 => self.store_all_as::<u8>(rows, stage, scratch),
            2 => self.store_all_as::<u16>(rows, stage, scratch),
            _ => self.store_all_as::<u32>(rows, stage, scratch),
        }
    }

    fn store_all_as<T: Cell>(
        &mut self,
        rows: &mut dyn Rows,
        stage: &mut Stage<'_>,
        scratch: &mut [u32],
    ) -> Result<(), Error> {
        let (agents, others, padded) = (self.lens.len(), self.others, rows.padded());
        let transposed = self.side == Side::Receivers;
        let mut lists = blank::<T>(self.lists);
        let mut ranks = blank::<T>(self.ranks);
        let band = blank::<T>(self.band);
        let scratch = scratch.get_mut(..others).unwrap_or_default();
        let mut first = 0;
        for lens in self.lens.chunks_mut(BAND_ROWS) {
            let (cells, last) = (lens.len() * others, first + lens.len() - 1);
            let mut list_rows = take_mut(&mut lists, cells);
            let mut rank_rows = match transposed {
                true => &mut *band,
                false => take_mut(&mut ranks, cells),
            };
            if arch::uses_vector_instructions()
                && let Some(matrix) = rows.back_to_back(first..first + lens.len(), others)
                && arch::invert_rows(matrix, others, list_rows, rank_rows).is_some()
            {
                lens.fill(others as u32);
            } else {
                scratch.fill(NONE);
                for (len, agent) in lens.iter_mut().zip(first as u32..) {
                    let list = take_mut(&mut list_rows, others);
                    let inverse = take_mut(&mut rank_rows, others);
                    // The band's last agents prefetch the transposition's target, each of them
                    // every `LINE`th row of it. The others prefetch the next row of ranks.
                    let late = (agent as usize - first).checked_sub(BAND_ROWS - LINE);
                    let next = match late.filter(|_| transposed) {
                        Some(row) => Upcoming::at(ranks, row * agents + last, agents),
                        None => Upcoming::at(rank_rows, 0, 1),
                    };
                    let store = |row: &[u32]| match invert_row(row, list, inverse, scratch, next)? {
                        len if padded || len == row.len() => Ok(len as u32),
                        len => Err(Error::new(ErrorKind::IdOutOfRange).at(len).value(NONE)),
                    };
                    let stored = rows.row(agent, stage).and_then(store);
                    *len = stored.map_err(|error| error.of(self.side, agent))?;
                }
            }
            if transposed {
                let columns = ranks.get_mut(first..).unwrap_or_default();
                // SAFETY: these rows of the band have just been written.
                unsafe { arch::transpose(band, lens.len(), others, columns, agents) };
            }
            first += lens.len();
        }
        Ok(())
    }

    /// Replaces one agent's list with a valid one, in time that follows their lengths.
    ///
    /// # Safety
    /// Every cell of both tables has been written.
    pub unsafe fn replace(&mut self, agent: u32, list: &[u32]) {
        // SAFETY: by the contract.
        unsafe {
            match cell_bytes(self.others as u32) {
                1 => self.replace_as::<u8>(agent as usize, list),
                2 => self.replace_as::<u16>(agent as usize, list),
                _ => self.replace_as::<u32>(agent as usize, list),
            }
        }
    }

    unsafe fn replace_as<T: Cell>(&mut self, agent: usize, list: &[u32]) {
        let receivers = self.side.pick([self.others, self.lens.len()]);
        let [per_agent, per_other] = rank_strides(self.side, receivers);
        let ranks = blank::<T>(self.ranks);
        let mut set_rank = |other: usize, rank: u32| {
            if let Some(cell) = ranks.get_mut(agent * per_agent + other * per_other) {
                cell.write(T::narrow(rank));
            }
        };
        let row = blank::<T>(self.lists).get_mut(agent * self.others..);
        let (Some(row), Some(len)) = (row, self.lens.get_mut(agent)) else {
            return;
        };
        // A complete list overwrites every rank, and an awaited one has none.
        if list.len() < self.others && *len != NONE {
            for cell in row.iter().take(*len as usize) {
                // SAFETY: written, by the contract of `replace`.
                set_rank(unsafe { cell.assume_init() }.into() as usize, NONE);
            }
        }
        for ((cell, &id), rank) in row.iter_mut().zip(list).zip(0..) {
            cell.write(T::narrow(id));
            set_rank(id as usize, rank);
        }
        *len = list.len() as u32;
    }
}
