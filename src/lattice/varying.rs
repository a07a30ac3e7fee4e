//! Who has more than one stable outcome.

use super::survey::{Sight, survey};
use crate::base::error::Error;
use crate::base::ids::{Agent, NONE};
use crate::base::views::Ids;
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// The agents of a side whose partners are not the same in all stable
    /// matchings, by id. This needs no [`Lattice`](crate::Lattice).
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert_eq!(market.varying_agents::<Proposer>(workspace)?.as_slice(), [0, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn varying_agents<'w, A: Agent>(
        &self,
        workspace: &'w mut Workspace,
    ) -> Result<Ids<'w, A>, Error> {
        let market = self.loaded()?;
        let mut room = workspace.room(self)?;
        let ids = room.numbers(A::SIDE);
        ids.fill(NONE);
        survey(&mut room, market, |sight| {
            if let Sight::Move(step) = sight {
                let id = A::SIDE.pick([step.proposer.0, step.from.0]);
                if let Some(slot) = ids.get_mut(id as usize) {
                    *slot = id;
                }
            }
        });
        Ok(Ids::new(close_gaps(ids)))
    }
}

/// Moves the ids that are not `NONE` to the front, and returns them.
fn close_gaps(ids: &mut [u32]) -> &[u32] {
    let cells = core::cell::Cell::from_mut(&mut *ids).as_slice_of_cells();
    let kept = cells.iter().filter(|id| id.get() != NONE);
    let mut len = 0;
    for (slot, id) in cells.iter().zip(kept) {
        slot.set(id.get());
        len += 1;
    }
    ids.get(..len).unwrap_or_default()
}
