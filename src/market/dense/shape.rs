//! The sizes of a dense market's tables, and where a cell lies in them.

use core::ops::Range;

use crate::base::cells::cell_bytes;
use crate::base::ids::Side;
use crate::base::memory::words_for;

/// The most (proposer, receiver) pairs a dense market may have.
pub const MAX_PAIRS: u64 = 1 << 32;

/// Receivers' rows of ranks are gathered this many at a time, in the *band*, and then
/// transposed, so that the writes fill whole cache lines.
pub(crate) const BAND_ROWS: usize = 32;

/// The words of the band, of the proposers' two tables, and of the receivers' two.
pub(in crate::market) const fn cell_words([proposers, receivers]: [u32; 2]) -> [u64; 3] {
    let (rows, columns) = (proposers as u64, receivers as u64);
    let band_rows = match receivers < BAND_ROWS as u32 {
        true => columns,
        false => BAND_ROWS as u64,
    };
    [
        words_for(band_rows * rows * cell_bytes(proposers) as u64),
        2 * words_for(rows * columns * cell_bytes(receivers) as u64),
        2 * words_for(rows * columns * cell_bytes(proposers) as u64),
    ]
}

/// Where the lengths of a side's lists lie in the index.
pub(super) fn lens_of(side: Side, [proposers, receivers]: [u32; 2]) -> Range<usize> {
    let (proposers, receivers) = (proposers as usize, receivers as usize);
    side.pick([0..proposers, proposers..proposers + receivers])
}

/// How far apart a side's ranks lie: from agent to agent, and from one ranked agent to the
/// next. On both sides the table has a row for each *proposer*: a proposer going down his
/// list then finds all the ranks that he meets in one row.
pub(super) fn rank_strides(side: Side, [_, receivers]: [u32; 2]) -> [usize; 2] {
    side.pick([[receivers as usize, 1], [1, receivers as usize]])
}
