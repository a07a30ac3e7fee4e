//! Loading whole sides.

use std::mem::MaybeUninit;

use twosided::{MAX_AGENTS, MAX_ENTRIES, TieBreak, lottery_order};

use crate::*;

/// Loads a side in one of the five ways.
fn load(market: &mut Market, side: Side, lists: &[Vec<u32>], way: u32) {
    let others = market.count(side.other()) as usize;
    let mut ranks = vec![NONE; lists.len() * others];
    for (agent, list) in lists.iter().enumerate() {
        for (rank, &id) in (0..).zip(list) {
            ranks[agent * others + id as usize] = rank;
        }
    }
    let scores = Vec::from_iter(ranks.iter().map(|&rank| f64::from(NONE - rank)));
    let (ids, starts) = ragged(lists);
    match way {
        0 => market.set_rows(side, &ids, &starts),
        1 => market.set_lists(side, &flat(lists, others), others),
        2 => market.set_ranks(side, &ranks, others),
        3 => market.set_scores(side, &scores, others, 0.0, TieBreak::Lottery(1)),
        _ => market.set_lists(side, &[], 0).and_then(|()| {
            let mut agents = lists.iter().enumerate().rev();
            agents.try_for_each(|(agent, list)| set_list(market, side, agent as u32, list))
        }),
    }
    .unwrap();
}

fn load_every_way(rng: &mut Rng, counts: [u32; 2], longest: u32) {
    let [old, profile] = [(); 2].map(|()| random_profile(rng, counts, longest));
    let room = [0, 1].map(|side| entries(&old)[side].max(entries(&profile)[side]));
    for mut memory in Memory::both() {
        let (market, workspace) = memory.with_room(counts[0], counts[1], room);
        for profile in [&old, &profile] {
            let mut sides = SIDES;
            rng.shuffle(&mut sides);
            for side in sides {
                load(market, side, lists(profile, side), rng.below(5));
            }
            market.set_seats(&profile.seats).unwrap();
            assert_holds(market, workspace, profile);
        }
    }
}

#[test]
fn small_markets_in_either_order_and_again() {
    let rng = &mut Rng::new(1);
    for _ in 0..1000 {
        let counts = [rng.below(9), rng.below(9)];
        load_every_way(rng, counts, 9);
    }
}

/// Linking treats a place past 254 apart.
#[test]
fn long_lists_and_unequal_sides() {
    let rng = &mut Rng::new(2);
    for counts in [[280, 270], [20, 300], [300, 20]] {
        for longest in [10, 1000] {
            load_every_way(rng, counts, longest);
        }
    }
}

/// Linking guesses that each receiver lists her applicants. Here she does, or lists as
/// many others, or has the list of another receiver.
#[test]
fn lists_that_are_mutual_or_only_look_so() {
    let rng = &mut Rng::new(5);
    for round in 0..600 {
        let counts = [6 + rng.below(20), 1 + rng.below(6)];
        let mut profile = random_profile(rng, counts, 6);
        for (her, list) in (0..).zip(&mut profile.receivers) {
            let applies = |&him: &u32| profile.proposers[him as usize].contains(&her);
            *list = (0..counts[0]).filter(applies).collect();
            rng.shuffle(list);
        }
        let lists = &mut profile.receivers;
        match round % 3 {
            0 => {}
            1 => (lists.iter_mut().flatten()).for_each(|him| *him = (*him + 1) % counts[0]),
            _ => rng.shuffle(lists),
        }
        let mut memory = Memory::sparse();
        let (market, workspace) = memory.load(&profile);
        assert_holds(market, workspace, &profile);
    }
}

#[test]
fn a_side_with_most_of_the_entries_is_linked_in_rounds() {
    let rng = &mut Rng::new(3);
    let mut profile = random_profile(rng, [60, 50], 50);
    profile
        .receivers
        .iter_mut()
        .for_each(|list| list.truncate(3));
    let mut memory = Memory::sparse();
    let (market, workspace) = memory.load(&profile);
    assert_holds(market, workspace, &profile);
}

