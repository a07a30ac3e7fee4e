//! How a query divides a workspace.

use crate::base::ids::{Agent, Side};
use crate::base::memory::take_mut;
use crate::base::slots::{IdList, PerAgent};
use crate::engine::Engine;
use crate::market::Loaded;

/// What is left of a workspace that is large enough for a market. After the engine
/// come five arrays for proposers and three for receivers, all dirty.
pub(crate) struct Room<'a> {
    rest: &'a mut [u32],
    counts: [u32; 2],
}

impl<'a> Room<'a> {
    pub(super) fn new(rest: &'a mut [u32], counts: [u32; 2]) -> Self {
        Room { rest, counts }
    }

    fn take(&mut self, count: usize) -> &'a mut [u32] {
        debug_assert!(count <= self.rest.len());
        take_mut(&mut self.rest, count)
    }

    /// An engine under the true lists.
    #[cfg_attr(for_speed, inline(always))]
    pub fn engine<'m>(&mut self, market: Loaded<'m>, proposing: Side) -> Engine<'m>
    where
        'a: 'm,
    {
        let [proposers, receivers] = self.counts.map(|count| count as usize);
        let [per_proposer, per_receiver] = Engine::NUMBERS;
        Engine::new(
            market,
            proposing,
            self.take(per_proposer * proposers + per_receiver * receivers),
        )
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
