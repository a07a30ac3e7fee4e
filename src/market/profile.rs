//! Reading the lists, with at most one misreport a side laid over them.

use super::cells::{Cells, List};
use crate::ids::{Agent, Proposer, Rank, Receiver};

/// A list that stands in for an agent's own.
#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    pub agent: u32,
    pub list: Reported<'a>,
}

#[derive(Clone, Copy)]
pub(crate) enum Reported<'a> {
    /// A list, and its inverse with an entry for everyone on the other side.
    Reordering { list: &'a [u32], ranks: &'a [u32] },
    /// The `len` places of the true list from `first` on.
    Part { first: u32, len: u32 },
}

/// One side's tables.
#[derive(Clone, Copy)]
pub(crate) struct Preferences<'a> {
    pub lens: &'a [u32],
    /// Empty where everyone has one seat.
    pub seats: &'a [u32],
    pub lists: Cells<'a>,
    pub ranks: Cells<'a>,
    /// The size of the other side, and so of a row of `lists`.
    pub others: usize,
    pub rank_strides: [usize; 2],
    pub report: Option<Report<'a>>,
}

impl<'a> Preferences<'a> {
    #[inline(always)]
    fn reported(&self, agent: u32) -> Option<&Reported<'a>> {
        let report = self.report.as_ref().filter(|report| report.agent == agent);
        report.map(|report| &report.list)
    }

    #[inline]
    pub fn list(&self, agent: u32) -> Cells<'a> {
        let (first, len) = match self.reported(agent) {
            None => (0, self.lens.get(agent as usize).copied().unwrap_or(0)),
            Some(&Reported::Part { first, len }) => (first, len),
            Some(&Reported::Reordering { list, .. }) => return Cells::Wide(list),
        };
        let start = agent as usize * self.others + first as usize;
        self.lists.slice(start..start + len as usize)
    }

    #[inline]
    pub fn rank(&self, agent: u32, other: u32) -> Rank {
        let [per_agent, per_other] = self.rank_strides;
        let cell = agent as usize * per_agent + other as usize * per_other;
        let rank = self.ranks.get(cell);
        match self.reported(agent) {
            None => Rank(rank),
            Some(&Reported::Part { first, len }) if rank.wrapping_sub(first) < len => {
                Rank(rank - first)
            }
            Some(Reported::Part { .. }) => Rank::UNLISTED,
            Some(&Reported::Reordering { ranks, .. }) => {
                Rank(Cells::Wide(ranks).get(other as usize))
            }
        }
    }
}

/// Everyone's lists: the paper's preference profile.
#[derive(Clone, Copy)]
pub(crate) struct Profile<'a> {
    pub proposers: Preferences<'a>,
    pub receivers: Preferences<'a>,
}

impl<'a> Profile<'a> {
    #[inline]
    pub fn side<A: Agent>(&self) -> &Preferences<'a> {
        A::SIDE.pick([&self.proposers, &self.receivers])
    }

    /// Swaps the sides, so that the receivers propose.
    pub fn mirror(&mut self) {
        core::mem::swap(&mut self.proposers, &mut self.receivers);
    }

    pub fn agents<A: Agent>(&self) -> impl Iterator<Item = A> + use<A> {
        (0..self.side::<A>().lens.len() as u32).map(A::from_id)
    }

    #[inline]
    pub fn list<A: Agent>(&self, agent: A) -> List<'a, A::Other> {
        List::new(self.side::<A>().list(agent.id()))
    }

    /// Where `agent` ranks `other`; [`Rank::UNLISTED`] if nowhere.
    #[inline]
    pub fn rank<A: Agent>(&self, agent: A, other: A::Other) -> Rank {
        self.side::<A>().rank(agent.id(), other.id())
    }

    /// Where `agent` ranks a partner; being unmatched is the place after the list's end.
    pub fn place<A: Agent>(&self, agent: A, partner: Option<A::Other>) -> Rank {
        match partner {
            Some(partner) => self.rank(agent, partner),
            None => Rank(self.list(agent).len() as u32),
        }
    }

    pub fn lists<A: Agent>(&self, agent: A, other: A::Other) -> bool {
        self.rank(agent, other) != Rank::UNLISTED
    }

    pub fn list_each_other(&self, proposer: Proposer, receiver: Receiver) -> bool {
        self.lists(proposer, receiver) && self.lists(receiver, proposer)
    }

    #[inline]
    pub fn seats<A: Agent>(&self, agent: A) -> u32 {
        let seats = self.side::<A>().seats.get(agent.id() as usize);
        seats.copied().unwrap_or(1)
    }
}
