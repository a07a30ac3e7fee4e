//! What the proposal loop notes as it goes. A search notes every change in the
//! [`Journal`](super::journal::Journal); a run from the start notes little.

use super::state::{Holding, Progress};
use crate::base::ids::{Proposer, Rank, Receiver};

pub(super) trait Record {
    /// How many cache lines of the next proposer's row are worth prefetching for each offer
    /// that he will likely make.
    fn lines_per_offer(&self) -> u32 {
        1
    }

    fn before_proposer(&mut self, _: Proposer, _: &Progress) {}

    fn before_receiver(&mut self, _: Receiver, _: &Holding) {}

    /// She rejects a proposer of this rank outright.
    fn turned_away(&mut self, receiver: Receiver, holding: &mut Holding, rank: Rank);

    /// She has seated a proposer of this rank. Returns whether the record has updated her
    /// cutoff and her weakest, whom it may name in a way that only [`Record::resolve`] reads.
    fn finds_weakest(&mut self, _: &mut Holding, _: Rank) -> bool {
        false
    }

    fn resolve(&self, weakest: Proposer) -> Proposer {
        weakest
    }
}

/// The record of a run from the start. Tracking suitors costs a store for each proposal.
pub(super) struct FreshRun<const TRACKS_SUITORS: bool>;

impl<const TRACKS_SUITORS: bool> Record for FreshRun<TRACKS_SUITORS> {
    fn turned_away(&mut self, _: Receiver, holding: &mut Holding, rank: Rank) {
        if TRACKS_SUITORS {
            holding.best_suitor = holding.best_suitor.min(rank);
        }
    }
}
