//! Moving a run through its stable matchings, a rotation at a time.
//!
//! A full receiver *leads to* the one who would take her weakest partner if she dropped him.
//! A path of such steps that closes is a *rotation*: all on it can trade up at once, and the
//! matching stays stable. A path that ends is *stuck* all along: its receivers have their best
//! stable partners, whatever other rotations are made. Marks remember the path and who is
//! stuck until the next commit or undo, so each step is taken once.
//!
//! The paper does not use rotations. They are those of Gusfield and Irving, "The Stable
//! Marriage Problem: Structure and Algorithms".

use super::machine::Engine;
use super::state::{SIDELINED, Seating};
use crate::base::ids::{Rank, Receiver};
use crate::base::slots::IdList;

// A receiver's mark.
const UNSEEN: u32 = 0;
const STUCK: u32 = 1;
/// Stuck, and [`Engine::arrival_along_stuck`] has passed her.
const PASSED: u32 = 2;
/// The first receiver of the path.
const FIRST: u32 = 3;
/// A later one. The id of the receiver before her is added.
const AFTER: u32 = 4;

impl Engine<'_> {
    /// Whether she would reject a proposer of this rank in some stable matching.
    /// Trades her up as far as it takes to tell.
    pub fn can_reject(&mut self, receiver: Receiver, rank: Rank) -> bool {
        while rank < self.cutoff(receiver) {
            if self.is_stuck(receiver) {
                return false;
            }
            self.descend_from(receiver, &mut |_, _| {});
        }
        true
    }

    /// Whether her path meets a rotation, which is then made. If not, she has the same
    /// partners in every stable matching.
    pub fn meets_a_rotation(&mut self, receiver: Receiver) -> bool {
        let mut met = false;
        if !self.is_stuck(receiver) {
            self.descend_from(receiver, &mut |_, _| met = true);
        }
        met
    }

    /// Goes on to the receivers' best stable matching. Just before each rotation is
    /// traded, `on_rotation` is shown a receiver on it: her weakest moves to his next
    /// choice, whose weakest moves on in turn, and so round.
    pub fn descend(&mut self, mut on_rotation: impl FnMut(&mut Self, Receiver)) {
        for receiver in self.profile.agents() {
            while !self.is_stuck(receiver) {
                self.descend_from(receiver, &mut on_rotation);
            }
        }
    }

    fn descend_from(&mut self, start: Receiver, on_rotation: &mut impl FnMut(&mut Self, Receiver)) {
        self.follow(start, Self::leads_to, |engine, on_cycle| {
            on_rotation(engine, on_cycle);
            engine.trade_up(on_cycle, None);
        });
    }

    /// Lists a receiver on each rotation that could be made now.
    pub fn list_exposed_rotations(&mut self, exposed: &mut IdList<'_, Receiver>) {
        self.assert_nothing_pending();
        exposed.clear();
        for receiver in self.profile.agents() {
            while !self.is_stuck(receiver) {
                self.follow(receiver, Self::leads_to, |engine, on_cycle| {
                    exposed.push(on_cycle);
                    // If her weakest has nowhere to go, this cycle is not found again.
                    if let Some(weakest) = engine.weakest(on_cycle) {
                        engine.set_progress(weakest, SIDELINED, on_cycle);
                    }
                });
            }
        }
        self.roll_back();
    }

    /// The rank of whoever would reach `receiver` in the chain that begins with `step`,
    /// a move to a stuck receiver. Nobody moves. It gives up where it joins a chain that
    /// it followed before, since it would find the same proposer again.
    pub fn arrival_along_stuck(&mut self, mut step: Seating, receiver: Receiver) -> Option<Rank> {
        while step.receiver != receiver {
            debug_assert!(self.is_stuck(step.receiver));
            if self.mark(step.receiver) == PASSED {
                return None;
            }
            self.journal.set_mark(step.receiver, PASSED);
            step = self.next_choice(self.weakest(step.receiver)?)?;
        }
        Some(step.rank)
    }

    /// Where her weakest would go next.
    fn leads_to(&mut self, receiver: Receiver) -> Option<Receiver> {
        Some(self.next_choice(self.weakest(receiver)?)?.receiver)
    }

    pub(super) fn is_stuck(&self, receiver: Receiver) -> bool {
        matches!(self.mark(receiver), STUCK | PASSED)
    }

    /// Follows `step` from `start` and lets `rotate` break each cycle that it meets,
    /// until `start` has been on one or is stuck.
    pub(super) fn follow(
        &mut self,
        start: Receiver,
        step: impl Fn(&mut Self, Receiver) -> Option<Receiver>,
        mut rotate: impl FnMut(&mut Self, Receiver),
    ) {
        self.set_mark(start, FIRST);
        let mut end = Some(start);
        while let Some(last) = end {
            end = match step(self, last).map(|next| (next, self.mark(next))) {
                None | Some((_, STUCK | PASSED)) => self.unwind(last, start, STUCK),
                Some((next, UNSEEN)) => {
                    self.set_mark(next, AFTER + last.0);
                    Some(next)
                }
                Some((next, _)) => {
                    rotate(self, next);
                    self.unwind(last, next, UNSEEN)
                }
            };
        }
    }

    /// Gives `mark` to the end of the path, from `last` back to `first`, and returns its new end.
    fn unwind(&mut self, mut last: Receiver, first: Receiver, mark: u32) -> Option<Receiver> {
        loop {
            let before = self.mark(last).checked_sub(AFTER).map(Receiver);
            self.journal.set_mark(last, mark);
            if last == first {
                return before;
            }
            last = before?;
        }
    }
}
