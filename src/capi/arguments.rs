//! Turning C arguments into Rust ones.
//!
//! The safety contract of each `unsafe fn` here is the header's: the pointer is
//! null, misaligned, or valid for what is asked of it during the call. Claiming it
//! shows that no other argument gets in its way.

use core::mem::MaybeUninit;
use core::slice;

use super::c_void;
use super::call::{Call, Role, usable};
use super::types::*;
use crate::base::ids::someone;
use crate::{Error, ErrorKind, Lattice, Market, Misreport, Side, Workspace};

/// As [`usable`], for the memory of a handle.
fn aligned_block<T>(memory: *mut T) -> Result<*mut T, ErrorKind> {
    // Some 32-bit targets align `u64` at only 4.
    #[repr(align(8))]
    struct Aligned;
    usable(memory.cast::<Aligned>()).map(|_| memory)
}

impl Call {
    pub unsafe fn array<'a, T>(&self, items: *const T, len: usize) -> Result<&'a [T], ErrorKind> {
        // SAFETY: claimed; readable by the contract.
        Ok(unsafe { slice::from_raw_parts(self.claim(items, len, Role::Input)?, len) })
    }

    /// The first `words` words of caller memory that is `bytes` long.
    pub unsafe fn memory<'a>(
        &self,
        memory: *mut c_void,
        bytes: usize,
        words: usize,
    ) -> Result<&'a mut [MaybeUninit<u64>], ErrorKind> {
        aligned_block(memory)?;
        if bytes / 8 < words {
            return Err(ErrorKind::MemoryTooSmall);
        }
        let memory = self.claim(memory.cast(), words, Role::Exclusive)?;
        // SAFETY: claimed, and long enough; writable by the contract.
        Ok(unsafe { slice::from_raw_parts_mut(memory, words) })
    }

    /// Claims all the memory of a handle, if it was found to be one.
    unsafe fn handle<T: ?Sized>(&self, located: Option<*mut T>) -> Result<*mut T, ErrorKind> {
        let handle = located.ok_or(ErrorKind::BadHandle)?;
        // SAFETY: readable by the contract, and only a call's last handle is borrowed
        // exclusively, after this.
        let bytes = size_of_val(unsafe { &*handle });
        self.claim_bytes(handle.addr(), bytes, Role::Exclusive)?;
        Ok(handle)
    }

    unsafe fn locate_market(
        &self,
        market: *const twosided_market,
    ) -> Result<*mut Market, ErrorKind> {
        let header = usable(market.cast())?;
        // SAFETY: checked for null and alignment; readable by the contract. Other memory may be
        // shorter than a market's header, so only one word is read.
        unsafe { self.handle(Market::locate(header, header.cast::<u64>().read())) }
    }

    pub unsafe fn market<'a>(
        &self,
        market: *const twosided_market,
    ) -> Result<&'a Market, ErrorKind> {
        // SAFETY: it is a market, and by the contract nobody is changing it.
        Ok(unsafe { &*self.locate_market(market)? })
    }

    pub unsafe fn market_mut<'a>(
        &self,
        market: *mut twosided_market,
    ) -> Result<&'a mut Market, ErrorKind> {
        // SAFETY: it is a market, and by the contract nobody else is using it.
        Ok(unsafe { &mut *self.locate_market(market)? })
    }

    /// The two handles that every query takes.
    pub unsafe fn handles<'a>(
        &self,
        market: *const twosided_market,
        workspace: *mut twosided_workspace,
    ) -> Result<(&'a Market, &'a mut Workspace), ErrorKind> {
        // SAFETY: both are claimed, and by the contract nobody else is using the workspace.
        unsafe {
            let located = self.market(market);
            let workspace = || self.handle(Workspace::locate(usable(workspace.cast())?));
            // A bad market must not hide that the fault lies in the workspace.
            let market = located.inspect_err(|_| _ = workspace())?;
            Ok((market, &mut *workspace()?))
        }
    }

    pub unsafe fn lattice<'a>(&self, lattice: *mut twosided_lattice) -> Result<Lattice<'a>, Error> {
        // SAFETY: claimed, and by the contract nobody else is using it.
        unsafe {
            let numbers = self.handle(Lattice::locate(aligned_block(lattice)?.cast()))?;
            Lattice::reopen(&mut *numbers)
        }
    }

    pub unsafe fn misreport<'a>(
        &self,
        given: *const twosided_misreport,
    ) -> Result<Misreport<'a>, ErrorKind> {
        let mut misreport = Misreport::TRUTH;
        if given.is_null() {
            return Ok(misreport);
        }
        // It is read here and now, so any output may lie over it.
        let given = usable(given)?;
        self.check(given.addr(), size_of::<twosided_misreport>(), Role::Input)?;
        // SAFETY: readable by the contract. An absent agent's other fields are not read.
        unsafe {
            if let Some(proposer) = someone((*given).proposer) {
                let list = self.array((*given).proposer_list, (*given).proposer_len)?;
                misreport.proposer = Some((proposer, list));
            }
            if let Some(receiver) = someone((*given).receiver) {
                let list = self.array((*given).receiver_list, (*given).receiver_len)?;
                misreport.receiver = Some((receiver, list));
            }
        }
        Ok(misreport)
    }
}

pub(super) fn side(side: u32) -> Result<Side, Error> {
    match side {
        TWOSIDED_PROPOSERS => Ok(Side::Proposers),
        TWOSIDED_RECEIVERS => Ok(Side::Receivers),
        _ => Err(Error::new(ErrorKind::UnknownSide).value(side)),
    }
}

/// Refuses any flag outside `known`, and tells whether one inside is set.
pub(super) fn flags(flags: u32, known: u32) -> Result<bool, Error> {
    match flags & !known {
        0 => Ok(flags != 0),
        unknown => Err(Error::new(ErrorKind::UnknownFlag).value(unknown)),
    }
}
