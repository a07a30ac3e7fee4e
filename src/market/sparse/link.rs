//! Linking: writing beside each entry the rank that it gives in return.
//!
//! 1. The larger side's entries are sorted into a bucket for each agent whom they name.
//! 2. Each agent of the smaller side trades ranks with its bucket: it takes from each entry the
//!    rank that it was given, as its own link, and leaves there the rank that it gives.
//! 3. The larger side reads its links back from the buckets.
//!
//! That is linear for lists of any length, and goes through both sides' rows in order. The
//! buckets lie in the spare cells of the larger side's arena. If they do not all fit, that side's
//! agents go in a few rounds.

use core::mem;
use core::ops::Range;

use super::arena::{Arena, OpenRows, row_mut, set_link};
use super::buckets::{AHEAD, LARGE_RANK, RANK_BITS, fill_buckets};
use crate::arch;
use crate::base::ids::NONE;
use crate::base::memory::take_mut;

/// Writes every link of both sides. The larger side's rows must have no gaps, and the smaller
/// side's links must be `NONE`. `bounds` has a number for each agent of the smaller side, and
/// `ranks` one for each of the larger. The smaller side's lists need not have been checked:
/// this fails if one has a bad id.
// Outlined for the stack budget: it shares stack with the cutting of the arenas.
#[inline(never)]
pub(in crate::market) fn link_sides(
    larger: &mut Arena<'_>,
    smaller: &mut Arena<'_>,
    bounds: &mut [u32],
    ranks: &mut [u32],
) -> Option<()> {
    let (mut larger, buckets) = larger.open_with_spare();
    let (spans, cells) = smaller.open();
    let mut smaller = OpenRows { spans, cells };
    let mut first = 0;
    loop {
        let agents = fill_buckets(&mut larger, first, smaller.spans, bounds, buckets)?;
        trade_ranks(&mut smaller, bounds, buckets, ranks)?;
        read_back(&mut larger, agents.clone(), buckets, &mut smaller)?;
        if agents.end == larger.spans.len() || agents.is_empty() {
            return Some(());
        }
        first = agents.end;
    }
}

/// The second step, for buckets that end at `ends`.
fn trade_ranks(
    smaller: &mut OpenRows<'_>,
    ends: &[u32],
    mut buckets: &mut [u32],
    ranks: &mut [u32],
) -> Option<()> {
    // Each list's ranks count on from `base`, where the last list's ended. A lower number was
    // left by an earlier list and means unlisted, so nothing is cleared between lists.
    ranks.fill(0);
    let (mut start, mut base) = (0, 1);
    for (&span, &end) in smaller.spans.iter().zip(ends) {
        let (ids, links) = row_mut(smaller.cells, span);
        rank_from(base, ids, ranks)?;
        for entry in take_mut(&mut buckets, (end - mem::replace(&mut start, end)) as usize) {
            let owner = *entry >> RANK_BITS;
            let rank = ranks.get(owner as usize)?.wrapping_sub(base);
            *entry = match links.get_mut(rank as usize) {
                Some(link) => {
                    *link = *entry & LARGE_RANK;
                    rank
                }
                None => NONE,
            };
        }
        base += span.len;
    }
    Some(())
}

/// Fails at an id that is out of range or repeated.
fn rank_from(base: u32, ids: &[u32], ranks: &mut [u32]) -> Option<()> {
    for (&id, rank) in ids.iter().zip(base..) {
        let earlier = mem::replace(ranks.get_mut(id as usize)?, rank);
        (earlier < base).then_some(())?;
    }
    Some(())
}

/// The third step. It also gives the smaller side the ranks that were too large for a bucket.
fn read_back(
    larger: &mut OpenRows<'_>,
    agents: Range<usize>,
    buckets: &[u32],
    smaller: &mut OpenRows<'_>,
) -> Option<()> {
    for &span in larger.spans.get(agents)? {
        let (ids, links) = row_mut(larger.cells, span);
        for link in links.iter_mut() {
            arch::prefetch(buckets, *link as usize + AHEAD);
            *link = *buckets.get(*link as usize)?;
        }
        let far_down = ids.iter().zip(&*links).skip(LARGE_RANK as usize);
        for ((&id, &link), rank) in far_down.zip(LARGE_RANK..) {
            let span = *smaller.spans.get(id as usize)?;
            set_link(smaller.cells, span, link, rank);
        }
    }
    Some(())
}
