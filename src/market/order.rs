//! Putting agents in order: seeded lotteries, and a sort fit for the kernel.

use crate::base::ids::Side;

/// The odd 64-bit golden ratio, by which SplitMix64 steps.
pub(super) const STEP: u64 = 0x9E37_79B9_7F4A_7C15;

/// SplitMix64's output function (Steele, Lea and Flood), a bijection.
pub(super) fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}

/// A seeded random order of one side. Stored seeds must keep their meaning, so
/// the formula is fixed.
#[derive(Clone, Copy)]
pub(crate) struct Lottery(u64);

impl Lottery {
    pub fn new(seed: u64, side: Side) -> Self {
        Lottery(mix(mix(seed).wrapping_add(side as u64 + 1)))
    }

    /// The agent's lottery number. The lower one wins, and no two agents draw the same.
    pub fn number(self, id: u32) -> u64 {
        mix(self.0.wrapping_add(STEP.wrapping_mul(u64::from(id) + 1)))
    }

    /// Fills `order` with the ids below its length, winner first.
    pub fn draw(self, order: &mut [u32]) {
        count_up(order);
        sort_by_key(order, |id| self.number(id));
    }
}

/// Fills `order` with the ids of a side of that many agents, winner first: the
/// order by which this seed breaks ties among them, in scores and in text.
pub fn lottery_order(seed: u64, ranked: Side, order: &mut [u32]) {
    Lottery::new(seed, ranked).draw(order);
}

/// Writes 0, 1, 2 and so on.
pub(super) fn count_up(ids: &mut [u32]) {
    ids.iter_mut().zip(0..).for_each(|(slot, id)| *slot = id);
}

/// Heapsort, because `core`'s sorts recurse and can panic. Keys must be distinct.
pub(crate) fn sort_by_key<K: PartialOrd>(ids: &mut [u32], key: impl Fn(u32) -> K) {
    for root in (0..ids.len() / 2).rev() {
        sift_down(ids, root, &key);
    }
    let mut heap = ids;
    while let Some((last, rest)) = heap.split_last_mut() {
        if let Some(largest) = rest.first_mut() {
            core::mem::swap(largest, last);
        }
        sift_down(rest, 0, &key);
        heap = rest;
    }
}

fn sift_down<K: PartialOrd>(heap: &mut [u32], mut hole: usize, key: &impl Fn(u32) -> K) {
    let Some(&sinking) = heap.get(hole) else {
        return;
    };
    let sinking_key = key(sinking);
    loop {
        let mut child = 2 * hole + 1;
        if let (Some(&left), Some(&right)) = (heap.get(child), heap.get(child + 1)) {
            child += usize::from(key(right) > key(left));
        }
        let rising = heap.get(child).copied().filter(|&id| key(id) > sinking_key);
        if let Some(slot) = heap.get_mut(hole) {
            *slot = rising.unwrap_or(sinking);
        }
        if rising.is_none() {
            return;
        }
        hole = child;
    }
}
