//! For whoever runs a match: checking and explaining an assignment, and the audit for when
//! the receivers propose.

use super::arguments;
use super::call::{Call, Role, located_with, status, usable};
use super::findings::{twosided_agents, twosided_findings, write_findings};
use super::output::Counted;
use super::types::*;
use crate::{ErrorKind, Fault, NONE, Proposer, Receiver, Side, Standing, Ties};

/// Reason: the two are assigned to each other, and list each other.
pub const TWOSIDED_REASON_ASSIGNED: u32 = 0;
/// Reason: the proposer does not list the receiver.
pub const TWOSIDED_REASON_NOT_CHOSEN: u32 = 1;
/// Reason: the proposer lists the receiver, but is not on the receiver's list.
pub const TWOSIDED_REASON_NOT_ACCEPTABLE: u32 = 2;
/// Reason: the proposer strictly prefers the assigned receiver.
pub const TWOSIDED_REASON_HAS_BETTER: u32 = 3;
/// Reason: the proposer ranks this receiver and the assigned one equally.
pub const TWOSIDED_REASON_HAS_EQUAL: u32 = 4;
/// Reason: the receiver has no seats.
pub const TWOSIDED_REASON_NO_SEATS: u32 = 5;
/// Reason: the receiver is full of strictly better proposers.
pub const TWOSIDED_REASON_FULL: u32 = 6;
/// Reason: the receiver is full, and its weakest partner is tied with this proposer.
pub const TWOSIDED_REASON_LOST_TIE: u32 = 7;
/// Reason: a blocking pair. The proposer strictly prefers this receiver, which has a free seat.
pub const TWOSIDED_REASON_FREE_SEAT: u32 = 8;
/// Reason: a blocking pair. The proposer strictly prefers this receiver, which strictly
/// prefers the proposer to its weakest partner.
pub const TWOSIDED_REASON_OUTRANKS: u32 = 9;
/// Reason: the receiver has more partners than seats, and this proposer is the weakest of them.
pub const TWOSIDED_REASON_OVER_SEATS: u32 = 10;

/// Which entries of a market's lists were tied before the ties were broken. A side has a
/// byte for each entry, with its lists end to end in the order of their owners' ids. A byte
/// other than 0 ties an entry to the one before it in its list. A side with no bytes had no
/// ties, and NULL in place of this struct means that neither had.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_ties {
    /// For the proposers' lists.
    pub proposers: *const u8,
    /// How many bytes that is.
    pub proposers_len: usize,
    /// For the receivers' lists.
    pub receivers: *const u8,
    /// How many bytes that is.
    pub receivers_len: usize,
}

/// How a proposer and a receiver stand to each other under an assignment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_standing {
    /// The proposer.
    pub proposer: u32,
    /// The receiver.
    pub receiver: u32,
    /// Why they are together, or are not: one of the reasons above.
    pub reason: u32,
    /// The receiver's rank in the proposer's list, from 0, or `TWOSIDED_NONE`.
    pub choice: u32,
    /// The proposer's rank in the receiver's list, likewise.
    pub priority: u32,
    /// The receiver's weakest partner, or `TWOSIDED_NONE`.
    pub weakest: u32,
}

/// Room for an answer made of standings. Like pairs, they are written while the inputs are
/// read, so they may not lie over one.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_standing_buffer {
    /// Where to write, or NULL if only `len` is wanted.
    pub standings: *mut twosided_standing,
    /// How many standings fit there.
    pub capacity: usize,
    /// Set to the answer's length, also with `TWOSIDED_BUFFER_TOO_SMALL`.
    pub len: usize,
}

// SAFETY: `repr(C)`, with the three fields in this order.
unsafe impl Counted for twosided_standing_buffer {
    type Item = twosided_standing;
}

impl From<Standing> for twosided_standing {
    fn from(standing: Standing) -> Self {
        twosided_standing {
            proposer: standing.proposer.0,
            receiver: standing.receiver.0,
            reason: standing.reason as u32,
            choice: standing.choice.map_or(NONE, |rank| rank.0),
            priority: standing.priority.map_or(NONE, |rank| rank.0),
            weakest: standing.weakest.map_or(NONE, |weakest| weakest.0),
        }
    }
}

/// The fault, two handles, the assignment, two arrays of ties, and three buffers with their ids.
const POINTERS: usize = 12;

