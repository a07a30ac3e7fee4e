//! Checking, narrowing and inverting lists, a line of 16 ids at a time.
//!
//! The ranks are scattered as 32-bit numbers, which runs about twice as fast as narrower
//! stores. The ids are distinct if they fill as many ranks as there are ids.

use core::arch::x86_64::*;
use core::mem::{self, MaybeUninit};

use super::prefetch::prefetch;
use crate::arch::hints::{LINE, Upcoming};
use crate::base::cells::Cell;
use crate::base::ids::NONE;
use crate::base::memory::fill;

/// How many ids ahead a row and its list are prefetched. The next ones usually follow at once.
const AHEAD: usize = 512;

/// See [`crate::arch::invert_row`].
#[target_feature(enable = "avx2")]
pub(super) fn invert_row<T: Cell>(
    row: &[u32],
    list: &mut [MaybeUninit<T>],
    ranks: &mut [T],
    scratch: &mut [u32],
    upcoming: Upcoming<'_, T>,
) -> Option<usize> {
    let scratch = scratch.get_mut(..ranks.len())?;
    let mut len = scatter_lines(row, list, scratch, upcoming);
    for &id in row.iter().skip(len).take_while(|&&id| id != NONE) {
        *scratch.get_mut(id as usize)? = len as u32;
        list.get_mut(len)?.write(T::narrow(id));
        len += 1;
    }
    fill(list.get_mut(len..)?, T::NONE);
    if drain(scratch, ranks)? + len != ranks.len() {
        ranks.fill(T::NONE);
        return None;
    }
    Some(len)
}

/// Writes the row into `list` and its inverse into `ranks`, for as long as whole lines are in
/// range, and returns how many ids that took. The scattered stores leave time for the rest,
/// and for fetching what comes next.
#[target_feature(enable = "avx2")]
fn scatter_lines<T: Cell>(
    row: &[u32],
    list: &mut [MaybeUninit<T>],
    ranks: &mut [u32],
    upcoming: Upcoming<'_, T>,
) -> usize {
    let first_cell = list.as_ptr();
    let mut len = 0;
    for (ids, cells) in row.as_chunks().0.iter().zip(list.as_chunks_mut().0) {
        let line = Line::load(ids);
        if !line.is_below(ranks.len()) {
            break;
        }
        line.store::<T, _>(cells);
        prefetch(row.as_ptr(), len + AHEAD);
        prefetch(first_cell, len + AHEAD);
        prefetch(upcoming.cells.as_ptr(), len * upcoming.stride);
        // SAFETY: the line is in range.
        unsafe { scatter(ids, len, ranks) };
        len += LINE;
    }
    len
}

/// Gives the ids their ranks, from `first` on.
///
/// # Safety
/// Every id is below the length of `ranks`.
unsafe fn scatter(ids: &[u32], first: usize, ranks: &mut [u32]) {
    for (id, rank) in ids.iter().zip(first as u32..) {
        // SAFETY: by the contract. Volatile, or the id would be taken out of a vector, slowly.
        unsafe { *ranks.get_unchecked_mut(core::ptr::read_volatile(id) as usize) = rank };
    }
}

/// Moves a line of ranks or more into as many cells, leaving `NONE`. Returns how many were `NONE`.
#[target_feature(enable = "avx2")]
fn drain<T: Cell>(ranks: &mut [u32], cells: &mut [T]) -> Option<usize> {
    let (rest, cells) = (ranks.len() % LINE, cells.get_mut(..ranks.len())?);
    let last = Line::load(ranks.last_chunk()?);
    last.store::<T, _>(cells.last_chunk_mut()?);
    let mut missing = (last.nones() >> (LINE - rest)).count_ones();
    let (lines, _) = ranks.as_chunks_mut();
    for (ranks, cells) in lines.iter_mut().zip(cells.as_chunks_mut().0) {
        let line = Line::load(&mem::replace(ranks, [NONE; LINE]));
        line.store::<T, _>(cells);
        if line.has_none() {
            missing += line.nones().count_ones();
        }
    }
    *ranks.last_chunk_mut()? = [NONE; LINE];
    Some(missing as usize)
}

#[derive(Clone, Copy)]
struct Line([__m256i; 2]);

impl Line {
    #[target_feature(enable = "avx2")]
    fn load(numbers: &[u32; LINE]) -> Line {
        // SAFETY: both are 64 bytes of integers.
        Line(unsafe { mem::transmute::<[u32; LINE], [__m256i; 2]>(*numbers) })
    }

    #[target_feature(enable = "avx2")]
    fn is_below(self, limit: usize) -> bool {
        let (Line([low, high]), limit) = (self, _mm256_set1_epi32(limit as i32));
        let largest = _mm256_max_epu32(low, high);
        _mm256_movemask_epi8(_mm256_cmpeq_epi32(
            _mm256_max_epu32(largest, limit),
            largest,
        )) == 0
    }

    #[target_feature(enable = "avx2")]
    fn has_none(self) -> bool {
        let Line([low, high]) = self;
        _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_or_si256(low, high))) != 0
    }

    /// A bit for each rank that is `NONE`.
    #[target_feature(enable = "avx2")]
    fn nones(self) -> u32 {
        let signs = |half| _mm256_movemask_ps(_mm256_castsi256_ps(half)) as u32;
        let Line([low, high]) = self;
        signs(low) | signs(high) << 8
    }

    /// Keeps each number's low bits. A `Slot` is a `T` or a `MaybeUninit<T>`.
    #[target_feature(enable = "avx2")]
    fn store<T: Cell, Slot>(self, cells: &mut [Slot; LINE]) {
        const { assert!(size_of::<Slot>() == size_of::<T>()) };
        let (Line([low, high]), cells) = (self, cells.as_mut_ptr());
        let cut = |half| _mm256_and_si256(half, _mm256_set1_epi32(T::NONE.into() as i32));
        let medium =
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packus_epi32(cut(low), cut(high)));
        let (lower, upper) = (
            _mm256_castsi256_si128(medium),
            _mm256_extracti128_si256::<1>(medium),
        );
        let narrow = _mm_packus_epi16(lower, upper);
        // SAFETY: each writes 16 values of `T`, which fill the slots.
        unsafe {
            match size_of::<T>() {
                1 => _mm_storeu_si128(cells.cast(), narrow),
                2 => _mm256_storeu_si256(cells.cast(), medium),
                _ => cells.cast::<[__m256i; 2]>().write_unaligned(self.0),
            }
        }
    }
}
