//! Matchings, what-ifs and proposal tracking.

use std::collections::BTreeSet;
use std::ptr::null_mut;

use twosided::capi::*;
use twosided::{ErrorKind, NONE};

use super::{Caller, PROPOSERS, RECEIVERS, ids, partners};
use crate::reference::exhaustive::{is_one_promotion, no_regret_set};
use crate::reference::{Matching, Profile};

/// Each side's misreporting agent, or `NONE`, with the list.
struct Lies([(u32, Vec<u32>); 2]);

impl Lies {
    fn to_c(&self) -> twosided_misreport {
        let [(proposer, his), (receiver, hers)] = &self.0;
        twosided_misreport {
            proposer: *proposer,
            receiver: *receiver,
            proposer_list: his.as_ptr(),
            proposer_len: his.len(),
            receiver_list: hers.as_ptr(),
            receiver_len: hers.len(),
        }
    }

    fn told_in(&self, truth: &Profile) -> Profile {
        let mut reported = truth.clone();
        let sides = [&mut reported.proposers, &mut reported.receivers];
        for (lists, (agent, list)) in sides.into_iter().zip(&self.0) {
            if *agent != NONE {
                lists[*agent as usize].clone_from(list);
            }
        }
        reported
    }
}

pub(super) fn run_by(profile: &Profile, side: u32) -> Matching {
    match side {
        TWOSIDED_PROPOSERS => profile.run(),
        _ => profile.run_receivers(),
    }
}

/// The index of `id` in `list`, or the list's length.
pub(super) fn place(list: &[u32], id: u32) -> usize {
    list.iter().take_while(|&&entry| entry != id).count()
}

/// By proposer, and then in his order.
pub(super) fn in_list_order(
    profile: &Profile,
    pairs: impl IntoIterator<Item = (u32, u32)>,
) -> Vec<(u32, u32)> {
    let mut pairs: Vec<_> = pairs.into_iter().collect();
    pairs.sort_by_cached_key(|&(him, her)| (him, place(&profile.proposers[him as usize], her)));
    pairs
}

