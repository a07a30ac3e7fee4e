//! Sizing and making a market, in either storage.

use core::mem::MaybeUninit;

use super::block::Market;
use super::dense::{self, MAX_PAIRS};
use super::header::Kind;
use super::layout::{MAX_AGENTS, total_words};
#[cfg(feature = "sparse")]
use super::sparse::{self, MAX_ENTRIES};
use crate::base::error::{Error, ErrorKind};
#[cfg(feature = "sparse")]
use crate::base::ids::Side;

impl Market {
    /// How many `u64`s of memory a dense market of this size needs.
    pub const fn words_needed(proposers: u32, receivers: u32) -> Result<usize, Error> {
        let pairs = proposers as u64 * receivers as u64;
        if proposers > MAX_AGENTS || receivers > MAX_AGENTS || pairs > MAX_PAIRS {
            return Err(Error::new(ErrorKind::TooLarge));
        }
        let counts = [proposers, receivers];
        total_words(Kind::Dense, counts, dense::cell_words(counts))
    }

    /// A dense market in `memory`, with one seat for each receiver and no lists yet.
    pub fn new(memory: &mut [u64], proposers: u32, receivers: u32) -> Result<&mut Market, Error> {
        let words = Market::words_needed(proposers, receivers)?;
        Market::make(memory, Kind::Dense, [proposers, receivers], words)
    }

    /// As [`Market::new`], in memory that need not be initialised.
    pub fn new_in(
        memory: &mut [MaybeUninit<u64>],
        proposers: u32,
        receivers: u32,
    ) -> Result<&mut Market, Error> {
        let words = Market::words_needed(proposers, receivers)?;
        Market::make_in(memory, Kind::Dense, [proposers, receivers], words)
    }

    /// Starts over as a dense market of another size, if the memory allows it.
    pub(crate) fn resize(&mut self, proposers: u32, receivers: u32) -> Result<(), Error> {
        let words = Market::words_needed(proposers, receivers)?;
        self.remake([proposers, receivers], words)
    }
}

#[cfg(feature = "sparse")]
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
        let cell_words = sparse::cell_words(counts, [proposer_entries, receiver_entries]);
        total_words(Kind::Sparse, counts, cell_words)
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
        let words =
            Market::sparse_words_needed(proposers, receivers, proposer_entries, receiver_entries)?;
        let market = Market::make(memory, Kind::Sparse, [proposers, receivers], words)?;
        Ok(market.with_room([proposer_entries, receiver_entries]))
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
        let market = Market::make_in(memory, Kind::Sparse, [proposers, receivers], words)?;
        Ok(market.with_room([proposer_entries, receiver_entries]))
    }

    fn with_room(&mut self, room: [u64; 2]) -> &mut Market {
        sparse::set_room(self.parts(Side::Proposers).index, room);
        self
    }
}
