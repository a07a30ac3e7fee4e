//! Asking for memory before it is needed.

use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};

/// A hint only, so `index` may lie past the end.
pub(in crate::arch) fn prefetch<T>(cells: *const T, index: usize) {
    // SAFETY: every x86-64 has the instruction, and it cannot fault.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(cells.wrapping_add(index).cast()) };
}
