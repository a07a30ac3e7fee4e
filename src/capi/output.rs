//! Writing answers into the caller's buffers, all or nothing. The buffers may be
//! uninitialised, so they are reached only through raw pointers.
//!
//! The safety contract of each `unsafe fn` here is the header's.

use super::call::{Call, Role, usable};
use super::types::*;
use crate::base::memory::Plain;
use crate::{Error, ErrorKind, Proposer, Receiver};

/// The fields that every buffer of the header has.
#[repr(C)]
struct Buffer<T> {
    items: *mut T,
    capacity: usize,
    len: usize,
}

/// A C struct that gives room for items, and is told how many the answer has.
///
/// # Safety
/// It is `repr(C)`, with just the fields of [`Buffer`] in that order.
pub(super) unsafe trait Counted {
    type Item;
}

// SAFETY: `repr(C)`, with the three fields in order.
unsafe impl Counted for twosided_buffer {
    type Item = u32;
}

// SAFETY: as above.
unsafe impl Counted for twosided_pair_buffer {
    type Item = twosided_pair;
}

impl Call {
    /// Claims a number or a struct, to be written once the inputs have been read.
    pub fn output<T>(&self, target: *mut T) -> Result<*mut T, ErrorKind> {
        self.claim(target, 1, Role::Output)
    }

    pub unsafe fn write<T>(&self, target: *mut T, value: T) -> Result<(), Error> {
        // SAFETY: claimed; writable by the contract.
        unsafe { self.output(target)?.write(value) };
        Ok(())
    }

    /// As [`Call::reserve`], for a buffer that is itself claimed already.
    pub unsafe fn reserve_in<B: Counted>(
        &self,
        buffer: *mut B,
        len: usize,
        role: Role,
    ) -> Result<Option<*mut B::Item>, ErrorKind> {
        let buffer = buffer.cast::<Buffer<B::Item>>();
        // SAFETY: claimed; valid by the contract, and of this layout since it is `Counted`.
        let (items, capacity) = unsafe {
            (*buffer).len = len;
            ((*buffer).items, (*buffer).capacity)
        };
        match items {
            _ if items.is_null() => Ok(None),
            _ if len > capacity => Err(ErrorKind::BufferTooSmall),
            _ => self.claim(usable(items)?, len, role).map(Some),
        }
    }

    /// Tells the buffer its answer's length, and returns where to write the answer,
    /// unless only the length is wanted.
    pub unsafe fn reserve<B: Counted>(
        &self,
        buffer: *mut B,
        len: usize,
        role: Role,
    ) -> Result<Option<*mut B::Item>, ErrorKind> {
        // SAFETY: by the contract.
        unsafe { self.reserve_in(self.claim(buffer, 1, role)?, len, role) }
    }

    /// Fills every buffer of a claimed struct with its answer, or none of them.
    pub unsafe fn write_all(
        &self,
        answers: &[(*mut twosided_buffer, &[u32])],
    ) -> Result<(), Error> {
        let mut fits = Ok(());
        for &(buffer, ids) in answers {
            // SAFETY: by the contract.
            fits = fits.and(unsafe { self.reserve_in(buffer, ids.len(), Role::Output) }.map(drop));
        }
        fits?;
        for &(buffer, ids) in answers {
            // SAFETY: the destination has room, and lies over no buffer and no handle.
            unsafe {
                if !(*buffer).ids.is_null() {
                    (*buffer)
                        .ids
                        .copy_from_nonoverlapping(ids.as_ptr(), ids.len());
                }
            }
        }
        Ok(())
    }

    pub unsafe fn write_ids(&self, buffer: *mut twosided_buffer, ids: &[u32]) -> Result<(), Error> {
        // SAFETY: by the contract.
        unsafe { self.write_all(&[(self.output(buffer)?, ids)]) }
    }

    /// Runs `query` to count its items and, if they are wanted and fit, again to write them.
    pub unsafe fn write_items<B: Counted>(
        &self,
        buffer: *mut B,
        mut query: impl FnMut(&mut dyn FnMut(B::Item)) -> Result<(), Error>,
    ) -> Result<(), Error> {
        usable(buffer)?;
        let mut len = 0;
        query(&mut |_| len += 1)?;
        // SAFETY: by the contract.
        let target = unsafe { self.reserve(buffer, len, Role::Exclusive)? };
        let Some(target) = target.filter(|_| len > 0) else {
            return Ok(());
        };
        let mut slots = 0..len;
        query(&mut |item| {
            if let Some(slot) = slots.next() {
                // SAFETY: the destination has room for `len` items.
                unsafe { target.add(slot).write(item) };
            }
        })
    }

    /// [`Call::write_items`], for a query that visits pairs.
    pub unsafe fn write_pairs(
        &self,
        buffer: *mut twosided_pair_buffer,
        mut query: impl FnMut(&mut dyn FnMut(Proposer, Receiver)) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // SAFETY: by the contract.
        unsafe {
            self.write_items(buffer, |visit| {
                query(&mut move |Proposer(proposer), Receiver(receiver)| {
                    visit(twosided_pair { proposer, receiver })
                })
            })
        }
    }
}

/// Claimed room for `len` numbers, made readable for an answer that is built in place.
pub(super) unsafe fn zeroed<'a, T: Plain>(target: *mut T, len: usize) -> &'a mut [T] {
    // SAFETY: writable and ours alone by the contract, and then initialised.
    unsafe {
        target.write_bytes(0, len);
        core::slice::from_raw_parts_mut(target, len)
    }
}
