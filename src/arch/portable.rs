//! The plain code, which every target has.

use core::mem::MaybeUninit;

/// See [`super::transpose`].
pub(super) fn transpose<T: Copy>(
    source: &[MaybeUninit<T>],
    height: usize,
    width: usize,
    target: &mut [MaybeUninit<T>],
    target_stride: usize,
) {
    for column in 0..width {
        let start = column * target_stride;
        let cells = target.get_mut(start..start + height).unwrap_or_default();
        for (row, cell) in cells.iter_mut().enumerate() {
            if let Some(&value) = source.get(row * width + column) {
                *cell = value;
            }
        }
    }
}

/// Stands in on targets without tuned code. It has no values.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) enum Vectors {}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
impl Vectors {
    pub fn forbid(_: bool) {}

    pub fn detect() -> Option<Self> {
        None
    }

    pub fn invert_row<T>(
        self,
        _: &[u32],
        _: &mut [T],
        _: &mut [T],
        _: &mut [u32],
    ) -> Option<usize> {
        match self {}
    }

    pub unsafe fn transpose<T>(self, _: &[T], _: usize, _: usize, _: &mut [T], _: usize) -> bool {
        match self {}
    }
}
