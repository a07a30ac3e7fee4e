//! The first half of linking: sorting the senders' entries into a bucket for each addressee.

use core::mem::{self, MaybeUninit};
use core::ops::Range;

use super::arena::{OpenRows, row_mut};
use super::rows::Span;
use crate::arch;
use crate::base::memory::assume_written;

/// A letter in a bucket is the sender's id, then his place for the addressee in this many bits.
pub(super) const PLACE_BITS: u32 = 8;
/// Stands for this place or a later one, which the sender writes into her row himself.
pub(super) const LATE: u32 = (1 << PLACE_BITS) - 1;

/// How far ahead in a bucket to fetch: there are too many for the processor to follow.
pub(super) const AHEAD: usize = 8;

/// Posts a letter for each entry of the senders from `first` on, while `slack` has room, and
/// returns those senders and the letters. Each link then says where its letter lies, and
/// `bounds` where each bucket ends.
#[inline]
pub(super) fn send<'a>(
    senders: &mut OpenRows<'_>,
    first: usize,
    addressees: &[Span],
    bounds: &mut [u32],
    slack: &'a mut [MaybeUninit<u32>],
) -> Option<(Range<usize>, &'a mut [u32])> {
    let mut round = first..senders.spans.len();
    let mut len = slack.len();
    if first > 0 || !post_if_mutual(senders, addressees, bounds, slack) {
        round.end = count(senders, first, len, bounds);
        len = lay_out(bounds);
        post(senders, round.clone(), bounds, slack)?;
    }
    // SAFETY: the buckets cover these cells, and each got as many letters as it has cells.
    Some((round, unsafe { assume_written(slack.get_mut(..len)?) }))
}

/// In many markets each addressee lists just those who list her, so that her list's length
/// spares the counting. Returns whether that filled every bucket, and all of `slack`, exactly.
#[inline]
fn post_if_mutual(
    senders: &mut OpenRows<'_>,
    addressees: &[Span],
    bounds: &mut [u32],
    slack: &mut [MaybeUninit<u32>],
) -> bool {
    for (bound, span) in bounds.iter_mut().zip(addressees) {
        *bound = span.len;
    }
    let mut end = 0;
    lay_out(bounds) == slack.len()
        && post(senders, 0..senders.spans.len(), bounds, slack).is_some()
        && bounds.iter().zip(addressees).all(|(&bound, span)| {
            end += span.len;
            bound == end
        })
}

/// Takes senders from `first` on while their entries fit in `room`, and returns their end.
/// Leaves each bucket's size in `bounds`.
// Outlined, like each pass of the linking, to keep its loop in registers.
#[inline(never)]
fn count(senders: &mut OpenRows<'_>, first: usize, mut room: usize, bounds: &mut [u32]) -> usize {
    bounds.fill(0);
    let mut end = first;
    while let Some(&span) = senders.spans.get(end)
        && let Some(left) = room.checked_sub(span.len as usize)
    {
        for &mut id in row_mut(senders.cells, span).0 {
            if let Some(count) = bounds.get_mut(id as usize) {
                *count += 1;
            }
        }
        (end, room) = (end + 1, left);
    }
    end
}

/// Turns the buckets' sizes into their starts, and returns the total.
fn lay_out(bounds: &mut [u32]) -> usize {
    let mut total = 0;
    for bound in bounds {
        total += mem::replace(bound, total);
    }
    total as usize
}

/// Writes the letters, which moves each bucket's start to its end. Fails past the last cell.
// Outlined, to keep its loop in registers.
#[inline(never)]
fn post(
    senders: &mut OpenRows<'_>,
    round: Range<usize>,
    bounds: &mut [u32],
    letters: &mut [MaybeUninit<u32>],
) -> Option<()> {
    let spans = senders.spans.get(round.clone())?;
    for (&span, sender) in spans.iter().zip(round.start as u32..) {
        let (ids, links) = row_mut(senders.cells, span);
        for ((&id, link), place) in ids.iter().zip(links).zip(0..) {
            let end = bounds.get_mut(id as usize)?;
            let cell = mem::replace(end, *end + 1);
            let letter = letters.get_mut(cell as usize)?;
            letter.write(sender << PLACE_BITS | LATE.min(place));
            *link = cell;
            arch::prefetch(letters, cell as usize + AHEAD);
        }
    }
    Some(())
}
