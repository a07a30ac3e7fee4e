//! Decisions read from bytes, so that a fuzzer or a seed can steer a test.

use std::iter::Cycle;
use std::slice::Iter;

use twosided::NONE;

use crate::reference::random::Rng;

/// The bytes repeat when they run out.
pub struct Choices<'a>(Cycle<Iter<'a, u8>>);

/// `len` bytes that depend on the seed alone.
pub fn seeded_bytes(seed: u64, len: usize) -> Vec<u8> {
    let mut rng = Rng::new(seed);
    (0..len).map(|_| rng.below(256) as u8).collect()
}

impl<'a> Choices<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Choices(bytes.iter().cycle())
    }

    fn number(&mut self, bytes: usize) -> u64 {
        let bytes = self.0.by_ref().take(bytes);
        bytes.fold(0, |number, &byte| number << 8 | u64::from(byte))
    }

    /// A number in `0..bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        self.number(if bound <= 256 { 1 } else { 3 }) as usize % bound.max(1)
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == times - 1
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    pub fn seed(&mut self) -> u64 {
        self.number(2).wrapping_mul(0x0001_0001_0001_0001)
    }

    pub fn shuffled(&mut self, items: impl IntoIterator<Item = u32>) -> Vec<u32> {
        let mut items: Vec<u32> = items.into_iter().collect();
        Rng::new(self.seed()).shuffle(&mut items);
        items
    }

    /// A valid list over `others` agents. Most are complete, or gains would be too rare.
    pub fn list(&mut self, others: usize) -> Vec<u32> {
        let mut list = self.shuffled(0..others as u32);
        if self.one_in(6) {
            list.truncate(self.below(others));
        }
        list
    }

    /// Overwrites an entry with a number that is likely wrong among `count` agents.
    /// Some become right again if they are cut to 8 or 16 bits.
    pub fn spoil(&mut self, entries: &mut [u32], count: usize) {
        let position = self.below(entries.len());
        let (inside, count) = (self.below(count) as u32, count as u32);
        if let Some(entry) = entries.get_mut(position) {
            let [above_8, above_16, negative] = [8, 16, 31].map(|bit| *entry ^ (1 << bit));
            let options = [
                inside, inside, count, above_8, above_16, negative, 0xFF, 0xFFFF, NONE,
            ];
            *entry = self.pick(&options);
        }
    }
}
