//! Against every report of every member, on tiny markets with 0 to 3 seats.

use std::collections::BTreeSet;

use twosided::{GROUP_BUDGET, NONE};

use crate::asked::{Asked, Members, Stopped, gain};
use crate::markets::opposed;
use crate::reference::exhaustive::{permutations, subsets};
use crate::reference::random::{self, Rng};
use crate::reference::{Matching, Profile};
use crate::support::Memory;

fn tiny_market(rng: &mut Rng, most_proposers: u32) -> Profile {
    let proposers = 3 + rng.below(most_proposers - 2);
    match rng.below(4) {
        0 => random::general(rng, proposers),
        1 => random::with_seats(rng, proposers),
        2 => random::nearly_complete(rng, proposers),
        _ => opposed(rng, proposers),
    }
}

/// Visits the market under every choice of reports, unless there are more than `most`.
fn for_each_report(
    profile: &Profile,
    members: &Members,
    most: usize,
    mut visit: impl FnMut(&Profile),
) -> Option<()> {
    let reports = |list: &Vec<u32>| match members.shorten {
        true => Vec::from_iter(subsets(list).iter().flat_map(|part| permutations(part))),
        false => permutations(list),
    };
    let his = members
        .proposers
        .iter()
        .map(|&id| &profile.proposers[id as usize]);
    let hers = members
        .receivers
        .iter()
        .map(|&id| &profile.receivers[id as usize]);
    let (mut choices, mut count) = (Vec::new(), 1);
    for lists in his.chain(hers).map(reports) {
        count = Some(count * lists.len()).filter(|&count| count <= most)?;
        choices.push(lists);
    }
    let mut reported = profile.clone();
    for mut number in 0..count {
        for (member, lists) in choices.iter().enumerate() {
            let list = match member.checked_sub(members.proposers.len()) {
                None => &mut reported.proposers[members.proposers[member] as usize],
                Some(index) => &mut reported.receivers[members.receivers[index] as usize],
            };
            list.clone_from(&lists[number % lists.len()]);
            number /= lists.len();
        }
        visit(&reported);
    }
    Some(())
}

/// Every matching of couples who list each other, within the seats.
fn all_matchings(profile: &Profile) -> Vec<Matching> {
    let mut matchings = vec![Matching::new()];
    for (him, list) in (0..).zip(&profile.proposers) {
        let extend = |start: &Matching| {
            let has_room = |&&her: &&u32| {
                let held = start.iter().filter(|&&other| other == Some(her)).count();
                held < profile.seats[her as usize] as usize
                    && profile.receivers[her as usize].contains(&him)
            };
            let partners = list.iter().filter(has_room).map(|&her| Some(her));
            Vec::from_iter(
                partners
                    .chain([None])
                    .map(|her| [start, &[her][..]].concat()),
            )
        };
        matchings = matchings.iter().flat_map(extend).collect();
    }
    matchings
}

/// How often each kind of answer came.
#[derive(Debug, Default)]
struct Seen {
    unstable_outcomes: u32,
    both_sides_misreport: u32,
    blocking_pairs: u32,
    cycles: u32,
    /// By the seats of a beneficiary who gains.
    gains: [u32; 4],
    gains_of_outsiders: u32,
}

fn compare_matchings(
    asked: &mut Asked<'_>,
    (profile, members): (&Profile, &Members),
    outcomes: &BTreeSet<Matching>,
    seen: &mut Seen,
) {
    for matching in all_matchings(profile) {
        let found = asked.bring_about(members, &matching);
        let context = || format!("{profile:?} {members:?} {matching:?} {found:?}");
        assert_eq!(found.is_ok(), outcomes.contains(&matching), "{}", context());
        match &found {
            Ok(plan) => {
                seen.unstable_outcomes += u32::from(!profile.is_stable(&matching));
                seen.both_sides_misreport +=
                    u32::from(!plan.proposers.is_empty() && !plan.receivers.is_empty());
            }
            Err(Stopped::Pair(him, her)) => {
                seen.blocking_pairs += 1;
                let blocks = profile.blocking_pairs(&matching).contains(&(*him, *her));
                assert!(blocks, "{}", context());
            }
            Err(Stopped::Cycle(caught)) => {
                seen.cycles += 1;
                assert!(caught.len() > 1 && caught.is_sorted(), "{}", context());
                assert_caught(profile, members, &matching, caught);
            }
        }
    }
}

