//! What is timed, on which markets, and which check each answer gets.

use std::hint::black_box;
use std::time::{Duration, Instant};

use twosided::capi::{
    TWOSIDED_ALLOW_REGRET, TWOSIDED_FEWEST, TWOSIDED_SHORTEN, TWOSIDED_STABLE_ONLY,
};
use twosided::{NONE, Side};

use crate::case::{Case, Query};
use crate::clock::thread_time;
use crate::families::{Family, Shape};
use crate::groups::{Kind, UNDECIDED};
use crate::kernel::{RANGES, Search};
use crate::library::Library;
use crate::{Result, Setup, peers, plain, programs};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Routine {
    /// Textbook deferred acceptance on ready tables.
    Plain,
    /// The same, right after a run on the same market.
    WarmPlain,
    /// Textbook linking of short lists, and the plain run.
    LinkAndPlain,
    /// The crate of that name: init and solve.
    Galeshapley,
    /// The crate of that name, under one lottery.
    Matchmaker,
    /// Load from flat matrices, validate and match.
    Load,
    /// The same without vector instructions.
    LoadPortable,
    /// The same from ragged rows.
    LoadRows,
    /// Measure and read the text format.
    ReadText,
    Match,
    MatchReceivers,
    BlockingPairs,
    Trace,
    WhatIf,
    Alone,
    Shorten,
    Attainable,
    Accomplice,
    WithRegret,
    Pair,
    /// With a proposer whom she does not list.
    StrangerPair,
    StablePair,
    NoRegretSet,
    OneForAll,
    /// The minimum push-up set.
    Fewest,
    /// twosided_audit_receivers and twosided_audit_proposers.
    Audit,
    /// twosided_audit, which adds seats, shortening and every list.
    FullAudit,
    /// twosided_hold_run.
    Hold,
    /// 1000 manipulations of random agents, from a held run.
    HeldQuestions,
    /// The full audit from a held run.
    HeldAudit,
    /// The same in 100 ranges.
    AuditInRanges,
    /// The same on two threads.
    TwoThreads,
    /// Draw 200 balanced markets, and count the receivers whom the audit leaves undecided.
    Census,
    /// audit --csv --full, from file to file; of balanced markets, the slowest of five.
    Program,
    /// Load dicts of names and match, in Python.
    Python,
    /// The 1000 manipulations in Python, with the holding.
    PythonQuestions,
    /// The same in the baseline's package, scaled up from the first few.
    BaselinePythonQuestions,
    /// Lists with which a group of 100 brings about its best stable matching.
    BringAbout,
    /// The best stable matching for 100 proposers.
    GroupOfProposers,
    /// For 100 receivers.
    GroupOfReceivers,
    /// For 50 of each side.
    GroupOfBoth,
    BestWithHelp,
    /// Kesten's matching.
    Efficient,
    /// All rotations and their order.
    Rotations,
    /// Every stable matching.
    Listing,
    PaperAlone,
    PaperAccomplice,
    PaperWithRegret,
    PaperPair,
    PaperOneForAll,
    PaperFewest,
}

use Routine::*;

/// The markets of a census.
pub const CENSUS: u64 = 200;

/// Each of the paper's algorithms, after our routine for the same question.
pub const PAPERS: [(Routine, Routine); 6] = [
    (Alone, PaperAlone),
    (Accomplice, PaperAccomplice),
    (WithRegret, PaperWithRegret),
    (Pair, PaperPair),
    (OneForAll, PaperOneForAll),
    (Fewest, PaperFewest),
];

impl Routine {
    /// For one of the paper's algorithms, our routine.
    fn ours(self) -> Option<Routine> {
        PAPERS.iter().find(|pair| pair.1 == self).map(|pair| pair.0)
    }

    pub fn is_a_process(self) -> bool {
        matches!(
            self,
            Program | Python | PythonQuestions | BaselinePythonQuestions
        )
    }

    fn is_on_a_held_run(self) -> bool {
        matches!(self, HeldQuestions | HeldAudit | AuditInRanges | TwoThreads)
    }

