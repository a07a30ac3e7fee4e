//! Picks the fastest scan that serves a profile.

use super::scan::{Fixed, General, Observer, Reported, Scan};
use crate::base::cells::{Cell, Cells};
use crate::market::{Profile, Storage, Tables};

/// Each tuned scan is another copy of the loop. Smaller targets keep the flash.
pub(super) const TUNED: bool = cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

/// Work for the proposal loop, which is compiled once for each scan.
pub(super) trait Job {
    type Output;
    /// Whether the job is ever done with the receivers proposing.
    const MAY_BE_MIRRORED: bool;
    /// Whether it is ever done under a misreport.
    const MAY_MISREPORT: bool;

    fn work<S: Scan>(self, profile: &Profile<'_>, scan: S) -> Self::Output;
}

pub(super) fn perform<J: Job>(
    job: J,
    profile: &Profile<'_>,
    observer: Option<Observer<'_>>,
) -> J::Output {
    let (proposers, receivers) = (&profile.proposers, &profile.receivers);
    let truthful = proposers.report.is_none() && receivers.report.is_none();
    if TUNED && truthful && observer.is_none() {
        use Cells::{Medium, Narrow};
        match (&proposers.storage, &receivers.storage) {
            (Storage::Dense(his), Storage::Dense(hers)) => {
                let sides = (profile, his, hers);
                match (his.lists, hers.ranks) {
                    (Narrow(lists), Narrow(ranks)) => return fixed(job, sides, lists, ranks),
                    (Narrow(lists), Medium(ranks)) => return fixed(job, sides, lists, ranks),
                    (Medium(lists), Narrow(ranks)) => return fixed(job, sides, lists, ranks),
                    (Medium(lists), Medium(ranks)) => return fixed(job, sides, lists, ranks),
                    _ => {}
                }
            }
            #[cfg(feature = "sparse")]
            (Storage::Sparse(rows), _) => return job.work(profile, *rows),
            #[cfg(feature = "sparse")]
            _ => {}
        }
    }
    debug_assert!(truthful || J::MAY_MISREPORT);
    match J::MAY_MISREPORT {
        true => job.work(profile, Reported(General { profile, observer })),
        false => job.work(profile, General { profile, observer }),
    }
}

fn fixed<J: Job, L: Cell, K: Cell>(
    job: J,
    (profile, his, hers): (&Profile<'_>, &Tables<'_>, &Tables<'_>),
    lists: &[L],
    ranks: &[K],
) -> J::Output {
    let (lens, width) = (his.lens, his.others as u32);
    if J::MAY_BE_MIRRORED && hers.rank_strides != [1, his.others] {
        return job.work(
            profile,
            Fixed::<_, _, true> {
                lists,
                ranks,
                lens,
                width,
            },
        );
    }
    job.work(
        profile,
        Fixed::<_, _, false> {
            lists,
            ranks,
            lens,
            width,
        },
    )
}
