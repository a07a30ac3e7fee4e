//! How the proposal loop reads the lists: in general, or straight from one storage.

use core::ops::Range;

use super::state::Proposal;
use crate::arch::prefetch;
use crate::base::cells::Cell;
use crate::base::ids::{Proposer, Rank, Receiver};
#[cfg(feature = "sparse")]
use crate::market::LinkedRows;
use crate::market::Profile;

/// Is told of every proposal.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(Proposal);

pub(super) trait Scan {
    /// Whether it ever reads a sparse market. If not, the code for those is left out.
    #[cfg(feature = "sparse")]
    const SERVES_SPARSE: bool = true;

    /// The proposer's list from `next` on, each receiver with the rank she gives him.
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<Self>;

    fn observe(&mut self, _proposal: Proposal) {}

    /// Prefetches what [`Scan::prefetch_offers`] will read.
    fn prefetch_list(&self, _: Proposer) {}

    /// Prefetches the first `count` of his offers.
    fn prefetch_offers(&self, _: Proposer, _next: Rank, _count: usize) {}

    /// The cache lines of a proposer's row of ranks, where prefetching it can pay.
    fn row_lines(&self) -> Option<u32> {
        None
    }

    /// Prefetches his next few choices and every rank that he could meet. Without this,
    /// shortening on uniform lists of 1,000 takes 1.3 times as long.
    fn prefetch_row(&self, _: Proposer, _next: Rank) {}
}

/// Serves any true lists: either storage, either side proposing, and tracing.
pub(super) struct General<'a, 'o> {
    pub profile: &'a Profile<'a>,
    pub observer: Option<Observer<'o>>,
}

impl<'a, 'o> Scan for General<'a, 'o> {
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<'a, 'o> {
        self.profile.offers(proposer, next)
    }

    fn observe(&mut self, proposal: Proposal) {
        if let Some(observer) = &mut self.observer {
            observer(proposal);
        }
    }
}

/// Also serves misreports. Searches have none, and need less stack without this.
pub(super) struct Reported<'a, 'o>(pub General<'a, 'o>);

impl<'a, 'o> Scan for Reported<'a, 'o> {
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<'a, 'o> {
        self.0.profile.reported_offers(proposer, next)
    }

    fn observe(&mut self, proposal: Proposal) {
        self.0.observe(proposal);
    }
}

/// Serves the true lists of a dense market, in cells of known widths. The ranks that a
/// proposer meets are one row of their table, or one column if the run is *mirrored*: if
/// the market's receivers propose.
pub(super) struct Fixed<'a, L, K, const MIRRORED: bool> {
    pub lists: &'a [L],
    pub ranks: &'a [K],
    pub lens: &'a [u32],
    /// Not a `usize`, so that the compiler sees that no row's end can overflow.
    pub width: u32,
}

impl<L, K, const MIRRORED: bool> Fixed<'_, L, K, MIRRORED> {
    fn row(&self, proposer: Proposer) -> Range<usize> {
        let start = proposer.0 as usize * self.width as usize;
        start..start + self.width as usize
    }
}

impl<'a, L: Cell, K: Cell, const MIRRORED: bool> Scan for Fixed<'a, L, K, MIRRORED> {
    #[cfg(feature = "sparse")]
    const SERVES_SPARSE: bool = false;

    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<'a, L, K, MIRRORED> {
        let (row, proposer) = (self.row(proposer), proposer.0 as usize);
        let rows = || {
            let len = *self.lens.get(proposer)? as usize;
            let list = self.lists.get(row.start..row.start + len)?;
            let ranks = match MIRRORED {
                false => self.ranks.get(row)?,
                true => self.ranks.get(proposer..)?,
            };
            Some((list.get(next.0 as usize..)?, ranks))
        };
        let (untried, ranks) = rows().unwrap_or_default();
        let step = if MIRRORED { self.lens.len() } else { 1 };
        // A narrow `NONE` needs no widening: it is already past every list's end.
        untried.iter().map_while(move |&receiver| {
            let rank = *ranks.get(receiver.into() as usize * step)?;
            Some((Receiver(receiver.into()), Rank(rank.into())))
        })
    }

    fn row_lines(&self) -> Option<u32> {
        // With narrow ranks there are few proposers, whose rows stay in the cache.
        (!MIRRORED && size_of::<K>() > 1).then(|| self.width.div_ceil(64 / size_of::<K>() as u32))
    }

    fn prefetch_row(&self, proposer: Proposer, next: Rank) {
        const LIST_LINES: usize = 3;
        // The list comes first, since the processor drops the hints that it has no room for.
        let row = self.row(proposer);
        let first = row.start.wrapping_add(next.0 as usize);
        for line in 0..LIST_LINES {
            prefetch(self.lists, first.wrapping_add(line * 64 / size_of::<L>()));
        }
        for cell in row.step_by(64 / size_of::<K>()) {
            prefetch(self.ranks, cell);
        }
    }

    fn prefetch_list(&self, proposer: Proposer) {
        prefetch(self.lists, self.row(proposer).start);
    }

    fn prefetch_offers(&self, proposer: Proposer, next: Rank, count: usize) {
        let start = self.row(proposer).start;
        let untried = self.lists.get(start.wrapping_add(next.0 as usize)..);
        let untried = untried.filter(|_| !MIRRORED).unwrap_or_default();
        for &receiver in untried.iter().take(count) {
            prefetch(self.ranks, start + receiver.into() as usize);
        }
    }
}

/// Serves the true lists of a sparse market.
#[cfg(feature = "sparse")]
impl<'a> Scan for LinkedRows<'a> {
    fn offers(
        &self,
        proposer: Proposer,
        next: Rank,
    ) -> impl Iterator<Item = (Receiver, Rank)> + use<'a> {
        let row = self.row(proposer.0);
        let untried = |cells: &'a [u32]| cells.get(next.0 as usize..).unwrap_or_default();
        let offers = untried(row.ids).iter().zip(untried(row.links));
        offers.map(|(&receiver, &rank)| (Receiver(receiver), Rank(rank)))
    }

    fn prefetch_list(&self, proposer: Proposer) {
        prefetch(self.spans, proposer.0 as usize);
    }

    fn prefetch_offers(&self, proposer: Proposer, next: Rank, _: usize) {
        if let Some(span) = self.spans.get(proposer.0 as usize) {
            let cell = (span.start as usize).wrapping_add(next.0 as usize);
            prefetch(self.cells, cell);
            prefetch(self.cells, cell.wrapping_add(span.len as usize));
        }
    }
}