    fn is_on_groups(self) -> bool {
        self.group().is_some() || matches!(self, BringAbout | BestWithHelp | Efficient)
    }

    /// The group whose best it finds.
    pub fn group(self) -> Option<Kind> {
        match self {
            GroupOfProposers => Some(Kind::Proposers),
            GroupOfReceivers => Some(Kind::Receivers),
            GroupOfBoth => Some(Kind::Both),
            _ => None,
        }
    }

    /// What else does the same job.
    pub fn rivals(self) -> Vec<Routine> {
        match self {
            Match => vec![Plain],
            Load => vec![Galeshapley, LoadPortable],
            LoadRows => vec![LinkAndPlain, Matchmaker, Load],
            HeldAudit => vec![FullAudit, AuditInRanges],
            TwoThreads => vec![HeldAudit],
            PythonQuestions => vec![BaselinePythonQuestions],
            _ => PAPERS
                .iter()
                .filter(|pair| pair.0 == self)
                .map(|pair| pair.1)
                .collect(),
        }
    }

    /// The manipulation, and its accomplice.
    fn search(self, query: Query) -> Option<(Search, u32)> {
        let search = match self {
            Alone => Search::Alone(0),
            Shorten => Search::Alone(TWOSIDED_SHORTEN),
            Accomplice => Search::Accomplice(0),
            WithRegret => Search::Accomplice(TWOSIDED_ALLOW_REGRET),
            Pair => Search::Pair(0),
            StrangerPair => return Some((Search::Pair(0), query.stranger)),
            StablePair => Search::Pair(TWOSIDED_STABLE_ONLY),
            OneForAll => Search::OneForAll(0),
            Fewest => Search::OneForAll(TWOSIDED_FEWEST),
            _ => return None,
        };
        Some((search, query.proposer))
    }

    /// The limits on size leave out what would take too long.
    pub fn applies_to(self, shape: Shape, setup: &Setup) -> bool {
        let (Shape { family, proposers }, short) = (shape, shape.family.has_short_lists());
        let one_seat = shape.receivers() == proposers;
        let paper_up_to =
            |size| !short && proposers <= if family == Family::Uniform { size } else { 20 };
        if family == Family::Xor {
            return matches!(self, Plain | Rotations | Listing);
        }
        if shape.only_shows_growth() {
            return matches!(
                self,
                Plain | LoadRows | ReadText | Match | Pair | FullAudit | Program
            );
        }
        if family.is_balanced() {
            return match self {
                Plain | Match | FullAudit | Program | Rotations => true,
                Census => shape.receivers() <= 10,
                _ => self.is_on_groups(),
            };
        }
        let is_ordinary = short || family == Family::Uniform && proposers <= 1000;
        match self {
            Listing | Census => false,
            _ if self == Hold || self.is_on_a_held_run() || self.is_on_groups() => is_ordinary,
            PythonQuestions => family == Family::Country && setup.python.is_some(),
            BaselinePythonQuestions => {
                PythonQuestions.applies_to(shape, setup) && setup.baseline_package.is_some()
            }
            LinkAndPlain | ReadText | StrangerPair | Program => short,
            Matchmaker => short && proposers <= 100_000,
            Python => short && proposers <= 100_000 && setup.python.is_some(),
            Galeshapley => !short && family != Family::Strangers,
            LoadPortable => !short,
            Attainable => one_seat,
            Audit => one_seat && (short || proposers <= 1000),
            FullAudit => short || proposers <= 1000,
            PaperPair => paper_up_to(50),
            PaperAlone => paper_up_to(200),
            PaperAccomplice | PaperWithRegret | PaperOneForAll | PaperFewest => paper_up_to(1000),
            _ => true,
        }
    }

    /// Whether to time it in the build to compare with, which may be the first release.
    pub fn applies_to_baseline(self, shape: Shape, baseline: &Library) -> bool {
        let largest = match (self, shape.family) {
            (_, family) if family.has_short_lists() => 0,
            (Audit, Family::Strangers) => 50,
            (Audit, Family::Carousel) => 200,
            (FullAudit, Family::Carousel) if baseline.audit.is_some() => 200,
            (Pair, Family::Strangers) => 400,
            (Load | Match | Alone | Accomplice | WithRegret | Pair | Fewest | Audit, _) => 1000,
            _ => 0,
        };
        shape.proposers <= largest
    }

