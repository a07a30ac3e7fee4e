//! The search for a group's best, on markets too large to try every report.

use twosided::{ErrorKind, GROUP_BUDGET, Lattice, Outcomes, Proposer, PushUps, Receiver, Regret};

use crate::asked::{Asked, Members, gain};
use crate::formulas::{random_formula, reduce};
use crate::markets::{doubling, opposed};
use crate::reference::random::{self, Rng};
use crate::reference::{Matching, Profile};
use crate::support::{Memory, partners};

fn market(rng: &mut Rng) -> Profile {
    let size = 5 + rng.below(16);
    match rng.below(8) {
        0 => doubling(8),
        1 | 2 => random::nearly_complete(rng, size),
        3 => random::with_seats(rng, size),
        _ => opposed(rng, size),
    }
}

/// All of them, unless they are more than 300.
fn stable_matchings(asked: &mut Asked<'_>) -> Option<Vec<Matching>> {
    let mut memory = vec![0; Lattice::words_needed(asked.market, asked.workspace).unwrap()];
    let mut lattice = Lattice::new(&mut memory, asked.market, asked.workspace).unwrap();
    let few = lattice.count(301) <= 300;
    few.then(|| std::iter::from_fn(|| lattice.next_matching().map(partners)).collect())
}

/// How often each kind of answer came.
#[derive(Debug, Default)]
struct Seen {
    gains: u32,
    /// Searches that had to return to a choice.
    returns: u32,
    /// Groups for whom no one outcome is best for every receiver.
    conflicts: u32,
}

fn compare(memory: &mut Memory, profile: &Profile, members: &Members, seen: &mut Seen) {
    let mut asked = Asked::new(memory, profile);
    let Some(stable) = stable_matchings(&mut asked) else {
        return;
    };
    let is_attainable = |matching: &&Matching| {
        members.keep_their_partners(&stable[0], matching)
            && asked.bring_about(members, matching).is_ok()
    };
    let attainable: Vec<_> = stable.iter().filter(is_attainable).collect();

    let mut gains = Vec::new();
    for beneficiary in (0..profile.receivers.len() as u32).map(Some).chain([None]) {
        let won = |matching: &&Matching| gain(profile, beneficiary, [&stable[0], matching]);
        let found = asked.best(members, beneficiary, GROUP_BUDGET).unwrap();
        let (best, context) = (attainable.iter().map(won).max(), (profile, members));
        assert_eq!(Some(found.gain as i64), best, "{context:?} {beneficiary:?}");
        gains.push(found.gain);
        // Too small a budget gives no answer, never another one.
        match asked.best(members, beneficiary, 0) {
            Ok(without_budget) => assert_eq!(without_budget, found),
            Err(error) => {
                assert_eq!(error.kind, ErrorKind::Undecided);
                assert!(members.proposers.len() + members.receivers.len() > 1);
                assert!(!members.shorten || !members.proposers.is_empty());
                seen.returns += 1;
            }
        }
    }
    let for_all = gains.pop().unwrap();
    seen.gains += u32::from(for_all > 0);
    seen.conflicts += u32::from(for_all < gains.iter().sum());
}

fn compare_with_every_stable_matching(seed: u64, markets: u32) {
    let (mut rng, mut seen) = (Rng::new(seed), Seen::default());
    for number in 0..markets {
        let memory = &mut Memory::both()[rng.below(2) as usize];
        // Random markets seldom make the search choose between receivers.
        if number % 10 == 0 {
            let (profile, members, _) = reduce(&random_formula(&mut rng, 2, 2), false);
            compare(memory, &profile, &members, &mut seen);
        }
        let (profile, most) = (market(&mut rng), [[0, 8], [4, 0], [2, 5]]);
        let members = Members::random(&mut rng, &profile, most[number as usize % 3]);
        compare(memory, &profile, &members, &mut seen);
    }
    println!("{seen:?}");
    assert!(
        seen.gains > markets / 5 && seen.returns > markets / 5,
        "{seen:?}"
    );
    assert!(seen.conflicts > 0, "{seen:?}");
}

#[test]
fn the_search_finds_the_best_of_all_stable_matchings() {
    compare_with_every_stable_matching(5, 400);
}

#[test]
#[ignore = "slow"]
fn so_it_does_in_more_markets() {
    compare_with_every_stable_matching(6, 8_000);
}

#[test]
fn one_proposer_or_one_pair_wins_what_the_single_calls_do() {
    let (mut rng, mut gains) = (Rng::new(7), [0; 3]);
    for number in 0..1_500 {
        let profile = market(&mut rng);
        let mut memory = Memory::both();
        let mut asked = Asked::new(&mut memory[number % 2], &profile);
        let him = Proposer(rng.below(profile.proposers.len() as u32));
        let her = Receiver(rng.below(profile.receivers.len() as u32));
        let (market, workspace) = (asked.market, &mut *asked.workspace);
        let expected = [
            (market.one_for_all(workspace, him, PushUps::All)).map(|found| found.gain),
            (market.accomplice_manipulation(workspace, him, her, Regret::Forbidden))
                .map(|found| found.gain),
            (market.pair_manipulation(workspace, him, her, Outcomes::StableOnly))
                .map(|found| found.gain),
        ];
        let alone = Members {
            proposers: vec![him.0],
            ..Members::default()
        };
        let pair = Members {
            receivers: vec![her.0],
            ..alone.clone()
        };
        let found = [
            asked.best(&alone, None, 0),
            asked.best(&alone, Some(her.0), 0),
            asked.best(&pair, Some(her.0), GROUP_BUDGET),
        ];
        let found = found.map(|plan| plan.map(|plan| plan.gain));
        assert_eq!(found, expected, "{profile:?} {him:?} {her:?}");
        for (count, gain) in gains.iter_mut().zip(found) {
            *count += u32::from(gain.unwrap() > 0);
        }
    }
    assert!(gains.iter().all(|&count| count > 30), "{gains:?}");
}
