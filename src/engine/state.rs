//! What a run knows of each agent, and the steps that change it.

use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::base::memory::Plain;

/// How far a proposer has come.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Progress {
    /// The rank in his list that he tries next.
    pub next: Rank,
    pub partner: Receiver,
}

/// Whom a receiver holds.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Holding {
    /// She accepts exactly those whom she ranks better than this.
    pub cutoff: Rank,
    /// The best rank that she has turned away, if the run tracks suitors.
    pub best_suitor: Rank,
    /// The worst proposer she holds, while she has no vacancy.
    pub weakest: Proposer,
    pub vacancies: u32,
}

// SAFETY: `repr(C)`, and every field is a 32-bit integer.
unsafe impl Plain for Progress {}
// SAFETY: as above.
unsafe impl Plain for Holding {}

impl Holding {
    /// Accepts anyone on a list of `len`; with no vacancy, she is shut and accepts nobody.
    pub fn open(len: usize, vacancies: u32, best_suitor: Rank) -> Self {
        Holding {
            cutoff: Rank(if vacancies == 0 { 0 } else { len as u32 }),
            best_suitor,
            weakest: Proposer(NONE),
            vacancies,
        }
    }
}

/// Past the end of every list, so the loop never proposes for him.
pub(super) const SIDELINED: Rank = Rank(NONE);

/// One step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Proposal {
    /// Who proposed: an id on the proposing side.
    pub from: u32,
    /// To whom: an id on the other side.
    pub to: u32,
    /// Who was turned away: `from` itself, the agent that it displaced, or nobody.
    pub rejected: Option<u32>,
}

impl Proposal {
    pub(super) fn new(from: Proposer, to: Receiver, rejected: Option<Proposer>) -> Self {
        Proposal {
            from: from.0,
            to: to.0,
            rejected: rejected.map(|proposer| proposer.0),
        }
    }
}

/// A proposer at a receiver who accepts him, with the rank that she gives him.
#[derive(Clone, Copy)]
pub(crate) struct Seating {
    pub proposer: Proposer,
    pub receiver: Receiver,
    pub rank: Rank,
}
