//! What both storages share of a market's memory: a header, then 32-bit numbers
//! (the seats, three staging rows and the storage's index), then the storage's cells.

use core::ptr;

use super::dense;
use super::header::{HEADER_WORDS, Header, Kind};
use super::profile::{Preferences, Profile, Storage};
#[cfg(feature = "sparse")]
use super::sparse;
use crate::arch::prefetch;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::base::memory::{self, Word, take_exact, take_exact_mut, take_mut};

/// The most agents a side may have.
pub const MAX_AGENTS: u32 = 1 << 24;

impl Kind {
    const fn index_len(self, [proposers, receivers]: [u32; 2]) -> usize {
        let agents = proposers as usize + receivers as usize;
        match self {
            Kind::Dense => agents,
            #[cfg(feature = "sparse")]
            Kind::Sparse => sparse::index_len(agents),
        }
    }

    /// The words of all the numbers, for counts within [`MAX_AGENTS`].
    pub const fn number_words(self, counts: [u32; 2]) -> usize {
        (index_start(counts) + self.index_len(counts)).div_ceil(2)
    }
}

const fn longer_side([proposers, receivers]: [u32; 2]) -> usize {
    (if proposers > receivers {
        proposers
    } else {
        receivers
    }) as usize
}

const fn index_start(counts: [u32; 2]) -> usize {
    let [_, seats] = counts;
    seats as usize + 3 * longer_side(counts)
}

/// The words of a whole market, if the address space has room for them.
pub(super) const fn total_words(
    kind: Kind,
    counts: [u32; 2],
    cell_words: u64,
) -> Result<usize, Error> {
    let words = (HEADER_WORDS + kind.number_words(counts)) as u64 + cell_words;
    if words > isize::MAX as u64 / 8 {
        return Err(Error::new(ErrorKind::TooLarge));
    }
    Ok(words as usize)
}

/// The lists and seats of a two-sided market, in memory that the caller provides.
///
/// Load each side, then query it through a [`Workspace`](crate::Workspace).
/// Queries take `&self`, so threads can share one market.
#[repr(C)]
pub struct Market {
    pub(super) header: Header,
    /// At least as long as the header's kind and counts need, which `format` sees to.
    body: [Word],
}

/// Two rows as long as the other side, in which loaders build a list.
pub(crate) struct Stage<'a> {
    pub list: &'a mut [u32],
    pub keys: &'a mut [u32],
}

/// A market's memory, cut up for writing one side.
pub(super) struct Parts<'a> {
    pub counts: [u32; 2],
    pub seats: &'a mut [u32],
    pub stage: Stage<'a>,
    /// A row as long as the longer side.
    pub scratch: &'a mut [u32],
    pub index: &'a mut [u32],
    pub cells: &'a mut [Word],
}

impl Market {
    /// A market of nobody in the first `words` words of `memory`.
    pub(super) fn empty_in(memory: &mut [Word], words: usize) -> Result<&mut Market, Error> {
        let memory = memory.get_mut(..words.max(HEADER_WORDS));
        let memory = memory.ok_or(ErrorKind::MemoryTooSmall)?;
        let body_words = memory.len() - HEADER_WORDS;
        let header = memory.as_mut_ptr().cast::<Header>();
        // SAFETY: the memory is borrowed exclusively, 8-aligned, and holds a header
        // and the body. A market of nobody needs nothing of its body.
        unsafe {
            header.write(Header::EMPTY);
            Ok(&mut *Market::around(header, body_words))
        }
    }

    /// The market made of `header` and the words after it.
    pub(crate) fn around(header: *mut Header, body_words: usize) -> *mut Market {
        ptr::slice_from_raw_parts_mut(header.cast::<Word>(), body_words) as *mut Market
    }

    /// The market that begins at `header`, if one was made there.
    ///
    /// # Safety
    /// `header` is aligned, its first word is readable, and so is the rest of a market that begins there.
    #[cfg(feature = "capi")]
    #[inline]
    pub(crate) unsafe fn locate(header: *mut Header) -> Option<*mut Market> {
        // SAFETY: by the contract.
        let first_word = unsafe { header.cast::<u64>().read() };
        Some(Market::around(header, Header::body_words(first_word)?))
    }

    /// Starts over as a market of `words` words, if the memory allows it.
    pub(super) fn format(
        &mut self,
        kind: Kind,
        counts: [u32; 2],
        words: usize,
    ) -> Result<(), Error> {
        let body = self.body.get_mut(..words.saturating_sub(HEADER_WORDS));
        let mut body = body.ok_or(ErrorKind::MemoryTooSmall)?;
        let header = Header::new(kind, counts, body.len());
        // The tables of a small market are about to be written.
        (0..8).for_each(|line| prefetch(body, 8 * line));
        // Only the seats need to be 1; the other numbers just need a value.
        let numbers = take_mut(&mut body, kind.number_words(counts));
        memory::fill(memory::blank::<u32>(numbers), 1);
        self.header = header;
        Ok(())
    }

    /// How many agents the side has.
    #[inline]
    pub fn count(&self, side: Side) -> u32 {
        side.pick(self.header.counts)
    }

