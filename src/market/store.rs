//! Putting lists into whichever storage a market has.

use super::block::Market;
use super::dense::OpenTables;
use super::header::Kind;
use super::lists::{Rows, rank_listed};
#[cfg(feature = "sparse")]
use super::sparse::{self, Arena, larger_side, link_sides, replace_linked};
use crate::base::error::Error;
#[cfg(feature = "sparse")]
use crate::base::error::ErrorKind;
use crate::base::ids::Side;

impl Market {
    /// Replaces a side's lists. A failure leaves the side unloaded.
    pub(super) fn store_side(&mut self, side: Side, rows: &mut dyn Rows) -> Result<(), Error> {
        self.set_loaded(side, false);
        match self.kind() {
            Kind::Dense => self
                .store_dense(side, rows)
                .map(|()| self.finish_side(side)),
            #[cfg(feature = "sparse")]
            Kind::Sparse => self.store_sparse(side, rows),
        }
    }

    /// Opens a side whose lists are all written to queries. In sparse storage it is linked to
    /// the other side, if that is loaded, and stays unloaded if the linking finds a bad id.
    pub(super) fn finish_side(&mut self, side: Side) {
        #[cfg(feature = "sparse")]
        if self.kind() == Kind::Sparse && self.is_loaded(side.other()) && self.link(side).is_none()
        {
            return;
        }
        self.set_loaded(side, true);
    }

    /// Replaces one agent's list on a loaded side, or changes nothing.
    pub(super) fn store_list(&mut self, side: Side, agent: u32, list: &[u32]) -> Result<(), Error> {
        self.check_loaded(side)?;
        #[cfg(feature = "sparse")]
        let linked = self.is_loaded(side.other());
        let (kind, parts) = (self.kind(), self.parts(side));
        let located = |error: Error| error.of(side, agent);
        rank_listed(list, parts.stage.keys).map_err(located)?;
        match kind {
            Kind::Dense => {
                OpenTables::new(side, parts.counts, parts.index, parts.cells).replace(agent, list)
            }
            #[cfg(feature = "sparse")]
            Kind::Sparse => {
                let arenas = Arena::both(
                    side,
                    parts.counts,
                    parts.index,
                    [parts.cells, parts.other_cells],
                );
                if let Some([mut own, mut others]) = arenas {
                    let others = linked.then_some(&mut others);
                    replace_linked(&mut own, others, agent, list, parts.scratch)
                        .map_err(located)?;
                }
            }
        }
        Ok(())
    }

    /// Refuses more entries than a sparse market has room for. `lens` are the lists'
    /// lengths, which are read only to say where.
    #[cfg_attr(not(feature = "sparse"), expect(unused_variables))]
    pub(crate) fn check_room(
        &self,
        side: Side,
        entries: u64,
        lens: impl Iterator<Item = usize>,
    ) -> Result<(), Error> {
        #[cfg(feature = "sparse")]
        if let Some(room) = self.room().map(|room| side.pick(room))
            && entries > room
        {
            let error = Error::new(ErrorKind::TooManyEntries).value(room as u32);
            let mut left = room as usize;
            for (len, agent) in lens.zip(0..) {
                left = left
                    .checked_sub(len)
                    .ok_or(error.of(side, agent).at(left))?;
            }
            return Err(error.of(side, crate::base::ids::NONE));
        }
        Ok(())
    }
}

#[cfg(feature = "sparse")]
impl Market {
    /// The entries that each side was declared to have at most, in sparse storage.
    pub(super) fn room(&self) -> Option<[u64; 2]> {
        let (index, _) = self.index_and_cells(Side::Proposers);
        (self.kind() == Kind::Sparse).then(|| sparse::room(index))
    }

    /// Linking checks the smaller side's ids on its way. So if it follows at once, they are
    /// written unchecked. Checking twice would add 8% to loading and matching at 45,000 × 6,000.
    fn store_sparse(&mut self, side: Side, rows: &mut dyn Rows) -> Result<(), Error> {
        let linking_checks = side != larger_side(self.counts()) && self.is_loaded(side.other());
        let stored = self.write_rows(side, rows, !linking_checks).and_then(|()| {
            self.finish_side(side);
            self.check_loaded(side)
        });
        // Linking cannot say where a bad id stands, and one may come before another failure.
        if stored.is_err()
            && linking_checks
            && let Err(error) = self.write_rows(side, rows, true)
            && matches!(error.kind, ErrorKind::DuplicateId | ErrorKind::IdOutOfRange)
        {
            return Err(error);
        }
        stored
    }

    fn write_rows(
        &mut self,
        side: Side,
        rows: &mut dyn Rows,
        check_ids: bool,
    ) -> Result<(), Error> {
        let mut parts = self.parts(side);
        let Some([mut own, _]) = Arena::both(
            side,
            parts.counts,
            parts.index,
            [parts.cells, parts.other_cells],
        ) else {
            return Ok(());
        };
        let listed_by = parts.scratch.get_mut(..parts.stage.list.len());
        own.store_all(rows, &mut parts.stage, listed_by.filter(|_| check_ids))
    }

    /// Links the two sides, one of which is new.
    fn link(&mut self, new: Side) -> Option<()> {
        let side = larger_side(self.counts());
        let parts = self.parts(side);
        let [mut larger, mut smaller] = Arena::both(
            side,
            parts.counts,
            parts.index,
            [parts.cells, parts.other_cells],
        )?;
        if new == side {
            smaller.unlink();
        }
        larger.close_gaps();
        link_sides(&mut larger, &mut smaller, parts.stage.keys, parts.scratch)
    }
}
