//! Every figure of a run, and their CSV file.

use std::collections::BTreeMap;

use clap::ValueEnum;

use crate::Result;
use crate::families::Shape;
use crate::routines::Routine;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Build {
    Ours,
    /// The build to compare with.
    Baseline,
}

/// A figure other than a time, from a shape's first market.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Quantity {
    Proposals,
    /// The full audit's findings with a gain.
    Gains,
    Undecided,
    /// Receivers, over all markets of the census.
    UndecidedInCensus,
    /// Over all searches for a group's best.
    UndecidedGroups,
    /// The proposers who can gain with help.
    GainWithHelp,
    /// Those who move up in the efficient matching.
    MovedUp,
    RotationCount,
    StableMatchings,
    MarketMb,
    MarketBytesPerEntry,
    MarketBytesPerAgent,
    MarketBytesPerPair,
    WorkspaceBytesPerAgent,
    TextMbPerSecond,
    ProgramPeakMb,
}

#[derive(Default)]
pub struct Results {
    /// For one call.
    pub seconds: BTreeMap<(Shape, Routine, Build), f64>,
    pub quantities: BTreeMap<(Shape, Quantity), f64>,
    /// What the benchmark of the table reader printed.
    pub tables: String,
}

const COLUMNS: [&str; 10] = [
    "family",
    "proposers",
    "measure",
    "value",
    "seconds",
    "plain_runs",
    "warm_plain_runs",
    "lead_over_baseline",
    "growth",
    "leads",
];

/// As on the command line.
pub fn name(value: impl ValueEnum) -> String {
    value
        .to_possible_value()
        .map_or_else(String::new, |value| value.get_name().into())
}

/// Whole numbers in full, and others to three significant digits.
fn cell(value: Option<f64>) -> String {
    match value {
        None => String::new(),
        Some(value) if value.fract() == 0.0 => value.to_string(),
        Some(value) => format!(
            "{value:.*}",
            (2.0 - value.log10().floor()).max(0.0) as usize
        ),
    }
}

/// A figure's ratio to the same at a tenth of the size.
fn growth(shape: Shape, figure: impl Fn(Shape) -> Option<f64>) -> Option<f64> {
    let smaller = figure(shape.family.at(shape.proposers / 10));
    Some(
        figure(shape)?
            / smaller.filter(|&figure| figure > 0.0 && shape.proposers.is_multiple_of(10))?,
    )
}

impl Results {
    pub fn time(&self, shape: Shape, routine: Routine) -> Option<f64> {
        self.seconds.get(&(shape, routine, Build::Ours)).copied()
    }

    pub fn quantity(&self, shape: Shape, quantity: Quantity) -> Option<f64> {
        self.quantities.get(&(shape, quantity)).copied()
    }

    /// How many times as long `routine` takes as `unit`.
    pub fn ratio(&self, shape: Shape, routine: Routine, unit: Routine) -> Option<f64> {
        Some(self.time(shape, routine)? / self.time(shape, unit)?)
    }

    /// Extends the routine's times on the two next smaller markets along their slope.
    pub fn expected_time(&self, shape: Shape, routine: Routine) -> Option<f64> {
        let smaller = self
            .seconds
            .range((shape.family.at(0), routine, Build::Ours)..(shape, routine, Build::Ours));
        let times = smaller.filter(|(key, _)| (key.1, key.2) == (routine, Build::Ours));
        let mut points = times.map(|(key, &time)| (f64::from(key.0.proposers), time));
        let ((size, time), (earlier_size, earlier_time)) =
            (points.next_back()?, points.next_back()?);
        let exponent = (time / earlier_time).log(size / earlier_size);
        Some(time * (f64::from(shape.proposers) / size).powf(exponent))
    }

    pub fn lead_over_baseline(&self, shape: Shape, routine: Routine) -> Option<f64> {
        Some(self.seconds.get(&(shape, routine, Build::Baseline))? / self.time(shape, routine)?)
    }

    pub fn csv(&self) -> Result<Vec<u8>> {
        let mut rows = Vec::new();
        for &(shape, routine, _) in self.seconds.keys().filter(|key| key.2 == Build::Ours) {
            let figures = [
                None,
                self.time(shape, routine),
                self.ratio(shape, routine, Routine::Plain),
                self.ratio(shape, routine, Routine::WarmPlain),
                self.lead_over_baseline(shape, routine),
                growth(shape, |shape| self.time(shape, routine)),
            ];
            let lead = |rival| {
                Some(format!(
                    "{}={}",
                    name(rival),
                    cell(Some(self.ratio(shape, rival, routine)?))
                ))
            };
            let leads: Vec<_> = routine.rivals().into_iter().filter_map(lead).collect();
            rows.push((shape, name(routine), figures, leads.join(" ")));
        }
        for (&(shape, quantity), &value) in &self.quantities {
            let growth = growth(shape, |shape| self.quantity(shape, quantity));
            let figures = [Some(value), None, None, None, None, growth];
            rows.push((shape, name(quantity), figures, String::new()));
        }
        rows.sort_by_key(|row| row.0);

        let mut table = csv::Writer::from_writer(Vec::new());
        table.write_record(COLUMNS)?;
        for (shape, measure, figures, leads) in rows {
            let keys = [name(shape.family), shape.proposers.to_string(), measure];
            table.write_record(keys.into_iter().chain(figures.map(cell)).chain([leads]))?;
        }
        Ok(table.into_inner()?)
    }
}
