//! Moving a market to other memory when its lists outgrow it.

use core::mem::MaybeUninit;

use super::block::Market;
use super::lists::{Rows, Stage};
use super::sparse::MAX_ENTRIES;
use crate::base::error::Error;
use crate::base::ids::Side;

const SIDES: [Side; 2] = [Side::Proposers, Side::Receivers];

impl Market {
    /// How many `u64`s [`Market::grow_in`] needs for these `entries`: the sums of the lengths
    /// of the lists that the proposers and the receivers are about to get. It is `None` if
    /// this market has room for them, in the storage that suits them.
    pub fn grown_words_needed(&self, entries: [u64; 2]) -> Result<Option<usize>, Error> {
        let has_room = |room: [u64; 2]| SIDES.iter().all(|s| s.pick(entries) <= s.pick(room));
        let [proposers, receivers] = SIDES.map(|side| self.count(side));
        match (self.room(), self.grown_room(entries)) {
            (Some(room), _) if has_room(room) => Ok(None),
            (None, None) => Ok(None),
            (_, None) => Market::words_needed(proposers, receivers).map(Some),
            (_, Some([his, hers])) => {
                Market::sparse_words_needed(proposers, receivers, his, hers).map(Some)
            }
        }
    }

    /// A copy of the seats and of each loaded side, with room for these `entries`. It is
    /// dense or sparse as [`Market::prefers_sparse`] says.
    ///
    /// ```
    /// # use twosided::*;
    /// let mut memory = vec![0; Market::sparse_words_needed(1, 1000, 1, 0)?];
    /// let market = Market::new_sparse(&mut memory, 1, 1000, 1, 0)?;
    /// market.set_lists(Side::Proposers, &[7], 1)?;
    /// assert!(market.set_list(Proposer(0), &[7, 8]).is_err());
    ///
    /// let words = market.grown_words_needed([2, 0])?.unwrap();
    /// let mut larger = vec![core::mem::MaybeUninit::uninit(); words];
    /// market.grow_in(&mut larger, [2, 0])?.set_list(Proposer(0), &[7, 8])?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn grow_in<'m>(
        &self,
        memory: &'m mut [MaybeUninit<u64>],
        entries: [u64; 2],
    ) -> Result<&'m mut Market, Error> {
        let [proposers, receivers] = SIDES.map(|side| self.count(side));
        let grown = match self.grown_room(entries) {
            Some([his, hers]) => Market::new_sparse_in(memory, proposers, receivers, his, hers)?,
            None => Market::new_in(memory, proposers, receivers)?,
        };
        grown.set_seats(self.seats())?;
        for side in SIDES {
            if self.is_loaded(side) {
                grown.store_side(side, &mut StoredRows { market: self, side })?;
            }
        }
        Ok(grown)
    }

    /// The entries that each side of the grown market takes, or `None` if it is dense.
    fn grown_room(&self, entries: [u64; 2]) -> Option<[u64; 2]> {
        let [his, hers] = SIDES.map(|side| {
            let asked = side.pick(entries);
            match (self.entries(side), self.room().map(|room| side.pick(room))) {
                // Doubling keeps the cost of a series of changes linear.
                (Ok(_), Some(room)) if asked > room => asked.max((2 * room).min(MAX_ENTRIES)),
                (Ok(_), Some(room)) => room,
                (Ok(stored), None) => asked.max(stored),
                // A side that is still to come usually lists the same pairs as the other.
                (Err(_), room) if asked == 0 => side.other().pick(entries).max(room.unwrap_or(0)),
                (Err(_), room) => asked.max(room.unwrap_or(0)),
            }
        });
        let [proposers, receivers] = SIDES.map(|side| self.count(side));
        Market::prefers_sparse(proposers, receivers, his, hers).then_some([his, hers])
    }
}

/// The lists of a loaded side of another market, with the same agents.
struct StoredRows<'a> {
    market: &'a Market,
    side: Side,
}

impl Rows for StoredRows<'_> {
    fn row<'a>(&'a mut self, agent: u32, stage: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        let stored = self.market.preferences(self.side)?.list(agent);
        let list = stage.list.get_mut(..stored.len()).unwrap_or_default();
        for (position, id) in list.iter_mut().enumerate() {
            *id = stored.get(position);
        }
        Ok(list)
    }
}
