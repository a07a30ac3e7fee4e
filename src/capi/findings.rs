//! The full audit.

use core::ops::{ControlFlow, Range};

use super::arguments;
use super::call::{Call, Role, status};
use super::types::*;
use crate::{Error, Finding, NONE, Scope};

/// Flag of `twosided_audit`: examine only receivers with exactly one seat, and not by shortening.
pub const TWOSIDED_ONE_SEAT: u32 = 128;

/// Manipulation: the receiver reorders its list, as in `twosided_self_manipulation`.
pub const TWOSIDED_ALONE: u32 = 0;
/// Manipulation: the proposer who can win the receiver most reorders a list, and keeps the
/// truthful partner.
pub const TWOSIDED_ACCOMPLICE: u32 = 1;
/// Manipulation: the receiver and the proposer with whom it wins most both reorder.
pub const TWOSIDED_PAIR: u32 = 2;
/// Manipulation: the receiver leaves proposers out of its list.
pub const TWOSIDED_SHORTENING: u32 = 3;
/// Manipulation: a proposer pushes up the fewest receivers that win most for all of them.
pub const TWOSIDED_ONE_FOR_ALL: u32 = 4;
/// Manipulation: a proposer cuts a list short to get a better partner. This pays only when
/// the receivers propose, so `twosided_audit` never finds it.
pub const TWOSIDED_TRUNCATION: u32 = 5;

/// A range of receivers and a range of proposers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_agents {
    /// The first receiver.
    pub first_receiver: u32,
    /// How many receivers.
    pub receivers: u32,
    /// The first proposer.
    pub first_proposer: u32,
    /// How many proposers.
    pub proposers: u32,
}

/// A stretch of the `ids` of a `twosided_findings`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_span {
    /// The index of its first id.
    pub start: u32,
    /// How many ids it has.
    pub len: u32,
}

/// A gain, with the same lists as the single call returns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_finding {
    /// Ranks won.
    pub gain: u64,
    /// One of the manipulations above.
    pub manipulation: u32,
    /// The receiver who gains; for one-for-all and truncation, the proposer.
    pub agent: u32,
    /// The lowest-numbered proposer with whose help the receiver wins as much, or `TWOSIDED_NONE`.
    pub accomplice: u32,
    /// 1, or 0 where the search for a pair was given up, as for `TWOSIDED_UNDECIDED`.
    /// Nothing is then known: the gain is 0 and the spans are empty.
    pub decided: u32,
    /// The agent's truthful partners, best first.
    pub partners: twosided_span,
    /// The agent's partners under the misreport, best first.
    pub new_partners: twosided_span,
    /// The receivers whom the proposer moves from below the truthful partner to above.
    pub pushed_up: twosided_span,
    /// What the proposer reports.
    pub proposer_list: twosided_span,
    /// What the receiver reports.
    pub receiver_list: twosided_span,
}

/// Room for findings, and for the ids of their lists.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_findings {
    /// Where to write the findings.
    pub findings: *mut twosided_finding,
    /// How many fit there.
    pub capacity: usize,
    /// Set to how many were written.
    pub len: usize,
    /// Where to write the ids.
    pub ids: *mut u32,
    /// How many fit there.
    pub id_capacity: usize,
    /// Set to how many were written.
    pub id_len: usize,
}

/// Fills the caller's arrays with all of an agent's findings, or with none of them.
pub(super) struct Writer {
    /// Its two arrays are claimed, and as long as their capacities.
    out: twosided_findings,
    /// Whose findings are being written, and both lengths before the first of them.
    agent: (bool, u32),
    before: (usize, usize),
    full: bool,
}

