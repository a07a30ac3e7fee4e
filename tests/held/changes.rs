//! No stale answer after a change, or from another market.

use twosided::{Market, Model, NONE, Proposer, Receiver, Side, TextOptions, TieBreak};

use crate::questions::{assert_same_answers, dirty, held_copy, market};
use crate::reference::random::{self, Rng};
use crate::support::{Memory, contents, flat, ragged};

const SIZE: u32 = 8;
const ROW: usize = SIZE as usize;

fn shuffled(rng: &mut Rng) -> Vec<Vec<u32>> {
    random::complete(rng, SIZE).proposers
}

type Change = fn(&mut Market, &mut Rng);

const CHANGES: [Change; 11] = [
    |market, rng| market.set_list(Proposer(0), &shuffled(rng)[0]).unwrap(),
    |market, _| market.set_list(Receiver(0), &[]).unwrap(),
    |market, _| market.set_seats(&[0, 2, 1, 1, 1, 1, 1, 1]).unwrap(),
    |market, rng| {
        let lists = flat(&shuffled(rng), ROW);
        market.set_lists(Side::Proposers, &lists, ROW).unwrap();
    },
    |market, rng| {
        let ranks = flat(&shuffled(rng), ROW);
        market.set_ranks(Side::Receivers, &ranks, ROW).unwrap();
    },
    |market, rng| {
        let (ids, starts) = ragged(&shuffled(rng));
        market.set_rows(Side::Receivers, &ids, &starts).unwrap();
    },
    |market, rng| {
        let seed = rng.below(1000).into();
        (market.generate(Side::Proposers, Model::Uniform, None, seed, 0)).unwrap();
    },
    |market, rng| (market.generate_schools(4, rng.below(1000).into(), 0)).unwrap(),
    |market, rng| {
        let ties = TieBreak::Lottery(rng.below(1000).into());
        (market.set_scores(Side::Receivers, &[1.0; ROW * ROW], ROW, 0.0, ties)).unwrap();
    },
    |market, rng| {
        let mut text = format!("{SIZE} {SIZE}\n");
        for lists in [shuffled(rng), shuffled(rng)] {
            for (agent, list) in (1..).zip(lists) {
                let ids: Vec<_> = list.iter().map(|id| (id + 1).to_string()).collect();
                text += &format!("{agent}: {}\n", ids.join(" "));
            }
        }
        (market.read_text(text.as_bytes(), TextOptions::default())).unwrap();
    },
    // A load that fails halfway, and leaves its side unloaded.
    |market, rng| {
        let mut lists = flat(&shuffled(rng), ROW);
        lists[4 * ROW] = NONE - 1;
        market.set_lists(Side::Proposers, &lists, ROW).unwrap_err();
    },
];

#[test]
fn after_each_kind_of_change() {
    let mut rng = Rng::new(5);
    for change in CHANGES.iter().cycle().take(3 * CHANGES.len()) {
        for mut memory in Memory::both() {
            let (market, fresh) = memory.load(&random::complete(&mut rng, SIZE));
            let mut block = Vec::new();
            let held = held_copy(market, &mut block);
            assert_same_answers(&mut rng, 10, market, [held, fresh]);
            change(market, &mut rng);
            assert_same_answers(&mut rng, 30, market, [held, fresh]);
            // Holding the changed market must not make the old run look valid.
            let _ = market.hold_run(&mut dirty(market));
            assert_same_answers(&mut rng, 30, market, [held, fresh]);
        }
    }
}

#[test]
fn another_market_at_the_same_address() {
    let mut rng = Rng::new(6);
    let mut memory = vec![0; Market::words_needed(SIZE, SIZE).unwrap()];
    let (mut block, mut other) = (Vec::new(), Memory::default());
    let (_, fresh) = other.blank(SIZE, SIZE);
    let load = |market: &mut Market, rng: &mut Rng| {
        for side in [Side::Proposers, Side::Receivers] {
            (market.set_lists(side, &flat(&shuffled(rng), ROW), ROW)).unwrap();
        }
    };
    let first = Market::new(&mut memory, SIZE, SIZE).unwrap();
    load(first, &mut rng);
    let held = held_copy(first, &mut block);
    for _ in 0..10 {
        // It is made by the same calls, so a count of changes would not tell it from the first.
        let next = Market::new(&mut memory, SIZE, SIZE).unwrap();
        load(next, &mut rng);
        assert_same_answers(&mut rng, 20, next, [held, fresh]);
        next.hold_run(&mut dirty(next)).unwrap();
        assert_same_answers(&mut rng, 20, next, [held, fresh]);
    }
}

#[test]
fn other_markets_in_between() {
    let mut rng = Rng::new(7);
    let (mut memory, mut block) = (Memory::default(), Vec::new());
    let (own, fresh) = memory.load(&random::complete(&mut rng, 16));
    let held = held_copy(own, &mut block);
    for _ in 0..20 {
        // The same lists in the other storage count as another market.
        for profile in [market(&mut rng), contents(own)] {
            let mut memory = Memory::sparse();
            let (other, _) = memory.load(&profile);
            other.hold_run(&mut dirty(other)).unwrap();
            assert_same_answers(&mut rng, 10, other, [held, fresh]);
            assert_same_answers(&mut rng, 10, own, [held, fresh]);
        }
    }
}
