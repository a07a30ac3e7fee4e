//! Reading one side of a dense market.

use super::shape::{lens_of, rank_strides};
use crate::base::cells::{Cells, cell_bytes};
use crate::base::ids::{Rank, Side};
use crate::base::memory::{take, view};

/// A cell for every pair, in a table of lists and a table of ranks. Each table runs on to
/// the end of a word.
#[derive(Clone, Copy)]
pub(crate) struct Tables<'a> {
    pub lens: &'a [u32],
    pub lists: Cells<'a>,
    pub ranks: Cells<'a>,
    /// The size of the other side, and so of a row of `lists`.
    pub others: usize,
    pub rank_strides: [usize; 2],
}

impl<'a> Tables<'a> {
    pub(in crate::market) fn new(
        side: Side,
        counts: [u32; 2],
        index: &'a [u32],
        mut cells: &'a [u64],
    ) -> Self {
        let (others, table_words) = (side.other().pick(counts), cells.len() / 2);
        let mut next_table = || {
            let words = take(&mut cells, table_words);
            match cell_bytes(others) {
                1 => Cells::Narrow(view(words)),
                2 => Cells::Medium(view(words)),
                _ => Cells::Wide(view(words)),
            }
        };
        Tables {
            lens: index.get(lens_of(side, counts)).unwrap_or_default(),
            lists: next_table(),
            ranks: next_table(),
            others: others as usize,
            rank_strides: rank_strides(side, counts),
        }
    }

    pub fn list(&self, agent: u32) -> Cells<'a> {
        let len = self.lens.get(agent as usize).copied().unwrap_or(0);
        let start = agent as usize * self.others;
        self.lists.slice(start..start + len as usize)
    }

    pub fn rank(&self, agent: u32, other: u32) -> Rank {
        let [per_agent, per_other] = self.rank_strides;
        Rank(
            self.ranks
                .get(agent as usize * per_agent + other as usize * per_other),
        )
    }
}
