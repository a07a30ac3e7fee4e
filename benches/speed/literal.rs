//! The paper's algorithms as printed, on our engine: each candidate list is put
//! into the market, and deferred acceptance runs from the start.

use twosided::Side;

use crate::case::{Case, Query};

/// `front`, then the rest of `list`.
fn led_by(front: &[u32], list: &[u32]) -> Vec<u32> {
    let mut in_front = vec![false; list.iter().max().map_or(0, |&id| id as usize + 1)];
    front.iter().for_each(|&id| in_front[id as usize] = true);
    front
        .iter()
        .chain(list.iter().filter(|&&id| !in_front[id as usize]))
        .copied()
        .collect()
}

impl Case {
    /// Runs with `front` at the top of his list, which stays that way.
    fn run_leading(&mut self, proposer: u32, front: &[u32]) {
        let list = led_by(front, &self.profile.proposers[proposer as usize]);
        self.kernel.set_list(Side::Proposers, proposer, &list);
        self.kernel.run(Side::Proposers);
    }

    /// Puts the true lists back.
    fn recant(
        &mut self,
        Query {
            proposer, receiver, ..
        }: Query,
    ) {
        self.kernel.set_list(
            Side::Proposers,
            proposer,
            &self.profile.proposers[proposer as usize],
        );
        self.kernel.set_list(
            Side::Receivers,
            receiver,
            &self.profile.receivers[receiver as usize],
        );
    }

    fn below_partner(&self, proposer: u32) -> Vec<u32> {
        let list = self.profile.proposers[proposer as usize].iter().copied();
        list.skip_while(|&id| id != self.truthful[proposer as usize])
            .skip(1)
            .collect()
    }

    /// Her best gain over S_w, by `outcome`.
    fn best_over_her_lists(
        &mut self,
        query: Query,
        mut outcome: impl FnMut(&mut Case) -> i64,
    ) -> u64 {
        let truth = self.profile.receivers[query.receiver as usize].clone();
        let mut best = 0;
        for &first in &truth {
            for &second in truth.iter().filter(|&&second| second != first) {
                self.kernel.set_list(
                    Side::Receivers,
                    query.receiver,
                    &led_by(&[first, second], &truth),
                );
                best = best.max(outcome(self));
            }
        }
        self.recant(query);
        best as u64
    }

    /// Lemma 1: O(n⁴).
    pub fn literal_self(&mut self, query: Query) -> u64 {
        self.best_over_her_lists(query, |case| {
            case.kernel.run(Side::Proposers);
            case.gain(query.receiver)
        })
    }

    /// Algorithm 1: O(n⁵). The loops are swapped so that only one list changes for each run.
    pub fn literal_pair(&mut self, query: Query) -> u64 {
        let Query {
            proposer, receiver, ..
        } = query;
        let partner = self.truthful[proposer as usize];
        let mut best = 0;
        for first in self.profile.proposers[proposer as usize].clone() {
            self.run_leading(
                proposer,
                &[first, partner][..1 + usize::from(first != partner)],
            );
            best = best.max(self.best_over_her_lists(query, |case| {
                case.kernel.run(Side::Proposers);
                if case.keeps_partner(proposer) {
                    case.gain(receiver)
                } else {
                    0
                }
            }));
        }
        best
    }

    /// A run for each receiver that he might promote: O(n³).
    pub fn literal_accomplice(&mut self, query: Query, allow_regret: bool) -> u64 {
        let mut best = 0;
        for promoted in self.below_partner(query.proposer) {
            self.run_leading(query.proposer, &[promoted]);
            if allow_regret || self.keeps_partner(query.proposer) {
                best = best.max(self.gain(query.receiver));
            }
        }
        self.recant(query);
        best as u64
    }

    /// Pushes up the no-regret set, and returns it.
    fn push_up_no_regret_set(&mut self, proposer: u32) -> Vec<u32> {
        let mut set = self.below_partner(proposer);
        set.retain(|&promoted| {
            self.run_leading(proposer, &[promoted]);
            self.keeps_partner(proposer)
        });
        self.run_leading(proposer, &set);
        set
    }

    /// Corollary 1: O(n³).
    pub fn literal_one_for_all(&mut self, query: Query) -> u64 {
        self.push_up_no_regret_set(query.proposer);
        self.recant(query);
        self.total_gain() as u64
    }

    /// Algorithm 2: O(n⁴). Returns the size of the set.
    pub fn literal_fewest(&mut self, query: Query) -> u64 {
        let mut set = self.push_up_no_regret_set(query.proposer);
        let optimal = self.kernel.matching.clone();
        let without = |set: &[u32], index: usize| [&set[..index], &set[index + 1..]].concat();
        while let Some(needless) = (0..set.len()).find(|&index| {
            self.run_leading(query.proposer, &without(&set, index));
            self.kernel.matching == optimal
        }) {
            set.remove(needless);
        }
        self.recant(query);
        set.len() as u64
    }
}
