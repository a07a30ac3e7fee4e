//! What a group can do together.

use super::arguments;
use super::c_void;
use super::call::{Call, Role, located_with, status, usable};
use super::manipulation::TWOSIDED_SHORTEN;
use super::types::*;
use crate::base::ids::someone;
use crate::{
    Agent, Error, Fault, Group, GroupStrategy, Matching, NONE, Obstacle, Proposer, Receiver,
    ReportedList,
};

/// Flag of `twosided_efficient_matching`: every proposer consents.
pub const TWOSIDED_ALL_CONSENT: u32 = 1024;

/// A good budget for `twosided_best_for_group`.
pub const TWOSIDED_GROUP_BUDGET: u64 = 4096;
const _: () = assert!(TWOSIDED_GROUP_BUDGET == crate::GROUP_BUDGET);

/// Obstacle: there is none, and the group can bring the matching about.
pub const TWOSIDED_NO_OBSTACLE: u32 = 0;
/// Obstacle: two would rather be together, under any reports that the group may make.
pub const TWOSIDED_BLOCKING_PAIR: u32 = 1;
/// Obstacle: some receivers are caught in a cycle. Under any reports that make the matching
/// stable, the best proposer whom each of them turns away is held by another of them.
/// Deferred acceptance would let those proposers move up.
pub const TWOSIDED_CYCLE: u32 = 2;

/// Proposers and receivers who choose their reports together. Each member reorders the
/// true list and, with `TWOSIDED_SHORTEN`, may also leave names out. A NULL group is nobody.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_group {
    /// The proposers' ids, in any order.
    pub proposers: *const u32,
    /// How many they are.
    pub proposers_len: usize,
    /// The receivers' ids, in any order.
    pub receivers: *const u32,
    /// How many they are.
    pub receivers_len: usize,
}

/// What a group reports, and the outcome. Zero it, then point the buffers that you want at
/// your arrays.
///
/// The lists of a side are packed. For each member who misreports, by id, come the member's
/// id, the length of the list, and its entries. Anyone who is left out is truthful. So room
/// for each member's true list and two more ids always suffices.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_group_strategy {
    /// Each proposer's partner under the reports.
    pub matching: twosided_buffer,
    /// The proposers' packed lists.
    pub proposer_lists: twosided_buffer,
    /// The receivers' packed lists.
    pub receiver_lists: twosided_buffer,
    /// Ranks won in the true lists, over all seats of the beneficiary or else of all
    /// receivers. It is 0 from `twosided_bring_about`.
    pub gain: u64,
}

/// What stands in a group's way. Zero it, then point `receivers` at an array if you want them.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_obstacle {
    /// `TWOSIDED_NO_OBSTACLE`, `TWOSIDED_BLOCKING_PAIR` or `TWOSIDED_CYCLE`.
    pub kind: u32,
    /// The blocking pair; otherwise both ids are `TWOSIDED_NONE`.
    pub pair: twosided_pair,
    /// The receivers caught in the cycle, by id; otherwise empty.
    pub receivers: twosided_buffer,
}

/// Lists with which a group makes deferred acceptance give exactly this matching, stable or
/// not. `obstacle` tells whether there are any; if not, the strategy is empty. The time is
/// linear in the lists.
///
/// The matching is as for `twosided_blocking_pairs`. With a NULL group, this tells whether it
/// is the truthful outcome. `flags` is 0 or `TWOSIDED_SHORTEN`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_bring_about(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    matching: *const u32,
    len: usize,
    group: *const twosided_group,
    flags: u32,
    strategy: *mut twosided_group_strategy,
    obstacle: *mut twosided_obstacle,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules, and everything is reserved before anything is written.
    unsafe {
        located_with::<12>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let (matching, group) = (call.array(matching, len)?, read_group(call, group, flags)?);
            let (strategy, obstacle) = (call.output(strategy)?, call.output(obstacle)?);
            let found = market.bring_about(workspace, matching, &group)?;
            let (kind, [proposer, receiver], caught) = match found {
                Ok(_) => (TWOSIDED_NO_OBSTACLE, [NONE; 2], &[][..]),
                Err(Obstacle::BlockingPair(him, her)) => {
                    (TWOSIDED_BLOCKING_PAIR, [him.0, her.0], &[][..])
                }
                Err(Obstacle::Cycle(caught)) => (TWOSIDED_CYCLE, [NONE; 2], caught.as_slice()),
            };
            let receivers =
                call.reserve_in(&raw mut (*obstacle).receivers, caught.len(), Role::Output);
            let targets = StrategyTargets::reserve(call, strategy, found.as_ref().ok());
            let (receivers, targets) = (receivers?, targets?);

            targets.write(found.as_ref().ok());
            (*obstacle).kind = kind;
            (*obstacle).pair = twosided_pair { proposer, receiver };
            write_each(receivers, caught.iter().copied());
            Ok(())
        })
    }
}

