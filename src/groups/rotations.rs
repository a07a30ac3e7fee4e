//! The set of rotations that the search of `best.rs` has made, with its stable matching.

use core::ops::Range;

use super::goal::Goal;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Proposer, Receiver};
use crate::base::memory::{self, Plain, Word};
use crate::base::slots::PerAgent;
use crate::lattice::Lattice;
use crate::workspace::Room;

/// What the search has done with a rotation.
#[derive(Clone, Copy, Default, PartialEq)]
#[repr(transparent)]
pub(super) struct State(u32);

impl State {
    /// It moves a member, or needs a rotation that does.
    const FORBIDDEN: State = State(0);
    const MADE: State = State(1);
    /// Made, and not to be dropped: the sets without it have been tried.
    pub const KEPT: State = State(2);
    /// Dropped, as the only way to open a trap.
    pub const DROPPED: State = State(3);
    /// Dropped, where another rotation could have been.
    pub const DROPPED_BY_CHOICE: State = State(4);

    fn is_made(self) -> bool {
        self == State::MADE || self == State::KEPT
    }
}

#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Record {
    state: State,
    /// Its state when the best set so far was found.
    state_in_best: State,
    /// How many of the rotations that are made name this one as a predecessor.
    needed_by: u32,
    /// The rotation that was decided before this one, or `NONE`.
    decided_before: u32,
}

// SAFETY: `repr(C)`, and every field is a 32-bit integer.
unsafe impl Plain for Record {}

pub(super) struct Rotations<'s, 'a> {
    lattice: &'s Lattice<'s>,
    goal: &'s mut Goal<'a>,
    beneficiary: Option<Receiver>,
    gain: u64,
    records: &'s mut [Record],
    last_decided: u32,
    /// A rotation is *led* by its first receiver. This is the last one that she led when it
    /// became final. She is in at most one final rotation.
    last_led: PerAgent<'a, Receiver>,
}

impl<'s, 'a> Rotations<'s, 'a> {
    pub const WORDS_EACH: usize = size_of::<Record>().div_ceil(8);

    /// No rotation is made, so `goal` is the truthful matching.
    pub fn new(
        lattice: &'s Lattice<'s>,
        goal: &'s mut Goal<'a>,
        beneficiary: Option<Receiver>,
        memory: &'s mut [Word],
        room: &mut Room<'a>,
    ) -> Result<Self, Error> {
        let records = memory::blank(memory).get_mut(..lattice.rotations().len());
        let records = memory::fill(records.ok_or(ErrorKind::MemoryTooSmall)?, Record::default());
        let mut last_led = room.per_agent();
        last_led.fill(NONE);
        Ok(Rotations {
            lattice,
            goal,
            beneficiary,
            gain: 0,
            records,
            last_decided: NONE,
            last_led,
        })
    }

