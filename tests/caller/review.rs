//! Checking and explaining an assignment, with and without ties.

use std::ptr::null_mut;

use twosided::capi::*;
use twosided::{ErrorKind, NONE};

use super::outputs::buffer;
use super::queries::{in_list_order, place};
use super::{Caller, DIRT, PROPOSERS, RECEIVERS, partners};

const BLOCKING: [u32; 2] = [TWOSIDED_REASON_FREE_SEAT, TWOSIDED_REASON_OUTRANKS];

struct Assignment {
    receivers: Vec<u32>,
    is_matching: bool,
    /// Each side's bytes, or none.
    tied: [Vec<u8>; 2],
}

impl Assignment {
    fn ties(&self) -> twosided_ties {
        let [proposers, receivers] = &self.tied;
        twosided_ties {
            proposers: proposers.as_ptr(),
            proposers_len: proposers.len(),
            receivers: receivers.as_ptr(),
            receivers_len: receivers.len(),
        }
    }
}

impl Caller<'_> {
    fn assignment(&mut self) -> Assignment {
        let (receivers, is_matching) = self.some_matching();
        let allowed = [ErrorKind::NotListed, ErrorKind::TooManyPartners];
        self.flaws.retain(|flaw| !allowed.contains(flaw));
        let tied = [PROPOSERS, RECEIVERS].map(|side| {
            let entries = self.entries(side);
            let len = match self.choices.below(32) {
                0..16 => 0,
                31 => entries + 1,
                _ => entries,
            };
            self.flaw_if(len > entries, ErrorKind::WrongLength);
            let order = self.choices.shuffled(0..len as u32);
            order
                .iter()
                .map(|id| [0, 0, 1, 255][*id as usize % 4])
                .collect()
        });
        Assignment {
            receivers,
            is_matching,
            tied,
        }
    }

    /// The rank at which the tie begins that has `other` in the agent's list, or its length.
    fn tied_rank(&self, given: &Assignment, side: usize, agent: u32, other: u32) -> usize {
        let (before, list) = (
            &self.lists(side)[..agent as usize],
            &self.lists(side)[agent as usize],
        );
        let start: usize = before.iter().map(Vec::len).sum();
        let is_tied = |rank: usize| {
            given.tied[side]
                .get(start + rank)
                .is_some_and(|&it| it != 0)
        };
        let mut rank = place(list, other);
        while (1..list.len()).contains(&rank) && is_tied(rank) {
            rank -= 1;
        }
        rank
    }

    /// The pairs that block a matching by a strict preference on both sides.
    fn strictly_blocking(&self, given: &Assignment) -> Vec<(u32, u32)> {
        let matching = &given.receivers;
        let mut pairs = self.profile.blocking_pairs(&partners(matching));
        pairs.retain(|&(him, her)| {
            let his = |receiver| self.tied_rank(given, PROPOSERS, him, receiver);
            let hers = |proposer| self.tied_rank(given, RECEIVERS, her, proposer);
            let held = Vec::from_iter((0..).zip(matching).filter(|it| *it.1 == her));
            let has_room = held.len() < self.profile.seats[her as usize] as usize;
            his(her) < his(matching[him as usize])
                && (has_room || held.iter().any(|it| hers(him) < hers(it.0)))
        });
        in_list_order(&self.profile, pairs)
    }

    /// Their ranks must be the lists'.
    fn standings(
        &mut self,
        call: impl Fn(*mut twosided_standing_buffer) -> twosided_status,
    ) -> Option<Vec<twosided_standing>> {
        let dirt = twosided_standing {
            reason: DIRT,
            ..Default::default()
        };
        let found = self.collect(dirt, |standings, capacity| {
            let len = usize::MAX;
            let mut buffer = twosided_standing_buffer {
                standings,
                capacity,
                len,
            };
            (call(&mut buffer), buffer.len)
        })?;
        let rank = |side, agent, other| {
            let rank = self.list_of(side, agent).iter().position(|&id| id == other);
            rank.map_or(NONE, |rank| rank as u32)
        };
        for it in &found {
            assert_eq!(it.choice, rank(PROPOSERS, it.proposer, it.receiver));
            assert_eq!(it.priority, rank(RECEIVERS, it.receiver, it.proposer));
        }
        Some(found)
    }

    pub(super) fn check(&mut self) {
        let ((market, workspace), given) = (self.handles(), self.assignment());
        let (ids, len, ties) = (
            given.receivers.as_ptr(),
            given.receivers.len(),
            &given.ties(),
        );
        let flaws = self.standings(|out| {
            c!(twosided_check(
                market,
                workspace,
                ids,
                len,
                ties,
                out,
                null_mut()
            ))
        });
        let Some(flaws) = flaws else { return };
        let only_blocking = flaws.iter().all(|it| BLOCKING.contains(&it.reason));
        assert_eq!(only_blocking, given.is_matching);
        self.note("invalid assignment", !given.is_matching);
        if given.is_matching {
            let pairs = flaws.iter().map(|it| (it.proposer, it.receiver));
            assert_eq!(Vec::from_iter(pairs), self.strictly_blocking(&given));
        }
    }

    pub(super) fn explain(&mut self, side: usize) {
        let ((market, workspace), given, agent) =
            (self.handles(), self.assignment(), self.agent(side));
        let (ids, len, ties) = (
            given.receivers.as_ptr(),
            given.receivers.len(),
            &given.ties(),
        );
        let story = self.standings(|out| {
            let (side, fault) = (side as u32, null_mut());
            c!(twosided_explain(
                market, workspace, ids, len, ties, side, agent, out, fault
            ))
        });
        let Some(story) = story else { return };
        let others = story.iter().map(|it| [it.receiver, it.proposer][side]);
        assert_eq!(Vec::from_iter(others), self.list_of(side, agent));
        if given.is_matching {
            let blocking = self.strictly_blocking(&given);
            for it in story {
                let together = given.receivers[it.proposer as usize] == it.receiver;
                assert_eq!(it.reason == TWOSIDED_REASON_ASSIGNED, together);
                assert_eq!(
                    BLOCKING.contains(&it.reason),
                    blocking.contains(&(it.proposer, it.receiver))
                );
            }
        }
    }

    pub(super) fn cutoffs_and_choices(&mut self) {
        let ((market, workspace), given) = (self.handles(), self.assignment());
        let (ids, len, ties) = (
            given.receivers.as_ptr(),
            given.receivers.len(),
            &given.ties(),
        );
        let choices = self.collect_ids(|out| {
            c!(twosided_choices(
                market,
                workspace,
                ids,
                len,
                ties,
                out,
                null_mut()
            ))
        });
        let Some(choices) = choices else { return };
        let choice = |(him, &her)| self.tied_rank(&given, PROPOSERS, him, her) as u32;
        assert_eq!(
            choices,
            Vec::from_iter((0..).zip(&given.receivers).map(choice))
        );

        let mut rooms = [(); 2].map(|()| vec![DIRT; self.count(RECEIVERS)]);
        let [mut last, mut lost] = rooms.each_mut().map(|it| buffer(it));
        let (last, lost, fault) = (&raw mut last, &raw mut lost, null_mut());
        let filled = self.collect_ids(|out| {
            c!(twosided_cutoffs(
                market, workspace, ids, len, ties, out, last, lost, fault
            ))
        });
        for (her, filled) in filled.unwrap().into_iter().enumerate() {
            let is_held = |&him: &u32| given.receivers[him as usize] == her as u32;
            assert_eq!(filled as usize, (0..len as u32).filter(is_held).count());
            let weakest = self.profile.receivers[her].iter().copied().rfind(is_held);
            let weakest = weakest.filter(|_| filled == self.profile.seats[her]);
            assert!(!given.is_matching || rooms[0][her] == weakest.unwrap_or(NONE));
            assert!(!given.tied[RECEIVERS].is_empty() || rooms[1][her] == 0);
        }
    }

    pub(super) fn quota_shortfalls(&mut self) {
        let (matching, _) = self.some_matching();
        self.flaws.clear();
        let asked = self.profile.seats.clone();
        let mut quotas = asked.clone();
        let (out, given) = (quotas.as_mut_ptr(), matching.as_ptr());
        self.settle(c!(twosided_quota_shortfalls(
            out,
            asked.len(),
            given,
            matching.len()
        )));
        let filled = |her| matching.iter().filter(|&&it| it == her).count() as u32;
        let short = (0..)
            .zip(asked)
            .map(|(her, quota)| quota.saturating_sub(filled(her)));
        assert_eq!(quotas, Vec::from_iter(short));
    }
}
