//! The results as Markdown tables. A figure that was not measured is a dash.

use clap::ValueEnum;

use crate::families::Family::{self, *};
use crate::families::SCHOOL_SIZE;
use crate::measure::{Results, Work};
use crate::routines::RIVALS;
use crate::routines::Routine::{self, *};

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

fn duration(seconds: Option<f64>) -> String {
    match seconds {
        Some(seconds) if seconds < 1e-3 => figure(Some(seconds * 1e6)) + " µs",
        Some(seconds) if seconds < 1.0 => figure(Some(seconds * 1e3)) + " ms",
        Some(_) => figure(seconds) + " s",
        None => figure(None),
    }
}

fn row(first: &str, cells: impl IntoIterator<Item = String>) -> String {
    cells.into_iter().fold(format!("| {first} |"), |row, cell| {
        format!("{row} {cell} |")
    }) + "\n"
}

fn header(title: &str, columns: impl IntoIterator<Item = impl ToString>) -> String {
    let columns: Vec<_> = columns
        .into_iter()
        .map(|column| column.to_string())
        .collect();
    format!(
        "\n### {title}\n\n{}|---|{}\n",
        row("", columns.clone()),
        "--:|".repeat(columns.len())
    )
}

fn our_routines() -> impl Iterator<Item = Routine> {
    Routine::value_variants()
        .iter()
        .copied()
        .filter(|&routine| routine != Plain && routine.ours().is_none())
}

impl Results {
    fn ratio(&self, family: Family, size: u32, [slower, faster]: [Routine; 2]) -> Option<f64> {
        Some(self.time(family, slower, size)? / self.time(family, faster, size)?)
    }

    pub fn tables(&self) -> String {
        [
            self.targets(),
            self.by_family(),
            self.worst_cases(),
            self.by_size(),
            self.against_the_paper(),
            self.growth(),
        ]
        .concat()
    }

    fn targets(&self) -> String {
        let mut table = header(
            "Targets, n = 1000 unless stated",
            ["Measured", "Target", "Met"],
        );
        let mut target = |what: &str, measured: Option<f64>, at_least: bool, bound: f64| {
            let met = measured.map(|value| {
                if at_least {
                    value >= bound
                } else {
                    value <= bound
                }
            });
            let verdict = met.map_or("–", |met| if met { "yes" } else { "**no**" });
            let bound = format!("{} {bound}", if at_least { "≥" } else { "≤" });
            table += &row(what, [figure(measured), bound, verdict.into()]);
        };
        for (family, bound) in [(Uniform, 1.5), (BothShare, 2.5)] {
            let what = format!(
                "Load and match, lead over `galeshapley`: {}",
                family.name().to_lowercase()
            );
            target(
                &what,
                self.ratio(family, 1000, [Galeshapley, Load]),
                true,
                bound,
            );
        }
        let runs = [
            (Alone, 6.0, 3.0),
            (Pair, 10.0, 5.0),
            (Accomplice, 20.0, 3.0),
            (OneForAll, 20.0, 3.0),
            (Fewest, 30.0, 4.0),
        ];
        for (routine, uniform, shared) in runs {
            for (family, bound) in [(Uniform, uniform), (Shared, shared)] {
                let what = format!(
                    "{}, in plain runs: {}",
                    routine.name(),
                    family.name().to_lowercase()
                );
                target(
                    &what,
                    self.ratio(family, 1000, [routine, Plain]),
                    false,
                    bound,
                );
            }
        }
        target(
            "Pair, lead over Algorithm 1, n = 50",
            self.ratio(Uniform, 50, [PaperPair, Pair]),
            true,
            5000.0,
        );
        target(
            "With regret, lead over a run per receiver",
            self.ratio(Uniform, 1000, [PaperWithRegret, WithRegret]),
            true,
            5.0,
        );
        let audit = self
            .ratio(Uniform, 200, [Audit, Plain])
            .map(|runs| runs / (200.0 * 200.0));
        target(
            "Whole audit, plain runs per pair, n = 200",
            audit,
            false,
            2.0,
        );
        target(
            "`audit --threads 2`, lead over one thread",
            self.thread_speed_up,
            true,
            1.7,
        );
        let work = |size| self.work.get(&(Uniform, size));
        for (size, bound) in [(1000, 12.0), (200, 6.0)] {
            let per_pair = work(size).map(|work| work.market_bytes as f64 / f64::from(size * size));
            target(
                &format!("Market, bytes per pair, n = {size}"),
                per_pair,
                false,
                bound,
            );
        }
        target(
            "Workspace, bytes per agent",
            work(1000).map(|work| work.workspace_bytes as f64 / 2000.0),
            false,
            96.0,
        );
        table
    }

