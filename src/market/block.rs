//! Cutting the caller's block of memory into the parts that [`super::layout`] describes.
//!
//! This is the only file of `market/` with `unsafe` code, and the only one that sees the block
//! itself. Every cut is clamped to the block, so all that needs an argument is that nothing is
//! read before it was written. Making a market writes all its numbers, and the header counts
//! how much of each side's cells has been written.

#![allow(unsafe_code)]

use core::num::NonZeroU64;
use core::ptr;

use super::dense::BlankTables;
use super::header::{HEADER_WORDS, Header, Kind};
use super::layout::{cell_words, index_start, longer_side, number_words};
use super::lists::{Rows, Stage};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;
use crate::base::lazy::LazyWords;
use crate::base::memory::{self, Word, take, take_mut};

/// The lists and seats of a two-sided market, in memory that the caller provides.
///
/// Load each side, then query it through a [`Workspace`](crate::Workspace).
/// Queries take `&self`, so threads can share one market.
#[repr(C)]
pub struct Market {
    header: Header,
    body: [Word],
}

/// A market's memory, cut up for writing one side.
pub(super) struct Parts<'a> {
    pub counts: [u32; 2],
    pub seats: &'a mut [u32],
    pub stage: Stage<'a>,
    /// A row as long as the longer side.
    pub scratch: &'a mut [u32],
    pub index: &'a mut [u32],
    pub band: &'a mut [Word],
    pub cells: LazyWords<'a>,
    /// The other side's.
    #[cfg_attr(not(any(feature = "sparse", feature = "generate")), expect(dead_code))]
    pub other_cells: LazyWords<'a>,
}

impl Market {
    /// A new market in the first `words` words of `memory`.
    pub(super) fn make_in(
        memory: &mut [Word],
        kind: Kind,
        counts: [u32; 2],
        words: usize,
    ) -> Result<&mut Market, Error> {
        let memory = memory.get_mut(..words.max(HEADER_WORDS));
        let memory = memory.ok_or(ErrorKind::MemoryTooSmall)?;
        let body_words = memory.len() - HEADER_WORDS;
        let header = memory.as_mut_ptr().cast::<Header>();
        // SAFETY: the memory is borrowed exclusively, 8-aligned, and holds a header and the
        // body. The numbers are written below, before anything reads them.
        let market = unsafe {
            header.write(Header::new(kind, counts, body_words));
            &mut *Market::around(header, body_words)
        };
        market.write_numbers();
        Ok(market)
    }

    /// As [`Market::make_in`], in memory that must stay initialised.
    pub(super) fn make(
        memory: &mut [u64],
        kind: Kind,
        counts: [u32; 2],
        words: usize,
    ) -> Result<&mut Market, Error> {
        // SAFETY: a market writes only integers, and a header without padding.
        Market::make_in(unsafe { memory::as_words(memory) }, kind, counts, words)
    }

    /// The market made of `header` and the words after it.
    pub(crate) fn around(header: *mut Header, body_words: usize) -> *mut Market {
        ptr::slice_from_raw_parts_mut(header.cast::<Word>(), body_words) as *mut Market
    }

    /// The market at `header`, if the first word there shows that one was made.
    #[cfg(feature = "capi")]
    pub(crate) fn locate(header: *mut Header, first_word: u64) -> Option<*mut Market> {
        Some(Market::around(header, Header::body_words(first_word)?))
    }

    /// The words that a copy takes.
    #[cfg(feature = "groups")]
    pub(crate) fn words(&self) -> usize {
        HEADER_WORDS + self.body.len()
    }

