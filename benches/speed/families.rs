//! The kinds of market, and whom to ask about in each.

use std::cmp::Reverse;

use clap::ValueEnum;
use twosided::{Model, Side};

use crate::reference::random::Rng;
use crate::reference::{Profile, paper};
use crate::support::{Memory, contents};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Family {
    /// Schools in the shape of a residency match: 45,000 × 6,000, lists of 13.
    Residency,
    /// A city's schools: 80,000 × 700, lists of 12.
    City,
    /// A country's universities: 1,000,000 × 20,000, lists of 10.
    Country,
    /// Schools with one seat each.
    OneSeat,
    /// One seat each, and uniformly random short lists.
    OneSeatUniform,
    /// As many seats as proposers, 200 at each receiver, and uniformly random short lists.
    Balanced,
    /// The same, but the receivers like best those who like them least.
    Opposed,
    /// Complete and uniformly random lists.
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
    /// Choice j of agent i is i XOR j, reversed for receivers: very many stable matchings.
    Xor,
}

use Family::*;

const SEED: u64 = 2021;
/// The complete lists of a larger market would need too much memory.
const MOST_COMPLETE: u32 = 10_000;

/// A family at one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub family: Family,
    pub proposers: u32,
}

impl Family {
    pub const fn at(self, proposers: u32) -> Shape {
        Shape {
            family: self,
            proposers,
        }
    }

    pub fn has_short_lists(self) -> bool {
        matches!(self, Residency | City | Country | OneSeat | OneSeatUniform) || self.is_balanced()
    }

    pub fn is_balanced(self) -> bool {
        matches!(self, Balanced | Opposed)
    }

    /// The numbers of proposers in a whole run.
    pub fn sizes(self) -> &'static [u32] {
        match self {
            Residency => &[45_000, 450_000],
            City => &[80_000, 800_000],
            Country => &[1_000_000],
            OneSeat | OneSeatUniform => &[8000, 20_000],
            Balanced | Opposed => &[2000, 20_000],
            Uniform => &[8, 20, 50, 200, 400, 1000, 4000],
            Correlated | Shared | BothShare | Tight | Cascade => &[200, 1000],
            Carousel | Strangers => &[50, 200, 400, 1000],
            Xor => &[16],
        }
    }

    /// Those in a run that only checks the answers.
    pub fn small_sizes(self) -> &'static [u32] {
        match self {
            Residency => &[300, 3000],
            City | Country => &[4000],
            OneSeat | OneSeatUniform => &[200],
            Balanced | Opposed => &[1000],
            Xor => &[8],
            _ => &[12],
        }
    }

    pub fn admits(self, proposers: u32) -> bool {
        match self {
            Xor => [4, 8, 16].contains(&proposers),
            _ if self.has_short_lists() => self.at(proposers).receivers() > 0,
            _ => proposers <= MOST_COMPLETE,
        }
    }
}

impl Shape {
    pub fn receivers(self) -> u32 {
        match self.family {
            Residency => self.proposers * 2 / 15,
            City => self.proposers * 7 / 800,
            Country => self.proposers / 50,
            Balanced | Opposed => self.proposers / 200,
            _ => self.proposers,
        }
    }

    /// Whether this is the tenfold of a national shape.
    pub fn only_shows_growth(self) -> bool {
        matches!(self.family, Residency | City) && self.proposers == self.family.sizes()[1]
    }

    /// The length of a proposer's list.
    pub fn list_len(self) -> u32 {
        self.receivers().min(match self.family {
            Residency => 13,
            City => 12,
            Country => 10,
            OneSeat | OneSeatUniform if self.proposers < 20_000 => 16,
            OneSeat | OneSeatUniform => 20,
            Balanced | Opposed if self.proposers < 20_000 => 4,
            Balanced | Opposed => 8,
            _ => self.receivers(),
        })
    }

    /// Enough markets that the branch predictor cannot learn their proposals.
    pub fn markets(self) -> usize {
        match self.family.has_short_lists() {
            true if self.family.is_balanced() => 5,
            true => (60_000 / self.proposers as usize).clamp(1, 4),
            false => (16_000 / self.proposers as usize).clamp(3, 1024),
        }
    }

    pub fn market(self, index: u64) -> Profile {
        let size = self.proposers;
        let (shared, half) = (
            Model::Mallows { dispersion: 0.0 },
            Model::CommonScore { weight: 0.5 },
        );
        match self.family {
            Residency | City | Country | OneSeat => self.schools(index),
            OneSeatUniform | Balanced | Opposed => self.uniform_applications(index),
            Uniform => random(size, [Model::Uniform; 2], index),
            Correlated => random(size, [half; 2], index),
            Shared => random(size, [shared, Model::Uniform], index),
            BothShare => random(size, [shared; 2], index),
            Tight => paper::tight_bound(size),
            Cascade => cascade(size),
            Carousel => carousel(size),
            Strangers => strangers(size),
            Xor => square(
                size,
                |id| (0..size).map(|place| id ^ place).collect(),
                |id| (0..size).rev().map(|place| id ^ place).collect(),
            ),
        }
    }

    /// An accomplice and a receiver.
    pub fn agents(self, rng: &mut Rng) -> (u32, u32) {
        let receivers = self.receivers();
        match self.family {
            Tight => (0, rng.below(receivers)),
            Carousel | Strangers => (HELPER, RIDERS + rng.below(receivers - RIDERS)),
            _ => (rng.below(self.proposers), rng.below(receivers)),
        }
    }

    fn schools(self, index: u64) -> Profile {
        let entries = u64::from(self.proposers) * u64::from(self.list_len());
        let mut memory = Memory::sparse();
        let (market, _) = memory.with_room(self.proposers, self.receivers(), [entries; 2]);
        market
            .generate_schools(self.list_len(), SEED, index)
            .unwrap();
        contents(market)
    }

    /// Each receiver ranks her applicants at random or, if opposed, first by how low they rank her.
    fn uniform_applications(self, index: u64) -> Profile {
        let mut rng = Rng::new(SEED + index);
        let mut profile = Profile {
            proposers: vec![Vec::new(); self.proposers as usize],
            receivers: vec![Vec::new(); self.receivers() as usize],
            seats: vec![self.proposers / self.receivers(); self.receivers() as usize],
        };
        for (proposer, list) in (0..).zip(&mut profile.proposers) {
            while list.len() < self.list_len() as usize {
                let receiver = rng.below(self.receivers());
                if !list.contains(&receiver) {
                    list.push(receiver);
                    profile.receivers[receiver as usize].push(proposer);
                }
            }
        }
        for (receiver, list) in (0..).zip(&mut profile.receivers) {
            rng.shuffle(list);
            if self.family == Opposed {
                let choice = |him: u32| {
                    profile.proposers[him as usize]
                        .iter()
                        .position(|&her| her == receiver)
                };
                list.sort_by_key(|&him| Reverse(choice(him)));
            }
        }
        profile
    }
}

fn random(size: u32, models: [Model; 2], index: u64) -> Profile {
    let mut memory = Memory::default();
    let (market, _) = memory.blank(size, size);
    for (side, model) in [Side::Proposers, Side::Receivers].into_iter().zip(models) {
        market.generate(side, model, None, SEED, index).unwrap();
    }
    contents(market)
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
