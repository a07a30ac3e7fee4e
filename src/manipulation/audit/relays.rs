//! Which of the proposers who cannot anchor her has a relay, without trying each.
//!
//! A relay lies on a suitor's route already, or her rotation turns such a route aside or
//! brings a new suitor. The accomplice must become her best suitor, which leaves few candidates.

use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::slots::IdList;
use crate::engine::Engine;
use crate::manipulation::options::Outcomes;
use crate::manipulation::relay::find_relay;
use crate::manipulation::routes::{Route, Step, escapes_unmoved};
use crate::manipulation::search::{MAY_RELAY, Search};
use crate::market::sort_by_key;

/// If no more than these escape, trying each costs less than finding the candidates.
/// It changes no answer.
const FEW: usize = 4;

/// The proposers who may have a relay, by id.
struct Candidates<'s, 'a>(&'s IdList<'a, Proposer>);

/// The receivers on her suitors' routes.
struct Stops<'s, 'a>(&'s IdList<'a, Receiver>);

/// The lowest-numbered proposer who has a relay for the shut receiver's partners, or `lowest`.
pub(super) fn lowest_with_relay(
    search: &mut Search<'_, '_>,
    receiver: Receiver,
    lowest: u32,
) -> u32 {
    let (engine, mut loan) = (&mut search.engine, search.answer.lend());
    let (receivers, proposers) = loan.both();
    let candidates = find_candidates(engine, receiver, lowest, receivers, proposers);
    let mut candidates = candidates.0.ids().iter();
    let found = candidates.find(|&proposer| {
        find_relay(engine, (proposer, receiver), Outcomes::Any, receivers).is_some()
    });
    found.map_or(lowest, |proposer| proposer.0)
}

/// The candidates below `lowest`.
fn find_candidates<'s, 'a>(
    engine: &mut Engine<'_>,
    receiver: Receiver,
    lowest: u32,
    stops: &mut IdList<'_, Receiver>,
    candidates: &'s mut IdList<'a, Proposer>,
) -> Candidates<'s, 'a> {
    let lower = engine.profile.agents().take(lowest as usize);
    let escaping = lower.filter(|&proposer| escapes_unmoved(engine, proposer));
    candidates.clear();
    candidates.extend(escaping.take(FEW + 1));
    if candidates.ids().len() <= FEW {
        return Candidates(candidates);
    }
    let Stops(stops) = find_stops(engine, receiver, stops);
    candidates.clear();
    for stop in stops.ids().iter() {
        add(
            engine,
            candidates,
            stop,
            engine.cutoff(stop),
            engine.best_suitor_rank(stop),
        );
    }
    let mut stops = stops.ids().iter();
    if may_move(engine, receiver, Rank::UNLISTED)
        || stops.any(|stop| may_move(engine, stop, engine.best_suitor_rank(stop)))
    {
        engine.roll_back();
        engine.descend(|engine, start| add_rotation(engine, candidates, start));
    }
    engine.roll_back();
    candidates.retain(|proposer| {
        engine.set_tag(proposer, MAY_RELAY, false);
        proposer.0 < lowest && escapes_unmoved(engine, proposer)
    });
    sort_by_key(candidates.as_mut_slice(), |id| id);
    Candidates(candidates)
}

fn find_stops<'s, 'a>(
    engine: &mut Engine<'_>,
    receiver: Receiver,
    stops: &'s mut IdList<'a, Receiver>,
) -> Stops<'s, 'a> {
    stops.clear();
    for (suitor, rank) in engine.profile.offers(receiver, Rank(0)) {
        if rank >= engine.proposals_made(suitor) {
            continue;
        }
        let mut route = Route::of(suitor);
        while let Some(Step { stop, .. }) = route.step(engine)
            && stop != receiver
            && engine.mark(stop) == 0
        {
            engine.set_mark(stop, 1);
            stops.push(stop);
        }
    }
    engine.roll_back();
    Stops(stops)
}

/// Whether a rotation may move anyone above `end` in her list. Only that can give the
/// beneficiary a new suitor or, above a receiver's best suitor, change her pointer.
fn may_move(engine: &mut Engine<'_>, receiver: Receiver, end: Rank) -> bool {
    let mut better = engine
        .profile
        .offers(receiver, Rank(0))
        .take(end.0 as usize);
    better.any(|(proposer, rank)| {
        let partner = engine.partner(proposer).filter(|_| rank != Rank::UNLISTED);
        partner.is_some_and(|partner| engine.meets_a_rotation(partner))
    })
}

/// Adds those whom a receiver on the rotation accepts before it and rejects after.
fn add_rotation(engine: &mut Engine<'_>, candidates: &mut IdList<'_, Proposer>, start: Receiver) {
    let mut last = Some(start);
    while let Some(step) = last.and_then(|last| engine.next_choice(engine.weakest(last)?)) {
        let (relay, weakest) = (step.receiver, engine.cutoff(step.receiver));
        let second = engine
            .held_above(relay, weakest)
            .map_or(Rank(0), |(_, rank)| rank);
        add(engine, candidates, relay, step.rank.max(second), weakest);
        last = Some(relay).filter(|&relay| relay != start);
    }
}

/// Adds the relay's list from `first` up to `end`.
fn add(
    engine: &mut Engine<'_>,
    candidates: &mut IdList<'_, Proposer>,
    relay: Receiver,
    first: Rank,
    end: Rank,
) {
    for proposer in engine
        .profile
        .list(relay)
        .above(end)
        .starting_at(first)
        .iter()
    {
        if !engine.is_tagged(proposer, MAY_RELAY) {
            engine.set_tag(proposer, MAY_RELAY, true);
            candidates.push(proposer);
        }
    }
}
