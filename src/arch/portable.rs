//! The plain code, which every target has.

use core::mem::MaybeUninit;
use core::ops::Range;

/// Copies the cells of `source`, whose rows are `width` long, that lie in
/// `rows` and `columns` to their transposed places in `target`.
pub(super) fn transpose<T: Copy>(
    source: &[MaybeUninit<T>],
    width: usize,
    (rows, columns): (Range<usize>, Range<usize>),
    target: &mut [MaybeUninit<T>],
    target_stride: usize,
) {
    for column in columns {
        let start = column * target_stride;
        let cells = target.get_mut(start + rows.start..start + rows.end);
        for (cell, row) in cells.unwrap_or_default().iter_mut().zip(rows.clone()) {
            if let Some(&value) = source.get(row * width + column) {
                *cell = value;
            }
        }
    }
}
