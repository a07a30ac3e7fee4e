//! The search for counterexamples to the paper's open questions.

pub mod claims;
pub mod space;

use indicatif::ProgressBar;
use rayon::prelude::*;
use twosided::{Agent, Error, Market, Proposer, Receiver};

use super::markets::{Memory, list_of};
use super::output::{Output, progress_bar, row};
use super::{Options, Result};
use claims::{Case, Claim};
use space::{Lists, Space};

const LARGEST_EXHAUSTIVE: u32 = 3;
const LARGEST_SAMPLED: u32 = 8;
/// Markets to a task.
const BATCH: u64 = 256;

/// What a search found for one claim.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub cases: u64,
    pub counterexamples: u64,
    /// The counterexample in the lowest-numbered market, with that number.
    pub first: Option<(u64, Case)>,
}

impl Tally {
    fn add(&mut self, other: Tally) {
        self.cases += other.cases;
        self.counterexamples += other.counterexamples;
        self.first = self.first.into_iter().chain(other.first).min();
    }
}

/// A tally for each of [`Claim::ALL`].
pub type Tallies = [Tally; Claim::ALL.len()];

pub fn search(space: &Space, progress: &ProgressBar) -> Result<Tallies> {
    let search_batch = |memory: &mut Memory, batch: u64| -> Result<Tallies> {
        let (market, workspace) = memory.market(space.n, space.n)?;
        let mut tallies = Tallies::default();
        let indices = batch * BATCH..space.markets.min((batch + 1) * BATCH);
        for index in indices.clone() {
            space.load(market, index)?;
            for case in claims::cases(market, workspace, space.receivers())? {
                tallies[case.claim as usize].add(Tally {
                    cases: 1,
                    counterexamples: u64::from(!case.holds),
                    first: (!case.holds).then_some((index, case)),
                });
            }
        }
        progress.inc((indices.end - indices.start) * effort(space));
        Ok(tallies)
    };
    (0..space.markets.div_ceil(BATCH))
        .into_par_iter()
        .map_init(Memory::default, search_batch)
        .try_reduce(Tallies::default, |mut sum, other| {
            sum.iter_mut()
                .zip(other)
                .for_each(|(sum, other)| sum.add(other));
            Ok(sum)
        })
}

/// One market's share of the progress bar.
fn effort(space: &Space) -> u64 {
    4_u64.pow(space.n)
}

pub fn run(options: &Options, output: &Output) -> Result<()> {
    let mut spaces = Vec::new();
    for lists in [Lists::Complete, Lists::Short] {
        spaces.extend((2..=LARGEST_EXHAUSTIVE).map(|n| Space::exhaustive(lists, n)));
        let mut markets = u64::from(options.search_samples);
        for n in LARGEST_EXHAUSTIVE + 1..=LARGEST_SAMPLED {
            spaces.push(Space::sampled(lists, n, options.seed, markets));
            markets = markets.div_ceil(4);
        }
    }
    let total = spaces.iter().map(|space| space.markets * effort(space));
    let progress = progress_bar("questions", total.sum())?;
    let mut rows = Vec::new();
    for space in &spaces {
        let lists = format!("{:?}", space.lists).to_lowercase();
        let method = if space.is_exhaustive() {
            "exhaustive"
        } else {
            "sampled"
        };
        progress.set_message(format!("{lists} lists, n = {}", space.n));
        for (claim, tally) in Claim::ALL.into_iter().zip(search(space, &progress)?) {
            let counts = [space.markets, tally.cases, tally.counterexamples];
            let mut cells = counts.map(|count| count.to_string()).to_vec();
            cells.push(match tally.first {
                Some((index, case)) => describe(space, index, case)?,
                None => String::new(),
            });
            rows.push(row(&[&claim.name(), &lists, &space.n, &method], cells));
        }
    }
    drop(progress);

    rows.sort();
    let keys = ["claim", "lists", "n", "search"];
    let values = [
        "markets",
        "cases",
        "counterexamples",
        "first_counterexample",
    ];
    output.write_csv("questions.csv", &keys, &values, rows)
}

/// The manipulators and the lists, with ids from 1 as in the paper.
fn describe(space: &Space, index: u64, case: Case) -> Result<String> {
    let mut memory = Memory::default();
    let (market, _) = memory.market(space.n, space.n)?;
    space.load(market, index)?;
    let accomplice = case
        .accomplice
        .map(|accomplice| format!("m{} and ", accomplice.0 + 1));
    Ok(format!(
        "{}w{}; proposers {}; receivers {}",
        accomplice.unwrap_or_default(),
        case.receiver.0 + 1,
        digits::<Proposer>(market)?,
        digits::<Receiver>(market)?,
    ))
}

/// A side's lists, a digit to an agent; `-` is the empty list.
fn digits<A: Agent>(market: &Market) -> std::result::Result<String, Error> {
    let mut words = Vec::new();
    for agent in (0..market.count(A::SIDE)).map(A::from_id) {
        let list = list_of(market, agent)?;
        let word: String = list.iter().map(|id| (id + 1).to_string()).collect();
        words.push(if word.is_empty() {
            "-".to_owned()
        } else {
            word
        });
    }
    Ok(words.join(" "))
}
