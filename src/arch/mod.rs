//! The loaders' inner loops, with vector versions chosen at run time. Miri cannot
//! run CPUID, so it gets the portable ones.

mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
mod x86_64;

use core::mem::MaybeUninit;

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
use portable::Vectors;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
use x86_64::Vectors;

use crate::base::cells::Cell;

/// Makes the whole process use only portable code, or lifts that again.
/// Answers are the same either way.
pub fn force_portable(forced: bool) {
    Vectors::forbid(forced);
}

/// Whether vector instructions are in use.
#[inline]
pub fn uses_vector_instructions() -> bool {
    Vectors::detect().is_some()
}

/// Writes every cell of `list` and of its inverse, `ranks`, and returns the list's
/// length. `scratch` is as long as they are. Declines if there are no vector instructions or the row is bad.
pub(crate) fn invert_row<T: Cell>(
    row: &[u32],
    list: &mut [MaybeUninit<T>],
    ranks: &mut [MaybeUninit<T>],
    scratch: &mut [u32],
) -> Option<usize> {
    Vectors::detect()?.invert_row(row, list, ranks, scratch)
}

/// As [`invert_row`], for complete lists of `width` ids that lie back to back. Short rows
/// do not repay its passes one by one. Declines long rows too, and any that is incomplete.
#[inline]
pub(crate) fn invert_rows<T: Cell>(
    rows: &[u32],
    width: usize,
    lists: &mut [MaybeUninit<T>],
    ranks: &mut [MaybeUninit<T>],
) -> Option<()> {
    Vectors::detect()?.invert_rows(rows, width, lists, ranks)
}

/// Writes `height` rows of `width` cells as columns of `target`.
///
/// # Safety
/// Those cells of `source` have been written.
pub(crate) unsafe fn transpose<T: Cell>(
    source: &[MaybeUninit<T>],
    height: usize,
    width: usize,
    target: &mut [MaybeUninit<T>],
    target_stride: usize,
) {
    let done = Vectors::detect().is_some_and(|vectors| {
        // SAFETY: by the contract.
        unsafe { vectors.transpose(source, height, width, target, target_stride) }
    });
    if !done {
        portable::transpose(source, height, width, target, target_stride);
    }
}

/// Asks for a cell to be brought into the cache. A hint only, so `index` may lie past the end.
#[inline]
#[allow(
    dead_code,
    reason = "only some targets and features have loops that prefetch"
)]
pub(crate) fn prefetch<T>(cells: &[T], index: usize) {
    Vectors::prefetch(cells.as_ptr(), index);
}

/// Calls `write` with each number and what `read` makes of it, until one of them fails. It
/// reads four before it writes any, since some processors let no load pass a store whose
/// address is unknown.
#[cfg(feature = "sparse")]
#[inline]
pub(crate) fn update_in_fours<T>(
    numbers: &mut [u32],
    read: impl Fn(u32) -> Option<T>,
    mut write: impl FnMut(&mut u32, T) -> Option<()>,
) -> Option<()> {
    // SAFETY: a reference is readable. Volatile, so that the compiler keeps the order.
    let read = |number: &u32| read(unsafe { core::ptr::read_volatile(number) });
    let (fours, last) = numbers.as_chunks_mut();
    for [a, b, c, d] in fours {
        let found = (read(a)?, read(b)?, read(c)?, read(d)?);
        write(a, found.0)?;
        write(b, found.1)?;
        write(c, found.2)?;
        write(d, found.3)?;
    }
    last.iter_mut()
        .try_for_each(|number| write(number, read(number)?))
}

/// Where `id` first stands.
#[cfg(feature = "sparse")]
#[inline]
pub(crate) fn find(ids: &[u32], id: u32) -> Option<usize> {
    let (blocks, _) = ids.as_chunks();
    let first = match Vectors::detect() {
        Some(vectors) => vectors.find(blocks, id).unwrap_or(16 * blocks.len()),
        None => 0,
    };
    let place = ids.iter().skip(first).position(|&listed| listed == id)?;
    Some(first + place)
}

/// A bit for each byte that is a digit, and one for each space, tab, comma or semicolon.
/// The bits after a byte that is neither mean nothing.
#[cfg(feature = "text")]
#[inline]
pub(crate) fn digits_and_separators(bytes: &[u8; 64]) -> (u64, u64) {
    match Vectors::detect() {
        Some(vectors) => vectors.digits_and_separators(bytes),
        None => portable::digits_and_separators(bytes),
    }
}
