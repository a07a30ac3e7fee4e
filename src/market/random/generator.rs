//! The random numbers.

use crate::market::order::{STEP, mix};

/// SplitMix64.
pub(super) struct Random(u64);

impl Random {
    /// One of the independent streams of market number `index` of a seed.
    pub fn new(seed: u64, index: u64, stream: u64) -> Self {
        Random(mix(mix(mix(seed).wrapping_add(index)) ^ stream))
    }

    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(STEP);
        mix(self.0)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.next()) * bound as u128) >> 64) as usize
    }

    pub fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1u64 << 53) as f64
    }
}
