//! The stable matching with the least sum of ranks: the closed set of rotations
//! that saves most, found as a minimum cut by Dinitz's method.
//!
//! Rotations that save send their saving to predecessors that cost. An edge carries
//! any amount towards its earlier end, and can take back what it carries. When no more
//! can be sent, the rotations that the remaining savings reach are the set.

use super::Lattice;
use super::layout::Edge;
use crate::base::ids::NONE;
use crate::base::views::Matching;

/// The level, kept in `scratch`, of a rotation that no saving reaches.
const UNREACHED: u32 = NONE;

impl Edge {
    fn other_end(&self, number: u32) -> u32 {
        self.earlier ^ self.later ^ number
    }
}

impl Lattice<'_> {
    /// The stable matching with the least sum of both partners' ranks over its
    /// couples, with that sum. Of several, it is the best for the proposers.
    pub fn egalitarian(&mut self) -> (Matching<'_>, u64) {
        for edge in self.graph.edges.as_mut_slice() {
            edge.flow = 0;
        }
        for number in self.graph.numbers() {
            let saves = self.graph.nodes.get(number).saves;
            self.flows.update(number, |flow| flow.balance = saves);
        }
        while self.find_levels() {
            for source in self.graph.numbers() {
                self.send_from(source);
            }
        }
        let unsent = |number| self.flows.get(number).balance.max(0) as u64;
        let sum = self.header.first_sum - self.graph.numbers().map(unsent).sum::<u64>();
        (self.matching_of(|level| level != UNREACHED), sum)
    }

    /// Finds each rotation's distance from a saving. Returns whether a cost is reached.
    fn find_levels(&mut self) -> bool {
        let (levels, flows, graph) = (&mut self.scratch, &mut self.flows, &self.graph);
        let (mut done, mut queued, mut reaches_cost) = (0, 0, false);
        for number in graph.numbers() {
            let node = graph.nodes.get(number);
            flows.update(number, |flow| {
                (flow.predecessor, flow.successor) =
                    (node.predecessors.start, node.first_successor);
            });
            levels.set(number, UNREACHED);
            if flows.get(number).balance > 0 {
                levels.set(number, 0);
                flows.update(queued, |flow| flow.queued = number);
                queued += 1;
            }
        }
        while done < queued {
            let number = flows.get(done).queued;
            done += 1;
            reaches_cost |= flows.get(number).balance < 0;
            let predecessors = graph.edges.part(graph.nodes.get(number).predecessors);
            let carrying = graph.successor_edges(number).filter(|edge| edge.flow > 0);
            for edge in predecessors.iter().chain(carrying) {
                let next = edge.other_end(number);
                if levels.get(next) == UNREACHED {
                    levels.set(next, levels.get(number) + 1);
                    flows.update(queued, |flow| flow.queued = next);
                    queued += 1;
                }
            }
        }
        reaches_cost
    }

    /// Sends the source's saving along paths that go up a level at each edge.
    fn send_from(&mut self, source: u32) {
        let mut end = source;
        while self.flows.get(source).balance > 0 {
            if self.flows.get(end).balance < 0 {
                self.send(source, end);
                end = source;
            } else if let Some(index) = self.way_on(end) {
                end = self.graph.edges.get(index).other_end(end);
                self.flows.update(end, |flow| flow.reached_by = index);
            } else if end == source {
                return;
            } else {
                self.scratch.set(end, UNREACHED);
                end = self.step_back(end).1;
            }
        }
    }

    /// An edge that can carry more from this rotation to the next level.
    fn way_on(&mut self, number: u32) -> Option<u32> {
        let next_level = self.scratch.get(number) + 1;
        let leads_on = |other| self.scratch.get(other) == next_level;
        let (edges, mut flow) = (&self.graph.edges, self.flows.get(number));
        let end = self.graph.nodes.get(number).predecessors.end;
        while flow.predecessor < end && !leads_on(edges.get(flow.predecessor).earlier) {
            flow.predecessor += 1;
        }
        while let Some(edge) = edges.find(flow.successor)
            && !(edge.flow > 0 && leads_on(edge.later))
        {
            flow.successor = edge.next_successor;
        }
        self.flows.set(number, flow);
        match flow.predecessor < end {
            true => Some(flow.predecessor),
            false => Some(flow.successor).filter(|&index| index != NONE),
        }
    }

    /// Sends as much as the path from `source` to `end` can carry.
    fn send(&mut self, source: u32, end: u32) {
        let mut amount = (self.flows.get(source).balance).min(-self.flows.get(end).balance);
        let mut number = end;
        while number != source {
            let (index, before) = self.step_back(number);
            let edge = self.graph.edges.get(index);
            if edge.later == number {
                amount = amount.min(edge.flow);
            }
            number = before;
        }
        number = end;
        while number != source {
            let (index, before) = self.step_back(number);
            self.graph.edges.update(index, |edge| {
                edge.flow += if edge.later == number {
                    -amount
                } else {
                    amount
                };
            });
            number = before;
        }
        self.flows.update(source, |flow| flow.balance -= amount);
        self.flows.update(end, |flow| flow.balance += amount);
    }

    /// The path's edge into this rotation, and the rotation before it.
    fn step_back(&self, number: u32) -> (u32, u32) {
        let index = self.flows.get(number).reached_by;
        (index, self.graph.edges.get(index).other_end(number))
    }
}
