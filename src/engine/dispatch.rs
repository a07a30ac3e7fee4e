//! Picks the fastest scan that serves a profile.

use super::run::Run;
use super::scan::{General, Observer, Rows, Scan};
use super::{Engine, Suitors};
use crate::ids::{Proposer, Receiver};
use crate::market::{Cell, Cells, Profile};

#[derive(Clone, Copy)]
pub(super) enum Job {
    /// Starts a chain for every proposer, one for each of his seats.
    Everyone,
    /// Returns the receiver whose vacancy ends this proposer's chain.
    Chain(Proposer),
    /// Returns the next receiver who would accept this proposer.
    Seek(Proposer),
}

/// Each fixed width is another copy of the loop. Smaller targets keep the flash.
const SPECIALISE: bool = cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

impl Engine<'_> {
    pub(super) fn perform(&mut self, job: Job, observer: Option<Observer<'_>>) -> Option<Receiver> {
        let Profile {
            proposers,
            receivers,
        } = &self.profile;
        let truthful = proposers.report.is_none() && receivers.report.is_none();
        let row_per_proposer = receivers.rank_strides == [1, proposers.others];
        if SPECIALISE && truthful && row_per_proposer && observer.is_none() {
            use Cells::{Medium, Narrow};
            match (proposers.lists, receivers.ranks) {
                (Narrow(lists), Narrow(ranks)) => return self.by_rows(job, lists, ranks),
                (Narrow(lists), Medium(ranks)) => return self.by_rows(job, lists, ranks),
                (Medium(lists), Medium(ranks)) => return self.by_rows(job, lists, ranks),
                _ => {}
            }
        }
        let profile = &self.profile;
        work(&mut self.run, profile, General { profile, observer }, job)
    }

    #[inline(always)]
    fn by_rows<L: Cell, K: Cell>(
        &mut self,
        job: Job,
        lists: &[L],
        ranks: &[K],
    ) -> Option<Receiver> {
        let (run, profile) = (&mut self.run, &self.profile);
        let (lens, width) = (profile.proposers.lens, profile.proposers.others);
        match self.suitors {
            Suitors::Tracked => work(
                run,
                profile,
                Rows::<_, _, true> {
                    lists,
                    ranks,
                    lens,
                    width,
                },
                job,
            ),
            Suitors::Ignored => work(
                run,
                profile,
                Rows::<_, _, false> {
                    lists,
                    ranks,
                    lens,
                    width,
                },
                job,
            ),
        }
    }
}

#[inline(never)]
fn work(
    run: &mut Run<'_>,
    profile: &Profile<'_>,
    mut scan: impl Scan,
    job: Job,
) -> Option<Receiver> {
    // A local copy lets the compiler keep the slices in registers.
    let mut run = run.reborrow();
    match job {
        Job::Seek(proposer) => run.seek(&mut scan, proposer).map(|(receiver, _)| receiver),
        Job::Chain(proposer) => run.chain(profile, &mut scan, proposer),
        Job::Everyone => {
            let longest_list = profile.proposers.others as u32;
            for proposer in profile.agents::<Proposer>() {
                for _ in 0..profile.seats(proposer).min(longest_list) {
                    run.chain(profile, &mut scan, proposer);
                }
            }
            None
        }
    }
}
