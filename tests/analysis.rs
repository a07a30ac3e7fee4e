//! Matchings, stability, tracking and what-ifs, against the reference.

mod reference;
mod support;

use std::collections::BTreeSet;

use reference::random::{self, Rng};
use reference::{Profile, exhaustive, paper};
use support::{Memory, partners};
use twosided::{
    ErrorKind, Market, Misreport, NONE, Proposal, ProposalLog, Proposer, Receiver, Side, Workspace,
};

fn for_markets(
    seed: u64,
    count: u32,
    size: u32,
    mut check: impl FnMut(&Profile, &Market, &mut Workspace, &mut Rng),
) {
    let (mut rng, mut memory) = (Rng::new(seed), Memory::default());
    for index in 0..count {
        let profile = match index % 2 {
            0 => random::general(&mut rng, size),
            _ => random::nearly_complete(&mut rng, size),
        };
        let (market, workspace) = memory.load(&profile);
        check(&profile, market, workspace, &mut rng);
    }
}

fn ids(matching: &reference::Matching) -> Vec<u32> {
    matching
        .iter()
        .map(|partner| partner.unwrap_or(NONE))
        .collect()
}

/// A random agent of a side with a shuffle of the list, or sometimes nobody.
fn liar(rng: &mut Rng, lists: &[Vec<u32>]) -> Option<(u32, Vec<u32>)> {
    let agent = rng.below(lists.len() as u32 + 2);
    let mut list = lists.get(agent as usize)?.clone();
    rng.shuffle(&mut list);
    Some((agent, list))
}

#[test]
fn either_side_gets_its_optimal_matching() {
    for (count, size) in [(4000, 5), (1000, 14), (6, 300)] {
        for_markets(1, count, size, |profile, market, workspace, _| {
            let mut run = |side| partners(market.stable_matching(workspace, side).unwrap());
            assert_eq!(run(Side::Proposers), profile.run(), "{profile:?}");
            assert_eq!(run(Side::Receivers), profile.run_receivers(), "{profile:?}");
        });
    }
}

/// Such markets start their proposers in another order.
#[test]
fn agents_who_nearly_agree_get_their_optimal_matchings() {
    let (mut rng, mut memory) = (Rng::new(9), Memory::default());
    for (proposers, receivers) in [(80, 80), (300, 70), (70, 300), (300, 300)] {
        let mut lists = |count: u32, others: u32| -> Vec<Vec<u32>> {
            let mut common: Vec<u32> = (0..others).collect();
            rng.shuffle(&mut common);
            let vary = |_| {
                let mut list = common.clone();
                list.chunks_mut(16).for_each(|peers| rng.shuffle(peers));
                list.retain(|&id| common[..16].contains(&id) || rng.below(40) > 0);
                list
            };
            (0..count).map(vary).collect()
        };
        let profile = Profile {
            proposers: lists(proposers, receivers),
            receivers: lists(receivers, proposers),
            seats: (0..receivers).map(|id| (id + 1) % 4).collect(),
        };
        let (market, workspace) = memory.load(&profile);
        let mut run = |side| partners(market.stable_matching(workspace, side).unwrap());
        assert_eq!(run(Side::Proposers), profile.run());
        assert_eq!(run(Side::Receivers), profile.run_receivers());
    }
}

#[test]
fn seats_beyond_any_need_take_everyone() {
    let mut profile = random::complete(&mut Rng::new(2), 6);
    profile.seats = vec![u32::MAX; 6];
    let favourites: Vec<u32> = profile.proposers.iter().map(|list| list[0]).collect();
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&profile);
    for side in [Side::Proposers, Side::Receivers] {
        assert_eq!(
            market.stable_matching(workspace, side).unwrap().as_slice(),
            favourites
        );
    }
}

