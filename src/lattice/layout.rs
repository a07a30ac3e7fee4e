//! A lattice's records, and where they lie in its memory.

use core::ops::Range;

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::base::memory::{Plain, take_records};

pub(super) const MAGIC: u32 = 0x3253_4C54;

/// How many there are of everything.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Shape {
    pub proposers: u32,
    pub receivers: u32,
    pub moves: u32,
    pub rotations: u32,
    /// How many ranks are *swept*: passed by a receiver's cutoff on the way from the first
    /// stable matching to the last.
    pub swept: u32,
}

#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Header {
    pub magic: u32,
    pub shape: Shape,
    /// How far the listing has come.
    pub stage: u32,
    /// In every stable matching, someone's partner has this rank or a worse one.
    pub least_regret: u32,
    /// The sum of all partners' ranks in the first matching.
    pub first_sum: u64,
}

/// A receiver's cutoff in the last and in the first stable matching. The ranks
/// from just after `best` up to `worst` are each labelled with the rotation that makes her
/// reject that rank. Her labels start at `first_label`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Sweep {
    pub best: Rank,
    pub worst: Rank,
    pub first_label: u32,
}

/// One proposer's part in a rotation.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct Move {
    pub proposer: Proposer,
    pub from: Receiver,
    pub to: Receiver,
    /// His rank in the list of `from`, whose weakest he is.
    pub cutoff: Rank,
    /// His next move, or `NONE`.
    pub his_next: u32,
}

/// A stretch of records in a table.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Part {
    pub start: u32,
    pub end: u32,
}

/// A rotation.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Node {
    pub moves: Part,
    /// The edges whose `later` it is.
    pub predecessors: Part,
    /// The head of the chain of edges whose `earlier` it is.
    pub first_successor: u32,
    /// The worst rank that it takes from a receiver.
    pub relieves: u32,
    /// The worst rank that it gives a proposer.
    pub imposes: u32,
    /// By how much it lowers the sum of ranks.
    pub saves: i64,
}

/// One rotation must precede another.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(super) struct Edge {
    pub earlier: u32,
    pub later: u32,
    /// The next edge with the same `earlier`, or `NONE`.
    pub next_successor: u32,
    /// What the egalitarian search sends from `later` to `earlier`.
    pub flow: i64,
}

/// A rotation in the egalitarian search.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct Flow {
    /// The saving that it has left to send or, if negative, the cost left to cover.
    pub balance: i64,
    /// The first edges of each kind that this phase has not ruled out.
    pub predecessor: u32,
    pub successor: u32,
    /// The edge by which the path reached it.
    pub reached_by: u32,
    /// A cell of the breadth-first queue.
    pub queued: u32,
}

macro_rules! plain {
    ($($record:ty),*) => {$(
        // SAFETY: `repr(C)` with only integers, none aligned to more than 4 bytes
        // or shorter than that, so there is no padding.
        unsafe impl Plain for $record {}
    )*};
}
plain!(Header, Sweep, Move, Node, Edge, Flow);

/// Records by number. As in `PerAgent`, a miss is a bug that release builds skip.
pub(super) struct Table<'a, T>(&'a mut [T]);

impl<'a, T: Plain + Default> Table<'a, T> {
    pub fn carve(rest: &mut &'a mut [u32], count: u32) -> Self {
        Table(take_records(rest, count as usize))
    }

    pub fn len(&self) -> u32 {
        self.0.len() as u32
    }

    /// For following links, which end in `NONE`.
    pub fn find(&self, index: u32) -> Option<&T> {
        self.0.get(index as usize)
    }

    pub fn get(&self, index: u32) -> T {
        debug_assert!(index < self.len());
        self.find(index).copied().unwrap_or_default()
    }

    pub fn update(&mut self, index: u32, change: impl FnOnce(&mut T)) {
        debug_assert!(index < self.len());
        self.0.get_mut(index as usize).map(change);
    }

    pub fn set(&mut self, index: u32, value: T) {
        self.update(index, |record| *record = value);
    }

    pub fn part(&self, Part { start, end }: Part) -> &[T] {
        self.0.get(start as usize..end as usize).unwrap_or_default()
    }

    pub fn part_mut(&mut self, Part { start, end }: Part) -> &mut [T] {
        let part = self.0.get_mut(start as usize..end as usize);
        part.unwrap_or_default()
    }

    pub fn as_mut_slice(&mut self) -> &mut [T] {
        self.0
    }
}

/// The rotations and their order.
pub(super) struct Graph<'a> {
    pub nodes: Table<'a, Node>,
    pub edges: Table<'a, Edge>,
}

impl Graph<'_> {
    pub fn numbers(&self) -> Range<u32> {
        0..self.nodes.len()
    }

    pub fn successor_edges(&self, number: u32) -> impl Iterator<Item = &Edge> {
        let first = self.edges.find(self.nodes.get(number).first_successor);
        core::iter::successors(first, |edge| self.edges.find(edge.next_successor))
    }

    pub fn successors(&self, number: u32) -> impl Iterator<Item = u32> {
        self.successor_edges(number).map(|edge| edge.later)
    }
}

/// The 32-bit numbers in `count` records.
const fn numbers<T>(count: u32) -> u64 {
    count as u64 * (size_of::<T>() / 4) as u64
}

impl Shape {
    /// A bound: each edge is found at a swept rank of its own, and no pair of rotations has two.
    pub fn most_edges(&self) -> u32 {
        let rotations = u64::from(self.rotations);
        let pairs = rotations * rotations.saturating_sub(1) / 2;
        pairs.min(self.swept.into()) as u32
    }

    /// The numbers before the moves, which depend on the agents alone.
    pub fn numbers_before_moves(&self) -> u64 {
        numbers::<Header>(1) + 4 * numbers::<u32>(self.proposers) + numbers::<Sweep>(self.receivers)
    }

    pub fn numbers_after_moves(&self) -> u64 {
        numbers::<u32>(self.swept)
            + numbers::<Node>(self.rotations)
            + numbers::<Edge>(self.most_edges())
            + 2 * numbers::<u32>(self.rotations)
            + numbers::<Flow>(self.rotations)
    }

    pub fn numbers(&self) -> u64 {
        self.numbers_before_moves() + numbers::<Move>(self.moves) + self.numbers_after_moves()
    }

    pub fn words(&self) -> Result<usize, Error> {
        match self.numbers().div_ceil(2) {
            words if words <= isize::MAX as u64 / 8 && self.swept != NONE => Ok(words as usize),
            _ => Err(ErrorKind::TooLarge.into()),
        }
    }
}