/// The vector code takes rows of up to 8 ids, of up to 255 and of more in different ways.
#[test]
fn complete_lists_of_every_width_and_a_bad_id_among_them() {
    let rng = &mut Rng::new(5);
    let widths = (1..=34).chain([50, 70, 255, 256, 300]);
    for (width, height) in widths.flat_map(|width| [1, 2, 9, 33, 70].map(|height| (width, height)))
    {
        let side = SIDES[rng.below(2) as usize];
        let mut counts = [width; 2];
        counts[side as usize] = height;
        let mut profile = random_profile(rng, counts, 0);
        let sides = [&mut profile.proposers, &mut profile.receivers];
        for (lists, others) in sides.into_iter().zip([counts[1], counts[0]]) {
            for list in lists {
                list.extend(0..others);
                rng.shuffle(list);
            }
        }
        let mut memory = Memory::default();
        let (market, workspace) = memory.load(&profile);
        assert_holds(market, workspace, &profile);

        let good = lists(&profile, side).concat();
        for flaw in 0..12 {
            let (agent, place) = match flaw < 6 {
                true => (height - 1, width - 1),
                false => (rng.below(height), rng.below(width)),
            };
            let (first, cell) = ((agent * width) as usize, (agent * width + place) as usize);
            let bad = match flaw % 6 {
                0 if place > 0 => good[first + rng.below(place) as usize],
                0 | 1 => width,
                high => good[cell] | 1 << [8 + u32::from(width > 256), 16, 30, 31][high - 2],
            };
            let mut matrix = good.clone();
            matrix[cell] = bad;
            let error = market.set_lists(side, &matrix, width as usize).unwrap_err();
            let fault = error.fault;
            assert_eq!(
                (fault.agent, fault.position, fault.value),
                (agent, place, bad)
            );
        }
        market.set_lists(side, &good, width as usize).unwrap();
        assert_holds(market, workspace, &profile);
    }
}

#[test]
fn rows_need_not_start_at_the_first_id() {
    for mut memory in Memory::both() {
        let (market, _) = memory.with_room(2, 3, [3, 0]);
        market
            .set_rows(Side::Proposers, &[9, 2, 0, 1, 9], &[1, 3, 4])
            .unwrap();
        market.set_rows(Side::Receivers, &[], &[0; 4]).unwrap();
        assert_eq!(contents(market).proposers, [vec![2, 0], vec![1]]);
    }
}

#[test]
fn a_sparse_market_lives_in_uninitialised_memory() {
    let profile = random_profile(&mut Rng::new(4), [6, 5], 4);
    let [his, hers] = entries(&profile);
    let words = Market::sparse_words_needed(6, 5, his, hers).unwrap();
    let mut memory = vec![MaybeUninit::uninit(); words];
    let short = Market::new_sparse_in(&mut memory[1..], 6, 5, his, hers);
    assert_eq!(short.unwrap_err().kind, ErrorKind::MemoryTooSmall);
    let market = Market::new_sparse_in(&mut memory, 6, 5, his, hers).unwrap();
    for side in SIDES {
        load(market, side, lists(&profile, side), 0);
    }
    market.set_seats(&profile.seats).unwrap();
    assert_holds(market, Memory::default().blank(6, 5).1, &profile);
}

#[test]
fn a_sparse_market_takes_10_bytes_an_entry_and_32_an_agent() {
    let counts = [4, 5, 255, 45_000, 1_000_000, MAX_AGENTS];
    for (proposers, receivers) in counts.iter().flat_map(|&p| counts.map(|r| (p, r))) {
        for entries in [0, 1, 7, 10_000_000] {
            let words = Market::sparse_words_needed(proposers, receivers, entries, entries);
            let most = 20 * entries + 32 * u64::from(proposers + receivers);
            assert!(
                8 * words.unwrap() as u64 <= most,
                "{proposers} × {receivers}, {entries}"
            );
        }
    }
    for (agents, entries) in [(MAX_AGENTS + 1, 0), (1, MAX_ENTRIES + 1), (1, u64::MAX)] {
        let refusals = [
            Market::sparse_words_needed(agents, 1, entries, 0),
            Market::sparse_words_needed(1, agents, 0, entries),
        ];
        assert_eq!(refusals, [Err(ErrorKind::TooLarge.into()); 2]);
    }
}

#[test]
fn short_lists_prefer_sparse_storage() {
    assert!(Market::prefers_sparse(45_000, 6_000, 585_000, 585_000));
    assert!(Market::prefers_sparse(
        1_000_000, 20_000, 10_000_000, 10_000_000
    ));
    assert!(!Market::prefers_sparse(1000, 1000, 1_000_000, 1_000_000));
    assert!(!Market::prefers_sparse(3, 2, 0, 0));
}

#[test]
fn the_lottery_order_is_the_one_that_breaks_ties() {
    let mut memory = Memory::default();
    let (market, _) = memory.blank(40, 40);
    for side in SIDES {
        market
            .set_scores(side, &[1.0; 1600], 40, 0.0, TieBreak::Lottery(7))
            .unwrap();
    }
    for side in SIDES {
        let mut order = [0; 40];
        lottery_order(7, side.other(), &mut order);
        assert_eq!(lists(&contents(market), side)[0], order);
    }
}
