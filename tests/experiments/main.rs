//! The experiments measure what they say, and agree with figures measured elsewhere.

#[allow(dead_code, reason = "the program's `main` is not called")]
#[path = "../../examples/experiments/main.rs"]
mod experiments;
#[path = "../reference/mod.rs"]
mod reference;
#[path = "../support/mod.rs"]
mod support;

mod figures;
mod generators;
mod groups;
mod measures;
mod program;
mod schools;

use indicatif::ProgressBar;

use experiments::markets::Setting;
use experiments::observe::{Observation, sample};

const SEED: u64 = 2024;

fn observations(setting: Setting, markets: u32) -> Vec<Observation> {
    sample(setting, SEED, markets, &ProgressBar::hidden()).unwrap()
}
