//! Inverting lists that fit one vector, in registers.

use core::arch::x86_64::*;
use core::mem::{self, MaybeUninit};

use super::invert::halves;
use crate::base::cells::Cell;

/// The widest row that fits.
pub(super) const SHORT: usize = 8;
/// As bytes, this many rows fill a vector.
const GROUP: usize = 4;
/// Beside a rank, which is below [`SHORT`], it shows that the id was seen.
const SEEN: u32 = 8;

/// See [`crate::arch::invert_rows`], for at least [`GROUP`] rows no wider than [`SHORT`].
/// Each rank is shifted to the hexadecimal digit that its id names, and a row's sum is its
/// inverse. What a repeated id carries into the digit of a missing one stays below [`SEEN`].
#[target_feature(enable = "avx2")]
pub(super) fn invert_short_rows<T: Cell>(
    rows: &[u32],
    width: usize,
    lists: &mut [MaybeUninit<T>],
    ranks: &mut [MaybeUninit<T>],
) -> Option<()> {
    (1..=SHORT).contains(&width).then_some(())?;
    let (lists, ranks) = (lists.get_mut(..rows.len())?, ranks.get_mut(..rows.len())?);
    let last = rows.len().checked_sub(GROUP * width)?;
    let places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let in_row = _mm256_cmpgt_epi32(_mm256_set1_epi32(width as i32), places);
    let digits = _mm256_or_si256(places, _mm256_set1_epi32(SEEN as i32));
    let digits = _mm256_and_si256(digits, in_row);
    let flags = _mm_set1_epi32(((SEEN * 0x1111_1111) >> (4 * (SHORT - width))) as i32);
    let (mut any_id, mut seen) = (_mm256_setzero_si256(), flags);

    let mut start = 0;
    loop {
        // SAFETY: `start` is at most `last`, and only the lanes within each row are read.
        let load = |row| unsafe {
            _mm256_maskload_epi32(rows.as_ptr().add(start + row * width).cast(), in_row)
        };
        let ids = [load(0), load(1), load(2), load(3)];
        let inverses = sums(ids.map(|ids| _mm256_sllv_epi32(digits, _mm256_slli_epi32::<2>(ids))));
        let bytes = to_bytes(ids);
        (any_id, seen) = (
            _mm256_or_si256(any_id, bytes),
            _mm_and_si128(seen, inverses),
        );
        write(lists, start, width, bytes);
        write(
            ranks,
            start,
            width,
            digits_to_bytes(_mm_andnot_si128(flags, inverses)),
        );
        if start == last {
            break;
        }
        // The last group may overlap the one before.
        start = last.min(start + GROUP * width);
    }
    let is_short = _mm256_testc_si256(_mm256_set1_epi8(SHORT as i8 - 1), any_id) != 0;
    (is_short && _mm_testc_si128(seen, flags) != 0).then_some(())
}

#[inline]
#[target_feature(enable = "avx2")]
fn sums([a, b, c, d]: [__m256i; GROUP]) -> __m128i {
    let (low, high) = halves(_mm256_hadd_epi32(
        _mm256_hadd_epi32(a, b),
        _mm256_hadd_epi32(c, d),
    ));
    _mm_add_epi32(low, high)
}

#[inline]
#[target_feature(enable = "avx2")]
fn digits_to_bytes(numbers: __m128i) -> __m256i {
    let pairs = _mm256_cvtepu8_epi16(numbers);
    let spread = _mm256_or_si256(pairs, _mm256_slli_epi16::<4>(pairs));
    _mm256_and_si256(spread, _mm256_set1_epi8(0xF))
}

/// An id that is no byte saturates, and so stays out of range.
#[inline]
#[target_feature(enable = "avx2")]
fn to_bytes([a, b, c, d]: [__m256i; GROUP]) -> __m256i {
    let packed = _mm256_packs_epi16(_mm256_packs_epi32(a, b), _mm256_packs_epi32(c, d));
    _mm256_permutevar8x32_epi32(packed, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7))
}

/// Writes a group's rows, `width` apart from `start` on.
#[inline]
#[target_feature(enable = "avx2")]
fn write<T: Cell>(cells: &mut [MaybeUninit<T>], start: usize, width: usize, bytes: __m256i) {
    // SAFETY: both are 32 bytes of integers.
    let rows = unsafe { mem::transmute::<__m256i, [[u8; SHORT]; GROUP]>(bytes) };
    let rows = rows.map(|row| row.map(|byte| MaybeUninit::new(T::narrow(byte.into()))));
    let cells = cells.get_mut(start..).unwrap_or_default();
    let Some(cells) = cells.first_chunk_mut::<{ GROUP * SHORT }>() else {
        for (cells, row) in cells.chunks_mut(width).zip(rows) {
            cells
                .iter_mut()
                .zip(row)
                .for_each(|(cell, new)| *cell = new);
        }
        return;
    };
    // With room for whole rows, the next one overwrites any excess.
    for (index, row) in rows.iter().enumerate() {
        let rest = cells.get_mut(index * width..).unwrap_or_default();
        if let Some(cells) = rest.first_chunk_mut() {
            *cells = *row;
        }
    }
}