    /// A copy of this market, in the first [`Market::words`] of `memory`.
    #[cfg(feature = "groups")]
    pub(crate) fn copy_into<'a>(&self, memory: &'a mut [Word]) -> Result<&'a mut Market, Error> {
        let copy = Market::make_in(memory, self.kind(), self.counts(), self.words())?;
        let words = copy.body.iter_mut().zip(&self.body);
        words.for_each(|(to, from)| *to = *from);
        copy.header = self.header;
        Ok(copy)
    }

    /// Starts over as a dense market of `words` words, if the memory allows it.
    pub(super) fn remake(&mut self, counts: [u32; 2], words: usize) -> Result<(), Error> {
        let body = self.body.get(..words.saturating_sub(HEADER_WORDS));
        self.header = Header::new(
            Kind::Dense,
            counts,
            body.ok_or(ErrorKind::MemoryTooSmall)?.len(),
        );
        self.write_numbers();
        Ok(())
    }

    /// Only the seats need to be 1; the other numbers just need a value.
    fn write_numbers(&mut self) {
        let words = number_words(self.kind(), self.counts());
        memory::fill(
            memory::blank::<u32>(take_mut(&mut &mut self.body, words)),
            1,
        );
    }

    /// How many agents the side has.
    pub fn count(&self, side: Side) -> u32 {
        side.pick(self.header.counts)
    }

    pub(super) fn counts(&self) -> [u32; 2] {
        self.header.counts
    }

    pub(super) fn kind(&self) -> Kind {
        self.header.kind().unwrap_or(Kind::Dense)
    }

    pub(super) fn is_loaded(&self, side: Side) -> bool {
        self.header.is_loaded(side)
    }

    /// Says whether queries may read the side's lists.
    pub(crate) fn set_loaded(&mut self, side: Side, loaded: bool) {
        self.header.digest = None;
        self.header.set_loaded(side, loaded);
    }

    /// The digest that was last stored, unless the market has changed since.
    #[cfg_attr(not(feature = "held"), expect(dead_code))]
    pub(crate) fn digest(&self) -> Option<NonZeroU64> {
        self.header.digest
    }

    #[cfg(feature = "held")]
    pub(super) fn set_digest(&mut self, digest: NonZeroU64) {
        self.header.digest = Some(digest);
    }

    /// The numbers, and the words after them.
    fn numbers(&self) -> (&[u32], &[Word]) {
        let mut rest = &self.body;
        let numbers = take(&mut rest, number_words(self.kind(), self.counts()));
        // SAFETY: making the market wrote these words, and each holds two numbers.
        (unsafe { memory::written(numbers, 2 * numbers.len()) }, rest)
    }

    /// Each receiver's number of seats.
    pub fn seats(&self) -> &[u32] {
        take(&mut self.numbers().0, self.count(Side::Receivers) as usize)
    }

    /// The storage's index, and as much of the side's cells as has been written.
    pub(super) fn index_and_cells(&self, side: Side) -> (&[u32], &[u64]) {
        let (mut index, mut rest) = self.numbers();
        take(&mut index, index_start(self.counts()));
        let [band, proposers, receivers] = cell_words(self.kind(), self.counts(), index);
        take(&mut rest, band + side.pick([0, proposers]));
        let cells = take(&mut rest, side.pick([proposers, receivers]));
        let pages = side.pick(self.header.written_pages);
        // SAFETY: `parts` cuts the same words for this side, and counts the pages written.
        (index, unsafe { LazyWords::written(cells, pages) })
    }

    /// Every change to the lists or seats begins here, so this is where the digest is dropped.
    pub(super) fn parts(&mut self, side: Side) -> Parts<'_> {
        self.header.digest = None;
        let (kind, counts) = (self.kind(), self.counts());
        let mut rest = &mut self.body;
        // SAFETY: making the market wrote these words.
        let mut index =
            unsafe { memory::written_mut(take_mut(&mut rest, number_words(kind, counts))) };
        let seats = take_mut(&mut index, Side::Receivers.pick(counts) as usize);
        let mut rows = take_mut(&mut index, 3 * longer_side(counts));
        let others = side.other().pick(counts) as usize;
        let [band, proposers, receivers] = cell_words(kind, counts, index);
        let [proposer_pages, receiver_pages] = &mut self.header.written_pages;
        let band = take_mut(&mut rest, band);
        // SAFETY: both counts began at 0, and only `LazyWords` has changed them.
        // The cuts have not moved since a first word was written.
        let (his, hers) = unsafe {
            (
                LazyWords::new(take_mut(&mut rest, proposers), proposer_pages),
                LazyWords::new(take_mut(&mut rest, receivers), receiver_pages),
            )
        };
        let (cells, other_cells) = match side {
            Side::Proposers => (his, hers),
            Side::Receivers => (hers, his),
        };
        Parts {
            counts,
            seats,
            stage: Stage {
                list: take_mut(&mut rows, others),
                keys: take_mut(&mut rows, others),
            },
            scratch: take_mut(&mut rows, longer_side(counts)),
            index,
            band,
            cells,
            other_cells,
        }
    }

    /// Writes a dense side's tables whole. It is here because it alone writes cells that
    /// were not zeroed first.
    // Outlined for the stack budget: it shares stack with the sparse loader.
    #[inline(never)]
    pub(super) fn store_dense(&mut self, side: Side, rows: &mut dyn Rows) -> Result<(), Error> {
        let mut parts = self.parts(side);
        let write = |cells: &mut [Word]| {
            BlankTables::new(side, parts.counts, parts.index, cells, parts.band).store_all(
                rows,
                &mut parts.stage,
                parts.scratch,
            )
        };
        // SAFETY: `store_all` writes only ids and ranks, and all of `cells` if it succeeds.
        unsafe { parts.cells.overwrite(write) }
    }
}
