//! A proposer's *menu*: the receivers whom he can get by some report.
//!
//! Pushing a receiver up costs him his partner exactly when she is on it. She is
//! off it when, in some stable matching of the market without him, she would reject him.
//! So one walk through those matchings gives his whole no-regret set. The paper runs
//! deferred acceptance once for each receiver (Corollary 1).

use super::options::PushUps;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::slots::IdList;
use crate::base::views::Ids;
use crate::engine::Engine;

/// The receivers below a proposer's partner whom he can push up and still keep her.
pub(super) struct NoRegretSet<'a> {
    /// In his order.
    pub receivers: Ids<'a, Receiver>,
    /// The rank of his partner.
    pub partner: Rank,
}

impl<'a> NoRegretSet<'a> {
    /// Leaves the set in `list`. `Fewest` leaves out those who reject him already, since
    /// pushing them up moves nobody (the paper's Proposition 10).
    pub fn find(
        engine: &mut Engine<'_>,
        proposer: Proposer,
        push_ups: PushUps,
        list: &'a mut IdList<'_, Receiver>,
    ) -> Self {
        let partner = engine.profile.place(proposer, engine.partner(proposer));
        list.clear();
        for (receiver, rank) in engine.profile.offers(proposer, Rank(partner.0 + 1)) {
            if push_ups == PushUps::All || rank < engine.cutoff(receiver) {
                list.push(receiver);
            }
        }
        keep_off_menu(engine, proposer, list);
        let receivers = list.ids();
        NoRegretSet { receivers, partner }
    }
}

/// Keeps those of `receivers` who are off his menu. The engine ends as it began.
pub(super) fn keep_off_menu(
    engine: &mut Engine<'_>,
    proposer: Proposer,
    receivers: &mut IdList<'_, Receiver>,
) {
    engine.assert_nothing_pending();
    engine.remove(proposer);
    receivers
        .retain(|receiver| engine.can_reject(receiver, engine.profile.rank(receiver, proposer)));
    engine.roll_back();
}