/// The bytes that `twosided_best_for_group` needs for the market's present lists and seats,
/// whatever the group: a multiple of 8. Finding that out takes one pass through the rotations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_best_for_group_size(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    bytes: *mut usize,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        call.write(bytes, market.best_for_group_words(workspace)? * 8)
    })
}

/// The best stable matching that a group can bring about while its proposers keep their
/// partners. It is best for the `beneficiary`, who need not be a member; with `TWOSIDED_NONE`,
/// by the ranks won over all receivers. Where nothing can be won, everyone is truthful.
///
/// `memory` is 8-aligned scratch for this call. `flags` is 0 or `TWOSIDED_SHORTEN`.
///
/// The problem is NP-complete. The exact search may return to an earlier choice `budget`
/// times, and past that ends in `TWOSIDED_UNDECIDED`, never in a guess. A single member needs
/// no budget, and nor do receivers alone who may shorten.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_best_for_group(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    memory: *mut c_void,
    bytes: usize,
    group: *const twosided_group,
    beneficiary: u32,
    flags: u32,
    budget: u64,
    strategy: *mut twosided_group_strategy,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<10>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let memory = call.memory(memory, bytes, bytes / 8)?;
            let (group, strategy) = (read_group(call, group, flags)?, call.output(strategy)?);
            let beneficiary = someone(beneficiary);
            let found = market.best_for_group(workspace, memory, &group, beneficiary, budget)?;
            StrategyTargets::reserve(call, strategy, Some(&found))?.write(Some(&found));
            Ok(())
        })
    }
}

/// Each proposer who can gain through some group of proposers in which nobody who misreports
/// loses, with the best receiver to be had so, by proposer. The helpers may shorten
/// their lists. These gains cannot in general all be had at once. The time is linear in the lists.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_best_with_help(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    gains: *mut twosided_pair_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let best = Matching(market.best_with_help(workspace)?);
        call.write_pairs(gains, |visit| {
            best.couples()
                .for_each(|(proposer, receiver)| visit(proposer, receiver));
            Ok(())
        })
    })
}

/// Kesten's efficiency-adjusted matching, where the `consenting` proposers waive the
/// priorities that do them no good. No proposer is worse off in it than under deferred
/// acceptance, but it need not be stable. The time is linear in the lists.
///
/// `moved_up` are the proposers who are better off, and `waived` those in a blocking pair,
/// both by id. `flags` is 0, or `TWOSIDED_ALL_CONSENT` with a `len` of 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_efficient_matching(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    consenting: *const u32,
    len: usize,
    flags: u32,
    matching: *mut twosided_buffer,
    moved_up: *mut twosided_buffer,
    waived: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<10>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let consenting = match arguments::flags(flags, TWOSIDED_ALL_CONSENT)? {
                true if len > 0 => return Err(Error::wrong_length(len)),
                true => None,
                false => Some(call.array(consenting, len)?),
            };
            let found = market.efficient_matching(workspace, consenting)?;
            call.write_all(&[
                (call.output(matching)?, found.matching.as_slice()),
                (call.output(moved_up)?, found.moved_up.as_slice()),
                (call.output(waived)?, found.waived.as_slice()),
            ])
        })
    }
}

/// The bytes that `twosided_group_what_if` needs for a copy of the market, a multiple of 8.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_group_what_if_size(
    market: *const twosided_market,
    bytes: *mut usize,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.write(bytes, call.market(market)?.group_what_if_words() * 8) })
}

/// The outcome when any agents report other lists, packed as in `twosided_group_strategy`
/// but in any order. Each may reorder and shorten its owner's true list. `memory` is 8-aligned
/// scratch for this call, and the market is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_group_what_if(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    memory: *mut c_void,
    bytes: usize,
    proposing_side: u32,
    proposer_lists: *const u32,
    proposer_len: usize,
    receiver_lists: *const u32,
    receiver_len: usize,
    matching: *mut twosided_buffer,
    fault: *mut Fault,
) -> twosided_status {
    // SAFETY: the calling rules.
    unsafe {
        located_with::<8>(fault, |call| {
            let (market, workspace) = call.handles(market, workspace)?;
            let memory = call.memory(memory, bytes, market.group_what_if_words())?;
            let proposing = arguments::side(proposing_side)?;
            let his = unpack(call.array(proposer_lists, proposer_len)?)?;
            let hers = unpack(call.array(receiver_lists, receiver_len)?)?;
            let outcome = market.group_what_if(workspace, memory, proposing, his, hers)?;
            call.write_ids(matching, outcome.as_slice())
        })
    }
}

