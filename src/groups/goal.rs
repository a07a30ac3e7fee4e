//! A matching that a group aims at, and where each receiver may point in it.
//!
//! A receiver's *suitors* are the proposers whom she lists and who prefer her to their
//! partners. Under given reports she *points* to the partner of her best suitor, who is then
//! her *anchor*. The matching is the outcome of deferred acceptance exactly when it is stable
//! under the reports and the pointers have no cycle.
//!
//! A member who is matched, or may shorten, is *free*: by his report he chooses whose suitor
//! he is. Any other suitor is *forced*. That gives some receivers a choice of pointers.
//! Kobayashi and Matsui gave this test for receivers with one seat.

use super::group::{Group, Members};
use crate::base::error::Error;
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side, someone};
use crate::base::slots::PerAgent;
use crate::base::views::Matching;
use crate::market::{Market, Profile};
use crate::workspace::Room;

pub(super) struct Goal<'a> {
    pub profile: Profile<'a>,
    pub members: Members<'a>,
    partners: PerAgent<'a, Proposer>,
    /// His partner's rank in his list; [`NONE`] if he has no partner.
    choices: PerAgent<'a, Proposer>,
    /// Her weakest partner's rank in her list; [`NONE`] if she has a vacancy or no seat.
    cutoffs: PerAgent<'a, Receiver>,
}

/// An entry of a receiver's list, who lists her in return.
#[derive(Clone, Copy)]
pub(super) struct Applicant {
    pub proposer: Proposer,
    /// His rank in her list.
    pub rank: Rank,
    /// Whether he truly prefers her to his partner.
    pub is_suitor: bool,
}

/// One way for a receiver to point.
#[derive(Clone, Copy)]
pub(super) struct Pointer {
    /// Her anchor's rank in her list; [`Rank::UNLISTED`] if she has no suitor under the reports.
    pub anchor: Rank,
    /// Her anchor's partner. Without one, a route of pointers ends here.
    pub to: Option<Receiver>,
}

impl Pointer {
    const NOWHERE: Pointer = Pointer {
        anchor: Rank::UNLISTED,
        to: None,
    };
}

/// The matching.
impl<'a> Goal<'a> {
    /// Refuses a bad group, and `partners` that are no matching.
    pub fn new(
        market: &'a Market,
        partners: PerAgent<'a, Proposer>,
        group: &Group<'_>,
        room: &mut Room<'a>,
    ) -> Result<Self, Error> {
        let profile = market.loaded()?.profile();
        let members = Members::new(group, room)?;
        let (mut filled, mut cutoffs) = (room.per_agent(), room.per_agent());
        market.check_matching(&profile, partners.as_slice(), &mut filled, &mut cutoffs)?;
        for receiver in profile.agents() {
            if filled.get(receiver) < profile.seats(receiver).max(1) {
                cutoffs.set(receiver, NONE);
            }
        }
        let mut choices = room.per_agent();
        choices.fill(NONE);
        for (proposer, receiver) in Matching(partners.as_slice()).couples() {
            choices.set(proposer, profile.rank(proposer, receiver).0);
        }
        Ok(Goal {
            profile,
            members,
            partners,
            choices,
            cutoffs,
        })
    }

    /// As [`Goal::new`], for a copy of `matching`.
    pub fn of_matching(
        market: &'a Market,
        matching: &[u32],
        group: &Group<'_>,
        room: &mut Room<'a>,
    ) -> Result<Self, Error> {
        market.loaded()?;
        let partners = room.numbers(Side::Proposers);
        if partners.len() != matching.len() {
            return Err(Error::wrong_length(matching.len()));
        }
        partners.copy_from_slice(matching);
        Goal::new(market, PerAgent::new(partners), group, room)
    }

