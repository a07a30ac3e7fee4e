//! Reading a market back.

use super::arguments;
use super::call::{Call, Role, status};
use super::types::*;
use crate::{Agent, Error, List, NONE, Proposer, Receiver, Side};

/// How many agents a side has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_count(
    market: *const twosided_market,
    side: u32,
    count: *mut u32,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.write(count, call.market(market)?.count(arguments::side(side)?)) })
}

/// The sum of the lengths of a side's lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_entries(
    market: *const twosided_market,
    side: u32,
    entries: *mut u64,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let market = call.market(market)?;
        call.write(entries, market.entries(arguments::side(side)?)?)
    })
}

/// How many entries of the proposers' lists name a receiver that does not list the proposer.
/// Such an application is void.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_void_applications(
    market: *const twosided_market,
    count: *mut u64,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.write(count, call.market(market)?.void_applications()?) })
}

/// A side's lists as `twosided_market_set_rows` takes them; `ids` needs room for all
/// the side's entries. `starts` has one more entry than the side has agents, or is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_get_rows(
    market: *const twosided_market,
    side: u32,
    ids: *mut twosided_buffer,
    starts: *mut usize,
) -> twosided_status {
    // SAFETY: the calling rules, and `reserve` checks that the entries fit.
    status(|call| unsafe {
        let (market, side) = (call.market(market)?, arguments::side(side)?);
        let places = market.count(side) as usize + 1;
        let starts = (!starts.is_null()).then(|| call.claim(starts, places, Role::Output));
        let starts = starts.transpose()?;
        let ids = call.reserve(ids, market.entries(side)? as usize, Role::Output)?;
        let (mut agent, mut end) = (0, 0);
        starts.inspect(|starts| starts.write(0));
        market.each_list(side, |list| {
            if let Some(ids) = ids {
                (0..list.len()).for_each(|place| ids.add(end + place).write(list.get(place)));
            }
            (agent, end) = (agent + 1, end + list.len());
            starts.inspect(|starts| starts.add(agent).write(end));
        })
    })
}

/// An agent's list, best first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_get_list(
    market: *const twosided_market,
    side: u32,
    agent: u32,
    list: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let market = call.market(market)?;
        match arguments::side(side)? {
            Side::Proposers => write_list(call, list, market.list(Proposer(agent))?),
            Side::Receivers => write_list(call, list, market.list(Receiver(agent))?),
        }
    })
}

unsafe fn write_list<A: Agent>(
    call: &Call,
    buffer: *mut twosided_buffer,
    list: List<'_, A>,
) -> Result<(), Error> {
    // SAFETY: the calling rules, and `reserve` checks that the list fits.
    unsafe {
        if let Some(target) = call.reserve(buffer, list.len(), Role::Output)? {
            list.iter()
                .enumerate()
                .for_each(|(slot, agent)| target.add(slot).write(agent.id()));
        }
    }
    Ok(())
}

/// Where an agent ranks `other`: 0 is best, `TWOSIDED_NONE` is unlisted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_get_rank(
    market: *const twosided_market,
    side: u32,
    agent: u32,
    other: u32,
    rank: *mut u32,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let market = call.market(market)?;
        let found = match arguments::side(side)? {
            Side::Proposers => market.rank(Proposer(agent), Receiver(other))?,
            Side::Receivers => market.rank(Receiver(agent), Proposer(other))?,
        };
        call.write(rank, found.map_or(NONE, |rank| rank.0))
    })
}

/// Every receiver's number of seats.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_get_seats(
    market: *const twosided_market,
    seats: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.write_ids(seats, call.market(market)?.seats()) })
}
