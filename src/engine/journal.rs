//! Undoing a search at the cost of what it touched.
//!
//! The first change to an agent logs the agent's state. Changes are *pending* until
//! they are rolled back or committed, and committed ones can be rewound all at once.
//! So an agent stands in the log at most twice.

use super::record::Record;
use super::run::Run;
use super::state::{Holding, Progress};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, someone};
use crate::base::memory::take_mut;
use crate::market::Profile;

// An agent's flags. The other bits are a proposer's tags or a receiver's mark.
const PENDING: u32 = 1 << 31;
const COMMITTED: u32 = 1 << 30;
pub(super) const LOGGED: u32 = PENDING | COMMITTED;

/// Set in a log entry that gives a receiver's number of vacancies in place of her cutoff.
const OPEN: u32 = 1 << 31;

/// The agent's index among the flags, and two numbers that give the agent's state.
type Entry = [u32; 3];

/// How far the run's record of suitors can be trusted. Only test builds keep track, to
/// assert that no search reads what is out of date.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Suitors {
    Exact,
    /// Someone has looked ahead, and counts as having proposed to those whom he passed.
    /// The best suitors stay right for as long as nobody moves.
    OnlyBest,
    Stale,
}

pub(super) struct Journal<'a> {
    /// The proposers', then the receivers'.
    flags: &'a mut [u32],
    log: &'a mut [Entry],
    proposers: u32,
    /// The log holds this many committed entries, then pending ones up to `len`.
    committed: usize,
    len: usize,
    pub suitors: Suitors,
    suitors_at_commit: Suitors,
    /// See [`Engine::prepare_long_walk`](super::machine::Engine::prepare_long_walk).
    pub is_long_walk: bool,
    #[cfg(feature = "held")]
    pub is_held: bool,
}

impl<'a> Journal<'a> {
    pub fn carve(mut memory: &'a mut [u32], [proposers, receivers]: [u32; 2]) -> Self {
        let agents = proposers + receivers;
        Journal {
            flags: take_mut(&mut memory, agents as usize),
            log: memory.as_chunks_mut().0,
            proposers,
            committed: 0,
            len: 0,
            suitors: Suitors::Exact,
            suitors_at_commit: Suitors::Exact,
            is_long_walk: false,
            #[cfg(feature = "held")]
            is_held: false,
        }
    }

    /// Takes the flags of a held run. Between calls its log is empty, so that is not held.
    #[cfg(feature = "held")]
    pub fn resume(&mut self, flags: &'a mut [u32]) {
        (self.flags, self.is_held) = (flags, true);
    }

    pub fn doubt_suitors(&mut self, doubt: Suitors) {
        if cfg!(debug_assertions) {
            self.suitors = self.suitors.max(doubt);
        }
    }

    /// Says what holds of the suitors when nothing is pending.
    fn settle_suitors(&mut self, suitors: Suitors) {
        if cfg!(debug_assertions) {
            (self.suitors, self.suitors_at_commit) = (suitors, suitors);
        }
    }

    /// The log's memory, for use between searches.
    pub fn spare(&mut self) -> &mut [u32] {
        self.log.as_flattened_mut()
    }

    pub fn clear(&mut self) {
        self.flags.fill(0);
        (self.committed, self.len) = (0, 0);
        self.settle_suitors(Suitors::Exact);
    }

    pub fn flags(&self, proposer: Proposer) -> u32 {
        self.flags.get(proposer.0 as usize).copied().unwrap_or(0)
    }

    pub fn set_flags(&mut self, proposer: Proposer, flags: u32) {
        if let Some(slot) = self.flags.get_mut(proposer.0 as usize) {
            *slot = flags;
        }
    }

    pub fn mark(&self, receiver: Receiver) -> u32 {
        let flags = self.flags.get((self.proposers + receiver.0) as usize);
        flags.map_or(0, |flags| flags & !LOGGED)
    }

    pub fn set_mark(&mut self, receiver: Receiver, mark: u32) {
        if let Some(flags) = self.flags.get_mut((self.proposers + receiver.0) as usize) {
            // Only a logged agent's mark is ever cleared.
            debug_assert!(*flags & PENDING != 0 && mark & LOGGED == 0);
            *flags = *flags & LOGGED | mark;
        }
    }

    fn log_once(&mut self, agent: u32, state: impl FnOnce() -> [u32; 2]) {
        let Some(flags) = self.flags.get_mut(agent as usize) else {
            return;
        };
        if *flags & PENDING == 0 {
            *flags |= PENDING;
            debug_assert!(self.len < self.log.len());
            if let Some(entry) = self.log.get_mut(self.len) {
                let [first, second] = state();
                *entry = [agent, first, second];
                self.len += 1;
            }
        }
    }

    /// Ends an agent's pending state and returns the flags. A receiver loses her mark.
    fn settle(&mut self, agent: u32, clear: u32, set: u32) -> u32 {
        let clear = clear | if agent < self.proposers { 0 } else { !LOGGED };
        let flags = self.flags.get_mut(agent as usize);
        flags.map_or(0, |flags| core::mem::replace(flags, *flags & !clear | set))
    }

    pub fn commit(&mut self) {
        for index in self.committed..self.len {
            let Some(&entry @ [agent, ..]) = self.log.get(index) else {
                break;
            };
            if self.settle(agent, PENDING, COMMITTED) & COMMITTED == 0
                && let Some(slot) = self.log.get_mut(self.committed)
            {
                *slot = entry;
                self.committed += 1;
            }
        }
        self.len = self.committed;
        self.settle_suitors(self.suitors);
    }