    pub fn goal(&self) -> &Goal<'a> {
        self.goal
    }

    /// The ranks won by the rotations that are made.
    pub fn gain(&self) -> u64 {
        self.gain
    }

    pub fn numbers(&self) -> Range<u32> {
        0..self.records.len() as u32
    }

    pub fn state(&self, rotation: u32) -> State {
        self.record(rotation).state
    }

    /// The receiver who leads a rotation, if that is final.
    pub fn leader_if_final(&self, rotation: u32) -> Option<Receiver> {
        let record = self.records.get(rotation as usize)?;
        let (_, leader) = self.lattice.rotation(rotation)?.pairs().next()?;
        (record.state.is_made() && record.needed_by == 0).then_some(leader)
    }

    /// The final rotation that she leads, if any.
    pub fn final_led_by(&self, receiver: Receiver) -> Option<u32> {
        let rotation = self.last_led.get(receiver);
        self.leader_if_final(rotation).map(|_| rotation)
    }

    /// The ranks that a rotation wins for the beneficiary, or for all receivers.
    pub fn gain_of(&self, rotation: u32) -> u64 {
        let rank = |her, him| match self.beneficiary.is_none_or(|only| only == her) {
            true => u64::from(self.goal.profile.rank::<Receiver>(her, him).0),
            false => 0,
        };
        let (mut before, mut after) = (0, 0);
        for (proposer, from, to) in moves(self.lattice, rotation) {
            before += rank(from, proposer);
            after += rank(to, proposer);
        }
        before - after
    }

    /// Makes every rotation that is not forbidden.
    pub fn make_all_allowed(&mut self) {
        for (number, rotation) in self.numbers().zip(self.lattice.rotations()) {
            let members = &self.goal.members.proposers;
            let is_forbidden = rotation.pairs().any(|(him, _)| members.contains(him))
                || (rotation.predecessors()).any(|earlier| self.state(earlier) == State::FORBIDDEN);
            if !is_forbidden {
                self.set_state(number, State::MADE);
            }
        }
    }

    /// Drops or keeps a final rotation, until that is taken back.
    pub fn decide(&mut self, rotation: u32, state: State) {
        let before = core::mem::replace(&mut self.last_decided, rotation);
        self.update(rotation, |record| record.decided_before = before);
        self.set_state(rotation, state);
    }

    /// Takes back the last decision, and returns what it was.
    pub fn take_back(&mut self) -> Option<(u32, State)> {
        let rotation = self.last_decided;
        let record = *self.records.get(rotation as usize)?;
        self.last_decided = record.decided_before;
        self.set_state(rotation, State::MADE);
        Some((rotation, record.state))
    }

    pub fn remember_as_best(&mut self) {
        for record in self.records.iter_mut() {
            record.state_in_best = record.state;
        }
    }

    /// Drops whatever the best set lacks; everything, if none was remembered.
    pub fn shrink_to_best(&mut self) {
        for rotation in self.numbers().rev() {
            self.set_state(rotation, self.record(rotation).state_in_best);
        }
    }

    /// Makes or unmakes the rotation, if the new state calls for it.
    fn set_state(&mut self, rotation: u32, state: State) {
        let was_made = self.state(rotation).is_made();
        self.update(rotation, |record| record.state = state);
        match (was_made, state.is_made()) {
            (false, true) => self.make(rotation),
            (true, false) => self.unmake(rotation),
            _ => {}
        }
    }

    fn make(&mut self, rotation: u32) {
        for (proposer, _, to) in moves(self.lattice, rotation) {
            self.goal.move_to(proposer, to);
        }
        for (_, receiver, _) in moves(self.lattice, rotation) {
            let goal = &self.goal;
            let better = goal.profile.list(receiver).above(goal.cutoff(receiver));
            if let Some((_, weakest)) = better.last_where(|him| goal.partner(him) == Some(receiver))
            {
                self.goal.set_cutoff(receiver, weakest);
            }
        }
        self.gain += self.gain_of(rotation);
        for earlier in predecessors(self.lattice, rotation) {
            self.update(earlier, |record| record.needed_by += 1);
        }
        self.note_if_final(rotation);
    }

    fn unmake(&mut self, rotation: u32) {
        for (proposer, from, _) in moves(self.lattice, rotation) {
            self.goal.move_to(proposer, from);
            let weakest = self.goal.profile.rank(from, proposer);
            self.goal.set_cutoff(from, weakest);
        }
        self.gain -= self.gain_of(rotation);
        for earlier in predecessors(self.lattice, rotation) {
            self.update(earlier, |record| record.needed_by -= 1);
            self.note_if_final(earlier);
        }
    }

    fn note_if_final(&mut self, rotation: u32) {
        if let Some(leader) = self.leader_if_final(rotation) {
            self.last_led.set(leader, rotation);
        }
    }

    fn record(&self, rotation: u32) -> Record {
        let record = self.records.get(rotation as usize);
        debug_assert!(record.is_some());
        record.copied().unwrap_or_default()
    }

    fn update(&mut self, rotation: u32, change: impl FnOnce(&mut Record)) {
        self.records.get_mut(rotation as usize).map(change);
    }
}

/// Each proposer of a rotation, with the receiver whom he leaves and the one whom he joins.
fn moves(
    lattice: &Lattice<'_>,
    number: u32,
) -> impl Iterator<Item = (Proposer, Receiver, Receiver)> {
    lattice.rotation(number).into_iter().flat_map(|rotation| {
        let next_pairs = rotation.pairs().skip(1).chain(rotation.pairs());
        (rotation.pairs().zip(next_pairs)).map(|((proposer, from), (_, to))| (proposer, from, to))
    })
}

fn predecessors(lattice: &Lattice<'_>, number: u32) -> impl Iterator<Item = u32> {
    (lattice.rotation(number).into_iter()).flat_map(|rotation| rotation.predecessors())
}