#[test]
fn blocking_pairs_of_any_matching() {
    let mut blocked = 0;
    for_markets(3, 4000, 7, |profile, market, workspace, rng| {
        let mut seats = profile.seats.clone();
        let mut draw = |(proposer, list): (u32, &Vec<u32>)| {
            let receiver = *list.get(rng.below(list.len() as u32 + 1) as usize)?;
            profile.receivers[receiver as usize]
                .contains(&proposer)
                .then_some(())?;
            seats[receiver as usize] = seats[receiver as usize].checked_sub(1)?;
            Some(receiver)
        };
        let matching = (0..).zip(&profile.proposers).map(&mut draw).collect();
        let mut pairs = Vec::new();
        market
            .blocking_pairs(workspace, &ids(&matching), |him, her| {
                pairs.push((him.0, her.0))
            })
            .unwrap();
        pairs.sort_unstable();
        assert_eq!(
            pairs,
            profile.blocking_pairs(&matching),
            "{profile:?} {matching:?}"
        );
        blocked += usize::from(!pairs.is_empty());
    });
    assert!((1000..4000).contains(&blocked));
}

#[test]
fn meet_and_join_are_the_nearest_stable_bounds() {
    let mut incomparable = 0;
    let mut check = |profile: &Profile, market: &Market, workspace: &mut Workspace| {
        let stable: Vec<_> = profile.stable_matchings().iter().map(ids).collect();
        let place = |list: &[u32], partner| list.iter().position(|&id| id == partner);
        let at_least = |better: &[u32], worse: &[u32]| {
            let mut rows = profile.proposers.iter().zip(better.iter().zip(worse));
            rows.all(|(list, (&better, &worse))| place(list, better) <= place(list, worse))
        };
        for (one, other) in stable
            .iter()
            .flat_map(|one| stable.iter().map(move |other| (one, other)))
        {
            let meet = market
                .meet(workspace, one, other)
                .unwrap()
                .as_slice()
                .to_vec();
            let join = market
                .join(workspace, one, other)
                .unwrap()
                .as_slice()
                .to_vec();
            assert!(stable.contains(&meet) && stable.contains(&join));
            for third in &stable {
                assert_eq!(
                    at_least(one, third) && at_least(other, third),
                    at_least(&meet, third)
                );
                assert_eq!(
                    at_least(third, one) && at_least(third, other),
                    at_least(third, &join)
                );
            }
            incomparable += usize::from(![one, other].contains(&&meet));
        }
    };
    for_markets(4, 1200, 5, |profile, market, workspace, _| {
        check(profile, market, workspace)
    });
    let (mut memory, profile) = (Memory::default(), paper::tight_bound(5));
    let (market, workspace) = memory.load(&profile);
    check(&profile, market, workspace);
    assert!(incomparable >= 2);
}

/// Replays a trace, checking that each step turns away the one it should.
fn replay(
    steps: &[Proposal],
    offering: &[Vec<u32>],
    holding: &[Vec<u32>],
    seats: &[u32],
) -> Vec<Vec<u32>> {
    let mut made = vec![0; offering.len()];
    let mut held = vec![Vec::new(); holding.len()];
    for &Proposal { from, to, rejected } in steps {
        assert_eq!(offering[from as usize][made[from as usize]], to);
        made[from as usize] += 1;
        let (list, held) = (&holding[to as usize], &mut held[to as usize]);
        let mut turned_away = Some(from);
        if list.contains(&from) {
            held.push(from);
            held.sort_by_key(|id| list.iter().position(|listed| listed == id));
            turned_away = if held.len() > seats[to as usize] as usize {
                held.pop()
            } else {
                None
            };
        }
        assert_eq!(rejected, turned_away);
    }
    held
}

