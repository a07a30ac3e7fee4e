//! The loader's inner loops for processors with AVX2.

mod invert;
mod prefetch;
mod transpose;

use core::arch::x86_64::*;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

use invert::invert_row;
pub(super) use prefetch::prefetch;
use transpose::transpose;

use super::hints::{LINE, Upcoming};
use crate::base::cells::Cell;

const UNKNOWN: u8 = 0;
const UNUSED: u8 = 1;
const USED: u8 = 2;

/// The library's only global state.
static AVX2: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Proof that the processor has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Vectors(());

impl Vectors {
    pub fn forbid(forbidden: bool) {
        AVX2.store(if forbidden { UNUSED } else { UNKNOWN }, Relaxed);
    }

    pub fn detect() -> Option<Self> {
        if AVX2.load(Relaxed) == UNKNOWN {
            let found = if has_avx2() { USED } else { UNUSED };
            // If this fails, another thread has detected or forbidden it meanwhile.
            let _ = AVX2.compare_exchange(UNKNOWN, found, Relaxed, Relaxed);
        }
        (AVX2.load(Relaxed) == USED).then_some(Vectors(()))
    }

    /// Where `id` first stands. SSE2 alone, so that it can be inlined anywhere.
    #[cfg(feature = "sparse")]
    pub fn find(self, blocks: &[[u32; 16]], id: u32) -> Option<usize> {
        blocks.iter().enumerate().find_map(|(index, block)| {
            // SAFETY: this module is built only with SSE2, and each load lies in the block.
            let equal = unsafe {
                let load = |quarter| _mm_loadu_si128(block.as_ptr().cast::<__m128i>().add(quarter));
                let equal = |quarter| _mm_cmpeq_epi32(load(quarter), _mm_set1_epi32(id as i32));
                let half = |first| _mm_packs_epi32(equal(first), equal(first + 1));
                _mm_movemask_epi8(_mm_packs_epi16(half(0), half(2)))
            };
            (equal != 0).then(|| 16 * index + equal.trailing_zeros() as usize)
        })
    }

    /// See [`super::digits_and_separators`]. SSE2 alone, so that it can be inlined anywhere.
    #[cfg(feature = "text")]
    pub fn digits_and_separators(self, bytes: &[u8; 64]) -> (u64, u64) {
        let (mut digits, mut separators) = (0, 0);
        for (index, quarter) in bytes.as_chunks::<16>().0.iter().enumerate() {
            // SAFETY: this module is built only with SSE2, and the load is the quarter.
            unsafe {
                let quarter = _mm_loadu_si128(quarter.as_ptr().cast());
                let all = |byte: u8| _mm_set1_epi8(byte as i8);
                let is = |byte| _mm_cmpeq_epi8(quarter, all(byte));
                let bits = |found| (_mm_movemask_epi8(found) as u64) << (16 * index);
                let values = _mm_sub_epi8(quarter, all(b'0'));
                digits |= bits(_mm_cmpeq_epi8(_mm_min_epu8(values, all(9)), values));
                let blanks = _mm_or_si128(is(b' '), is(b'\t'));
                separators |= bits(_mm_or_si128(blanks, _mm_or_si128(is(b','), is(b';'))));
            }
        }
        (digits, separators)
    }

    /// See [`super::invert_row`]. Declines a row too short to repay the passes.
    pub fn invert_row<T: Cell>(
        self,
        row: &[u32],
        list: &mut [MaybeUninit<T>],
        ranks: &mut [T],
        scratch: &mut [u32],
        upcoming: Upcoming<'_, T>,
    ) -> Option<usize> {
        if ranks.len() < LINE {
            return None;
        }
        // SAFETY: `self` proves AVX2.
        unsafe { invert_row(row, list, ranks, scratch, upcoming) }
    }

    /// See [`super::transpose`]. Declines a matrix smaller than a tile.
    pub fn transpose<T: Cell>(
        self,
        source: &[T],
        height: usize,
        width: usize,
        target: &mut [MaybeUninit<T>],
        stride: usize,
    ) -> bool {
        // SAFETY: `self` proves AVX2.
        unsafe {
            match size_of::<T>() {
                1 => transpose::<T, 16>(source, height, width, target, stride),
                2 => transpose::<T, 8>(source, height, width, target, stride),
                _ => transpose::<T, 4>(source, height, width, target, stride),
            }
        }
    }
}

/// `is_x86_feature_detected!` needs `std`.
#[cold]
#[allow(unused_unsafe, reason = "CPUID is safe only in newer Rust")]
fn has_avx2() -> bool {
    const OSXSAVE_AND_AVX: u32 = 1 << 27 | 1 << 28;
    const SAVES_XMM_AND_YMM: u64 = 0b110;
    const AVX2: u32 = 1 << 5;
    // SAFETY: every x86-64 has CPUID, and XGETBV runs only once OSXSAVE is seen.
    unsafe {
        __cpuid(0).eax >= 7
            && __cpuid(1).ecx & OSXSAVE_AND_AVX == OSXSAVE_AND_AVX
            && _xgetbv(0) & SAVES_XMM_AND_YMM == SAVES_XMM_AND_YMM
            && __cpuid_count(7, 0).ebx & AVX2 != 0
    }
}
