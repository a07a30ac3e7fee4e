//! The paper's lemmas and propositions, as properties of the kernel's answers.

use std::collections::BTreeSet;

use twosided::{Misreport, NONE, Outcomes, Proposer, PushUps, Receiver};

use crate::checked::Checked;
use crate::compared::sweep;
use crate::reference::Matching;
use crate::reference::random::Rng;
use crate::support::partners;

const SIZES: &[(u32, u32)] = &[(5, 900), (9, 600), (16, 150)];

fn ids(matching: &Matching) -> Vec<u32> {
    matching
        .iter()
        .map(|partner| partner.unwrap_or(NONE))
        .collect()
}

fn some_of(rng: &mut Rng, ids: &[u32]) -> Vec<u32> {
    ids.iter().copied().filter(|_| rng.below(2) == 0).collect()
}

impl Checked<'_> {
    fn outcome(&mut self, misreport: Misreport<'_>) -> Matching {
        partners(self.market.what_if(self.workspace, &misreport).unwrap())
    }

    fn pushed_up(&mut self, proposer: u32, receivers: &[u32]) -> Vec<u32> {
        let list = self
            .market
            .push_up(self.workspace, Proposer(proposer), receivers);
        list.unwrap().as_slice().to_vec()
    }

    fn after_push_up(&mut self, proposer: u32, receivers: &[u32]) -> Matching {
        let list = self.pushed_up(proposer, receivers);
        self.outcome(Misreport::TRUTH.with_proposer(Proposer(proposer), &list))
    }

    pub fn chain(&mut self, proposer: u32, receiver: u32) -> Vec<twosided::Proposal> {
        let mut chain = Vec::new();
        let (him, her) = (Proposer(proposer), Receiver(receiver));
        self.market
            .push_up_chain(self.workspace, him, her, |step| chain.push(step))
            .unwrap();
        chain
    }

    /// His list above his partner, and below her.
    fn halves(&self, proposer: u32) -> (Vec<u32>, Vec<u32>) {
        let partner = self.truthful[proposer as usize];
        let mut halves = self.profile.proposers[proposer as usize].split(|&id| Some(id) == partner);
        [(); 2]
            .map(|()| halves.next().unwrap_or_default().to_vec())
            .into()
    }

    fn proposers_weakly_prefer(&self, better: &Matching, worse: &Matching) -> bool {
        let place =
            |list: &[u32], partner| list.iter().take_while(|&&id| Some(id) != partner).count();
        let mut rows = self.profile.proposers.iter().zip(better.iter().zip(worse));
        rows.all(|(list, (&better, &worse))| place(list, better) <= place(list, worse))
    }
}

#[test]
fn only_pushing_matters_and_pushing_down_helps_the_proposers() {
    let mut rng = Rng::new(10);
    let tally = sweep(10, SIZES, |kernel, tally| {
        for proposer in kernel.proposers() {
            let (him, partner) = (Proposer(proposer), kernel.truthful[proposer as usize]);
            let (mut above, mut below) = kernel.halves(proposer);
            rng.shuffle(&mut above);
            rng.shuffle(&mut below);
            let shuffled = [&above, partner.as_slice(), &below].concat();
            assert_eq!(
                kernel.outcome(Misreport::TRUTH.with_proposer(him, &shuffled)),
                kernel.truthful
            );

            if partner.is_some() {
                let list =
                    kernel
                        .market
                        .push_down(kernel.workspace, him, &some_of(&mut rng, &above));
                let list = list.unwrap().as_slice().to_vec();
                let outcome = kernel.outcome(Misreport::TRUTH.with_proposer(him, &list));
                assert_eq!(outcome[proposer as usize], partner);
                assert!(kernel.proposers_weakly_prefer(&outcome, &kernel.truthful));
                tally.note("a push-down moves others", outcome != kernel.truthful);
            }
        }
    });
    tally.each_at_least(50);
}

#[test]
fn a_push_up_has_regret_exactly_when_it_leaves_the_no_regret_set() {
    let mut rng = Rng::new(11);
    let tally = sweep(11, SIZES, |kernel, tally| {
        for proposer in kernel.proposers() {
            let no_regret = kernel.no_regret_set(proposer);
            let pushed = some_of(&mut rng, &kernel.halves(proposer).1);
            let outcome = kernel.after_push_up(proposer, &pushed);
            let partner = outcome[proposer as usize];
            let regret = partner != kernel.truthful[proposer as usize];
            assert_eq!(
                regret,
                pushed.iter().any(|receiver| !no_regret.contains(receiver))
            );
            if regret {
                assert!(pushed.contains(&partner.unwrap()));
            } else {
                let optimal = kernel.one_for_all(proposer, PushUps::All).matching;
                assert!(kernel.profile.is_stable(&outcome));
                assert!(kernel.proposers_weakly_prefer(&outcome, &optimal));
            }
            tally.note("regret", regret);
            tally.note("gain without regret", !regret && outcome != kernel.truthful);
        }
    });
    tally.each_at_least(30);
}

