//! What the proposal loop notes as it goes. A search notes every change in the
//! [`Journal`](super::journal::Journal); a run from the start notes little.

use super::state::{Holding, Progress};
use crate::base::ids::{Proposer, Rank, Receiver};

/// A turn of this many offers meets most of its row's cache lines, at about 1,000 a side.
pub(super) const LONG_TURN: u32 = 32;

pub(super) trait Record {
    /// After a turn of this many offers, the next proposer's whole row is prefetched.
    fn long_turn(&self) -> u32 {
        LONG_TURN
    }

    fn before_proposer(&mut self, _: Proposer, _: &Progress) {}

    fn before_receiver(&mut self, _: Receiver, _: &Holding) {}

    /// She rejects a proposer of this rank outright.
    fn turned_away(&mut self, receiver: Receiver, holding: &mut Holding, rank: Rank);

    /// She has seated a proposer of this rank. Returns whether the record has updated her
    /// weakest and her cutoff. For him it may leave a ticket, which [`Record::redeem`] reads.
    fn finds_weakest(&mut self, _: &mut Holding, _: Rank) -> bool {
        false
    }

    fn redeem(&self, ticket: Proposer) -> Proposer {
        ticket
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