impl Call {
    /// # Safety
    /// The calling rules.
    unsafe fn ties<'a>(&self, given: *const twosided_ties) -> Result<Ties<'a>, ErrorKind> {
        if given.is_null() {
            return Ok(Ties::NONE);
        }
        // It is read here and now, so any output may lie over it.
        let given = usable(given)?;
        self.check(given.addr(), size_of::<twosided_ties>(), Role::Input)?;
        // SAFETY: checked above, and readable by the contract, as are its arrays.
        unsafe {
            Ok(Ties {
                proposers: self.array((*given).proposers, (*given).proposers_len)?,
                receivers: self.array((*given).receivers, (*given).receivers_len)?,
            })
        }
    }
}

/// Everything that is wrong with an assignment, which is valid and stable if nothing is.
///
/// An assignment gives each of the `len` proposers a receiver or `TWOSIDED_NONE`. Unlike a
/// matching, it may overfill a receiver or join two who do not list each other. Such a
/// partner counts as worse than everyone on the list.
///
/// First come the receivers who are over their seats. Then, for each proposer, a partner
/// where the two do not list each other, and the blocking pairs by choice. Only a strict
/// preference on both sides blocks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_check(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    assignment: *const u32,
    len: usize,
    ties: *const twosided_ties,
    flaws: *mut twosided_standing_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<POINTERS>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (assignment, ties) = (call.array(assignment, len)?, call.ties(ties)?);
            call.write_items(flaws, |visit| {
                market.check(workspace, assignment, ties, |flaw| visit(flaw.into()))
            })
        })
    }
}

/// How one agent stands, under an assignment, with everyone on the agent's list, in its order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_explain(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    assignment: *const u32,
    len: usize,
    ties: *const twosided_ties,
    side: u32,
    agent: u32,
    story: *mut twosided_standing_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<POINTERS>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (assignment, ties) = (call.array(assignment, len)?, call.ties(ties)?);
            let side = arguments::side(side)?;
            call.write_items(story, |visit| {
                let visit = |standing: Standing| visit(standing.into());
                match side {
                    Side::Proposers => {
                        market.explain(workspace, assignment, ties, Proposer(agent), visit)
                    }
                    Side::Receivers => {
                        market.explain(workspace, assignment, ties, Receiver(agent), visit)
                    }
                }
            })
        })
    }
}

/// Three numbers for each receiver under an assignment: how many partners it has; the
/// weakest of them, or `TWOSIDED_NONE` while a seat is free; and how many proposers it turned
/// away although they are tied with that one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_cutoffs(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    assignment: *const u32,
    len: usize,
    ties: *const twosided_ties,
    filled: *mut twosided_buffer,
    last_admitted: *mut twosided_buffer,
    lost_tie: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<POINTERS>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (assignment, ties) = (call.array(assignment, len)?, call.ties(ties)?);
            let cutoffs = market.cutoffs(workspace, assignment, ties)?;
            call.write_all(&[
                (call.output(filled)?, cutoffs.filled),
                (call.output(last_admitted)?, cutoffs.last_admitted),
                (call.output(lost_tie)?, cutoffs.lost_tie),
            ])
        })
    }
}

/// Which choice each proposer got under an assignment, from 0. Tied entries share the rank
/// of the first of them, and having no listed partner is the rank after the list's end. So of
/// two assignments, a proposer strictly prefers the one with the smaller number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_choices(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    assignment: *const u32,
    len: usize,
    ties: *const twosided_ties,
    choices: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<POINTERS>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (assignment, ties) = (call.array(assignment, len)?, call.ties(ties)?);
            call.write_ids(choices, market.choices(workspace, assignment, ties)?)
        })
    }
}

/// As `twosided_audit`, for a market in which the receivers propose. `flags` must be 0.
///
/// It writes each agent's best gain by a misreport of their own: `TWOSIDED_SHORTENING` for
/// a receiver and `TWOSIDED_TRUNCATION` for a proposer. No other report wins them more.
/// Misreports by several agents together are not examined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_audit_receivers_proposing(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    agents: *mut twosided_agents,
    flags: u32,
    findings: *mut twosided_findings,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        arguments::flags(flags, 0)?;
        write_findings(call, agents, findings, |receivers, proposers, writer| {
            market.audit_receivers_proposing(workspace, receivers, proposers, |finding| {
                writer.write(finding)
            })
        })
    })
}
