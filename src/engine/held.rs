//! Searching from a run that a held workspace keeps between calls.

use super::machine::Engine;
use super::run::Run;
use crate::base::ids::Proposer;

impl<'a> Engine<'a> {
    /// The 32-bit numbers for each proposer and each receiver that make up a finished run.
    pub const HELD_NUMBERS: [usize; 2] = [3, 5];

    /// Takes up the run in `held`, as the last engine that was given this memory left it.
    pub fn resume(&mut self, mut held: &'a mut [u32]) {
        let counts = [&self.profile.proposers, &self.profile.receivers].map(|side| side.count());
        self.run = Run::carve(&mut held, counts);
        self.journal.resume(held);
    }

    /// Whether its run is a held one.
    pub fn is_held(&self) -> bool {
        self.journal.is_held
    }

    /// Each proposer to whom anything has happened since the run.
    pub fn changed_proposers(&self) -> impl Iterator<Item = Proposer> {
        self.journal.logged_proposers()
    }
}

/// The next call must find the truthful run, however this one ends.
impl Drop for Engine<'_> {
    fn drop(&mut self) {
        if self.is_held() {
            self.rewind();
        }
    }
}
