//! The stable matching whose worst-off partner is best off.

use super::Lattice;
use crate::base::ids::Rank;
use crate::base::views::Matching;

impl Lattice<'_> {
    /// The stable matching in which the worst rank that anyone gives a partner is
    /// least, with that rank. Of several, it is the best for the proposers.
    pub fn minimum_regret(&mut self) -> (Matching<'_>, Rank) {
        let mut regret = self.header.least_regret;
        for number in self.graph.numbers().rev() {
            // Without this rotation or its successors, some receiver has a partner at
            // `without`. With it, some proposer has one at `imposes` or worse.
            let node = self.graph.nodes.get(number);
            let successors = self.graph.successors(number);
            let without = successors.fold(node.relieves, |worst, later| {
                worst.max(self.scratch.get(later))
            });
            self.scratch.set(number, without);
            regret = regret.max(without.min(node.imposes));
        }
        (self.matching_of(|without| without > regret), Rank(regret))
    }
}
