//! Bad input gets an error that says where.

use twosided::ErrorKind::*;
use twosided::{Error, ErrorKind, Group, NONE, Proposer, Receiver, Side};

use crate::asked::dirty;
use crate::reference::Profile;
use crate::support::{Memory, contents};

fn profile() -> Profile {
    Profile {
        proposers: vec![vec![1, 0], vec![0, 1, 2], vec![0]],
        receivers: vec![vec![0, 1, 2], vec![1, 0], vec![]],
        seats: vec![1, 1, 2],
    }
}

/// The kind, then the side, agent, position and value.
fn located<T>(result: Result<T, Error>) -> (ErrorKind, [u32; 4]) {
    let Error { kind, fault } = result.err().unwrap();
    (kind, [fault.side, fault.agent, fault.position, fault.value])
}

#[test]
fn a_member_twice_or_out_of_range() {
    let cases: [(&[u32], &[u32], _); 4] = [
        (&[2, 0, 2], &[], (DuplicateId, [0, NONE, 2, 2])),
        (&[0, 3], &[], (IdOutOfRange, [0, NONE, 1, 3])),
        (&[1], &[1, 1], (DuplicateId, [1, NONE, 1, 1])),
        (&[], &[0, NONE], (IdOutOfRange, [1, NONE, 1, NONE])),
    ];
    for mut memory in Memory::both() {
        let (market, workspace) = memory.load(&profile());
        let mut block = dirty(market.best_for_group_words(workspace).unwrap());
        for (proposers, receivers, expected) in cases {
            let group = Group {
                proposers,
                receivers,
                shorten: false,
            };
            assert_eq!(
                located(market.bring_about(workspace, &[NONE; 3], &group)),
                expected
            );
            let best = market.best_for_group(workspace, &mut block, &group, None, 0);
            assert_eq!(located(best), expected);
            if receivers.is_empty() {
                let efficient = market.efficient_matching(workspace, Some(proposers));
                assert_eq!(located(efficient), expected);
            }
        }
        let best = market.best_for_group(
            workspace,
            &mut block,
            &Group::default(),
            Some(Receiver(3)),
            0,
        );
        assert_eq!(located(best), (IdOutOfRange, [1, 3, NONE, NONE]));
    }
}

#[test]
fn an_invalid_matching() {
    let cases: [(&[u32], _); 5] = [
        (&[1, 0], (WrongLength, [NONE, NONE, NONE, 2])),
        (&[1, 3, NONE], (IdOutOfRange, [0, 1, NONE, 3])),
        (&[1, 2, NONE], (NotListed, [0, 1, NONE, 2])),
        (&[NONE, NONE, 1], (NotListed, [0, 2, NONE, 1])),
        (&[1, 0, 0], (TooManyPartners, [0, 2, NONE, 0])),
    ];
    for mut memory in Memory::both() {
        let (market, workspace) = memory.load(&profile());
        for (matching, expected) in cases {
            assert_eq!(
                located(market.bring_about(workspace, matching, &Group::default())),
                expected
            );
        }
    }
}

#[test]
fn lists_that_no_member_may_report() {
    type Lists = &'static [(u32, &'static [u32])];
    let cases: [(Lists, _); 6] = [
        (&[(3, &[])], (IdOutOfRange, [0, 3, NONE, NONE])),
        (&[(1, &[0]), (1, &[1])], (DuplicateId, [0, NONE, NONE, 1])),
        (&[(1, &[0]), (0, &[0, 2])], (NotAReordering, [0, 0, 1, 2])),
        (&[(0, &[0, 3])], (IdOutOfRange, [0, 0, 1, 3])),
        (&[(0, &[NONE, 0])], (IdOutOfRange, [0, 0, 0, NONE])),
        (&[(2, &[0, 0])], (DuplicateId, [0, 2, 1, 0])),
    ];
    for mut memory in Memory::both() {
        let (market, workspace) = memory.load(&profile());
        let mut block = dirty(market.group_what_if_words());
        for (lists, expected) in cases {
            let lists = lists.iter().map(|&(him, list)| (Proposer(him), list));
            let outcome = market.group_what_if(workspace, &mut block, Side::Proposers, lists, []);
            assert_eq!(located(outcome), expected);
        }
        assert_eq!(contents(market), profile());
    }
}

#[test]
fn too_little_memory_or_no_lists() {
    let (mut memory, nobody) = (Memory::default(), Group::default());
    let (market, workspace) = memory.load(&profile());
    for words in 0..market.best_for_group_words(workspace).unwrap() {
        let best = market.best_for_group(workspace, &mut dirty(words), &nobody, None, 0);
        assert_eq!(located(best).0, MemoryTooSmall);
    }
    let mut block = dirty(market.group_what_if_words() - 1);
    let outcome = market.group_what_if(workspace, &mut block, Side::Proposers, [], []);
    assert_eq!(located(outcome).0, MemoryTooSmall);

    let (market, workspace) = memory.blank(3, 3);
    let mut block = dirty(1_000);
    let errors = [
        located(market.bring_about(workspace, &[NONE; 3], &nobody)),
        located(market.best_for_group_words(workspace)),
        located(market.best_for_group(workspace, &mut block, &nobody, None, 0)),
        located(market.best_with_help(workspace)),
        located(market.efficient_matching(workspace, None)),
        located(market.group_what_if(workspace, &mut block, Side::Proposers, [], [])),
    ];
    assert_eq!(errors, [(NotLoaded, [0, NONE, NONE, NONE]); 6]);
}
