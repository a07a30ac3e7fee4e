//! Timing the routines on the markets of one shape.

use std::time::{Duration, Instant};

use twosided::NONE;

use crate::case::{Case, Query};
use crate::families::Shape;
use crate::groups::UNDECIDED;
use crate::reference::random::Rng;
use crate::results::{Build, Quantity, Results, name};
use crate::routines::Routine;
use crate::{Result, Setup};

/// A routine's queries should take about this long. They are timed several times,
/// in turn with the other routines', and the fastest round counts.
const BATCH: Duration = Duration::from_millis(6);
/// A batch grows up to this long to visit every market, and to ask `FEWEST_QUERIES`.
const LONGEST_BATCH: Duration = Duration::from_millis(150);
const FEWEST_QUERIES: usize = 4;
/// A slow routine gets only the rounds that fit into this.
const PATIENCE: Duration = Duration::from_secs(2);
/// A machine can be busy for seconds on end, so quick rounds are repeated to fill this.
const SPREAD: Duration = Duration::from_secs(5);
/// Every shape gets this many rounds, if the run allows them.
const FEWEST_ROUNDS: u32 = 5;
/// A routine is left out where smaller markets predict that a call takes longer than this.
const LONGEST_CALL: Duration = Duration::from_secs(10);

/// A routine in one build, with its checked answers and their time.
struct Batch {
    routine: Routine,
    build: Build,
    answers: Vec<u64>,
    first: Duration,
    fastest: Option<Duration>,
}

struct Markets {
    cases: Vec<Case>,
    queries: Vec<Query>,
}

impl Markets {
    fn new(setup: &'static Setup, shape: Shape) -> Markets {
        let case = |index| Case::new(setup, shape, index as u64);
        let mut cases: Vec<_> = (0..shape.markets().min(setup.queries)).map(case).collect();
        let mut rng = Rng::new(shape.proposers.into());
        let markets = (0..cases.len()).cycle().take(setup.queries);
        let queries = markets
            .map(|market| cases[market].query(market, &mut rng))
            .collect();
        Markets { cases, queries }
    }

    fn in_build<T>(&mut self, build: Build, work: impl FnOnce(&mut [Case], &[Query]) -> T) -> T {
        let swap = |cases: &mut [Case]| {
            if build == Build::Baseline {
                cases.iter_mut().for_each(Case::swap_builds);
            }
        };
        swap(&mut self.cases);
        let result = work(&mut self.cases, &self.queries);
        swap(&mut self.cases);
        result
    }

    /// Asks and checks `count` queries, or as many as fill a batch.
    fn check(&mut self, routine: Routine, build: Build, count: Option<usize>) -> Result<Batch> {
        let (mut answers, mut first) = (Vec::new(), Duration::ZERO);
        self.in_build(build, |cases, queries| -> Result<()> {
            for &query in &queries[..count.unwrap_or(queries.len())] {
                let is_varied = answers.len() >= cases.len().max(FEWEST_QUERIES);
                if count.is_none() && first >= if is_varied { BATCH } else { LONGEST_BATCH } {
                    break;
                }
                // An earlier answer must not pass for this one.
                cases[query.market].kernel.matching.fill(NONE);
                let (elapsed, answer) = routine.time(cases, &[query])?;
                routine.check(&mut cases[query.market], query, answer);
                first += elapsed;
                answers.push(answer);
            }
            Ok(())
        })?;
        Ok(Batch {
            routine,
            build,
            answers,
            first,
            fastest: None,
        })
    }

    fn time(&mut self, batch: &mut Batch) -> Result<()> {
        let (elapsed, _) = self.in_build(batch.build, |cases, queries| {
            let queries = &queries[..batch.answers.len()];
            // An untimed visit to each market gives all routines the same caches.
            if batch.first < 4 * BATCH && !batch.routine.is_a_process() {
                batch
                    .routine
                    .time(cases, &queries[..queries.len().min(cases.len())])?;
            }
            batch.routine.time(cases, queries)
        })?;
        batch.fastest = Some(
            batch
                .fastest
                .map_or(elapsed, |fastest| fastest.min(elapsed)),
        );
        Ok(())
    }
}

