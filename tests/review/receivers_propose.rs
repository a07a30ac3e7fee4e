//! The audit for when the receivers propose, against every report of every agent.

use std::ops::ControlFlow;

use twosided::Manipulation;

use crate::reference::Profile;
use crate::reference::exhaustive::{permutations, subsets};
use crate::reference::random::{Rng, general, nearly_complete, with_seats};
use crate::reference::seats::{places, sure_gain};
use crate::support::Memory;

/// Who gains, and how many ranks.
type Gains = Vec<(Manipulation, u32, u64)>;

/// Every list that can be made of these agents, of any length and in any order.
fn every_list(agents: &[u32]) -> Vec<Vec<u32>> {
    let parts = subsets(agents);
    parts.iter().flat_map(|part| permutations(part)).collect()
}

/// His partner's rank in his true list. Having none, or one whom he does not list, is last.
fn choice(profile: &Profile, proposer: u32, outcome: &[Option<u32>]) -> u64 {
    let list = &profile.proposers[proposer as usize];
    let is_partner = |&receiver: &u32| Some(receiver) == outcome[proposer as usize];
    list.iter().position(is_partner).unwrap_or(list.len()) as u64
}

/// A receiver may also understate her seats, and a proposer may add to his list.
fn by_every_report(profile: &Profile) -> Gains {
    let (truthful, mut gains) = (profile.run_receivers(), Gains::new());
    for (her, list) in (0..).zip(&profile.receivers) {
        let before = places(profile, her, &truthful);
        let mut best = before.clone();
        for report in every_list(list) {
            let mut reported = profile.with_receiver_list(her, &report);
            for seats in 1..=profile.seats[her as usize] {
                reported.seats[her as usize] = seats;
                let after = places(profile, her, &reported.run_receivers());
                if sure_gain(&before, &after).is_some() {
                    best = best.min(after);
                }
            }
        }
        let gain = sure_gain(&before, &best).unwrap() as u64;
        gains.push((Manipulation::Shortening, her, gain));
    }
    let reports = every_list(&(0..profile.receivers.len() as u32).collect::<Vec<_>>());
    for him in 0..profile.proposers.len() as u32 {
        let outcome = |report: &Vec<u32>| profile.with_proposer_list(him, report).run_receivers();
        let choices = (reports.iter()).map(|report| choice(profile, him, &outcome(report)));
        let gain = choice(profile, him, &truthful) - choices.min().unwrap();
        gains.push((Manipulation::Truncation, him, gain));
    }
    gains.retain(|&(_, _, gain)| gain > 0);
    gains
}

/// The audit's gains, each replayed. It is asked for one agent at a time, or for all at once.
fn by_the_audit(profile: &Profile, memory: &mut Memory, at_a_time: u32) -> Gains {
    let (truthful, mut gains) = (profile.run_receivers(), Gains::new());
    let (market, workspace) = memory.load(profile);
    let ranges = |count: usize| {
        let starts = (0..count as u32).step_by(at_a_time as usize);
        starts.map(move |first| first..(first + at_a_time).min(count as u32))
    };
    let of_receivers = ranges(profile.receivers.len()).map(|range| (range, 0..0));
    let of_proposers = ranges(profile.proposers.len()).map(|range| (0..0, range));
    for (receivers, proposers) in of_receivers.chain(of_proposers) {
        let audited = market.audit_receivers_proposing(workspace, receivers, proposers, |found| {
            let (her, gain) = (found.receiver.0, found.gain.unwrap());
            if let Some(him) = found.proposer.map(|him| him.0) {
                let reported = profile.with_proposer_list(him, found.proposer_list.as_slice());
                let outcome = reported.run_receivers();
                let partners = found.proposer_partners.unwrap().map(|her| Some(her.0));
                assert_eq!(partners, [truthful[him as usize], outcome[him as usize]]);
                let won = choice(profile, him, &truthful) - choice(profile, him, &outcome);
                assert_eq!(gain, won);
                gains.push((found.manipulation, him, gain));
            } else {
                let reported = profile.with_receiver_list(her, found.receiver_list.as_slice());
                let outcome = reported.run_receivers();
                for (shown, matching) in
                    [(found.partners, &truthful), (found.new_partners, &outcome)]
                {
                    let mut held = profile.receivers[her as usize].clone();
                    held.retain(|&him| matching[him as usize] == Some(her));
                    assert_eq!(shown.as_slice(), held, "{profile:?}");
                }
                gains.push((found.manipulation, her, gain));
            }
            ControlFlow::Continue(())
        });
        audited.unwrap();
    }
    gains
}

/// Returns how many receivers and how many proposers gained.
fn sweep(seed: u64, markets: u32, size: u32) -> [usize; 2] {
    let (mut rng, mut memories, mut gainers) = (Rng::new(seed), Memory::both(), [0; 2]);
    for index in 0..markets {
        let profile = match index % 4 {
            0 => general(&mut rng, size),
            1 => nearly_complete(&mut rng, size - 1),
            _ => with_seats(&mut rng, size),
        };
        let expected = by_every_report(&profile);
        for (memory, at_a_time) in memories.iter_mut().zip([1, 100]) {
            let found = by_the_audit(&profile, memory, at_a_time);
            assert_eq!(found, expected, "{profile:?}");
        }
        for (manipulation, ..) in expected {
            gainers[usize::from(manipulation == Manipulation::Truncation)] += 1;
        }
    }
    gainers
}

#[test]
fn each_gain_is_the_best_of_any_report() {
    let gainers = sweep(3, 400, 4);
    assert!(gainers.iter().all(|&count| count >= 10), "{gainers:?}");
}

#[test]
#[ignore = "slow"]
fn each_gain_is_the_best_of_any_report_on_more_markets() {
    let gainers = sweep(4, 5000, 5);
    println!("receivers and proposers who gain: {gainers:?}");
    assert!(gainers.iter().all(|&count| count >= 200), "{gainers:?}");
}