    /// One call. The number is its answer where that is a gain or a count.
    fn call(self, case: &mut Case, query: Query) -> u64 {
        let Query {
            proposer, receiver, ..
        } = query;
        let (kernel, seats) = (&mut case.kernel, &case.profile.seats);
        if let Some((search, accomplice)) = self.search(query) {
            return kernel.search(search, accomplice, receiver);
        }
        if let Some(kind) = self.group() {
            return case.best_for_group(kind);
        }
        match self {
            Plain => case.plain.run(),
            LinkAndPlain => {
                if let plain::Plain::Short(plain) = &mut case.plain {
                    plain.link(&case.rows, seats);
                    plain.run();
                }
            }
            Load | LoadPortable => {
                kernel.load_matrices(&case.matrices, seats);
                kernel.run(Side::Proposers);
            }
            LoadRows => {
                kernel.load_rows(&case.rows, seats);
                kernel.run(Side::Proposers);
            }
            ReadText => kernel.read_text(&case.text),
            Match => _ = kernel.run(Side::Proposers),
            MatchReceivers => _ = kernel.run(Side::Receivers),
            WhatIf => {
                let his = &case.profile.proposers[proposer as usize];
                let hers = &case.profile.receivers[receiver as usize];
                kernel.what_if((proposer, his), (receiver, hers));
            }
            Attainable => _ = kernel.attainable_partners(receiver),
            NoRegretSet => _ = kernel.no_regret_set(proposer),
            FullAudit => kernel.full_audit(),
            Hold => kernel.hold(seats),
            HeldAudit => kernel.held_audit(1),
            AuditInRanges => kernel.held_audit(RANGES),
            TwoThreads => kernel.held_audit_on_two_threads(),
            BringAbout => case.bring_about(),
            HeldQuestions => return case.held_gains(query).iter().sum(),
            Census => return count_undecided(case),
            BestWithHelp => return kernel.best_with_help(),
            Efficient => return kernel.efficient_matching(),
            BlockingPairs => return kernel.count_blocking_pairs(&case.truthful),
            Trace => return kernel.count_proposals(),
            Audit => return kernel.audit(),
            Rotations => return kernel.find_rotations().into(),
            Listing => return kernel.list_stable_matchings(|matching| _ = black_box(matching)),
            PaperAlone => return case.literal_self(query),
            PaperAccomplice => return case.literal_accomplice(query, false),
            PaperWithRegret => return case.literal_accomplice(query, true),
            PaperPair => return case.literal_pair(query),
            PaperOneForAll => return case.literal_one_for_all(query),
            PaperFewest => return case.literal_fewest(query),
            _ => unreachable!("{self:?} keeps its own time"),
        }
        0
    }

    /// Makes what the routine needs and is not timed for.
    fn prepare(self, case: &mut Case) {
        if self.is_on_a_held_run() || matches!(self, PythonQuestions | BaselinePythonQuestions) {
            case.kernel.prepare_held(&case.profile.seats);
        } else if self.is_on_groups() {
            case.prepare_groups();
        }
    }

    /// The time for all the queries, and the last answer. The program's is its peak memory.
    pub fn time(self, cases: &mut [Case], queries: &[Query]) -> Result<(Duration, u64)> {
        cases[0].kernel.force_portable(self == LoadPortable);
        for query in queries {
            self.prepare(&mut cases[query.market]);
        }
        let (mut elapsed, mut answer) = (Duration::ZERO, 0);
        match self {
            Galeshapley => elapsed = peers::time_galeshapley(cases, queries),
            Program => {
                let markets = if cases[0].shape.family.is_balanced() {
                    cases.len()
                } else {
                    1
                };
                for case in &mut cases[..markets] {
                    (elapsed, answer) = programs::time_audit(case)?.max((elapsed, answer));
                }
            }
            WarmPlain | Matchmaker | Python | PythonQuestions | BaselinePythonQuestions => {
                for &query in queries {
                    let case = &mut cases[query.market];
                    elapsed += match self {
                        WarmPlain => time_warm_run(case),
                        Matchmaker => peers::time_matchmaker(&case.profile),
                        Python => programs::time_python(case)?,
                        _ => programs::time_python_questions(case, query, self != PythonQuestions)?,
                    };
                }
            }
            _ => {
                let (start, wall) = (thread_time(), Instant::now());
                for &query in queries {
                    answer = black_box(self.call(&mut cases[query.market], query));
                }
                elapsed = match self {
                    TwoThreads => wall.elapsed(),
                    _ => thread_time() - start,
                };
            }
        }
        Ok((elapsed, answer))
    }

