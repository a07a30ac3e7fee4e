//! Making and copying a workspace that keeps a run.
//!
//! The run lies after the scratch memory of an ordinary workspace. So a call that must run
//! afresh, under a misreport or on another market, does not disturb it.

use core::mem::MaybeUninit;

use super::kept::Kept;
use super::{Header, Workspace};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;
use crate::market::Market;

impl Header {
    const fn of_held(proposers: u32, receivers: u32) -> Self {
        Header {
            held: Kept::numbers([proposers, receivers]) as u32,
            ..Header::new(proposers, receivers)
        }
    }
}

impl Workspace {
    /// How many `u64`s of memory [`Market::hold_run`] needs for a market of this size.
    pub const fn held_words_needed(proposers: u32, receivers: u32) -> Result<usize, Error> {
        if let Err(error) = Workspace::words_needed(proposers, receivers) {
            return Err(error);
        }
        let words = Header::of_held(proposers, receivers).words();
        if words > isize::MAX as usize / 8 {
            return Err(Error::new(ErrorKind::TooLarge));
        }
        Ok(words)
    }

    /// A workspace in `memory` that keeps the market's truthful run. It changes nothing if it fails.
    pub(crate) fn holding<'w>(
        memory: &'w mut [MaybeUninit<u64>],
        market: &mut Market,
    ) -> Result<&'w mut Self, Error> {
        let (proposers, receivers) = (market.count(Side::Proposers), market.count(Side::Receivers));
        Workspace::held_words_needed(proposers, receivers)?;
        market.loaded()?;
        let header = Header::of_held(proposers, receivers);
        let workspace = Workspace::zeroed(memory, header)?;
        let kept = workspace.numbers.get_mut(header.scratch_numbers()..);
        Kept::label(kept.unwrap_or_default(), market.store_digest()?);
        workspace.room(market)?.make_held_run(market.loaded()?);
        Ok(workspace)
    }

    /// A copy in `memory`, with the run that this workspace holds. Each thread can so have
    /// its own without running again. It needs as many words as this workspace was made with.
    pub fn copy_to<'c>(&self, memory: &'c mut [u64]) -> Result<&'c mut Workspace, Error> {
        let memory = memory.get_mut(..self.header.words());
        let start = memory.ok_or(ErrorKind::MemoryTooSmall)?.as_mut_ptr();
        // SAFETY: the memory is borrowed exclusively, 8-aligned and initialised, and holds the
        // header and its numbers, which are all integers.
        let copy = unsafe {
            start.cast::<Header>().write(self.header);
            &mut *Workspace::around(start.cast(), self.header.numbers())
        };
        for (slot, &number) in copy.numbers.iter_mut().zip(&self.numbers) {
            *slot = number;
        }
        Ok(copy)
    }
}
