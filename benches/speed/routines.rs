//! What is timed, and how each answer is checked.

use std::hint::black_box;
use std::time::{Duration, Instant};

use galeshapley::GaleShapley;
use twosided::capi::{TWOSIDED_ALLOW_REGRET, TWOSIDED_FEWEST, TWOSIDED_STABLE_ONLY};
use twosided::{NONE, Side};

use crate::case::{Case, Query};
use crate::library::Search;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Routine {
    Plain,
    Galeshapley,
    Load,
    LoadPortable,
    Match,
    MatchReceivers,
    BlockingPairs,
    Trace,
    WhatIf,
    Alone,
    Attainable,
    Accomplice,
    WithRegret,
    Pair,
    StablePair,
    NoRegretSet,
    OneForAll,
    Fewest,
    Audit,
    PaperAlone,
    PaperAccomplice,
    PaperWithRegret,
    PaperPair,
    PaperOneForAll,
    PaperFewest,
}

use Routine::*;

/// Each of the paper's algorithms, after our routine for the same question.
pub const RIVALS: [(Routine, Routine); 6] = [
    (Alone, PaperAlone),
    (Accomplice, PaperAccomplice),
    (WithRegret, PaperWithRegret),
    (Pair, PaperPair),
    (OneForAll, PaperOneForAll),
    (Fewest, PaperFewest),
];

