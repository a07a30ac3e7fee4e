//! The ties that a market's lists had before they were broken.

use core::ops::Range;

use crate::base::error::Error;
use crate::base::ids::{Agent, NONE, Rank};
use crate::base::slots::PerAgent;
use crate::market::Profile;

/// Which entries of a market's lists were tied. A side has a byte for each entry, with its
/// lists end to end in the order of their owners' ids. A byte other than 0 ties an entry
/// to the one before it in its list. An empty slice means that the side had no ties.
///
/// Breaking ties only reorders entries within a tie, so the same bytes serve every lottery.
#[derive(Clone, Copy, Debug)]
pub struct Ties<'a> {
    /// For the proposers' lists.
    pub proposers: &'a [u8],
    /// For the receivers' lists.
    pub receivers: &'a [u8],
}

impl Ties<'_> {
    /// The lists were strict.
    pub const NONE: Self = Ties {
        proposers: &[],
        receivers: &[],
    };
}

/// One side's ties, by agent.
pub(super) struct TiedLists<'a, A> {
    tied: &'a [u8],
    /// Where each agent's list starts in `tied`.
    starts: PerAgent<'a, A>,
}

impl<'a, A: Agent> TiedLists<'a, A> {
    pub fn new(
        profile: &Profile<'_>,
        tied: &'a [u8],
        mut starts: PerAgent<'a, A>,
    ) -> Result<Self, Error> {
        let mut entries = 0u64;
        for agent in profile.agents() {
            // A side has at most 2³² entries, so only an empty list can start past 32 bits.
            starts.set(agent, entries as u32);
            entries += profile.len(agent) as u64;
        }
        match tied.is_empty() || tied.len() as u64 == entries {
            true => Ok(TiedLists { tied, starts }),
            false => Err(Error::wrong_length(tied.len()).of(A::SIDE, NONE)),
        }
    }

    /// The ranks that the agent values as much as `rank`. If that is not on the list, the
    /// range is empty and lies at the list's end.
    pub fn tie_at(&self, profile: &Profile<'_>, agent: A, rank: Rank) -> Range<Rank> {
        let len = profile.len(agent) as u32;
        if rank.0 >= len {
            return Rank(len)..Rank(len);
        }
        let row = self.tied.get(self.starts.get(agent) as usize..);
        let is_tied = |rank: u32| {
            let byte = row.and_then(|row| row.get(rank as usize));
            byte.is_some_and(|&byte| byte != 0)
        };
        let first = (1..rank.0 + 1).rfind(|&earlier| !is_tied(earlier));
        let end = (rank.0 + 1..len).find(|&later| !is_tied(later));
        Rank(first.unwrap_or(0))..Rank(end.unwrap_or(len))
    }
}
