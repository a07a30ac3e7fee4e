//! Putting lists into whichever storage a market has.

use super::dense::side_tables;
use super::header::Kind;
use super::layout::{Market, Parts};
use super::lists::{Rows, rank_listed};
#[cfg(feature = "sparse")]
use super::sparse::{arenas, link_sides, replace_linked, senders};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;

impl Market {
    /// Replaces a side's lists. A failure leaves the side unloaded.
    #[cfg_attr(for_speed, inline(always))]
    pub(super) fn store_side(&mut self, side: Side, rows: &mut dyn Rows) -> Result<(), Error> {
        self.mark_unloaded(side);
        let left_to_linking = self.linking_checks(side);
        let stored = self.write_side(side, rows, left_to_linking).and_then(|()| {
            // SAFETY: every list was written.
            unsafe { self.finish_side(side) };
            self.check_loaded(side)
        });
        let Err(failure) = stored else {
            return Ok(());
        };
        // Linking cannot say where a bad id stands, and one may come before another failure.
        if left_to_linking
            && let Err(error) = self.write_side(side, rows, false)
            && matches!(error.kind, ErrorKind::DuplicateId | ErrorKind::IdOutOfRange)
        {
            return Err(error);
        }
        Err(failure)
    }

    /// Whether loading the side ends in a linking that checks its ids on the way.
    #[cfg_attr(not(feature = "sparse"), expect(unused_variables))]
    fn linking_checks(&self, side: Side) -> bool {
        #[cfg(feature = "sparse")]
        if self.kind() == Kind::Sparse {
            return side != self.senders() && self.is_loaded(side.other());
        }
        false
    }

    #[cfg(feature = "sparse")]
    fn senders(&self) -> Side {
        senders([Side::Proposers, Side::Receivers].map(|side| self.count(side)))
    }

    // Outlined, so that it shares stack with the linking.
    #[inline(never)]
    #[cfg_attr(not(feature = "sparse"), expect(unused_variables))]
    fn write_side(
        &mut self,
        side: Side,
        rows: &mut dyn Rows,
        left_to_linking: bool,
    ) -> Result<(), Error> {
        let kind = self.kind();
        let Parts {
            counts,
            mut stage,
            scratch,
            index,
            cells,
            ..
        } = self.parts(side);
        match kind {
            Kind::Dense => {
                // SAFETY: the parts are this dense market's.
                let mut tables = unsafe { side_tables(side, counts, index, cells) };
                tables.store_all(rows, &mut stage, scratch)?
            }
            #[cfg(feature = "sparse")]
            Kind::Sparse => {
                // SAFETY: the parts are this sparse market's.
                if let Some([mut own, _]) = unsafe { arenas(side, counts, index, cells) } {
                    let listed_by = scratch.get_mut(..stage.list.len());
                    own.store_all(rows, &mut stage, listed_by.filter(|_| !left_to_linking))?;
                }
            }
        }
        Ok(())
    }

    /// Opens a side to queries, and links it to the other side if that is loaded. The
    /// side stays shut if the linking finds a bad id.
    ///
    /// # Safety
    /// As for [`Market::mark_loaded`].
    pub(super) unsafe fn finish_side(&mut self, side: Side) {
        // SAFETY: by the contract.
        unsafe { self.mark_loaded(side) };
        #[cfg(feature = "sparse")]
        if self.kind() == Kind::Sparse && self.is_loaded(side.other()) && self.link(side).is_none()
        {
            self.mark_unloaded(side);
        }
    }

    /// Links a sparse market, one side of which is new.
    // Outlined, so that dense markets are spared its frame.
    #[cfg(feature = "sparse")]
    #[inline(never)]
    fn link(&mut self, new: Side) -> Option<()> {
        let larger = self.senders();
        let parts = self.parts(larger);
        // SAFETY: the parts are this sparse market's.
        let arenas = unsafe { arenas(larger, parts.counts, parts.index, parts.cells) };
        let [mut senders, mut addressees] = arenas?;
        if new == larger {
            addressees.unlink();
        }
        let (bounds, ranks) = (parts.stage.keys, parts.scratch);
        link_sides(&mut senders, &mut addressees, bounds, ranks)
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
            // SAFETY: the parts are this dense market's, and the side is loaded.
            Kind::Dense => unsafe {
                side_tables(side, parts.counts, parts.index, parts.cells).replace(agent, list)
            },
            #[cfg(feature = "sparse")]
            Kind::Sparse => {
                // SAFETY: the parts are this sparse market's.
                let arenas = unsafe { arenas(side, parts.counts, parts.index, parts.cells) };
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
