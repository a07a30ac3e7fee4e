//! The full audit against a loop over single calls, and one storage against the other.

use std::ops::{ControlFlow, Range};

use twosided::{Finding, Manipulation, Outcomes, Proposer, PushUps, Regret, Scope, Side};

use crate::checked::{Checked, Found};
use crate::compared::{self, Tally, sweep_over};
use crate::rare::digits;
use crate::reference::Profile;
use crate::reference::random::Rng;
use crate::seats;
use crate::support::{Memory, partners};

/// A finding, copied out of the workspace.
#[derive(Debug, PartialEq)]
pub struct Row {
    pub manipulation: Manipulation,
    pub receiver: u32,
    pub proposer: Option<u32>,
    pub gain: Option<u64>,
    /// Her partners, her new partners, the push-ups, his list and hers.
    lists: [Vec<u32>; 5],
}

pub fn audit(
    kernel: &mut Checked<'_>,
    receivers: Range<u32>,
    proposers: Range<u32>,
    scope: Scope,
) -> Vec<Row> {
    let mut rows = Vec::new();
    let done = kernel
        .market
        .audit(kernel.workspace, receivers, proposers, scope, |finding| {
            let lists = [
                finding.partners.as_slice(),
                finding.new_partners.as_slice(),
                finding.pushed_up.as_slice(),
                finding.proposer_list.as_slice(),
                finding.receiver_list.as_slice(),
            ];
            rows.push(Row {
                manipulation: finding.manipulation,
                receiver: finding.receiver.0,
                proposer: finding.proposer.map(|proposer| proposer.0),
                gain: finding.gain,
                lists: lists.map(<[u32]>::to_vec),
            });
            ControlFlow::Continue(())
        });
    done.unwrap();
    rows
}

fn whole_audit(kernel: &mut Checked<'_>, scope: Scope) -> Vec<Row> {
    let (receivers, proposers) = (kernel.receivers().len(), kernel.proposers().len());
    audit(kernel, 0..receivers as u32, 0..proposers as u32, scope)
}

fn row(
    kernel: &Checked<'_>,
    manipulation: Manipulation,
    receiver: u32,
    (proposer, found): (Option<u32>, Found),
) -> Option<Row> {
    let [partners, new_partners] = [&kernel.truthful, &found.matching].map(|matching| {
        let mut list = kernel.profile.receivers[receiver as usize].clone();
        list.retain(|&id| {
            manipulation != Manipulation::OneForAll && matching[id as usize] == Some(receiver)
        });
        list
    });
    (found.gain > 0).then_some(Row {
        manipulation,
        receiver,
        proposer,
        gain: Some(found.gain as u64),
        lists: [
            partners,
            new_partners,
            found.pushed_up,
            found.proposer_list,
            found.receiver_list,
        ],
    })
}