/// # Safety
/// The calling rules.
unsafe fn read_group<'a>(
    call: &Call,
    given: *const twosided_group,
    flags: u32,
) -> Result<Group<'a>, Error> {
    let mut group = Group {
        shorten: arguments::flags(flags, TWOSIDED_SHORTEN)?,
        ..Group::default()
    };
    if !given.is_null() {
        // It is read here and now, so any output may lie over it.
        call.check(
            usable(given)?.addr(),
            size_of::<twosided_group>(),
            Role::Input,
        )?;
        // SAFETY: readable by the contract, and so are its arrays.
        unsafe {
            group.proposers = call.array((*given).proposers, (*given).proposers_len)?;
            group.receivers = call.array((*given).receivers, (*given).receivers_len)?;
        }
    }
    Ok(group)
}

/// The packed lists of a strategy's `A`s.
fn pack<A: Agent>(strategy: &GroupStrategy<'_>) -> impl Iterator<Item = u32> {
    strategy.misreporting().flat_map(|member: A| {
        let head = [member.id(), strategy.list(member).count() as u32];
        head.into_iter().chain(strategy.list(member).map(Agent::id))
    })
}

/// The lists in `packed`, unless the last is cut off.
fn unpack<A: Agent>(packed: &[u32]) -> Result<impl Iterator<Item = ReportedList<'_, A>>, Error> {
    fn split_first<'a, A: Agent>(rest: &mut &'a [u32]) -> Option<ReportedList<'a, A>> {
        let (&[owner, len], entries) = rest.split_first_chunk()?;
        let (list, after) = entries.split_at_checked(len as usize)?;
        *rest = after;
        Some((A::from_id(owner), list))
    }

    let mut rest = packed;
    while split_first::<A>(&mut rest).is_some() {}
    if !rest.is_empty() {
        let error = Error::wrong_length(packed.len()).of(A::SIDE, NONE);
        return Err(error.at(packed.len() - rest.len()));
    }
    rest = packed;
    Ok(core::iter::from_fn(move || split_first(&mut rest)))
}

/// Where the parts of a strategy go. A part that is not wanted goes nowhere.
struct StrategyTargets {
    matching: Option<*mut u32>,
    proposer_lists: Option<*mut u32>,
    receiver_lists: Option<*mut u32>,
    gain: *mut u64,
}

impl StrategyTargets {
    /// Tells every buffer its length, and claims the room.
    ///
    /// # Safety
    /// `target` is claimed, and keeps to the calling rules.
    unsafe fn reserve(
        call: &Call,
        target: *mut twosided_group_strategy,
        strategy: Option<&GroupStrategy<'_>>,
    ) -> Result<Self, Error> {
        let lens = strategy.map_or([0; 3], |found| {
            let matching = found.matching().as_slice().len();
            [
                matching,
                pack::<Proposer>(found).count(),
                pack::<Receiver>(found).count(),
            ]
        });
        // SAFETY: by the contract.
        unsafe {
            let matching = call.reserve_in(&raw mut (*target).matching, lens[0], Role::Output);
            let his = call.reserve_in(&raw mut (*target).proposer_lists, lens[1], Role::Output);
            let hers = call.reserve_in(&raw mut (*target).receiver_lists, lens[2], Role::Output);
            Ok(StrategyTargets {
                matching: matching?,
                proposer_lists: his?,
                receiver_lists: hers?,
                gain: &raw mut (*target).gain,
            })
        }
    }

    /// # Safety
    /// The targets were reserved for this strategy.
    unsafe fn write(self, strategy: Option<&GroupStrategy<'_>>) {
        // SAFETY: each target is claimed, and has room for its part by the contract.
        unsafe {
            self.gain.write(strategy.map_or(0, |found| found.gain));
            if let Some(found) = strategy {
                write_each(self.matching, found.matching().as_slice().iter().copied());
                write_each(self.proposer_lists, pack::<Proposer>(found));
                write_each(self.receiver_lists, pack::<Receiver>(found));
            }
        }
    }
}

/// # Safety
/// `target` was reserved for as many ids.
unsafe fn write_each(target: Option<*mut u32>, ids: impl Iterator<Item = u32>) {
    if let Some(target) = target {
        for (slot, id) in ids.enumerate() {
            // SAFETY: by the contract.
            unsafe { target.add(slot).write(id) };
        }
    }
}
