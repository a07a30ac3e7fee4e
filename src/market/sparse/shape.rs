//! The sizes of a sparse market's parts, and what its index holds: a [`Usage`] for each
//! side, then a [`Span`] for each agent.

use crate::base::ids::Side;
use crate::base::memory::{record, view, view_mut, words_for};

/// The most entries that one side's lists may have in all, in a sparse market.
pub const MAX_ENTRIES: u64 = 1 << 30;

record! {
    /// How full a side's arena is.
    pub(super) struct Usage {
        /// The entries that the caller declared. It never changes, since it fixes the arena's size.
        room,
        entries,
        /// The cells up to the last row's end, gaps included.
        used,
        /// The slots in use of the directory in this arena, or 0 if it is not built.
        directory_filled,
    }
}

record! {
    /// Where an agent's row lies: `len` ids from cell `start` on, then their `len` links.
    pub(crate) struct Span {
        start,
        len,
    }
}

/// The numbers of the index that come before the spans.
pub(super) const USAGES_LEN: usize = 2 * size_of::<Usage>() / 4;

pub(in crate::market) const fn index_len(agents: usize) -> usize {
    USAGES_LEN + size_of::<Span>() / 4 * agents
}

/// The side with more agents, or the proposers if both have as many.
pub(in crate::market) const fn larger_side([proposers, receivers]: [u32; 2]) -> Side {
    match proposers >= receivers {
        true => Side::Proposers,
        false => Side::Receivers,
    }
}

/// The cells of a directory for this many entries, which fill four sevenths of its bytes.
pub(super) const fn directory_cells(entries: u64) -> u64 {
    entries * 7 / 16
}

/// The words of the band, which only dense storage has, and of each side's arena.
///
/// An arena has two cells for each entry, and spare cells for rows that grow and so move. Since
/// those are a share of the whole, closing the gaps costs a constant for each cell moved. The
/// larger side gets most of them, because linking and the directory use its spare cells too.
pub(in crate::market) const fn cell_words(counts: [u32; 2], [his, hers]: [u64; 2]) -> [u64; 3] {
    const fn of_larger(agents: u32, own: u64, others: u64) -> u64 {
        words_for(4 * (2 * own + own / 2 + directory_cells(others) + 2 * agents as u64))
    }
    const fn of_smaller(agents: u32, own: u64) -> u64 {
        words_for(4 * (2 * own + own / 16 + agents as u64))
    }
    let [proposers, receivers] = counts;
    match larger_side(counts) {
        Side::Proposers => [
            0,
            of_larger(proposers, his, hers),
            of_smaller(receivers, hers),
        ],
        Side::Receivers => [
            0,
            of_smaller(proposers, his),
            of_larger(receivers, hers, his),
        ],
    }
}

/// The entries that each side may have.
pub(in crate::market) fn room(index: &[u32]) -> [u64; 2] {
    match view::<Usage, _>(index) {
        [his, hers, ..] => [his.room.into(), hers.room.into()],
        _ => [0; 2],
    }
}

/// Sets up the index of a new market.
pub(in crate::market) fn set_room(index: &mut [u32], room: [u64; 2]) {
    for (usage, room) in view_mut::<Usage, _>(index).iter_mut().zip(room) {
        *usage = Usage::empty(room as u32);
    }
}

impl Usage {
    pub fn empty(room: u32) -> Self {
        Usage {
            room,
            ..Usage::default()
        }
    }
}
