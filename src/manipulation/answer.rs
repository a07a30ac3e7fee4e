//! Writing the lists that the misreporting agents report.

use crate::base::cells::List;
use crate::base::ids::{Agent, Proposer, Rank, Receiver};
use crate::base::slots::IdList;
use crate::engine::Engine;
use crate::market::Profile;

/// The lists of a [`Strategy`](super::Strategy).
pub(super) struct Answer<'a> {
    pub proposer_list: IdList<'a, Receiver>,
    pub receiver_list: IdList<'a, Proposer>,
    pub pushed_up: IdList<'a, Receiver>,
}

/// An answer's memory, lent to a search that has not written its lists yet, since a workspace
/// has no other to spare. The answer is empty when the loan ends.
pub(super) struct Loan<'s, 'a>(&'s mut Answer<'a>);

impl<'a> Loan<'_, 'a> {
    /// Room for a list of receivers.
    pub fn receivers(&mut self) -> &mut IdList<'a, Receiver> {
        self.both().0
    }

    /// Room for a list of each side.
    pub fn both(&mut self) -> (&mut IdList<'a, Receiver>, &mut IdList<'a, Proposer>) {
        (&mut self.0.pushed_up, &mut self.0.receiver_list)
    }
}

impl Drop for Loan<'_, '_> {
    fn drop(&mut self) {
        self.0.clear();
    }
}

impl<'a> Answer<'a> {
    pub fn clear(&mut self) {
        self.proposer_list.clear();
        self.receiver_list.clear();
        self.pushed_up.clear();
    }

    pub fn lend(&mut self) -> Loan<'_, 'a> {
        Loan(self)
    }

    /// The accomplice reports `front`, then the rest in true order. `partner` is the rank of his
    /// truthful partner.
    pub fn proposer_reports(
        &mut self,
        profile: &Profile<'_>,
        accomplice: Proposer,
        partner: Rank,
        front: &[Receiver],
    ) {
        self.proposer_list.clear();
        self.pushed_up.clear();
        for &receiver in front {
            self.proposer_list.push(receiver);
            if profile.rank(accomplice, receiver) > partner {
                self.pushed_up.push(receiver);
            }
        }
        let truth = profile.list(accomplice).iter();
        self.proposer_list
            .extend(truth.filter(|receiver| !front.contains(receiver)));
    }

    /// The accomplice reports those who are pushed up, then the rest, each in true order.
    pub fn proposer_pushes_up(&mut self, profile: &Profile<'_>, accomplice: Proposer) {
        self.proposer_list.clear();
        self.proposer_list.extend(self.pushed_up.ids().iter());
        complete(&mut self.proposer_list, profile.list(accomplice), None);
    }

    /// The accomplice moves the receivers who pass `is_chosen` from above `partner` to
    /// just below her.
    pub fn proposer_pushes_down(
        &mut self,
        profile: &Profile<'_>,
        accomplice: Proposer,
        partner: Receiver,
        is_chosen: impl Fn(Receiver) -> bool,
    ) {
        let truth = profile.list(accomplice);
        let better = truth.above(profile.rank(accomplice, partner)).iter();
        self.pushed_up.clear();
        self.proposer_list.clear();
        self.proposer_list
            .extend(better.filter(|&receiver| !is_chosen(receiver)));
        complete(&mut self.proposer_list, truth, Some(partner));
    }

    pub fn receiver_is_truthful(&mut self, engine: &Engine<'_>, receiver: Receiver) {
        self.receiver_truncates(engine, receiver, Rank::UNLISTED);
    }

    /// She reports the part of her true list that is better than `end`.
    pub fn receiver_truncates(&mut self, engine: &Engine<'_>, receiver: Receiver, end: Rank) {
        self.receiver_list.clear();
        self.receiver_list
            .extend(engine.profile.list(receiver).above(end).iter());
    }

    /// She reports her true list down to her weakest partner, without her suitors.
    pub fn receiver_shortens(&mut self, engine: &Engine<'_>, receiver: Receiver) {
        let weakest = engine.held_above(receiver, Rank::UNLISTED);
        let end = weakest.map_or(0, |(_, rank)| rank.0 as usize + 1);
        self.receiver_list.clear();
        for (proposer, rank) in engine.profile.offers(receiver, Rank(0)).take(end) {
            if rank >= engine.proposals_made(proposer) || engine.partner(proposer) == Some(receiver)
            {
                self.receiver_list.push(proposer);
            }
        }
    }

    /// She reports her shortened list, then `anchor`, then the rest. With one seat,
    /// that is her true list with him moved to just below her partner.
    pub fn receiver_anchors(&mut self, engine: &Engine<'_>, receiver: Receiver, anchor: Proposer) {
        self.receiver_shortens(engine, receiver);
        self.receiver_list.retain(|proposer| proposer != anchor);
        self.receiver_goes_on(engine, receiver, anchor);
    }

    /// After what her list has so far, she reports `anchor` and then the rest.
    pub fn receiver_goes_on(&mut self, engine: &Engine<'_>, receiver: Receiver, anchor: Proposer) {
        let truth = engine.profile.list(receiver);
        complete(&mut self.receiver_list, truth, Some(anchor));
    }
}

/// Adds `next` and then everyone else of `truth` to a list that is in true order so far.
fn complete<A: Agent>(list: &mut IdList<'_, A>, truth: List<'_, A>, next: Option<A>) {
    let mut unseen = 0..list.ids().len();
    list.extend(next);
    for agent in truth.iter() {
        if !unseen.is_empty() && list.ids().get(unseen.start) == Some(agent) {
            unseen.start += 1;
        } else if Some(agent) != next {
            list.push(agent);
        }
    }
}
