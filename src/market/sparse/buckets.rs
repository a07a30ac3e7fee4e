//! The first half of linking: sorting the larger side's entries into a bucket for each agent
//! of the smaller side, by counting.

use core::mem;
use core::ops::Range;

use super::arena::{OpenRows, row_mut};
use super::shape::Span;
use crate::arch;

/// In a bucket, an entry is the id of its list's owner, then its rank in that list in this
/// many bits.
pub(super) const RANK_BITS: u32 = 8;
/// Stands for this rank or any worse one, which does not fit those bits.
pub(super) const LARGE_RANK: u32 = (1 << RANK_BITS) - 1;

/// How far ahead in a bucket to prefetch, since there are too many buckets for the processor
/// to follow. Without it, loading and matching take 23% longer at 1,000,000 × 20,000.
pub(super) const AHEAD: usize = 8;

/// Sorts into `spare` the entries of the agents from `first` on, as many agents as fit, and
/// returns those agents. Each of their links then says where its entry lies in `spare`, and
/// `bounds` says where each bucket ends.
pub(super) fn fill_buckets(
    larger: &mut OpenRows<'_>,
    first: usize,
    smaller: &[Span],
    bounds: &mut [u32],
    spare: &mut [u32],
) -> Option<Range<usize>> {
    let mut agents = first..larger.spans.len();
    if first > 0 || !scatter_if_mutual(larger, smaller, bounds, spare) {
        agents.end = count(larger, first, spare.len(), bounds);
        sizes_to_starts(bounds);
        scatter(larger, agents.clone(), bounds, spare)?;
    }
    Some(agents)
}

/// In many markets each school lists just its applicants, so that the length of its list is the
/// size of its bucket. Tries that, and returns whether it filled every bucket exactly.
/// Counting first would add 5% to loading and matching at 45,000 × 6,000.
fn scatter_if_mutual(
    larger: &mut OpenRows<'_>,
    smaller: &[Span],
    bounds: &mut [u32],
    spare: &mut [u32],
) -> bool {
    for (bound, span) in bounds.iter_mut().zip(smaller) {
        *bound = span.len;
    }
    let mut end = 0;
    sizes_to_starts(bounds) == spare.len()
        && scatter(larger, 0..larger.spans.len(), bounds, spare).is_some()
        && bounds.iter().zip(smaller).all(|(&bound, span)| {
            end += span.len;
            bound == end
        })
}

/// Takes agents from `first` on while their entries fit in `room`, and returns their end.
/// Leaves each bucket's size in `bounds`.
fn count(larger: &mut OpenRows<'_>, first: usize, mut room: usize, bounds: &mut [u32]) -> usize {
    bounds.fill(0);
    let mut end = first;
    while let Some(&span) = larger.spans.get(end)
        && let Some(left) = room.checked_sub(span.len as usize)
    {
        for &mut id in row_mut(larger.cells, span).0 {
            if let Some(count) = bounds.get_mut(id as usize) {
                *count += 1;
            }
        }
        (end, room) = (end + 1, left);
    }
    end
}

/// Turns the buckets' sizes into their starts, and returns the total.
fn sizes_to_starts(bounds: &mut [u32]) -> usize {
    let mut total = 0;
    for bound in bounds {
        total += mem::replace(bound, total);
    }
    total as usize
}

/// Writes the entries into their buckets, which moves each bucket's start to its end. Fails
/// past the last cell.
fn scatter(
    larger: &mut OpenRows<'_>,
    agents: Range<usize>,
    bounds: &mut [u32],
    buckets: &mut [u32],
) -> Option<()> {
    let spans = larger.spans.get(agents.clone())?;
    for (&span, owner) in spans.iter().zip(agents.start as u32..) {
        let (ids, links) = row_mut(larger.cells, span);
        for ((&id, link), rank) in ids.iter().zip(links).zip(0..) {
            let end = bounds.get_mut(id as usize)?;
            let cell = mem::replace(end, *end + 1);
            *buckets.get_mut(cell as usize)? = owner << RANK_BITS | LARGE_RANK.min(rank);
            *link = cell;
            arch::prefetch(buckets, cell as usize + AHEAD);
        }
    }
    Some(())
}
