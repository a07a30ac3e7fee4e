//! How often a group can help a receiver, as the group grows.

use indicatif::ProgressBar;
use rayon::prelude::*;
use twosided::{ErrorKind, GROUP_BUDGET, Group, Receiver};

use super::markets::{Memory, Setting};
use super::output::{Output, progress_bar, row};
use super::plot::{self, Axis, Content, Panel};
use super::statistics::Percentage;
use super::{Options, Result};

const N: u32 = 50;
const SIZES: [u32; 9] = [2, 4, 6, 10, 16, 24, 32, 40, 48];
/// Each kind of group, with how many halves of it are proposers.
const KINDS: [(&str, u32); 3] = [("proposers", 2), ("receivers", 0), ("both", 1)];
/// The receiver whom the groups try to help. She is never a member.
const BENEFICIARY: Receiver = Receiver(0);

/// Whether the group can help her in each market, or nothing where that is undecided.
pub fn sample(
    setting: Setting,
    group: &Group<'_>,
    (seed, markets): (u64, u32),
    progress: &ProgressBar,
) -> Result<Vec<Option<bool>>> {
    let ask = |memory: &mut Memory, index: u32| {
        let (market, workspace) = memory.market(setting.proposers, setting.receivers)?;
        setting.draw(market, seed, index.into())?;
        progress.inc(1);
        let mut block = Box::new_uninit_slice(market.best_for_group_words(workspace)?);
        match market.best_for_group(
            workspace,
            &mut block,
            group,
            Some(BENEFICIARY),
            GROUP_BUDGET,
        ) {
            Ok(strategy) => Ok(Some(strategy.gain > 0)),
            Err(error) if error.kind == ErrorKind::Undecided => Ok(None),
            Err(error) => Err(error.into()),
        }
    };
    let indices = (0..markets).into_par_iter();
    indices.map_init(Memory::default, ask).collect()
}

pub fn run(options: &Options, output: &Output) -> Result<()> {
    let points = 2 * KINDS.len() * SIZES.len();
    let progress = progress_bar("groups", points as u64 * u64::from(options.large_samples))?;
    // The markets are symmetric, so the first ids are as good as a random choice.
    let ids: Vec<u32> = (1..N).collect();
    let (mut rows, mut panels) = (Vec::new(), Vec::new());
    for (shorten, way) in [(false, "reorder"), (true, "shorten")] {
        let mut curves = Vec::new();
        for (kind, halves) in KINDS {
            let mut points = Vec::new();
            for size in SIZES {
                let proposers = size * halves / 2;
                let group = Group {
                    proposers: &ids[..proposers as usize],
                    receivers: &ids[..(size - proposers) as usize],
                    shorten,
                };
                let markets = (options.seed, options.large_samples);
                let answers = sample(Setting::uniform(N), &group, markets, &progress)?;
                let share = Percentage::share(&answers, |&answer| answer == Some(true));
                let undecided = answers.iter().filter(|answer| answer.is_none()).count();
                let cells = [share.cells(), vec![undecided.to_string()]].concat();
                rows.push(row(&[&way, &kind, &size], cells));
                points.push((f64::from(size), share));
            }
            curves.push((kind, points));
        }
        panels.push(Panel {
            title: format!("A group that may {way} can help a fixed receiver"),
            x: Axis::linear(
                "members",
                [0.0, N.into()],
                (0..=5).map(|step| f64::from(10 * step)),
            ),
            y_label: "% of markets",
            content: Content::Curves(curves),
        });
    }
    drop(progress);

    let values = [&Percentage::COLUMNS[..], &["undecided"]].concat();
    output.write_csv("groups.csv", &["way", "members", "size"], &values, rows)?;
    output.write("groups.svg", plot::draw(&panels)?)
}
