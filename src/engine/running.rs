//! Bringing an engine to the end of a run.

use super::dispatch::{TUNED, perform};
use super::journal::Suitors;
use super::machine::Engine;
use super::scan::Observer;
use super::start::Start;
use super::state::SIDELINED;
use crate::base::ids::Proposer;

impl Engine<'_> {
    /// Runs from the start to the end, without noting the suitors that a search would need.
    pub fn run(&mut self, observer: Option<Observer<'_>>) {
        self.run.reset(&self.profile);
        self.start::<{ !TUNED }>(observer);
        self.journal.doubt_suitors(Suitors::Stale);
    }

    /// Runs from the start to the end, where searches begin and [`Engine::rewind`] returns.
    pub fn run_for_search(&mut self) {
        self.run_without(None);
    }

    /// As [`Engine::run_for_search`], but `latecomer` proposes only when all others are done.
    /// What he sets off is committed, so that [`Engine::take_back`] has only to undo it.
    pub fn run_with_latecomer(&mut self, latecomer: Proposer) {
        self.run_without(Some(latecomer));
        self.join(latecomer);
        self.commit();
    }

    /// Goes to the run in which this proposer takes no part, with nothing pending. He must be
    /// the latecomer, unless the run is a held one.
    pub fn take_back(&mut self, proposer: Proposer) {
        self.rewind();
        #[cfg(feature = "held")]
        if self.is_held() {
            self.withdraw(proposer);
            self.commit();
        }
        debug_assert!(self.run.proposers.get(proposer).next == SIDELINED);
    }

    fn run_without(&mut self, absent: Option<Proposer>) {
        self.run.reset(&self.profile);
        if let Some(progress) = absent.and_then(|absent| self.run.proposers.get_mut(absent)) {
            progress.next = SIDELINED;
        }
        self.start::<true>(None);
        self.journal.clear();
    }

    fn start<const TRACKS_SUITORS: bool>(&mut self, observer: Option<Observer<'_>>) {
        let start = Start::<TRACKS_SUITORS> {
            run: self.run.reborrow(),
            spare: self.journal.spare(),
            observed: observer.is_some(),
        };
        perform(start, &self.profile, observer);
    }
}
