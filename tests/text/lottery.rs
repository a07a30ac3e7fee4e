//! One random order of each side breaks every tie.

use std::collections::BTreeMap;

use crate::support::Memory;
use crate::*;
use twosided::TieBreak;

/// Both sides have the same four rows.
fn drawn(seed: u64) -> Profile {
    let rows = "1 (1 2 3 4)\n2 (4 3 2 1)\n3 4 (3 1) 2\n4 (2 4)()(1 3)\n";
    read(format!("4 4\n{rows}{rows}"), plain().with_lottery(seed)).unwrap()
}

#[test]
fn one_order_serves_a_whole_side_and_strict_preferences_stay() {
    for seed in (0..100).chain([u64::MAX]) {
        let profile = drawn(seed);
        assert_eq!(drawn(seed), profile);
        for lists in [profile.proposers, profile.receivers] {
            let among = |tied: [u32; 2]| -> Vec<u32> {
                let order = lists[0].iter().copied();
                order.filter(|id| tied.contains(id)).collect()
            };
            assert_eq!(lists[1], lists[0]);
            assert_eq!(lists[2], [vec![3], among([0, 2]), vec![1]].concat());
            assert_eq!(lists[3], [among([1, 3]), among([0, 2])].concat());
        }
    }
}

#[test]
fn all_orders_of_the_two_sides_are_equally_likely() {
    const OUTCOMES: u64 = 24 * 24;
    const EACH: f64 = 40.0;
    let mut counts = BTreeMap::new();
    for profile in (0..OUTCOMES * EACH as u64).map(drawn) {
        let orders = (profile.proposers[0].clone(), profile.receivers[0].clone());
        *counts.entry(orders).or_insert(0.0) += 1.0;
    }
    assert_eq!(counts.len() as u64, OUTCOMES);
    // Chi-squared with 575 degrees of freedom has a standard deviation of 34.
    let chi_squared: f64 = counts
        .values()
        .map(|count| (count - EACH).powi(2) / EACH)
        .sum();
    assert!(chi_squared < 575.0 + 4.0 * 34.0, "{chi_squared}");
}

#[test]
fn a_seed_breaks_ties_in_a_file_as_it_does_in_scores() {
    let mut memory = Memory::default();
    let (market, _) = memory.blank(4, 4);
    for side in [Side::Proposers, Side::Receivers] {
        market
            .set_scores(side, &[1.0; 16], 4, 0.0, TieBreak::Lottery(5))
            .unwrap();
    }
    let (scored, written) = (contents(market), drawn(5));
    assert_eq!(scored.proposers[0], written.proposers[0]);
    assert_eq!(scored.receivers[0], written.receivers[0]);
}

#[test]
fn a_tie_of_one_needs_no_lottery_and_a_lottery_needs_no_ties() {
    assert_eq!(
        read(SAMPLE.replace("3 1\n", "3 (1)\n"), seated()),
        Ok(sample())
    );
    assert_eq!(read(SAMPLE, seated().with_lottery(3)), Ok(sample()));
}