/// Some reports make the matching stable, and under all of them, the best proposer whom a
/// caught receiver turns away is held by another.
fn assert_caught(profile: &Profile, members: &Members, matching: &Matching, caught: &[u32]) {
    let mut stable = 0;
    let visited = for_each_report(profile, members, 600, |reported| {
        if !reported.is_stable(matching) {
            return;
        }
        stable += 1;
        for &her in caught {
            let best_suitor = reported.receivers[her as usize].iter().find(|&&him| {
                let list = reported.proposers[him as usize].iter();
                let mut wanted = list.take_while(|&&other| Some(other) != matching[him as usize]);
                wanted.any(|&other| other == her)
            });
            let holder = matching[*best_suitor.unwrap() as usize].unwrap();
            assert!(
                caught.contains(&holder),
                "{profile:?} {members:?} {matching:?}"
            );
        }
    });
    assert!(visited.is_none() || stable > 0);
}

fn compare_best(
    asked: &mut Asked<'_>,
    (profile, members): (&Profile, &Members),
    outcomes: &BTreeSet<Matching>,
    seen: &mut Seen,
) {
    let truthful = profile.run();
    let counts = |outcome: &&Matching| {
        profile.is_stable(outcome) && members.keep_their_partners(&truthful, outcome)
    };
    let allowed: Vec<_> = outcomes.iter().filter(counts).collect();
    for beneficiary in (0..profile.receivers.len() as u32).map(Some).chain([None]) {
        let gains = allowed
            .iter()
            .map(|outcome| gain(profile, beneficiary, [&truthful, outcome]));
        let found = asked.best(members, beneficiary, GROUP_BUDGET).unwrap();
        let context = || format!("{profile:?} {members:?} {beneficiary:?}");
        assert_eq!(Some(found.gain as i64), gains.max(), "{}", context());
        if let Some(her) = beneficiary.filter(|_| found.gain > 0) {
            seen.gains[profile.seats[her as usize] as usize] += 1;
            seen.gains_of_outsiders += u32::from(!members.receivers.contains(&her));
        }
    }
}

fn compare_groups(seed: u64, markets: u32, most_reports: usize) {
    let (mut rng, mut seen) = (Rng::new(seed), Seen::default());
    let mut compared = 0;
    while compared < markets {
        let profile = tiny_market(&mut rng, 5);
        // With one stable matching there is no gain to find.
        if profile.run() == profile.run_receivers() && rng.below(20) > 0 {
            continue;
        }
        let members = Members::random(&mut rng, &profile, [3, 3]);
        let mut outcomes = BTreeSet::new();
        let note = |reported: &Profile| _ = outcomes.insert(reported.run());
        if for_each_report(&profile, &members, most_reports, note).is_none() {
            continue;
        }
        compared += 1;
        let mut memory = Memory::both();
        let mut asked = Asked::new(&mut memory[compared as usize % 2], &profile);
        compare_matchings(&mut asked, (&profile, &members), &outcomes, &mut seen);
        compare_best(&mut asked, (&profile, &members), &outcomes, &mut seen);
    }
    println!("{seen:?}");
    let [_, one_seat, two_seats, three_seats] = seen.gains;
    let rare = [
        seen.both_sides_misreport,
        seen.gains_of_outsiders,
        two_seats,
        three_seats,
    ];
    let common = [
        seen.unstable_outcomes,
        seen.blocking_pairs,
        seen.cycles,
        one_seat,
    ];
    assert!(rare.iter().all(|&count| count > markets / 200), "{seen:?}");
    assert!(common.iter().all(|&count| count > markets / 10), "{seen:?}");
}