#[test]
fn a_push_up_of_many_is_the_meet_of_single_ones() {
    let tally = sweep(12, SIZES, |kernel, tally| {
        for proposer in kernel.proposers() {
            let mut meet = ids(&kernel.truthful);
            for receiver in kernel.no_regret_set(proposer) {
                let single = ids(&kernel.after_push_up(proposer, &[receiver]));
                meet = kernel
                    .market
                    .meet(kernel.workspace, &meet, &single)
                    .unwrap()
                    .as_slice()
                    .to_vec();
            }
            let fewest = kernel.one_for_all(proposer, PushUps::Fewest);
            assert_eq!(meet, ids(&fewest.matching));
            assert!(fewest.pushed_up.len() <= (kernel.proposers().len() - 1) / 2);
            tally.note("several push-ups", fewest.pushed_up.len() > 1);
        }
    });
    tally.each_at_least(5);
}

#[test]
fn chains_are_the_new_proposals() {
    let tally = sweep(13, SIZES, |kernel, tally| {
        for proposer in kernel.proposers() {
            let mut chains: Vec<BTreeSet<_>> = Vec::new();
            for receiver in kernel.no_regret_set(proposer) {
                let reported = kernel
                    .profile
                    .with_proposer_list(proposer, &kernel.pushed_up(proposer, &[receiver]));
                let mut expected = &reported.proposals() - &kernel.profile.proposals();
                expected.remove(&(proposer, receiver));
                let chain = kernel.chain(proposer, receiver);
                assert_eq!(
                    chain
                        .iter()
                        .map(|step| (step.from, step.to))
                        .collect::<BTreeSet<_>>(),
                    expected
                );
                assert!(
                    chain
                        .windows(2)
                        .all(|steps| steps[0].rejected == Some(steps[1].from))
                );
                assert!(
                    chain
                        .last()
                        .is_none_or(|last| (last.to, last.rejected) == (receiver, Some(proposer)))
                );
                tally.note(
                    "chain into two seats",
                    !chain.is_empty() && kernel.profile.seats[receiver as usize] == 2,
                );
                chains.push(expected);
            }
            // A minimum set's chains add up to all of them.
            let fewest = kernel.one_for_all(proposer, PushUps::Fewest).pushed_up;
            let covered: BTreeSet<_> = fewest
                .iter()
                .flat_map(|&receiver| kernel.chain(proposer, receiver))
                .map(|step| (step.from, step.to))
                .collect();
            assert_eq!(covered, chains.iter().flatten().copied().collect());
        }
    });
    tally.each_at_least(3);
}

#[test]
fn her_two_best_proposers_fix_the_whole_matching() {
    let mut rng = Rng::new(14);
    let tally = sweep(14, SIZES, |kernel, tally| {
        for receiver in kernel.one_seat_receivers() {
            let (her, truth) = (
                Receiver(receiver),
                &kernel.profile.receivers[receiver as usize],
            );
            let mut list = truth.clone();
            rng.shuffle(&mut list);
            let misreport = Misreport::TRUTH.with_receiver(her, &list);
            let outcome = kernel.outcome(misreport);

            let proposers = kernel
                .market
                .proposers_of(kernel.workspace, &misreport, her)
                .unwrap();
            let mut led: Vec<u32> = proposers
                .iter()
                .map(|him| him.0)
                .filter(|id| truth.contains(id))
                .take(2)
                .collect();
            led.extend(
                truth
                    .iter()
                    .filter(|id| !led.contains(id))
                    .collect::<Vec<_>>(),
            );
            assert_eq!(
                kernel.outcome(Misreport::TRUTH.with_receiver(her, &led)),
                outcome
            );

            let same_partner = kernel.profile.place(receiver, &outcome)
                == kernel.profile.place(receiver, &kernel.truthful);
            assert_eq!(same_partner, outcome == kernel.truthful, "she is not bossy");
            tally.note("changed", !same_partner);
        }
    });
    tally.each_at_least(100);
}

#[test]
fn only_the_pair_themselves_block_their_outcome() {
    let tally = sweep(15, SIZES, |kernel, tally| {
        for receiver in kernel.one_seat_receivers() {
            for proposer in kernel.proposers() {
                let outcome = kernel.pair(proposer, receiver, Outcomes::Any).matching;
                let blocking = kernel.profile.blocking_pairs(&outcome);
                assert!(
                    blocking
                        .iter()
                        .all(|&(him, her)| him == proposer || her == receiver)
                );
                tally.note("blocked", !blocking.is_empty());
            }
        }
    });
    tally.each_at_least(20);
}
