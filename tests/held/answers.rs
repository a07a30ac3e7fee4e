//! The same answers after any other calls, failed ones too, and from a copy.

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::thread;

use twosided::{ErrorKind, Scope, Side, Workspace};

use crate::questions::{assert_same_answers, dirty, market};
use crate::reference::random::{self, Rng};
use crate::support::Memory;

fn in_any_order(seed: u64, markets: u32) {
    let mut rng = Rng::new(seed);
    for _ in 0..markets {
        let profile = market(&mut rng);
        for mut memory in Memory::both() {
            let (market, fresh) = memory.load(&profile);
            let mut block = dirty(market);
            let (market, held) = market.hold_run(&mut block).unwrap();
            assert_same_answers(&mut rng, 80, market, [held, fresh]);
        }
    }
}

#[test]
fn questions_in_any_order() {
    in_any_order(1, 100);
}

#[test]
#[ignore = "slow"]
fn questions_in_any_order_on_more_markets() {
    in_any_order(2, 5000);
}

/// With lists this long, an accomplice with regret runs afresh beside the held run.
#[test]
fn long_lists() {
    let mut rng = Rng::new(8);
    let mut memory = Memory::default();
    let (market, fresh) = memory.load(&random::complete(&mut rng, 130));
    let mut block = dirty(market);
    let (market, held) = market.hold_run(&mut block).unwrap();
    assert_same_answers(&mut rng, 100, market, [held, fresh]);
}

/// A copy is taken after some questions, when the last answer is still in the workspace.
#[test]
fn each_thread_asks_a_copy() {
    let mut rng = Rng::new(3);
    let mut memory = Memory::default();
    let (market, fresh) = memory.load(&random::complete(&mut rng, 20));
    let mut blocks = [(); 5].map(|()| dirty(market));
    let [block, copies @ ..] = &mut blocks;
    let (market, held) = market.hold_run(block).unwrap();
    thread::scope(|scope| {
        for (seed, [copy, own]) in (0..).zip(copies.as_chunks_mut().0) {
            assert_same_answers(&mut rng, 20, market, [held, fresh]);
            let workspaces = [held.copy_to(copy).unwrap(), fresh.copy_to(own).unwrap()];
            scope.spawn(move || assert_same_answers(&mut Rng::new(seed), 100, market, workspaces));
        }
    });
}

#[test]
fn a_visitor_that_panics_leaves_the_run_whole() {
    let mut rng = Rng::new(4);
    let mut memory = Memory::default();
    let (market, fresh) = memory.load(&random::complete(&mut rng, 30));
    let mut block = dirty(market);
    let (market, held) = market.hold_run(&mut block).unwrap();
    for last in 0..10 {
        let mut seen = 0..last;
        let audit = || {
            market.audit(held, 0..30, 0..30, Scope::Full, |_| match seen.next() {
                Some(_) => ControlFlow::Continue(()),
                None => resume_unwind(Box::new(())),
            })
        };
        assert!(catch_unwind(AssertUnwindSafe(audit)).is_err());
        assert_same_answers(&mut rng, 10, market, [held, fresh]);
    }
}

#[test]
fn holding_that_fails_writes_nothing() {
    let mut memory = Memory::default();
    let (market, _) = memory.blank(2, 2);
    let mut block = dirty(market);
    market.set_lists(Side::Proposers, &[0, 1, 0, 1], 2).unwrap();
    let refusal = market.hold_run(&mut block).unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::NotLoaded);

    market.set_lists(Side::Receivers, &[0, 1, 0, 1], 2).unwrap();
    let refusal = market.hold_run(&mut block[1..]).unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::MemoryTooSmall);
    assert_eq!(block, dirty(market));

    let mut short = dirty(market).split_off(1);
    let (_, held) = market.hold_run(&mut block).unwrap();
    let refusal = held.copy_to(&mut short).unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::MemoryTooSmall);

    let refusal = Workspace::held_words_needed(u32::MAX, 1).unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::TooLarge);
}
