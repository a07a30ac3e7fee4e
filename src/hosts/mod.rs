//! Rules that every program built on the kernel needs, so that none has to repeat them.

use crate::base::error::Error;
use crate::base::ids::{Agent, Proposer, Receiver, Side};
use crate::market::{Market, Profile};
use crate::workspace::Workspace;

/// A receiver has at most a finding each for acting alone, with an accomplice, as a pair and
/// by shortening. A proposer has at most one.
const FINDINGS_OF_A_RECEIVER: u64 = 4;

/// With this much room, 4 and 16 MiB, an audit of a national market takes one call or a few.
const AMPLE_FINDINGS: u64 = 1 << 16;
const AMPLE_IDS: u64 = 1 << 22;

/// How much room to give an audit that writes its findings into arrays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AuditRoom {
    /// How many findings.
    pub findings: usize,
    /// How many ids, over all the lists in those findings.
    pub ids: usize,
}

impl Market {
    /// Room that holds the findings of any one agent, so that each call of an audit gets
    /// further. Unless the market is large, it holds those of all agents.
    pub fn audit_room(&self) -> Result<AuditRoom, Error> {
        let profile = self.loaded()?.profile();
        let [proposers, receivers] = [Side::Proposers, Side::Receivers].map(|s| self.count(s));
        let findings = FINDINGS_OF_A_RECEIVER * u64::from(receivers) + u64::from(proposers);
        // A finding has five lists, and each is part of one agent's true list.
        let longest = longest_list::<Proposer>(&profile).max(longest_list::<Receiver>(&profile));
        let ids_of_a_finding = 5 * longest as u64;
        let ids = (findings * ids_of_a_finding).min(AMPLE_IDS);
        Ok(AuditRoom {
            findings: findings.min(AMPLE_FINDINGS) as usize,
            ids: ids.max(FINDINGS_OF_A_RECEIVER * ids_of_a_finding) as usize,
        })
    }

    /// Whether a program that has asked so many `questions` since the market last changed
    /// should now hold the run. It says so once their runs have cost about as much as holding
    /// does, so a program that stops there has lost little.
    pub fn prefers_holding(&self, questions: u64) -> bool {
        // Holding reads the whole market, and a run touches little more than its workspace.
        let workspace =
            Workspace::words_needed(self.count(Side::Proposers), self.count(Side::Receivers));
        let runs = (size_of_val(self) / 16).checked_div(workspace.unwrap_or(0));
        questions >= runs.unwrap_or(0).max(2) as u64
    }
}

fn longest_list<A: Agent>(profile: &Profile<'_>) -> usize {
    let lengths = profile.agents::<A>().map(|agent| profile.len(agent));
    lengths.max().unwrap_or(0)
}

/// Turns each receiver's lower quota into its shortfall: how many more partners than
/// `matching` gives it the receiver needs, or 0. An entry of `matching` that names no
/// receiver, such as [`NONE`](crate::NONE), counts for nobody.
///
/// ```
/// let mut quotas = [1, 3, 0];
/// twosided::quota_shortfalls(&mut quotas, &[0, 1, 0, twosided::NONE]);
/// assert_eq!(quotas, [0, 2, 0]);
/// ```
pub fn quota_shortfalls(quotas: &mut [u32], matching: &[u32]) {
    for &receiver in matching {
        if let Some(lacking) = quotas.get_mut(receiver as usize) {
            *lacking = lacking.saturating_sub(1);
        }
    }
}
