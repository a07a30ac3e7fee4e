//! How large each part of a market's memory is. The same sums give the size that is asked of
//! the caller and the places where the memory is cut, so the two cannot disagree.
//!
//! | Part | Holds |
//! |---|---|
//! | Header | See [`Header`](super::header::Header) |
//! | Numbers, of 32 bits | The seats; three rows of scratch for loaders; the storage's index |
//! | Band | Scratch for transposing ranks, in dense storage |
//! | The proposers' cells, then the receivers' | The lists, with their ranks or links |

use super::dense;
use super::header::{HEADER_WORDS, Kind};
#[cfg(feature = "sparse")]
use super::sparse;
use crate::base::error::{Error, ErrorKind};

/// The most agents a side may have.
pub const MAX_AGENTS: u32 = 1 << 24;

/// The length of each row of scratch.
pub(super) const fn longer_side([proposers, receivers]: [u32; 2]) -> usize {
    match proposers > receivers {
        true => proposers as usize,
        false => receivers as usize,
    }
}

/// The numbers that come before the storage's index.
pub(super) const fn index_start(counts: [u32; 2]) -> usize {
    let [_, seats] = counts;
    seats as usize + 3 * longer_side(counts)
}

/// The words of all the numbers, for counts within [`MAX_AGENTS`].
pub(super) const fn number_words(kind: Kind, counts: [u32; 2]) -> usize {
    let [proposers, receivers] = counts;
    let agents = proposers as usize + receivers as usize;
    let index_len = match kind {
        Kind::Dense => agents,
        #[cfg(feature = "sparse")]
        Kind::Sparse => sparse::index_len(agents),
    };
    (index_start(counts) + index_len).div_ceil(2)
}

/// The words of the band, of the proposers' cells and of the receivers', in a market that
/// has this index.
#[cfg_attr(not(feature = "sparse"), expect(unused_variables))]
pub(super) fn cell_words(kind: Kind, counts: [u32; 2], index: &[u32]) -> [usize; 3] {
    let [band, proposers, receivers] = match kind {
        Kind::Dense => dense::cell_words(counts),
        #[cfg(feature = "sparse")]
        Kind::Sparse => sparse::cell_words(counts, sparse::room(index)),
    };
    [band as usize, proposers as usize, receivers as usize]
}

/// The words of a whole market, if the address space has room for them.
pub(super) const fn total_words(
    kind: Kind,
    counts: [u32; 2],
    [band, proposers, receivers]: [u64; 3],
) -> Result<usize, Error> {
    let words = (HEADER_WORDS + number_words(kind, counts)) as u64 + band + proposers + receivers;
    if words > isize::MAX as u64 / 8 {
        return Err(Error::new(ErrorKind::TooLarge));
    }
    Ok(words as usize)
}
