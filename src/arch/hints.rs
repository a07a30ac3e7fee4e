//! How the dense loader tells the vector loops what to prefetch.

use core::mem::MaybeUninit;

/// The ids in a cache line, which the vector loops take at a time.
pub(crate) const LINE: usize = 16;

/// Cells to prefetch while a row is inverted: for each line of ids, the cell at the position of
/// the line's first id times `stride`. A hint only, so they may run past the end.
/// Without it, loading and matching take 14% longer at n = 1000.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "only some targets have loops that prefetch")]
pub(crate) struct Upcoming<'a, T> {
    pub(super) cells: &'a [MaybeUninit<T>],
    pub(super) stride: usize,
}

impl<'a, T> Upcoming<'a, T> {
    pub fn at(table: &'a [MaybeUninit<T>], first: usize, stride: usize) -> Self {
        let cells = table.get(first..).unwrap_or_default();
        Upcoming { cells, stride }
    }
}
