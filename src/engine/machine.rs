//! The engine itself: its parts, undoing, and reading its state.

use super::journal::{Journal, LOGGED, Suitors};
use super::record::Record;
use super::run::{self, Run};
use super::state::{Holding, Progress, SIDELINED};
use crate::base::ids::{Proposer, Rank, Receiver, Side, someone};
use crate::base::slots::{IdList, PerAgent};
use crate::market::{Loaded, Profile};

pub(crate) struct Engine<'a> {
    pub profile: Profile<'a>,
    pub(super) run: Run<'a>,
    pub(super) journal: Journal<'a>,
}

/// A bit that a search sets on a proposer. Undoing leaves it, so the search must take it off.
#[derive(Clone, Copy)]
pub(crate) struct Tag(pub u8);

impl<'a> Engine<'a> {
    /// The 32-bit numbers that an engine needs for each proposer and each receiver. When
    /// the receivers propose no search follows, so the same memory suffices.
    pub const NUMBERS: [usize; 2] = [9, 11];

    /// Under the true lists. The profile is built in place, which spares the stack a copy.
    pub fn new(market: Loaded<'a>, proposing: Side, mut memory: &'a mut [u32]) -> Self {
        let counts = [market.count(proposing), market.count(proposing.other())];
        Engine {
            run: Run::carve(&mut memory, counts),
            journal: Journal::carve(memory, counts),
            profile: market.profile_with(proposing),
        }
    }

    /// For a search that needs no suitors and may pass through most stable matchings.
    /// Until [`Engine::rewind`], suitors are not noted and more of each row is prefetched.
    /// Shortening on uniform lists of 1,000 takes 1.07 times as long without the first, and 1.17
    /// without the second.
    pub fn prepare_long_walk(&mut self) {
        self.journal.is_long_walk = true;
        self.journal.doubt_suitors(Suitors::Stale);
    }
}

/// Changing one agent, with an entry in the journal.
impl Engine<'_> {
    pub(super) fn set_progress(&mut self, proposer: Proposer, next: Rank, partner: Receiver) {
        if let Some(progress) = self.run.proposers.get_mut(proposer) {
            self.journal.before_proposer(proposer, progress);
            *progress = Progress { next, partner };
        }
    }

    pub(super) fn set_holding(&mut self, receiver: Receiver, new: Holding) {
        if let Some(holding) = self.run.receivers.get_mut(receiver) {
            self.journal.before_receiver(receiver, holding);
            *holding = new;
        }
    }

    /// For a full receiver: her weakest, and his rank as her cutoff.
    pub(super) fn set_weakest(&mut self, receiver: Receiver, weakest: (Proposer, Rank)) {
        let mut holding = self.run.receivers.get(receiver);
        (holding.weakest, holding.cutoff) = weakest;
        self.set_holding(receiver, holding);
    }
}

/// Undoing, and the notes that a search may leave. A change is *pending* until it is
/// committed or rolled back.
impl Engine<'_> {
    /// Keeps the pending changes, which only [`Engine::rewind`] undoes from now on.
    pub fn commit(&mut self) {
        self.journal.commit();
    }

    /// Undoes the changes since the last commit.
    pub fn roll_back(&mut self) {
        self.journal.roll_back(&mut self.run, &self.profile);
    }

    /// Undoes every change since the run.
    pub fn rewind(&mut self) {
        self.journal.rewind(&mut self.run, &self.profile);
    }

    /// Whether anything has happened to him since the run.
    pub fn has_changed(&self, proposer: Proposer) -> bool {
        self.journal.flags(proposer) & LOGGED != 0
    }

    /// Checks, in test builds, that a roll-back would undo only what the caller goes on to do.
    pub fn assert_nothing_pending(&self) {
        debug_assert_eq!(self.journal.pending(), 0);
    }

    /// Her cutoff at the end of the run.
    pub fn truthful_cutoff(&self, receiver: Receiver) -> Rank {
        self.assert_nothing_pending();
        let before = self.journal.before_commits(&self.profile, receiver);
        before.map_or(self.cutoff(receiver), |holding| holding.cutoff)
    }

    /// The proposers changed since the last commit, each with his partner then.
    pub fn changes(&self) -> impl Iterator<Item = (Proposer, Option<Receiver>)> {
        self.journal.pending_proposers()
    }

    /// The receivers changed since the last commit, each with the rank of her best suitor then.
    pub fn receiver_changes(&self) -> impl Iterator<Item = (Receiver, Rank)> {
        self.journal.pending_receivers()
    }

    pub fn is_tagged(&self, proposer: Proposer, tag: Tag) -> bool {
        self.journal.flags(proposer) & u32::from(tag.0) != 0
    }

    pub fn set_tag(&mut self, proposer: Proposer, tag: Tag, on: bool) {
        let others = self.journal.flags(proposer) & !u32::from(tag.0);
        let tag = if on { u32::from(tag.0) } else { 0 };
        self.journal.set_flags(proposer, others | tag);
    }

    pub fn mark(&self, receiver: Receiver) -> u32 {
        self.journal.mark(receiver)
    }

    /// Notes a number below 2³⁰ on her. It is 0 again after a commit or an undo.
    pub fn set_mark(&mut self, receiver: Receiver, mark: u32) {
        let holding = self.run.receivers.get(receiver);
        self.journal.before_receiver(receiver, &holding);
        self.journal.set_mark(receiver, mark);
    }
}

