//! The kinds of market, and whom to ask about in each.

use twosided::{Market, Model, Proposer, Receiver, Side};

use crate::reference::random::Rng;
use crate::reference::{Profile, paper};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Family {
    Uniform,
    /// A common score plus noise, weighted equally.
    Correlated,
    /// All proposers share a list.
    Shared,
    /// Each side shares a list.
    BothShare,
    /// The paper's tight-bound family.
    Tight,
    /// Each proposer displaces all before him: the most work for one run.
    Cascade,
    /// About n stable matchings, n proposals apart, and every search walks them all.
    Carousel,
    /// The carousel with an accomplice who cannot help, though no bound shows it.
    Strangers,
    /// 10,000 students with lists of 12, and 200 schools.
    School,
}

pub const SCHOOL_SIZE: u32 = 10_000;
const SCHOOLS: u32 = 200;
/// These first schools have one seat, so that every routine applies.
const SMALL_SCHOOLS: u32 = 10;

impl Family {
    pub fn name(self) -> &'static str {
        match self {
            Family::Uniform => "Uniform",
            Family::Correlated => "Correlated",
            Family::Shared => "Shared",
            Family::BothShare => "Both share",
            Family::Tight => "Tight bound",
            Family::Cascade => "Cascade",
            Family::Carousel => "Carousel",
            Family::Strangers => "Strangers",
            Family::School => "School",
        }
    }

    pub fn market(self, size: u32, index: u64) -> Profile {
        let (shared, half) = (
            Model::Mallows { dispersion: 0.0 },
            Model::CommonScore { weight: 0.5 },
        );
        match self {
            Family::Uniform => random([size; 2], [Model::Uniform; 2], None, index),
            Family::Correlated => random([size; 2], [half; 2], None, index),
            Family::Shared => random([size; 2], [shared, Model::Uniform], None, index),
            Family::BothShare => random([size; 2], [shared; 2], None, index),
            Family::Tight => paper::tight_bound(size),
            Family::Cascade => cascade(size),
            Family::Carousel => carousel(size),
            Family::Strangers => strangers(size),
            Family::School => {
                let mut profile = random([SCHOOL_SIZE, SCHOOLS], [half; 2], Some(12), index);
                profile.seats[SMALL_SCHOOLS as usize..].fill(50);
                profile
            }
        }
    }

    /// An accomplice and a receiver with one seat.
    pub fn agents(self, size: u32, rng: &mut Rng) -> (u32, u32) {
        match self {
            Family::Tight => (0, rng.below(size)),
            Family::Carousel | Family::Strangers => (HELPER, RIDERS + rng.below(size - RIDERS)),
            Family::School => (rng.below(SCHOOL_SIZE), rng.below(SMALL_SCHOOLS)),
            _ => (rng.below(size), rng.below(size)),
        }
    }
}

fn random(
    [proposers, receivers]: [u32; 2],
    [his, hers]: [Model; 2],
    his_len: Option<u32>,
    index: u64,
) -> Profile {
    const SEED: u64 = 2021;
    let mut memory = vec![0; Market::words_needed(proposers, receivers).unwrap()];
    let market = Market::new(&mut memory, proposers, receivers).unwrap();
    market
        .generate(Side::Proposers, his, his_len, SEED, index)
        .unwrap();
    market
        .generate(Side::Receivers, hers, None, SEED, index)
        .unwrap();
    let his_list = |id| {
        market
            .list(Proposer(id))
            .unwrap()
            .iter()
            .map(|her| her.0)
            .collect()
    };
    let her_list = |id| {
        market
            .list(Receiver(id))
            .unwrap()
            .iter()
            .map(|him| him.0)
            .collect()
    };
    Profile {
        proposers: (0..proposers).map(his_list).collect(),
        receivers: (0..receivers).map(her_list).collect(),
        seats: vec![1; receivers as usize],
    }
}

fn square(size: u32, his: impl Fn(u32) -> Vec<u32>, hers: impl Fn(u32) -> Vec<u32>) -> Profile {
    Profile {
        proposers: (0..size).map(his).collect(),
        receivers: (0..size).map(hers).collect(),
        seats: vec![1; size as usize],
    }
}

/// The first receiver alone prefers early proposers, so her list is no guide to the others'.
fn cascade(size: u32) -> Profile {
    let hers = |id| match id {
        0 => (0..size).collect(),
        _ => (0..size).rev().collect(),
    };
    square(size, |_| (0..size).collect(), hers)
}

// Agents 0 and 1 of each side are matched to each other; the rest ride the carousel.
const HELPER: u32 = 0;
const ANCHOR: u32 = 1;
const RIDERS: u32 = 2;

/// Rider `i` lists the riders from `i` on, in a circle, and each step along it
/// pleases the receivers more. The anchor is everyone's rejected suitor, so each
/// can walk the whole circle alone. All rank the helper second, so he can push them round.
fn carousel(size: u32) -> Profile {
    let circle = move |from: u32| {
        (0..size - RIDERS).map(move |step| RIDERS + (from - RIDERS + step) % (size - RIDERS))
    };
    let his = |id| match id {
        HELPER => (0..size).collect(),
        ANCHOR => (0..size).rev().collect(),
        rider => circle(rider).chain(0..RIDERS).collect(),
    };
    let hers = |id| match id {
        HELPER => (0..size).collect(),
        ANCHOR => [ANCHOR, HELPER].into_iter().chain(RIDERS..size).collect(),
        rider => {
            let mut list: Vec<u32> = circle(rider + 1).chain([ANCHOR]).collect();
            list.insert(1, HELPER);
            list
        }
    };
    square(size, his, hers)
}

/// No rider lists the helper or the anchor, so pair manipulation looks for a relay
/// for every partner, in vain.
fn strangers(size: u32) -> Profile {
    let mut profile = carousel(size);
    for list in &mut profile.receivers[RIDERS as usize..] {
        list.retain(|&proposer| proposer >= RIDERS);
    }
    profile
}
