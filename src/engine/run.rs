//! The one proposal loop.

use super::record::Record;
use super::scan::Scan;
use super::state::{Holding, Progress, Proposal, Seating};
use crate::base::cells::List;
use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::base::memory::take_records;
use crate::base::slots::PerAgent;
use crate::market::{MAX_AGENTS, Profile};

pub(super) struct Run<'a> {
    pub proposers: PerAgent<'a, Proposer, Progress>,
    pub receivers: PerAgent<'a, Receiver, Holding>,
}

impl<'a> Run<'a> {
    pub fn carve(memory: &mut &'a mut [u32], [proposers, receivers]: [u32; 2]) -> Self {
        Run {
            proposers: PerAgent::new(take_records(memory, proposers as usize)),
            receivers: PerAgent::new(take_records(memory, receivers as usize)),
        }
    }

    /// A local copy, whose slices the compiler can keep in registers.
    pub fn reborrow(&mut self) -> Run<'_> {
        Run {
            proposers: self.proposers.reborrow(),
            receivers: self.receivers.reborrow(),
        }
    }

    /// Nobody has proposed yet.
    pub fn reset(&mut self, profile: &Profile<'_>) {
        self.proposers.fill(Progress {
            next: Rank(0),
            partner: Receiver(NONE),
        });
        let holdings = self.receivers.as_mut_slice().iter_mut();
        for (holding, receiver) in holdings.zip((0..).map(Receiver)) {
            let vacancies = seats_to_fill(profile, receiver);
            *holding = Holding::open(profile.len(receiver), vacancies, Rank::UNLISTED);
        }
    }

    /// Moves the proposer down his list to the first receiver who would accept him.
    // This, `admit`, `propose` and `chain` make up the proposal loop. Unless all are inlined, a match
    // at national size takes 1.09 to 1.25 times as long.
    #[inline(always)]
    pub fn seek(
        &mut self,
        scan: &mut impl Scan,
        record: &mut impl Record,
        proposer: Proposer,
    ) -> Option<Seating> {
        let progress = self.proposers.get_mut(proposer)?;
        record.before_proposer(proposer, progress);
        let mut next = progress.next;
        let mut found = None;
        for (receiver, rank) in scan.offers(proposer, next) {
            let holding = self.receivers.get_mut(receiver)?;
            if rank < holding.cutoff {
                found = Some(Seating {
                    proposer,
                    receiver,
                    rank,
                });
                break;
            }
            record.turned_away(receiver, holding, rank);
            scan.observe(Proposal::new(proposer, receiver, Some(proposer)));
            next.0 += 1;
        }
        progress.next = next;
        found
    }

    /// Seats a proposer, and returns the one he displaces.
    #[inline(always)]
    pub fn admit(
        &mut self,
        profile: &Profile<'_>,
        record: &mut impl Record,
        seating: Seating,
    ) -> Option<Proposer> {
        let Seating {
            proposer,
            receiver,
            rank,
        } = seating;
        self.proposers.get_mut(proposer)?.partner = receiver;
        let holding = self.receivers.get_mut(receiver)?;
        record.before_receiver(receiver, holding);
        let displaced = (holding.vacancies == 0).then_some(holding.weakest);
        match displaced {
            Some(_) => holding.best_suitor = holding.best_suitor.min(holding.cutoff),
            None => holding.vacancies -= 1,
        }
        if record.finds_weakest(holding, rank) {
            return displaced;
        }
        if profile.seats(receiver) == 1 {
            (holding.weakest, holding.cutoff) = (proposer, rank);
        } else if holding.vacancies == 0 {
            let found = weakest_of(
                profile.list(receiver).above(holding.cutoff),
                receiver,
                self.proposers.as_slice(),
            );
            debug_assert!(found.is_some());
            (holding.weakest, holding.cutoff) = found.unwrap_or_default();
        }
        displaced
    }

    /// A free proposer goes down his list until he is seated. Returns where, and
    /// whom he displaces; nothing if he runs out of list.
    #[inline(always)]
    pub fn propose(
        &mut self,
        profile: &Profile<'_>,
        scan: &mut impl Scan,
        record: &mut impl Record,
        proposer: Proposer,
    ) -> Option<(Seating, Option<Proposer>)> {
        let Some(seating) = self.seek(scan, record, proposer) else {
            self.proposers.get_mut(proposer)?.partner = Receiver(NONE);
            return None;
        };
        self.proposers.get_mut(proposer)?.next.0 += 1;
        let displaced = self.admit(profile, record, seating);
        scan.observe(Proposal::new(proposer, seating.receiver, displaced));
        Some((seating, displaced))
    }

    /// The proposer proposes, then whoever he displaces, and so on. Returns who fills
    /// the vacancy that ends the chain, or nothing if a proposer runs out of list.
    #[inline(always)]
    pub fn chain(
        &mut self,
        profile: &Profile<'_>,
        scan: &mut impl Scan,
        record: &mut impl Record,
        mut proposer: Proposer,
    ) -> Option<Seating> {
        loop {
            let first = self.proposers.get_mut(proposer)?.next;
            let (seating, displaced) = self.propose(profile, scan, record, proposer)?;
            let Some(displaced) = displaced else {
                return Some(seating);
            };
            // The next proposer will likely make about as many offers as this one. Fetching his whole
            // row pays only if he would touch most of its cache lines.
            let offers = self.proposers.get(proposer).next.0 - first.0;
            if (scan.row_lines()).is_some_and(|lines| lines <= offers * record.lines_per_offer()) {
                scan.prefetch_row(displaced, self.proposers.get(displaced).next);
            }
            proposer = displaced;
        }
    }
}

/// Her vacancies while she holds nobody. They are capped at a number that can never fill, since
/// the journal uses the top bit.
pub(super) fn seats_to_fill(profile: &Profile<'_>, receiver: Receiver) -> u32 {
    profile.seats(receiver).min(MAX_AGENTS + 1)
}

/// The worst proposer whom the receiver holds, in this start of her list. Her cutoff only
/// rises, so one run reads her list at most once, and seats need no memory.
pub(super) fn weakest_of(
    list: List<'_, Proposer>,
    receiver: Receiver,
    proposers: &[Progress],
) -> Option<(Proposer, Rank)> {
    list.last_where(|proposer| {
        let progress = proposers.get(proposer.0 as usize);
        progress.is_some_and(|progress| progress.partner == receiver)
    })
}
