//! Making a lattice: recording the rotations, then finding their order.

use core::mem::MaybeUninit;

use super::Lattice;
use super::layout::{Edge, MAGIC, Move, Node, Part, Shape, Sweep};
use super::survey::{Sight, survey};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side, someone};
use crate::base::memory::{self, Word};
use crate::market::{Market, Profile};
use crate::workspace::Workspace;

impl<'a> Lattice<'a> {
    /// How many `u64`s of memory the lattice of the market's present lists and
    /// seats needs. Finding that out takes one pass through the rotations.
    pub fn words_needed(market: &Market, workspace: &mut Workspace) -> Result<usize, Error> {
        Ok(Lattice::measure(market, workspace)?.0)
    }

    /// The words that the lattice needs, and how many rotations it has.
    pub(crate) fn measure(
        market: &Market,
        workspace: &mut Workspace,
    ) -> Result<(usize, u32), Error> {
        let loaded = market.loaded()?;
        let shape = survey(&mut workspace.room(market)?, loaded, drop);
        Ok((shape.words()?, shape.rotations))
    }

    /// The market's lattice, in `memory`. The time is linear in the lists.
    pub fn new(
        memory: &'a mut [u64],
        market: &Market,
        workspace: &mut Workspace,
    ) -> Result<Self, Error> {
        // SAFETY: a lattice writes only integers, in records without padding.
        Lattice::new_in(unsafe { memory::as_words(memory) }, market, workspace)
    }

    /// As [`Lattice::new`], in memory that need not be initialised.
    pub fn new_in(
        mut memory: &'a mut [MaybeUninit<u64>],
        market: &Market,
        workspace: &mut Workspace,
    ) -> Result<Self, Error> {
        Lattice::take_from(&mut memory, market, workspace)
    }

    /// As [`Lattice::new_in`], and leaves in `rest` the words after the lattice.
    pub(crate) fn take_from(
        rest: &mut &'a mut [Word],
        market: &Market,
        workspace: &mut Workspace,
    ) -> Result<Self, Error> {
        let shape = record(rest, market, workspace)?;
        let memory = memory::take_mut(rest, shape.words()?);
        // SAFETY: `record` has just returned this shape.
        unsafe { Lattice::complete(memory, market, shape) }
    }

    /// # Safety
    /// `memory` and `shape` are as [`record`] left them.
    // Outlined, so that the lattice is not on the stack while the engine runs.
    #[inline(never)]
    unsafe fn complete(
        memory: &'a mut [Word],
        market: &Market,
        shape: Shape,
    ) -> Result<Self, Error> {
        let (recorded, all) = (
            shape.numbers() - shape.numbers_after_moves(),
            shape.numbers(),
        );
        let memory = memory.get_mut(..shape.words()?);
        let memory = memory.ok_or(ErrorKind::MemoryTooSmall)?;
        let unwritten = memory::blank::<u32>(memory).get_mut(recorded as usize..);
        memory::fill(unwritten.unwrap_or_default(), 0);
        // SAFETY: `record` wrote everything up to the last move, since that fits, and
        // the rest was just filled.
        let numbers = unsafe { memory::written_mut::<u32>(memory) };
        let numbers = numbers.get_mut(..all as usize).unwrap_or_default();
        let mut lattice = Lattice::carve(numbers, &shape)?;
        lattice.find_rotations();
        lattice.label_ranks();
        lattice.find_order(&market.loaded()?.profile());
        lattice.rewind();
        (lattice.header.magic, lattice.header.shape) = (MAGIC, shape);
        Ok(lattice)
    }

    /// A rotation ends with the move that returns to its first receiver.
    fn find_rotations(&mut self) {
        let (mut number, mut start) = (0, 0);
        for end in 1..=self.moves.len() {
            if self.moves.get(end - 1).to == self.moves.get(start).from {
                let node = Node {
                    moves: Part { start, end },
                    first_successor: NONE,
                    ..Node::default()
                };
                self.graph.nodes.set(number, node);
                (number, start) = (number + 1, end);
            }
        }
    }

    /// Labels each swept rank with the rotation after which its receiver would
    /// reject that proposer, and links each proposer's moves. Both go backwards.
    fn label_ranks(&mut self) {
        let mut labels = 0;
        for sweep in self.sweeps.as_mut_slice() {
            sweep.first_label = labels;
            labels += sweep.worst.0 - sweep.best.0;
            // The next loop moves `worst` on as it writes her labels, and so restores it.
            sweep.worst = sweep.best;
        }
        self.first_moves.fill(NONE);
        for number in self.graph.numbers().rev() {
            let Part { start, end } = self.graph.nodes.get(number).moves;
            for index in start..end {
                let step = self.moves.get(index);
                let his_next = self.first_moves.get(step.proposer);
                self.moves.set(index, Move { his_next, ..step });
                self.first_moves.set(step.proposer, index);

                let sweep = self.sweeps.get(step.from);
                let label = |rank: Rank| sweep.first_label + (rank.0 - sweep.best.0);
                let (start, end) = (label(sweep.worst), label(step.cutoff));
                self.labels.part_mut(Part { start, end }).fill(number);
                let worst = step.cutoff;
                self.sweeps.set(step.from, Sweep { worst, ..sweep });
            }
        }
    }

