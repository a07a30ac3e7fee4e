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

/// The ids in a cache line, which the vector loops take at a time.
pub(crate) const LINE: usize = 16;

/// Cells to prefetch while a row is inverted: one for each line of ids, at the place of the
/// line's first id times `stride`. A hint only, so they may run past the end.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only some targets have loops that prefetch")]
pub(crate) struct Upcoming<'a, T> {
    cells: &'a [MaybeUninit<T>],
    stride: usize,
}

impl<'a, T> Upcoming<'a, T> {
    pub fn at(table: &'a [MaybeUninit<T>], first: usize, stride: usize) -> Self {
        let cells = table.get(first..).unwrap_or_default();
        Upcoming { cells, stride }
    }
}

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
/// length. `scratch` is at least as long as they are, and is all `NONE` before, and again
/// after a success. Declines if there are no vector instructions, or the row is short or bad.
pub(crate) fn invert_row<T: Cell>(
    row: &[u32],
    list: &mut [MaybeUninit<T>],
    ranks: &mut [MaybeUninit<T>],
    scratch: &mut [u32],
    upcoming: Upcoming<'_, T>,
) -> Option<usize> {
    Vectors::detect()?.invert_row(row, list, ranks, scratch, upcoming)
}

/// As [`invert_row`], for complete lists of `width` ids that lie back to back. Short rows
/// do not repay its passes one by one. Declines long rows, very few ids, and any row that
/// is incomplete.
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
pub(crate) fn prefetch<T>(cells: &[T], index: usize) {
    Vectors::prefetch(cells.as_ptr(), index);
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
