//! Sparse storage: each side has an arena of rows, each as long as its list. Its
//! index holds a ledger for each side, then a span for each agent.

mod arena;
mod directory;
mod letters;
mod link;
mod replace;
mod rows;

use core::mem::MaybeUninit;

pub(super) use arena::Arena;
use arena::Ledger;
use directory::Directory;
pub(super) use link::link_sides;
pub(super) use replace::replace_linked;
pub(crate) use rows::LinkedRows;
use rows::Span;

use super::header::Kind;
use super::layout::{MAX_AGENTS, Market, total_words};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;
use crate::base::memory::{self, Word, records, take, take_mut, take_records, words_for};

/// The most entries that one side's lists may have in all, in a sparse market.
pub const MAX_ENTRIES: u64 = 1 << 30;

const LEDGER_LEN: usize = size_of::<Ledger>() / 4;
const SPAN_LEN: usize = size_of::<Span>() / 4;

pub(super) const fn index_len(agents: usize) -> usize {
    2 * LEDGER_LEN + SPAN_LEN * agents
}

/// The side with more agents, whose entries linking sorts.
pub(super) const fn senders([proposers, receivers]: [u32; 2]) -> Side {
    match proposers >= receivers {
        true => Side::Proposers,
        false => Side::Receivers,
    }
}

/// Each arena has an id and a link for each entry, and slack for rows that move. With slack
/// in proportion to the whole, closing the gaps costs a constant for each cell moved. There
/// is half a cell of it for each entry, and the senders get most, for linking and the directory.
#[inline]
const fn arena_words(counts: [u32; 2], [his, hers]: [u64; 2]) -> [u64; 2] {
    const fn of_senders(agents: u32, own: u64, others: u64) -> u64 {
        words_for(4 * (2 * own + own / 2 + Directory::cells_for(others) + 2 * agents as u64))
    }
    const fn of_others(agents: u32, own: u64) -> u64 {
        words_for(4 * (2 * own + own / 16 + agents as u64))
    }
    let [proposers, receivers] = counts;
    match senders(counts) {
        Side::Proposers => [of_senders(proposers, his, hers), of_others(receivers, hers)],
        Side::Receivers => [of_others(proposers, his), of_senders(receivers, hers, his)],
    }
}

impl Market {
    /// How many `u64`s of memory a sparse market needs. A side's entries are the
    /// sum of its lists' lengths, at most.
    pub const fn sparse_words_needed(
        proposers: u32,
        receivers: u32,
        proposer_entries: u64,
        receiver_entries: u64,
    ) -> Result<usize, Error> {
        if proposers > MAX_AGENTS
            || receivers > MAX_AGENTS
            || proposer_entries > MAX_ENTRIES
            || receiver_entries > MAX_ENTRIES
        {
            return Err(Error::new(ErrorKind::TooLarge));
        }
        let counts = [proposers, receivers];
        let [his, hers] = arena_words(counts, [proposer_entries, receiver_entries]);
        total_words(Kind::Sparse, counts, his + hers)
    }

    /// Whether sparse storage is the better choice for lists of this shape: it takes
    /// at most a quarter of the memory, or dense storage cannot hold them.
    pub const fn prefers_sparse(
        proposers: u32,
        receivers: u32,
        proposer_entries: u64,
        receiver_entries: u64,
    ) -> bool {
        match (
            Market::words_needed(proposers, receivers),
            Market::sparse_words_needed(proposers, receivers, proposer_entries, receiver_entries),
        ) {
            (Ok(dense), Ok(sparse)) => sparse <= dense / 4,
            (dense, _) => dense.is_err(),
        }
    }

