//! Loading a whole side of a dense market: validating its lists, and writing them and their
//! inverses, the ranks, into the tables.

use core::mem::MaybeUninit;

use super::shape::{BAND_ROWS, lens_of};
use crate::arch::{self, LINE, Upcoming};
use crate::base::cells::{Cell, cell_bytes};
use crate::base::error::Error;
use crate::base::ids::{NONE, Side};
use crate::base::memory::{Word, blank, fill, take_mut};
use crate::market::lists::{Rows, Stage, bad_entry};

/// One side's tables, whose cells may never have been written.
pub(in crate::market) struct BlankTables<'a> {
    side: Side,
    others: usize,
    lens: &'a mut [u32],
    lists: &'a mut [Word],
    ranks: &'a mut [Word],
    band: &'a mut [Word],
}

/// Writes every cell of `list`, and the ranks of its ids into `ranks`, which hold `NONE`.
/// It stops at an id that is out of range or repeated, and returns how many came before.
fn invert_row<T: Cell>(row: &[u32], list: &mut [MaybeUninit<T>], ranks: &mut [T]) -> usize {
    let mut len = 0;
    for (&id, cell) in row.iter().zip(list.iter_mut()) {
        match ranks.get_mut(id as usize) {
            Some(rank) if *rank == T::NONE => *rank = T::narrow(len as u32),
            _ => break,
        }
        cell.write(T::narrow(id));
        len += 1;
    }
    for cell in list.iter_mut().skip(len) {
        cell.write(T::NONE);
    }
    len
}

/// Refuses a row whose `valid` first ids are followed by anything but padding.
fn check_end(row: &[u32], valid: usize, others: usize, padded: bool) -> Result<(), Error> {
    match row.get(valid) {
        None => Ok(()),
        Some(&NONE) if padded => Ok(()),
        Some(&id) => Err(bad_entry(id, valid, others)),
    }
}

/// The ranks that will be written after this agent's band. Proposers' bands are cut off the front
/// of `ranks`, and each proposer names a row of the next. The last [`LINE`] receivers of a band
/// share the cells that it will be transposed to, each naming those of every `LINE`th proposer.
fn upcoming<T>(
    ranks: &[MaybeUninit<T>],
    side: Side,
    [agents, others]: [usize; 2],
    agent: usize,
) -> Upcoming<'_, T> {
    let in_band = agent % BAND_ROWS;
    match (side, in_band.checked_sub(BAND_ROWS - LINE)) {
        (Side::Proposers, _) => Upcoming::at(ranks, in_band * others, 1),
        (Side::Receivers, Some(row)) => Upcoming::at(
            ranks,
            row * agents + agent - in_band + BAND_ROWS - 1,
            agents,
        ),
        (Side::Receivers, None) => Upcoming::at(ranks, 0, 0),
    }
}

impl<'a> BlankTables<'a> {
    pub fn new(
        side: Side,
        counts: [u32; 2],
        index: &'a mut [u32],
        mut cells: &'a mut [Word],
        band: &'a mut [Word],
    ) -> Self {
        let table_words = cells.len() / 2;
        BlankTables {
            side,
            others: side.other().pick(counts) as usize,
            lens: index.get_mut(lens_of(side, counts)).unwrap_or_default(),
            lists: take_mut(&mut cells, table_words),
            ranks: cells,
            band,
        }
    }

    /// On success every word of both tables is written, which `unsafe` code relies on.
    pub fn store_all(
        &mut self,
        rows: &mut dyn Rows,
        stage: &mut Stage<'_>,
        scratch: &mut [u32],
    ) -> Result<(), Error> {
        // The cells may end before the last word does.
        for last in [self.lists.last_mut(), self.ranks.last_mut()]
            .into_iter()
            .flatten()
        {
            last.write(u64::MAX);
        }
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
        let scratch = take_mut(&mut { scratch }, others);
        scratch.fill(NONE);
        let mut first = 0;
        for lens in self.lens.chunks_mut(BAND_ROWS) {
            let cells = lens.len() * others;
            let band = match transposed {
                true => take_mut(&mut blank(self.band), cells),
                false => take_mut(&mut ranks, cells),
            };
            let band = fill(band, T::NONE);
            let mut rank_rows = &mut *band;
            for (len, agent) in lens.iter_mut().zip(first as u32..) {
                let list = take_mut(&mut lists, others);
                let inverse = take_mut(&mut rank_rows, others);
                let located = |error: Error| error.of(self.side, agent);
                let row = rows.row(agent, stage).map_err(located)?;
                // The vector code only knows that a row is bad; the plain loop finds where.
                let quick = (others >= LINE).then(|| {
                    let next = upcoming(ranks, self.side, [agents, others], agent as usize);
                    arch::invert_row(row, list, inverse, scratch, next)
                });
                let valid = quick
                    .flatten()
                    .unwrap_or_else(|| invert_row(row, list, inverse));
                check_end(row, valid, others, padded).map_err(located)?;
                *len = valid as u32;
            }
            if transposed {
                let columns = ranks.get_mut(first..).unwrap_or_default();
                arch::transpose(band, lens.len(), others, columns, agents);
            }
            first += lens.len();
        }
        Ok(())
    }
}
