//! The best stable matching that a group can bring about while its proposers keep their
//! partners. Deciding even whether one receiver can gain is NP-complete, so this is a search.
//!
//! A stable matching is a set of rotations that holds all their predecessors, and each
//! rotation helps the receivers in it. Call a rotation of the set *final* if no other needs
//! it. The cycles of the true pointers are just the final rotations, so every trap holds some.
//! A trap remains in every smaller set that has all of those.
//!
//! So the search starts with every rotation that moves no member among the proposers. While
//! there is a trap, it drops one of the trap's final rotations. Where there was a choice, it
//! later returns, keeps that rotation, and tries another.

use core::mem::MaybeUninit;

use super::goal::Goal;
use super::group::Group;
use super::rotations::{Rotations, State};
use super::strategy::GroupStrategy;
use super::walk::Walk;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Receiver;
use crate::lattice::Lattice;
use crate::market::Market;
use crate::workspace::Workspace;

/// A good budget for [`Market::best_for_group`].
pub const GROUP_BUDGET: u64 = 4096;

impl Market {
    /// How many `u64`s of memory [`Market::best_for_group`] needs for the present lists and
    /// seats, whatever the group. Finding that out takes one pass through the rotations.
    pub fn best_for_group_words(&self, workspace: &mut Workspace) -> Result<usize, Error> {
        let (lattice, rotations) = Lattice::measure(self, workspace)?;
        let words = lattice as u64 + u64::from(rotations) * Rotations::WORDS_EACH as u64;
        match words <= isize::MAX as u64 / 8 {
            true => Ok(words as usize),
            false => Err(ErrorKind::TooLarge.into()),
        }
    }

    /// The best stable matching that a group can bring about while its proposers keep their
    /// partners: for the `beneficiary`, who need not be a member, or else by the ranks won
    /// over all receivers. Where nothing can be won, everyone is truthful.
    ///
    /// The search may return to an earlier choice `budget` times. Past that it ends in
    /// [`ErrorKind::Undecided`], never in a guess. A single member needs no budget, and nor
    /// do receivers alone who may shorten.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut memory = Box::new_uninit_slice(market.best_for_group_words(workspace)?);
    /// let group = Group { proposers: &[2], receivers: &[1], shorten: false };
    /// let strategy = market.best_for_group(workspace, &mut memory, &group, None, GROUP_BUDGET)?;
    /// assert_eq!((strategy.matching().as_slice(), strategy.gain), (&[0, 1, 2][..], 2));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn best_for_group<'a>(
        &'a self,
        workspace: &'a mut Workspace,
        mut memory: &mut [MaybeUninit<u64>],
        group: &Group<'_>,
        beneficiary: Option<Receiver>,
        budget: u64,
    ) -> Result<GroupStrategy<'a>, Error> {
        beneficiary.map_or(Ok(()), |receiver| self.check_agent(receiver))?;
        let mut lattice = Lattice::take_from(&mut memory, self, workspace)?;
        let mut room = workspace.room(self)?;
        let truthful = lattice.next_matching().map(|first| first.as_slice());
        let mut goal = Goal::of_matching(self, truthful.unwrap_or_default(), group, &mut room)?;
        let mut walk = Walk::new(&mut room);

        let mut rotations = Rotations::new(&lattice, &mut goal, beneficiary, memory, &mut room)?;
        let gain = search(&mut rotations, &mut walk, budget)?;

        walk.forget_all();
        let is_trapped = walk.finds_any_trap(&goal);
        debug_assert!(!is_trapped);
        let mut strategy = GroupStrategy::new(goal, walk, &mut room);
        strategy.gain = gain;
        Ok(strategy)
    }
}

/// Leaves the best set of rotations made, and returns its gain.
fn search(set: &mut Rotations<'_, '_>, walk: &mut Walk<'_>, mut budget: u64) -> Result<u64, Error> {
    set.make_all_allowed();
    let mut best_gain = 0;
    loop {
        if drop_until_safe(set, walk, best_gain) {
            best_gain = set.gain();
            set.remember_as_best();
        }
        if !return_to_a_choice(set, best_gain) {
            set.shrink_to_best();
            return Ok(best_gain);
        }
        budget = budget.checked_sub(1).ok_or(ErrorKind::Undecided)?;
    }
}

/// Drops rotations until no trap is left. Returns whether that succeeds with more than `best_gain`.
fn drop_until_safe(set: &mut Rotations<'_, '_>, walk: &mut Walk<'_>, best_gain: u64) -> bool {
    // A drop can trap receivers who were found safe before it, so only a pass without one counts.
    let mut has_dropped = true;
    while has_dropped && set.gain() > best_gain {
        has_dropped = false;
        walk.forget_all();
        for rotation in set.numbers().rev() {
            while let Some(start) = set.leader_if_final(rotation)
                && walk.finds_trap_in(set.goal(), start)
            {
                if !drop_from_trap(set, walk) || set.gain() <= best_gain {
                    return false;
                }
                walk.forget_stack();
                has_dropped = true;
            }
        }
    }
    set.gain() > best_gain
}

/// Drops the trap's final rotation that gains least, unless all of them must be kept.
fn drop_from_trap(set: &mut Rotations<'_, '_>, walk: &Walk<'_>) -> bool {
    let candidates = || {
        let finals = walk.trap().iter().filter_map(|her| set.final_led_by(her));
        finals.filter(|&rotation| set.state(rotation) != State::KEPT)
    };
    let Some(least) = candidates().min_by_key(|&rotation| set.gain_of(rotation)) else {
        return false;
    };
    let state = match candidates().count() {
        1 => State::DROPPED,
        _ => State::DROPPED_BY_CHOICE,
    };
    set.decide(least, state);
    true
}

/// Takes decisions back as far as the last choice that could still beat `best_gain`, and keeps
/// the rotation that was dropped there. Returns whether there was such a choice.
fn return_to_a_choice(set: &mut Rotations<'_, '_>, best_gain: u64) -> bool {
    while let Some((rotation, state)) = set.take_back() {
        if state == State::DROPPED_BY_CHOICE && set.gain() > best_gain {
            set.decide(rotation, State::KEPT);
            return true;
        }
    }
    false
}