    pub fn matching(&self) -> Matching<'_> {
        Matching(self.partners.as_slice())
    }

    pub fn into_matching(self) -> Matching<'a> {
        Matching(self.partners.into_slice())
    }

    pub fn partner(&self, proposer: Proposer) -> Option<Receiver> {
        someone(self.partners.get(proposer))
    }

    /// His partner's rank in his list; [`Rank::UNLISTED`] if he has no partner.
    pub fn choice(&self, proposer: Proposer) -> Rank {
        Rank(self.choices.get(proposer))
    }

    /// Her weakest partner's rank; [`Rank::UNLISTED`] if she has a vacancy or no seat.
    pub fn cutoff(&self, receiver: Receiver) -> Rank {
        Rank(self.cutoffs.get(receiver))
    }

    /// Gives a proposer another partner. The caller mends the cutoffs.
    pub fn move_to(&mut self, proposer: Proposer, receiver: Receiver) {
        self.partners.set(proposer, receiver.0);
        let Rank(choice) = self.profile.rank(proposer, receiver);
        self.choices.set(proposer, choice);
    }

    pub fn set_cutoff(&mut self, receiver: Receiver, Rank(cutoff): Rank) {
        self.cutoffs.set(receiver, cutoff);
    }

    /// The receivers with seats whose suitor he is, best first, each with his rank in her list.
    pub fn wanted_by(&self, proposer: Proposer) -> impl Iterator<Item = (Receiver, Rank)> {
        let offers = self.profile.offers(proposer, Rank(0));
        (offers.take(self.choice(proposer).0 as usize))
            .filter(|&(receiver, rank)| rank != Rank::UNLISTED && self.profile.seats(receiver) > 0)
    }

    /// Her applicants from the rank `first` on, best first.
    fn applicants(&self, receiver: Receiver, first: Rank) -> impl Iterator<Item = Applicant> {
        let entries = self.profile.offers(receiver, first).zip(first.0..NONE);
        let mutual = entries.filter(|&((_, choice), _)| choice != Rank::UNLISTED);
        mutual.map(|((proposer, choice), rank)| Applicant {
            proposer,
            rank: Rank(rank),
            is_suitor: choice < self.choice(proposer),
        })
    }

    /// Her suitors under the true lists, from the rank `first` on.
    pub fn suitors(&self, receiver: Receiver, first: Rank) -> impl Iterator<Item = Applicant> {
        (self.applicants(receiver, first)).filter(|applicant| applicant.is_suitor)
    }
}

/// What the group can make of the pointers.
impl Goal<'_> {
    pub fn is_free(&self, proposer: Proposer) -> bool {
        self.members.proposers.contains(proposer)
            && (self.members.shorten || self.partner(proposer).is_some())
    }

    /// The rank of her best forced suitor from `first` on; [`Rank::UNLISTED`] if there is none.
    pub fn best_forced_suitor(&self, receiver: Receiver, first: Rank) -> Rank {
        let mut suitors = self.suitors(receiver, first);
        let forced = suitors.find(|suitor| !self.is_free(suitor.proposer));
        forced.map_or(Rank::UNLISTED, |suitor| suitor.rank)
    }

    /// The next way for a receiver to point, after `tried` others, the last of which had the
    /// anchor `last`. The truthful way comes first, so that nobody misreports without need.
    ///
    /// No forced suitor may block, unless with a member who can refuse him.
    pub fn next_pointer(&self, receiver: Receiver, tried: u32, last: Rank) -> Option<Pointer> {
        if self.cutoff(receiver) == Rank::UNLISTED {
            return (tried == 0).then_some(Pointer::NOWHERE);
        }
        // A member can rank any anchor just below her partners. For anyone else, he must
        // truly rank there, and no lower than her best forced suitor.
        let is_member = self.members.receivers.contains(receiver);
        let top = match is_member {
            true => Rank(0),
            false => self.cutoff(receiver),
        };
        let first = match tried {
            0 => {
                let best_suitor = self.suitors(receiver, top).next();
                return Some(best_suitor.map_or(Pointer::NOWHERE, |him| self.pointer_by(him)));
            }
            1 if is_member && self.members.shorten => return Some(Pointer::NOWHERE),
            1 if self.best_forced_suitor(receiver, top) == Rank::UNLISTED => {
                return Some(Pointer::NOWHERE);
            }
            1 => top,
            _ if is_member || self.is_free(self.profile.list(receiver).get(last)?) => {
                Rank(last.0 + 1)
            }
            _ => return None,
        };
        let anchor = self.applicants(receiver, first).find(|applicant| {
            let him = applicant.proposer;
            applicant.is_suitor || (self.is_free(him) && self.partner(him) != Some(receiver))
        });
        anchor.map(|him| self.pointer_by(him))
    }

    pub fn pointer_by(&self, anchor: Applicant) -> Pointer {
        Pointer {
            anchor: anchor.rank,
            to: self.partner(anchor.proposer),
        }
    }
}
