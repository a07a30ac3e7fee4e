//! Every query of the Rust interface, with its whole answer as text.

use std::fmt::Debug;
use std::ops::ControlFlow;

use twosided::{
    Lattice, Market, Misreport, Outcomes, Proposer, PushUps, Receiver, Regret, Scope, Side,
    Workspace,
};

use crate::reference::Profile;
use crate::reference::random::{self, Rng};

const KINDS: u32 = 26;

#[derive(Clone, Copy, Debug)]
pub struct Question {
    kind: u32,
    proposer: Proposer,
    receiver: Receiver,
}

/// Markets with many gains, with seats, and with short or empty lists.
pub fn market(rng: &mut Rng) -> Profile {
    let size = 3 + rng.below(10);
    match rng.below(4) {
        0 => random::complete(rng, size),
        1 => random::nearly_complete(rng, size),
        2 => random::with_seats(rng, size),
        _ => random::general(rng, size),
    }
}

/// Memory for a held workspace, full of ones and zeros that mean nothing.
pub fn dirty(market: &Market) -> Vec<u64> {
    let (proposers, receivers) = (market.count(Side::Proposers), market.count(Side::Receivers));
    vec![0xA5A5_5A5A_A5A5_5A5A; Workspace::held_words_needed(proposers, receivers).unwrap()]
}

/// A copy of a held workspace in `memory`, which the market's borrow does not bind.
pub fn held_copy<'a>(market: &mut Market, memory: &'a mut Vec<u64>) -> &'a mut Workspace {
    let mut original = dirty(market);
    *memory = dirty(market);
    let (_, held) = market.hold_run(&mut original).unwrap();
    held.copy_to(memory).unwrap()
}

/// Asks `count` random questions of both workspaces.
pub fn assert_same_answers(
    rng: &mut Rng,
    count: u32,
    market: &Market,
    [held, fresh]: [&mut Workspace; 2],
) {
    for _ in 0..count {
        let question = Question::random(rng, market);
        assert_eq!(
            question.ask(market, held),
            question.ask(market, fresh),
            "{question:?}"
        );
    }
}

fn text(answer: impl Debug) -> String {
    format!("{answer:?}")
}

impl Question {
    /// Now and then an id is out of range, so that the call fails.
    pub fn random(rng: &mut Rng, market: &Market) -> Self {
        Question {
            kind: rng.below(KINDS),
            proposer: Proposer(rng.below(market.count(Side::Proposers) + 1)),
            receiver: Receiver(rng.below(market.count(Side::Receivers) + 1)),
        }
    }

    pub fn ask(self, market: &Market, scratch: &mut Workspace) -> String {
        let (him, her) = (self.proposer, self.receiver);
        let (proposers, receivers) = (market.count(Side::Proposers), market.count(Side::Receivers));
        let reversed: Vec<u32> = (market.list(her).iter())
            .flat_map(|list| list.iter().rev().map(|proposer| proposer.0))
            .collect();
        let (truth, lie) = (
            Misreport::TRUTH,
            Misreport::TRUTH.with_receiver(her, &reversed),
        );
        let mut shown = Vec::new();
        let answer = match self.kind {
            0 => text(market.self_manipulation(scratch, her)),
            1 => text(market.shortening_manipulation(scratch, her)),
            2 => text(market.attainable_partners(scratch, her)),
            3 => text(market.accomplice_manipulation(scratch, him, her, Regret::Forbidden)),
            4 => text(market.accomplice_manipulation(scratch, him, her, Regret::Allowed)),
            5 => text(market.pair_manipulation(scratch, him, her, Outcomes::Any)),
            6 => text(market.pair_manipulation(scratch, him, her, Outcomes::StableOnly)),
            7 => text(market.one_for_all(scratch, him, PushUps::All)),
            8 => text(market.one_for_all(scratch, him, PushUps::Fewest)),
            9 => text(market.no_regret_set(scratch, him)),
            10 => text(market.push_up_chain(scratch, him, her, |step| shown.push(text(step)))),
            11 => text(market.stable_matching(scratch, Side::Proposers)),
            12 => text(market.stable_matching(scratch, Side::Receivers)),
            13 => text(market.what_if(scratch, &lie)),
            14 => text(market.trace(scratch, Side::Proposers, &truth, |step| {
                shown.push(text(step));
            })),
            15 => text(market.proposal_occurs(scratch, &truth, him, her)),
            16 => text(market.proposers_of(scratch, &truth, her)),
            17 => {
                text(market.new_proposals(scratch, &lie, |from, to| shown.push(text((from, to)))))
            }
            18 => text(market.push_up(scratch, him, &[her.0])),
            19 => text(market.varying_agents::<Receiver>(scratch)),
            20 => text(Lattice::words_needed(market, scratch)),
            21 => text(
                market.audit_receivers(scratch, her, receivers - her.0, |_, report| {
                    shown.push(text(report));
                }),
            ),
            22 => text(
                market.audit_proposers(scratch, him, proposers - him.0, |_, report| {
                    shown.push(text(report));
                }),
            ),
            // The audit of some, of all, and of all but broken off.
            kind => {
                let (hers, his) = match kind {
                    23 => (her.0..receivers, 0..him.0),
                    _ => (0..receivers, 0..proposers),
                };
                text(market.audit(scratch, hers, his, Scope::Full, |finding| {
                    shown.push(text(finding));
                    match kind == 25 && shown.len() > him.0 as usize {
                        true => ControlFlow::Break(()),
                        false => ControlFlow::Continue(()),
                    }
                }))
            }
        };
        text((answer, shown))
    }
}
