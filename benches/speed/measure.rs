//! Timing the routines on one family of markets, size by size.

use std::collections::BTreeMap;
use std::time::Duration;

use twosided::Side;

use crate::case::{Case, Query};
use crate::families::Family;
use crate::library::Library;
use crate::reference::random::Rng;
use crate::routines::Routine;

/// A routine's queries should take about this long. They are timed `ROUNDS` times,
/// in turn with the other routines', and the fastest round counts.
const BATCH: Duration = Duration::from_millis(6);
const ROUNDS: usize = 5;
const MOST_QUERIES: usize = 16_384;
const CHECKED_QUERIES: usize = 16;

/// What one market asks of any algorithm, and the memory we need for it.
#[derive(Clone, Copy)]
pub struct Work {
    pub entries: f64,
    pub proposals: f64,
    /// Proposals up to the receivers' optimal matching, through every rotation.
    pub proposals_to_the_end: f64,
    pub market_bytes: usize,
    pub workspace_bytes: usize,
}

#[derive(Default)]
pub struct Results {
    /// Seconds for one call.
    pub seconds: BTreeMap<(Family, Routine, u32), f64>,
    pub work: BTreeMap<(Family, u32), Work>,
    pub thread_speed_up: Option<f64>,
}

impl Results {
    pub fn time(&self, family: Family, routine: Routine, size: u32) -> Option<f64> {
        self.seconds.get(&(family, routine, size)).copied()
    }

    /// The routine's sizes and times.
    pub fn curve(&self, family: Family, routine: Routine) -> Vec<(f64, f64)> {
        let cells = self
            .seconds
            .range((family, routine, 0)..=(family, routine, u32::MAX));
        cells
            .map(|(&(_, _, size), &seconds)| (size.into(), seconds))
            .collect()
    }

    /// Extends the routine's curve to `size` along its last slope.
    fn expected(&self, family: Family, routine: Routine, size: u32) -> f64 {
        match self.curve(family, routine)[..] {
            [.., (smaller, before), (larger, last)] => {
                let exponent = (last / before).log(larger / smaller).max(1.0);
                last * (f64::from(size) / larger).powf(exponent)
            }
            [(smaller, only)] if routine.ours().is_some() => {
                only * (f64::from(size) / smaller).powi(3)
            }
            _ => 0.0,
        }
    }

    pub fn measure(
        &mut self,
        library: &'static Library,
        family: Family,
        size: u32,
        routines: &[Routine],
    ) {
        // Enough markets that the branch predictor cannot learn their proposals.
        let markets = (16_000 / size as usize).clamp(3, 1024);
        let mut cases: Vec<_> = (0..markets)
            .map(|index| Case::new(library, family.market(size, index as u64)))
            .collect();
        self.work.insert((family, size), work(&mut cases));

        let mut rng = Rng::new(size.into());
        let query = |index| {
            let (proposer, receiver) = family.agents(size, &mut rng);
            Query {
                market: index % markets,
                proposer,
                receiver,
            }
        };
        let queries: Vec<_> = (0..MOST_QUERIES).map(query).collect();

        let mut batches = Vec::new();
        for &routine in routines {
            if routine.applies_to(&cases[0])
                && self.expected(family, routine, size) < longest_call(family, routine)
            {
                let batch = batch_for(routine, &mut cases, &queries);
                for &query in batch.iter().take(CHECKED_QUERIES) {
                    routine.check(&mut cases[query.market], query);
                }
                batches.push((routine, batch));
            }
        }
        for round in 0..ROUNDS {
            for &(routine, batch) in &batches {
                let fastest = self
                    .seconds
                    .entry((family, routine, size))
                    .or_insert(f64::INFINITY);
                // One round will do for a slow routine, whose time hides the noise.
                if round == 0 || *fastest * (batch.len() as f64) < 0.1 {
                    // An untimed visit to each market gives all routines the same caches.
                    if round > 0 {
                        routine.time(&mut cases, &batch[..batch.len().min(markets)]);
                    }
                    *fastest = fastest
                        .min(routine.time(&mut cases, batch).as_secs_f64() / batch.len() as f64);
                }
            }
        }
    }
}

/// A routine is left out from the size at which one call is expected to take more
/// seconds than this. The paper's algorithms get their time on the family that is plotted.
fn longest_call(family: Family, routine: Routine) -> f64 {
    match routine.ours() {
        Some(_) if family != Family::Uniform => 0.01,
        _ => 2.0,
    }
}

/// As many queries as fill a batch and, unless that takes far longer, visit every market.
fn batch_for<'a>(routine: Routine, cases: &mut [Case], queries: &'a [Query]) -> &'a [Query] {
    let mut count = 1;
    loop {
        let elapsed = routine.time(cases, &queries[..count]);
        let wanted = if count < cases.len() {
            4 * BATCH
        } else {
            BATCH
        };
        if elapsed >= wanted || count == queries.len() {
            return &queries[..count];
        }
        count *= 2;
    }
}

fn work(cases: &mut [Case]) -> Work {
    let [market_bytes, workspace_bytes] = cases[0].kernel.bytes();
    let count = cases.len() as f64;
    let mut mean = |of: fn(&mut Case) -> u64| cases.iter_mut().map(of).sum::<u64>() as f64 / count;
    Work {
        entries: mean(|case| {
            case.profile
                .proposers
                .iter()
                .chain(&case.profile.receivers)
                .map(|list| list.len() as u64)
                .sum()
        }),
        proposals: mean(|case| case.proposals_for(&case.truthful)),
        proposals_to_the_end: mean(|case| {
            let last = case.kernel.run(Side::Receivers).to_vec();
            case.proposals_for(&last)
        }),
        market_bytes,
        workspace_bytes,
    }
}
