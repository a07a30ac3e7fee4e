//! The efficient matching, against the algorithm as Kesten defined it.

use std::collections::BTreeSet;

use twosided::NONE;

use crate::asked::{Asked, Members};
use crate::reference::random::{self, Rng};
use crate::reference::{Matching, Profile};
use crate::support::{Memory, partners};

/// Runs deferred acceptance in rounds, and returns the consenting *interrupters* of the last
/// round that has any: proposers whom a receiver rejects after having rejected someone else
/// while she held them. Each comes with that receiver.
fn last_interrupters(profile: &Profile, consenting: &[u32]) -> Vec<(u32, u32)> {
    let mut next = vec![0; profile.proposers.len()];
    let mut held: Vec<Vec<u32>> = vec![Vec::new(); profile.receivers.len()];
    let mut free: Vec<u32> = (0..profile.proposers.len() as u32).collect();
    let (mut interrupting, mut last) = (BTreeSet::new(), Vec::new());
    while !free.is_empty() {
        for him in std::mem::take(&mut free) {
            if let Some(&her) = profile.proposers[him as usize].get(next[him as usize]) {
                next[him as usize] += 1;
                match profile.receivers[her as usize].contains(&him) {
                    true => held[her as usize].push(him),
                    false => free.push(him),
                }
            }
        }
        let mut found = Vec::new();
        for (her, held) in (0u32..).zip(&mut held) {
            let list = &profile.receivers[her as usize];
            held.sort_by_key(|him| list.iter().position(|other| other == him));
            let rejected = held.split_off(held.len().min(profile.seats[her as usize] as usize));
            if !rejected.is_empty() {
                interrupting.extend(held.iter().map(|&him| (him, her)));
            }
            found.extend(rejected.iter().map(|&him| (him, her)));
            free.extend(rejected);
        }
        found.retain(|pair| interrupting.contains(pair) && consenting.contains(&pair.0));
        if !found.is_empty() {
            last = found;
        }
    }
    last
}

fn kesten(profile: &Profile, consenting: &[u32]) -> Matching {
    let mut reported = profile.clone();
    loop {
        let interrupters = last_interrupters(&reported, consenting);
        if interrupters.is_empty() {
            return reported.run();
        }
        for (him, her) in interrupters {
            reported.proposers[him as usize].retain(|&other| other != her);
        }
    }
}

#[test]
fn the_efficient_matching_is_kestens() {
    let mut rng = Rng::new(9);
    let (mut improved, mut held_back) = (0, 0);
    for number in 0..2_000 {
        let size = 3 + rng.below(14);
        let mut profile = match rng.below(3) {
            0 => random::general(&mut rng, size),
            1 => random::with_seats(&mut rng, size),
            _ => random::nearly_complete(&mut rng, size),
        };
        profile
            .receivers
            .iter_mut()
            .for_each(|list| rng.shuffle(list));
        let everyone: Vec<u32> = (0..profile.proposers.len() as u32).collect();
        let mut consenting = everyone.clone();
        let refusals = rng.below(4);
        consenting.retain(|_| rng.below(4) >= refusals);
        rng.shuffle(&mut consenting);

        let mut memory = Memory::both();
        let mut asked = Asked::new(&mut memory[number % 2], &profile);
        let (market, workspace) = (asked.market, &mut *asked.workspace);
        let with_all = partners(market.efficient_matching(workspace, None).unwrap().matching);
        assert_eq!(with_all, kesten(&profile, &everyone), "{profile:?}");
        let can_gain = market.best_with_help(workspace).unwrap().to_vec();

        let found = market
            .efficient_matching(workspace, Some(&consenting))
            .unwrap();
        let (matching, truthful) = (partners(found.matching), profile.run());
        assert_eq!(
            matching,
            kesten(&profile, &consenting),
            "{profile:?} {consenting:?}"
        );
        let mut moved = everyone;
        moved.retain(|&him| matching[him as usize] != truthful[him as usize]);
        assert_eq!(found.moved_up.as_slice(), moved);
        assert!(moved.iter().all(|&him| can_gain[him as usize] != NONE));
        let mut blocking =
            Vec::from_iter(profile.blocking_pairs(&matching).iter().map(|pair| pair.0));
        blocking.dedup();
        assert_eq!(found.waived.as_slice(), blocking);
        assert!(blocking.iter().all(|him| consenting.contains(him)));

        let members = Members {
            proposers: consenting,
            receivers: Vec::new(),
            shorten: true,
        };
        assert!(asked.bring_about(&members, &matching).is_ok());
        improved += u32::from(!moved.is_empty());
        held_back += u32::from(!moved.is_empty() && matching != with_all);
    }
    assert!(improved > 200 && held_back > 20, "{improved} {held_back}");
}