    pub fn roll_back(&mut self, run: &mut Run<'_>, profile: &Profile<'_>) {
        self.undo(self.committed, PENDING, run, profile);
        self.settle_suitors(self.suitors_at_commit);
    }

    pub fn rewind(&mut self, run: &mut Run<'_>, profile: &Profile<'_>) {
        (self.committed, self.is_long_walk) = (0, false);
        self.undo(0, LOGGED, run, profile);
        self.settle_suitors(Suitors::Exact);
    }

    /// Newest first, so that the oldest state of an agent is the one that stays.
    fn undo(&mut self, first: usize, flags: u32, run: &mut Run<'_>, profile: &Profile<'_>) {
        for index in (first..self.len).rev() {
            let Some(&[agent, one, other]) = self.log.get(index) else {
                break;
            };
            self.settle(agent, flags, 0);
            match agent.checked_sub(self.proposers).map(Receiver) {
                Some(receiver) => {
                    let holding = unpack(profile, receiver, [one, other]);
                    run.receivers.set(receiver, holding);
                }
                None => {
                    let (next, partner) = (Rank(one), Receiver(other));
                    run.proposers
                        .set(Proposer(agent), Progress { next, partner });
                }
            }
        }
        self.len = first;
    }

    /// Her state before the committed changes, if they include her.
    pub fn before_commits(&self, profile: &Profile<'_>, receiver: Receiver) -> Option<Holding> {
        let agent = self.proposers + receiver.0;
        self.flags
            .get(agent as usize)
            .filter(|&flags| flags & COMMITTED != 0)?;
        let &[_, one, other] = self.log.iter().find(|[logged, ..]| *logged == agent)?;
        Some(unpack(profile, receiver, [one, other]))
    }

    /// How many changes are pending.
    pub fn pending(&self) -> usize {
        self.len - self.committed
    }

    /// The receiver of a pending change, if it is one of a receiver.
    pub fn pending_receiver(&self, index: usize) -> Option<Receiver> {
        let &[agent, ..] = self.log.get(self.committed + index)?;
        agent.checked_sub(self.proposers).map(Receiver)
    }

    #[cfg(feature = "held")]
    pub fn logged_proposers(&self) -> impl Iterator<Item = Proposer> {
        let entries = self.log.iter().take(self.len).enumerate();
        entries.filter_map(|(index, &[agent, ..])| {
            let proposer = (agent < self.proposers).then_some(Proposer(agent))?;
            let is_repeat = index >= self.committed && self.flags(proposer) & COMMITTED != 0;
            (!is_repeat).then_some(proposer)
        })
    }

    /// The receivers with pending changes, each with the rank of her best suitor before them.
    pub fn pending_receivers(&self) -> impl Iterator<Item = (Receiver, Rank)> {
        let pending = self.log.get(self.committed..self.len).unwrap_or_default();
        pending.iter().filter_map(|&[agent, _, best_suitor]| {
            Some((
                Receiver(agent.checked_sub(self.proposers)?),
                Rank(best_suitor),
            ))
        })
    }

    /// The proposers with pending changes, each with his partner before them.
    pub fn pending_proposers(&self) -> impl Iterator<Item = (Proposer, Option<Receiver>)> {
        let pending = self.log.get(self.committed..self.len).unwrap_or_default();
        let of_proposers = pending.iter().filter(|[agent, ..]| *agent < self.proposers);
        of_proposers.map(|&[agent, _, partner]| (Proposer(agent), someone(partner)))
    }
}

/// Two numbers suffice. With a vacancy her cutoff is the length of her list, and without
/// one her weakest is the entry at her cutoff.
fn pack(holding: &Holding) -> [u32; 2] {
    let cutoff = match holding.vacancies > 0 || holding.weakest.0 == NONE {
        true => OPEN | holding.vacancies,
        false => holding.cutoff.0,
    };
    [cutoff, holding.best_suitor.0]
}

fn unpack(profile: &Profile<'_>, receiver: Receiver, [cutoff, best_suitor]: [u32; 2]) -> Holding {
    let (list, best_suitor) = (profile.list(receiver), Rank(best_suitor));
    match list.get(Rank(cutoff)) {
        None => Holding::open(list.len(), cutoff & !OPEN, best_suitor),
        Some(weakest) => Holding {
            cutoff: Rank(cutoff),
            best_suitor,
            weakest,
            vacancies: 0,
        },
    }
}

impl Record for Journal<'_> {
    fn lines_per_offer(&self) -> u32 {
        // A long walk comes back to every row, so fetching more than one turn needs pays.
        if self.is_long_walk { 16 } else { 1 }
    }

    fn before_proposer(&mut self, proposer: Proposer, progress: &Progress) {
        self.log_once(proposer.0, || [progress.next.0, progress.partner.0]);
    }

    fn before_receiver(&mut self, receiver: Receiver, holding: &Holding) {
        self.log_once(self.proposers + receiver.0, || pack(holding));
    }

    fn turned_away(&mut self, receiver: Receiver, holding: &mut Holding, rank: Rank) {
        if !self.is_long_walk && rank < holding.best_suitor {
            self.before_receiver(receiver, holding);
            holding.best_suitor = rank;
        }
    }
}

/// For a proposer who only looks ahead, and so becomes nobody's suitor.
pub(super) struct Looking<'a, 'j>(pub &'a mut Journal<'j>);

impl Record for Looking<'_, '_> {
    fn before_proposer(&mut self, proposer: Proposer, progress: &Progress) {
        self.0.before_proposer(proposer, progress);
    }

    fn turned_away(&mut self, _: Receiver, _: &mut Holding, _: Rank) {}
}
