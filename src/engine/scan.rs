//! How the proposal loop reads the tables: in general, or at a fixed cell width.

use super::run::Proposal;
use crate::ids::{Proposer, Rank, Receiver};
use crate::market::{Cell, Profile};

/// Is told of every proposal.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(Proposal);

pub(super) trait Scan {
    /// Whether outright rejections update the receivers' best suitors.
    const TRACKS_SUITORS: bool;

    /// The proposer's list from `next` on, each receiver with the rank she gives him.
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<Self>;

    fn observe(&mut self, _proposal: Proposal) {}
}

/// Serves every profile: any width, misreports, either side proposing, and tracing.
pub(super) struct General<'a, 'o> {
    pub profile: &'a Profile<'a>,
    pub observer: Option<Observer<'o>>,
}

impl<'a, 'o> Scan for General<'a, 'o> {
    const TRACKS_SUITORS: bool = true;

    #[inline(always)]
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<'a, 'o> {
        let profile = self.profile;
        let rest = profile.list(proposer).starting_at(next);
        rest.iter()
            .map(move |receiver| (receiver, profile.rank(receiver, proposer)))
    }

    fn observe(&mut self, proposal: Proposal) {
        if let Some(observer) = &mut self.observer {
            observer(proposal);
        }
    }
}

/// Serves true lists with the proposers proposing, where a proposer's list and
/// the ranks he meets are one row each.
pub(super) struct Rows<'a, L, K, const TRACKS_SUITORS: bool> {
    pub lists: &'a [L],
    pub ranks: &'a [K],
    pub lens: &'a [u32],
    pub width: usize,
}

impl<'a, L: Cell, K: Cell, const TRACKS: bool> Scan for Rows<'a, L, K, TRACKS> {
    const TRACKS_SUITORS: bool = TRACKS;

    #[inline(always)]
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<'a, L, K, TRACKS> {
        let start = proposer.0 as usize * self.width;
        let len = self
            .lens
            .get(proposer.0 as usize)
            .map_or(0, |&len| len as usize);
        let list = self
            .lists
            .get(start..start + len)
            .and_then(|list| list.get(next.0 as usize..));
        let ranks = self
            .ranks
            .get(start..start + self.width)
            .unwrap_or_default();
        // A narrow `NONE` needs no widening: it is already past every list's end.
        list.unwrap_or_default().iter().map_while(move |&receiver| {
            let rank = *ranks.get(receiver.into() as usize)?;
            Some((Receiver(receiver.into()), Rank(rank.into())))
        })
    }
}
