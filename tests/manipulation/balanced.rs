//! Markets with exactly as many seats as proposers, where few routes end and chains are long.

use twosided::{Manipulation, Outcomes, Scope};

use crate::checked::Checked;
use crate::compared::{Tally, sweep_over};
use crate::findings::{audit, compare_with_single_calls};
use crate::reference::Profile;
use crate::reference::hard::{independent_trades, trades_for_two_strangers};
use crate::reference::random::Rng;
use crate::support::Memory;

/// Each proposer lists `len` receivers at random, and each receiver lists her applicants. With
/// `opposed` lists she tends to prefer those who like her least.
fn balanced(rng: &mut Rng, [receivers, seats, len]: [u32; 3], opposed: bool) -> Profile {
    let mut applicants = vec![Vec::new(); receivers as usize];
    let mut list_of = |proposer| {
        let mut list: Vec<u32> = (0..receivers).collect();
        rng.shuffle(&mut list);
        list.truncate(len as usize);
        for (choice, &receiver) in (0..).zip(&list) {
            let liking = u32::from(opposed) * (len - choice) * 1000;
            applicants[receiver as usize].push((liking + rng.below(2000), proposer));
        }
        list
    };
    let proposers = (0..receivers * seats).map(&mut list_of).collect();
    let in_order = |mut keyed: Vec<(u32, u32)>| {
        keyed.sort_unstable();
        keyed.into_iter().map(|(_, proposer)| proposer).collect()
    };
    Profile {
        proposers,
        receivers: applicants.into_iter().map(in_order).collect(),
        seats: vec![seats; receivers as usize],
    }
}

fn small(rng: &mut Rng, _: u32, receivers: u32) -> Profile {
    let shape = [receivers, 1 + rng.below(4), 3 + rng.below(receivers - 2)];
    let opposed = rng.below(2) == 0;
    balanced(rng, shape, opposed)
}

/// Notes where her best pair needs a proposer who lists his partner first, and pushes nobody up.
fn compare_and_note_withholders(kernel: &mut Checked<'_>, tally: &mut Tally) {
    compare_with_single_calls(kernel, &mut Tally::default());
    for her in kernel.receivers() {
        let rows = audit(kernel, her..her + 1, 0..0, Scope::Full);
        let pair = rows
            .iter()
            .find(|row| row.manipulation == Manipulation::Pair);
        let withholds = pair.and_then(|row| row.proposer).is_some_and(|him| {
            let (pair, alone) = (kernel.pair(him, her, Outcomes::Any), kernel.alone(her));
            pair.pushed_up.is_empty() && pair.matching != alone.matching && pair.gain > alone.gain
        });
        tally.note("a withholder beats her alone", withholds);
    }
}

#[test]
fn the_audit_equals_single_calls() {
    sweep_over(small, 50, &[(5, 150)], compare_and_note_withholders).each_at_least(3);
}

#[test]
#[ignore = "slow"]
fn the_audit_equals_single_calls_on_more_markets() {
    let sizes = [(4, 4000), (6, 2000), (10, 200)];
    sweep_over(small, 51, &sizes, compare_and_note_withholders).each_at_least(100);
}

/// How many receivers gain as a pair, which must be decided for all.
fn pairs_that_gain(markets: u32, shape: [u32; 3]) -> usize {
    let (mut rng, mut memory, mut gainers) = (Rng::new(52), Memory::sparse(), 0);
    for index in 0..markets {
        let profile = balanced(&mut rng, shape, index % 2 == 1);
        let mut kernel = Checked::new(&mut memory, &profile);
        for row in audit(&mut kernel, 0..shape[0], 0..0, Scope::Full) {
            assert!(row.gain.is_some(), "market {index}: {row:?}");
            gainers += usize::from(row.manipulation == Manipulation::Pair);
        }
    }
    gainers
}

#[test]
fn no_receiver_is_left_undecided() {
    assert!(pairs_that_gain(12, [10, 100, 4]) > 40);
}

#[test]
#[ignore = "slow"]
fn no_receiver_is_left_undecided_in_200_markets() {
    assert!(pairs_that_gain(200, [10, 200, 4]) > 800);
}

/// Without the one receiver who might become the stranger's relay, 2⁴⁰ sets need no look.
#[test]
fn a_stranger_who_can_have_no_relay_is_decided_at_once() {
    let (mut profile, stranger) = (independent_trades(40), 81);
    profile.proposers[stranger as usize].pop();
    let mut memory = Memory::default();
    let mut kernel = Checked::new(&mut memory, &profile);
    assert_eq!(kernel.pair(stranger, 0, Outcomes::Any).gain, 0);
    let rows = audit(&mut kernel, 0..1, 0..0, Scope::Full);
    let gains: Vec<_> = rows
        .iter()
        .map(|row| (row.manipulation, row.gain))
        .collect();
    assert_eq!(gains, [(Manipulation::Shortening, Some(1600))]);
}

/// The search for all proposers at once gives up here, and each one's own search just finishes.
#[test]
fn the_audit_decides_whatever_the_single_calls_decide() {
    let profile = trades_for_two_strangers(11);
    let anchor = profile.proposers.len() as u32 - 1;
    let mut memory = Memory::default();
    let mut kernel = Checked::new(&mut memory, &profile);
    let gain = kernel.pair(anchor, 0, Outcomes::Any).gain as u64;
    assert!(gain > 0);
    let rows = audit(&mut kernel, 0..1, 0..0, Scope::Full);
    let pair = rows
        .iter()
        .find(|row| row.manipulation == Manipulation::Pair);
    assert_eq!(
        pair.map(|row| (row.proposer, row.gain)),
        Some((Some(anchor), Some(gain)))
    );
    compare_with_single_calls(&mut kernel, &mut Tally::default());
}
