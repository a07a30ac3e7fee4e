//! Rules that every program built on the library needs.

use core::slice;

use super::call::{Role, status};
use super::types::*;

/// The capacities to give the two arrays of a `twosided_findings`. They hold the findings of any
/// one agent, so each call of an audit gets further: call it until no agents remain, and read the
/// findings after each call. Unless the market is large, one call is enough.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_audit_room(
    market: *const twosided_market,
    capacity: *mut usize,
    id_capacity: *mut usize,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let market = call.market(market)?;
        let (capacity, id_capacity) = (call.output(capacity)?, call.output(id_capacity)?);
        let room = market.audit_room()?;
        capacity.write(room.findings);
        id_capacity.write(room.ids);
        Ok(())
    })
}

/// Sets `answer` to 1 if a program that has asked so many `questions` since the market last
/// changed should now call `twosided_hold_run`, otherwise to 0. It says so once their runs have
/// cost about as much as holding does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_prefers_holding(
    market: *const twosided_market,
    questions: u64,
    answer: *mut u32,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let prefers = call.market(market)?.prefers_holding(questions);
        call.write(answer, prefers.into())
    })
}

/// Turns the lower quota of each of the `receivers` into its shortfall: how many more partners
/// than `matching` gives it the receiver needs, or 0. An entry of `matching` that names no
/// receiver, such as `TWOSIDED_NONE`, counts for nobody. The two arrays must not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_quota_shortfalls(
    quotas: *mut u32,
    receivers: usize,
    matching: *const u32,
    len: usize,
) -> twosided_status {
    // SAFETY: the calling rules; the quotas are claimed for this call alone.
    status(|call| unsafe {
        let matching = call.array(matching, len)?;
        let quotas = call.claim(quotas, receivers, Role::Exclusive)?;
        crate::quota_shortfalls(slice::from_raw_parts_mut(quotas, receivers), matching);
        Ok(())
    })
}
