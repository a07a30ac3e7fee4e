//! Proposal tracking.

use core::mem::MaybeUninit;
use core::slice;

use super::arguments;
use super::c_void;
use super::call::{Call, Role, located, status};
use super::types::*;
use crate::{Error, ErrorKind, Fault, NONE, Proposal, Proposer, Receiver};

/// One step of a run. An agent proposes to each entry of its list that it reaches, even one
/// that does not list it in return.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_proposal {
    /// Who proposed: an id on the proposing side.
    pub from: u32,
    /// To whom: an id on the other side.
    pub to: u32,
    /// Who was turned away: `from` itself, the agent that it displaced, or `TWOSIDED_NONE`.
    pub rejected: u32,
}

impl From<Proposal> for twosided_proposal {
    fn from(Proposal { from, to, rejected }: Proposal) -> Self {
        twosided_proposal {
            from,
            to,
            rejected: rejected.unwrap_or(NONE),
        }
    }
}

/// Is shown each proposal. It must return normally, and must not change the market
/// or the misreport's lists, or use the workspace of the run.
pub type twosided_observer =
    Option<unsafe extern "C" fn(context: *mut c_void, proposal: *const twosided_proposal)>;

/// The first proposals of a run. Overflow is no failure: check `dropped`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_proposal_log {
    /// Where to write, or NULL to only count.
    pub proposals: *mut twosided_proposal,
    /// How many proposals fit there.
    pub capacity: usize,
    /// Set to how many were written.
    pub len: usize,
    /// Set to how many more did not fit.
    pub dropped: u64,
}

/// Where the proposals go. A concrete type, since a callback that calls through a
/// pointer would hide from `make cross` that nothing recurses.
struct Recorder<'a> {
    slots: &'a mut [MaybeUninit<twosided_proposal>],
    len: usize,
    dropped: u64,
}

impl Recorder<'_> {
    fn record(&mut self, proposal: Proposal) {
        match self.slots.get_mut(self.len) {
            Some(slot) => {
                slot.write(proposal.into());
                self.len += 1;
            }
            None => self.dropped += 1,
        }
    }
}

/// Fills a log from a query that fails, if at all, before its first proposal.
unsafe fn write_log(
    call: &Call,
    log: *mut twosided_proposal_log,
    query: impl FnOnce(&mut Recorder<'_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let log = call.claim(log, 1, Role::Exclusive)?;
    // SAFETY: valid by the calling rules, and `len` stays within the capacity.
    unsafe {
        let capacity = if (*log).proposals.is_null() {
            0
        } else {
            (*log).capacity
        };
        let target = call.claim((*log).proposals, capacity, Role::Exclusive)?;
        let mut recorder = Recorder {
            slots: slice::from_raw_parts_mut(target.cast(), capacity),
            len: 0,
            dropped: 0,
        };
        query(&mut recorder)?;
        ((*log).len, (*log).dropped) = (recorder.len, recorder.dropped);
    }
    Ok(())
}

/// Runs deferred acceptance and shows each proposal to `observer`. Agents of the
/// proposing side enter in order of id, and whoever is turned away proposes next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_trace(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposing_side: u32,
    misreport: *const twosided_misreport,
    observer: twosided_observer,
    context: *mut c_void,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (side, misreport) = (arguments::side(proposing_side)?, call.misreport(misreport)?);
            let observer = observer.ok_or(ErrorKind::NullPointer)?;
            market
                .trace(workspace, side, &misreport, |step| {
                    observer(context, &step.into())
                })
                .map(drop)
        })
    }
}

/// As `twosided_trace`, into a log.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_trace_log(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposing_side: u32,
    misreport: *const twosided_misreport,
    log: *mut twosided_proposal_log,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (side, misreport) = (arguments::side(proposing_side)?, call.misreport(misreport)?);
            write_log(call, log, |log| {
                market
                    .trace(workspace, side, &misreport, |step| log.record(step))
                    .map(drop)
            })
        })
    }
}

/// Sets `answer` to 1 if the proposer proposes to the receiver, otherwise to 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_proposal_occurs(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    misreport: *const twosided_misreport,
    proposer: u32,
    receiver: u32,
    answer: *mut u32,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let ((market, workspace), misreport) =
                (call.handles(market, workspace)?, call.misreport(misreport)?);
            let occurs = market.proposal_occurs(
                workspace,
                &misreport,
                Proposer(proposer),
                Receiver(receiver),
            )?;
            call.write(answer, occurs.into())
        })
    }
}

/// Those who propose to the receiver, in the order of the list that it reports. Any whom it
/// does not list come last, by id. Entry `i - 1` is the receiver's i-th favourite proposer,
/// which the paper's Proposition 15 calls Prop.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_proposers_of(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    misreport: *const twosided_misreport,
    receiver: u32,
    proposers: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let ((market, workspace), misreport) =
                (call.handles(market, workspace)?, call.misreport(misreport)?);
            call.write_ids(
                proposers,
                market
                    .proposers_of(workspace, &misreport, Receiver(receiver))?
                    .as_slice(),
            )
        })
    }
}

/// The proposals that occur under the misreport and not under the true lists, by proposer and
/// then in the order in which they are made. For a push-up, those of the other proposers are
/// the set P' of the paper's Lemmas 8 to 13.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_new_proposals(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    misreport: *const twosided_misreport,
    proposals: *mut twosided_pair_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located(fault, |call| {
            let ((market, workspace), misreport) =
                (call.handles(market, workspace)?, call.misreport(misreport)?);
            call.write_pairs(proposals, |visit| {
                market.new_proposals(workspace, &misreport, visit)
            })
        })
    }
}

/// The chain of a push-up (the paper's Lemma 12): the proposals that follow the proposer's own
/// to `receiver`, up to the one at which `receiver` rejects the proposer. It is empty if that
/// happens at once. A push-up that costs the proposer the truthful partner gives
/// `TWOSIDED_CAUSES_REGRET`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_push_up_chain(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    receiver: u32,
    log: *mut twosided_proposal_log,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        write_log(call, log, |log| {
            market.push_up_chain(workspace, Proposer(proposer), Receiver(receiver), |step| {
                log.record(step)
            })
        })
    })
}
