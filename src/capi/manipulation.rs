//! The optimal manipulations.

use super::arguments;
use super::call::{Call, status};
use super::types::*;
use crate::{Error, Outcomes, Proposer, PushUps, Receiver, Regret, Strategy};

/// Flag of `twosided_accomplice_manipulation`: the accomplice may end up with a worse partner
/// than under the truth, which the paper calls regret.
pub const TWOSIDED_ALLOW_REGRET: u32 = 1;
/// Flag of `twosided_pair_manipulation`: the outcome must be stable under the true lists. That
/// can cost the receiver something (the paper's Remark 1).
pub const TWOSIDED_STABLE_ONLY: u32 = 2;
/// Flag of `twosided_one_for_all`: push up as few receivers as give the same outcome (the
/// paper's Algorithm 2), not the whole no-regret set.
pub const TWOSIDED_FEWEST: u32 = 4;
/// Flag of `twosided_self_manipulation`: the receiver may also leave proposers out.
pub const TWOSIDED_SHORTEN: u32 = 32;

/// An optimal manipulation: for a receiver, its best sure gain. Line up its partners, worst
/// first. A sure gain makes none of them worse and some better. The best has the best weakest
/// partner, then the best next weakest, and so on. With several seats, another sure gain may
/// win more ranks in all. With one seat, as in the paper, it is simply the best partner.
///
/// Where nothing can be gained, it has the true lists, the truthful matching and a gain of 0.
/// Zero it, then point the buffers that you want at your arrays.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_strategy {
    /// Each proposer's partner under the misreport.
    pub matching: twosided_buffer,
    /// What the accomplice reports: the proposer who misreports. Empty if there is none.
    pub proposer_list: twosided_buffer,
    /// What the receiver reports; empty if it does not take part.
    pub receiver_list: twosided_buffer,
    /// The receivers whom the accomplice pushes up: moves from below the truthful partner to
    /// above.
    pub pushed_up: twosided_buffer,
    /// Ranks won in the receiver's true list, summed over its seats. An empty seat counts as
    /// the rank after the list's end. For one-for-all, the sum over all receivers.
    pub gain: u64,
}

unsafe fn write_strategy(
    call: &Call,
    target: *mut twosided_strategy,
    strategy: Strategy<'_>,
) -> Result<(), Error> {
    let target = call.output(target)?;
    // SAFETY: claimed; valid by the calling rules.
    unsafe {
        call.write_all(&[
            (&raw mut (*target).matching, strategy.matching.as_slice()),
            (
                &raw mut (*target).proposer_list,
                strategy.proposer_list.as_slice(),
            ),
            (
                &raw mut (*target).receiver_list,
                strategy.receiver_list.as_slice(),
            ),
            (&raw mut (*target).pushed_up, strategy.pushed_up.as_slice()),
        ])?;
        (*target).gain = strategy.gain;
    }
    Ok(())
}

/// Self manipulation (the paper's Section 2): the best sure gain that a receiver can get by
/// reordering its own list. With one seat, the list promotes at most one proposer, and the
/// outcome is stable. Unlike the paper, this takes any number of seats.
///
/// `flags` is 0 or `TWOSIDED_SHORTEN`, which the paper does not cover. No other report, such as
/// fewer seats, wins more than shortening.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_self_manipulation(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    receiver: u32,
    flags: u32,
    strategy: *mut twosided_strategy,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let found = match arguments::flags(flags, TWOSIDED_SHORTEN)? {
            true => market.shortening_manipulation(workspace, Receiver(receiver))?,
            false => market.self_manipulation(workspace, Receiver(receiver))?,
        };
        write_strategy(call, strategy, found)
    })
}

/// Every partner, better or worse, that a receiver with one seat can get by reordering its own
/// list, in its true order. These are its partners under the lists of the paper's Lemma 1.
///
/// With several seats this is `TWOSIDED_UNSUPPORTED`: whether it can get one proposer then
/// depends on whom else it takes. `twosided_self_manipulation` gives its best set, and it can
/// get any one of `twosided_proposers_of` whom it lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_attainable_partners(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    receiver: u32,
    partners: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        call.write_ids(
            partners,
            market
                .attainable_partners(workspace, Receiver(receiver))?
                .as_slice(),
        )
    })
}

/// Accomplice manipulation (the paper's Section 2): the best sure gain that a receiver can get
/// when only the proposer, its accomplice, misreports. The list promotes at most one receiver
/// (Proposition 14). Unlike the paper, this takes any number of seats.
///
/// The accomplice keeps the truthful partner and the outcome is stable (Proposition 4), unless
/// `flags` is `TWOSIDED_ALLOW_REGRET`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_accomplice_manipulation(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    receiver: u32,
    flags: u32,
    strategy: *mut twosided_strategy,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let regret = match arguments::flags(flags, TWOSIDED_ALLOW_REGRET)? {
            true => Regret::Allowed,
            false => Regret::Forbidden,
        };
        let found = market.accomplice_manipulation(
            workspace,
            Proposer(proposer),
            Receiver(receiver),
            regret,
        )?;
        write_strategy(call, strategy, found)
    })
}

/// Pair manipulation (the paper's Algorithm 1 and Theorem 1): the best sure gain that a
/// receiver can get when it and the proposer both misreport, and the proposer keeps the
/// truthful partner. That condition can leave the receiver with less than it wins alone.
/// `flags` is 0 or `TWOSIDED_STABLE_ONLY`.
///
/// The paper has one seat each and complete lists. With several seats, no flag and two who do
/// not list each other, the exact search can be too long. It then ends in `TWOSIDED_UNDECIDED`,
/// never in a guess.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_pair_manipulation(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    receiver: u32,
    flags: u32,
    strategy: *mut twosided_strategy,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let outcomes = match arguments::flags(flags, TWOSIDED_STABLE_ONLY)? {
            true => Outcomes::StableOnly,
            false => Outcomes::Any,
        };
        let found = market.pair_manipulation(
            workspace,
            Proposer(proposer),
            Receiver(receiver),
            outcomes,
        )?;
        write_strategy(call, strategy, found)
    })
}

/// One-for-all (the paper's Theorem 2): the proposer's report that is best for every receiver
/// at once, of those that keep the proposer's truthful partner. The outcome is stable
/// (Corollary 3). Unlike the paper, this takes any number of seats. `flags` is 0 or
/// `TWOSIDED_FEWEST`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_one_for_all(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    flags: u32,
    strategy: *mut twosided_strategy,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let push_ups = match arguments::flags(flags, TWOSIDED_FEWEST)? {
            true => PushUps::Fewest,
            false => PushUps::All,
        };
        write_strategy(
            call,
            strategy,
            market.one_for_all(workspace, Proposer(proposer), push_ups)?,
        )
    })
}

/// The no-regret set (the paper's Section 4): the receivers whom the proposer can push up, from
/// below the truthful partner to above, and still keep that partner. They come in the
/// proposer's order. The paper's set also counts the partner and those above.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_no_regret_set(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    proposer: u32,
    receivers: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        call.write_ids(
            receivers,
            market
                .no_regret_set(workspace, Proposer(proposer))?
                .as_slice(),
        )
    })
}
