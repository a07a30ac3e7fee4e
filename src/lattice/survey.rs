//! One pass from the proposers' best stable matching to the receivers' best: the
//! lattice's only use of the engine.

use super::layout::{Move, Shape};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side};
use crate::engine::Seating;
use crate::market::Loaded;
use crate::workspace::Room;

/// What the pass reports. All of one variant come before any of the next.
pub(super) enum Sight {
    FirstCouple(Proposer, Receiver),
    FirstCutoff(Receiver, Rank),
    /// The moves of a rotation come together, each from where the last one went.
    Move(Move),
    LastCutoff(Receiver, Rank),
}

/// Makes every rotation once, and returns how many there are of everything.
pub(super) fn survey(room: &mut Room<'_>, market: Loaded<'_>, mut see: impl FnMut(Sight)) -> Shape {
    let mut engine = room.engine(market, Side::Proposers);
    room.prepare_search(&mut engine);
    for proposer in engine.profile.agents() {
        if let Some(receiver) = engine.partner(proposer) {
            see(Sight::FirstCouple(proposer, receiver));
        }
    }
    let mut swept = 0u64;
    for receiver in engine.profile.agents() {
        swept += u64::from(engine.cutoff(receiver).0);
        see(Sight::FirstCutoff(receiver, engine.cutoff(receiver)));
    }
    let (mut moves, mut rotations) = (0u32, 0u32);
    engine.descend(|engine, start| {
        rotations = rotations.saturating_add(1);
        let mut from = start;
        while let Some(proposer) = engine.weakest(from)
            && let Some(Seating { receiver: to, .. }) = engine.next_choice(proposer)
        {
            moves = moves.saturating_add(1);
            see(Sight::Move(Move {
                proposer,
                from,
                to,
                cutoff: engine.cutoff(from),
                his_next: NONE,
            }));
            from = to;
            if from == start {
                break;
            }
        }
    });
    for receiver in engine.profile.agents() {
        swept -= u64::from(engine.cutoff(receiver).0);
        see(Sight::LastCutoff(receiver, engine.cutoff(receiver)));
    }
    Shape {
        proposers: engine.profile.proposers.count(),
        receivers: engine.profile.receivers.count(),
        moves,
        rotations,
        // Each move passes at least one rank, so this count is the first to overflow.
        swept: u32::try_from(swept).unwrap_or(NONE),
    }
}
