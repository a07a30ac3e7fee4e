//! A run from the start, and the order in which its proposers take turns. The
//! outcome is the same in any order.

use super::dispatch::{Job, TUNED};
use super::record::{FreshRun, Record};
use super::run::Run;
use super::scan::Scan;
#[cfg(feature = "sparse")]
use super::seated::SeatedBits;
use crate::arch::prefetch;
use crate::base::cells::List;
use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::base::memory::take_mut;
use crate::market::Profile;

/// How many turns ahead a round prefetches a proposer's offers. His list is fetched twice as early.
const AHEAD: usize = 8;
/// The most offers of one proposer to prefetch.
const MOST_OFFERS: usize = 6;
/// With fewer proposers than this, the market fits the cache and rounds gain nothing.
const ROUNDS_FROM: u32 = 512;

/// Starts every proposer who has yet to propose.
pub(super) struct Start<'a, const TRACKS_SUITORS: bool> {
    pub run: Run<'a>,
    pub spare: &'a mut [u32],
    /// An observer must see the proposers start in the order of their ids.
    pub observed: bool,
}

impl<const TRACKS_SUITORS: bool> Job for Start<'_, TRACKS_SUITORS> {
    type Output = ();
    const MAY_BE_MIRRORED: bool = !TRACKS_SUITORS;
    const MAY_MISREPORT: bool = true;

    fn work<S: Scan>(self, profile: &Profile<'_>, mut scan: S) {
        let (mut run, mut spare) = (self.run, self.spare);
        let proposers = profile.proposers.count();
        let queue = take_mut(&mut spare, proposers as usize);
        let mut record = FreshRun::<TRACKS_SUITORS>;

        let any_order = TUNED && !self.observed;
        let favourites = any_order.then(|| common_favourites(profile)).flatten();
        let one_seat_each = profile.proposers.seats.is_empty();
        if any_order && one_seat_each && favourites.is_none() {
            if proposers < ROUNDS_FROM {
                return in_chains(run, profile, scan, record);
            }
            #[cfg(feature = "sparse")]
            if S::SERVES_SPARSE
                && let Some(mut bits) = SeatedBits::<TRACKS_SUITORS>::new(profile, &mut run, spare)
            {
                return in_rounds(&mut run, profile, &mut scan, &mut bits, queue);
            }
            return in_rounds(&mut run, profile, &mut scan, &mut record, queue);
        }
        // The favourites, if any, and then everyone who has not started, each with his whole chain.
        let first = favourites.map_or(0, |list| list.len() as u32);
        for turn in 0..first + proposers {
            let favourite = favourites.and_then(|list| list.get(Rank(turn)));
            let proposer = favourite.unwrap_or(Proposer(turn.wrapping_sub(first)));
            if run.proposers.get(proposer).next == Rank(0) {
                for _ in 0..profile.seats(proposer).min(profile.len(proposer) as u32) {
                    run.chain(profile, &mut scan, &mut record, proposer);
                }
            }
        }
    }
}

/// The textbook order: each proposer starts a chain, by id. With 8 to 200 agents a side, the
/// general loop of [`Start`] takes 1.1 to 1.2 times as long.
fn in_chains(
    mut run: Run<'_>,
    profile: &Profile<'_>,
    mut scan: impl Scan,
    mut record: impl Record,
) {
    for proposer in profile.agents() {
        run.chain(profile, &mut scan, &mut record, proposer);
    }
}

/// Every free proposer takes one turn, and those displaced make up the next round.
/// Unlike a chain, a round knows who comes next, so his memory can be fetched early. Without
/// rounds a match takes 2.5 to 7 times as long at national size, and 1.4 times at n = 1000.
fn in_rounds(
    run: &mut Run<'_>,
    profile: &Profile<'_>,
    scan: &mut impl Scan,
    record: &mut impl Record,
    mut queue: &mut [u32],
) {
    queue.iter_mut().zip(0..).for_each(|(slot, id)| *slot = id);
    while !queue.is_empty() {
        // How many offers to prefetch: the fewer proposers are left, the further each must go.
        let offers = (run.receivers.as_slice().len() / queue.len()).clamp(1, MOST_OFFERS);
        for first in queue.iter().take(AHEAD).copied().map(Proposer) {
            scan.prefetch_offers(first, run.proposers.get(first).next, offers);
        }
        let mut waiting = 0;
        for turn in 0..queue.len() {
            if let Some(&later) = queue.get(turn + 2 * AHEAD) {
                prefetch(run.proposers.as_slice(), later as usize);
                scan.prefetch_list(Proposer(later));
            }
            if let Some(soon) = queue.get(turn + AHEAD).copied().map(Proposer) {
                scan.prefetch_offers(soon, run.proposers.get(soon).next, offers);
            }
            let Some(&proposer) = queue.get(turn) else {
                break;
            };
            if let Some((_, Some(displaced))) =
                run.propose(profile, scan, record, Proposer(proposer))
                && let Some(slot) = queue.get_mut(waiting)
            {
                *slot = displaced.0;
                waiting += 1;
            }
        }
        queue = take_mut(&mut queue, waiting);
        queue
            .iter_mut()
            .for_each(|slot| *slot = record.resolve(Proposer(*slot)).0);
    }
    for holding in run.receivers.as_mut_slice() {
        let is_full = holding.vacancies == 0;
        holding.weakest = if is_full {
            record.resolve(holding.weakest)
        } else {
            Proposer(NONE)
        };
    }
}

/// A receiver's list, if a sample suggests that the receivers agree. Starting the
/// proposers in that order leaves few to displace. Without this, a match on correlated lists of
/// 1,000 takes 1.35 times as long.
fn common_favourites<'a>(profile: &Profile<'a>) -> Option<List<'a, Proposer>> {
    const SAMPLE: Rank = Rank(8);
    const FEWEST: usize = 64;
    if (profile.proposers.count() as usize) < FEWEST {
        return None;
    }
    let last = Receiver(profile.receivers.count().checked_sub(1)?);
    let (list, middle) = (profile.list(Receiver(0)), profile.len(last) / 2);
    let agrees = |proposer| profile.rank(last, proposer) < Rank(middle as u32);
    (list.len() >= FEWEST && list.above(SAMPLE).iter().all(agrees)).then_some(list)
}
