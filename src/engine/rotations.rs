//! Moving a run through its stable matchings, a rotation at a time.
//!
//! Every receiver leads to at most one other. A path that closes is a rotation. One
//! that ends is *stuck* all along, and stays so whatever other rotations are made.
//! Marks remember both until the next commit or undo, so each step is taken once.

use super::Engine;
use crate::base::ids::{Rank, Receiver};
use crate::base::slots::IdList;

// A receiver's mark is one of these or, further along the path, the receiver before her.
const UNSEEN: u32 = 0;
const STUCK: u32 = 1;
const FIRST: u32 = 2;
const AFTER: u32 = 3;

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

    /// Lists a receiver on each rotation that could be made now. Nothing may be pending.
    pub fn list_exposed_rotations(&mut self, exposed: &mut IdList<'_, Receiver>) {
        exposed.clear();
        for receiver in self.profile.agents() {
            while !self.is_stuck(receiver) {
                self.follow(receiver, Self::leads_to, |engine, on_cycle| {
                    exposed.push(on_cycle);
                    // That opens the cycle, and changes no other path.
                    if let Some(weakest) = engine.weakest(on_cycle) {
                        engine.sideline(weakest);
                    }
                });
            }
        }
        self.roll_back();
    }

    /// Where her weakest would go next.
    fn leads_to(&mut self, receiver: Receiver) -> Option<Receiver> {
        Some(self.next_choice(self.weakest(receiver)?)?.receiver)
    }

    pub(super) fn is_stuck(&self, receiver: Receiver) -> bool {
        self.mark(receiver) == STUCK
    }

    /// Follows `step` from `start` and lets `rotate` undo each cycle that it meets,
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
                None | Some((_, STUCK)) => self.unwind(last, start, STUCK),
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

    /// Takes the path from `last` back to `first` off, and returns its new end.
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
