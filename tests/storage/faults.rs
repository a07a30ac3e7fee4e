//! Bad rows get a located error, and leave no half-loaded market that answers.

use ErrorKind::*;

use crate::*;

fn sample() -> Profile {
    Profile {
        proposers: vec![vec![0, 1], vec![1], vec![0]],
        receivers: vec![vec![2, 0], vec![0, 1]],
        seats: vec![1, 1],
    }
}

fn located(error: Error) -> (ErrorKind, u32, u32, u32) {
    assert_eq!(error.fault.side, Side::Proposers as u32);
    (
        error.kind,
        error.fault.agent,
        error.fault.position,
        error.fault.value,
    )
}

#[test]
fn bad_starts_change_nothing() {
    for mut memory in Memory::both() {
        let (market, workspace) = memory.load(&sample());
        for (starts, expected) in [
            (&[0, 2, 1, 3][..], (BadStarts, 1, NONE, 1)),
            (&[0, 1, 2, 5], (BadStarts, 2, NONE, 5)),
            (&[0, usize::MAX, 2, 3], (BadStarts, 0, NONE, NONE)),
            (&[0, 1, 2], (WrongLength, NONE, NONE, 3)),
            (&[0, 1, 2, 3, 4], (WrongLength, NONE, NONE, 5)),
            (&[], (WrongLength, NONE, NONE, 0)),
        ] {
            let refused = market.set_rows(Side::Proposers, &[0, 1, 0, 1], starts);
            assert_eq!(located(refused.unwrap_err()), expected);
            assert_holds(market, workspace, &sample());
        }
    }
}

#[test]
fn a_bad_id_unloads_the_side() {
    for mut memory in Memory::both() {
        for (ids, expected) in [
            ([0, 1, 0, 1], (DuplicateId, 2, 2, 1)),
            ([0, 1, 2, 0], (IdOutOfRange, 2, 1, 2)),
            ([0, 1, NONE, 0], (IdOutOfRange, 2, 1, NONE)),
        ] {
            let (market, workspace) = memory.load(&sample());
            let refused = market.set_rows(Side::Proposers, &ids, &[0, 0, 1, 4]);
            assert_eq!(located(refused.unwrap_err()), expected);
            let run = market.stable_matching(workspace, Side::Receivers);
            assert_eq!(run.unwrap_err().kind, NotLoaded);
            assert_eq!(market.rank(Receiver(0), Proposer(0)), Ok(Some(Rank(1))));

            market.set_list(Receiver(1), &[0, 1]).unwrap();
            let (ids, starts) = ragged(&sample().proposers);
            market.set_rows(Side::Proposers, &ids, &starts).unwrap();
            assert_holds(market, workspace, &sample());
        }
    }
}

#[test]
fn more_entries_than_declared() {
    let mut memory = Memory::sparse();
    let (market, workspace) = memory.load(&sample());
    let longer = [vec![0, 1], vec![1], vec![0, 1]];
    let (ids, starts) = ragged(&longer);
    let refused = market.set_rows(Side::Proposers, &ids, &starts);
    assert_eq!(located(refused.unwrap_err()), (TooManyEntries, 2, 1, 4));
    assert_eq!(
        market.generate_schools(2, 1, 0).unwrap_err().kind,
        TooManyEntries
    );
    assert_holds(market, workspace, &sample());

    let refused = market.set_lists(Side::Proposers, &flat(&longer, 2), 2);
    assert_eq!(located(refused.unwrap_err()), (TooManyEntries, 2, 1, 4));
    assert_eq!(market.list(Proposer(0)).unwrap_err().kind, NotLoaded);
}

#[test]
fn a_bad_id_comes_before_the_want_of_room() {
    let mut memory = Memory::sparse();
    let (market, _) = memory.load(&sample());
    for (lists, expected) in [
        ([0, 3, NONE, 0, 1, 2], (IdOutOfRange, 0, 1)),
        ([0, 1, NONE, 0, 1, 0], (DuplicateId, 1, 2)),
        ([0, 1, NONE, 0, 1, 2], (TooManyEntries, 1, 2)),
    ] {
        let Error { kind, fault } = market.set_lists(Side::Receivers, &lists, 3).unwrap_err();
        assert_eq!((kind, fault.agent, fault.position), expected);
        assert_eq!(market.list(Receiver(0)).unwrap_err().kind, NotLoaded);
    }
}

/// Linking checks the smaller side's lists if the other is loaded, and storing them if not.
#[test]
fn a_bad_id_is_located_on_either_side_and_in_either_order() {
    let rng = &mut Rng::new(4);
    for _ in 0..500 {
        let counts = [2 + rng.below(12), 2 + rng.below(12)];
        let profile = random_profile(rng, counts, 13);
        let side = SIDES[rng.below(2) as usize];
        let mut flawed = lists(&profile, side).clone();
        let agent = rng.below(flawed.len() as u32);
        let list = &mut flawed[agent as usize];
        let place = rng.below(list.len() as u32 + 1);
        let (kind, id) = match rng.below(3) {
            0 if place > 0 => (DuplicateId, list[rng.below(place) as usize]),
            1 => (IdOutOfRange, NONE),
            _ => (IdOutOfRange, counts[side.other() as usize]),
        };
        list.insert(place as usize, id);

        for mut memory in Memory::both() {
            let room = entries(&profile).map(|entries| entries + 1);
            let (market, workspace) = memory.with_room(counts[0], counts[1], room);
            let load = |market: &mut Market, side, lists: &[Vec<u32>]| {
                let (ids, starts) = ragged(lists);
                market.set_rows(side, &ids, &starts)
            };
            for _alone_and_then_second in 0..2 {
                let Error { kind: found, fault } = load(market, side, &flawed).unwrap_err();
                assert_eq!(
                    (found, fault.side, fault.agent, fault.position, fault.value),
                    (kind, side as u32, agent, place, id)
                );
                assert_eq!(market.entries(side).unwrap_err().kind, NotLoaded);
                load(market, side.other(), lists(&profile, side.other())).unwrap();
            }
            load(market, side, lists(&profile, side)).unwrap();
            market.set_seats(&profile.seats).unwrap();
            assert_holds(market, workspace, &profile);
        }
    }
}