    /// Panics if the latest call's answer is wrong.
    pub fn check(self, case: &mut Case, query: Query, answer: u64) {
        if let Some((search, accomplice)) = self.search(query) {
            return case.check_strategy(search, accomplice, query.receiver, answer);
        }
        if let Some(ours) = self.ours() {
            let gain = ours.call(case, query);
            let push_ups = case.kernel.pushed_up.len() as u64;
            return assert_eq!(
                answer,
                if ours == Fewest { push_ups } else { gain },
                "{self:?}"
            );
        }
        if let Some(kind) = self.group() {
            if answer != UNDECIDED {
                assert_eq!(answer as i64, case.total_gain());
                case.check_group_strategy(kind);
            }
            return;
        }
        match self {
            // These are checked as they are timed.
            _ if self.is_a_process() => {}
            Galeshapley | Matchmaker | Census => {}
            Hold => {
                case.kernel.held_audit(1);
                case.check_gains();
            }
            HeldQuestions => case.check_held_gains(query, answer),
            BringAbout => case.check_group_strategy(Kind::Both),
            BestWithHelp => {
                let moved_up = case.kernel.efficient_matching();
                case.check_help_and_efficiency(answer, moved_up);
            }
            Efficient => {
                let helped = case.kernel.best_with_help();
                case.check_help_and_efficiency(helped, answer);
            }
            Plain | WarmPlain | LinkAndPlain => assert!(case.plain.matching() == case.truthful),
            ReadText => {
                case.kernel.run(Side::Proposers);
                case.check_matching();
            }
            MatchReceivers => case.check_receivers_matching(),
            BlockingPairs => assert_eq!(answer, 0),
            Trace => assert_eq!(answer, case.proposals_for(&case.truthful)),
            Attainable => {
                let best = case.kernel.receiver_list.first().map(|&him| him as usize);
                Alone.call(case, query);
                let mut partners = case.kernel.matching.iter();
                assert_eq!(best, partners.position(|&her| her == query.receiver));
            }
            NoRegretSet => {
                let list = case.profile.push_up(query.proposer, &case.kernel.pushed_up);
                let outcome = case
                    .kernel
                    .what_if((query.proposer, &list), (NONE, &[]))
                    .to_vec();
                Fewest.call(case, query);
                assert!(outcome == case.kernel.matching, "wrong no-regret set");
            }
            Audit => case.check_reports(query),
            FullAudit | HeldAudit | AuditInRanges | TwoThreads => case.check_gains(),
            Rotations => case.check_rotations(answer as u32),
            Listing => case.check_listing(answer),
            _ => case.check_matching(),
        }
    }
}

/// The receivers with an undecided finding, in a census of markets of this shape.
fn count_undecided(case: &Case) -> u64 {
    let undecided_in = |index| {
        let mut case = Case::new(case.setup, case.shape, index);
        let undecided = case
            .checked_gains()
            .iter()
            .filter(|gain| gain.places.is_none());
        undecided.count() as u64
    };
    (0..CENSUS.min(case.setup.queries as u64))
        .map(undecided_in)
        .sum()
}

fn time_warm_run(case: &mut Case) -> Duration {
    // A small market's run is shorter than reading the clock.
    let runs = (4000 / case.shape.proposers).clamp(1, 64);
    case.plain.run();
    let start = thread_time();
    (0..runs).for_each(|_| case.plain.run());
    (thread_time() - start) / runs
}
