//! All stable matchings, through the rotations of Gusfield and Irving, "The Stable Marriage
//! Problem: Structure and Algorithms". The paper only names this set (Section 2).
//!
//! The stable matchings are the sets of rotations that hold every predecessor of
//! their members. `docs/lattice.md` has the arguments.

mod block;
mod build;
mod egalitarian;
mod layout;
mod listing;
mod regret;
mod survey;
mod varying;

use core::fmt;

use crate::base::ids::{Proposer, Receiver, someone};
use crate::base::slots::PerAgent;
use crate::base::views::Matching;
use layout::{Edge, Flow, Graph, Header, Move, Sweep, Table};

/// Every stable matching of a market, held as its rotations and their order.
///
/// It is a snapshot in memory that you provide: once made, it needs neither the
/// market nor the workspace. Ranks count from 0.
///
/// ```
#[doc = include_str!("../base/doc_market.txt")]
/// let mut memory = vec![0; Lattice::words_needed(&market, workspace)?];
/// let mut lattice = Lattice::new(&mut memory, &market, workspace)?;
/// assert_eq!(lattice.rotations().len(), 1);
/// assert_eq!(lattice.next_matching().unwrap().as_slice(), [1, 0, 2]);
/// assert_eq!(lattice.next_matching().unwrap().as_slice(), [0, 1, 2]);
/// assert_eq!(lattice.next_matching(), None);
/// # Ok::<(), Error>(())
/// ```
pub struct Lattice<'a> {
    header: &'a mut Header,
    /// The proposers' best stable matching, where the rotations start.
    first: PerAgent<'a, Proposer>,
    first_moves: PerAgent<'a, Proposer>,
    /// The matching that the listing has come to.
    listed: PerAgent<'a, Proposer>,
    answer: PerAgent<'a, Proposer>,
    sweeps: PerAgent<'a, Receiver, Sweep>,
    moves: Table<'a, Move>,
    /// For each rank that a receiver's cutoff passes, the rotation that passes it.
    labels: Table<'a, u32>,
    graph: Graph<'a>,
    /// The listing's state: how many predecessors each rotation waits for.
    waiting: Table<'a, u32>,
    /// A number for each rotation, kept only during one call.
    scratch: Table<'a, u32>,
    flows: Table<'a, Flow>,
}

/// A cycle of couples whose proposers can all move on together, from one stable
/// matching to another.
#[derive(Clone, Copy, Debug)]
pub struct Rotation<'a> {
    moves: &'a [Move],
    edges: &'a [Edge],
}

impl<'a> Rotation<'a> {
    /// The couples that it parts. Each proposer moves to the next couple's
    /// receiver, and the last to the first's.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = (Proposer, Receiver)> + use<'a> {
        self.moves.iter().map(|step| (step.proposer, step.from))
    }

    /// Rotations that must come first, each with a lower number. The whole order
    /// is the transitive closure of these.
    pub fn predecessors(&self) -> impl ExactSizeIterator<Item = u32> + use<'a> {
        self.edges.iter().map(|edge| edge.earlier)
    }
}

impl Lattice<'_> {
    /// The rotations by number, an order in which they can all be made.
    pub fn rotations(&self) -> impl ExactSizeIterator<Item = Rotation<'_>> {
        self.graph.numbers().map(|number| self.numbered(number))
    }

    /// The rotation with this number, from 0.
    pub fn rotation(&self, number: u32) -> Option<Rotation<'_>> {
        (number < self.graph.nodes.len()).then(|| self.numbered(number))
    }

    fn numbered(&self, number: u32) -> Rotation<'_> {
        let node = self.graph.nodes.get(number);
        Rotation {
            moves: self.moves.part(node.moves),
            edges: self.graph.edges.part(node.predecessors),
        }
    }

    /// Every pair who are together in some stable matching, by proposer and then
    /// in the proposer's order.
    pub fn stable_pairs(&self) -> impl Iterator<Item = (Proposer, Receiver)> {
        let firsts = self
            .first
            .as_slice()
            .iter()
            .zip(self.first_moves.as_slice());
        (0..).zip(firsts).flat_map(|(proposer, (&first, &start))| {
            let moves = core::iter::successors(self.moves.find(start), |step| {
                self.moves.find(step.his_next)
            });
            let partners = someone(first).into_iter().chain(moves.map(|step| step.to));
            partners.map(move |receiver| (Proposer(proposer), receiver))
        })
    }

    /// The stable matching made by the rotations whose scratch number is `chosen`.
    fn matching_of(&mut self, chosen: impl Fn(u32) -> bool) -> Matching<'_> {
        self.answer.copy_from(&self.first);
        for number in self.graph.numbers() {
            if chosen(self.scratch.get(number)) {
                for step in self.moves.part(self.graph.nodes.get(number).moves) {
                    self.answer.set(step.proposer, step.to.0);
                }
            }
        }
        Matching(self.answer.as_slice())
    }
}

impl fmt::Debug for Lattice<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Lattice")
            .field("rotations", &self.graph.nodes.len())
            .finish_non_exhaustive()
    }
}
