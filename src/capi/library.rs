//! The version, messages and the choice of code path.

use super::c_char;
use super::types::*;
use crate::Fault;
use crate::base::error::status_message;

/// The version of this header; `twosided_version` gives the library's.
pub const TWOSIDED_VERSION_MAJOR: u32 = 0;
/// See `TWOSIDED_VERSION_MAJOR`.
pub const TWOSIDED_VERSION_MINOR: u32 = 1;
/// See `TWOSIDED_VERSION_MAJOR`.
pub const TWOSIDED_VERSION_PATCH: u32 = 2;
/// The three as one number, which grows with every release.
pub const TWOSIDED_VERSION_NUMBER: u32 =
    TWOSIDED_VERSION_MAJOR * 10000 + TWOSIDED_VERSION_MINOR * 100 + TWOSIDED_VERSION_PATCH;

/// The library's version, as "major.minor.patch". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn twosided_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The library's `TWOSIDED_VERSION_NUMBER`.
#[unsafe(no_mangle)]
pub extern "C" fn twosided_version_number() -> u32 {
    TWOSIDED_VERSION_NUMBER
}

/// What a status means, with the usual remedy. The string is static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn twosided_status_message(status: twosided_status) -> *const c_char {
    status_message(status).as_ptr()
}

/// Writes where the fault is and the status's message as one line, as `snprintf`
/// would: cut to `capacity` bytes with the final NUL, returning the full length.
/// 192 bytes are always enough. `fault` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_fault_message(
    status: twosided_status,
    fault: *const Fault,
    text: *mut c_char,
    capacity: usize,
) -> usize {
    // SAFETY: not null, so readable by the contract.
    let fault = (!fault.is_null()).then(|| unsafe { fault.read_unaligned() });
    let message = fault.unwrap_or(Fault::NOWHERE).describe(status);
    if let Some(room) = capacity.checked_sub(1).filter(|_| !text.is_null()) {
        let len = message.len().min(room);
        // SAFETY: `text` has `capacity` bytes by the contract, and `len` is less.
        unsafe {
            text.copy_from_nonoverlapping(message.as_ptr().cast(), len);
            text.add(len).write(0);
        }
    }
    message.len()
}

/// Nonzero makes the whole process use only portable code; 0 lifts that again.
/// Answers are the same either way.
#[unsafe(no_mangle)]
pub extern "C" fn twosided_force_portable(forced: u32) {
    crate::force_portable(forced != 0);
}

/// 1 if vector instructions are in use, else 0.
#[unsafe(no_mangle)]
pub extern "C" fn twosided_uses_vector_instructions() -> u32 {
    crate::uses_vector_instructions().into()
}