impl Caller<'_> {
    pub(super) fn reordering(&mut self, side: usize, agent: u32, may_shorten: bool) -> Vec<u32> {
        let truth = self.list_of(side, agent);
        let mut list = truth.clone();
        match self.choices.below(32) {
            0..16 => list = self.choices.shuffled(list),
            31 => drop(list.pop()),
            _ if list.is_empty() => {}
            _ => {
                let promoted = list.remove(self.choices.below(truth.len()));
                list.insert(self.choices.below(truth.len()), promoted);
            }
        }
        if may_shorten && self.choices.one_in(3) {
            list.truncate(self.choices.below(truth.len()));
        }
        self.maybe_spoil(&mut list, self.count(1 - side));
        let (told, truth) = (BTreeSet::from_iter(&list), BTreeSet::from_iter(&truth));
        let allowed = told == truth || (may_shorten && told.is_subset(&truth));
        self.flaw_if(!allowed, ErrorKind::NotAReordering);
        list
    }

    fn lies(&mut self) -> Lies {
        Lies([PROPOSERS, RECEIVERS].map(|side| {
            if self.choices.one_in(3) {
                return (NONE, Vec::new());
            }
            let agent = self.agent(side);
            (agent, self.reordering(side, agent, side == RECEIVERS))
        }))
    }

    /// An extreme stable matching, often with an entry or its length changed. Returns
    /// whether it is a matching at all.
    pub(super) fn some_matching(&mut self) -> (Vec<u32>, bool) {
        let mut matching = ids(&run_by(&self.profile, self.choices.below(2) as u32));
        if self.choices.one_in(3) {
            self.choices.spoil(&mut matching, self.count(RECEIVERS));
        }
        let flaws = self.flaws.len();
        for (him, &her) in (0..).zip(&matching).filter(|&(_, &her)| her != NONE) {
            let Some(&seats) = self.profile.seats.get(her as usize) else {
                self.flaws.push(ErrorKind::IdOutOfRange);
                continue;
            };
            let acceptable = self.profile.proposers[him as usize].contains(&her)
                && self.profile.receivers[her as usize].contains(&him);
            self.flaw_if(!acceptable, ErrorKind::NotListed);
            let held = matching.iter().filter(|&&partner| partner == her).count();
            self.flaw_if(held > seats as usize, ErrorKind::TooManyPartners);
        }
        (matching, self.flaws.len() == flaws)
    }

    pub fn stable_matching(&mut self) {
        let ((market, workspace), side) = (self.handles(), self.proposing_side());
        let found = self.collect_ids(|out| c!(twosided_match(market, workspace, side, out)));
        if let Some(found) = found {
            assert_eq!(found, ids(&run_by(&self.profile, side)));
        }
    }

    pub(super) fn blocking_pairs(&mut self) {
        let ((market, workspace), (mut matching, _)) = (self.handles(), self.some_matching());
        if self.choices.one_in(32) {
            matching.push(NONE);
            self.flaws.push(ErrorKind::WrongLength);
        }
        let (given, len) = (matching.as_ptr(), matching.len());
        let found = self.collect_pairs(|out| {
            c!(twosided_blocking_pairs(
                market,
                workspace,
                given,
                len,
                out,
                null_mut()
            ))
        });
        if let Some(found) = found {
            let expected = self.profile.blocking_pairs(&partners(&matching));
            assert_eq!(found, in_list_order(&self.profile, expected));
            self.note("blocking pair", !found.is_empty());
        }
    }

    pub(super) fn meet_and_join(&mut self) {
        let (market, workspace) = self.handles();
        let [first, second] = [(); 2].map(|()| {
            let (matching, valid) = self.some_matching();
            let unstable = valid && !self.profile.is_stable(&partners(&matching));
            self.flaw_if(unstable, ErrorKind::NotStable);
            matching
        });
        let (one, other, len) = (first.as_ptr(), second.as_ptr(), first.len());
        let join = self.choices.one_in(2);
        let found = self.collect_ids(|out| match join {
            true => c!(twosided_join(
                market,
                workspace,
                one,
                other,
                len,
                out,
                null_mut()
            )),
            false => c!(twosided_meet(
                market,
                workspace,
                one,
                other,
                len,
                out,
                null_mut()
            )),
        });
        let Some(found) = found else { return };
        let choose = |(him, list): (usize, &Vec<u32>)| {
            let first_is_better = place(list, first[him]) < place(list, second[him]);
            [second[him], first[him]][usize::from(first_is_better == join)]
        };
        let expected = self.profile.proposers.iter().enumerate().map(choose);
        assert_eq!(found, Vec::from_iter(expected));
        self.note("two stable matchings", first != second);
    }

    pub fn what_if(&mut self) {
        let ((market, workspace), lies) = (self.handles(), self.lies());
        let found = self.collect_ids(|out| {
            c!(twosided_what_if(
                market,
                workspace,
                &lies.to_c(),
                out,
                null_mut()
            ))
        });
        if let Some(found) = found {
            assert_eq!(found, ids(&lies.told_in(&self.profile).run()));
        }
    }

    pub(super) fn push(&mut self) {
        let ((market, workspace), him) = (self.handles(), self.agent(PROPOSERS));
        let truth = self.list_of(PROPOSERS, him);
        let mut moved = self.choices.shuffled(truth.clone());
        moved.truncate(self.choices.below(4));
        self.maybe_spoil(&mut moved, self.count(RECEIVERS));
        self.flaw_if(
            moved.iter().any(|her| !truth.contains(her)),
            ErrorKind::NotListed,
        );
        let (given, len, up) = (moved.as_ptr(), moved.len(), self.choices.one_in(2));
        let found = self.collect_ids(|out| match up {
            true => c!(twosided_push_up(
                market,
                workspace,
                him,
                given,
                len,
                out,
                null_mut()
            )),
            false => c!(twosided_push_down(
                market,
                workspace,
                him,
                given,
                len,
                out,
                null_mut()
            )),
        });
        let Some(found) = found else { return };
        let partner = place(&truth, ids(&self.profile.run())[him as usize]);
        let mut expected = truth.clone();
        expected.sort_by_cached_key(|her| match place(&truth, *her) {
            rank if up && rank > partner && moved.contains(her) => (0, false),
            rank if !up && rank < partner && moved.contains(her) => (partner, true),
            rank => (rank + usize::from(up), false),
        });
        assert_eq!(found, expected);
    }

    pub(super) fn is_inconspicuous(&mut self, side: usize) {
        let ((market, workspace), agent) = (self.handles(), self.agent(side));
        let list = self.reordering(side, agent, false);
        let (given, len, fault) = (list.as_ptr(), list.len(), null_mut());
        let found = self.collect_number(|out| {
            let side = side as u32;
            c!(twosided_is_inconspicuous(
                market, workspace, side, agent, given, len, out, fault
            ))
        });
        if let Some(found) = found.filter(|_| len < 40) {
            assert_eq!(
                found,
                is_one_promotion(&self.list_of(side, agent), &list).into()
            );
        }
    }

    pub(super) fn trace(&mut self) {
        let (market, workspace) = self.handles();
        let (side, lies) = (self.proposing_side(), self.lies());
        let steps = self.collect_log(|log| {
            c!(twosided_trace_log(
                market,
                workspace,
                side,
                &lies.to_c(),
                log,
                null_mut()
            ))
        });
        let Some(steps) = steps else { return };
        let reported = lies.told_in(&self.profile);
        let mut held = BTreeSet::new();
        for step in &steps {
            assert!(held.insert([step.from, step.to]));
            assert!(step.rejected == NONE || held.remove(&[step.rejected, step.to]));
        }
        let mut matching = vec![None; self.count(PROPOSERS)];
        for couple in held {
            matching[couple[side as usize] as usize] = Some(couple[1 - side as usize]);
        }
        assert_eq!(matching, run_by(&reported, side));
        if side == TWOSIDED_PROPOSERS {
            let made = steps.iter().map(|step| (step.from, step.to));
            assert_eq!(BTreeSet::from_iter(made), reported.proposals());
        }
    }

    pub(super) fn proposals_to_one(&mut self) {
        let (market, workspace) = self.handles();
        let (her, lies) = (self.agent(RECEIVERS), self.lies());
        let found = self.collect_ids(|out| {
            c!(twosided_proposers_of(
                market,
                workspace,
                &lies.to_c(),
                her,
                out,
                null_mut()
            ))
        });
        let Some(found) = found else { return };
        let reported = lies.told_in(&self.profile);
        let to_her = reported
            .proposals()
            .into_iter()
            .filter(|pair| pair.1 == her);
        let mut expected: Vec<u32> = to_her.map(|pair| pair.0).collect();
        expected.sort_by_cached_key(|&him| place(&reported.receivers[her as usize], him));
        assert_eq!(found, expected);

        let him = self.agent(PROPOSERS);
        let occurs = self.collect_number(|out| {
            c!(twosided_proposal_occurs(
                market,
                workspace,
                &lies.to_c(),
                him,
                her,
                out,
                null_mut()
            ))
        });
        assert!(occurs.is_none_or(|occurs| occurs == expected.contains(&him).into()));
    }

    pub(super) fn new_proposals(&mut self) {
        let ((market, workspace), lies) = (self.handles(), self.lies());
        let found = self.collect_pairs(|out| {
            c!(twosided_new_proposals(
                market,
                workspace,
                &lies.to_c(),
                out,
                null_mut()
            ))
        });
        if let Some(found) = found {
            let reported = lies.told_in(&self.profile);
            let new = &reported.proposals() - &self.profile.proposals();
            assert_eq!(found, in_list_order(&reported, new));
        }
    }

    pub(super) fn push_up_chain(&mut self) {
        let (market, workspace) = self.handles();
        let (him, mut her) = (self.agent(PROPOSERS), self.agent(RECEIVERS));
        // Few push-ups have a chain, so favour those without regret.
        if self.flaws.is_empty() && self.at_most(8) && !self.choices.one_in(4) {
            let harmless = [no_regret_set(&self.profile, him), vec![her]].concat();
            her = self.choices.pick(&harmless);
        }
        let listed = self.list_of(PROPOSERS, him).contains(&her);
        self.flaw_if(!listed, ErrorKind::NotListed);
        let mut new = BTreeSet::new();
        if listed {
            let truth = &self.profile;
            let pushed = truth.with_proposer_list(him, &truth.push_up(him, &[her]));
            new = &pushed.proposals() - &truth.proposals();
            new.remove(&(him, her));
            let regret = pushed.run()[him as usize] != truth.run()[him as usize];
            self.flaw_if(regret, ErrorKind::CausesRegret);
        }
        let chain =
            self.collect_log(|log| c!(twosided_push_up_chain(market, workspace, him, her, log)));
        if let Some(chain) = chain {
            let made = chain.iter().map(|step| (step.from, step.to));
            assert_eq!(BTreeSet::from_iter(made), new);
            assert!(
                chain
                    .last()
                    .is_none_or(|last| (last.to, last.rejected) == (her, him))
            );
            self.note("chain", !chain.is_empty());
        }
    }
}
