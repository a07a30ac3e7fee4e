//! The loaders' inner loops, with vector versions chosen at run time. Miri cannot
//! run CPUID, so it gets the portable ones.

mod hints;
mod portable;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
mod x86_64;

use core::mem::MaybeUninit;

pub(crate) use hints::{LINE, Upcoming};
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
use portable::{self as tuned, Vectors};
#[cfg(all(target_arch = "x86_64", target_feature = "sse2", not(miri)))]
use x86_64::{self as tuned, Vectors};

use crate::base::cells::Cell;

/// Makes the whole process use only portable code, or lifts that again.
/// Answers are the same either way.
pub fn force_portable(forced: bool) {
    Vectors::forbid(forced);
}

/// Whether vector instructions are in use.
pub fn uses_vector_instructions() -> bool {
    Vectors::detect().is_some()
}

/// Writes every cell of `list` and of its inverse, `ranks`, and returns the list's length.
/// `scratch` is at least as long as they are, and is all `NONE` before, and again after a
/// success. Declines if there are no vector instructions, or the row is short or bad, and
/// then leaves `NONE` in any of `ranks` that it wrote.
pub(crate) fn invert_row<T: Cell>(
    row: &[u32],
    list: &mut [MaybeUninit<T>],
    ranks: &mut [T],
    scratch: &mut [u32],
    upcoming: Upcoming<'_, T>,
) -> Option<usize> {
    Vectors::detect()?.invert_row(row, list, ranks, scratch, upcoming)
}

/// Writes `height` rows of `width` cells as columns of `target`.
pub(crate) fn transpose<T: Cell>(
    source: &[T],
    height: usize,
    width: usize,
    target: &mut [MaybeUninit<T>],
    target_stride: usize,
) {
    let done = Vectors::detect()
        .is_some_and(|vectors| vectors.transpose(source, height, width, target, target_stride));
    if !done {
        portable::transpose(source, height, width, target, target_stride);
    }
}

/// Asks for a cell to be brought into the cache. A hint only, so `index` may lie past the end.
pub(crate) fn prefetch<T>(cells: &[T], index: usize) {
    tuned::prefetch(cells.as_ptr(), index);
}

/// Where `id` first stands.
#[cfg(feature = "sparse")]
pub(crate) fn find(ids: &[u32], id: u32) -> Option<usize> {
    let (blocks, _) = ids.as_chunks();
    let first = match Vectors::detect() {
        Some(vectors) => vectors.find(blocks, id).unwrap_or(16 * blocks.len()),
        None => 0,
    };
    let position = ids.iter().skip(first).position(|&listed| listed == id)?;
    Some(first + position)
}

/// A bit for each byte that is a digit, and one for each space, tab, comma or semicolon.
/// The bits after a byte that is neither mean nothing.
#[cfg(feature = "text")]
pub(crate) fn digits_and_separators(bytes: &[u8; 64]) -> (u64, u64) {
    match Vectors::detect() {
        Some(vectors) => vectors.digits_and_separators(bytes),
        None => portable::digits_and_separators(bytes),
    }
}
