//! An assignment, indexed so that any pair can be judged at once.

use core::ops::Range;

use super::standing::{Reason, Standing};
use super::ties::{TiedLists, Ties};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side, someone};
use crate::base::slots::PerAgent;
use crate::base::views::Matching;
use crate::market::{Market, Profile};
use crate::workspace::{Room, Workspace};

/// It borrows the inputs for `'a` and the workspace for `'w`.
pub(super) struct Assignment<'a, 'w> {
    pub profile: Profile<'a>,
    /// What is left of the workspace.
    pub room: Room<'w>,
    pub filled: PerAgent<'w, Receiver>,
    pub weakest: PerAgent<'w, Receiver>,
    /// The ranks that each receiver values as much as her weakest partner's: the first of
    /// them, and the one after the last.
    weakest_tie: [PerAgent<'w, Receiver>; 2],
    partners: Matching<'a>,
    proposers_ties: TiedLists<'a, Proposer>,
}

/// What one proposer got.
pub(super) struct Seat {
    proposer: Proposer,
    pub partner: Option<Receiver>,
    /// His partner's rank in his list, or [`Rank::UNLISTED`].
    rank: Rank,
    /// The ranks that he values as much as that.
    pub tie: Range<Rank>,
}

impl<'a, 'w: 'a> Assignment<'a, 'w> {
    pub fn new(
        market: &'a Market,
        workspace: &'w mut Workspace,
        partners: &'a [u32],
        ties: Ties<'a>,
    ) -> Result<Self, Error> {
        let profile = market.loaded()?.profile();
        let mut room = workspace.room(market)?;
        if partners.len() != market.count(Side::Proposers) as usize {
            return Err(Error::wrong_length(partners.len()));
        }
        let partners = Matching(partners);
        let [mut filled, mut weakest, mut first, mut end] = [(); 4].map(|()| room.per_agent());
        filled.fill(0);
        weakest.fill(NONE);
        // Until it is widened to her tie, `first` is just the rank of her weakest.
        first.fill(0);
        for (proposer, receiver) in partners.couples() {
            if market.check_agent(receiver).is_err() {
                let error = Error::new(ErrorKind::IdOutOfRange);
                return Err(error.of(Side::Proposers, proposer.0).value(receiver.0));
            }
            filled.set(receiver, filled.get(receiver) + 1);
            let Rank(rank) = profile.rank(receiver, proposer);
            if rank >= first.get(receiver) {
                first.set(receiver, rank);
                weakest.set(receiver, proposer.0);
            }
        }
        let proposers_ties = TiedLists::new(&profile, ties.proposers, room.per_agent())?;
        let receivers_ties = TiedLists::new(&profile, ties.receivers, room.per_agent())?;
        for receiver in profile.agents() {
            let tie = receivers_ties.tie_at(&profile, receiver, Rank(first.get(receiver)));
            first.set(receiver, tie.start.0);
            end.set(receiver, tie.end.0);
        }
        Ok(Assignment {
            profile,
            room,
            filled,
            weakest,
            weakest_tie: [first, end],
            partners,
            proposers_ties,
        })
    }
}

impl Assignment<'_, '_> {
    pub fn seat(&self, proposer: Proposer) -> Seat {
        let partner = self.partners.partner(proposer);
        let rank = partner.map_or(Rank::UNLISTED, |her| self.profile.rank(proposer, her));
        Seat {
            proposer,
            partner,
            rank,
            tie: self.proposers_ties.tie_at(&self.profile, proposer, rank),
        }
    }

    /// The flaw of a receiver who has more partners than seats.
    pub fn overfilled(&self, receiver: Receiver) -> Option<Standing> {
        let weakest = someone(self.weakest.get(receiver))?;
        (self.filled.get(receiver) > self.profile.seats(receiver)).then(|| Standing {
            reason: Reason::OverSeats,
            ..self.look_up(&self.seat(weakest), receiver)
        })
    }

    /// How a proposer stands with each receiver on his list.
    pub fn choices(&self, seat: &Seat) -> impl Iterator<Item = Standing> {
        let offers = self.profile.offers(seat.proposer, Rank(0)).zip(0..);
        offers.map(move |((receiver, priority), choice)| {
            self.standing(seat, receiver, Rank(choice), priority)
        })
    }

    /// How a receiver stands with each proposer on her list.
    pub fn applicants(&self, receiver: Receiver) -> impl Iterator<Item = Standing> {
        let offers = self.profile.offers(receiver, Rank(0)).zip(0..);
        offers.map(move |((proposer, choice), priority)| {
            self.standing(&self.seat(proposer), receiver, choice, Rank(priority))
        })
    }

    /// How a proposer stands with any one receiver. This searches for their ranks.
    pub fn look_up(&self, seat: &Seat, receiver: Receiver) -> Standing {
        let choice = self.profile.rank(seat.proposer, receiver);
        let priority = self.profile.rank(receiver, seat.proposer);
        self.standing(seat, receiver, choice, priority)
    }

    fn standing(&self, seat: &Seat, receiver: Receiver, choice: Rank, priority: Rank) -> Standing {
        let listed = |rank| (rank != Rank::UNLISTED).then_some(rank);
        Standing {
            proposer: seat.proposer,
            receiver,
            reason: self.reason(seat, receiver, choice, priority),
            choice: listed(choice),
            priority: listed(priority),
            weakest: someone(self.weakest.get(receiver)),
        }
    }

    fn reason(&self, seat: &Seat, receiver: Receiver, choice: Rank, priority: Rank) -> Reason {
        if choice == Rank::UNLISTED {
            return Reason::NotChosen;
        }
        if priority == Rank::UNLISTED {
            return Reason::NotAcceptable;
        }
        if choice == seat.rank {
            return Reason::Assigned;
        }
        if choice >= seat.tie.end {
            return Reason::HasBetter;
        }
        // Within his tie, her answer matters only if he asked her first and she said no.
        let answer = self.answer(receiver, priority);
        match seat.tie.contains(&choice) && (choice > seat.rank || answer.blocks()) {
            true => Reason::HasEqual,
            false => answer,
        }
    }

    /// What she would tell a proposer of this rank who asked for a seat.
    fn answer(&self, receiver: Receiver, Rank(priority): Rank) -> Reason {
        let [first, end] = self.weakest_tie.each_ref().map(|rank| rank.get(receiver));
        match self.profile.seats(receiver) {
            0 => Reason::NoSeats,
            seats if self.filled.get(receiver) < seats => Reason::FreeSeat,
            _ if priority < first => Reason::Outranks,
            _ if priority < end => Reason::LostTie,
            _ => Reason::Full,
        }
    }
}