/// Reading the state.
impl Engine<'_> {
    pub fn partner(&self, proposer: Proposer) -> Option<Receiver> {
        someone(self.run.proposers.get(proposer).partner.0)
    }

    /// Makes `partners` those whom she holds, best first.
    pub fn list_partners(&self, receiver: Receiver, partners: &mut IdList<'_, Proposer>) {
        let list = self.profile.list(receiver).iter();
        partners.clear();
        partners.extend(list.filter(|&proposer| self.partner(proposer) == Some(receiver)));
    }

    /// The worst proposer whom she holds, unless she has a vacancy or is [shut](Engine::shut).
    pub fn weakest(&self, receiver: Receiver) -> Option<Proposer> {
        let holding = self.run.receivers.get(receiver);
        someone(holding.weakest.0).filter(|_| holding.vacancies == 0)
    }

    /// The worst proposer above `cutoff` whom she holds, and his rank.
    pub fn held_above(&self, receiver: Receiver, cutoff: Rank) -> Option<(Proposer, Rank)> {
        let list = self.profile.list(receiver).above(cutoff);
        run::weakest_of(list, receiver, self.run.proposers.as_slice())
    }

    /// Whether she holds anyone and is not shut.
    pub fn holds_someone(&self, receiver: Receiver) -> bool {
        let vacancies = self.run.receivers.get(receiver).vacancies;
        let empty = run::seats_to_fill(&self.profile, receiver);
        self.weakest(receiver).is_some() || (1..empty).contains(&vacancies)
    }

    /// She accepts those above this rank: her weakest's, or with a vacancy her list's length.
    pub fn cutoff(&self, receiver: Receiver) -> Rank {
        self.run.receivers.get(receiver).cutoff
    }

    /// The best rank that she has turned away; [`Rank::UNLISTED`] if none.
    pub fn best_suitor_rank(&self, receiver: Receiver) -> Rank {
        debug_assert!(self.journal.suitors != Suitors::Stale);
        self.run.receivers.get(receiver).best_suitor
    }

    /// The best proposer whom she lists and has turned away.
    pub fn best_suitor(&self, receiver: Receiver) -> Option<Proposer> {
        self.profile
            .list(receiver)
            .get(self.best_suitor_rank(receiver))
    }

    /// The first from `first` on in her list whom she has turned away, with his rank.
    // Inlined: it is on the deepest path of the stack, in the search for a pair.
    #[inline(always)]
    pub fn next_suitor(&self, receiver: Receiver, first: Rank) -> Option<(Proposer, Rank)> {
        debug_assert!(self.journal.suitors == Suitors::Exact);
        let mut rank = first;
        for (proposer, his_rank) in self.profile.offers(receiver, first) {
            if his_rank < self.proposals_made(proposer) && self.partner(proposer) != Some(receiver)
            {
                return Some((proposer, rank));
            }
            rank.0 += 1;
        }
        None
    }

    /// All from `first` on in her list whom she has turned away, with their ranks.
    pub fn suitors(
        &self,
        receiver: Receiver,
        mut first: Rank,
    ) -> impl Iterator<Item = (Proposer, Rank)> {
        core::iter::from_fn(move || {
            let (suitor, rank) = self.next_suitor(receiver, first)?;
            first = Rank(rank.0 + 1);
            Some((suitor, rank))
        })
    }

    /// How many proposals he has made; none count once he is [sidelined](Engine::sideline).
    pub fn proposals_made(&self, proposer: Proposer) -> Rank {
        match self.run.proposers.get(proposer).next {
            SIDELINED => Rank(0),
            next => next,
        }
    }

    pub fn has_proposed(&self, proposer: Proposer, receiver: Receiver) -> bool {
        self.profile.rank(proposer, receiver) < self.proposals_made(proposer)
    }

    pub fn write_partners(&self, matching: &mut PerAgent<'_, Proposer>) {
        let slots = matching.as_mut_slice().iter_mut();
        for (slot, progress) in slots.zip(self.run.proposers.as_slice()) {
            *slot = progress.partner.0;
        }
    }

    /// For a run in which the receivers propose, whose "receivers" are the market's proposers.
    pub fn write_mirrored_partners(&self, matching: &mut PerAgent<'_, Proposer>) {
        let slots = matching.as_mut_slice().iter_mut();
        for (slot, holding) in slots.zip(self.run.receivers.as_slice()) {
            *slot = holding.weakest.0;
        }
    }
}