pub fn measure(
    setup: &'static Setup,
    shape: Shape,
    routines: &[Routine],
    results: &mut Results,
) -> Result<()> {
    let mut markets = Markets::new(setup, shape);
    let mut batches = Vec::new();
    for &routine in routines
        .iter()
        .filter(|routine| routine.applies_to(shape, setup))
    {
        if let Some(seconds) = results.expected_time(shape, routine)
            && seconds > LONGEST_CALL.as_secs_f64()
        {
            eprint!("({} left out: about {seconds:.0} s) ", name(routine));
        } else if (setup.baseline)
            .is_some_and(|baseline| routine.applies_to_baseline(shape, baseline))
        {
            let theirs = markets.check(routine, Build::Baseline, None)?;
            let ours = markets.check(routine, Build::Ours, Some(theirs.answers.len()))?;
            assert_eq!(
                ours.answers, theirs.answers,
                "the builds differ in {routine:?}"
            );
            batches.extend([theirs, ours]);
        } else {
            let count = (routine.is_a_process() || routine == Routine::Census).then_some(1);
            batches.push(markets.check(routine, Build::Ours, count)?);
        }
    }
    let start = Instant::now();
    for round in 1..=setup.rounds {
        if round > FEWEST_ROUNDS && start.elapsed() > SPREAD {
            break;
        }
        for batch in batches
            .iter_mut()
            .filter(|batch| batch.first * round < PATIENCE)
        {
            markets.time(batch)?;
        }
    }

    for batch in batches {
        let elapsed = batch.fastest.unwrap_or(batch.first);
        let seconds = elapsed.as_secs_f64() / batch.answers.len() as f64;
        results
            .seconds
            .insert((shape, batch.routine, batch.build), seconds);
        if batch.routine.group().is_some() {
            let undecided = batch.answers.iter().filter(|&&gain| gain == UNDECIDED);
            let total = results.quantities.entry((shape, Quantity::UndecidedGroups));
            *total.or_default() += undecided.count() as f64;
        }
        let (case, first_answer) = (&markets.cases[0], batch.answers[0] as f64);
        let quantity = match batch.routine {
            Routine::Program => (Quantity::ProgramPeakMb, first_answer / 1e6),
            Routine::ReadText => (
                Quantity::TextMbPerSecond,
                case.text.len() as f64 / 1e6 / seconds,
            ),
            Routine::Rotations => (Quantity::RotationCount, first_answer),
            Routine::Listing => (Quantity::StableMatchings, first_answer),
            Routine::Census => (Quantity::UndecidedInCensus, first_answer),
            Routine::BestWithHelp => (Quantity::GainWithHelp, first_answer),
            Routine::Efficient => (Quantity::MovedUp, first_answer),
            _ => continue,
        };
        results.quantities.insert((shape, quantity.0), quantity.1);
    }
    let quantities = quantities(&markets.cases[0]).into_iter();
    results
        .quantities
        .extend(quantities.map(|(quantity, value)| ((shape, quantity), value)));
    Ok(())
}

/// A market's work and memory.
fn quantities(case: &Case) -> Vec<(Quantity, f64)> {
    let (kernel, shape) = (&case.kernel, case.shape);
    let sides = case.rows.each_ref().map(|(ids, _)| ids.len() as u64);
    let entries = (sides[0] + sides[1]) as f64;
    let agents = f64::from(shape.proposers + shape.receivers());
    let short = shape.family.has_short_lists();
    let bytes = kernel.market_bytes(short.then_some(sides)) as f64;
    let mut quantities = vec![
        (
            Quantity::Proposals,
            case.proposals_for(&case.truthful) as f64,
        ),
        (Quantity::MarketMb, bytes / 1e6),
        (
            Quantity::WorkspaceBytesPerAgent,
            kernel.workspace_bytes() as f64 / agents,
        ),
    ];
    if short {
        let without_lists = kernel.market_bytes(Some([0; 2])) as f64;
        let gains = case.gains.as_deref().unwrap_or_default();
        let undecided = gains.iter().filter(|gain| gain.places.is_none()).count();
        quantities.extend([
            (
                Quantity::MarketBytesPerEntry,
                (bytes - without_lists) / entries,
            ),
            (Quantity::MarketBytesPerAgent, without_lists / agents),
            (Quantity::Gains, (gains.len() - undecided) as f64),
            (Quantity::Undecided, undecided as f64),
        ]);
    } else {
        let pairs = f64::from(shape.proposers).powi(2);
        quantities.push((Quantity::MarketBytesPerPair, bytes / pairs));
    }
    quantities
}
