//! The loader's inner loops, with vector versions chosen at run time.

mod portable;

use core::mem::MaybeUninit;

use crate::market::Cell;

/// Makes the whole process use only portable code, or lifts that again.
/// Answers are the same either way.
pub fn force_portable(_forced: bool) {}

/// Whether vector instructions are in use.
pub fn uses_vector_instructions() -> bool {
    false
}

pub(crate) fn invert_row<T: Cell>(
    _: &[u32],
    _: &mut [MaybeUninit<T>],
    _: &mut [MaybeUninit<T>],
) -> Option<usize> {
    None
}

pub(crate) unsafe fn transpose<T: Cell>(
    source: &[MaybeUninit<T>],
    height: usize,
    width: usize,
    target: &mut [MaybeUninit<T>],
    target_stride: usize,
) {
    portable::transpose(source, width, (0..height, 0..width), target, target_stride);
}
