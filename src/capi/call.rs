//! One call from C: the memory that its arguments name, and its status.
//!
//! Rust forbids some overlaps that C callers can make. So every pointer is claimed
//! here before it is read, written or made a reference.
//!
//! A null fault and an empty array make empty claims. Each claim of a call then has a
//! fixed slot, and once inlined they all stay in registers.

use core::cell::Cell;

use super::types::*;
use crate::{Error, ErrorKind, Fault};

/// What a call does with an argument's memory.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Input,
    /// Written only once the inputs have been read, so it may lie over them.
    Output,
    /// A handle, or an output that is written while the inputs are still being read.
    Exclusive,
}

/// No function has more pointers, counting those in its structs.
const MOST_CLAIMS: usize = 7;

/// The addresses at which a claim starts and ends.
type Extent = (usize, usize);

pub(super) struct Call {
    extents: [Cell<Extent>; MOST_CLAIMS],
    roles: [Cell<Role>; MOST_CLAIMS],
    claims: Cell<u8>,
    /// In a call with a fault, that is the first claim, and must then stay unwritten.
    first_is_overlapped: Cell<bool>,
}

/// Refuses a null or misaligned pointer.
pub(super) fn usable<T>(pointer: *const T) -> Result<*mut T, ErrorKind> {
    match pointer {
        _ if pointer.is_null() => Err(ErrorKind::NullPointer),
        _ if !pointer.is_aligned() => Err(ErrorKind::Misaligned),
        _ => Ok(pointer.cast_mut()),
    }
}

impl Call {
    fn new() -> Self {
        Call {
            extents: Default::default(),
            roles: [const { Cell::new(Role::Input) }; MOST_CLAIMS],
            claims: Cell::new(0),
            first_is_overlapped: Cell::new(false),
        }
    }

    /// A call that will end with [`Call::report`] to this fault, which may be null.
    #[cfg_attr(for_speed, inline(always))]
    pub fn with_fault<F>(fault: *mut F) -> Self {
        let call = Call::new();
        let bytes = if fault.is_null() { 0 } else { size_of::<F>() };
        call.note(fault.addr(), bytes, Role::Output);
        call
    }

    /// # Safety
    /// `fault` is that of [`Call::with_fault`], and is null or writable.
    pub unsafe fn report<F>(&self, fault: *mut F, place: F) {
        if !fault.is_null() && !self.first_is_overlapped.get() {
            // SAFETY: by the contract; it lies in no handle, and the inputs have been read.
            unsafe { fault.write_unaligned(place) };
        }
    }

    /// Refuses `bytes` bytes from `start`, at least one, if they overlap a claim that they may not.
    #[cfg_attr(for_speed, inline(always))]
    pub fn check(&self, start: usize, bytes: usize, role: Role) -> Result<(), ErrorKind> {
        let end = start.saturating_add(bytes);
        for index in 0..self.claims.get().into() {
            let Some((extent, other_role)) = self.slot(index) else {
                break;
            };
            let (other_start, other_end) = extent.get();
            let may_share = || {
                matches!(
                    (role, other_role.get()),
                    (Role::Input, Role::Input | Role::Output) | (Role::Output, Role::Input)
                )
            };
            if start < other_end && other_start < end && !may_share() {
                self.first_is_overlapped.update(|was| was || index == 0);
                return Err(ErrorKind::Overlap);
            }
        }
        Ok(())
    }

    fn slot(&self, index: usize) -> Option<(&Cell<Extent>, &Cell<Role>)> {
        Some((self.extents.get(index)?, self.roles.get(index)?))
    }

    #[cfg_attr(for_speed, inline(always))]
    fn note(&self, start: usize, bytes: usize, role: Role) {
        let slot = self.slot(self.claims.replace(self.claims.get() + 1).into());
        debug_assert!(slot.is_some());
        if let Some((extent, slot)) = slot {
            extent.set((start, start.saturating_add(bytes)));
            slot.set(role);
        }
    }

    #[cfg_attr(for_speed, inline(always))]
    pub fn claim_bytes(&self, start: usize, bytes: usize, role: Role) -> Result<(), ErrorKind> {
        self.check(start, bytes, role)?;
        self.note(start, bytes, role);
        Ok(())
    }

    /// Claims `len` items, unless they are null, misaligned or too many. With none,
    /// the pointer may be anything.
    #[cfg_attr(for_speed, inline(always))]
    pub fn claim<T>(&self, items: *const T, len: usize, role: Role) -> Result<*mut T, ErrorKind> {
        match len {
            0 => {
                self.note(0, 0, role);
                Ok(core::ptr::dangling_mut())
            }
            _ if len > isize::MAX as usize / size_of::<T>() => Err(ErrorKind::TooLarge),
            _ => {
                let items = usable(items)?;
                self.claim_bytes(items.addr(), len * size_of::<T>(), role)?;
                Ok(items)
            }
        }
    }
}

fn status_of(result: &Result<(), Error>) -> twosided_status {
    result.map_or_else(|error| error.kind as twosided_status, |()| TWOSIDED_OK)
}

pub(super) fn status(body: impl FnOnce(&Call) -> Result<(), Error>) -> twosided_status {
    status_of(&body(&Call::new()))
}

/// As [`status`], and fills in `fault`.
///
/// # Safety
/// `fault` is null or writable.
pub(super) unsafe fn located(
    fault: *mut Fault,
    body: impl FnOnce(&Call) -> Result<(), Error>,
) -> twosided_status {
    let call = Call::with_fault(fault);
    let result = body(&call);
    let place = result.err().map_or(Fault::NOWHERE, |error| error.fault);
    // SAFETY: by the contract.
    unsafe { call.report(fault, place) };
    status_of(&result)
}
