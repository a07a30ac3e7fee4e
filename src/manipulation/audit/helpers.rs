//! Her best pair over all proposers, in one search.
//!
//! She trades from the truthful run, with everyone truthful. For the partners that she
//! then holds, a proposer who has not moved helps in one of four ways: he does nothing
//! and a suitor anchors them; he anchors them himself; he withholds the proposals that
//! block a suitor's route; or he finds a relay.

use super::relays::lowest_with_relay;
use crate::base::ids::{NONE, Proposer, Rank, Receiver, someone};
use crate::base::slots::IdList;
use crate::engine::Engine;
use crate::manipulation::exhaustive::ExactGoal;
use crate::manipulation::greedy::Goal;
use crate::manipulation::routes::{Anchors, Route, Step, escapes, escapes_unmoved};
use crate::manipulation::search::{Search, Suitors};
use crate::market::MAX_AGENTS;

/// More than the proposers who can arrive between two commits, which clear the marks.
const MOST_MARKS: u32 = 2 * MAX_AGENTS;

/// Receivers on her suitors' routes who might lead out, if their best suitors had not proposed
/// to them.
struct Forks<'s, 'a>(&'s IdList<'a, Receiver>);

/// Some proposer must be able to help.
#[derive(Clone, Copy)]
pub(super) struct AnyHelper {
    receiver: Receiver,
    anchors: Anchors,
    /// No route ends at a receiver before this one. Trades never make a new end.
    first_exit: u32,
    /// The mark of the last look for forks. A new one saves clearing the old.
    mark: u32,
    helper: Option<Proposer>,
}

impl AnyHelper {
    pub fn new(receiver: Receiver) -> Self {
        AnyHelper {
            receiver,
            anchors: Anchors::default(),
            first_exit: 0,
            mark: 0,
            helper: None,
        }
    }

    /// The lowest-numbered helper for the last set that was attained.
    pub fn helper(&self) -> Option<Proposer> {
        self.helper
    }

    /// If a suitor anchors her partners, anyone who has not moved will do as a helper.
    pub fn anchor_and_helper(&mut self, search: &Search<'_, '_>) -> Option<(Proposer, Proposer)> {
        let anchor = self.anchors.best(search, self.receiver)?;
        let mut proposers = search.engine.profile.agents();
        let helper = proposers.find(|&proposer| !search.engine.has_changed(proposer))?;
        Some((anchor, helper))
    }

    fn anyone_escapes(&mut self, engine: &Engine<'_>) -> bool {
        let receivers = engine.profile.receivers.count();
        let is_exit = |stop| engine.pointer(stop).is_none() && engine.holds_someone(stop);
        while self.first_exit < receivers && !is_exit(Receiver(self.first_exit)) {
            self.first_exit += 1;
        }
        self.first_exit < receivers
    }

    /// The lowest-numbered proposer who can be her anchor himself.
    fn lowest_anchor(&self, engine: &Engine<'_>) -> u32 {
        let mut lowest = NONE;
        for (proposer, place) in engine.profile.offers(self.receiver, Rank(0)) {
            if proposer.0 < lowest && place != Rank::UNLISTED && escapes_unmoved(engine, proposer) {
                lowest = proposer.0;
            }
        }
        lowest
    }

    /// At most `wanted` forks. Leaves marks.
    fn find_forks<'s, 'a>(
        &mut self,
        engine: &mut Engine<'_>,
        suitors: &Suitors<'_>,
        wanted: usize,
        forks: &'s mut IdList<'a, Receiver>,
    ) -> Forks<'s, 'a> {
        forks.clear();
        self.mark = self.mark % MOST_MARKS + 1;
        for suitor in suitors.ids().iter() {
            let mut route = Route::of(suitor);
            let mut previous = None;
            while let Some(Step { proposer, stop }) = route.step(engine)
                && !engine.has_changed(proposer)
                && forks.ids().len() < wanted
            {
                forks.extend(previous.filter(|&fork| !self.still_returns(engine, fork)));
                if stop == self.receiver || engine.mark(stop) == self.mark {
                    break;
                }
                engine.set_mark(stop, self.mark);
                previous = Some(stop);
            }
        }
        Forks(forks)
    }

    /// Whether `fork`, if her best suitor withheld his proposals, would lead straight
    /// back to the beneficiary by her second best.
    fn still_returns(&self, engine: &Engine<'_>, fork: Receiver) -> bool {
        let withholder = engine.best_suitor(fork);
        let after_him = Rank(engine.best_suitor_rank(fork).0 + 1);
        let Some((second, _)) = engine.suitors(fork, after_him).next() else {
            return false;
        };
        let mut route = Route::of(second);
        while let Some(step) = route.step(engine)
            && Some(step.proposer) != withholder
        {
            if step.stop == self.receiver || engine.has_changed(step.proposer) {
                return true;
            }
        }
        false
    }

    /// The lowest-numbered proposer who frees an anchor by listing only his partner, or `lowest`.
    fn lowest_withholder(&mut self, search: &mut Search<'_, '_>, mut lowest: u32) -> u32 {
        let (engine, mut loan) = (&mut search.engine, search.answer.lend());
        let forks = self.find_forks(engine, &search.suitors, usize::MAX, loan.receivers());
        engine.roll_back();
        for fork in forks.0.ids().iter() {
            let Some(proposer) = engine.best_suitor(fork).filter(|him| him.0 < lowest) else {
                continue;
            };
            engine.sideline(proposer);
            engine.ascend();
            let is_anchor = |suitor| {
                engine.has_proposed(suitor, self.receiver) && escapes(engine, suitor, self.receiver)
            };
            if search.suitors.ids().iter().any(is_anchor) {
                lowest = proposer.0;
            }
            engine.roll_back();
        }
        lowest
    }
}

impl Goal for AnyHelper {
    fn receiver(&self) -> Receiver {
        self.receiver
    }

    fn may_attain(&mut self, search: &mut Search<'_, '_>) -> bool {
        if self.anchors.best(search, self.receiver).is_some() || self.anyone_escapes(&search.engine)
        {
            return true;
        }
        let (engine, mut loan) = (&mut search.engine, search.answer.lend());
        let forks = self.find_forks(engine, &search.suitors, 1, loan.receivers());
        !forks.0.ids().is_empty()
    }

    fn may_freeze(&self, _: Rank) -> bool {
        true
    }
}

impl ExactGoal for AnyHelper {
    fn restart(&mut self, _: &mut Engine<'_>) {
        (self.anchors, self.first_exit) = (Anchors::default(), 0);
    }

    fn attains(&mut self, search: &mut Search<'_, '_>) -> bool {
        let anchored = self.anchor_and_helper(search);
        let helper = anchored.map(|(_, helper)| helper).or_else(|| {
            if !self.anyone_escapes(&search.engine) {
                return someone(self.lowest_withholder(search, NONE));
            }
            let lowest = self.lowest_anchor(&search.engine);
            let lowest = self.lowest_withholder(search, lowest);
            someone(lowest_with_relay(search, self.receiver, lowest))
        });
        self.helper = helper.or(self.helper);
        helper.is_some()
    }
}
