//! The library's random markets have the distributions that it documents.

use std::collections::BTreeMap;
use std::fmt::Debug;

use rayon::prelude::*;
use twosided::{Market, Model, Proposer, Receiver, Side};

use crate::SEED;
use crate::experiments::markets::{Setting, list_of};
use crate::reference::exhaustive::permutations;
use crate::support::Memory;

type Lists = Vec<Vec<u32>>;

const DRAWS: u64 = 60_000;
const MODELS: [Model; 3] = [
    Model::Uniform,
    Model::Mallows { dispersion: 0.6 },
    Model::CommonScore { weight: 0.6 },
];

fn setting(n: u32, model: Model) -> Setting {
    Setting {
        model,
        ..Setting::uniform(n)
    }
}

/// The proposers' lists, then the receivers'.
fn draw_into(market: &mut Market, setting: Setting, seed: u64, index: u64) -> Lists {
    setting.draw(market, seed, index).unwrap();
    let his = (0..market.count(Side::Proposers)).map(|id| list_of(market, Proposer(id)));
    let hers = (0..market.count(Side::Receivers)).map(|id| list_of(market, Receiver(id)));
    his.chain(hers).map(Result::unwrap).collect()
}

fn draw(setting: Setting, seed: u64, index: u64) -> Lists {
    let mut memory = Memory::default();
    let (market, _) = memory.blank(setting.proposers, setting.receivers);
    draw_into(market, setting, seed, index)
}

/// Pearson's test: is the statistic within four standard deviations of its mean?
fn fits<T: Ord + Debug>(chances: &BTreeMap<T, f64>, outcome: impl Fn(u64) -> T) -> bool {
    assert!((chances.values().sum::<f64>() - 1.0).abs() < 1e-6);
    let mut counts = BTreeMap::new();
    for outcome in (0..DRAWS).map(outcome) {
        assert!(chances.contains_key(&outcome), "{outcome:?}");
        *counts.entry(outcome).or_insert(0.0) += 1.0;
    }
    let deviation = |(outcome, chance): (&T, &f64)| {
        let expected = chance * DRAWS as f64;
        (counts.get(outcome).unwrap_or(&0.0) - expected).powi(2) / expected
    };
    let freedom = (chances.len() - 1) as f64;
    chances.iter().map(deviation).sum::<f64>() < freedom + 4.0 * (2.0 * freedom).sqrt()
}

fn orders(n: u32) -> Lists {
    permutations(&Vec::from_iter(0..n))
}

/// Each pair of `lists`, with its chance.
fn pairs(lists: &Lists, chance: impl Fn(&[u32], &[u32]) -> f64) -> BTreeMap<Lists, f64> {
    let all = lists.iter().flat_map(|a| lists.iter().map(move |b| (a, b)));
    all.map(|(a, b)| (vec![a.clone(), b.clone()], chance(a, b)))
        .collect()
}

fn independent_pairs(lists: &Lists) -> BTreeMap<Lists, f64> {
    pairs(lists, |_, _| (lists.len() as f64).powi(-2))
}

#[test]
fn uniform_lists_are_uniform_and_independent() {
    let chances = independent_pairs(&orders(4));
    for model in [
        Model::Uniform,
        Model::Mallows { dispersion: 1.0 },
        Model::CommonScore { weight: 0.0 },
    ] {
        for first in [0, 6] {
            let two = |index| draw(setting(4, model), SEED, index)[first..][..2].to_vec();
            assert!(fits(&chances, two), "{model:?}");
        }
    }
}

#[test]
fn sides_markets_and_seeds_are_independent() {
    let chances = independent_pairs(&orders(3));
    for model in MODELS {
        let list = |seed, index, agent| draw(setting(3, model), seed, index).swap_remove(agent);
        let sides = |i| vec![list(SEED, i, 0), list(SEED, i, 3)];
        let markets = |i| vec![list(SEED, 2 * i, 0), list(SEED, 2 * i + 1, 0)];
        let seeds = |i| vec![list(SEED, i, 0), list(SEED + 1, i, 0)];
        assert!(fits(&chances, sides), "{model:?}");
        assert!(fits(&chances, markets), "{model:?}");
        assert!(fits(&chances, seeds), "{model:?}");
    }
}

