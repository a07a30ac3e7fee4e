//! The experiments of "Two for One & One for All: Two-Sided Manipulation in
//! Matching Markets", and some that go further. See `docs/experiments.md`.

pub mod fading;
pub mod groups;
pub mod markets;
pub mod observe;
pub mod output;
pub mod plot;
pub mod published;
pub mod questions;
pub mod schools;
pub mod statistics;
pub mod uniform;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum, value_parser};

use output::Output;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Every observation is kept, in 32 bytes, so a mistyped number could exhaust the memory.
const MOST_SAMPLES: i64 = 10_000_000;

/// Measures how often deferred acceptance can be manipulated, and writes CSV files and plots.
#[derive(Parser)]
#[command(name = "experiments")]
pub struct Options {
    /// Run only these experiments [default: all]
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    only: Vec<Experiment>,
    /// The seed of every random market
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Markets per point, up to n = 20
    #[arg(long, default_value_t = 100_000, value_parser = value_parser!(u32).range(2..=MOST_SAMPLES))]
    samples: u32,
    /// Markets per point, above n = 20
    #[arg(long, default_value_t = 5_000, value_parser = value_parser!(u32).range(2..=MOST_SAMPLES))]
    large_samples: u32,
    /// Markets searched for counterexamples at n = 4; each next size gets a quarter as many
    #[arg(long, default_value_t = 1_000_000, value_parser = value_parser!(u32).range(1..))]
    search_samples: u32,
    /// The largest uniform market, from 20 to 1000
    #[arg(long, default_value_t = 200, value_parser = value_parser!(u32).range(20..=1000))]
    max_n: u32,
    /// School markets per point at 100 proposers; each next size gets a tenth as many, but at least 4
    #[arg(long, default_value_t = 10_000, value_parser = value_parser!(u32).range(4..=MOST_SAMPLES))]
    school_samples: u32,
    /// The most proposers of a school market, from 1000 to 1000000
    #[arg(long, default_value_t = 1_000_000, value_parser = value_parser!(u32).range(1000..=1_000_000))]
    max_proposers: u32,
    /// How many threads to use; the results do not depend on it [default: one per core]
    #[arg(long)]
    threads: Option<NonZeroUsize>,
    /// The folder for the results
    #[arg(long, default_value = "build/experiments", value_name = "FOLDER")]
    out: PathBuf,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Experiment {
    /// The paper's figures and table, on uniform lists
    Uniform,
    /// Correlated lists, unequal sides and short lists
    Fading,
    /// Several seats and short lists, up to a million proposers
    Schools,
    /// How often a group can help a receiver, as it grows
    Groups,
    /// The search for counterexamples to the paper's open questions
    Questions,
}

pub fn run(options: &Options) -> Result<()> {
    let output = Output::create(&options.out)?;
    let threads = options.threads.map_or(0, NonZeroUsize::get);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let chosen = |experiment| options.only.is_empty() || options.only.contains(&experiment);
    pool.build()?.install(|| {
        if chosen(Experiment::Uniform) {
            uniform::run(options, &output)?;
        }
        if chosen(Experiment::Fading) {
            fading::run(options, &output)?;
        }
        if chosen(Experiment::Schools) {
            schools::run(options, &output)?;
        }
        if chosen(Experiment::Groups) {
            groups::run(options, &output)?;
        }
        if chosen(Experiment::Questions) {
            questions::run(options, &output)?;
        }
        Ok(())
    })
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("experiments: {error}");
            ExitCode::FAILURE
        }
    }
}
