//! Changing one list of a dense market.

use super::shape::{lens_of, rank_strides};
use crate::base::cells::{Cell, cell_bytes};
use crate::base::ids::{NONE, Side};
use crate::base::lazy::LazyWords;
use crate::base::memory::{take_mut, view_mut};

/// One side's tables, for reading and writing.
pub(in crate::market) struct OpenTables<'a> {
    lens: &'a mut [u32],
    /// The table of lists, then that of ranks.
    cells: &'a mut [u64],
    others: usize,
    rank_strides: [usize; 2],
}

impl<'a> OpenTables<'a> {
    pub fn new(side: Side, counts: [u32; 2], index: &'a mut [u32], cells: LazyWords<'a>) -> Self {
        OpenTables {
            lens: index.get_mut(lens_of(side, counts)).unwrap_or_default(),
            cells: cells.into_first(usize::MAX),
            others: side.other().pick(counts) as usize,
            rank_strides: rank_strides(side, counts),
        }
    }

    /// Drops every list. Each agent must then be given one.
    #[cfg(any(feature = "text", feature = "generate"))]
    pub fn clear(&mut self) {
        self.lens.fill(NONE);
        // `NONE` is all ones at every width.
        self.cells.fill(u64::MAX);
    }

    /// Whether the agent has had no list since [`OpenTables::clear`].
    #[cfg(feature = "text")]
    pub fn awaits(&self, agent: u32) -> bool {
        self.lens.get(agent as usize) == Some(&NONE)
    }

    /// Replaces one agent's list with a valid one, in time that follows their lengths.
    pub fn replace(&mut self, agent: u32, list: &[u32]) {
        match cell_bytes(self.others as u32) {
            1 => self.replace_as::<u8>(agent as usize, list),
            2 => self.replace_as::<u16>(agent as usize, list),
            _ => self.replace_as::<u32>(agent as usize, list),
        }
    }

    fn replace_as<T: Cell>(&mut self, agent: usize, list: &[u32]) {
        let (table_words, mut cells) = (self.cells.len() / 2, &mut *self.cells);
        let lists: &mut [T] = view_mut(take_mut(&mut cells, table_words));
        let ranks: &mut [T] = view_mut(cells);
        let [per_agent, per_other] = self.rank_strides;
        let mut set_rank = |other: u32, rank: u32| {
            if let Some(cell) = ranks.get_mut(agent * per_agent + other as usize * per_other) {
                *cell = T::narrow(rank);
            }
        };
        let row = lists.get_mut(agent * self.others..);
        let (Some(row), Some(len)) = (row, self.lens.get_mut(agent)) else {
            return;
        };
        // The old ranks need no erasing if the new list is complete, or if there was no old list.
        if list.len() < self.others && *len != NONE {
            for &other in row.iter().take(*len as usize) {
                set_rank(other.into(), NONE);
            }
        }
        for ((cell, &id), rank) in row.iter_mut().zip(list).zip(0..) {
            *cell = T::narrow(id);
            set_rank(id, rank);
        }
        *len = list.len() as u32;
    }
}