#[test]
fn short_lists_are_the_heads_of_full_ones() {
    let mut heads: Lists = orders(4).iter().map(|list| list[..2].to_vec()).collect();
    heads.dedup();
    let short = |model| Setting {
        max_len: [Some(2), None],
        ..setting(4, model)
    };
    let two = |index| draw(short(Model::Uniform), SEED, index)[..2].to_vec();
    assert!(fits(&independent_pairs(&heads), two));
    for model in &MODELS[1..] {
        let mut cut = draw(setting(4, *model), SEED, 0);
        cut[..4].iter_mut().for_each(|list| list.truncate(2));
        assert_eq!(draw(short(*model), SEED, 0), cut);
    }
}

/// Two lists around one central list, which is uniformly random.
fn mallows_pairs(dispersion: f64) -> BTreeMap<Lists, f64> {
    let orders = orders(4);
    let weight = |list: &[u32], central: &[u32]| {
        let place = |id| central.iter().position(|&other| other == id);
        let overtaken = |at: usize| {
            list[at..]
                .iter()
                .filter(move |&&id| place(id) < place(list[at]))
        };
        dispersion.powi((0..list.len()).flat_map(overtaken).count() as i32)
    };
    let total: f64 = orders.iter().map(|list| weight(list, &orders[0])).sum();
    pairs(&orders, |a, b| {
        let both = |central: &Vec<u32>| weight(a, central) * weight(b, central) / (total * total);
        orders.iter().map(both).sum::<f64>() / orders.len() as f64
    })
}

#[test]
fn mallows_lists_follow_the_formula() {
    let setting = setting(4, Model::Mallows { dispersion: 0.6 });
    let two = |index| draw(setting, SEED, index)[..2].to_vec();
    assert!(fits(&mallows_pairs(0.6), two));
    assert!(!fits(&mallows_pairs(0.7), two));
}

/// Two lists of two. The gap between two uniform scores has a triangular density.
fn common_score_pairs(weight: f64) -> BTreeMap<Lists, f64> {
    const STEPS: u32 = 10_000;
    let agreement_at = |step| {
        let gap = (f64::from(step) + 0.5) / f64::from(STEPS);
        let overturned = (1.0 - gap * weight / (1.0 - weight)).max(0.0).powi(2) / 2.0;
        2.0 * (1.0 - gap) * (overturned.powi(2) + (1.0 - overturned).powi(2))
    };
    let agree = (0..STEPS).map(agreement_at).sum::<f64>() / f64::from(STEPS);
    pairs(&orders(2), |a, b| {
        if a == b {
            agree / 2.0
        } else {
            (1.0 - agree) / 2.0
        }
    })
}

#[test]
fn a_common_score_makes_agents_agree_as_often_as_it_should() {
    for weight in [0.3, 0.6, 0.9] {
        let two =
            |index| draw(setting(2, Model::CommonScore { weight }), SEED, index)[..2].to_vec();
        assert!(fits(&common_score_pairs(weight), two), "{weight}");
        assert!(!fits(&common_score_pairs(weight - 0.05), two), "{weight}");
    }
}

#[test]
fn full_correlation_gives_each_side_one_list() {
    for model in [
        Model::Mallows { dispersion: 0.0 },
        Model::CommonScore { weight: 1.0 },
    ] {
        let mut lists = draw(setting(30, model), SEED, 0);
        lists.dedup();
        assert_eq!(lists.len(), 2, "{model:?}");
    }
}

#[test]
fn a_market_does_not_depend_on_the_order_the_split_or_the_threads() {
    for model in MODELS {
        let setting = Setting {
            proposers: 9,
            ..setting(7, model)
        };
        let expected: Vec<Lists> = (0..60).map(|index| draw(setting, SEED, index)).collect();
        for (threads, share) in [(1, 60), (2, 7), (5, 1)] {
            let backwards = |indices: Vec<u32>| {
                let mut memory = Memory::default();
                let (market, _) = memory.blank(9, 7);
                for index in indices.into_iter().rev() {
                    let drawn = draw_into(market, setting, SEED, index.into());
                    assert_eq!(drawn, expected[index as usize]);
                }
            };
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap();
            pool.install(|| (0..60).into_par_iter().chunks(share).for_each(backwards));
        }
    }
}
