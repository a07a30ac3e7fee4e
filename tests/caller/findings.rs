//! The full audit. However little room it is given at a time, its findings must be the
//! best of the single calls, which are checked against the reference in their turn.

use std::ops::Range;

use twosided::capi::*;
use twosided::{ErrorKind, NONE};

use super::manipulations::Found;
use super::{Caller, DIRT, PROPOSERS, RECEIVERS};
use crate::reference::Matching;
use crate::reference::seats::places;

/// The largest sides for asking about every accomplice.
const COMPARED: usize = 7;

#[derive(Debug, PartialEq)]
struct Finding {
    /// The manipulation, the agent and the accomplice.
    who: [u32; 3],
    gain: Option<u64>,
    /// The partners, the new ones, those pushed up, his list and hers.
    lists: [Vec<u32>; 5],
}

fn to_agents(receivers: &Range<u32>, proposers: &Range<u32>) -> twosided_agents {
    twosided_agents {
        first_receiver: receivers.start,
        receivers: receivers.len() as u32,
        first_proposer: proposers.start,
        proposers: proposers.len() as u32,
    }
}

impl Caller<'_> {
    pub(super) fn audit(&mut self) {
        let ((market, workspace), flags) = (self.handles(), self.flags(TWOSIDED_ONE_SEAT));
        let (receivers, proposers) = (self.some_agents(RECEIVERS), self.some_agents(PROPOSERS));
        let mut agents = to_agents(&receivers, &proposers);
        let (mut all, mut room) = (Vec::new(), [self.choices.below(6), self.choices.below(64)]);
        loop {
            let before = agents;
            let found = self.findings(room, |out| {
                c!(twosided_audit(market, workspace, &mut agents, flags, out))
            });
            let Some(found) = found else {
                return assert_eq!(agents, before);
            };
            all.extend(found);
            if agents.receivers == 0 && agents.proposers == 0 {
                break;
            }
            self.note("audit in parts", true);
            room = room.map(|items| 2 * items + 1);
        }
        if self.at_most(COMPARED) {
            let mut expected = Vec::new();
            receivers.for_each(|her| self.expect_for_receiver(her, flags, &mut expected));
            proposers.for_each(|him| self.expect_for_proposer(him, &mut expected));
            assert_eq!(all, expected, "{:?}", self.profile);
        }
    }

    /// In the room that the library suggests. Each list must win what its finding says.
    pub(super) fn audit_receivers_proposing(&mut self) {
        let (market, workspace) = (self.market(), self.workspace());
        let (mut capacity, mut id_capacity) = (0, 0);
        self.flaw_if(self.loaded != [true; 2], ErrorKind::NotLoaded);
        if !self.settle(c!(twosided_audit_room(
            market,
            &mut capacity,
            &mut id_capacity
        ))) {
            return;
        }
        let (flags, receivers, proposers) = (
            self.flags(0),
            self.some_agents(RECEIVERS),
            self.some_agents(PROPOSERS),
        );
        let mut agents = to_agents(&receivers, &proposers);
        let found = self.findings([capacity, id_capacity], |out| {
            c!(twosided_audit_receivers_proposing(
                market,
                workspace,
                &mut agents,
                flags,
                out
            ))
        });
        let Some(found) = found else { return };
        assert_eq!((agents.receivers, agents.proposers), (0, 0));
        let (truthful, best) = (self.profile.run_receivers(), self.profile.run());
        let mut gainers = Vec::new();
        for Finding { who, lists, .. } in found {
            let ([kind, agent, _], [before, after, _, his, hers]) = (who, lists);
            if kind == TWOSIDED_TRUNCATION {
                let outcome = self.profile.with_proposer_list(agent, &his).run_receivers();
                let his_partners = [&truthful, &outcome, &best].map(|it| it[agent as usize]);
                assert_eq!(his_partners, [before[0], after[0], after[0]].map(Some));
                gainers.push(agent);
            } else {
                let outcome = self
                    .profile
                    .with_receiver_list(agent, &hers)
                    .run_receivers();
                assert!(kind == TWOSIDED_SHORTENING && before != after);
                assert_eq!(
                    [&truthful, &outcome].map(|it| self.held(agent, it)),
                    [before, after]
                );
            }
        }
        let expected = proposers.filter(|&him| best[him as usize] != truthful[him as usize]);
        assert_eq!(gainers, Vec::from_iter(expected));
        self.note("truncation", !gainers.is_empty());
    }

    /// Up to three, now and then past the side's end.
    fn some_agents(&mut self, side: usize) -> Range<u32> {
        let count = self.count(side);
        let first = self.choices.below(count + 1);
        let end = match self.choices.one_in(32) {
            true => count + 1,
            false => count.min(first + self.choices.below(4)),
        };
        self.flaw_if(end > count, ErrorKind::IdOutOfRange);
        first as u32..end as u32
    }

    fn findings(
        &mut self,
        [capacity, id_capacity]: [usize; 2],
        call: impl FnOnce(*mut twosided_findings) -> twosided_status,
    ) -> Option<Vec<Finding>> {
        let mut findings = vec![twosided_finding::default(); capacity];
        let mut ids = vec![DIRT; id_capacity];
        let mut out = twosided_findings {
            findings: findings.as_mut_ptr(),
            capacity,
            len: usize::MAX,
            ids: ids.as_mut_ptr(),
            id_capacity,
            id_len: usize::MAX,
        };
        if !self.settle(call(&mut out)) {
            assert!(ids.iter().all(|&id| id == DIRT));
            return None;
        }
        let list = |span: twosided_span| {
            ids[..out.id_len][span.start as usize..][..span.len as usize].to_vec()
        };
        let read = |it: &twosided_finding| Finding {
            who: [it.manipulation, it.agent, it.accomplice],
            gain: (it.decided == 1).then_some(it.gain),
            lists: [
                it.partners,
                it.new_partners,
                it.pushed_up,
                it.proposer_list,
                it.receiver_list,
            ]
            .map(list),
        };
        Some(findings[..out.len].iter().map(read).collect())
    }

    fn expect_for_receiver(&mut self, her: u32, flags: u32, expected: &mut Vec<Finding>) {
        if flags != 0 && self.profile.seats[her as usize] != 1 {
            return;
        }
        let (market, workspace) = (self.market(), self.workspace());
        let everyone = 0..self.count(PROPOSERS) as u32;
        let kinds = [
            TWOSIDED_ALONE,
            TWOSIDED_ACCOMPLICE,
            TWOSIDED_PAIR,
            TWOSIDED_SHORTENING,
        ];
        for &kind in &kinds[..if flags == 0 { 4 } else { 3 }] {
            let helpers: Vec<Option<u32>> = match kind {
                TWOSIDED_ACCOMPLICE | TWOSIDED_PAIR => everyone.clone().map(Some).collect(),
                _ => vec![None],
            };
            let own_flags = if kind == TWOSIDED_SHORTENING {
                TWOSIDED_SHORTEN
            } else {
                0
            };
            let search = |helper: Option<u32>| {
                let liars = [helper, Some(her).filter(|_| kind != TWOSIDED_ACCOMPLICE)];
                let found = self.replayed(liars, own_flags, |out| match liars {
                    [None, _] => c!(twosided_self_manipulation(
                        market, workspace, her, own_flags, out
                    )),
                    [Some(him), None] => c!(twosided_accomplice_manipulation(
                        market, workspace, him, her, 0, out
                    )),
                    [Some(him), _] => c!(twosided_pair_manipulation(
                        market, workspace, him, her, 0, out
                    )),
                });
                (helper.unwrap_or(NONE), found.unwrap())
            };
            let each: Vec<(u32, Found)> = helpers.into_iter().map(search).collect();
            let gains = each.into_iter().filter(|(_, found)| found.gain > 0);
            let best = gains.min_by_key(|(_, found)| places(&self.profile, her, &found.matching));
            if let Some((helper, found)) = best {
                let partners = [&self.profile.run(), &found.matching].map(|it| self.held(her, it));
                expected.push(finding([kind, her, helper], partners, found));
                self.note(
                    "finding with several seats",
                    self.profile.seats[her as usize] > 1,
                );
            }
        }
    }

    fn expect_for_proposer(&mut self, him: u32, expected: &mut Vec<Finding>) {
        let (market, workspace) = (self.market(), self.workspace());
        let found = self.replayed([Some(him), None], 0, |out| {
            c!(twosided_one_for_all(
                market,
                workspace,
                him,
                TWOSIDED_FEWEST,
                out
            ))
        });
        if let Some(found) = found.filter(|found| found.gain > 0) {
            let partners = [(); 2].map(|()| Vec::from_iter(found.matching[him as usize]));
            expected.push(finding([TWOSIDED_ONE_FOR_ALL, him, NONE], partners, found));
        }
    }

    /// Her partners, best first.
    fn held(&self, her: u32, matching: &Matching) -> Vec<u32> {
        let mut held = self.list_of(RECEIVERS, her);
        held.retain(|&him| matching[him as usize] == Some(her));
        held
    }
}

fn finding(who: [u32; 3], [partners, new_partners]: [Vec<u32>; 2], found: Found) -> Finding {
    let [his, hers] = found.lists;
    Finding {
        who,
        gain: Some(found.gain),
        lists: [partners, new_partners, found.pushed_up, his, hers],
    }
}
