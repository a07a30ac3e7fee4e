//! Groups. Every set of lists must be allowed, and must give its matching in the reference.

use std::collections::BTreeSet;
use std::ptr::null_mut;

use twosided::NONE;
use twosided::capi::*;

use super::outputs::buffer;
use super::queries::{place, run_by};
use super::{Caller, DIRT, PROPOSERS, RECEIVERS, dirty_memory, ids, partners};
use crate::reference::Profile;
use crate::reference::seats::places;

/// The largest sides for a search over all assignments.
const EXHAUSTIVE: usize = 4;

struct Group {
    members: [Vec<u32>; 2],
    flags: u32,
}

impl Group {
    fn to_c(&self) -> twosided_group {
        let [proposers, receivers] = &self.members;
        twosided_group {
            proposers: proposers.as_ptr(),
            proposers_len: proposers.len(),
            receivers: receivers.as_ptr(),
            receivers_len: receivers.len(),
        }
    }
}

/// The matching and each side's packed lists.
type Strategy = [Vec<u32>; 3];

impl Caller<'_> {
    fn some_of(&mut self, side: usize) -> Vec<u32> {
        let count = self.count(side);
        let mut agents = self.choices.shuffled(0..count as u32);
        agents.truncate(self.choices.below(count.min(8) + 1));
        self.maybe_spoil(&mut agents, count);
        agents
    }

    fn group(&mut self) -> Group {
        Group {
            members: [PROPOSERS, RECEIVERS].map(|side| self.some_of(side)),
            flags: self.flags(TWOSIDED_SHORTEN),
        }
    }

    /// The strategy and its gain, with just the room that the header says will do.
    fn strategy_of(
        &mut self,
        group: &Group,
        call: impl FnOnce(*mut twosided_group_strategy) -> twosided_status,
    ) -> Option<(Strategy, u64)> {
        let room = |side: usize| {
            let members = group.members[side].iter();
            members.map(|&it| self.list_of(side, it).len() + 2).sum()
        };
        let mut parts =
            [self.count(PROPOSERS), room(PROPOSERS), room(RECEIVERS)].map(|len| vec![DIRT; len]);
        let [matching, proposer_lists, receiver_lists] = parts.each_mut().map(|it| buffer(it));
        let mut out = twosided_group_strategy {
            matching,
            proposer_lists,
            receiver_lists,
            gain: 0,
        };
        if !self.settle(call(&mut out)) {
            assert!(parts.iter().flatten().all(|&id| id == DIRT));
            return None;
        }
        let written = [out.matching, out.proposer_lists, out.receiver_lists];
        parts
            .iter_mut()
            .zip(written)
            .for_each(|(part, it)| part.truncate(it.len));
        Some((parts, out.gain))
    }

    fn replay(&mut self, group: &Group, [matching, his, hers]: &Strategy) {
        let mut reported = self.profile.clone();
        let sides = [&mut reported.proposers, &mut reported.receivers];
        for ((lists, packed), members) in sides.into_iter().zip([his, hers]).zip(&group.members) {
            let mut rest = &packed[..];
            while let [owner, len, entries @ ..] = rest {
                let list;
                (list, rest) = entries.split_at(*len as usize);
                let truth = std::mem::replace(&mut lists[*owner as usize], list.to_vec());
                assert!(members.contains(owner) && list.iter().all(|id| truth.contains(id)));
                assert!(group.flags != 0 || list.len() == truth.len());
            }
        }
        assert_eq!(ids(&reported.run()), *matching);

        let (market, workspace, mut bytes) = (self.market(), self.workspace(), 0);
        self.settle(c!(twosided_group_what_if_size(market, &mut bytes)));
        let (mut block, side) = (dirty_memory(bytes), self.choices.below(2) as u32);
        let (memory, [his_len, her_len]) = (block.as_mut_ptr().cast(), [his.len(), hers.len()]);
        let (his, hers, fault) = (his.as_ptr(), hers.as_ptr(), null_mut());
        let outcome = self.collect_ids(|out| {
            c!(twosided_group_what_if(
                market, workspace, memory, bytes, side, his, his_len, hers, her_len, out, fault
            ))
        });
        assert_eq!(outcome, Some(ids(&run_by(&reported, side))));
    }

    /// The market under some reports that the group may make.
    fn some_reports(&mut self, group: &Group) -> Profile {
        let mut reported = self.profile.clone();
        let sides = [&mut reported.proposers, &mut reported.receivers];
        for (lists, members) in sides.into_iter().zip(&group.members) {
            for &member in members {
                let list = &mut lists[member as usize];
                *list = self.choices.shuffled(list.clone());
                if group.flags != 0 {
                    list.truncate(self.choices.below(2 * list.len()));
                }
            }
        }
        reported
    }

    /// Whether the group can, unless the call fails.
    fn can_bring_about(
        &mut self,
        (market, workspace): (*mut twosided_market, *mut twosided_workspace),
        group: &Group,
        matching: &[u32],
    ) -> Option<bool> {
        let mut caught = vec![DIRT; self.count(RECEIVERS)];
        let mut obstacle = twosided_obstacle {
            kind: DIRT,
            pair: Default::default(),
            receivers: buffer(&mut caught),
        };
        let (given, len, flags, fault) =
            (matching.as_ptr(), matching.len(), group.flags, null_mut());
        let (group_in_c, found) = (&group.to_c(), &raw mut obstacle);
        let (strategy, _) = self.strategy_of(group, |out| {
            c!(twosided_bring_about(
                market, workspace, given, len, group_in_c, flags, out, found, fault
            ))
        })?;
        let blocking = self.profile.blocking_pairs(&partners(matching));
        let pair = (obstacle.pair.proposer, obstacle.pair.receiver);
        match obstacle.kind {
            TWOSIDED_NO_OBSTACLE => {
                assert_eq!(strategy[0], matching);
                self.replay(group, &strategy);
            }
            TWOSIDED_BLOCKING_PAIR => assert!(blocking.contains(&pair), "{:?}", self.profile),
            kind => assert!(kind == TWOSIDED_CYCLE && obstacle.receivers.len > 0),
        }
        self.note("cycle", obstacle.kind == TWOSIDED_CYCLE);
        Some(obstacle.kind == TWOSIDED_NO_OBSTACLE)
    }

    pub(super) fn bring_about(&mut self) {
        let (handles, group, (matching, _)) = (self.handles(), self.group(), self.some_matching());
        if self.can_bring_about(handles, &group, &matching).is_some() {
            let outcome = ids(&self.some_reports(&group).run());
            assert_eq!(self.can_bring_about(handles, &group, &outcome), Some(true));
        }
    }

    pub(super) fn best_for_group(&mut self) {
        let (handles, mut bytes) = (self.handles(), 0);
        let (market, workspace) = handles;
        if !self.settle(c!(twosided_best_for_group_size(
            market, workspace, &mut bytes
        ))) {
            return;
        }
        let (group, mut block) = (self.group(), dirty_memory(bytes));
        let her = match self.choices.one_in(2) {
            true => self.agent(RECEIVERS),
            false => NONE,
        };
        let (memory, members, flags, fault) = (
            block.as_mut_ptr().cast(),
            &group.to_c(),
            group.flags,
            null_mut(),
        );
        let found = self.strategy_of(&group, |out| {
            c!(twosided_best_for_group(
                market,
                workspace,
                memory,
                bytes,
                members,
                her,
                flags,
                u64::MAX,
                out,
                fault
            ))
        });
        let Some((strategy, gain)) = found else {
            return;
        };
        self.replay(&group, &strategy);
        let (truthful, best) = (self.profile.run(), partners(&strategy[0]));
        let keeps_partners = |matching: &Vec<_>| {
            let mut members = group.members[PROPOSERS].iter();
            members.all(|&him| matching[him as usize] == truthful[him as usize])
        };
        assert!(self.profile.is_stable(&best) && keeps_partners(&best));
        assert_eq!(gain > 0, best != truthful);
        self.note("gain of a group", gain > 0);
        if her == NONE || !self.at_most(EXHAUSTIVE) {
            return;
        }
        for other in self
            .profile
            .stable_matchings()
            .into_iter()
            .filter(keeps_partners)
        {
            if places(&self.profile, her, &other) < places(&self.profile, her, &best) {
                assert_eq!(
                    self.can_bring_about(handles, &group, &ids(&other)),
                    Some(false)
                );
            }
        }
    }

    /// Whoever moves up in it can gain at least as much with help.
    pub(super) fn efficient_matching(&mut self) {
        let ((market, workspace), flags) = (self.handles(), self.flags(TWOSIDED_ALL_CONSENT));
        let everyone = flags & TWOSIDED_ALL_CONSENT != 0;
        let consenting = if everyone {
            Vec::new()
        } else {
            self.some_of(PROPOSERS)
        };
        let mut rooms = [(); 2].map(|()| vec![DIRT; self.count(PROPOSERS)]);
        let [mut moved_up, mut waived] = rooms.each_mut().map(|it| buffer(it));
        let (given, len, fault) = (consenting.as_ptr(), consenting.len(), null_mut());
        let (moved_out, waived_out) = (&raw mut moved_up, &raw mut waived);
        let found = self.collect_ids(|out| {
            c!(twosided_efficient_matching(
                market, workspace, given, len, flags, out, moved_out, waived_out, fault
            ))
        });
        let Some(found) = found else { return };
        let helped = self.collect_pairs(|out| c!(twosided_best_with_help(market, workspace, out)));
        let (helped, truthful) = (helped.unwrap(), ids(&self.profile.run()));

        let moved = (0..)
            .zip(&found)
            .filter(|&(him, &her)| her != truthful[him as usize]);
        let moved = Vec::from_iter(moved.map(|(him, _)| him));
        assert_eq!(rooms[0][..moved_up.len], moved);
        for &him in &moved {
            let (_, best) = helped.iter().find(|pair| pair.0 == him).unwrap();
            let partners = [*best, found[him as usize], truthful[him as usize]];
            let list = &self.profile.proposers[him as usize];
            assert!(partners.is_sorted_by_key(|&her| place(list, her)));
        }
        let blocking = self.profile.blocking_pairs(&partners(&found));
        let blocking = BTreeSet::from_iter(blocking.iter().map(|pair| pair.0));
        assert!(blocking.iter().eq(&rooms[1][..waived.len]));
        assert!(everyone || blocking.iter().all(|him| consenting.contains(him)));
        self.note("efficient trade", !moved.is_empty());
    }
}
