//! One call from C: the memory that its arguments name, and its status.
//!
//! Rust forbids some overlaps that C callers can make. So every pointer is claimed
//! here before it is read, written or made a reference.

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

/// The pointers that most functions have at most, counting those in their structs. A
/// function with more asks for its own number, so that the others take no more stack.
pub(super) const USUAL_CLAIMS: usize = 7;

/// The addresses that one pointer covers.
// Packed, since padding would cost small targets 20 bytes of their stack budget.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Claim {
    start: usize,
    end: usize,
    role: Role,
}

/// The claims made so far. It is made with an array of them, and used as a `&Call`.
pub(super) struct Call<Claims: ?Sized = [Cell<Claim>]> {
    claimed: Cell<u8>,
    /// In a call with a fault, that is the first claim, and must then stay unwritten.
    first_is_overlapped: Cell<bool>,
    claims: Claims,
}

/// Refuses a null or misaligned pointer.
pub(super) fn usable<T>(pointer: *const T) -> Result<*mut T, ErrorKind> {
    match pointer {
        _ if pointer.is_null() => Err(ErrorKind::NullPointer),
        _ if !pointer.is_aligned() => Err(ErrorKind::Misaligned),
        _ => Ok(pointer.cast_mut()),
    }
}

impl<const CLAIMS: usize> Call<[Cell<Claim>; CLAIMS]> {
    fn new() -> Self {
        const { assert!(0 < CLAIMS && CLAIMS <= u8::MAX as usize) };
        const UNUSED: Claim = Claim {
            start: 0,
            end: 0,
            role: Role::Input,
        };
        Call {
            claimed: Cell::new(0),
            first_is_overlapped: Cell::new(false),
            claims: [const { Cell::new(UNUSED) }; CLAIMS],
        }
    }

    /// A call that will end with [`Call::report`] to this fault, which may be null.
    pub fn with_fault<F>(fault: *mut F) -> Self {
        let call = Self::new();
        if let (Some(first), false) = (call.claims.first(), fault.is_null()) {
            first.set(Claim {
                start: fault.addr(),
                end: fault.addr().saturating_add(size_of::<F>()),
                role: Role::Output,
            });
            call.claimed.set(1);
        }
        call
    }
}

impl Call {
    /// # Safety
    /// `fault` is that of [`Call::with_fault`], and is null or writable.
    pub unsafe fn report<F>(&self, fault: *mut F, found: F) {
        if !fault.is_null() && !self.first_is_overlapped.get() {
            // SAFETY: by the contract; it lies in no handle, and the inputs have been read.
            unsafe { fault.write_unaligned(found) };
        }
    }

    /// Refuses `bytes` bytes from `start`, at least one, if they overlap a claim that they may not.
    pub fn check(&self, start: usize, bytes: usize, role: Role) -> Result<(), ErrorKind> {
        let end = start.saturating_add(bytes);
        let claims = self.claims.iter().take(self.claimed.get().into());
        for (index, other) in claims.map(Cell::get).enumerate() {
            let may_share = matches!(
                (role, other.role),
                (Role::Input, Role::Input | Role::Output) | (Role::Output, Role::Input)
            );
            if start < other.end && other.start < end && !may_share {
                self.first_is_overlapped.update(|was| was || index == 0);
                return Err(ErrorKind::Overlap);
            }
        }
        Ok(())
    }

    /// As [`Call::check`], and remembers the bytes. A function that asked for too few claims
    /// fails here, rather than go on with a pointer that later ones are not checked against.
    pub fn claim_bytes(&self, start: usize, bytes: usize, role: Role) -> Result<(), ErrorKind> {
        self.check(start, bytes, role)?;
        let free = self.claims.get(usize::from(self.claimed.get()));
        let end = start.saturating_add(bytes);
        free.ok_or(ErrorKind::TooLarge)?
            .set(Claim { start, end, role });
        self.claimed.update(|claimed| claimed + 1);
        Ok(())
    }

    /// Claims `len` items, unless they are null, misaligned or too many. With none,
    /// the pointer may be anything.
    pub fn claim<T>(&self, items: *const T, len: usize, role: Role) -> Result<*mut T, ErrorKind> {
        match len {
            0 => Ok(core::ptr::dangling_mut()),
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

/// Runs the body of a C function, and gives its status.
pub(super) fn status(body: impl FnOnce(&Call) -> Result<(), Error>) -> twosided_status {
    status_with::<USUAL_CLAIMS>(body)
}

/// As [`status`], for a function with up to `CLAIMS` pointers.
pub(super) fn status_with<const CLAIMS: usize>(
    body: impl FnOnce(&Call) -> Result<(), Error>,
) -> twosided_status {
    status_of(&body(&Call::<[_; CLAIMS]>::new()))
}

/// As [`status`], and fills in `fault`.
///
/// # Safety
/// `fault` is null or writable.
pub(super) unsafe fn located(
    fault: *mut Fault,
    body: impl FnOnce(&Call) -> Result<(), Error>,
) -> twosided_status {
    // SAFETY: by the contract.
    unsafe { located_with::<USUAL_CLAIMS>(fault, body) }
}

/// As [`located`], for a function with up to `CLAIMS` pointers, `fault` among them.
pub(super) unsafe fn located_with<const CLAIMS: usize>(
    fault: *mut Fault,
    body: impl FnOnce(&Call) -> Result<(), Error>,
) -> twosided_status {
    let call: &Call = &Call::<[_; CLAIMS]>::with_fault(fault);
    let result = body(call);
    let found = result.err().map_or(Fault::NOWHERE, |error| error.fault);
    // SAFETY: by the contract.
    unsafe { call.report(fault, found) };
    status_of(&result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pointer_too_many_is_refused_rather_than_forgotten() {
        let numbers = [0u32; 8];
        let claim_each = |indices: &[usize], call: &Call| {
            for &index in indices {
                call.claim(&numbers[index], 1, Role::Output)?;
            }
            Ok(())
        };
        let (eight, last_twice) = ([0, 1, 2, 3, 4, 5, 6, 7], [0, 1, 2, 3, 4, 5, 6, 7, 7]);
        let [too_large, overlap] = [ErrorKind::TooLarge, ErrorKind::Overlap].map(|it| it as i32);
        assert_eq!(status(|call| claim_each(&eight, call)), too_large);
        assert_eq!(
            status_with::<8>(|call| claim_each(&eight, call)),
            TWOSIDED_OK
        );
        assert_eq!(
            status_with::<9>(|call| claim_each(&last_twice, call)),
            overlap
        );
    }
}
