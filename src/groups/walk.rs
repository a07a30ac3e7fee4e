//! The search for receivers whose pointers are trapped.
//!
//! A receiver is *safe* if some choice of pointers leads from her to an end. A *trap* is a set
//! of receivers who can all reach each other, and can point nowhere else. Either all receivers
//! are safe, or there is a trap.
//!
//! This is Tarjan's search for strongly connected components, without recursion. The first
//! component that it completes is a trap. If it meets an end or a safe receiver before that,
//! everyone on its stack is safe, since they can all reach the receiver where it stands.

use super::goal::{Goal, Pointer};
use crate::base::ids::{NONE, Rank, Receiver, someone};
use crate::base::slots::{IdList, PerAgent};
use crate::base::views::Ids;
use crate::workspace::Room;

// A receiver's position is her index in the stack, or one of these.
const UNSEEN: u32 = NONE;
const SAFE: u32 = NONE - 1;
const REMOVED: u32 = NONE - 2;

pub(super) struct Walk<'a> {
    /// The receivers who have been seen, and are neither safe nor removed.
    stack: IdList<'a, Receiver>,
    /// Where the search stands, while the stack is not empty.
    current: Option<Receiver>,
    positions: PerAgent<'a, Receiver>,
    /// From whom the search came to her.
    parents: PerAgent<'a, Receiver>,
    /// How many pointers she has tried, and the anchor of the last.
    tried: PerAgent<'a, Receiver>,
    last_anchors: PerAgent<'a, Receiver>,
    /// The lowest position that she is known to reach.
    lowest: PerAgent<'a, Receiver>,
    /// The anchor by which she reaches that position or, once she is safe, an end.
    anchors: PerAgent<'a, Receiver>,
}

impl<'a> Walk<'a> {
    pub fn new(room: &mut Room<'a>) -> Self {
        let mut walk = Walk {
            stack: room.list(),
            current: None,
            positions: room.per_agent(),
            parents: room.per_agent(),
            tried: room.per_agent(),
            last_anchors: room.per_agent(),
            lowest: room.per_agent(),
            anchors: room.per_agent(),
        };
        walk.forget_all();
        walk
    }

    pub fn forget_all(&mut self) {
        self.forget_stack();
        self.positions.fill(UNSEEN);
    }

    /// Abandons the search that found a trap. Those who were safe stay so.
    pub fn forget_stack(&mut self) {
        while let Some(receiver) = self.stack.pop() {
            self.positions.set(receiver, UNSEEN);
        }
        self.current = None;
    }

    /// Searches from `start`, or goes on with the search from her, and returns whether it
    /// found a trap. `next_pointer` is as [`Goal::next_pointer`].
    pub fn finds_trap(
        &mut self,
        start: Receiver,
        next_pointer: impl Fn(Receiver, u32, Rank) -> Option<Pointer>,
    ) -> bool {
        if self.positions.get(start) == UNSEEN {
            self.enter(start);
        }
        while let Some(receiver) = self.current {
            let (tried, last) = (self.tried.get(receiver), self.last_anchors.get(receiver));
            let Some(Pointer { anchor, to }) = next_pointer(receiver, tried, Rank(last)) else {
                if self.lowest.get(receiver) == self.positions.get(receiver) {
                    return true;
                }
                self.current = self.parent(receiver);
                self.note_reach(self.lowest.get(receiver));
                continue;
            };
            self.tried.set(receiver, tried + 1);
            self.last_anchors.set(receiver, anchor.0);
            match to.map(|next| (next, self.positions.get(next))) {
                None | Some((_, SAFE)) => self.mark_stack_safe(),
                Some((next, UNSEEN)) => self.enter(next),
                Some((_, REMOVED)) => {}
                Some((_, position)) => self.note_reach(position),
            }
        }
        false
    }

    /// As [`Walk::finds_trap`], among the pointers that the group can make.
    pub fn finds_trap_in(&mut self, goal: &Goal<'_>, start: Receiver) -> bool {
        self.finds_trap(start, |her, tried, last| {
            goal.next_pointer(her, tried, last)
        })
    }

    /// If this finds none, every receiver is safe.
    pub fn finds_any_trap(&mut self, goal: &Goal<'_>) -> bool {
        (goal.profile.agents()).any(|start| self.finds_trap_in(goal, start))
    }

    /// The trap that was just found.
    pub fn trap(&self) -> Ids<'_, Receiver> {
        let first = self.current.map_or(NONE, |her| self.positions.get(her));
        let stack = self.stack.ids().as_slice();
        Ids::new(stack.get(first as usize..).unwrap_or_default())
    }

    /// Takes the trap that was just found out of the graph, so that the search can go on.
    /// `visit` is shown each of its receivers, along with one who stands for them all.
    pub fn remove_trap(&mut self, mut visit: impl FnMut(Receiver, Receiver)) {
        let Some(first) = self.current else {
            return;
        };
        self.current = self.parent(first);
        while let Some(receiver) = self.stack.pop() {
            self.positions.set(receiver, REMOVED);
            visit(receiver, first);
            if receiver == first {
                break;
            }
        }
    }

    /// The rank of each safe receiver's anchor. These pointers have no cycle.
    pub fn into_anchors(self) -> PerAgent<'a, Receiver> {
        self.anchors
    }

    fn parent(&self, receiver: Receiver) -> Option<Receiver> {
        someone(self.parents.get(receiver))
    }

    fn enter(&mut self, receiver: Receiver) {
        let position = self.stack.ids().len() as u32;
        self.stack.push(receiver);
        self.positions.set(receiver, position);
        self.lowest.set(receiver, position);
        self.tried.set(receiver, 0);
        let parent = self.current.replace(receiver);
        self.parents.set(receiver, parent.map_or(NONE, |her| her.0));
    }

    /// The current receiver reaches this position by the pointer that she tried last.
    fn note_reach(&mut self, position: u32) {
        if let Some(receiver) = self.current.filter(|&her| position < self.lowest.get(her)) {
            self.lowest.set(receiver, position);
            self.anchors.set(receiver, self.last_anchors.get(receiver));
        }
    }

    /// Those on the path from the start point along it. Everyone else on the stack keeps a
    /// pointer that leads lower down the stack, and so in the end to the path.
    fn mark_stack_safe(&mut self) {
        while let Some(receiver) = self.current {
            self.anchors.set(receiver, self.last_anchors.get(receiver));
            self.current = self.parent(receiver);
        }
        while let Some(receiver) = self.stack.pop() {
            self.positions.set(receiver, SAFE);
        }
    }
}
