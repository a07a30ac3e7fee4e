//! One market in every form that the routines need, and whom to ask about in it.

use std::fmt::Write;

use twosided::NONE;
use twosided::capi::TWOSIDED_ONE_FOR_ALL;

use crate::Setup;
use crate::families::Shape;
use crate::groups::Groups;
use crate::kernel::{Gain, Kernel};
use crate::plain::{Complete, Plain, Short};
use crate::reference::Profile;
use crate::reference::random::Rng;
use crate::support::{flat, ragged};

/// The tests' reference has a table of all pairs. Beyond this many, the plain run stands in.
const MOST_REFERENCE_PAIRS: u64 = 100_000_000;

/// Whom a routine is asked about, and in which market.
#[derive(Clone, Copy)]
pub struct Query {
    pub market: usize,
    pub proposer: u32,
    pub receiver: u32,
    /// A proposer whom she does not list, if there is one.
    pub stranger: u32,
}

pub struct Case {
    pub setup: &'static Setup,
    pub shape: Shape,
    pub profile: Profile,
    /// Each side's lists as one 32-bit matrix, with its stride.
    pub matrices: [(Vec<u32>, usize); 2],
    /// Each side's lists back to back, with their starts.
    pub rows: [(Vec<u32>, Vec<usize>); 2],
    /// In the text format with seats, if the lists are short.
    pub text: String,
    pub kernel: Kernel,
    /// The same market in the build to compare with.
    pub baseline: Option<Kernel>,
    pub plain: Plain,
    pub truthful: Vec<u32>,
    /// The full audit's findings, sorted, once they have been checked.
    pub gains: Option<Vec<Gain>>,
    pub groups: Option<Groups>,
}

impl Case {
    pub fn new(setup: &'static Setup, shape: Shape, index: u64) -> Self {
        let (profile, short) = (shape.market(index), shape.family.has_short_lists());
        let sides = [&profile.proposers, &profile.receivers];
        let rows = sides.map(|lists| ragged(lists));
        let matrices = sides.map(|lists| {
            let stride = lists.iter().map(Vec::len).max().unwrap_or(0);
            (flat(lists, stride), stride)
        });
        let counts = [shape.proposers, shape.receivers()];
        let entries = short.then(|| rows.each_ref().map(|(ids, _)| ids.len() as u64));
        let load = |library| {
            let mut kernel = Kernel::new(library, counts, entries);
            kernel.load_matrices(&matrices, &profile.seats);
            kernel
        };
        let mut plain = if short {
            let mut plain = Short::default();
            plain.link(&rows, &profile.seats);
            Plain::Short(plain)
        } else {
            Plain::Complete(Complete::new(&profile))
        };
        let truthful = if u64::from(counts[0]) * u64::from(counts[1]) <= MOST_REFERENCE_PAIRS {
            profile
                .run()
                .iter()
                .map(|her| her.unwrap_or(NONE))
                .collect()
        } else {
            plain.run();
            plain.matching()
        };
        Case {
            setup,
            shape,
            text: if short {
                as_text(&profile)
            } else {
                String::new()
            },
            kernel: load(setup.library),
            baseline: setup.baseline.filter(|_| !short).map(load),
            plain,
            truthful,
            gains: None,
            groups: None,
            matrices,
            rows,
            profile,
        }
    }

    /// Makes the other build the one that routines call.
    pub fn swap_builds(&mut self) {
        if let Some(baseline) = &mut self.baseline {
            std::mem::swap(&mut self.kernel, baseline);
        }
    }

    pub fn query(&mut self, market: usize, rng: &mut Rng) -> Query {
        let (mut proposer, mut receiver) = self.shape.agents(rng);
        let mut stranger = proposer;
        if self.shape.family.has_short_lists() {
            // Nearly everyone's search ends at once, so ask about those who can gain.
            let gains = self.checked_gains();
            let hers = gains.partition_point(|gain| gain.manipulation < TWOSIDED_ONE_FOR_ALL);
            let found = (hers > 0).then(|| gains[rng.below(hers as u32) as usize]);
            receiver = found.map_or(receiver, |gain| gain.agent);
            let list = &self.profile.receivers[receiver as usize];
            proposer = match found {
                Some(gain) if gain.accomplice != NONE => gain.accomplice,
                Some(_) => list[rng.below(list.len() as u32) as usize],
                None => proposer,
            };
            let unlisted = (stranger..self.shape.proposers).find(|him| !list.contains(him));
            stranger = unlisted.unwrap_or(stranger);
        }
        Query {
            market,
            proposer,
            receiver,
            stranger,
        }
    }

    /// Places that she wins in the kernel's latest matching.
    pub fn gain(&self, receiver: u32) -> i64 {
        let list = &self.profile.receivers[receiver as usize];
        let places = |matching: &[u32]| {
            let held = (0..list.len()).filter(|&place| matching[list[place] as usize] == receiver);
            let seats = held.chain(std::iter::repeat(list.len()));
            seats
                .take(self.profile.seats[receiver as usize] as usize)
                .sum::<usize>() as i64
        };
        places(&self.truthful) - places(&self.kernel.matching)
    }

    /// Places won over all seats in the kernel's latest matching.
    pub fn total_gain(&self) -> i64 {
        let rank = |him: usize, her: u32| {
            let list = &self.profile.receivers[her as usize];
            list.iter().take_while(|&&id| id as usize != him).count() as i64
        };
        let partners = self.truthful.iter().zip(&self.kernel.matching).enumerate();
        let moved = partners.filter(|(_, (old, new))| old != new);
        moved
            .map(|(him, (&old, &new))| rank(him, old) - rank(him, new))
            .sum()
    }

    pub fn keeps_partner(&self, proposer: u32) -> bool {
        self.kernel.matching[proposer as usize] == self.truthful[proposer as usize]
    }

    /// The proposals that lead to `matching`.
    pub fn proposals_for(&self, matching: &[u32]) -> u64 {
        let made = |(list, partner): (&Vec<u32>, _)| {
            list.iter()
                .position(|id| id == partner)
                .map_or(list.len(), |place| place + 1)
        };
        self.profile
            .proposers
            .iter()
            .zip(matching)
            .map(made)
            .sum::<usize>() as u64
    }
}

fn as_text(profile: &Profile) -> String {
    let mut text = format!("{} {}\n", profile.proposers.len(), profile.receivers.len());
    for (side, seats) in [
        (&profile.proposers, &[][..]),
        (&profile.receivers, &profile.seats),
    ] {
        for (id, list) in side.iter().enumerate() {
            write!(text, "{}", id + 1).unwrap();
            for number in seats
                .get(id)
                .copied()
                .into_iter()
                .chain(list.iter().map(|id| id + 1))
            {
                write!(text, " {number}").unwrap();
            }
            text.push('\n');
        }
    }
    text
}
