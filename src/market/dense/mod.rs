//! Dense storage: each side has a table of lists and a table of ranks, with a cell
//! for every pair. Its index holds the lists' lengths.

mod store;
mod tables;

use core::mem::MaybeUninit;

pub(super) use store::SideTables;
pub(crate) use tables::Tables;

use super::header::Kind;
use super::layout::{MAX_AGENTS, Market, total_words};
use crate::base::cells::{Cells, cell_bytes};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;
use crate::base::memory::{self, Word, take_exact, take_exact_mut, words_for};

/// The most (proposer, receiver) pairs a dense market may have.
pub const MAX_PAIRS: u64 = 1 << 32;

/// Receivers' rank rows are gathered this many at a time and then transposed,
/// so that the writes fill whole cache lines.
pub(crate) const BAND_ROWS: usize = 32;

/// The cells' sizes in words, in memory order. It gives both the size asked of the
/// caller and the places of the parts, so they cannot drift.
struct Layout {
    band: u64,
    /// A side has two tables of this size: lists, then ranks.
    tables: [u64; 2],
}

impl Layout {
    #[inline]
    const fn new([proposers, receivers]: [u32; 2]) -> Layout {
        let (rows, columns) = (proposers as u64, receivers as u64);
        let band_rows = if columns < BAND_ROWS as u64 {
            columns
        } else {
            BAND_ROWS as u64
        };
        Layout {
            band: words_for(band_rows * rows * cell_bytes(proposers) as u64),
            tables: [
                words_for(rows * columns * cell_bytes(receivers) as u64),
                words_for(rows * columns * cell_bytes(proposers) as u64),
            ],
        }
    }

    /// The words between the band and a side's tables, and the words of each table.
    #[inline]
    fn of(&self, side: Side) -> (usize, usize) {
        let [of_proposers, _] = self.tables;
        let before = side.pick([0, 2 * of_proposers]);
        (before as usize, side.pick(self.tables) as usize)
    }
}

impl Market {
    /// How many `u64`s of memory a dense market of this size needs.
    #[inline]
    pub const fn words_needed(proposers: u32, receivers: u32) -> Result<usize, Error> {
        let pairs = proposers as u64 * receivers as u64;
        if proposers > MAX_AGENTS || receivers > MAX_AGENTS || pairs > MAX_PAIRS {
            return Err(Error::new(ErrorKind::TooLarge));
        }
        let counts = [proposers, receivers];
        let layout = Layout::new(counts);
        let [of_proposers, of_receivers] = layout.tables;
        let cell_words = layout.band + 2 * (of_proposers + of_receivers);
        total_words(Kind::Dense, counts, cell_words)
    }

    /// A dense market in `memory`, with one seat for each receiver and no lists yet.
    pub fn new(memory: &mut [u64], proposers: u32, receivers: u32) -> Result<&mut Market, Error> {
        // SAFETY: a market writes only integers, and a header without padding.
        Market::new_in(unsafe { memory::as_words(memory) }, proposers, receivers)
    }

    /// As [`Market::new`], in memory that need not be initialised.
    pub fn new_in(
        memory: &mut [MaybeUninit<u64>],
        proposers: u32,
        receivers: u32,
    ) -> Result<&mut Market, Error> {
        let market = Market::empty_in(memory, Market::words_needed(proposers, receivers)?)?;
        market.resize(proposers, receivers)?;
        Ok(market)
    }

    /// Starts over as a dense market of another size, if the memory allows it.
    pub(crate) fn resize(&mut self, proposers: u32, receivers: u32) -> Result<(), Error> {
        let words = Market::words_needed(proposers, receivers)?;
        self.format(Kind::Dense, [proposers, receivers], words)
    }
}

/// One side's tables, for reading.
///
/// # Safety
/// The arguments are a dense market's, and the side is loaded.
#[cfg_attr(for_speed, inline(always))]
pub(super) unsafe fn tables<'a>(
    side: Side,
    counts: [u32; 2],
    mut index: &'a [u32],
    mut cells: &'a [Word],
) -> Tables<'a> {
    let layout = Layout::new(counts);
    let (before, words) = layout.of(side);
    let [proposers, receivers] = counts.map(|count| count as usize);
    // SAFETY: the index has both sides' lengths, and the cells are those of `layout`. The
    // side is loaded, so a cell of its width is written for each pair.
    unsafe {
        take_exact(&mut index, side.pick([0, proposers]));
        take_exact(&mut cells, layout.band as usize + before);
        let mut next_table = || {
            let (words, pairs) = (take_exact(&mut cells, words), proposers * receivers);
            match cell_bytes(side.other().pick(counts)) {
                1 => Cells::Narrow(memory::written(words, pairs)),
                2 => Cells::Medium(memory::written(words, pairs)),
                _ => Cells::Wide(memory::written(words, pairs)),
            }
        };
        Tables {
            lens: take_exact(&mut index, side.pick([proposers, receivers])),
            lists: next_table(),
            ranks: next_table(),
            others: side.pick([receivers, proposers]),
            rank_strides: rank_strides(side, receivers),
        }
    }
}

/// One side's tables, for writing.
///
/// # Safety
/// The arguments are a dense market's.
#[inline]
pub(super) unsafe fn side_tables<'a>(
    side: Side,
    counts: [u32; 2],
    mut index: &'a mut [u32],
    mut cells: &'a mut [Word],
) -> SideTables<'a> {
    let layout = Layout::new(counts);
    let (before, words) = layout.of(side);
    let [proposers, receivers] = counts.map(|count| count as usize);
    // SAFETY: the index has both sides' lengths, and the cells are those of `layout`.
    unsafe {
        take_exact_mut(&mut index, side.pick([0, proposers]));
        let band = take_exact_mut(&mut cells, layout.band as usize);
        take_exact_mut(&mut cells, before);
        SideTables {
            side,
            others: side.pick([receivers, proposers]),
            lens: take_exact_mut(&mut index, side.pick([proposers, receivers])),
            lists: take_exact_mut(&mut cells, words),
            ranks: take_exact_mut(&mut cells, words),
            band,
        }
    }
}

/// How far apart a side's ranks lie: from agent to agent, and from one ranked
/// agent to the next.
#[inline]
fn rank_strides(side: Side, receivers: usize) -> [usize; 2] {
    side.pick([[receivers, 1], [1, receivers]])
}