/// The first proposer with whom she does best.
fn best_helper(
    kernel: &mut Checked<'_>,
    receiver: u32,
    search: fn(&mut Checked<'_>, u32, u32) -> Found,
) -> Option<(Option<u32>, Found)> {
    let each: Vec<_> = kernel
        .proposers()
        .into_iter()
        .map(|him| (Some(him), search(kernel, him, receiver)))
        .collect();
    each.into_iter()
        .min_by_key(|(_, found)| kernel.places(receiver, found))
}

fn single_calls(kernel: &mut Checked<'_>) -> Vec<Row> {
    let mut rows = Vec::new();
    for her in kernel.receivers() {
        let ways = [
            (Manipulation::Alone, Some((None, kernel.alone(her)))),
            (
                Manipulation::Accomplice,
                best_helper(kernel, her, |kernel, him, her| {
                    kernel.accomplice(him, her, Regret::Forbidden)
                }),
            ),
            (
                Manipulation::Pair,
                best_helper(kernel, her, |kernel, him, her| {
                    kernel.pair(him, her, Outcomes::Any)
                }),
            ),
            (
                Manipulation::Shortening,
                Some((None, kernel.shortening(her))),
            ),
        ];
        rows.extend(
            ways.into_iter()
                .filter_map(|(way, found)| row(kernel, way, her, found?)),
        );
    }
    for him in kernel.proposers() {
        let found = kernel.one_for_all(him, PushUps::Fewest);
        let kept = kernel.truthful[him as usize];
        rows.extend(
            kept.and_then(|kept| row(kernel, Manipulation::OneForAll, kept, (Some(him), found))),
        );
    }
    rows
}

/// Markets with seats or without. In some, the first receivers are strangers to many.
pub fn market(rng: &mut Rng, index: u32, size: u32) -> Profile {
    let mut profile = match rng.below(3) {
        0 => compared::market(rng, index, size),
        _ => seats::market(rng, index, size),
    };
    if rng.below(2) == 0 {
        for list in profile.receivers.iter_mut().take(1 + size as usize / 4) {
            list.retain(|_| rng.below(5) < 3);
        }
    }
    profile
}

pub fn compare_with_single_calls(kernel: &mut Checked<'_>, tally: &mut Tally) {
    let (profile, rows) = (kernel.profile, whole_audit(kernel, Scope::Full));
    assert_eq!(rows, single_calls(kernel), "{profile:?}");
    for row in &rows {
        let several = profile.seats[row.receiver as usize] > 1;
        let is_pair = row.manipulation == Manipulation::Pair;
        let pushes = &row.lists[2];
        tally.note(
            "accomplice",
            several && row.manipulation == Manipulation::Accomplice,
        );
        tally.note(
            "he anchors",
            several && is_pair && pushes == &[row.receiver],
        );
        tally.note(
            "a relay",
            several && is_pair && pushes.iter().any(|&id| id != row.receiver),
        );
    }
}

#[test]
fn the_full_audit_equals_single_calls() {
    sweep_over(
        market,
        40,
        &[(5, 600), (8, 600), (14, 60)],
        compare_with_single_calls,
    )
    .each_at_least(3);
}

#[test]
#[ignore = "slow"]
fn the_full_audit_on_more_markets() {
    sweep_over(
        market,
        41,
        &[(7, 15_000), (12, 3000), (30, 200)],
        compare_with_single_calls,
    )
    .each_at_least(100);
    sweep_over(archipelago, 44, &[(7, 2500)], compare_with_single_calls).each_at_least(50);
}

/// Small markets side by side. Most proposers then escape and
/// are strangers, so the audit must pick out those who have a relay.
fn archipelago(rng: &mut Rng, index: u32, size: u32) -> Profile {
    let mut whole = market(rng, index, size);
    for _ in 0..2 {
        let island = market(rng, index, size);
        let (proposers, receivers) = (whole.proposers.len() as u32, whole.receivers.len() as u32);
        let shifted = |list: &Vec<u32>, by| list.iter().map(|id| id + by).collect();
        whole
            .proposers
            .extend(island.proposers.iter().map(|list| shifted(list, receivers)));
        whole
            .receivers
            .extend(island.receivers.iter().map(|list| shifted(list, proposers)));
        whole.seats.extend(island.seats);
    }
    whole
}

#[test]
fn the_full_audit_finds_the_few_helpers_among_many_strangers() {
    sweep_over(archipelago, 43, &[(7, 150)], compare_with_single_calls).each_at_least(3);
}

#[test]
fn findings_do_not_depend_on_the_storage_the_split_or_the_scope() {
    let mut sparse = Memory::sparse();
    let tally = sweep_over(market, 42, &[(9, 200), (40, 20)], |kernel, tally| {
        let profile = kernel.profile;
        let mut whole = whole_audit(kernel, Scope::Full);
        tally.note("gain", !whole.is_empty());
        assert_eq!(
            whole_audit(&mut Checked::new(&mut sparse, profile), Scope::Full),
            whole
        );

        let mut pieces = Vec::new();
        for her in kernel.receivers() {
            pieces.extend(audit(kernel, her..her + 1, 0..0, Scope::Full));
        }
        for him in kernel.proposers() {
            pieces.extend(audit(kernel, 0..0, him..him + 1, Scope::Full));
        }
        assert_eq!(pieces, whole);

        whole.retain(|row| match row.manipulation {
            Manipulation::OneForAll => true,
            way => way != Manipulation::Shortening && profile.seats[row.receiver as usize] == 1,
        });
        assert_eq!(whole_audit(kernel, Scope::OneSeat), whole);
    });
    tally.each_at_least(50);
}

/// Markets of this size are run in rounds, and sparse ones with a bit for each entry.
#[test]
fn large_markets_answer_alike_in_both_storages() {
    let (mut rng, mut memories, mut gains) = (Rng::new(45), Memory::both(), 0);
    for (receivers, most_seats) in [(12, 100), (150, 8), (600, 2)] {
        let mut profile = Profile {
            proposers: vec![Vec::new(); 600],
            receivers: vec![Vec::new(); receivers as usize],
            seats: (0..receivers).map(|_| rng.below(most_seats + 1)).collect(),
        };
        for proposer in 0..600 {
            let mut list: Vec<u32> = (0..receivers).collect();
            rng.shuffle(&mut list);
            // His first is listed only by him, and his last only by her.
            profile.proposers[proposer as usize] = list[..10].to_vec();
            for &receiver in &list[1..11] {
                profile.receivers[receiver as usize].push(proposer);
            }
        }
        profile
            .receivers
            .iter_mut()
            .for_each(|list| rng.shuffle(list));
        let [dense, sparse] = memories.each_mut().map(|memory| {
            let mut kernel = Checked::new(memory, &profile);
            let matching = kernel
                .market
                .stable_matching(kernel.workspace, Side::Proposers);
            assert_eq!(partners(matching.unwrap()), kernel.truthful);
            let rows = whole_audit(&mut kernel, Scope::Full);
            for row in rows
                .iter()
                .filter(|row| row.manipulation == Manipulation::Shortening)
                .take(3)
            {
                assert_eq!(Some(kernel.shortening(row.receiver).gain as u64), row.gain);
                kernel.alone(row.receiver);
                gains += 1;
            }
            rows
        });
        assert_eq!(dense, sparse);
    }
    assert!(gains >= 6, "{gains}");
}

/// Five lone couples come first. They escape and are strangers, so the audit must pick out the
/// candidates for a relay. The relay's rotation turns a suitor's route aside in the first
/// market, and brings her a new suitor in the second.
#[test]
fn a_relay_is_found_on_a_rotation() {
    let mut memory = Memory::default();
    for (proposers, receivers, her, him) in [
        (
            "04312 3142 10342 43012 24013",
            "102 102 23401 03241 24031",
            1,
            4,
        ),
        (
            "1204 41320 10234 02341 43120",
            "4320 30 12034 02413 30412",
            3,
            0,
        ),
    ] {
        let mut profile = digits(proposers, receivers);
        profile
            .receivers
            .iter_mut()
            .flatten()
            .for_each(|id| *id += 5);
        profile.proposers.splice(..0, (5..10).map(|id| vec![id]));
        profile.receivers.extend((0..5).map(|id| vec![id]));
        profile.seats.extend([1; 5]);
        let mut kernel = Checked::new(&mut memory, &profile);
        let rows = whole_audit(&mut kernel, Scope::Full);
        assert_eq!(rows, single_calls(&mut kernel));
        let pair = rows
            .iter()
            .find(|row| (row.manipulation, row.receiver) == (Manipulation::Pair, her));
        assert_eq!(
            pair.map(|row| (row.proposer, row.gain)),
            Some((Some(him + 5), Some(2)))
        );
    }
}

/// The survey packs the accomplice's id across two words, and has only 16 bits for the rank of the
/// receiver whom he pushes up.
#[test]
fn an_accomplice_with_a_high_id_pushes_up_from_far_down_his_list() {
    const FIRST: u32 = 70_000;
    for idle_receivers in [65_533, 65_534, 65_535] {
        let mut profile = Profile {
            proposers: vec![Vec::new(); FIRST as usize],
            receivers: [[0, 2, 1], [1, 0, 2], [0, 1, 2]]
                .map(|list| list.map(|id| FIRST + id).to_vec())
                .to_vec(),
            seats: vec![1; 3 + idle_receivers],
        };
        profile.receivers.resize(3 + idle_receivers, Vec::new());
        let idle = 3..3 + idle_receivers as u32;
        let his: Vec<u32> = [2].into_iter().chain(idle).chain([0, 1]).collect();
        profile
            .proposers
            .extend([vec![1, 0, 2], vec![0, 1, 2], his]);

        let mut memory = Memory::sparse();
        let (market, workspace) = memory.load(&profile);
        let mut found = Vec::new();
        let visit = |finding: Finding<'_>| {
            if finding.manipulation == Manipulation::Accomplice {
                let front = finding.proposer_list.as_slice()[..3].to_vec();
                found.push((finding.receiver.0, finding.proposer, finding.gain, front));
            }
            ControlFlow::Continue(())
        };
        (market.audit(workspace, 0..3, 0..0, Scope::Full, visit)).unwrap();
        let by_him = |her, gain| (her, Some(Proposer(FIRST + 2)), Some(gain), vec![0, 2, 3]);
        assert_eq!(found, [by_him(0, 2), by_him(1, 1)]);
    }
}
