//! The smallest counterexamples to the paper's open questions, each confirmed by
//! trying every list, and the search that finds them.

#[allow(dead_code, reason = "only the search is used")]
#[path = "../examples/experiments/main.rs"]
mod experiments;
mod reference;
mod support;

use std::collections::{BTreeMap, BTreeSet};

use indicatif::ProgressBar;
use twosided::{Proposer, Receiver};

use experiments::questions::claims::{Case, Claim, cases};
use experiments::questions::search;
use experiments::questions::space::{Lists, Space};
use reference::exhaustive::{is_one_promotion, permutations};
use reference::{Matching, Profile, random};
use support::Memory;

/// Lists as the paper writes them: a digit to an agent, from 1.
fn profile(proposers: &str, receivers: &str) -> Profile {
    let lists = |side: &str| -> Vec<Vec<u32>> {
        let list = |word: &str| word.bytes().map(|digit| u32::from(digit - b'1')).collect();
        side.split(' ').map(list).collect()
    };
    let receivers = lists(receivers);
    Profile {
        proposers: lists(proposers),
        seats: vec![1; receivers.len()],
        receivers,
    }
}

/// Every outcome without regret that is better for the receiver than the truth, by her
/// place in it, with whether inconspicuous lists bring it about.
fn gains(
    profile: &Profile,
    accomplice: Option<u32>,
    receiver: u32,
) -> BTreeMap<usize, BTreeMap<Matching, bool>> {
    let truthful = profile.run();
    // Without an accomplice, proposer 0 tells the truth like the rest.
    let (him, her) = (accomplice.unwrap_or(0) as usize, receiver as usize);
    let his_lists = match accomplice {
        Some(_) => permutations(&profile.proposers[him]),
        None => vec![profile.proposers[him].clone()],
    };
    let her_lists = permutations(&profile.receivers[her]);
    let mut gains = BTreeMap::<_, BTreeMap<_, _>>::new();
    let mut reported = profile.clone();
    for his_list in &his_lists {
        reported.proposers[him].clone_from(his_list);
        for her_list in &her_lists {
            reported.receivers[her].clone_from(her_list);
            let outcome = reported.run();
            let place = profile.place(receiver, &outcome);
            if place < profile.place(receiver, &truthful)
                && (accomplice.is_none() || outcome[him] == truthful[him])
            {
                *gains.entry(place).or_default().entry(outcome).or_default() |=
                    is_one_promotion(&profile.proposers[him], his_list)
                        && is_one_promotion(&profile.receivers[her], her_list);
            }
        }
    }
    gains
}

fn exhaustive_cases(profile: &Profile, accomplice: Option<u32>, receiver: u32) -> Vec<Case> {
    let mut gains = gains(profile, accomplice, receiver);
    let Some((_, optima)) = gains.pop_first() else {
        return Vec::new();
    };
    let verdicts = match accomplice {
        None if gains.is_empty() => Vec::new(),
        None => {
            let holds = gains.values().flatten().all(|(_, &quiet)| quiet);
            vec![(Claim::SuboptimalSelfInconspicuous, holds)]
        }
        Some(accomplice) => {
            let m_stable = |outcome| {
                let blocking = profile.blocking_pairs(outcome);
                blocking.iter().all(|&(proposer, _)| proposer == accomplice)
            };
            vec![
                (
                    Claim::SomePairOptimumInconspicuous,
                    optima.values().any(|&quiet| quiet),
                ),
                (
                    Claim::EveryPairOptimumInconspicuous,
                    optima.values().all(|&quiet| quiet),
                ),
                (Claim::SomePairOptimumMStable, optima.keys().any(m_stable)),
                (Claim::EveryPairOptimumMStable, optima.keys().all(m_stable)),
            ]
        }
    };
    let case = |(claim, holds)| Case {
        claim,
        receiver: Receiver(receiver),
        accomplice: accomplice.map(Proposer),
        holds,
    };
    verdicts.into_iter().map(case).collect()
}

/// The market's cases, which the search and the reference must agree on.
fn confirmed_cases(profile: &Profile) -> BTreeSet<Case> {
    let receivers = profile.receivers.len() as u32;
    let mut expected = BTreeSet::new();
    for receiver in 0..receivers {
        for accomplice in (0..profile.proposers.len() as u32).map(Some).chain([None]) {
            expected.extend(exhaustive_cases(profile, accomplice, receiver));
        }
    }
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(profile);
    let found = cases(market, workspace, receivers).unwrap();
    assert_eq!(BTreeSet::from_iter(found), expected, "{profile:?}");
    expected
}

/// The claims that fail for these manipulators, whose ids count from 1.
fn refuted(profile: &Profile, accomplice: Option<u32>, receiver: u32) -> Vec<Claim> {
    let manipulators = (
        accomplice.map(|id| Proposer(id - 1)),
        Receiver(receiver - 1),
    );
    confirmed_cases(profile)
        .into_iter()
        .filter(|case| !case.holds && (case.accomplice, case.receiver) == manipulators)
        .map(|case| case.claim)
        .collect()
}

/// Each outcome that gains, best first: the proposers' partners, whether it is
/// inconspicuous, and the pairs that block it. Ids count from 1.
fn outcomes(profile: &Profile, accomplice: Option<u32>, receiver: u32) -> Vec<String> {
    let describe = |(matching, quiet): (Matching, bool)| {
        let partners = matching.iter().map(|id| (id.unwrap() + 1).to_string());
        let mut words = partners.collect::<String>();
        words += if quiet {
            " inconspicuous"
        } else {
            " conspicuous"
        };
        for (proposer, receiver) in profile.blocking_pairs(&matching) {
            words += &format!(" (m{}, w{})", proposer + 1, receiver + 1);
        }
        words
    };
    let gains = gains(profile, accomplice.map(|id| id - 1), receiver - 1);
    gains.into_values().flatten().map(describe).collect()
}