#[test]
fn tracking_and_what_if_follow_the_reported_lists() {
    let mut new_proposals_seen = 0;
    for_markets(5, 3000, 7, |profile, market, workspace, rng| {
        let (his, hers) = (liar(rng, &profile.proposers), liar(rng, &profile.receivers));
        let (mut misreport, mut reported) = (Misreport::TRUTH, profile.clone());
        if let Some((proposer, list)) = &his {
            misreport = misreport.with_proposer(Proposer(*proposer), list);
            reported = reported.with_proposer_list(*proposer, list);
        }
        if let Some((receiver, list)) = &hers {
            misreport = misreport.with_receiver(Receiver(*receiver), list);
            reported = reported.with_receiver_list(*receiver, list);
        }
        assert_eq!(
            partners(market.what_if(workspace, &misreport).unwrap()),
            reported.run()
        );

        let mut trace = |side| {
            let mut steps = Vec::new();
            let matching = market.trace(workspace, side, &misreport, |step| steps.push(step));
            (partners(matching.unwrap()), steps)
        };
        let (matching, steps) = trace(Side::Receivers);
        assert_eq!(matching, reported.run_receivers());
        let held = replay(
            &steps,
            &reported.receivers,
            &reported.proposers,
            &vec![1; matching.len()],
        );
        assert_eq!(
            held.iter()
                .map(|held| held.first().copied())
                .collect::<Vec<_>>(),
            matching
        );

        let (matching, steps) = trace(Side::Proposers);
        assert_eq!(matching, reported.run());
        replay(
            &steps,
            &reported.proposers,
            &reported.receivers,
            &reported.seats,
        );
        let proposals = reported.proposals();
        assert_eq!(
            steps
                .iter()
                .map(|step| (step.from, step.to))
                .collect::<BTreeSet<_>>(),
            proposals
        );

        let everyone = 0..profile.proposers.len() as u32;
        for (receiver, list) in (0..).zip(&reported.receivers) {
            let unlisted = everyone.clone().filter(|proposer| !list.contains(proposer));
            let mut expected: Vec<u32> = list.iter().copied().chain(unlisted).collect();
            expected.retain(|&proposer| proposals.contains(&(proposer, receiver)));
            let found = market.proposers_of(workspace, &misreport, Receiver(receiver));
            assert_eq!(found.unwrap().as_slice(), expected);
            for proposer in everyone.clone() {
                let occurs = market.proposal_occurs(
                    workspace,
                    &misreport,
                    Proposer(proposer),
                    Receiver(receiver),
                );
                assert_eq!(occurs, Ok(expected.contains(&proposer)));
            }
        }

        let mut new = BTreeSet::new();
        market
            .new_proposals(workspace, &misreport, |him, her| {
                assert!(new.insert((him.0, her.0)))
            })
            .unwrap();
        assert_eq!(new, &proposals - &profile.proposals());
        new_proposals_seen += new.len();
        assert_eq!(
            partners(market.what_if(workspace, &Misreport::TRUTH).unwrap()),
            profile.run()
        );
    });
    assert!(new_proposals_seen > 1000);
}

#[test]
fn a_full_log_keeps_the_first_proposals_and_counts_the_rest() {
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&paper::chains_of_proposals().profile);
    let (mut log, mut all) = (ProposalLog::<3>::new(), Vec::new());
    let record = |step| {
        log.record(step);
        all.push(step);
    };
    market
        .trace(workspace, Side::Proposers, &Misreport::TRUTH, record)
        .unwrap();
    assert_eq!((log.proposals(), log.dropped()), (&all[..3], 4));
}

#[test]
fn pushes_move_only_those_on_the_right_side_of_his_partner() {
    let mut memory = Memory::default();
    // Proposer 1 lists 0 2 1 4 3, and is matched to receiver 1.
    let (market, workspace) = memory.load(&paper::concatenation_harms().profile);
    let him = Proposer(1);
    assert_eq!(
        market.push_up(workspace, him, &[3, 4]).unwrap().as_slice(),
        [4, 3, 0, 2, 1]
    );
    assert_eq!(
        market
            .push_up(workspace, him, &[3, 2, 1])
            .unwrap()
            .as_slice(),
        [3, 0, 2, 1, 4]
    );
    assert_eq!(
        market.push_down(workspace, him, &[0]).unwrap().as_slice(),
        [2, 1, 0, 4, 3]
    );
    assert_eq!(
        market
            .push_down(workspace, him, &[3, 1, 2, 0])
            .unwrap()
            .as_slice(),
        [1, 0, 2, 4, 3]
    );
    assert_eq!(
        market.push_up(workspace, him, &[3, 3]).unwrap_err().kind,
        ErrorKind::DuplicateId
    );
}

#[test]
fn inconspicuous_means_one_promotion() {
    let (mut memory, profile) = (Memory::default(), random::complete(&mut Rng::new(6), 6));
    let (market, workspace) = memory.load(&profile);
    let mut inconspicuous = 0;
    for list in exhaustive::permutations(&profile.proposers[2]) {
        let expected = exhaustive::is_one_promotion(&profile.proposers[2], &list);
        assert_eq!(
            market.is_inconspicuous(workspace, Proposer(2), &list),
            Ok(expected)
        );
        inconspicuous += usize::from(expected);
    }
    assert_eq!(inconspicuous, 1 + 6 * 5 / 2);
}
