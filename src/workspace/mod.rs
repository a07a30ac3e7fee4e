//! One thread's scratch memory.

#[cfg(feature = "held")]
mod held;
#[cfg(feature = "held")]
mod kept;
mod room;
mod survey;

use core::mem::MaybeUninit;
use core::{fmt, ptr};

pub(crate) use room::Room;
pub(crate) use survey::SurveyMemory;

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;
use crate::base::memory;
use crate::market::{MAX_AGENTS, Market};

/// 32-bit numbers for each agent. The header's size macro fixes this, and the audit uses all.
pub(crate) const NUMBERS_PER_AGENT: usize = 14;

const MAGIC: u32 = 0x3253_574B;

#[derive(Clone, Copy)]
#[repr(C, align(8))]
pub(crate) struct Header {
    magic: u32,
    proposers: u32,
    receivers: u32,
    /// How many numbers of a held run follow the scratch memory; 0 in an ordinary workspace.
    held: u32,
}

impl Header {
    pub const fn new(proposers: u32, receivers: u32) -> Self {
        Header {
            magic: MAGIC,
            proposers,
            receivers,
            held: 0,
        }
    }

    const fn scratch_numbers(&self) -> usize {
        (self.proposers + self.receivers) as usize * NUMBERS_PER_AGENT
    }

    /// The numbers after the header. A build that cannot hold a run leaves one alone.
    const fn numbers(&self) -> usize {
        match cfg!(feature = "held") {
            true => self.scratch_numbers() + self.held as usize,
            false => self.scratch_numbers(),
        }
    }

    const fn words(&self) -> usize {
        size_of::<Header>() / 8 + self.numbers().div_ceil(2)
    }
}

/// Scratch memory for queries, good for any market no larger than it was made for.
///
/// An answer borrows it, so copy what you need before the next query. Give each thread
/// its own. It keeps nothing between queries, unless `Market::hold_run` made it.
#[repr(C)]
pub struct Workspace {
    header: Header,
    numbers: [u32],
}

impl Workspace {
    /// How many `u64`s of memory a workspace for this size needs.
    pub const fn words_needed(proposers: u32, receivers: u32) -> Result<usize, Error> {
        if proposers > MAX_AGENTS || receivers > MAX_AGENTS {
            return Err(Error::new(ErrorKind::TooLarge));
        }
        Ok(Header::new(proposers, receivers).words())
    }

    /// A workspace in `memory`.
    pub fn new(memory: &mut [u64], proposers: u32, receivers: u32) -> Result<&mut Self, Error> {
        // SAFETY: a workspace writes only integers, and a header without padding.
        Workspace::new_in(unsafe { memory::as_words(memory) }, proposers, receivers)
    }

    /// As [`Workspace::new`], in memory that need not be initialised.
    pub fn new_in(
        memory: &mut [MaybeUninit<u64>],
        proposers: u32,
        receivers: u32,
    ) -> Result<&mut Self, Error> {
        Workspace::words_needed(proposers, receivers)?;
        Workspace::zeroed(memory, Header::new(proposers, receivers))
    }

    fn zeroed(memory: &mut [MaybeUninit<u64>], header: Header) -> Result<&mut Self, Error> {
        let memory = memory.get_mut(..header.words());
        let memory = memory::fill(memory.ok_or(ErrorKind::MemoryTooSmall)?, 0);
        let start = memory.as_mut_ptr().cast::<Header>();
        // SAFETY: the memory is borrowed exclusively, 8-aligned, initialised, and
        // holds the header and its numbers.
        unsafe {
            start.write(header);
            Ok(&mut *Workspace::around(start, header.numbers()))
        }
    }

    /// The workspace made of `header` and this many numbers after it.
    pub(crate) fn around(header: *mut Header, numbers: usize) -> *mut Workspace {
        ptr::slice_from_raw_parts_mut(header.cast::<u32>(), numbers) as *mut Workspace
    }

    /// The workspace that begins at `header`, if one was made there.
    ///
    /// # Safety
    /// `header` is aligned and readable.
    #[cfg(feature = "capi")]
    pub(crate) unsafe fn locate(header: *mut Header) -> Option<*mut Workspace> {
        // SAFETY: by the contract.
        let found = unsafe { header.read() };
        (found.magic == MAGIC).then(|| Workspace::around(header, found.numbers()))
    }

    pub(crate) fn room(&mut self, market: &Market) -> Result<Room<'_>, Error> {
        let (proposers, receivers) = (market.count(Side::Proposers), market.count(Side::Receivers));
        if proposers > self.header.proposers || receivers > self.header.receivers {
            return Err(ErrorKind::WorkspaceTooSmall.into());
        }
        let scratch = self.header.scratch_numbers();
        Ok(Room::new(&mut self.numbers, scratch, market))
    }
}

impl fmt::Debug for Workspace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Workspace")
            .field("proposers", &self.header.proposers)
            .field("receivers", &self.header.receivers)
            .finish_non_exhaustive()
    }
}
