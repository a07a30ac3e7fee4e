//! The plain code, which every target has.

use core::mem::MaybeUninit;

/// See [`super::transpose`].
pub(super) fn transpose<T: Copy>(
    source: &[T],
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
                cell.write(value);
            }
        }
    }
}

/// See [`super::digits_and_separators`].
#[cfg(feature = "text")]
pub(super) fn digits_and_separators(bytes: &[u8; 64]) -> (u64, u64) {
    let (mut digits, mut separators) = (0, 0);
    for (position, byte) in bytes.iter().enumerate() {
        let is_digit = byte.is_ascii_digit();
        let is_separator = matches!(byte, b' ' | b'\t' | b',' | b';');
        if !(is_digit | is_separator) {
            break;
        }
        digits |= u64::from(is_digit) << position;
        separators |= u64::from(is_separator) << position;
    }
    (digits, separators)
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
pub(super) fn prefetch<T>(_: *const T, _: usize) {}

/// Stands in on targets without tuned code. It has no values.
#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
pub(super) enum Vectors {}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2", not(miri))))]
impl Vectors {
    pub fn forbid(_: bool) {}

    pub fn detect() -> Option<Self> {
        None
    }

    pub fn invert_row<T>(
        self,
        _: &[u32],
        _: &mut [MaybeUninit<T>],
        _: &mut [T],
        _: &mut [u32],
        _: super::hints::Upcoming<'_, T>,
    ) -> Option<usize> {
        match self {}
    }

    #[cfg(feature = "sparse")]
    pub fn find(self, _: &[[u32; 16]], _: u32) -> Option<usize> {
        match self {}
    }

    #[cfg(feature = "text")]
    pub fn digits_and_separators(self, _: &[u8; 64]) -> (u64, u64) {
        match self {}
    }

    pub fn transpose<T>(
        self,
        _: &[T],
        _: usize,
        _: usize,
        _: &mut [MaybeUninit<T>],
        _: usize,
    ) -> bool {
        match self {}
    }
}
