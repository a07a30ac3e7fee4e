//! Matchings, their stability, and what-ifs.

use super::arguments;
use super::call::{Call, located, status};
use super::types::*;
use crate::{Error, Fault, Market, Proposer, Receiver, Side, Workspace};

/// Deferred acceptance: the stable matching that is best for the proposing side (the paper's
/// Proposition 1). Unlike the paper, this takes short lists, unequal sides and any seats.
/// Whichever side proposes, a matching gives each proposer's partner, or `TWOSIDED_NONE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_match(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposing_side: u32,
    matching: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let outcome = market.stable_matching(workspace, arguments::side(proposing_side)?)?;
        call.write_ids(matching, outcome.as_slice())
    })
}

/// Every pair who would both rather be together, by proposer and then in the
/// proposer's order. The matching is stable if there is none. A matching that overfills a
/// receiver, or joins two who do not list each other, is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_blocking_pairs(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    matching: *const u32,
    len: usize,
    pairs: *mut twosided_pair_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let ((market, workspace), matching) =
                (call.handles(market, workspace)?, call.array(matching, len)?);
            call.write_pairs(pairs, |visit| {
                market.blocking_pairs(workspace, matching, visit)
            })
        })
    }
}

unsafe fn combine(
    call: &Call,
    favoured: Side,
    (market, workspace): (&Market, &mut Workspace),
    [first, second]: [*const u32; 2],
    len: usize,
    matching: *mut twosided_buffer,
) -> Result<(), Error> {
    // SAFETY: the calling rules.
    unsafe {
        let both = [call.array(first, len)?, call.array(second, len)?];
        let combined = market.combine(workspace, both, favoured)?;
        call.write_ids(matching, combined.as_slice())
    }
}

/// The stable matching that gives each proposer the worse of its partners in two stable
/// matchings, and so each receiver the better: the meet of the paper's Lemma 7. Both have `len`
/// entries.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_meet(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    first: *const u32,
    second: *const u32,
    len: usize,
    matching: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            combine(
                call,
                Side::Receivers,
                call.handles(market, workspace)?,
                [first, second],
                len,
                matching,
            )
        })
    }
}

/// As `twosided_meet`, but each proposer gets the better of its two partners.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_join(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    first: *const u32,
    second: *const u32,
    len: usize,
    matching: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            combine(
                call,
                Side::Proposers,
                call.handles(market, workspace)?,
                [first, second],
                len,
                matching,
            )
        })
    }
}

/// The outcome under a misreport, with the proposers proposing. The market is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_what_if(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    misreport: *const twosided_misreport,
    matching: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            call.write_ids(
                matching,
                market
                    .what_if(workspace, &call.misreport(misreport)?)?
                    .as_slice(),
            )
        })
    }
}

/// A push-up (the paper's Section 2): the proposer's list with `receivers` moved from below the
/// truthful partner to the top, in their true order. Any who are not below stay where they are.
/// The paper leaves the order open, since it does not change the outcome (Proposition 2).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_push_up(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    receivers: *const u32,
    len: usize,
    list: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            call.write_ids(
                list,
                market
                    .push_up(workspace, Proposer(proposer), call.array(receivers, len)?)?
                    .as_slice(),
            )
        })
    }
}

/// A push-down (the paper's Section 2): the proposer's list with `receivers` moved from above
/// the truthful partner to just below, or to the end if there is no partner. Any who are not
/// above stay where they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_push_down(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    receivers: *const u32,
    len: usize,
    list: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            call.write_ids(
                list,
                market
                    .push_down(workspace, Proposer(proposer), call.array(receivers, len)?)?
                    .as_slice(),
            )
        })
    }
}

/// Sets `answer` to 1 if `list`, a reordering of the agent's true list, is inconspicuous (the
/// paper's Section 2): it promotes at most one entry and changes nothing else. Otherwise to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_is_inconspicuous(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    side: u32,
    agent: u32,
    list: *const u32,
    len: usize,
    answer: *mut u32,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let ((market, workspace), list) =
                (call.handles(market, workspace)?, call.array(list, len)?);
            let inconspicuous = match arguments::side(side)? {
                Side::Proposers => market.is_inconspicuous(workspace, Proposer(agent), list)?,
                Side::Receivers => market.is_inconspicuous(workspace, Receiver(agent), list)?,
            };
            call.write(answer, inconspicuous.into())
        })
    }
}
