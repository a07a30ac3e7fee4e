//! Going down a list along with the ranks that it gets in return, in either storage.

use core::marker::PhantomData;
use core::num::NonZeroUsize;

use crate::base::cells::Cells;
use crate::base::ids::{Agent, Rank, someone};

/// The rest of one agent's list of `A`s, each with the rank that it gives the agent.
#[derive(Clone)]
pub(crate) struct Offers<'a, A> {
    ids: Cells<'a>,
    ranks: Cells<'a>,
    /// How far apart the ranks lie, by id; nothing if they are in the list's own order.
    stride: Option<NonZeroUsize>,
    position: usize,
    side: PhantomData<A>,
}

impl<'a, A> Offers<'a, A> {
    pub(super) fn new(
        ids: Cells<'a>,
        ranks: Cells<'a>,
        stride: Option<NonZeroUsize>,
        first: Rank,
    ) -> Self {
        Offers {
            ids,
            ranks,
            stride,
            position: first.0 as usize,
            side: PhantomData,
        }
    }
}

impl<A: Agent> Iterator for Offers<'_, A> {
    type Item = (A, Rank);

    fn next(&mut self) -> Option<(A, Rank)> {
        let other: A = someone(self.ids.get(self.position))?;
        let cell = self
            .stride
            .map_or(self.position, |stride| other.id() as usize * stride.get());
        self.position += 1;
        Some((other, Rank(self.ranks.get(cell))))
    }
}
