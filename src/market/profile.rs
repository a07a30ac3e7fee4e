//! Reading the lists in either storage, with at most one misreport a side laid over them.

use core::num::NonZeroUsize;

use super::dense::Tables;
use super::offers::Offers;
#[cfg(feature = "sparse")]
use super::sparse::LinkedRows;
use crate::base::cells::{Cells, List};
use crate::base::ids::{Agent, Proposer, Rank, Receiver};

/// A list that stands in for an agent's own.
#[derive(Clone, Copy)]
pub(crate) struct Report<'a> {
    pub agent: u32,
    pub list: &'a [u32],
    /// Its inverse, with an entry for everyone on the other side.
    pub ranks: &'a [u32],
}

/// One side's true lists.
#[derive(Clone, Copy)]
pub(crate) enum Storage<'a> {
    Dense(Tables<'a>),
    #[cfg(feature = "sparse")]
    Sparse(LinkedRows<'a>),
}

/// One side of a profile.
#[derive(Clone, Copy)]
pub(crate) struct Preferences<'a> {
    pub storage: Storage<'a>,
    /// Empty where everyone has one seat.
    pub seats: &'a [u32],
    /// Borrowed, so that a search, which has none, spends no stack on it.
    pub report: Option<&'a Report<'a>>,
}

impl<'a> Preferences<'a> {
    pub fn count(&self) -> u32 {
        match &self.storage {
            Storage::Dense(tables) => tables.lens.len() as u32,
            #[cfg(feature = "sparse")]
            Storage::Sparse(rows) => rows.spans.len() as u32,
        }
    }

    fn reported(&self, agent: u32) -> Option<&Report<'a>> {
        self.report.filter(|report| report.agent == agent)
    }

    pub fn list(&self, agent: u32) -> Cells<'a> {
        match (self.reported(agent), &self.storage) {
            (Some(report), _) => Cells::Wide(report.list),
            (None, Storage::Dense(tables)) => tables.list(agent),
            #[cfg(feature = "sparse")]
            (None, Storage::Sparse(rows)) => Cells::Wide(rows.row(agent).ids),
        }
    }

    fn len(&self, agent: u32) -> usize {
        let len = match (self.reported(agent), &self.storage) {
            (Some(report), _) => return report.list.len(),
            (None, Storage::Dense(tables)) => tables.lens.get(agent as usize),
            #[cfg(feature = "sparse")]
            (None, Storage::Sparse(rows)) => rows.spans.get(agent as usize).map(|span| &span.len),
        };
        len.map_or(0, |&len| len as usize)
    }

    /// In sparse storage this searches the agent's list.
    // Inlined for the stack budget: its frame would deepen the longest chains of calls.
    #[inline(always)]
    pub fn rank(&self, agent: u32, other: u32) -> Rank {
        match self.reported(agent) {
            Some(report) => Rank(Cells::Wide(report.ranks).get(other as usize)),
            None => self.true_rank(agent, other),
        }
    }

    pub fn true_rank(&self, agent: u32, other: u32) -> Rank {
        match &self.storage {
            Storage::Dense(tables) => tables.rank(agent, other),
            #[cfg(feature = "sparse")]
            Storage::Sparse(rows) => rows.row(agent).rank(other),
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
    pub fn side<A: Agent>(&self) -> &Preferences<'a> {
        A::SIDE.pick([&self.proposers, &self.receivers])
    }

    pub fn agents<A: Agent>(&self) -> impl Iterator<Item = A> + use<A> {
        (0..self.side::<A>().count()).map(A::from_id)
    }

    pub fn list<A: Agent>(&self, agent: A) -> List<'a, A::Other> {
        List::new(self.side::<A>().list(agent.id()))
    }

    /// The length of the agent's list.
    pub fn len<A: Agent>(&self, agent: A) -> usize {
        self.side::<A>().len(agent.id())
    }

    /// Where `agent` ranks `other`; [`Rank::UNLISTED`] if nowhere. In sparse storage
    /// this is a search, so a loop over a list should use [`Profile::offers`].
    pub fn rank<A: Agent>(&self, agent: A, other: A::Other) -> Rank {
        #[cfg(feature = "sparse")]
        if let Some(rank) = self.linked_rank(agent, other) {
            return rank;
        }
        self.side::<A>().rank(agent.id(), other.id())
    }

    /// The link in `other`'s row, if that row is the quicker to search and lists `agent`.
    #[cfg(feature = "sparse")]
    fn linked_rank<A: Agent>(&self, agent: A, other: A::Other) -> Option<Rank> {
        let (own, others) = (self.side::<A>(), self.side::<A::Other>());
        let (Storage::Sparse(own_rows), Storage::Sparse(other_rows), None) =
            (&own.storage, &others.storage, own.reported(agent.id()))
        else {
            return None;
        };
        let row = other_rows.row(other.id());
        if row.ids.len() >= own_rows.row(agent.id()).ids.len() {
            return None;
        }
        let link = row.links.get(row.rank(agent.id()).0 as usize);
        link.copied().map(Rank)
    }

    /// The agent's true list from `first` on, each entry with the true rank that it
    /// gives the agent in return.
    pub fn offers<A: Agent>(&self, agent: A, first: Rank) -> Offers<'a, A::Other> {
        let agent = agent.id();
        match (&self.side::<A>().storage, &self.side::<A::Other>().storage) {
            (Storage::Dense(own), Storage::Dense(others)) => {
                let [per_agent, per_other] = others.rank_strides;
                let ranks = others
                    .ranks
                    .slice(agent as usize * per_other..others.ranks.len());
                Offers::new(own.list(agent), ranks, NonZeroUsize::new(per_agent), first)
            }
            #[cfg(feature = "sparse")]
            (storage, _) => {
                let row = match storage {
                    Storage::Sparse(rows) => rows.row(agent),
                    Storage::Dense(_) => Default::default(),
                };
                Offers::new(Cells::Wide(row.ids), Cells::Wide(row.links), None, first)
            }
        }
    }

    /// As [`Profile::offers`], under the misreports.
    pub fn reported_offers(
        &self,
        proposer: Proposer,
        first: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> {
        let mut truth = self.offers(proposer, first);
        let lie = self
            .proposers
            .reported(proposer.0)
            .map(|report| report.list);
        let mut lie = lie.map(|list| list.iter().skip(first.0 as usize));
        core::iter::from_fn(move || {
            let receiver = match &mut lie {
                Some(lie) => Receiver(*lie.next()?),
                None => match truth.next()? {
                    (receiver, _) if self.receivers.reported(receiver.0).is_some() => receiver,
                    offer => return Some(offer),
                },
            };
            Some((receiver, self.rank(receiver, proposer)))
        })
    }

    /// Where `agent` ranks a partner; being unmatched is the place after the list's end.
    pub fn place<A: Agent>(&self, agent: A, partner: Option<A::Other>) -> Rank {
        match partner {
            Some(partner) => self.rank(agent, partner),
            None => Rank(self.len(agent) as u32),
        }
    }

    pub fn lists<A: Agent>(&self, agent: A, other: A::Other) -> bool {
        self.rank(agent, other) != Rank::UNLISTED
    }

    pub fn list_each_other(&self, proposer: Proposer, receiver: Receiver) -> bool {
        self.lists(proposer, receiver) && self.lists(receiver, proposer)
    }

    pub fn seats<A: Agent>(&self, agent: A) -> u32 {
        let seats = self.side::<A>().seats.get(agent.id() as usize);
        seats.copied().unwrap_or(1)
    }
}