    #[inline]
    pub(super) fn kind(&self) -> Kind {
        self.header.kind().unwrap_or(Kind::Dense)
    }

    #[inline]
    pub(super) fn is_loaded(&self, side: Side) -> bool {
        self.header.is_loaded(side)
    }

    #[inline]
    pub(super) fn check_loaded(&self, side: Side) -> Result<(), Error> {
        match self.is_loaded(side) {
            false => Err(Error::new(ErrorKind::NotLoaded).of(side, NONE)),
            true => Ok(()),
        }
    }

    pub(crate) fn mark_unloaded(&mut self, side: Side) {
        self.header.digest = None;
        self.header.set_loaded(side, false);
    }

    /// # Safety
    /// In dense storage, every cell of the side's two tables has been written.
    pub(super) unsafe fn mark_loaded(&mut self, side: Side) {
        self.header.set_loaded(side, true);
    }

    /// Each receiver's number of seats.
    #[inline]
    pub fn seats(&self) -> &[u32] {
        // SAFETY: the seats come first among the numbers, which `format` wrote.
        unsafe { memory::written(&self.body, self.count(Side::Receivers) as usize) }
    }

    /// The storage's index and cells.
    #[inline]
    fn read(&self) -> (&[u32], &[Word]) {
        let (counts, mut cells) = (self.header.counts, &self.body);
        // SAFETY: the body has all the numbers, and `format` wrote them.
        unsafe {
            let numbers = take_exact(&mut cells, self.kind().number_words(counts));
            let mut index = memory::written(numbers, 2 * numbers.len());
            take_exact(&mut index, index_start(counts));
            (index, cells)
        }
    }

    /// Every change to the lists or seats begins here, so this is where the digest is dropped.
    #[inline]
    pub(super) fn parts(&mut self, side: Side) -> Parts<'_> {
        self.header.digest = None;
        let (counts, kind) = (self.header.counts, self.kind());
        let mut cells = &mut self.body;
        let others = side.other().pick(counts) as usize;
        // SAFETY: the body has all the numbers, and `format` wrote them. No row is longer
        // than the longer side.
        unsafe {
            let mut index =
                memory::written_mut(take_exact_mut(&mut cells, kind.number_words(counts)));
            let seats = take_exact_mut(&mut index, Side::Receivers.pick(counts) as usize);
            let mut rows = take_exact_mut(&mut index, 3 * longer_side(counts));
            Parts {
                counts,
                seats,
                stage: Stage {
                    list: take_exact_mut(&mut rows, others),
                    keys: take_exact_mut(&mut rows, others),
                },
                scratch: take_exact_mut(&mut rows, longer_side(counts)),
                index,
                cells,
            }
        }
    }

    /// One side's lists, for reading.
    pub(super) fn preferences(&self, side: Side) -> Result<Preferences<'_>, Error> {
        self.check_loaded(side)?;
        // SAFETY: just checked.
        Ok(unsafe { self.loaded_preferences(side) })
    }

    /// # Safety
    /// The side is loaded.
    #[cfg_attr(for_speed, inline(always))]
    unsafe fn loaded_preferences(&self, side: Side) -> Preferences<'_> {
        let (counts, (index, cells)) = (self.header.counts, self.read());
        // SAFETY: these are the market's own parts, and the side is loaded.
        let storage = unsafe {
            match self.kind() {
                Kind::Dense => Storage::Dense(dense::tables(side, counts, index, cells)),
                #[cfg(feature = "sparse")]
                Kind::Sparse => Storage::Sparse(sparse::rows(side, counts, index, cells)),
            }
        };
        Preferences {
            storage,
            seats: side.pick([&[], self.seats()]),
            report: None,
        }
    }

    #[inline]
    pub(crate) fn loaded(&self) -> Result<Loaded<'_>, Error> {
        self.check_loaded(Side::Proposers)?;
        self.check_loaded(Side::Receivers)?;
        Ok(Loaded(self))
    }

    /// The entries that each side was declared to have at most, in sparse storage.
    #[cfg(feature = "sparse")]
    pub(super) fn room(&self) -> Option<[u64; 2]> {
        (self.kind() == Kind::Sparse).then(|| sparse::room(self.read().0))
    }
}

/// A market with both sides loaded. Checking that first lets a [`Profile`] be
/// built where it is used; passing through a `Result` would copy it on the stack.
#[derive(Clone, Copy)]
pub(crate) struct Loaded<'a>(pub(super) &'a Market);

impl<'a> Loaded<'a> {
    pub fn count(self, side: Side) -> u32 {
        self.0.count(side)
    }

    /// Both sides' lists, for reading.
    pub fn profile(self) -> Profile<'a> {
        self.profile_with(Side::Proposers)
    }

    /// With the sides swapped if the receivers propose.
    #[cfg_attr(for_speed, inline(always))]
    pub fn profile_with(self, proposing: Side) -> Profile<'a> {
        // SAFETY: `Market::loaded` checked both sides, and the market is still borrowed.
        unsafe {
            Profile {
                proposers: self.0.loaded_preferences(proposing),
                receivers: self.0.loaded_preferences(proposing.other()),
            }
        }
    }
}
