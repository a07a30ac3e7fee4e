//! Loading a market's lists and seats.

use super::arguments;
use super::call::{Call, Role, located, status};
use super::output::zeroed;
use super::types::*;
use crate::{
    Error, ErrorKind, Fault, MAX_AGENTS, Market, Proposer, Receiver, Side, TieBreak, lottery_order,
};

/// The arguments that the matrix loaders share.
unsafe fn matrix<'a, T>(
    call: &Call,
    market: *mut twosided_market,
    side: u32,
    entries: *const T,
    stride: usize,
) -> Result<(&'a mut Market, Side, &'a [T]), Error> {
    // SAFETY: the calling rules.
    unsafe {
        let (market, side) = (call.market_mut(market)?, arguments::side(side)?);
        let entries = call.array(entries, market.matrix_len(side, stride)?)?;
        Ok((market, side, entries))
    }
}

/// Loads a side from a row of ids for each of its agents, best first, the rows
/// `stride` entries apart. A list ends at `TWOSIDED_NONE`, at the end of its row,
/// or once it names the whole other side. A stride of 0 empties every list, ready
/// for `twosided_market_set_list`.
///
/// After a bad entry, or one past a sparse market's entries, queries are refused
/// until the side is loaded again. Any other failure changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_set_lists(
    market: *mut twosided_market,
    side: u32,
    lists: *const u32,
    stride: usize,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, side, lists) = matrix(call, market, side, lists, stride)?;
            market.set_lists(side, lists, stride)
        })
    }
}

/// Loads a side from lists back to back, as in a CSR matrix: agent `a`'s is
/// `ids[starts[a]]` up to `ids[starts[a + 1]]`. `TWOSIDED_NONE` is no id here. Starts
/// that fall, or that make a row over twice as long as the other side, are refused
/// before any id is read.
///
/// After a bad id, queries are refused until the side is loaded again. Any other
/// failure changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_set_rows(
    market: *mut twosided_market,
    side: u32,
    ids: *const u32,
    starts: *const usize,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, side) = (call.market_mut(market)?, arguments::side(side)?);
            let starts = call.array(starts, market.count(side) as usize + 1)?;
            let len = market.check_starts(side, starts, usize::MAX)?;
            market.store_rows(side, call.array(ids, len)?, starts)
        })
    }
}

/// As `twosided_market_set_lists`, but entry `b` of a row is `b`'s rank in the
/// agent's list: 0 is best, `TWOSIDED_NONE` is unlisted. `stride` is at least the
/// size of the other side.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_set_ranks(
    market: *mut twosided_market,
    side: u32,
    ranks: *const u32,
    stride: usize,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, side, ranks) = matrix(call, market, side, ranks, stride)?;
            market.set_ranks(side, ranks, stride)
        })
    }
}

/// As `twosided_market_set_ranks`, but entry `b` is the agent's score for `b`.
/// Higher is better; a score at or below `cutoff` is unlisted (`-INFINITY` lists
/// all finite scores). Ties go to whoever comes first in `tie_order`, which holds
/// every id of the other side once. If it is NULL, `seed` draws that order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_set_scores(
    market: *mut twosided_market,
    side: u32,
    scores: *const f64,
    stride: usize,
    cutoff: f64,
    tie_order: *const u32,
    seed: u64,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, side, scores) = matrix(call, market, side, scores, stride)?;
            let ties = match tie_order.is_null() {
                true => TieBreak::Lottery(seed),
                false => {
                    TieBreak::Order(call.array(tie_order, market.count(side.other()) as usize)?)
                }
            };
            market.set_scores(side, scores, stride, cutoff, ties)
        })
    }
}

/// The order by which a seed breaks ties among the `count` agents of `ranked_side`,
/// in scores and in text: their ids, winner first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lottery_order(
    seed: u64,
    ranked_side: u32,
    count: u32,
    order: *mut u32,
) -> twosided_status {
    status(|call| {
        let side = arguments::side(ranked_side)?;
        if count > MAX_AGENTS {
            return Err(ErrorKind::TooLarge.into());
        }
        let order = call.claim(order, count as usize, Role::Output)?;
        // SAFETY: the calling rules.
        lottery_order(seed, side, unsafe { zeroed(order, count as usize) });
        Ok(())
    })
}

/// Replaces one agent's list on a loaded side; `TWOSIDED_NONE` may end it early.
/// A failure changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_set_list(
    market: *mut twosided_market,
    side: u32,
    agent: u32,
    list: *const u32,
    len: usize,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, list) = (call.market_mut(market)?, call.array(list, len)?);
            match arguments::side(side)? {
                Side::Proposers => market.set_list(Proposer(agent), list),
                Side::Receivers => market.set_list(Receiver(agent), list),
            }
        })
    }
}

/// Sets every receiver's number of seats; 0 is allowed. `len` is the number of
/// receivers. A failure changes nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_set_seats(
    market: *mut twosided_market,
    seats: *const u32,
    len: usize,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.market_mut(market)?.set_seats(call.array(seats, len)?) })
}