#[test]
fn a_suboptimal_self_manipulation_can_need_two_promotions() {
    let market = profile("1432 1342 2413 4123", "4312 4213 1234 1342");
    assert_eq!(
        refuted(&market, None, 1),
        [Claim::SuboptimalSelfInconspicuous]
    );
    assert_eq!(
        outcomes(&market, None, 1),
        ["4321 inconspicuous", "4312 conspicuous (m4, w1)"]
    );
}

#[test]
fn one_optimal_pair_outcome_can_be_conspicuous() {
    let market = profile(
        "42351 35241 53421 53412 31452",
        "21435 24351 31245 54123 12534",
    );
    assert_eq!(
        refuted(&market, Some(1), 1),
        [Claim::EveryPairOptimumInconspicuous]
    );
    assert_eq!(
        outcomes(&market, Some(1), 1),
        ["23514 inconspicuous", "25314 conspicuous"]
    );
}

#[test]
fn one_optimal_pair_outcome_can_fail_to_be_m_stable() {
    let market = profile("3214 2431 2134 1234", "1234 1432 3142 4312");
    assert_eq!(
        refuted(&market, Some(2), 2),
        [Claim::EveryPairOptimumMStable]
    );
    assert_eq!(
        outcomes(&market, Some(2), 2),
        ["1432 inconspicuous (m1, w2)", "3412 inconspicuous"]
    );
}

#[test]
fn with_short_lists_every_optimal_pair_outcome_can_fail_to_be_m_stable() {
    let market = profile("134 431 324 413", "321 341 142 134");
    let both = [
        Claim::SomePairOptimumMStable,
        Claim::EveryPairOptimumMStable,
    ];
    assert_eq!(refuted(&market, Some(3), 3), both);
    assert_eq!(
        outcomes(&market, Some(3), 3),
        ["4123 inconspicuous (m1, w3)"]
    );
}

#[test]
fn the_papers_unstable_pair_outcome_is_m_stable() {
    let market = profile(
        "14532 43152 12543 53412 52314",
        "24135 52431 51423 35412 13452",
    );
    assert_eq!(refuted(&market, Some(4), 1), []);
    assert_eq!(
        outcomes(&market, Some(4), 1),
        ["41235 inconspicuous (m4, w5)"]
    );
}

#[test]
fn no_market_with_three_a_side_refutes_any_claim() {
    // Short lists include complete ones, and empty ones stand in for smaller sides.
    let tallies = search(&Space::exhaustive(Lists::Short, 3), &ProgressBar::hidden()).unwrap();
    for (claim, tally) in Claim::ALL.into_iter().zip(tallies) {
        assert_eq!(tally.counterexamples, 0, "{claim:?}");
        // A suboptimal gain takes four proposers: two better than her partner, and one worse.
        assert_eq!(
            tally.cases == 0,
            claim == Claim::SuboptimalSelfInconspicuous
        );
    }
}

#[test]
fn the_exhaustive_search_numbers_each_market_once() {
    // Receiver 0 has one list of each length, and the others have any list.
    for (lists, n, expected) in [
        (Lists::Complete, 3, 6_usize.pow(5)),
        (Lists::Short, 2, 3 * 5_usize.pow(3)),
    ] {
        let space = Space::exhaustive(lists, n);
        let mut memory = Memory::default();
        let (market, _) = memory.blank(n, n);
        let mut distinct = BTreeSet::new();
        for index in 0..space.markets {
            space.load(market, index).unwrap();
            let of = |id| {
                let his = experiments::markets::list_of(market, Proposer(id)).unwrap();
                (
                    his,
                    experiments::markets::list_of(market, Receiver(id)).unwrap(),
                )
            };
            distinct.insert((0..n).map(of).collect::<Vec<_>>());
        }
        assert_eq!(
            (distinct.len(), space.markets as usize),
            (expected, expected)
        );
    }
}

#[test]
fn sampling_refutes_exactly_the_claims_that_have_counterexamples_here() {
    use Claim::*;
    let always = [
        SuboptimalSelfInconspicuous,
        EveryPairOptimumInconspicuous,
        EveryPairOptimumMStable,
    ];
    for lists in [Lists::Complete, Lists::Short] {
        let space = Space::sampled(lists, 5, 2024, 10_000);
        let tallies = search(&space, &ProgressBar::hidden()).unwrap();
        for (claim, tally) in Claim::ALL.into_iter().zip(tallies) {
            let refutable =
                always.contains(&claim) || (lists, claim) == (Lists::Short, SomePairOptimumMStable);
            assert!(tally.cases > 0);
            assert_eq!(tally.first.is_some(), refutable, "{claim:?}, {lists:?}");
        }
    }
}

#[test]
fn the_search_judges_random_markets_as_the_reference_does() {
    let mut rng = random::Rng::new(5);
    let mut judged = 0;
    for _ in 0..200 {
        judged += confirmed_cases(&random::complete(&mut rng, 4)).len();
        let mut general = random::nearly_complete(&mut rng, 4);
        general.seats.fill(1);
        judged += confirmed_cases(&general).len();
    }
    assert!(judged > 100, "{judged}");
}
