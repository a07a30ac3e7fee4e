//! The headline figures as Markdown tables, and their places in the manual.
//! A figure that was not measured is a dash.

use std::fs;

use crate::Result;
use crate::families::Family::*;
use crate::families::Shape;
use crate::kernel::RANGES;
use crate::questions::QUESTIONS;
use crate::results::{Quantity, Results, name};
use crate::routines::CENSUS;
use crate::routines::Routine::{self, *};

pub const NATIONAL: [Shape; 3] = [Residency.at(45_000), City.at(80_000), Country.at(1_000_000)];

const MANIPULATIONS: [Routine; 9] = [
    Alone,
    Shorten,
    Accomplice,
    WithRegret,
    Pair,
    StrangerPair,
    StablePair,
    OneForAll,
    Fewest,
];

/// Two or three significant digits.
fn figure(value: Option<f64>) -> String {
    match value {
        None => "–".into(),
        Some(value) if value < 0.995 => format!("{value:.2}"),
        Some(value) if value < 9.95 => format!("{value:.1}"),
        Some(value) => {
            let unit = 10f64.powi((value.log10() as i32 - 2).max(0));
            format!("{:.0}", (value / unit).round() * unit)
        }
    }
}

fn times(ratio: Option<f64>) -> String {
    figure(ratio) + ratio.map_or("", |_| "×")
}

fn duration(seconds: Option<f64>) -> String {
    match seconds {
        Some(seconds) if seconds < 1e-3 => figure(Some(seconds * 1e6)) + " µs",
        Some(seconds) if seconds < 1.0 => figure(Some(seconds * 1e3)) + " ms",
        Some(_) => figure(seconds) + " s",
        None => figure(None),
    }
}

fn with_commas(number: u32) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

fn count(value: Option<f64>) -> String {
    value.map_or(figure(None), |value| with_commas(value as u32))
}

pub fn describe(shape: Shape) -> String {
    let [proposers, receivers] = [shape.proposers, shape.receivers()].map(with_commas);
    match shape.family.has_short_lists() {
        true => format!("{proposers} × {receivers}, lists of {}", shape.list_len()),
        false => format!("{proposers} × {receivers}, complete"),
    }
}

/// A table with a column for each shape.
struct Table<'a> {
    results: &'a Results,
    shapes: &'a [Shape],
    text: String,
}

impl<'a> Table<'a> {
    fn new(results: &'a Results, shapes: &'a [Shape], heading: fn(Shape) -> String) -> Self {
        let text = String::new();
        let mut table = Table {
            results,
            shapes,
            text,
        }
        .row("", |_, shape| heading(shape));
        table.text += &format!("|---|{}\n", "--:|".repeat(shapes.len()));
        table
    }

    fn row(mut self, label: &str, cell: impl Fn(&Results, Shape) -> String) -> Self {
        let cells: Vec<_> = self
            .shapes
            .iter()
            .map(|&shape| cell(self.results, shape))
            .collect();
        self.text += &format!("| {label} | {} |\n", cells.join(" | "));
        self
    }

    fn time(self, label: &str, routine: Routine) -> Self {
        self.row(label, |results, shape| {
            duration(results.time(shape, routine))
        })
    }

    fn lead(self, label: &str, routine: Routine, rival: Routine) -> Self {
        self.row(label, |results, shape| {
            times(results.ratio(shape, rival, routine))
        })
    }

    /// The slowest of the routines, in plain runs.
    fn cost(self, label: &str, routines: &[Routine]) -> Self {
        self.row(label, |results, shape| {
            let costs = routines
                .iter()
                .filter_map(|&routine| results.ratio(shape, routine, Plain));
            figure(costs.reduce(f64::max))
        })
    }

    fn quantity(self, label: &str, quantity: Quantity) -> Self {
        self.row(label, |results, shape| {
            figure(results.quantity(shape, quantity))
        })
    }

    fn count(self, label: &str, quantity: Quantity) -> Self {
        self.row(label, |results, shape| {
            count(results.quantity(shape, quantity))
        })
    }
}

fn short_lists(results: &Results) -> String {
    let shapes = [&NATIONAL[..], &[OneSeat.at(20_000)]].concat();
    Table::new(results, &shapes, describe)
        .time("One plain run", Plain)
        .lead("Match: lead over the plain run", Match, Plain)
        .lead(
            "Load, validate and match: lead over linking and the plain run",
            LoadRows,
            LinkAndPlain,
        )
        .lead("The same: lead over `matchmaker`", LoadRows, Matchmaker)
        .cost("The slowest manipulation, in plain runs", &MANIPULATIONS)
        .cost("Full audit, in plain runs", &[FullAudit])
        .cost(
            "`audit --csv --full` from file to file, in plain runs",
            &[Program],
        )
        .quantity("Its peak memory, MB", Quantity::ProgramPeakMb)
        .quantity(
            "Market, bytes for each list entry",
            Quantity::MarketBytesPerEntry,
        )
        .quantity("Text reader, MB/s", Quantity::TextMbPerSecond)
        .time("Python: load dicts of names and match", Python)
        .text
}

