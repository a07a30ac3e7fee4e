//! Reading back what a market holds.

use core::fmt;

use super::block::Market;
#[cfg(feature = "capi")]
use crate::base::cells::Cells;
use crate::base::cells::List;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Agent, Proposer, Rank, Side};

impl Market {
    /// The agent's list, best first.
    pub fn list<A: Agent>(&self, agent: A) -> Result<List<'_, A::Other>, Error> {
        self.check_agent(agent)?;
        Ok(List::new(self.preferences(A::SIDE)?.list(agent.id())))
    }

    /// Where `agent` ranks `other`, if at all.
    pub fn rank<A: Agent>(&self, agent: A, other: A::Other) -> Result<Option<Rank>, Error> {
        self.check_agent(agent)?;
        self.check_agent(other)?;
        let rank = match self.loaded() {
            Ok(loaded) => loaded.profile().rank(agent, other),
            Err(_) => self.preferences(A::SIDE)?.rank(agent.id(), other.id()),
        };
        Ok((rank != Rank::UNLISTED).then_some(rank))
    }

    /// The sum of the lengths of a side's lists.
    pub fn entries(&self, side: Side) -> Result<u64, Error> {
        let lists = self.preferences(side)?;
        let lens = (0..lists.count()).map(|agent| lists.list(agent).len() as u64);
        Ok(lens.sum())
    }

    /// Calls `visit` with each of a side's lists, by id.
    #[cfg(feature = "capi")]
    pub(crate) fn each_list(&self, side: Side, visit: impl FnMut(Cells<'_>)) -> Result<(), Error> {
        let lists = self.preferences(side)?;
        (0..lists.count())
            .map(|agent| lists.list(agent))
            .for_each(visit);
        Ok(())
    }

    /// How many entries of the proposers' lists name a receiver that does not list the proposer.
    /// Such an application is void.
    pub fn void_applications(&self) -> Result<u64, Error> {
        let profile = self.loaded()?.profile();
        let void = |proposer: Proposer| {
            let offers = profile.offers(proposer, Rank(0));
            offers.filter(|&(_, rank)| rank == Rank::UNLISTED).count() as u64
        };
        Ok(profile.agents().map(void).sum())
    }

    pub(crate) fn check_agent<A: Agent>(&self, agent: A) -> Result<(), Error> {
        if agent.id() < self.count(A::SIDE) {
            return Ok(());
        }
        Err(Error::new(ErrorKind::IdOutOfRange).of(A::SIDE, agent.id()))
    }
}

impl fmt::Debug for Market {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Market")
            .field("proposers", &self.count(Side::Proposers))
            .field("receivers", &self.count(Side::Receivers))
            .finish_non_exhaustive()
    }
}
