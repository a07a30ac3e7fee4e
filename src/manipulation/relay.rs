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
        collect_those_who_list(engine, accomplice, memory);
        keep_off_menu(engine, accomplice, memory);
        PossibleRelays(memory)
    }
}

// Outlined, to keep its variables off the stack during the search.
#[inline(never)]
fn collect_those_who_list(
    engine: &Engine<'_>,
    proposer: Proposer,
    list: &mut IdList<'_, Receiver>,
) {
    list.clear();
    for (receiver, rank) in engine.profile.offers(proposer, Rank(0)) {
        list.extend((rank != Rank::UNLISTED).then_some(receiver));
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

/// For an accomplice who escapes but has no relay now: false only if he has none after any more
/// trades of the shut receiver either. Changes nothing.
///
/// A receiver who rejects him already can never become his relay. A trade that brought her onto
/// a route would pass through her, and leave her a better suitor than he is.
pub(super) fn may_find_relay_later(
    engine: &mut Engine<'_>,
    accomplice: Proposer,
    receiver: Receiver,
) -> bool {
    engine.assert_nothing_pending();
    let mut offers = engine.profile.offers(accomplice, Rank(0));
    offers.any(|(relay, rank)| {
        let may_be_relay = rank < engine.cutoff(relay)
            && engine.weakest(relay).is_some()
            && escapes_if_rejected(engine, (accomplice, receiver), relay, rank);
        engine.roll_back();
        may_be_relay
    })
}

/// A relay must reject the accomplice, whom she gives this rank, and so all partners below him.
/// This makes just those rejections, while she and `receiver` take whoever else comes. Any outcome
/// with this relay has them too, so it has the same flaw if they cost someone his seat, fill
/// a vacancy or cut the accomplice's route off.
fn escapes_if_rejected(
    engine: &mut Engine<'_>,
    (accomplice, receiver): (Proposer, Receiver),
    relay: Receiver,
    rank: Rank,
) -> bool {
    let mut last_dropped = Rank(engine.cutoff(relay).0 + 1);
    engine.accept_all_above(receiver, Rank(engine.profile.len(receiver) as u32));
    engine.accept_all_above(relay, rank);
    while escapes(engine, accomplice, receiver) && escapes(engine, accomplice, relay) {
        let weakest = engine.held_above(relay, last_dropped);
        let Some((dropped, his_rank)) = weakest.filter(|&(_, his_rank)| his_rank > rank) else {
            return true;
        };
        last_dropped = his_rank;
        let end = engine.send_on(dropped);
        if end != Some(relay) && end != Some(receiver) {
            break;
        }
    }
    false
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
        let (suitor, rank) = engine.next_suitor(receiver, first)?;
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