#[test]
fn a_group_brings_about_what_some_reports_do_and_finds_the_best() {
    compare_groups(1, 600, 2_000);
}

#[test]
#[ignore = "slow"]
fn so_do_more_and_larger_groups() {
    compare_groups(2, 4_000, 20_000);
}

/// Each proposer's best gain over all reports of all proposers under which no liar loses.
fn best_by_any_reports(profile: &Profile, shorten: bool, most: usize) -> Option<Vec<u32>> {
    let everyone = Members {
        proposers: (0..profile.proposers.len() as u32).collect(),
        receivers: Vec::new(),
        shorten,
    };
    let places = |matching: Matching| {
        let lists = profile.proposers.iter().zip(matching);
        let place = |(list, partner): (&Vec<u32>, _)| {
            list.iter().take_while(|&&her| Some(her) != partner).count()
        };
        Vec::from_iter(lists.map(place))
    };
    let truthful = places(profile.run());
    let mut best = truthful.clone();
    for_each_report(profile, &everyone, most, |reported| {
        let got = places(reported.run());
        let is_willing = |him: usize| {
            got[him] <= truthful[him] || reported.proposers[him] == profile.proposers[him]
        };
        if (0..got.len()).all(is_willing) {
            (best.iter_mut().zip(got)).for_each(|(best, place)| *best = place.min(*best));
        }
    })?;
    let receiver = |him: usize| match best[him] < truthful[him] {
        true => profile.proposers[him][best[him]],
        false => NONE,
    };
    Some((0..best.len()).map(receiver).collect())
}

fn compare_help(seed: u64, markets: u32, most_reports: usize) {
    let (mut rng, mut compared, mut gains) = (Rng::new(seed), 0, [0; 4]);
    while compared < markets {
        let profile = tiny_market(&mut rng, 5);
        // Two who gain must both have missed their first choices.
        let truthful = profile.run();
        let disappointed = (profile.proposers.iter().zip(&truthful))
            .filter(|(list, partner)| partner.is_some_and(|her| her != list[0]));
        if disappointed.count() < 2 && rng.below(50) > 0 {
            continue;
        }
        let Some(expected) = best_by_any_reports(&profile, true, most_reports) else {
            continue;
        };
        compared += 1;
        for mut memory in Memory::both() {
            let (market, workspace) = memory.load(&profile);
            assert_eq!(
                market.best_with_help(workspace).unwrap(),
                expected,
                "{profile:?}"
            );
        }
        for &her in expected.iter().filter(|&&her| her != NONE) {
            gains[profile.seats[her as usize] as usize] += 1;
        }
    }
    println!("gains by seats: {gains:?}");
    assert!(
        gains[1..].iter().all(|&count| count > markets / 100),
        "{gains:?}"
    );
}

#[test]
fn the_best_with_help_is_the_best_of_all_reports() {
    compare_help(3, 250, 4_100);
}

#[test]
#[ignore = "slow"]
fn so_it_is_in_more_and_larger_markets() {
    compare_help(4, 500, 66_000);
}

/// Proposers 0 and 1 can swap, but only if the unmatched proposer 2 withdraws.
#[test]
fn help_may_need_a_shorter_list() {
    let profile = Profile {
        proposers: vec![vec![1, 0], vec![0, 1], vec![0]],
        receivers: vec![vec![0, 2, 1], vec![1, 0]],
        seats: vec![1, 1],
    };
    assert_eq!(best_by_any_reports(&profile, false, 4).unwrap(), [NONE; 3]);
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&profile);
    assert_eq!(market.best_with_help(workspace).unwrap(), [1, 0, NONE]);
}
