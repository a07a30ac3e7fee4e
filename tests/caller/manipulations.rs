//! The manipulations and the audit. Every strategy is replayed; where the market is
//! small enough for the reference, it must also be optimal.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::ops::Range;

use twosided::capi::*;
use twosided::{ErrorKind, NONE};

use super::queries::place;
use super::{Caller, DIRT, PROPOSERS, RECEIVERS, ids, partners};
use crate::reference::{Matching, Profile, exhaustive, literal};

/// The largest sides for the paper's algorithms as printed, and for exhaustive search.
const LITERAL: usize = 7;
const EXHAUSTIVE: usize = 4;

struct Found {
    matching: Matching,
    pushed_up: Vec<u32>,
    gain: u64,
}

impl Caller<'_> {
    fn one_seat_receiver(&mut self) -> u32 {
        let her = self.agent(RECEIVERS);
        let one_seat = self.profile.seats.get(her as usize) == Some(&1);
        self.flaw_if(!one_seat, ErrorKind::Unsupported);
        her
    }

    /// The strategy of these liars, whose lists must lead to its matching.
    #[track_caller]
    fn strategy(
        &mut self,
        liars: [Option<u32>; 2],
        call: impl Fn(*mut twosided_strategy) -> twosided_status,
    ) -> Option<Found> {
        let (proposers, receivers) = (self.count(PROPOSERS), self.count(RECEIVERS));
        let mut arrays = [proposers, receivers, proposers, receivers].map(|len| vec![DIRT; len]);
        let [matching, proposer_list, receiver_list, pushed_up] =
            arrays.each_mut().map(|array| twosided_buffer {
                ids: array.as_mut_ptr(),
                capacity: array.len(),
                len: 0,
            });
        let mut out = twosided_strategy {
            matching,
            proposer_list,
            receiver_list,
            pushed_up,
            gain: u64::MAX,
        };
        if proposers > 0 && self.choices.one_in(32) {
            out.matching.capacity -= 1;
            self.flaws.push(ErrorKind::BufferTooSmall);
        }
        if !self.settle(call(&mut out)) {
            assert!(arrays.iter().flatten().all(|&id| id == DIRT));
            return None;
        }
        let buffers = [
            out.matching,
            out.proposer_list,
            out.receiver_list,
            out.pushed_up,
        ];
        for (array, buffer) in arrays.iter_mut().zip(buffers) {
            assert!(array.drain(buffer.len..).all(|id| id == DIRT));
        }

        let [matching, his, hers, pushed_up] = arrays;
        let mut reported = self.profile.clone();
        let sides = [&mut reported.proposers, &mut reported.receivers];
        for ((lists, liar), list) in sides.into_iter().zip(liars).zip([his, hers]) {
            let Some(liar) = liar else {
                assert_eq!(list, []);
                continue;
            };
            let truth = &mut lists[liar as usize];
            assert!(list.len() == truth.len() && truth.iter().all(|id| list.contains(id)));
            *truth = list;
        }
        assert_eq!(matching, ids(&reported.run()), "{:?}", self.profile);
        assert!(out.gain > 0 || reported == self.profile);
        Some(Found {
            matching: partners(&matching),
            pushed_up,
            gain: out.gain,
        })
    }

    /// Her gain must be as stated, and take her to the `best` place if that is known.
    #[track_caller]
    fn check_gain(&mut self, name: &str, her: u32, found: &Found, best: Option<usize>) {
        let profile = &self.profile;
        let reached = profile.place(her, &found.matching);
        assert_eq!(
            reached + found.gain as usize,
            profile.place(her, &profile.run())
        );
        assert_eq!(reached, best.unwrap_or(reached), "{her} in {profile:?}");
        self.note(name, found.gain > 0);
    }

    #[track_caller]
    fn check_no_regret(&self, him: u32, found: &Found) {
        assert_eq!(
            found.matching[him as usize],
            self.profile.run()[him as usize]
        );
    }

    pub(super) fn self_manipulation(&mut self) {
        let (market, workspace) = self.handles();
        let (her, flags) = (self.one_seat_receiver(), self.flags(0));
        let found = self.strategy([None, Some(her)], |out| {
            c!(twosided_self_manipulation(
                market, workspace, her, flags, out
            ))
        });
        let Some(found) = found else { return };
        let best = self
            .at_most(LITERAL)
            .then(|| literal::self_best(&self.profile, her));
        self.check_gain("gain alone", her, &found, best);
    }

    pub(super) fn accomplice_manipulation(&mut self) {
        let ((market, workspace), him) = (self.handles(), self.agent(PROPOSERS));
        let (her, flags) = (self.one_seat_receiver(), self.flags(TWOSIDED_ALLOW_REGRET));
        let found = self.strategy([Some(him), None], |out| {
            c!(twosided_accomplice_manipulation(
                market, workspace, him, her, flags, out
            ))
        });
        let Some(found) = found else { return };
        let best = || literal::accomplice_best(&self.profile, him, her, flags != 0);
        self.check_gain(
            "gain by accomplice",
            her,
            &found,
            self.at_most(LITERAL).then(best),
        );
        if flags == 0 {
            self.check_no_regret(him, &found);
        }
    }

    pub(super) fn pair_manipulation(&mut self) {
        let ((market, workspace), him) = (self.handles(), self.agent(PROPOSERS));
        let (her, flags) = (self.one_seat_receiver(), self.flags(TWOSIDED_STABLE_ONLY));
        let found = self.strategy([Some(him), Some(her)], |out| {
            c!(twosided_pair_manipulation(
                market, workspace, him, her, flags, out
            ))
        });
        let Some(found) = found else { return };
        let profile = &self.profile;
        let best = match flags {
            0 => self
                .at_most(LITERAL)
                .then(|| literal::pair_best(profile, him, her)),
            _ => self
                .at_most(EXHAUSTIVE)
                .then(|| exhaustive::pair_best(profile, him, her, true)),
        };
        assert!(flags == 0 || profile.is_stable(&found.matching));
        self.check_gain("gain as a pair", her, &found, best);
        self.check_no_regret(him, &found);
    }

    pub(super) fn one_for_all(&mut self) {
        let (market, workspace) = self.handles();
        let (him, flags) = (self.agent(PROPOSERS), self.flags(TWOSIDED_FEWEST));
        let found = self.strategy([Some(him), None], |out| {
            c!(twosided_one_for_all(market, workspace, him, flags, out))
        });
        let Some(found) = found else { return };
        let set = self.collect_ids(|out| c!(twosided_no_regret_set(market, workspace, him, out)));
        let profile = &self.profile;
        assert_eq!(
            found.gain as i64,
            profile.total_gain(&profile.run(), &found.matching)
        );
        self.check_no_regret(him, &found);
        if self.at_most(LITERAL) {
            let no_regret = exhaustive::no_regret_set(profile, him);
            let push_ups = match flags {
                0 if found.gain > 0 => no_regret.len(),
                _ => literal::minimum_push_up_set(profile, him).len(),
            };
            assert_eq!(set, Some(no_regret));
            assert_eq!(found.matching, literal::one_for_all(profile, him));
            assert_eq!(found.pushed_up.len(), push_ups);
        }
        self.note("gain for all", found.gain > 0);
    }

    pub(super) fn attainable_partners(&mut self) {
        let ((market, workspace), her) = (self.handles(), self.one_seat_receiver());
        let found =
            self.collect_ids(|out| c!(twosided_attainable_partners(market, workspace, her, out)));
        let Some(found) = found else { return };
        let list = self.list_of(RECEIVERS, her);
        assert!(found.is_sorted_by_key(|&him| place(&list, him)));
        if list.len() <= EXHAUSTIVE + 1 && self.at_most(LITERAL) {
            assert_eq!(
                BTreeSet::from_iter(found),
                exhaustive::attainable(&self.profile, her)
            );
        }
    }

    /// Up to two reports, each with its agent; none if the call rightly fails.
    fn reports<T: Copy + Default + PartialEq + Debug>(
        &mut self,
        side: usize,
        call: impl Fn(Range<u32>, u32, *mut T) -> twosided_status,
    ) -> Vec<(u32, T)> {
        let first = self.choices.below(self.count(side) + 1) as u32;
        let agents = first..first + self.choices.below(3) as u32;
        self.flaw_if(
            agents.end as usize > self.count(side),
            ErrorKind::IdOutOfRange,
        );
        let mut reports = vec![T::default(); agents.len()];
        let status = call(agents.clone(), self.flags(0), reports.as_mut_ptr());
        if !self.settle(status) {
            assert!(reports.drain(..).all(|report| report == T::default()));
        }
        agents.zip(reports).collect()
    }

    pub(super) fn audit_receivers(&mut self) {
        let (market, workspace) = self.handles();
        let reports = self.reports(RECEIVERS, |agents, flags, out| {
            let (first, count) = (agents.start, agents.len() as u32);
            c!(twosided_audit_receivers(
                market, workspace, first, count, flags, out
            ))
        });
        for (her, report) in reports {
            assert_eq!(
                report.examined,
                (self.profile.seats[her as usize] == 1).into()
            );
            if report.examined == 1 && self.at_most(LITERAL - 1) {
                assert_eq!(
                    report,
                    receiver_report(&self.profile, her),
                    "{:?}",
                    self.profile
                );
                self.note("gain in the audit", report.pair.gain > 0);
            }
        }
    }

    pub(super) fn audit_proposers(&mut self) {
        let (market, workspace) = self.handles();
        let reports = self.reports(PROPOSERS, |agents, flags, out| {
            let (first, count) = (agents.start, agents.len() as u32);
            c!(twosided_audit_proposers(
                market, workspace, first, count, flags, out
            ))
        });
        let (profile, truthful) = (&self.profile, self.profile.run());
        for (him, report) in reports {
            assert_eq!(report.partner, ids(&truthful)[him as usize]);
            if self.at_most(LITERAL) {
                let gain = profile.total_gain(&truthful, &literal::one_for_all(profile, him));
                let push_ups = literal::minimum_push_up_set(profile, him).len();
                assert_eq!(
                    (report.gain, report.push_ups),
                    (gain as u64, push_ups as u32)
                );
            }
        }
    }
}

fn receiver_report(profile: &Profile, her: u32) -> twosided_receiver_report {
    let truthful = profile.place(her, &profile.run());
    let partner_at = |place| *profile.receivers[her as usize].get(place).unwrap_or(&NONE);
    let best = |(place, accomplice): (usize, u32)| twosided_best {
        partner: partner_at(place),
        gain: (truthful - place) as u32,
        accomplice: if place < truthful { accomplice } else { NONE },
    };
    let best_with_anyone = |search: &dyn Fn(u32) -> usize| {
        let each = (0..profile.proposers.len() as u32).map(|him| (search(him), him));
        best(each.min().unwrap_or((truthful, NONE)))
    };
    twosided_receiver_report {
        examined: 1,
        partner: partner_at(truthful),
        alone: best((literal::self_best(profile, her), NONE)),
        accomplice: best_with_anyone(&|him| literal::accomplice_best(profile, him, her, false)),
        pair: best_with_anyone(&|him| literal::pair_best(profile, him, her)),
    }
}
