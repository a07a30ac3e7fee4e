//! Which stable matchings a misreport can bring about.
//!
//! A receiver's *suitors* are the proposers whom she lists and has turned away.
//! She *points* to the partner of her best suitor. A stable matching is the
//! outcome of deferred acceptance exactly when the pointers have no cycle.
//!
//! A proposer's *route* starts at his partner and follows the pointers. By reordering her list
//! a receiver chooses her pointer among her suitors, so she can hold her partners exactly when
//! some suitor *escapes*: his route ends without leading back to her. Such a suitor is her
//! *anchor*. He is the second of the two proposers whom the paper's Lemma 1 moves to the top of
//! her list; the paper finds him by trying everyone.

use super::search::Search;
use crate::base::ids::{NONE, Proposer, Receiver};
use crate::engine::Engine;

/// A receiver on a route, and her partner through whom the route came to her.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub proposer: Proposer,
    pub stop: Receiver,
}

/// The one walk along a route. It does not borrow the engine, so that its user can leave marks
/// on the way. On a cycle it ends once it has been all round.
#[derive(Clone, Copy)]
pub(super) struct Route {
    next: Option<Proposer>,
    steps: u32,
    /// Where it was after the last number of steps that was a power of two. Coming back
    /// there shows a cycle (Brent's method).
    landmark: Receiver,
}

impl Route {
    pub fn of(proposer: Proposer) -> Self {
        Route {
            next: Some(proposer),
            steps: 0,
            landmark: Receiver(NONE),
        }
    }

    pub fn step(&mut self, engine: &Engine<'_>) -> Option<Step> {
        let proposer = self.next?;
        let Some(stop) = engine.partner(proposer) else {
            self.next = None;
            return None;
        };
        if stop == self.landmark {
            return None;
        }
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.landmark = stop;
        }
        self.next = engine.next_in_line(stop);
        Some(Step { proposer, stop })
    }

    /// Goes on until it comes to `receiver`, and returns whether it does.
    pub fn meets(&mut self, engine: &Engine<'_>, receiver: Receiver) -> bool {
        while let Some(step) = self.step(engine) {
            if step.stop == receiver {
                return true;
            }
        }
        false
    }

    /// Whether the pointers ran out. After the last step, the alternative is a cycle.
    fn has_run_out(&self) -> bool {
        self.next.is_none()
    }
}

/// Whether the proposer's route ends without meeting `receiver` or a cycle.
pub(super) fn escapes(engine: &Engine<'_>, proposer: Proposer, receiver: Receiver) -> bool {
    let mut route = Route::of(proposer);
    !route.meets(engine, receiver) && route.has_run_out()
}

/// Whether he has a partner and escapes from a shut receiver, where only her trades have
/// moved anyone. All who have moved then lead back to her, so this stops at the first of them.
pub(super) fn escapes_unmoved(engine: &Engine<'_>, proposer: Proposer) -> bool {
    let (mut route, mut last) = (Route::of(proposer), None);
    while let Some(step) = route.step(engine) {
        if engine.has_changed(step.proposer) {
            return false;
        }
        last = Some(step.stop);
    }
    route.has_run_out() && last.is_some_and(|last| engine.holds_someone(last))
}

/// Whether routes that come to her end there: she is an *end*. Trades never make a new one.
pub(super) fn is_end(engine: &Engine<'_>, receiver: Receiver) -> bool {
    engine.pointer(receiver).is_none() && engine.holds_someone(receiver)
}

/// The end, if there is just one and she is full.
pub(super) fn only_end(engine: &Engine<'_>) -> Option<Receiver> {
    let mut ends = (engine.profile.agents()).filter(|&receiver| is_end(engine, receiver));
    let first = ends.next().filter(|&end| engine.weakest(end).is_some());
    first.filter(|_| ends.next().is_none())
}

/// How many of her first suitors have failed to escape. They fail for good as she
/// goes on trading; so do all who become suitors later.
#[derive(Clone, Copy, Default)]
pub(super) struct Anchors(usize);

impl Anchors {
    /// Her best suitor who escapes.
    pub fn best(&mut self, search: &Search<'_, '_>, receiver: Receiver) -> Option<Proposer> {
        loop {
            let suitor = search.suitors.ids().get(self.0)?;
            if escapes(&search.engine, suitor, receiver) {
                return Some(suitor);
            }
            self.0 += 1;
        }
    }
}
