//! The text reader.

use super::arguments;
use super::c_void;
use super::call::{Call, Role, USUAL_CLAIMS, usable};
use super::output::zeroed;
use super::types::*;
use crate::text::{LowerQuotas, TiedRows};
use crate::{Error, TextError, TextOptions, text_measure, text_size};

/// Flag of `twosided_market_read_text`: each receiver's id is followed by its seats.
pub const TWOSIDED_WITH_SEATS: u32 = 8;
/// Flag of `twosided_market_read_text`: one random order of each side, drawn from
/// the seed, breaks every tie. Without it, ties are refused.
pub const TWOSIDED_WITH_LOTTERY: u32 = 16;
/// Flag of `twosided_market_read_text`: each receiver's id is followed by its lower
/// quota and its upper one, which is its seats. It overrides `TWOSIDED_WITH_SEATS`.
pub const TWOSIDED_WITH_QUOTAS: u32 = 64;

/// Where a file is at fault. Both are 0 if it is not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_text_fault {
    /// The line, from 1.
    pub line: u32,
    /// The character in that line, from 1.
    pub column: u32,
}

/// The size of the market in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_text_shape {
    /// How many proposers there are.
    pub proposers: u32,
    /// How many receivers there are.
    pub receivers: u32,
    /// The sum of the lengths of the proposers' lists.
    pub proposer_entries: u64,
    /// The sum of the lengths of the receivers' lists.
    pub receiver_entries: u64,
}

/// The status of a call whose arguments may be bad (the outer error), or its file.
unsafe fn located_in_text(
    fault: *mut twosided_text_fault,
    body: impl FnOnce(&Call) -> Result<Result<(), TextError>, Error>,
) -> twosided_status {
    let call: &Call = &Call::<[_; USUAL_CLAIMS]>::with_fault(fault);
    let (status, line, column) = match body(call) {
        Ok(Ok(())) => (TWOSIDED_OK, 0, 0),
        Ok(Err(TextError { kind, line, column })) => (kind as twosided_status, line, column),
        Err(error) => (error.kind as twosided_status, 0, 0),
    };
    // SAFETY: null or writable by the calling rules.
    unsafe { call.report(fault, twosided_text_fault { line, column }) };
    status
}

fn options(flags: u32, seed: u64) -> Result<TextOptions, Error> {
    let known = TWOSIDED_WITH_SEATS | TWOSIDED_WITH_LOTTERY | TWOSIDED_WITH_QUOTAS;
    arguments::flags(flags, known)?;
    Ok(TextOptions {
        seats: flags & TWOSIDED_WITH_SEATS != 0,
        quotas: flags & TWOSIDED_WITH_QUOTAS != 0,
        lottery: (flags & TWOSIDED_WITH_LOTTERY != 0).then_some(seed),
    })
}

/// How many proposers and receivers a file in the text format has. The counts are
/// checked against the limits of a dense market and against the rows that follow, so
/// a tiny file cannot ask for a huge market. `fault` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_text_size(
    text: *const c_void,
    bytes: usize,
    proposers: *mut u32,
    receivers: *mut u32,
    fault: *mut twosided_text_fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_in_text(fault, |call| {
            usable(proposers).and(usable(receivers))?;
            let counts = text_size(call.array(text.cast(), bytes)?);
            if let Ok(counts) = counts {
                call.output(proposers).and(call.output(receivers))?;
                proposers.write(counts.0);
                receivers.write(counts.1);
            }
            Ok(counts.map(drop))
        })
    }
}

/// As `twosided_text_size`, for either storage: with the entries of each side's lists,
/// and refusing only what neither can hold. `flags` are those of the read to come.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_text_measure(
    text: *const c_void,
    bytes: usize,
    flags: u32,
    shape: *mut twosided_text_shape,
    fault: *mut twosided_text_fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_in_text(fault, |call| {
            usable(shape)?;
            let measured = text_measure(call.array(text.cast(), bytes)?, options(flags, 0)?);
            if let Ok(measured) = measured {
                let measured = twosided_text_shape {
                    proposers: measured.proposers,
                    receivers: measured.receivers,
                    proposer_entries: measured.proposer_entries,
                    receiver_entries: measured.receiver_entries,
                };
                call.write(shape, measured)?;
            }
            Ok(measured.map(drop))
        })
    }
}

/// Loads both sides and the seats from a file's bytes, into a market of the size
/// that `twosided_text_size` or `twosided_text_measure` gives. `flags` may hold
/// `TWOSIDED_WITH_SEATS`, `TWOSIDED_WITH_QUOTAS` and `TWOSIDED_WITH_LOTTERY`.
///
/// A bad argument, or a fault that `twosided_text_size` finds, changes nothing.
/// After any other fault both sides are unloaded, and the seats are as they were.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_read_text(
    market: *mut twosided_market,
    text: *const c_void,
    bytes: usize,
    flags: u32,
    seed: u64,
    fault: *mut twosided_text_fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_in_text(fault, |call| {
            let (market, text) = (call.market_mut(market)?, call.array(text.cast(), bytes)?);
            Ok(market.read_text(text, options(flags, seed)?))
        })
    }
}

/// Each receiver's lower quota, from a file that `twosided_market_read_text` accepts
/// with `TWOSIDED_WITH_QUOTAS`. Matching ignores them, so report those that a matching
/// misses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_text_lower_quotas(
    text: *const c_void,
    bytes: usize,
    quotas: *mut twosided_buffer,
    fault: *mut twosided_text_fault,
) -> twosided_status {
    // SAFETY: the calling rules, and `reserve` checks that the quotas fit.
    unsafe {
        located_in_text(fault, |call| {
            usable(quotas)?;
            let found = match LowerQuotas::new(call.array(text.cast(), bytes)?) {
                Ok(found) => found,
                Err(error) => return Ok(Err(error)),
            };
            let len = found.receivers as usize;
            let target = call.reserve(quotas, len, Role::Exclusive)?;
            Ok(target.map_or(Ok(()), |target| found.write(zeroed(target, len))))
        })
    }
}

/// One side's ties in a file that `twosided_market_read_text` accepts with these `flags`, as
/// `twosided_ties` takes them: 1 for each entry that is tied with the one before, else 0.
/// `starts` is what `twosided_market_get_rows` gives for that side of the market, one more
/// number than it has agents, and `tied_len` is the last of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_text_ties(
    text: *const c_void,
    bytes: usize,
    flags: u32,
    side: u32,
    starts: *const usize,
    starts_len: usize,
    tied: *mut u8,
    tied_len: usize,
    fault: *mut twosided_text_fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_in_text(fault, |call| {
            let (options, side) = (options(flags, 0)?, arguments::side(side)?);
            let text = call.array(text.cast(), bytes)?;
            let starts = call.array(starts, starts_len)?;
            let tied = call.claim(tied, tied_len, Role::Exclusive)?;
            let rows = TiedRows::new(text, options, side, starts, tied_len);
            Ok(rows.and_then(|rows| rows.mark(zeroed(tied, tied_len))))
        })
    }
}
