//! Linking: writing beside each entry the rank that it gives in return.
//!
//! The entries of the side with more agents, here called senders, are sorted by counting
//! into a bucket for each addressee. Each addressee answers her bucket from her own list,
//! and the senders collect the answers. That is linear for lists of any length, and reads
//! and writes both sides' rows in order. The buckets lie in the slack of the senders'
//! arena, which mostly holds them all. Otherwise the senders go in a few rounds.

use core::mem;
use core::ops::Range;

use super::arena::{Arena, OpenRows, row_mut, set_link};
use super::letters::{AHEAD, LATE, PLACE_BITS, send};
use crate::arch;
use crate::base::ids::NONE;
use crate::base::memory::take_mut;

/// Writes every link of both sides; the addressees' must be `NONE`. `bounds` has a number
/// for each addressee, and `ranks` one for each sender. The addressees' lists need not have
/// been checked: this fails if one has a bad id.
pub(in crate::market) fn link_sides(
    senders: &mut Arena<'_>,
    addressees: &mut Arena<'_>,
    bounds: &mut [u32],
    ranks: &mut [u32],
) -> Option<()> {
    let (mut senders, slack) = senders.open_with_slack();
    let (spans, cells) = addressees.open();
    let mut addressees = OpenRows { spans, cells };
    let mut first = 0;
    loop {
        let (round, letters) = send(&mut senders, first, addressees.spans, bounds, slack)?;
        answer(&mut addressees, bounds, letters, ranks)?;
        collect(&mut senders, round.clone(), letters, &mut addressees)?;
        if round.end == senders.spans.len() || round.is_empty() {
            return Some(());
        }
        first = round.end;
    }
}

/// Replaces each letter with the rank that its addressee gives the sender, and links her entry.
// Outlined, like each pass here, to keep its loop in registers.
#[inline(never)]
fn answer(
    addressees: &mut OpenRows<'_>,
    ends: &[u32],
    mut letters: &mut [u32],
    ranks: &mut [u32],
) -> Option<()> {
    // Each list's ranks count on from the last one's, so what that left means unlisted.
    ranks.fill(0);
    let (mut start, mut base) = (0, 1);
    for (&span, &end) in addressees.spans.iter().zip(ends) {
        let len = (end - mem::replace(&mut start, end)) as usize;
        let (ids, links) = row_mut(addressees.cells, span);
        rank_from(base, ids, ranks)?;
        answer_bucket(take_mut(&mut letters, len), base, ranks, links)?;
        base += span.len;
    }
    Some(())
}

/// Fails at an id that is out of range or repeated.
// Outlined, to keep its loop in registers.
#[inline(never)]
fn rank_from(base: u32, ids: &[u32], ranks: &mut [u32]) -> Option<()> {
    for (&id, rank) in ids.iter().zip(base..) {
        let earlier = mem::replace(ranks.get_mut(id as usize)?, rank);
        (earlier < base).then_some(())?;
    }
    Some(())
}

// Outlined, to keep its loop in registers.
#[inline(never)]
fn answer_bucket(letters: &mut [u32], base: u32, ranks: &[u32], links: &mut [u32]) -> Option<()> {
    for letter in letters {
        let rank = ranks
            .get((*letter >> PLACE_BITS) as usize)?
            .wrapping_sub(base);
        *letter = match links.get_mut(rank as usize) {
            Some(link) => {
                *link = *letter & LATE;
                rank
            }
            None => NONE,
        };
    }
    Some(())
}

/// Gives each link the answer to its letter.
// Outlined, to keep its loop in registers.
#[inline(never)]
fn collect(
    senders: &mut OpenRows<'_>,
    round: Range<usize>,
    letters: &[u32],
    addressees: &mut OpenRows<'_>,
) -> Option<()> {
    for &span in senders.spans.get(round)? {
        let (ids, links) = row_mut(senders.cells, span);
        for link in links.iter_mut() {
            arch::prefetch(letters, *link as usize + AHEAD);
            *link = *letters.get(*link as usize)?;
        }
        let late = ids.iter().zip(&*links).skip(LATE as usize);
        for ((&id, &rank), place) in late.zip(LATE..) {
            let span = *addressees.spans.get(id as usize)?;
            set_link(addressees.cells, span, rank, place);
        }
    }
    Some(())
}
