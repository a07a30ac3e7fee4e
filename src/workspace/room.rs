//! How a query divides a workspace.

#[cfg(feature = "held")]
use super::kept::Kept;
use super::survey::{SurveyMemory, survey_numbers};
use crate::base::ids::{Agent, Side};
use crate::base::memory::take_mut;
use crate::base::slots::{IdList, PerAgent};
use crate::base::views::Matching;
use crate::engine::Engine;
use crate::market::{Loaded, Market};

/// What a query has not yet taken of a workspace that is large enough for its market. Beside an
/// engine there is room for five numbers a proposer and three a receiver. They hold anything.
pub(crate) struct Room<'a> {
    rest: &'a mut [u32],
    counts: [u32; 2],
    #[cfg(feature = "held")]
    kept: Kept<'a>,
}

impl<'a> Room<'a> {
    /// The first `scratch` numbers are scratch memory, and any others a held run.
    pub(super) fn new(mut numbers: &'a mut [u32], scratch: usize, market: &Market) -> Self {
        let counts = [market.count(Side::Proposers), market.count(Side::Receivers)];
        Room {
            rest: take_mut(&mut numbers, scratch),
            counts,
            #[cfg(feature = "held")]
            kept: Kept::find(numbers, market, counts),
        }
    }

    /// The same room, for a while. What is taken from the copy is free again afterwards.
    #[cfg(feature = "groups")]
    pub fn reborrow(&mut self) -> Room<'_> {
        Room {
            rest: self.rest,
            counts: self.counts,
            #[cfg(feature = "held")]
            kept: self.kept.reborrow(),
        }
    }

    fn take(&mut self, count: usize) -> &'a mut [u32] {
        debug_assert!(count <= self.rest.len());
        take_mut(&mut self.rest, count)
    }

    /// An engine under the true lists, which has yet to run.
    pub fn engine<'m>(&mut self, market: Loaded<'m>, proposing: Side) -> Engine<'m>
    where
        'a: 'm,
    {
        let ([proposers, receivers], [per_proposer, per_receiver]) = (self.counts, Engine::NUMBERS);
        let numbers = per_proposer * proposers as usize + per_receiver * receivers as usize;
        Engine::new(market, proposing, self.take(numbers))
    }

    /// Gives the held run to an engine in which the proposers propose, if the workspace holds
    /// this market's. Otherwise it returns false, and the engine must run.
    pub fn resume<'m>(&mut self, _engine: &mut Engine<'m>) -> bool
    where
        'a: 'm,
    {
        #[cfg(feature = "held")]
        if let Some(run) = self.kept.take_run() {
            _engine.resume(run);
            return true;
        }
        false
    }

    /// Takes an engine in which the proposers propose to the end of the truthful run, where
    /// searches begin.
    pub fn prepare_search<'m>(&mut self, engine: &mut Engine<'m>)
    where
        'a: 'm,
    {
        if !self.resume(engine) {
            engine.run_for_search();
        }
    }

    /// As [`Room::prepare_search`], for a query that only reads who proposed to whom.
    pub fn finish_run<'m>(&mut self, engine: &mut Engine<'m>)
    where
        'a: 'm,
    {
        if !self.resume(engine) {
            engine.run(None);
        }
    }

    /// The present matching of an engine in which the proposers propose.
    pub fn matching(&mut self, engine: &Engine<'_>) -> Matching<'a> {
        #[cfg(feature = "held")]
        if engine.is_held()
            && let Some(results) = self.kept.take_results(self.counts)
        {
            return results.matching.update(engine);
        }
        let mut partners = self.per_agent();
        engine.write_partners(&mut partners);
        Matching(partners.into_slice())
    }

    /// The survey that goes with the held run, or else scratch memory for one.
    pub fn survey(&mut self) -> SurveyMemory<'a> {
        #[cfg(feature = "held")]
        if let Some(results) = self.kept.take_results(self.counts) {
            let mut survey = SurveyMemory::carve(results.survey, self.counts);
            survey.steps_done = Some(results.steps_done);
            return survey;
        }
        SurveyMemory::carve(self.take(survey_numbers(self.counts)), self.counts)
    }

    /// Makes the run that a new held workspace is to keep.
    #[cfg(feature = "held")]
    pub(super) fn make_held_run(mut self, market: Loaded<'a>) {
        let mut engine = self.engine(market, Side::Proposers);
        self.resume(&mut engine);
        engine.run_for_search();
        if let Some(results) = self.kept.take_results(self.counts) {
            results.matching.start(&engine);
        }
    }

    /// A number for each agent of a side.
    pub fn numbers(&mut self, side: Side) -> &'a mut [u32] {
        self.take(side.pick(self.counts) as usize)
    }

    pub fn per_agent<A: Agent>(&mut self) -> PerAgent<'a, A> {
        PerAgent::new(self.numbers(A::SIDE))
    }

    pub fn list<A: Agent>(&mut self) -> IdList<'a, A> {
        IdList::new(self.numbers(A::SIDE))
    }
}
