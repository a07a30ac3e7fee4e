//! Sorting random keys in linear time.

use crate::market::lists::Stage;
use crate::market::order::{count_up, sort_by_key};

/// The positions of `keys`, by key and then by position, in the stage. Keys that are spread
/// evenly take linear time: a counting sort leaves each near its end, and insertion
/// finishes. Crowded keys go to heapsort.
pub(super) fn order_positions<'a>(keys: &[u32], stage: &'a mut Stage<'_>) -> &'a [u32] {
    const CROWD: u32 = 32;
    let (Some(positions), Some(ends)) = (
        stage.list.get_mut(..keys.len()),
        stage.keys.get_mut(..keys.len()),
    ) else {
        return &[];
    };
    let key = |position: u32| keys.get(position as usize).copied().unwrap_or_default();
    let (least, most) = (keys.iter()).fold((u32::MAX, 0), |(least, most), &key| {
        (key.min(least), key.max(most))
    });
    let scale = ((keys.len() as u64) << 32) / (u64::from(most.saturating_sub(least)) + 1);
    let bucket = |key: u32| ((u64::from(key - least) * scale) >> 32) as usize;

    ends.fill(0);
    for &key in keys {
        if let Some(count) = ends.get_mut(bucket(key)) {
            *count += 1;
        }
    }
    let (mut total, mut largest) = (0, 0);
    for end in ends.iter_mut() {
        largest = largest.max(*end);
        total += core::mem::replace(end, total);
    }
    if largest > CROWD {
        count_up(positions);
        sort_by_key(positions, |position| (key(position), position));
        return positions;
    }
    for (&key, position) in keys.iter().zip(0..) {
        if let Some(end) = ends.get_mut(bucket(key))
            && let Some(slot) = positions.get_mut(*end as usize)
        {
            *slot = position;
            *end += 1;
        }
    }
    for len in 2..=positions.len() {
        let mut sorted = positions.get_mut(..len).unwrap_or_default();
        while let [.., before, last] = sorted
            && key(*before) > key(*last)
        {
            core::mem::swap(before, last);
            sorted = sorted
                .split_last_mut()
                .map(|(_, rest)| rest)
                .unwrap_or_default();
        }
    }
    positions
}