    fn by_family(&self) -> String {
        let families = Family::value_variants()
            .iter()
            .copied()
            .filter(|&family| family != School);
        let mut table = header(
            "Plain runs by family, n = 1000",
            families.clone().map(Family::name),
        );
        table += &row(
            "One plain run",
            families
                .clone()
                .map(|family| duration(self.time(family, Plain, 1000))),
        );
        for routine in our_routines() {
            table += &row(
                routine.name(),
                families
                    .clone()
                    .map(|family| figure(self.ratio(family, 1000, [routine, Plain]))),
            );
        }
        table
    }

    /// The routines that can be worse than O(n²), at sizes that they can reach.
    fn worst_cases(&self) -> String {
        let sizes = [20, 50, 200, 400];
        let mut table = header(
            "Time in the worst cases beyond O(n²)",
            sizes.map(|size| format!("n = {size}")),
        );
        for (routine, family) in [
            (Pair, Strangers),
            (StablePair, Strangers),
            (Audit, Carousel),
            (Audit, Strangers),
        ] {
            table += &row(
                &format!("{}: {}", routine.name(), family.name().to_lowercase()),
                sizes.map(|size| duration(self.time(family, routine, size))),
            );
        }
        table
    }

    fn by_size(&self) -> String {
        let sizes = [8, 50, 200, 1000, 4000];
        let columns = sizes
            .map(|size| format!("n = {size}"))
            .into_iter()
            .chain([School.name().into()]);
        let mut table = header("Time by size, uniform lists and the school shape", columns);
        for routine in [Plain].into_iter().chain(our_routines()) {
            let cells = sizes
                .map(|size| (Uniform, size))
                .into_iter()
                .chain([(School, SCHOOL_SIZE)]);
            table += &row(
                routine.name(),
                cells.map(|(family, size)| duration(self.time(family, routine, size))),
            );
        }
        table
    }

    fn against_the_paper(&self) -> String {
        let sizes = [8, 20, 50, 200, 1000];
        let mut table = header(
            "Lead over the paper's algorithms, uniform lists",
            sizes.map(|size| format!("n = {size}")),
        );
        for (ours, papers) in RIVALS {
            table += &row(
                ours.name(),
                sizes.map(|size| figure(self.ratio(Uniform, size, [papers, ours]))),
            );
        }
        table
    }

    fn growth(&self) -> String {
        let families = [Uniform, Correlated, Shared, Tight, Cascade, Carousel];
        let mut table = header("Growth from n = 400 to 4000", families.map(Family::name));
        let mut grow = |what: &str, of: &dyn Fn(Family, u32) -> Option<f64>| {
            let growth = |family| Some(of(family, 4000)? / of(family, 400)?);
            table += &row(what, families.map(|family| figure(growth(family))));
        };
        let work =
            |of: fn(&Work) -> f64| move |family, size| self.work.get(&(family, size)).map(of);
        grow("*Work: list entries to load*", &work(|work| work.entries));
        grow("*Work: proposals of one run*", &work(|work| work.proposals));
        grow(
            "*Work: proposals through every stable matching*",
            &work(|work| work.proposals_to_the_end),
        );
        for routine in [Plain]
            .into_iter()
            .chain(our_routines())
            .filter(|&routine| routine != Audit)
        {
            grow(routine.name(), &|family, size| {
                self.time(family, routine, size)
            });
        }
        table
    }
}
