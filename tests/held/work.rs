//! A held workspace does spare the run. A run writes to every proposer's state, so the words that
//! a call changes show whether it ran, with no need of a clock.

use std::ops::ControlFlow;

use twosided::{
    Market, Misreport, Outcomes, Proposer, PushUps, Receiver, Regret, Scope, Side, Workspace,
};

use crate::questions::dirty;
use crate::support::Memory;

const PROPOSERS: u32 = 6000;
const RECEIVERS: u32 = 800;
const HIM: Proposer = Proposer(17);
const HER: Receiver = Receiver(23);

type Call = fn(&Market, &mut Workspace) -> bool;

const CALLS: [Call; 11] = [
    |market, held| market.self_manipulation(held, HER).is_ok(),
    |market, held| market.shortening_manipulation(held, HER).is_ok(),
    |market, held| (market.accomplice_manipulation(held, HIM, HER, Regret::Forbidden)).is_ok(),
    |market, held| (market.accomplice_manipulation(held, HIM, HER, Regret::Allowed)).is_ok(),
    |market, held| (market.pair_manipulation(held, HIM, HER, Outcomes::Any)).is_ok(),
    |market, held| market.one_for_all(held, HIM, PushUps::Fewest).is_ok(),
    |market, held| market.no_regret_set(held, HIM).is_ok(),
    |market, held| market.stable_matching(held, Side::Proposers).is_ok(),
    |market, held| (market.proposal_occurs(held, &Misreport::TRUTH, HIM, HER)).is_ok(),
    |market, held| market.audit_proposers(held, HIM, 5, |_, _| {}).is_ok(),
    |market, held| {
        let visit = |_: twosided::Finding<'_>| ControlFlow::Continue(());
        market.audit(held, 0..0, 0..5, Scope::Full, visit).is_ok()
    },
];

fn words_changed(market: &Market, held: &Workspace, call: Call) -> usize {
    let [mut before, mut after] = [(); 2].map(|()| dirty(market));
    held.copy_to(&mut before).unwrap();
    assert!(call(market, held.copy_to(&mut after).unwrap()));
    before.iter().zip(&after).filter(|(a, b)| a != b).count()
}

#[test]
fn a_question_touches_only_what_it_searches() {
    let mut memory = Memory::sparse();
    let (market, _) = memory.with_room(PROPOSERS, RECEIVERS, [u64::from(PROPOSERS) * 8; 2]);
    market.generate_schools(8, 1, 0).unwrap();
    let [mut block, mut copy] = [(); 2].map(|()| dirty(market));
    let held = market.hold_run(&mut block).unwrap().1;
    let held = held.copy_to(&mut copy).unwrap();
    // Holding again must not spoil the first run.
    market.hold_run(&mut block).unwrap();
    for (index, call) in CALLS.into_iter().enumerate() {
        let changed = words_changed(market, held, call);
        assert!(changed < PROPOSERS as usize / 4, "{index}: {changed}");
    }

    market.set_list(HIM, &[]).unwrap();
    for call in CALLS {
        assert!(words_changed(market, held, call) >= PROPOSERS as usize / 2);
    }
}
