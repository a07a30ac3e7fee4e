//! How each routine is called and timed, and which check its answer gets.

use std::hint::black_box;
use std::time::{Duration, Instant};

use twosided::{NONE, Side};

use crate::case::{Case, Query};
use crate::clock::thread_time;
use crate::groups::{Kind, UNDECIDED};
use crate::kernel::RANGES;
use crate::routines::CENSUS;
use crate::routines::Routine::{self, *};
use crate::{Result, peers, plain, programs};

impl Routine {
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
