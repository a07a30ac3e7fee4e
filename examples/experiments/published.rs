//! The figures that the paper prints, each beside ours.

use super::Result;
use super::observe::{FOR_ALL, FOR_ONE, Observation};
use super::output::{Output, row};
use super::statistics::Percentage;

/// The size of the markets in the paper's table, and its largest for pairs.
pub const TABLE_N: u32 = 20;
/// Of 10,000 markets, those whose minimum push-up set has 0, 1, 2 and 3 receivers.
pub const TABLE: [usize; 4] = [7952, 1947, 100, 1];

/// The paper gives each lead as one rough figure for all n up to 20.
const PAIR_LEAD: f64 = 2.0;
const PROPOSER_LEAD: f64 = 10.0;

pub fn compare(samples: &[(u32, Vec<Observation>)], output: &Output) -> Result<()> {
    let ([alone, accomplice, pair], [by_receiver, by_proposer]) = (FOR_ONE, FOR_ALL);
    let mut rows = Vec::new();
    println!(
        "{:28}  paper   ours  95% interval",
        format!("% of markets, n = {TABLE_N}")
    );
    for (n, sample) in samples.iter().filter(|(n, _)| *n <= TABLE_N) {
        let mut add = |figure: &str, published: f64, ours: Percentage| {
            rows.push(row(&[n, &figure, &published], ours.cells()));
            if *n == TABLE_N {
                let Percentage {
                    value, low, high, ..
                } = ours;
                println!("{figure:28} {published:6.2} {value:6.2}  {low:.2} to {high:.2}");
            }
        };
        let either = |seen: &Observation| alone.occurs(seen) || accomplice.occurs(seen);
        let lead = Percentage::lead(sample, |seen| pair.occurs(seen), either);
        add("pair_over_self_or_accomplice", PAIR_LEAD, lead);
        for (figure, published, first, second) in [
            ("pair_over_accomplice", PAIR_LEAD, pair, accomplice),
            (
                "proposer_over_receiver",
                PROPOSER_LEAD,
                by_proposer,
                by_receiver,
            ),
        ] {
            let lead = Percentage::lead(
                sample,
                |seen| first.occurs(seen),
                |seen| second.occurs(seen),
            );
            add(figure, published, lead);
        }
        if *n == TABLE_N {
            for (size, count) in (0..).zip(TABLE) {
                let ours = Percentage::share(sample, |seen| seen.push_ups == size);
                add(&format!("push_ups_{size}"), count as f64 / 100.0, ours);
            }
        }
    }
    let keys = ["n", "figure", "published_percent"];
    output.write_csv("published.csv", &keys, &Percentage::COLUMNS, rows)
}