    /// Finds each rotation's predecessors, by taking every proposer down his list once. Meanwhile
    /// `answer` holds how far he has come, and `scratch` each rotation's latest successor.
    fn find_order(&mut self, profile: &Profile<'_>) {
        for proposer in profile.agents() {
            if let Some(receiver) = someone(self.first.get(proposer)) {
                let (his, hers) = ranks(profile, proposer, Rank(0), receiver, |_, _| {});
                self.answer.set(proposer, his.0);
                self.header.first_sum += u64::from(his.0) + u64::from(hers.0);
                self.note_unavoidable(his);
                if self.first_moves.get(proposer) == NONE {
                    self.note_unavoidable(hers);
                }
            }
        }
        let mut edges = 0;
        for number in self.graph.numbers() {
            let mut node = self.graph.nodes.get(number);
            node.predecessors.start = edges;
            for index in node.moves.start..node.moves.end {
                let step = self.moves.get(index);
                // She must have dropped everyone worse, and those he passes must reject him.
                self.require(number, (step.from, Rank(step.cutoff.0 + 1)), &mut edges);
                let old = self.answer.get(step.proposer);
                let passed = |receiver, rank| self.require(number, (receiver, rank), &mut edges);
                let (his, hers) = ranks(profile, step.proposer, Rank(old + 1), step.to, passed);
                self.answer.set(step.proposer, his.0);
                node.saves += i64::from(old + step.cutoff.0) - i64::from(his.0 + hers.0);
                node.relieves = node.relieves.max(step.cutoff.0);
                node.imposes = node.imposes.max(his.0);
                if step.his_next == NONE {
                    self.note_unavoidable(hers);
                }
            }
            node.predecessors.end = edges;
            self.graph.nodes.set(number, node);
        }
    }

    /// Notes the rank of an agent's best stable partner, which no stable matching improves on.
    fn note_unavoidable(&mut self, rank: Rank) {
        self.header.least_regret = self.header.least_regret.max(rank.0);
    }

    /// Puts before `later` the rotation, if any, that makes the receiver reject this rank.
    fn require(&mut self, later: u32, (receiver, rank): (Receiver, Rank), edges: &mut u32) {
        let sweep = self.sweeps.get(receiver);
        if rank <= sweep.best || rank > sweep.worst {
            return;
        }
        let label = sweep.first_label + (rank.0 - sweep.best.0 - 1);
        let earlier = self.labels.get(label);
        debug_assert!(earlier < later);
        if self.scratch.get(earlier) != later {
            self.scratch.set(earlier, later);
            let edge = Edge {
                earlier,
                later,
                next_successor: self.graph.nodes.get(earlier).first_successor,
                flow: 0,
            };
            self.graph.edges.set(*edges, edge);
            let nodes = &mut self.graph.nodes;
            nodes.update(earlier, |node| node.first_successor = *edges);
            *edges += 1;
        }
    }
}

/// Writes the parts that depend on the agents alone, and after them as many moves as fit.
fn record(memory: &mut [Word], market: &Market, workspace: &mut Workspace) -> Result<Shape, Error> {
    let loaded = market.loaded()?;
    let mut room = workspace.room(market)?;
    let agents = Shape {
        proposers: market.count(Side::Proposers),
        receivers: market.count(Side::Receivers),
        ..Shape::default()
    };
    let (start, rest) = memory::blank::<u32>(memory)
        .split_at_mut_checked(agents.numbers_before_moves() as usize)
        .ok_or(ErrorKind::MemoryTooSmall)?;
    let Lattice {
        mut first,
        mut sweeps,
        ..
    } = Lattice::carve(memory::fill(start, 0), &agents)?;
    first.fill(NONE);
    let mut slots = rest.chunks_exact_mut(size_of::<Move>() / 4);
    let see = |sight| match sight {
        Sight::FirstCouple(proposer, receiver) => first.set(proposer, receiver.0),
        Sight::FirstCutoff(receiver, worst) => {
            let sweep = Sweep::default();
            sweeps.set(receiver, Sweep { worst, ..sweep });
        }
        Sight::Move(step) => {
            if let Some(slot) = slots.next() {
                // SAFETY: the slot has the size and the alignment of a move.
                unsafe { slot.as_mut_ptr().cast::<Move>().write(step) };
            }
        }
        Sight::LastCutoff(receiver, best) => {
            let sweep = sweeps.get(receiver);
            sweeps.set(receiver, Sweep { best, ..sweep });
        }
    };
    Ok(survey(&mut room, loaded, see))
}

/// The rank of `partner` in the proposer's list, from `first` on, and his in hers.
/// `passed` is shown the receivers before her, each with his rank.
fn ranks(
    profile: &Profile<'_>,
    proposer: Proposer,
    first: Rank,
    partner: Receiver,
    mut passed: impl FnMut(Receiver, Rank),
) -> (Rank, Rank) {
    for (his, (receiver, hers)) in (first.0..).zip(profile.offers(proposer, first)) {
        if receiver == partner {
            return (Rank(his), hers);
        }
        passed(receiver, hers);
    }
    debug_assert!(false, "he lists his partner");
    (first, first)
}
