//! Transposing a band of ranks.

use core::arch::x86_64::*;
use core::array;
use core::mem::MaybeUninit;

use super::prefetch::prefetch;
use crate::base::cells::Cell;

/// Transposes in square tiles of `N` cells, 16 bytes, a side. Tiles at the far
/// edges overlap their neighbours.
#[target_feature(enable = "avx2")]
pub(super) fn transpose<T: Cell, const N: usize>(
    source: &[T],
    height: usize,
    width: usize,
    target: &mut [MaybeUninit<T>],
    stride: usize,
) -> bool {
    if height < N
        || width < N
        || source.len() < height * width
        || target.len() < (width - 1) * stride + height
    {
        return false;
    }
    debug_assert_eq!(N * size_of::<T>(), 16);
    let starts = |len: usize| (0..len.div_ceil(N)).map(move |tile| (tile * N).min(len - N));
    for column in starts(width) {
        // No hardware prefetcher follows writes that are a whole row apart.
        for ahead in column + 32..column + 32 + N {
            prefetch(target.as_ptr(), ahead * stride + height - 1);
        }
        for row in starts(height) {
            // SAFETY: the tile lies within both matrices, as checked above.
            unsafe {
                let from = source.as_ptr().add(row * width + column);
                let mut tile: [_; N] =
                    array::from_fn(|line| _mm_loadu_si128(from.add(line * width).cast()));
                for _ in 0..N.ilog2() {
                    tile = interleave::<T, N>(tile);
                }
                let to = target.as_mut_ptr().add(column * stride + row);
                for (line, cells) in tile.into_iter().enumerate() {
                    _mm_storeu_si128(to.add(line * stride).cast(), cells);
                }
            }
        }
    }
    true
}

/// A perfect shuffle of the tile's cells. log₂ `N` of them transpose it.
#[target_feature(enable = "avx2")]
fn interleave<T, const N: usize>(tile: [__m128i; N]) -> [__m128i; N] {
    let mut shuffled = tile;
    let halves = tile.iter().zip(tile.iter().skip(N / 2));
    for (lines, (&upper, &lower)) in shuffled.as_chunks_mut().0.iter_mut().zip(halves) {
        *lines = match size_of::<T>() {
            1 => [
                _mm_unpacklo_epi8(upper, lower),
                _mm_unpackhi_epi8(upper, lower),
            ],
            2 => [
                _mm_unpacklo_epi16(upper, lower),
                _mm_unpackhi_epi16(upper, lower),
            ],
            _ => [
                _mm_unpacklo_epi32(upper, lower),
                _mm_unpackhi_epi32(upper, lower),
            ],
        };
    }
    shuffled
}
