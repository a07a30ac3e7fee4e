//! All stable matchings.

use super::arguments;
use super::c_void;
use super::call::{Role, status};
use super::types::*;
use crate::{ErrorKind, Lattice, Proposer, Receiver, Side};

/// The agents of a side whose partners are not the same in all stable matchings, by id.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_varying_agents(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    side: u32,
    agents: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        let ids = match arguments::side(side)? {
            Side::Proposers => market.varying_agents::<Proposer>(workspace)?.as_slice(),
            Side::Receivers => market.varying_agents::<Receiver>(workspace)?.as_slice(),
        };
        call.write_ids(agents, ids)
    })
}

/// The bytes that the lattice of the market's present lists and seats needs, a
/// multiple of 8. Finding that out takes one pass through the rotations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_size(
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    bytes: *mut usize,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        call.write(bytes, Lattice::words_needed(market, workspace)? * 8)
    })
}

/// Makes the market's lattice in `memory`, in time linear in the lists. If the memory
/// proves too small, what it held before is lost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_init(
    memory: *mut c_void,
    bytes: usize,
    market: *const twosided_market,
    workspace: *mut twosided_workspace,
    lattice: *mut *mut twosided_lattice,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (market, workspace) = call.handles(market, workspace)?;
        call.output(lattice)?;
        let words = call.memory(memory, bytes, bytes / 8)?;
        Lattice::new_in(words, market, workspace)?;
        lattice.write(memory.cast());
        Ok(())
    })
}

/// Every pair who are together in some stable matching, by proposer and then in the proposer's order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_stable_pairs(
    lattice: *mut twosided_lattice,
    pairs: *mut twosided_pair_buffer,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let lattice = call.lattice(lattice)?;
        call.write_pairs(pairs, |visit| {
            for (proposer, receiver) in lattice.stable_pairs() {
                visit(proposer, receiver);
            }
            Ok(())
        })
    })
}

/// How many rotations there are. They are numbered from 0, in an order in which they
/// can all be made.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_rotation_count(
    lattice: *mut twosided_lattice,
    count: *mut u32,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.write(count, call.lattice(lattice)?.rotations().len() as u32) })
}

/// The couples that a rotation parts, at most one for each receiver: each proposer
/// moves to the next couple's receiver, and the last to the first's. `predecessors`
/// are rotations that must come first, each with a lower number, so there are at most
/// `rotation` of them. The whole order is the transitive closure of these.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_rotation(
    lattice: *mut twosided_lattice,
    rotation: u32,
    pairs: *mut twosided_pair_buffer,
    predecessors: *mut twosided_buffer,
) -> twosided_status {
    // SAFETY: the calling rules, and each answer is checked to fit.
    status(|call| unsafe {
        let lattice = call.lattice(lattice)?;
        let rotation = lattice.rotation(rotation).ok_or(ErrorKind::IdOutOfRange)?;
        let pairs = call.reserve(pairs, rotation.pairs().len(), Role::Exclusive);
        let predecessors = call.reserve(predecessors, rotation.predecessors().len(), Role::Output);
        let (pairs, predecessors) = (pairs?, predecessors?);
        if let Some(target) = pairs {
            for (slot, (Proposer(proposer), Receiver(receiver))) in rotation.pairs().enumerate() {
                target.add(slot).write(twosided_pair { proposer, receiver });
            }
        }
        if let Some(target) = predecessors {
            for (slot, number) in rotation.predecessors().enumerate() {
                target.add(slot).write(number);
            }
        }
        Ok(())
    })
}

/// The next stable matching, with `found` set to 1, until each has come exactly once.
/// Then `found` is 0 and no id is written. The first is the proposers' best and the last
/// the receivers'. Other calls may come between, and a failure skips nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_next(
    lattice: *mut twosided_lattice,
    matching: *mut twosided_buffer,
    found: *mut u32,
) -> twosided_status {
    // SAFETY: the calling rules, and the matching is checked to fit.
    status(|call| unsafe {
        let (mut lattice, found) = (call.lattice(lattice)?, call.output(found)?);
        let target = call.reserve(matching, lattice.proposers(), Role::Output)?;
        let next = lattice.next_matching().map(|next| next.as_slice());
        if let (Some(target), Some(ids)) = (target, next) {
            target.copy_from_nonoverlapping(ids.as_ptr(), ids.len());
        }
        found.write(next.is_some().into());
        Ok(())
    })
}

/// Makes `twosided_lattice_next` start again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_rewind(
    lattice: *mut twosided_lattice,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe { call.lattice(lattice).map(|mut lattice| lattice.rewind()) })
}

/// How many stable matchings there are, or `limit` if that is less. They can be
/// exponentially many, and the time grows with the answer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_count(
    lattice: *mut twosided_lattice,
    limit: u64,
    count: *mut u64,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (mut lattice, count) = (call.lattice(lattice)?, call.output(count)?);
        count.write(lattice.count(limit));
        Ok(())
    })
}

/// The stable matching with the least sum of both partners' ranks over its couples,
/// with that sum. Ranks count from 0. Of several, it is the best for the proposers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_egalitarian(
    lattice: *mut twosided_lattice,
    matching: *mut twosided_buffer,
    sum: *mut u64,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (mut lattice, sum) = (call.lattice(lattice)?, call.output(sum)?);
        let (best, least) = lattice.egalitarian();
        call.write_ids(matching, best.as_slice())?;
        sum.write(least);
        Ok(())
    })
}

/// As `twosided_lattice_egalitarian`, for the worst rank that anyone gives a partner.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_lattice_minimum_regret(
    lattice: *mut twosided_lattice,
    matching: *mut twosided_buffer,
    regret: *mut u32,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let (mut lattice, regret) = (call.lattice(lattice)?, call.output(regret)?);
        let (best, least) = lattice.minimum_regret();
        call.write_ids(matching, best.as_slice())?;
        regret.write(least.0);
        Ok(())
    })
}
