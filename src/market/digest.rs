//! Telling whether a market is still the one that a held run was made from.
//!
//! Holding stores a digest of the contents in the market and beside the run, and every change
//! drops the market's. So loading costs no more, a copy of the market's bytes is recognised, and
//! another market at the same address is not, which a count of changes would get wrong.
//! Two different markets have the same digest with a chance of about 2^-64. It is no defence
//! against markets that were built to collide.

use core::num::NonZeroU64;

use super::block::Market;
use super::loaded::Loaded;
use super::order::{STEP, mix};
use crate::base::cells::{Cell, Cells};
use crate::base::error::Error;

impl Market {
    /// Stores and returns the digest of the kind of storage, the lists and the seats.
    pub(crate) fn store_digest(&mut self) -> Result<NonZeroU64, Error> {
        let loaded = self.loaded()?;
        let digest = self.digest().unwrap_or_else(|| loaded.compute_digest());
        self.set_digest(digest);
        Ok(digest)
    }
}

impl Loaded<'_> {
    fn compute_digest(self) -> NonZeroU64 {
        let profile = self.profile();
        let mut digest = self.0.kind() as u64;
        let mut absorb = |part: u64| digest = mix(digest.wrapping_add(part));
        for side in [&profile.proposers, &profile.receivers] {
            absorb(side.count().into());
            for agent in 0..side.count() {
                absorb(match side.list(agent) {
                    Cells::Narrow(list) => digest_of(list),
                    Cells::Medium(list) => digest_of(list),
                    Cells::Wide(list) => digest_of(list),
                });
            }
        }
        absorb(digest_of(profile.receivers.seats));
        NonZeroU64::new(digest).unwrap_or(NonZeroU64::MIN)
    }
}

/// Adds up a hash of each 64 bits of cells and their position. The terms do not wait
/// for each other, as they would in a chain.
fn digest_of<T: Cell>(cells: &[T]) -> u64 {
    let pack = |cells: &[T]| {
        let shift_in = |word: u64, &cell: &T| word << (8 * size_of::<T>()) | u64::from(cell.into());
        cells.iter().rev().fold(0, shift_in)
    };
    let words = cells.chunks_exact(8 / size_of::<T>());
    let mut salt = mix(STEP.wrapping_add(cells.len() as u64));
    let last = mix(pack(words.remainder()) ^ salt);
    words.fold(last, |sum, word| {
        salt = salt.wrapping_add(STEP);
        sum.wrapping_add(mix(pack(word) ^ salt))
    })
}
