//! What is measured in a market, against trying every list.

use twosided::{Model, Proposer, Receiver, Side};

use crate::experiments::markets::{Setting, list_of};
use crate::experiments::observe::{Help, Observation};
use crate::reference::{Matching, Profile, exhaustive};
use crate::support::Memory;
use crate::{SEED, observations};

/// Market number `index`, by the calls that the documentation gives.
fn documented_market(setting: Setting, index: u64) -> Profile {
    let mut memory = Memory::default();
    let (market, _) = memory.blank(setting.proposers, setting.receivers);
    for (side, max_len) in [Side::Proposers, Side::Receivers]
        .into_iter()
        .zip(setting.max_len)
    {
        market
            .generate(side, setting.model, max_len, SEED, index)
            .unwrap();
    }
    let proposers = (0..setting.proposers).map(|id| list_of(market, Proposer(id)).unwrap());
    let receivers = (0..setting.receivers).map(|id| list_of(market, Receiver(id)).unwrap());
    Profile {
        proposers: proposers.collect(),
        receivers: receivers.collect(),
        seats: market.seats().to_vec(),
    }
}

/// The most that the outcomes in which no receiver loses do for the receivers.
fn most_help(profile: &Profile, outcomes: impl Iterator<Item = Matching>) -> Help {
    let truthful = profile.run();
    let mut most = Help::default();
    for outcome in outcomes {
        let receivers = 0..profile.receivers.len() as u32;
        let changes = receivers.map(|id| {
            profile
                .place(id, &outcome)
                .cmp(&profile.place(id, &truthful))
        });
        if changes.clone().all(|change| change.is_le()) {
            most.places = most
                .places
                .max(profile.total_gain(&truthful, &outcome) as u32);
            most.winners = most
                .winners
                .max(changes.filter(|change| change.is_lt()).count() as u32);
        }
    }
    most
}

/// The outcome of every list of every receiver, each with its author.
fn receivers_outcomes(profile: &Profile) -> impl Iterator<Item = (u32, Matching)> {
    (0..)
        .zip(&profile.receivers)
        .flat_map(move |(receiver, truth)| {
            let lists = exhaustive::permutations(truth).into_iter();
            lists.map(move |list| (receiver, profile.with_receiver_list(receiver, &list).run()))
        })
}

fn observed_exhaustively(profile: &Profile) -> Observation {
    let truthful = profile.run();
    let gain = |best: usize| (profile.place(0, &truthful) - best) as u32;
    let proposers = 0..profile.proposers.len() as u32;
    let with_anyone =
        |best: &dyn Fn(u32) -> usize| gain(proposers.clone().map(best).min().unwrap());
    let without_regret = proposers.clone().flat_map(|proposer| {
        let lists = exhaustive::permutations(&profile.proposers[proposer as usize]).into_iter();
        let kept = truthful[proposer as usize];
        lists
            .map(move |list| profile.with_proposer_list(proposer, &list).run())
            .filter(move |outcome| outcome[proposer as usize] == kept)
    });
    Observation {
        alone: gain(exhaustive::self_best(profile, 0)),
        accomplice: with_anyone(&|proposer| {
            exhaustive::accomplice_best(profile, proposer, 0, false)
        }),
        pair: with_anyone(&|proposer| exhaustive::pair_best(profile, proposer, 0, false)),
        by_receiver: most_help(
            profile,
            receivers_outcomes(profile).map(|(_, outcome)| outcome),
        ),
        by_proposer: most_help(profile, without_regret),
        push_ups: exhaustive::fewest_push_ups(profile, 0) as u32,
    }
}

#[test]
fn every_kind_of_market_is_observed_as_exhaustive_search_does() {
    let square = Setting::uniform(4);
    for setting in [
        square,
        Setting {
            model: Model::Mallows { dispersion: 0.7 },
            ..square
        },
        Setting {
            model: Model::CommonScore { weight: 0.4 },
            ..square
        },
        Setting {
            receivers: 3,
            ..square
        },
        Setting {
            receivers: 5,
            max_len: [Some(4), None],
            ..square
        },
        Setting {
            max_len: [Some(3), None],
            ..square
        },
    ] {
        let sample = observations(setting, 400);
        for (index, seen) in (0..).zip(&sample) {
            let profile = documented_market(setting, index);
            assert_eq!(*seen, observed_exhaustively(&profile), "{profile:?}");
        }
        assert!(sample.iter().any(|seen| seen.pair > 0));
        assert!(sample.iter().any(|seen| seen.by_receiver.places > 0));
    }
}

#[test]
fn a_receiver_may_help_all_most_by_a_list_that_is_not_best_for_her() {
    let setting = Setting::uniform(5);
    let mut sacrifices = 0;
    for (index, seen) in (0..).zip(observations(setting, 10_000)) {
        if seen.by_receiver.places == 0 {
            continue;
        }
        let profile = documented_market(setting, index);
        let all = receivers_outcomes(&profile).map(|(_, outcome)| outcome);
        assert_eq!(seen.by_receiver, most_help(&profile, all), "{profile:?}");
        let best: Vec<usize> = (0..5)
            .map(|id| exhaustive::self_best(&profile, id))
            .collect();
        let selfish = receivers_outcomes(&profile)
            .filter(|(id, outcome)| profile.place(*id, outcome) == best[*id as usize])
            .map(|(_, outcome)| outcome);
        sacrifices += u32::from(most_help(&profile, selfish) != seen.by_receiver);
    }
    assert!(sacrifices > 0);
}
