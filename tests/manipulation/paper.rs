//! The paper's examples and its tight-bound family. Ids here are the paper's, from 1.

use twosided::{ErrorKind, Misreport, Outcomes, Proposer, PushUps, Receiver, Regret};

use crate::checked::Checked;
use crate::reference::paper::{self, Example};
use crate::support::{Memory, partners};

fn from_zero<const N: usize>(ids: [u32; N]) -> [u32; N] {
    ids.map(|id| id - 1)
}

fn matching(ids: [u32; 5]) -> Vec<Option<u32>> {
    from_zero(ids).map(Some).to_vec()
}

#[test]
fn her_best_partner_in_each_example() {
    // Truthful, self, accomplice, with regret, pair, stable pair.
    let expected = [
        [4, 4, 4, 4, 3, 3],
        [1, 1, 1, 1, 1, 1],
        [4, 3, 5, 3, 5, 5],
        [3, 1, 3, 1, 3, 3],
        [1, 1, 1, 4, 2, 1],
        [2, 2, 1, 1, 1, 1],
    ];
    let mut memory = Memory::default();
    let found = paper::examples().into_iter().map(|example| {
        let Example {
            profile,
            accomplice,
            beneficiary,
        } = example;
        let mut kernel = Checked::new(&mut memory, &profile);
        [
            kernel.truthful.clone(),
            kernel.alone(beneficiary).matching,
            kernel
                .accomplice(accomplice, beneficiary, Regret::Forbidden)
                .matching,
            kernel
                .accomplice(accomplice, beneficiary, Regret::Allowed)
                .matching,
            kernel.pair(accomplice, beneficiary, Outcomes::Any).matching,
            kernel
                .pair(accomplice, beneficiary, Outcomes::StableOnly)
                .matching,
        ]
        .map(|matching| {
            1 + matching
                .iter()
                .position(|&partner| partner == Some(beneficiary))
                .unwrap()
        })
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

#[test]
fn one_for_all_needs_two_push_ups() {
    let (mut memory, profile) = (
        Memory::default(),
        paper::one_for_all_needs_two_push_ups().profile,
    );
    let fewest = Checked::new(&mut memory, &profile).one_for_all(0, PushUps::Fewest);
    assert_eq!(fewest.proposer_list, from_zero([2, 4, 1, 3, 5]));
    assert_eq!(fewest.matching, matching([1, 3, 2, 5, 4]));
}

#[test]
fn concatenating_optimal_strategies_harms_both() {
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&paper::concatenation_harms().profile);
    let (his, hers) = (from_zero([2, 4, 3, 1, 5]), from_zero([3, 2, 1, 5, 4]));
    let he_lies = Misreport::TRUTH.with_proposer(Proposer(0), &his);
    for (misreport, expected) in [
        (he_lies, [4, 5, 3, 2, 1]),
        (
            Misreport::TRUTH.with_receiver(Receiver(0), &hers),
            [3, 2, 1, 5, 4],
        ),
        (he_lies.with_receiver(Receiver(0), &hers), [2, 1, 3, 5, 4]),
    ] {
        assert_eq!(
            partners(market.what_if(workspace, &misreport).unwrap()),
            matching(expected)
        );
    }
}

#[test]
fn a_regretful_misreport_is_conspicuous() {
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&paper::regretful_misreport_is_conspicuous().profile);
    let list = from_zero([4, 5, 1, 2, 3]);
    let outcome = market.what_if(
        workspace,
        &Misreport::TRUTH.with_receiver(Receiver(0), &list),
    );
    assert_eq!(partners(outcome.unwrap()), matching([2, 4, 3, 1, 5]));
    assert_eq!(
        market.is_inconspicuous(workspace, Receiver(0), &list),
        Ok(false)
    );
}

#[test]
fn the_optimal_pair_outcome_is_blocked_by_the_accomplice() {
    let (mut memory, profile) = (Memory::default(), paper::optimal_pair_is_unstable().profile);
    let found = Checked::new(&mut memory, &profile).pair(3, 0, Outcomes::Any);
    assert_eq!(found.matching, matching([4, 1, 2, 3, 5]));
    assert_eq!(profile.blocking_pairs(&found.matching), [(3, 4)]);
}

#[test]
fn chains_of_proposals() {
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&paper::chains_of_proposals().profile);
    let mut chain = |receiver: u32| {
        let mut steps = Vec::new();
        let result = market.push_up_chain(workspace, Proposer(2), Receiver(receiver - 1), |step| {
            steps.push([step.from, step.to, step.rejected.unwrap()].map(|id| id + 1));
        });
        result.map(|()| steps).map_err(|error| error.kind)
    };
    assert_eq!(chain(1), Ok(vec![[2, 5, 4], [4, 2, 1], [1, 1, 3]]));
    assert_eq!(
        chain(3),
        Ok(vec![[5, 2, 1], [1, 1, 2], [2, 5, 4], [4, 2, 4], [4, 3, 3]])
    );
    assert_eq!(chain(2), Ok(vec![]));
    assert_eq!(chain(5), Err(ErrorKind::CausesRegret));
}

#[test]
fn the_tight_bound_family_needs_half_the_receivers() {
    let mut memory = Memory::default();
    for size in (1..=24).chain([255, 256, 401]) {
        let profile = paper::tight_bound(size);
        let fewest = Checked::new(&mut memory, &profile).one_for_all(0, PushUps::Fewest);
        assert_eq!(fewest.pushed_up.len() as u32, (size - 1) / 2);
        assert!((0..size).all(|receiver| profile.place(receiver, &fewest.matching) == 0));
    }
}
