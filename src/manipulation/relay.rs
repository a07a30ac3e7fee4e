//! Pair manipulation where the two do not list each other.
//!
//! The accomplice cannot be her anchor, but he can be the best suitor of some
//! other receiver, the *relay*, who then points to his partner. A suitor whose
//! route passes the relay escapes along the accomplice's own route.

use super::menu::keep_off_menu;
use super::options::Outcomes;
use super::routes::{Route, escapes};
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::slots::IdList;
use crate::engine::Engine;

/// The receivers who list the accomplice, and whom he can push up without regret.
struct PossibleRelays<'s, 'a>(&'s IdList<'a, Receiver>);

impl<'s, 'a> PossibleRelays<'s, 'a> {
    fn find(
        engine: &mut Engine<'_>,
        accomplice: Proposer,
        memory: &'s mut IdList<'a, Receiver>,
    ) -> Self {
        memory.clear();
        for (relay, rank) in engine.profile.offers(accomplice, Rank(0)) {
            memory.extend((rank != Rank::UNLISTED).then_some(relay));
        }
        keep_off_menu(engine, accomplice, memory);
        PossibleRelays(memory)
    }
}

/// A relay and the anchor whom it frees, for the partners that the shut receiver
/// holds. The accomplice must escape. Changes nothing.
pub(super) fn find_relay(
    engine: &mut Engine<'_>,
    (accomplice, receiver): (Proposer, Receiver),
    outcomes: Outcomes,
    memory: &mut IdList<'_, Receiver>,
) -> Option<(Receiver, Proposer)> {
    debug_assert!(escapes(engine, accomplice, receiver));
    // For a stable outcome, she cannot turn away someone better whom a push-up sends her.
    if outcomes == Outcomes::StableOnly {
        engine.unshut(receiver);
        engine.commit();
    }
    let relays = PossibleRelays::find(engine, accomplice, memory);
    let cutoff = engine.cutoff(receiver);
    // The push-ups add up, which keeps this pass within one run. The first that
    // opens a route also does so alone.
    let relay = relays.0.ids().iter().find(|&relay| {
        engine.push_up(accomplice, relay);
        anchor_via(engine, accomplice, relay, receiver).is_some()
    });
    engine.roll_back();
    let anchor = relay.and_then(|relay| {
        engine.push_up(accomplice, relay);
        anchor_via(engine, accomplice, relay, receiver)
    });
    let same_partners = engine.cutoff(receiver) == cutoff;
    engine.roll_back();
    engine.shut(receiver);
    engine.commit();
    relay.zip(anchor).filter(|_| same_partners)
}

/// If the accomplice, having pushed `relay` up, is her best suitor, returns a suitor of
/// `receiver` whose route passes her.
fn anchor_via(
    engine: &mut Engine<'_>,
    accomplice: Proposer,
    relay: Receiver,
    receiver: Receiver,
) -> Option<Proposer> {
    if engine.profile.rank(relay, accomplice) >= engine.best_suitor_rank(relay) {
        return None;
    }
    // No suitor escapes, so none passes a receiver whose own pointers run out elsewhere.
    let suitor = engine.best_suitor(relay)?;
    if escapes(engine, suitor, receiver) {
        return None;
    }
    // A mark of each relay's own saves clearing the last one's.
    let visited = relay.0 + 1;
    engine.set_mark(receiver, visited);
    let mut first = Rank(0);
    loop {
        let (suitor, rank) = engine.suitors(receiver, first).next()?;
        first = Rank(rank.0 + 1);
        let mut route = Route::of(suitor);
        while let Some(step) = route.step(engine)
            && engine.mark(step.stop) != visited
        {
            if step.stop == relay {
                return Some(suitor);
            }
            engine.set_mark(step.stop, visited);
        }
    }
}
