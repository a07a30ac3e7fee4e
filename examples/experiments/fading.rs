//! How manipulation fades as markets leave the paper's setting, one way at a time.

use twosided::Model;

use super::markets::Setting;
use super::observe::{self, FOR_ALL, FOR_ONE};
use super::output::{Output, progress_bar, row};
use super::plot::{self, Axis};
use super::statistics::Percentage;
use super::{Options, Result};

const N: u32 = 50;

struct Sweep {
    name: &'static str,
    axis: Axis,
    values: &'static [f64],
    setting: fn(f64) -> Setting,
}

fn sweeps() -> [Sweep; 4] {
    let fifths = (0..=5).map(|step| f64::from(step) / 5.0);
    [
        Sweep {
            name: "mallows_dispersion",
            axis: Axis::linear(
                "Mallows dispersion (1 is uniform)",
                [1.0, 0.0],
                fifths.clone(),
            ),
            values: &[
                1.0, 0.98, 0.95, 0.9, 0.85, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.0,
            ],
            setting: |dispersion| Setting {
                model: Model::Mallows { dispersion },
                ..Setting::uniform(N)
            },
        },
        Sweep {
            name: "common_score_weight",
            axis: Axis::linear(
                "weight of the common score (0 is uniform)",
                [0.0, 1.0],
                fifths,
            ),
            values: &[
                0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.98, 1.0,
            ],
            setting: |weight| Setting {
                model: Model::CommonScore { weight },
                ..Setting::uniform(N)
            },
        },
        Sweep {
            name: "proposers",
            axis: Axis::linear(
                "proposers, for 50 receivers",
                [40.0, 60.0],
                [40.0, 45.0, 50.0, 55.0, 60.0],
            ),
            values: &[
                40.0, 45.0, 47.0, 48.0, 49.0, 50.0, 51.0, 52.0, 53.0, 55.0, 60.0,
            ],
            setting: |proposers| Setting {
                proposers: proposers as u32,
                ..Setting::uniform(N)
            },
        },
        Sweep {
            name: "list_length",
            axis: Axis::linear(
                "length of the proposers' lists",
                [50.0, 0.0],
                [0.0, 10.0, 20.0, 30.0, 40.0, 50.0],
            ),
            values: &[50.0, 40.0, 30.0, 25.0, 20.0, 15.0, 10.0, 5.0, 2.0],
            setting: |length| Setting {
                max_len: [Some(length as u32), None],
                ..Setting::uniform(N)
            },
        },
    ]
}

pub fn run(options: &Options, output: &Output) -> Result<()> {
    let (sweeps, markets) = (sweeps(), options.large_samples);
    let settings = sweeps
        .iter()
        .flat_map(|sweep| sweep.values.iter().copied().map(sweep.setting));
    let effort: u64 = settings.map(observe::effort).sum();
    let progress = progress_bar("fading", effort * u64::from(markets))?;
    let (mut rows, mut panels) = (Vec::new(), Vec::new());
    for sweep in sweeps {
        let mut samples = Vec::new();
        for &value in sweep.values {
            progress.set_message(format!("{} = {value}", sweep.name));
            let sample = observe::sample((sweep.setting)(value), options.seed, markets, &progress)?;
            for measure in FOR_ONE.iter().chain(&FOR_ALL) {
                let cells = measure.frequency(&sample).cells();
                rows.push(row(&[&sweep.name, &value, &measure.name], cells));
            }
            samples.push((value, sample));
        }
        panels.extend(plot::frequency_panels(&sweep.axis, &samples));
    }
    drop(progress);

    let keys = ["sweep", "value", "measure"];
    output.write_csv("fading.csv", &keys, &Percentage::COLUMNS, rows)?;
    output.write("fading.svg", plot::draw(&panels)?)
}
