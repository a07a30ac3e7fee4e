//! The paper's polynomial algorithms as printed: one whole run for each candidate list.
//!
//! A "best" is the best [`Profile::place`] that the one-seat `receiver` can reach.

use super::exhaustive::no_regret_set;
use super::{Matching, Profile, place_in, promoted};

/// The paper's `S_w`: her list with each ordered pair of proposers moved to the top. Empty for a
/// list shorter than two, which has no other order.
fn pairs_on_top(list: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    (0..list.len()).flat_map(move |first| {
        let led = promoted(list, first, 0);
        (1..list.len()).map(move |second| promoted(&led, second, 1))
    })
}

/// The paper's `S_m`: his list with his partner on top, and that list with each other receiver
/// pushed above her. One who is to stay unmatched proposes to his whole list in any order, so his
/// true list is enough.
fn partner_near_top(list: &[u32], partner: Option<u32>) -> Vec<Vec<u32>> {
    if partner.is_none() {
        return vec![list.to_vec()];
    }
    let led = promoted(list, place_in(list, partner), 0);
    (0..led.len()).map(|from| promoted(&led, from, 0)).collect()
}

/// Her best over `S_w` (Lemma 1).
pub fn self_best(profile: &Profile, receiver: u32) -> usize {
    let mut best = profile.place(receiver, &profile.run());
    let mut reported = profile.clone();
    for list in pairs_on_top(&profile.receivers[receiver as usize]) {
        reported.receivers[receiver as usize] = list;
        best = best.min(profile.place(receiver, &reported.run()));
    }
    best
}

/// Her best over the accomplice's promotions of one receiver from below his partner to just above.
pub fn accomplice_best(
    profile: &Profile,
    accomplice: u32,
    receiver: u32,
    allow_regret: bool,
) -> usize {
    let truthful = profile.run();
    let list = &profile.proposers[accomplice as usize];
    let partner = truthful[accomplice as usize];
    let partner_place = place_in(list, partner);
    let mut best = profile.place(receiver, &truthful);
    let mut reported = profile.clone();
    for from in partner_place + 1..list.len() {
        reported.proposers[accomplice as usize] = promoted(list, from, partner_place);
        let outcome = reported.run();
        if allow_regret || outcome[accomplice as usize] == partner {
            best = best.min(profile.place(receiver, &outcome));
        }
    }
    best
}

/// Her best over `S_m` × `S_w`, without regret (Algorithm 1).
pub fn pair_best(profile: &Profile, accomplice: u32, receiver: u32) -> usize {
    let truthful = profile.run();
    let partner = truthful[accomplice as usize];
    let his_lists = partner_near_top(&profile.proposers[accomplice as usize], partner);
    let her_truth = &profile.receivers[receiver as usize];
    let mut best = profile.place(receiver, &truthful);
    let mut reported = profile.clone();
    // Her true list stands in for `S_w` where that is empty.
    for her_list in pairs_on_top(her_truth).chain([her_truth.clone()]) {
        reported.receivers[receiver as usize] = her_list;
        for his_list in &his_lists {
            reported.proposers[accomplice as usize].clone_from(his_list);
            let outcome = reported.run();
            if outcome[accomplice as usize] == partner {
                best = best.min(profile.place(receiver, &outcome));
            }
        }
    }
    best
}

/// The outcome of pushing up the whole no-regret set (Theorem 2).
pub fn one_for_all(profile: &Profile, accomplice: u32) -> Matching {
    profile.run_pushing_up(accomplice, &no_regret_set(profile, accomplice))
}

/// A smallest push-up with the outcome of [`one_for_all`], in his order (Algorithm 2).
pub fn minimum_push_up_set(profile: &Profile, accomplice: u32) -> Vec<u32> {
    let mut set = no_regret_set(profile, accomplice);
    let target = profile.run_pushing_up(accomplice, &set);
    while let Some(smaller) = (0..set.len())
        .map(|index| [&set[..index], &set[index + 1..]].concat())
        .find(|smaller| profile.run_pushing_up(accomplice, smaller) == target)
    {
        set = smaller;
    }
    set
}
