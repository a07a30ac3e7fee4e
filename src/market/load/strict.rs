//! Loading a market from lists, ranks and seats.

use super::matrix::Matrix;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Agent, NONE, Side};
use crate::market::block::Market;
use crate::market::lists::{Rows, Stage, until_none};

impl Market {
    /// Loads a side from rows of ids, best first, `stride` entries apart.
    ///
    /// A list ends at [`NONE`], at the end of its row, or once it names the whole
    /// other side. A stride of 0 empties every list, ready for [`Market::set_list`].
    ///
    /// After a bad entry, or one past a sparse market's room, queries are refused until
    /// the side is loaded again. Any other failure changes nothing.
    pub fn set_lists(&mut self, side: Side, lists: &[u32], stride: usize) -> Result<(), Error> {
        self.check_matrix(side, lists.len(), stride)?;
        let mut rows = ListRows(self.matrix(side, lists, stride));
        self.store_side(side, &mut rows)
    }

    /// Loads a side from rows in which entry `b` is `b`'s rank in the agent's
    /// list: 0 is best, and [`NONE`] is unlisted. Fails as [`Market::set_lists`] does.
    ///
    /// ```
    /// # use twosided::*;
    /// let mut market = FixedMarket::<1, 3>::new();
    /// market.reset(1, 3)?.set_ranks(Side::Proposers, &[1, NONE, 0], 3)?;
    /// assert!(market.list(Proposer(0))?.iter().eq([Receiver(2), Receiver(0)]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_ranks(&mut self, side: Side, ranks: &[u32], stride: usize) -> Result<(), Error> {
        let mut rows = RankRows(self.full_matrix(side, ranks, stride)?);
        self.store_side(side, &mut rows)
    }

    /// Replaces one agent's list on a loaded side; [`NONE`] may end it early.
    /// A failure changes nothing.
    pub fn set_list<A: Agent>(&mut self, agent: A, list: &[u32]) -> Result<(), Error> {
        self.check_agent(agent)?;
        self.store_list(A::SIDE, agent.id(), until_none(list))
    }

    /// Sets every receiver's number of seats; 0 is allowed. A failure changes nothing.
    pub fn set_seats(&mut self, seats: &[u32]) -> Result<(), Error> {
        let stored = self.parts(Side::Receivers).seats;
        if stored.len() != seats.len() {
            return Err(Error::wrong_length(seats.len()).of(Side::Receivers, NONE));
        }
        stored.copy_from_slice(seats);
        Ok(())
    }
}

struct ListRows<'a>(Matrix<'a, u32>);

impl Rows for ListRows<'_> {
    fn row<'a>(&'a mut self, agent: u32, _: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        Ok(self.0.row(agent))
    }

    fn padded(&self) -> bool {
        true
    }
}

struct RankRows<'a>(Matrix<'a, u32>);

impl Rows for RankRows<'_> {
    fn row<'a>(&'a mut self, agent: u32, stage: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        let ranks = self.0.row(agent);
        let len = ranks.iter().filter(|&&rank| rank != NONE).count();
        let list = stage.list.get_mut(..len).unwrap_or_default();
        list.fill(NONE);
        for (other, &rank) in ranks.iter().enumerate().filter(|&(_, &rank)| rank != NONE) {
            let flaw = match list.get_mut(rank as usize) {
                Some(slot) if *slot == NONE => {
                    *slot = other as u32;
                    continue;
                }
                Some(_) => ErrorKind::TiedRanks,
                None => ErrorKind::RankGap,
            };
            return Err(Error::new(flaw).at(other).value(rank));
        }
        Ok(list)
    }
}