fn held_run(results: &Results) -> String {
    let shapes = [&NATIONAL[..], &[Uniform.at(1000)]].concat();
    Table::new(results, &shapes, describe)
        .cost("Holding the run, in plain runs", &[Hold])
        .row(
            "Questions answered in the time of one plain run",
            |results, shape| {
                let loops = results.ratio(shape, Plain, HeldQuestions);
                figure(loops.map(|loops| loops * QUESTIONS as f64))
            },
        )
        .row(
            "One question in Python, with its share of the holding",
            |results, shape| {
                let seconds = results.time(shape, PythonQuestions);
                duration(seconds.map(|seconds| seconds / QUESTIONS as f64))
            },
        )
        .lead(
            "The same: lead over the baseline",
            PythonQuestions,
            BaselinePythonQuestions,
        )
        .cost("Full audit after holding, in plain runs", &[HeldAudit])
        .lead(
            &format!("The same in {RANGES} ranges, against one"),
            HeldAudit,
            AuditInRanges,
        )
        .lead(
            "The same: lead of two threads over one",
            TwoThreads,
            HeldAudit,
        )
        .text
}

fn groups(results: &Results) -> String {
    let shapes = [&NATIONAL[..], &[Balanced.at(20_000), Uniform.at(1000)]].concat();
    Table::new(results, &shapes, describe)
        .cost("Bringing a matching about", &[BringAbout])
        .cost("Gaining with help", &[BestWithHelp])
        .cost("The efficient matching", &[Efficient])
        .cost("The best for 100 proposers", &[GroupOfProposers])
        .cost("The best for 100 receivers", &[GroupOfReceivers])
        .cost("The best for 50 of each", &[GroupOfBoth])
        .count("Searches left undecided", Quantity::UndecidedGroups)
        .count("Rotations in the first market", Quantity::RotationCount)
        .text
}

fn balanced(results: &Results) -> String {
    let shapes = [2000, 20_000].map(|size| [Balanced.at(size), Opposed.at(size)]);
    Table::new(results, shapes.as_flattened(), |shape| {
        format!("`{}`: {}", name(shape.family), describe(shape))
    })
    .time("One plain run", Plain)
    .cost("Full audit, in plain runs", &[FullAudit])
    .cost(
        "`audit --csv --full` from file to file, the slowest of five, in plain runs",
        &[Program],
    )
    .count(
        &format!("Undecided receivers in {CENSUS} markets"),
        Quantity::UndecidedInCensus,
    )
    .text
}

fn complete_lists(results: &Results) -> String {
    let shapes = [8, 50, 200, 1000, 4000].map(|size| Uniform.at(size));
    Table::new(results, &shapes, |shape| format!("n = {}", shape.proposers))
        .time("One plain run", Plain)
        .lead(
            "Load, validate and match: lead over `galeshapley`",
            Load,
            Galeshapley,
        )
        .cost("Match, in plain runs", &[Match])
        .cost("The slowest manipulation, in plain runs", &MANIPULATIONS)
        .cost("All rotations and their order, in plain runs", &[Rotations])
        .cost("Full audit, in plain runs", &[FullAudit])
        .quantity("Market, bytes for each pair", Quantity::MarketBytesPerPair)
        .text
}

fn worst_cases(results: &Results) -> String {
    let shapes = [Uniform, Cascade, Carousel, Strangers].map(|family| family.at(1000));
    Table::new(results, &shapes, |shape| {
        format!("`{}`", name(shape.family))
    })
    .time("Match", Match)
    .time("Self", Alone)
    .time("Accomplice with regret", WithRegret)
    .time("Pair", Pair)
    .time("All rotations and their order", Rotations)
    .time("Full audit", FullAudit)
    .row("Full audit at n = 200", |results, shape| {
        duration(results.time(shape.family.at(200), FullAudit))
    })
    .row("The same: lead over the baseline", |results, shape| {
        times(results.lead_over_baseline(shape.family.at(200), FullAudit))
    })
    .text
}

fn listing(results: &Results) -> String {
    format!(
        "Listing the {} stable matchings of `xor` at n = 16 takes {}.\n",
        count(results.quantity(Xor.at(16), Quantity::StableMatchings)),
        duration(results.time(Xor.at(16), Listing))
    )
}

fn machine() -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
    let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get());
    let vectors = if twosided::uses_vector_instructions() {
        "AVX2"
    } else {
        "no vector instructions"
    };
    format!(
        "Measured on: {}, {cores} cores, {vectors}.\n",
        model.unwrap_or(std::env::consts::ARCH)
    )
}

/// Each generated part of the page, by name.
pub fn sections(results: &Results) -> [(&'static str, String); 9] {
    [
        ("machine", machine()),
        ("short lists", short_lists(results)),
        ("held run", held_run(results)),
        ("groups", groups(results)),
        ("balanced", balanced(results)),
        ("complete lists", complete_lists(results)),
        ("worst cases", worst_cases(results)),
        ("listing", listing(results)),
        ("tables", results.tables.clone()),
    ]
}

/// The page with new figures between the markers of each section.
pub fn rewrite(mut page: String, results: &Results) -> Result<String> {
    for (name, text) in sections(results) {
        let (open, close) = (
            format!("<!-- make bench-docs: {name} -->\n"),
            "<!-- end -->",
        );
        let missing = || format!("the page has no markers for the section \"{name}\"");
        let start = page.find(&open).ok_or_else(missing)? + open.len();
        let end = start + page[start..].find(close).ok_or_else(missing)?;
        page.replace_range(start..end, &format!("\n{text}\n"));
    }
    Ok(page)
}
