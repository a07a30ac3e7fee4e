//! The audit as a report of fixed size for each agent.

use super::arguments;
use super::call::{Role, status};
use super::types::*;
use crate::{Agent, Best, NONE, Proposer, Receiver, Side};

fn id_or_none(agent: Option<impl Agent>) -> u32 {
    agent.map_or(NONE, Agent::id)
}

/// The best that a receiver can get by one kind of manipulation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_best {
    /// Its partner then, or `TWOSIDED_NONE`.
    pub partner: u32,
    /// Ranks won.
    pub gain: u32,
    /// The lowest-numbered proposer with whose help it wins them; `TWOSIDED_NONE`
    /// if it acts alone or gains nothing.
    pub accomplice: u32,
}

impl From<Best> for twosided_best {
    fn from(best: Best) -> Self {
        twosided_best {
            partner: id_or_none(best.partner),
            gain: best.gain,
            accomplice: id_or_none(best.accomplice),
        }
    }
}

/// What a receiver can gain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_receiver_report {
    /// 1 if it has exactly one seat. If 0, it was not examined, and the fields
    /// below say nothing of what it can gain; `twosided_audit` examines it too.
    pub examined: u32,
    /// The truthful partner, or `TWOSIDED_NONE`.
    pub partner: u32,
    /// By self manipulation.
    pub alone: twosided_best,
    /// By any one accomplice who keeps the truthful partner.
    pub accomplice: twosided_best,
    /// As a pair with any one proposer; the outcome need not be stable.
    pub pair: twosided_best,
}

/// What a proposer can win for the receivers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_proposer_report {
    /// The gain of `twosided_one_for_all`.
    pub gain: u64,
    /// The truthful partner, or `TWOSIDED_NONE`.
    pub partner: u32,
    /// The fewest receivers that the proposer must push up to win that.
    pub push_ups: u32,
}

/// Writes `count` reports, for the receivers from `first` on. A report does not
/// depend on the range, so split the agents over threads as you like. Each call
/// begins with a run and a survey of the whole market, unless the workspace is from
/// `twosided_hold_run`. `flags` is 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_audit_receivers(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    first: u32,
    count: u32,
    flags: u32,
    reports: *mut twosided_receiver_report,
) -> twosided_status {
    // SAFETY: the calling rules; the audit visits only the `count` agents from `first`.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        arguments::flags(flags, 0)?;
        // A range past the side is refused as such, however short the array.
        market.check_range(Side::Receivers, first, count)?;
        let reports = call.claim(reports, count as usize, Role::Exclusive)?;
        market.audit_receivers(workspace, Receiver(first), count, |receiver, found| {
            let report = found.unwrap_or_default();
            reports
                .add((receiver.0 - first) as usize)
                .write(twosided_receiver_report {
                    examined: found.is_some().into(),
                    partner: id_or_none(report.partner),
                    alone: report.alone.into(),
                    accomplice: report.accomplice.into(),
                    pair: report.pair.into(),
                });
        })
    })
}

/// As `twosided_audit_receivers`, for proposers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_audit_proposers(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    first: u32,
    count: u32,
    flags: u32,
    reports: *mut twosided_proposer_report,
) -> twosided_status {
    // SAFETY: the calling rules; the audit visits only the `count` agents from `first`.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        arguments::flags(flags, 0)?;
        // A range past the side is refused as such, however short the array.
        market.check_range(Side::Proposers, first, count)?;
        let reports = call.claim(reports, count as usize, Role::Exclusive)?;
        market.audit_proposers(workspace, Proposer(first), count, |proposer, report| {
            reports
                .add((proposer.0 - first) as usize)
                .write(twosided_proposer_report {
                    gain: report.gain,
                    partner: id_or_none(report.partner),
                    push_ups: report.push_ups,
                });
        })
    })
}
