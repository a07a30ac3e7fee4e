//! Loading at every id width, on the vector path and the portable one.

#![cfg(feature = "capi")]

mod caller;
mod reference;

use std::sync::Mutex;

use caller::Caller;
use caller::choices::{Choices, seeded_bytes};
use twosided::{
    ErrorKind, FixedMarket, FixedWorkspace, Market, NONE, Proposer, Rank, Receiver, Side,
};

/// Runs `test` on each path. The choice is the whole process's, so the tests take turns.
fn on_both_paths<T>(test: impl Fn() -> T) -> [T; 2] {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock().unwrap_or_else(|failed| failed.into_inner());
    [true, false].map(|portable| {
        twosided::force_portable(portable);
        #[cfg(target_arch = "x86_64")]
        assert_eq!(
            twosided::uses_vector_instructions(),
            !portable && is_x86_feature_detected!("avx2")
        );
        test()
    })
}

/// Loads each side in every way, with the caller's strides and bad entries, and compares
/// every status, fault, list and rank with the reference.
fn load_every_way(counts: [usize; 2], seeds: u64) {
    let [portable, vector] = on_both_paths(|| {
        let mut seen = Vec::new();
        for seed in 0..seeds {
            let bytes = seeded_bytes(seed, 10_007);
            let mut caller = Caller::new(Choices::new(&bytes), counts);
            for load in [Caller::set_lists, Caller::set_ranks, Caller::set_scores] {
                for side in 0..2 {
                    assert!((0..50).any(|_| load(&mut caller, side)));
                    caller.set_list(side);
                }
                caller.check_contents();
            }
            caller.set_seats();
            caller.what_if();
            seen.push((caller.profile, caller.tally));
        }
        seen
    });
    assert!(portable == vector, "{counts:?}");
}

#[test]
fn small_sides_around_the_vector_blocks() {
    let sizes = [0, 1, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65];
    for proposers in sizes {
        for receivers in sizes {
            load_every_way([proposers, receivers], 3);
        }
    }
}

#[test]
#[ignore = "slow"]
fn sides_around_the_last_8_bit_id() {
    for size in 254..=257 {
        for counts in [[size, 33], [33, size], [size, 255], [size, 256]] {
            load_every_way(counts, 2);
        }
    }
}

#[test]
#[ignore = "slow"]
fn sides_around_the_last_16_bit_id() {
    for size in [65_535, 65_536] {
        load_every_way([size, 3], 1);
        load_every_way([3, size], 1);
    }
}

#[test]
fn a_bad_id_is_found_at_every_position() {
    on_both_paths(|| {
        for others in (1..=40).chain([255, 256, 257, 65_535, 65_536]) {
            let mut memory = vec![0; Market::words_needed(1, others).unwrap()];
            let market = Market::new(&mut memory, 1, others).unwrap();
            let good: Vec<u32> = (0..others).rev().collect();
            for position in (0..others).filter(|&at| at < 20 || others - at <= 20) {
                let id = good[position as usize];
                let too_high = [
                    others,
                    id | 1 << 8,
                    id | 1 << 16,
                    id | 1 << 31,
                    0xFF,
                    0xFFFF,
                ];
                let too_high = too_high.into_iter().filter(|&bad| bad >= others);
                let earlier = good[..position as usize].first().copied();
                let cases = too_high.map(|bad| (bad, ErrorKind::IdOutOfRange));
                for (bad, kind) in cases.chain(earlier.map(|bad| (bad, ErrorKind::DuplicateId))) {
                    let mut row = good.clone();
                    row[position as usize] = bad;
                    let error = market
                        .set_lists(Side::Proposers, &row, row.len())
                        .unwrap_err();
                    let found = (error.kind, error.fault.position, error.fault.value);
                    assert_eq!(found, (kind, position, bad), "among {others}");

                    // Just after the end of the list, the same entry is no fault.
                    if let Some(end) = (position as usize).checked_sub(1) {
                        row[end] = NONE;
                        market.set_lists(Side::Proposers, &row, row.len()).unwrap();
                        assert_eq!(market.list(Proposer(0)).unwrap().len(), end);
                    }
                }
            }
        }
    });
}