impl Writer {
    pub fn write(&mut self, finding: Finding<'_>) -> ControlFlow<()> {
        let proposer = finding.proposer.map_or(NONE, |proposer| proposer.0);
        let own_partners = finding
            .proposer_partners
            .map(|both| both.map(|one| [one.0]));
        let of_proposer = own_partners.is_some();
        let (agent, accomplice, partners, new_partners) = match &own_partners {
            Some([truthful, new]) => (proposer, NONE, &truthful[..], &new[..]),
            None => (
                finding.receiver.0,
                proposer,
                finding.partners.as_slice(),
                finding.new_partners.as_slice(),
            ),
        };
        let out = &mut self.out;
        if self.agent != (of_proposer, agent) {
            (self.agent, self.before) = ((of_proposer, agent), (out.len, out.id_len));
        }
        let lists = [
            partners,
            new_partners,
            finding.pushed_up.as_slice(),
            finding.proposer_list.as_slice(),
            finding.receiver_list.as_slice(),
        ];
        let needed: usize = lists.iter().map(|list| list.len()).sum();
        if out.len == out.capacity || needed > out.id_capacity - out.id_len {
            (out.len, out.id_len) = self.before;
            self.full = true;
            return ControlFlow::Break(());
        }
        let [
            partners,
            new_partners,
            pushed_up,
            proposer_list,
            receiver_list,
        ] = lists.map(|list| {
            let start = out.id_len;
            out.id_len += list.len();
            // SAFETY: there is room, as checked above, and the list lies in the workspace.
            unsafe {
                out.ids
                    .add(start)
                    .copy_from_nonoverlapping(list.as_ptr(), list.len())
            };
            twosided_span {
                start: start as u32,
                len: list.len() as u32,
            }
        });
        let written = twosided_finding {
            gain: finding.gain.unwrap_or(0),
            manipulation: finding.manipulation as u32,
            agent,
            accomplice,
            decided: finding.gain.is_some().into(),
            partners,
            new_partners,
            pushed_up,
            proposer_list,
            receiver_list,
        };
        // SAFETY: there is room, as checked above.
        unsafe { out.findings.add(out.len).write(written) };
        out.len += 1;
        ControlFlow::Continue(())
    }
}

/// Does `audit` for the receivers and the proposers in `agents`, with a writer into `findings`,
/// and leaves in `agents` those whose findings did not fit. The receivers' must come first.
///
/// # Safety
/// The calling rules.
pub(super) unsafe fn write_findings(
    call: &Call,
    agents: *mut twosided_agents,
    findings: *mut twosided_findings,
    audit: impl FnOnce(Range<u32>, Range<u32>, &mut Writer) -> Result<(), Error>,
) -> Result<(), Error> {
    // SAFETY: every pointer is claimed before it is used, and valid by the contract.
    unsafe {
        let (asked, given) = (
            call.claim(agents, 1, Role::Exclusive)?.read(),
            call.claim(findings, 1, Role::Exclusive)?,
        );
        let (capacity, id_capacity) = ((*given).capacity, (*given).id_capacity);
        let out = twosided_findings {
            findings: call.claim((*given).findings, capacity, Role::Exclusive)?,
            capacity,
            len: 0,
            ids: call.claim((*given).ids, id_capacity, Role::Exclusive)?,
            // A span's start has 32 bits.
            id_capacity: id_capacity.min(u32::MAX as usize),
            id_len: 0,
        };
        let mut writer = Writer {
            out,
            agent: (false, NONE),
            before: (0, 0),
            full: false,
        };
        let range = |first: u32, count| first..first.saturating_add(count);
        let mut receivers = range(asked.first_receiver, asked.receivers);
        let mut proposers = range(asked.first_proposer, asked.proposers);
        audit(receivers.clone(), proposers.clone(), &mut writer)?;

        (receivers.start, proposers.start) = match (writer.full, writer.agent) {
            (false, _) => (receivers.end, proposers.end),
            (true, (false, receiver)) => (receiver, proposers.start),
            (true, (true, proposer)) => (receivers.end, proposer),
        };
        ((*given).len, (*given).id_len) = (writer.out.len, writer.out.id_len);
        agents.write(twosided_agents {
            first_receiver: receivers.start,
            receivers: receivers.end - receivers.start,
            first_proposer: proposers.start,
            proposers: proposers.end - proposers.start,
        });
    }
    Ok(())
}

/// Writes each way in which these receivers can surely gain, by id and then by
/// manipulation, and then each of these proposers who can win something for the
/// receivers. Whoever has no finding can gain nothing in that way. `flags` is 0 or
/// `TWOSIDED_ONE_SEAT`.
///
/// It stops before the first agent whose findings do not fit, and leaves in `agents`
/// those who remain. Call it again, with more room, until both counts are 0.
///
/// A finding does not depend on the ranges, so split the agents over threads as you
/// like. Each call begins with a run and a survey of the whole market, unless the
/// workspace is from `twosided_hold_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_audit(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    agents: *mut twosided_agents,
    flags: u32,
    findings: *mut twosided_findings,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let scope = match arguments::flags(flags, TWOSIDED_ONE_SEAT)? {
            true => Scope::OneSeat,
            false => Scope::Full,
        };
        write_findings(call, agents, findings, |receivers, proposers, writer| {
            market.audit(workspace, receivers, proposers, scope, |finding| {
                writer.write(finding)
            })
        })
    })
}
