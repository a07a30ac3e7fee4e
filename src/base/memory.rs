//! Cutting typed slices out of the caller's memory.

use core::mem::{self, MaybeUninit};
use core::slice;

/// The unit of caller memory, which fixes its alignment at 8.
pub(crate) type Word = MaybeUninit<u64>;

/// A type that can be laid over raw words.
///
/// # Safety
/// It has no padding, any bit pattern is a valid value, and its alignment is at most 8.
pub unsafe trait Plain: Copy {}
// SAFETY: an integer of at most 8 bytes.
unsafe impl Plain for u8 {}
// SAFETY: as above.
unsafe impl Plain for u16 {}
// SAFETY: as above.
unsafe impl Plain for u32 {}
// SAFETY: as above.
unsafe impl Plain for u64 {}

/// Declares a struct of 32-bit numbers that can be laid over a slice of them.
#[cfg(feature = "sparse")]
macro_rules! record {
    (
        $(#[$doc:meta])*
        $visibility:vis struct $name:ident { $($(#[$field_doc:meta])* $field:ident,)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Default)]
        #[repr(C)]
        $visibility struct $name {
            $($(#[$field_doc])* pub $field: u32,)*
        }

        // SAFETY: `repr(C)`, and every field is a 32-bit integer.
        #[allow(unsafe_code)]
        unsafe impl $crate::base::memory::Plain for $name {}
    };
}
#[cfg(feature = "sparse")]
pub(crate) use record;

/// The words that hold `bytes` bytes.
pub(crate) const fn words_for(bytes: u64) -> u64 {
    // Shorter than `div_ceil`, which allows for an overflow that no size reaches.
    (bytes + 7) >> 3
}

/// Splits off the first `count` items, or all that are left.
pub(crate) fn take<'a, T>(rest: &mut &'a [T], count: usize) -> &'a [T] {
    let count = count.min(rest.len());
    let (head, tail) = rest.split_at_checked(count).unwrap_or_default();
    *rest = tail;
    head
}

/// [`take`], for mutable slices.
pub(crate) fn take_mut<'a, T>(rest: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    let count = count.min(rest.len());
    let (head, tail) = mem::take(rest)
        .split_at_mut_checked(count)
        .unwrap_or_default();
    *rest = tail;
    head
}

/// Views words as cells that are yet to be written.
pub(crate) fn blank<T: Plain>(words: &mut [Word]) -> &mut [MaybeUninit<T>] {
    let len = size_of_val(words) / size_of::<T>();
    // SAFETY: the same bytes under the same borrow, aligned since `T: Plain`,
    // and `MaybeUninit` asks nothing of their contents.
    unsafe { slice::from_raw_parts_mut(words.as_mut_ptr().cast(), len) }
}

/// Writes `value` to every cell, which makes them readable.
pub(crate) fn fill<T: Copy>(cells: &mut [MaybeUninit<T>], value: T) -> &mut [T] {
    for cell in cells.iter_mut() {
        cell.write(value);
    }
    // SAFETY: every cell was just written.
    unsafe { slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), cells.len()) }
}

/// The first `len` cells in `words`.
///
/// # Safety
/// Those cells fit, and have been written.
pub(crate) unsafe fn written<T: Plain>(words: &[Word], len: usize) -> &[T] {
    debug_assert!(len <= size_of_val(words) / size_of::<T>());
    // SAFETY: aligned and valid since `T: Plain`; in bounds and initialised by the contract.
    unsafe { slice::from_raw_parts(words.as_ptr().cast(), len) }
}

/// All the cells in `words`, to read and write.
///
/// # Safety
/// Every word has been written.
pub(crate) unsafe fn written_mut<T: Plain>(words: &mut [Word]) -> &mut [T] {
    let cells = blank::<T>(words);
    // SAFETY: initialised by the contract, and valid since `T: Plain`.
    unsafe { slice::from_raw_parts_mut(cells.as_mut_ptr().cast(), cells.len()) }
}

/// Views numbers as smaller ones, or as values made of such fields.
pub(crate) fn view<T: Plain, Number: Plain>(numbers: &[Number]) -> &[T] {
    const { assert!(align_of::<T>() <= align_of::<Number>()) };
    let len = size_of_val(numbers) / size_of::<T>();
    // SAFETY: the same initialised bytes under the same borrow, aligned as asserted
    // above; `T: Plain` accepts any of them.
    unsafe { slice::from_raw_parts(numbers.as_ptr().cast(), len) }
}

/// [`view`], for mutable slices.
pub(crate) fn view_mut<T: Plain, Number: Plain>(numbers: &mut [Number]) -> &mut [T] {
    const { assert!(align_of::<T>() <= align_of::<Number>()) };
    let len = size_of_val(numbers) / size_of::<T>();
    // SAFETY: as in `view`, and `T: Plain` writes no padding back.
    unsafe { slice::from_raw_parts_mut(numbers.as_mut_ptr().cast(), len) }
}

/// Splits off `count` values made of 32-bit fields.
pub(crate) fn take_records<'a, T: Plain>(rest: &mut &'a mut [u32], count: usize) -> &'a mut [T] {
    view_mut(take_mut(rest, count.saturating_mul(size_of::<T>() / 4)))
}

/// Lends initialised memory as raw words.
///
/// # Safety
/// The borrower never writes an uninitialised value into it.
pub(crate) unsafe fn as_words(memory: &mut [u64]) -> &mut [Word] {
    // SAFETY: the layouts are equal, and by the contract the memory stays initialised.
    unsafe { slice::from_raw_parts_mut(memory.as_mut_ptr().cast(), memory.len()) }
}
