//! Proposers who help the beneficiary by listing only their partner.
//!
//! Such a *withholder* stops being anyone's suitor. That changes the pointer of each receiver
//! whose best suitor he was, and so may let one of her suitors escape.

use super::routes::{Route, Step, escapes};
use super::search::{MAY_WITHHOLD, Search, Suitors};
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::slots::IdList;
use crate::engine::Engine;

/// The receivers on her suitors' routes whose best suitor has not moved. Only there can
/// a withholder turn a route aside.
struct Forks<'s, 'a>(&'s IdList<'a, Receiver>);

impl<'s, 'a> Forks<'s, 'a> {
    /// Leaves marks, which the caller rolls back.
    fn find(
        engine: &mut Engine<'_>,
        suitors: &Suitors<'_>,
        receiver: Receiver,
        forks: &'s mut IdList<'a, Receiver>,
    ) -> Self {
        forks.clear();
        for suitor in suitors.ids().iter() {
            let (mut route, mut previous) = (Route::of(suitor), None);
            while let Some(Step { proposer, stop }) = route.step(engine)
                && !engine.has_changed(proposer)
            {
                forks.extend(previous);
                if stop == receiver || engine.mark(stop) != 0 {
                    break;
                }
                engine.set_mark(stop, 1);
                previous = Some(stop);
            }
        }
        Forks(forks)
    }
}

impl Search<'_, '_> {
    /// The lowest-numbered withholder who frees an anchor for the shut receiver, or `lowest`.
    pub(super) fn lowest_withholder(&mut self, receiver: Receiver, mut lowest: u32) -> u32 {
        let (engine, mut loan) = (&mut self.engine, self.answer.lend());
        let Forks(forks) = Forks::find(engine, &self.suitors, receiver, loan.receivers());
        engine.roll_back();
        for fork in forks.ids().iter() {
            if let Some(proposer) = engine.best_suitor(fork)
                && proposer.0 < lowest
                && !still_returns(engine, fork, receiver)
            {
                engine.sideline(proposer);
                engine.ascend();
                let is_anchor = |suitor| {
                    engine.has_proposed(suitor, receiver) && escapes(engine, suitor, receiver)
                };
                if self.suitors.ids().iter().any(is_anchor) {
                    lowest = proposer.0;
                }
                engine.roll_back();
            }
        }
        lowest
    }

    /// Tags with [`MAY_WITHHOLD`] everyone whose withholding might free an anchor, and returns
    /// whether it tagged anyone. It only reads and leaves marks, so unlike a real test it can be
    /// done while a trade is pending. The caller rolls back.
    pub(super) fn tag_possible_withholders(&mut self, receiver: Receiver) -> bool {
        let (engine, mut loan) = (&mut self.engine, self.answer.lend());
        let Forks(forks) = Forks::find(engine, &self.suitors, receiver, loan.receivers());
        let mut tagged_anyone = false;
        for fork in forks.ids().iter() {
            if let Some(proposer) = engine.best_suitor(fork)
                && !engine.is_tagged(proposer, MAY_WITHHOLD)
                && !still_returns(engine, fork, receiver)
            {
                engine.set_tag(proposer, MAY_WITHHOLD, true);
                tagged_anyone = true;
            }
        }
        tagged_anyone
    }
}

/// Takes the truthful run to the one in which he withholds. Returns the receivers at whom routes
/// can end then, but could not before.
pub(super) fn withhold<'e>(
    engine: &'e mut Engine<'_>,
    proposer: Proposer,
) -> impl Iterator<Item = Receiver> + 'e {
    engine.sideline(proposer);
    engine.ascend();
    let engine = &*engine;
    engine.receiver_changes().filter_map(|(receiver, before)| {
        let has_lost_her_pointer =
            engine.best_suitor_rank(receiver) != before && engine.pointer(receiver).is_none();
        has_lost_her_pointer.then_some(receiver)
    })
}

/// Whether `fork`, if her best suitor withheld, would lead straight back to `receiver` by
/// her second best.
fn still_returns(engine: &Engine<'_>, fork: Receiver, receiver: Receiver) -> bool {
    let withholder = engine.best_suitor(fork);
    let after_him = Rank(engine.best_suitor_rank(fork).0 + 1);
    let Some((second, _)) = engine.next_suitor(fork, after_him) else {
        return false;
    };
    let mut route = Route::of(second);
    while let Some(step) = route.step(engine)
        && Some(step.proposer) != withholder
    {
        if step.stop == receiver || engine.has_changed(step.proposer) {
            return true;
        }
    }
    false
}