impl Routine {
    pub fn name(self) -> &'static str {
        match self {
            Plain => "Plain run",
            Galeshapley => "`galeshapley`: init and solve",
            Load => "Load, validate and match",
            LoadPortable => "The same, portable code",
            Match => "Match",
            MatchReceivers => "Match, receivers proposing",
            BlockingPairs => "Blocking pairs",
            Trace => "Trace",
            WhatIf => "What-if",
            Alone | PaperAlone => "Self",
            Attainable => "Attainable partners",
            Accomplice | PaperAccomplice => "Accomplice",
            WithRegret | PaperWithRegret => "Accomplice with regret",
            Pair | PaperPair => "Pair",
            StablePair => "Pair, stable only",
            NoRegretSet => "No-regret set",
            OneForAll | PaperOneForAll => "One-for-all",
            Fewest | PaperFewest => "Minimum push-up set",
            Audit => "Whole audit",
        }
    }

    /// For one of the paper's algorithms, our routine.
    pub fn ours(self) -> Option<Routine> {
        RIVALS
            .iter()
            .find(|rivals| rivals.1 == self)
            .map(|rivals| rivals.0)
    }

    fn search(self) -> Option<Search> {
        Some(match self {
            Alone => Search::Alone,
            Accomplice => Search::Accomplice(0),
            WithRegret => Search::Accomplice(TWOSIDED_ALLOW_REGRET),
            Pair => Search::Pair(0),
            StablePair => Search::Pair(TWOSIDED_STABLE_ONLY),
            OneForAll => Search::OneForAll(0),
            Fewest => Search::OneForAll(TWOSIDED_FEWEST),
            _ => return None,
        })
    }

    pub fn applies_to(self, case: &Case) -> bool {
        match self {
            Plain => case.plain.is_some(),
            Galeshapley => case.is_square_and_complete(),
            PaperAlone | PaperPair => case.plain.is_some(),
            _ => true,
        }
    }

    /// One call. The number is its answer where that is a gain or a count.
    fn call(self, case: &mut Case, query: Query) -> u64 {
        let Query {
            proposer, receiver, ..
        } = query;
        match self {
            Plain => case.plain.as_mut().map_or(0, |plain| {
                plain.run();
                0
            }),
            Galeshapley => unreachable!("it consumes its input, so `time` calls it"),
            Load | LoadPortable => {
                case.load();
                case.kernel.run(Side::Proposers).len() as u64
            }
            Match => case.kernel.run(Side::Proposers).len() as u64,
            MatchReceivers => case.kernel.run(Side::Receivers).len() as u64,
            BlockingPairs => case.kernel.count_blocking_pairs(&case.truthful),
            Trace => case.kernel.count_proposals(),
            WhatIf => {
                let (his, hers) = (
                    &case.profile.proposers[proposer as usize],
                    &case.profile.receivers[receiver as usize],
                );
                case.kernel.what_if((proposer, his), (receiver, hers)).len() as u64
            }
            Attainable => case.kernel.attainable_partners(receiver).len() as u64,
            NoRegretSet => case.kernel.no_regret_set(proposer).len() as u64,
            Audit => case.kernel.audit().0.len() as u64,
            PaperAlone => case.literal_self(query),
            PaperAccomplice | PaperWithRegret => {
                case.literal_accomplice(query, self == PaperWithRegret)
            }
            PaperPair => case.literal_pair(query),
            PaperOneForAll => case.literal_one_for_all(query),
            PaperFewest => case.literal_fewest(query),
            Alone | Accomplice | WithRegret | Pair | StablePair | OneForAll | Fewest => self
                .search()
                .map_or(0, |search| case.kernel.search(search, proposer, receiver)),
        }
    }

    /// The time for all the queries.
    pub fn time(self, cases: &mut [Case], queries: &[Query]) -> Duration {
        if self == Galeshapley {
            return time_galeshapley(cases, queries);
        }
        cases[0].kernel.force_portable(self == LoadPortable);
        let start = Instant::now();
        for &query in queries {
            black_box(self.call(&mut cases[query.market], query));
        }
        start.elapsed()
    }

    /// Makes the call once more, and panics if its answer is wrong.
    pub fn check(self, case: &mut Case, query: Query) {
        case.kernel.force_portable(self == LoadPortable);
        match self {
            Galeshapley => return,
            Audit => return case.check_audit(query),
            _ => case.kernel.matching.fill(NONE),
        }
        let answer = self.call(case, query);
        if let Some(search) = self.search() {
            return case.check_strategy(search, query, answer);
        }
        if let Some(ours) = self.ours() {
            let gain = ours.call(case, query);
            let expected = if ours == Fewest {
                case.kernel.pushed_up.len() as u64
            } else {
                gain
            };
            return assert_eq!(answer, expected, "{self:?}");
        }
        match self {
            Plain => assert_eq!(
                case.plain.as_ref().map(|plain| plain.matching()).as_ref(),
                Some(&case.truthful)
            ),
            MatchReceivers => case.check_receivers_matching(),
            BlockingPairs => assert_eq!(answer, 0),
            Trace => assert_eq!(answer, case.proposals_for(&case.truthful)),
            Attainable => {
                let best = case.kernel.receiver_list.first().map(|&him| him as usize);
                Alone.call(case, query);
                assert_eq!(
                    best,
                    case.kernel
                        .matching
                        .iter()
                        .position(|&her| her == query.receiver)
                );
            }
            NoRegretSet => {
                let list = case.profile.push_up(query.proposer, &case.kernel.pushed_up);
                let outcome = case
                    .kernel
                    .what_if((query.proposer, &list), (NONE, &[]))
                    .to_vec();
                Fewest.call(case, query);
                assert_eq!(outcome, case.kernel.matching);
            }
            _ => case.check_matching(),
        }
    }
}

/// Making its input, checking its answer and freeing its memory are not timed.
fn time_galeshapley(cases: &[Case], queries: &[Query]) -> Duration {
    let widen = |lists: &[Vec<u32>]| -> Vec<Vec<usize>> {
        lists
            .iter()
            .map(|list| list.iter().map(|&id| id as usize).collect())
            .collect()
    };
    let profiles = queries.iter().map(|query| &cases[query.market].profile);
    let inputs: Vec<_> = profiles
        .map(|profile| (widen(&profile.proposers), widen(&profile.receivers)))
        .collect();
    let mut solved = Vec::with_capacity(inputs.len());

    let start = Instant::now();
    for (proposers, receivers) in inputs {
        let mut solver = GaleShapley::init(proposers, receivers);
        black_box(solver.find_stable_marriage().count());
        solved.push(solver);
    }
    let elapsed = start.elapsed();

    for (solver, query) in solved.iter_mut().zip(queries) {
        let truthful = &cases[query.market].truthful;
        assert!(
            solver
                .find_stable_marriage()
                .all(|(him, her)| truthful[him] as usize == her)
        );
    }
    elapsed
}
