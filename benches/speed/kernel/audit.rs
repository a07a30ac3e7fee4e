//! The two audits.

use std::sync::atomic::{AtomicU32, Ordering};
use std::thread;

use twosided::capi::*;

use super::Kernel;
use crate::library::{Library, require};

/// Into how many ranges an audit in parts divides each side.
pub const RANGES: u32 = 100;

/// A finding of the full audit, without its lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gain {
    pub manipulation: u32,
    pub agent: u32,
    pub accomplice: u32,
    /// Nothing if it is undecided.
    pub places: Option<u64>,
}

impl Kernel {
    /// The audit of receivers with one seat, which gives no lists. Returns the sum of all gains.
    pub fn audit(&mut self) -> u64 {
        let (market, scratch, [proposers, receivers]) =
            (self.handle(), self.scratch(), self.counts);
        let (his, hers) = &mut self.reports;
        his.resize(proposers as usize, Default::default());
        hers.resize(receivers as usize, Default::default());
        require!(
            self.library,
            audit_proposers(market, scratch, 0, proposers, 0, his.as_mut_ptr())
        );
        require!(
            self.library,
            audit_receivers(market, scratch, 0, receivers, 0, hers.as_mut_ptr())
        );
        let bests = hers
            .iter()
            .flat_map(|her| [her.alone, her.accomplice, her.pair]);
        let gains = bests.map(|best| u64::from(best.gain));
        gains.chain(his.iter().map(|him| him.gain)).sum()
    }

    pub fn full_audit(&mut self) {
        let everyone = [share(self.counts, 0, 1)];
        self.gains = find_gains(self.library, &self.market, &mut self.workspace, everyone);
    }

    /// The full audit from the held run, a range at a time.
    pub fn held_audit(&mut self, ranges: u32) {
        let ranges = (0..ranges).map(|index| share(self.counts, index, ranges));
        self.gains = find_gains(self.library, &self.market, &mut self.held[0], ranges);
    }

    /// Each thread takes the next range when it is free.
    pub fn held_audit_on_two_threads(&mut self) {
        let (library, market, counts) = (self.library, &self.market, self.counts);
        let ([workspace, other], taken) = (&mut self.held, AtomicU32::new(0));
        let next_range = || {
            let index = taken.fetch_add(1, Ordering::Relaxed);
            (index < RANGES).then(|| share(counts, index, RANGES))
        };
        let work =
            |workspace| find_gains(library, market, workspace, std::iter::from_fn(next_range));
        self.gains = thread::scope(|scope| {
            let second = scope.spawn(|| work(other));
            [work(workspace), second.join().unwrap()].concat()
        });
    }
}

fn share([proposers, receivers]: [u32; 2], index: u32, shares: u32) -> twosided_agents {
    let start = |count: u32| count * index / shares;
    let len = |count: u32| count * (index + 1) / shares - start(count);
    twosided_agents {
        first_receiver: start(receivers),
        receivers: len(receivers),
        first_proposer: start(proposers),
        proposers: len(proposers),
    }
}

fn find_gains(
    library: &Library,
    market: &[u64],
    workspace: &mut [u64],
    ranges: impl IntoIterator<Item = twosided_agents>,
) -> Vec<Gain> {
    // Pages that the library does not write cost nothing.
    let mut ids = Vec::with_capacity(8 * market.len());
    let (mut findings, mut gains) = (Vec::new(), Vec::new());
    let (market, workspace) = (
        market.as_ptr().cast_mut().cast(),
        workspace.as_mut_ptr().cast(),
    );
    for mut agents in ranges {
        findings.reserve((4 * agents.receivers + agents.proposers) as usize);
        while agents.receivers > 0 || agents.proposers > 0 {
            let mut found = twosided_findings {
                findings: findings.as_mut_ptr(),
                capacity: findings.capacity(),
                len: 0,
                ids: ids.as_mut_ptr(),
                id_capacity: ids.capacity(),
                id_len: 0,
            };
            require!(
                library,
                audit(market, workspace, &mut agents, 0, &mut found)
            );
            // SAFETY: the library has written this many findings, within the capacity.
            unsafe { findings.set_len(found.len) };
            gains.extend(findings.drain(..).map(|finding| Gain {
                manipulation: finding.manipulation,
                agent: finding.agent,
                accomplice: finding.accomplice,
                places: (finding.decided != 0).then_some(finding.gain),
            }));
            if agents.receivers > 0 || agents.proposers > 0 {
                ids = Vec::with_capacity(2 * ids.capacity());
            }
        }
    }
    gains
}
