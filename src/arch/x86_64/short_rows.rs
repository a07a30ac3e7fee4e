//! Inverting lists that fit one vector, in registers.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::invert::halves;
use crate::base::cells::Cell;

/// The widest row that fits.
pub(super) const SHORT: usize = 8;
/// Beside a rank, which is below [`SHORT`], it shows that the id was seen.
const SEEN: u8 = 8;

/// See [`crate::arch::invert_rows`], for a `width` of at most [`SHORT`]. Each rank is shifted
/// to the hexadecimal digit that its id names.
#[target_feature(enable = "avx2")]
pub(super) fn invert_short_rows<T: Cell>(
    rows: &[u32],
    width: usize,
    lists: &mut [MaybeUninit<T>],
    ranks: &mut [MaybeUninit<T>],
) -> Option<()> {
    (1..=SHORT).contains(&width).then_some(())?;
    let (lists, ranks) = (lists.get_mut(..rows.len())?, ranks.get_mut(..rows.len())?);
    let places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    let in_row = _mm256_cmpgt_epi32(_mm256_set1_epi32(width as i32), places);
    let digits = _mm256_or_si256(places, _mm256_set1_epi32(SEEN.into()));
    let digits = _mm256_and_si256(digits, in_row);
    let flags = u64::from_le_bytes([SEEN; SHORT]) >> (8 * (SHORT - width));
    let (mut any_id, mut seen) = (_mm256_setzero_si256(), flags);

    let mut start = 0;
    while let Some(row) = rows.get(start..start + width) {
        // SAFETY: only the lanes within the row are read.
        let ids = unsafe { _mm256_maskload_epi32(row.as_ptr().cast(), in_row) };
        let inverse = gather_digits(_mm256_sllv_epi32(digits, _mm256_slli_epi32::<2>(ids)));
        (any_id, seen) = (_mm256_or_si256(any_id, ids), seen & inverse);
        write(lists, start, low_bytes(ids));
        write(ranks, start, inverse & !flags);
        start += width;
    }
    let is_short = _mm256_testc_si256(_mm256_set1_epi32(SHORT as i32 - 1), any_id) != 0;
    (is_short && seen == flags).then_some(())
}

/// Merges the lanes into one number, and gives each of its hexadecimal digits a byte.
#[inline]
#[target_feature(enable = "avx2")]
fn gather_digits(lanes: __m256i) -> u64 {
    let (low, high) = halves(lanes);
    let mut all = _mm_or_si128(low, high);
    all = _mm_or_si128(all, _mm_shuffle_epi32::<0b01_00_11_10>(all));
    all = _mm_or_si128(all, _mm_shuffle_epi32::<0b10_11_00_01>(all));
    let bytes = _mm_unpacklo_epi8(all, _mm_srli_epi32::<4>(all));
    _mm_cvtsi128_si64(bytes) as u64 & u64::from_le_bytes([0xF; SHORT])
}

#[inline]
#[target_feature(enable = "avx2")]
fn low_bytes(lanes: __m256i) -> u64 {
    let (low, high) = halves(lanes);
    let packed = _mm_packus_epi32(low, high);
    _mm_cvtsi128_si64(_mm_packus_epi16(packed, packed)) as u64
}

/// Writes as many of the bytes as fit. The next row overwrites any excess.
#[inline]
fn write<T: Cell>(cells: &mut [MaybeUninit<T>], start: usize, bytes: u64) {
    let row = bytes
        .to_le_bytes()
        .map(|byte| MaybeUninit::new(T::narrow(byte.into())));
    let rest = cells.get_mut(start..).unwrap_or_default();
    match rest.first_chunk_mut() {
        Some(first) => *first = row,
        None => rest.iter_mut().zip(row).for_each(|(cell, new)| *cell = new),
    }
}