/// Short complete lists are checked several at a time, by sums that a flaw must not fool.
#[test]
fn a_flaw_is_found_in_any_row_of_a_narrow_matrix() {
    on_both_paths(|| {
        let mut rng = reference::random::Rng::new(1);
        for (agents, others) in (1..=9).flat_map(|others| [3, 4, 7, 37].map(|a| (a, others))) {
            let mut memory = vec![0; Market::words_needed(agents, others).unwrap()];
            let market = Market::new(&mut memory, agents, others).unwrap();
            let list = |_| {
                reference::random::complete(&mut rng, others)
                    .proposers
                    .remove(0)
            };
            let good: Vec<Vec<u32>> = (0..agents).map(list).collect();
            let mut flaw_in = |agent: u32, row: Vec<u32>| {
                let mut lists = good.clone();
                lists[agent as usize] = row;
                let loaded = market.set_lists(Side::Proposers, &lists.concat(), others as usize);
                let error = loaded.unwrap_err();
                assert_eq!(error.fault.agent, agent);
                (error.kind, error.fault.position as usize)
            };
            for (row, agent) in good.iter().zip(0..) {
                for (at, &id) in row.iter().enumerate() {
                    let with = |bad| [&row[..at], &[bad], &row[at + 1..]].concat();
                    for bad in [
                        others,
                        id + 16,
                        id | 1 << 8,
                        id | 1 << 16,
                        id | 1 << 30,
                        id | 1 << 31,
                    ] {
                        assert_eq!(flaw_in(agent, with(bad)), (ErrorKind::IdOutOfRange, at));
                    }
                    if at > 0 {
                        assert_eq!(flaw_in(agent, with(row[0])), (ErrorKind::DuplicateId, at));
                        assert_eq!(
                            flaw_in(agent, vec![id; row.len()]),
                            (ErrorKind::DuplicateId, 1)
                        );
                    }
                }
            }
            market
                .set_lists(Side::Proposers, &good.concat(), others as usize)
                .unwrap();
            for (row, agent) in good.iter().zip((0..).map(Proposer)) {
                assert!(
                    market
                        .list(agent)
                        .unwrap()
                        .iter()
                        .eq(row.iter().copied().map(Receiver))
                );
                for (&id, rank) in row.iter().zip((0..).map(Rank)) {
                    assert_eq!(market.rank(agent, Receiver(id)), Ok(Some(rank)));
                }
            }
        }
    });
}

#[test]
fn a_fixed_market_in_a_static_serves_every_size_up_to_its_own() {
    static MARKET: Mutex<FixedMarket<260, 260, u16>> = Mutex::new(FixedMarket::new());
    static WORKSPACE: Mutex<FixedWorkspace<260, 260>> = Mutex::new(FixedWorkspace::new());
    let (mut market, mut workspace) = (MARKET.lock().unwrap(), WORKSPACE.lock().unwrap());
    let mut rng = reference::random::Rng::new(1);
    for size in [260, 0, 255, 3, 256] {
        let unloaded = market.reset(size, size).unwrap();
        let refused = unloaded.stable_matching(&mut workspace, Side::Proposers);
        assert_eq!(refused.unwrap_err().kind, ErrorKind::NotLoaded);

        let profile = reference::random::complete(&mut rng, size);
        for (side, lists) in [
            (Side::Proposers, &profile.proposers),
            (Side::Receivers, &profile.receivers),
        ] {
            market
                .set_lists(side, &lists.concat(), size as usize)
                .unwrap();
        }
        let too_many = market.reset(261, 1).map(drop);
        assert_eq!(too_many.unwrap_err().kind, ErrorKind::MemoryTooSmall);
        let matching = market
            .stable_matching(&mut workspace, Side::Proposers)
            .unwrap();
        assert_eq!(
            matching.as_slice(),
            Vec::from_iter(profile.run().into_iter().flatten())
        );
    }
}