    /// A market whose memory grows with its lists, with one seat for each receiver
    /// and no lists yet. It takes every call that a dense market takes.
    ///
    /// ```
    /// # use twosided::*;
    /// let mut memory = vec![0; Market::sparse_words_needed(3, 100_000, 4, 1)?];
    /// let market = Market::new_sparse(&mut memory, 3, 100_000, 4, 1)?;
    /// market.set_rows(Side::Proposers, &[7, 99_999, 5, 7], &[0, 2, 2, 4])?;
    /// assert!(market.list(Proposer(2))?.iter().eq([Receiver(5), Receiver(7)]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn new_sparse(
        memory: &mut [u64],
        proposers: u32,
        receivers: u32,
        proposer_entries: u64,
        receiver_entries: u64,
    ) -> Result<&mut Market, Error> {
        Market::new_sparse_in(
            // SAFETY: a market writes only integers, and a header without padding.
            unsafe { memory::as_words(memory) },
            proposers,
            receivers,
            proposer_entries,
            receiver_entries,
        )
    }

    /// As [`Market::new_sparse`], in memory that need not be initialised.
    pub fn new_sparse_in(
        memory: &mut [MaybeUninit<u64>],
        proposers: u32,
        receivers: u32,
        proposer_entries: u64,
        receiver_entries: u64,
    ) -> Result<&mut Market, Error> {
        let words =
            Market::sparse_words_needed(proposers, receivers, proposer_entries, receiver_entries)?;
        let market = Market::empty_in(memory, words)?;
        market.format(Kind::Sparse, [proposers, receivers], words)?;
        let ledgers = take_records(&mut market.parts(Side::Proposers).index, 2);
        for (ledger, room) in ledgers.iter_mut().zip([proposer_entries, receiver_entries]) {
            *ledger = Ledger::new(room as u32);
        }
        Ok(market)
    }
}

#[inline]
fn ledgers(index: &[u32]) -> [Ledger; 2] {
    records(index).first_chunk().copied().unwrap_or_default()
}

/// The entries that each side may have.
#[inline]
pub(super) fn room(index: &[u32]) -> [u64; 2] {
    match records::<Ledger>(index) {
        [his, hers, ..] => [his.room().into(), hers.room().into()],
        _ => [0; 2],
    }
}

/// One side's rows, for reading.
///
/// # Safety
/// The arguments are a sparse market's.
#[inline]
pub(super) unsafe fn rows<'a>(
    side: Side,
    counts: [u32; 2],
    mut index: &'a [u32],
    mut cells: &'a [Word],
) -> LinkedRows<'a> {
    let [proposer_words, _] = arena_words(counts, room(index));
    let ledgers = ledgers(take(&mut index, 2 * LEDGER_LEN));
    let mut spans = records::<Span>(index);
    if side == Side::Receivers {
        take(&mut spans, Side::Proposers.pick(counts) as usize);
        take(&mut cells, proposer_words as usize);
    }
    LinkedRows {
        spans: take(&mut spans, side.pick(counts) as usize),
        // SAFETY: an arena's ledger counts the cells that it has written.
        cells: unsafe { memory::written(cells, side.pick(ledgers).used()) },
    }
}

/// The side's arena and the other side's, for writing.
///
/// # Safety
/// The arguments are a sparse market's.
pub(super) unsafe fn arenas<'a>(
    side: Side,
    counts: [u32; 2],
    mut index: &'a mut [u32],
    mut cells: &'a mut [Word],
) -> Option<[Arena<'a>; 2]> {
    let room = room(index);
    let words = arena_words(counts, room);
    let mut ledgers = take_records::<Ledger>(&mut index, 2).iter_mut();
    let mut next_arena = |side: Side| {
        let (ledger, agents) = (ledgers.next()?, side.pick(counts));
        let spans = take_records(&mut index, agents as usize);
        let cells = memory::blank(take_mut(&mut cells, side.pick(words) as usize));
        let directory = match side == senders(counts) {
            true => Directory::cells_for(side.other().pick(room)) as usize,
            false => 0,
        };
        // SAFETY: by the contract, these are the cells that the ledger counts.
        Some(unsafe { Arena::new(side, ledger, spans, cells, directory) })
    };
    let (his, hers) = (next_arena(Side::Proposers)?, next_arena(Side::Receivers)?);
    Some(match side {
        Side::Proposers => [his, hers],
        Side::Receivers => [hers, his],
    })
}
