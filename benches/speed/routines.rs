//! What is timed, and on which markets.

use twosided::capi::{
    TWOSIDED_ALLOW_REGRET, TWOSIDED_FEWEST, TWOSIDED_SHORTEN, TWOSIDED_STABLE_ONLY,
};

use crate::Setup;
use crate::case::Query;
use crate::families::{Family, Shape};
use crate::groups::Kind;
use crate::kernel::Search;
use crate::library::Library;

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
    pub fn ours(self) -> Option<Routine> {
        PAPERS.iter().find(|pair| pair.1 == self).map(|pair| pair.0)
    }

    pub fn is_a_process(self) -> bool {
        matches!(
            self,
            Program | Python | PythonQuestions | BaselinePythonQuestions
        )
    }

    pub fn is_on_a_held_run(self) -> bool {
        matches!(self, HeldQuestions | HeldAudit | AuditInRanges | TwoThreads)
    }

    pub fn is_on_groups(self) -> bool {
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
    pub fn search(self, query: Query) -> Option<(Search, u32)> {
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
                _ => family == Family::Balanced && self.is_on_groups(),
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
}
