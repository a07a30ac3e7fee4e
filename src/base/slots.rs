//! Scratch arrays that cannot panic. The kernel validates ids on entry, so a
//! miss here is a bug: test builds assert, and release builds skip the access.

use core::marker::PhantomData;

use crate::base::ids::Agent;
use crate::base::views::Ids;

/// One value for each agent of a side.
pub(crate) struct PerAgent<'a, A, V = u32> {
    values: &'a mut [V],
    side: PhantomData<A>,
}

impl<'a, A: Agent, V: Copy + Default> PerAgent<'a, A, V> {
    pub fn new(values: &'a mut [V]) -> Self {
        let side = PhantomData;
        PerAgent { values, side }
    }

    pub fn reborrow(&mut self) -> PerAgent<'_, A, V> {
        PerAgent::new(self.values)
    }

    pub fn get(&self, agent: A) -> V {
        let value = self.values.get(agent.id() as usize);
        debug_assert!(value.is_some());
        value.copied().unwrap_or_default()
    }

    pub fn get_mut(&mut self, agent: A) -> Option<&mut V> {
        let value = self.values.get_mut(agent.id() as usize);
        debug_assert!(value.is_some());
        value
    }

    pub fn set(&mut self, agent: A, value: V) {
        if let Some(slot) = self.get_mut(agent) {
            *slot = value;
        }
    }

    pub fn fill(&mut self, value: V) {
        self.values.fill(value);
    }

    pub fn copy_from(&mut self, other: &PerAgent<'_, A, V>) {
        debug_assert_eq!(self.values.len(), other.values.len());
        if self.values.len() == other.values.len() {
            self.values.copy_from_slice(other.values);
        }
    }

    pub fn as_slice(&self) -> &[V] {
        self.values
    }

    pub fn as_mut_slice(&mut self) -> &mut [V] {
        self.values
    }

    pub fn into_slice(self) -> &'a [V] {
        self.values
    }
}

/// A list with room for every agent of a side once.
pub(crate) struct IdList<'a, A> {
    ids: &'a mut [u32],
    len: usize,
    side: PhantomData<A>,
}

impl<'a, A: Agent> IdList<'a, A> {
    pub fn new(ids: &'a mut [u32]) -> Self {
        let side = PhantomData;
        IdList { ids, len: 0, side }
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn push(&mut self, agent: A) {
        debug_assert!(self.len < self.ids.len());
        if let Some(slot) = self.ids.get_mut(self.len) {
            *slot = agent.id();
            self.len += 1;
        }
    }

    pub fn pop(&mut self) -> Option<A> {
        self.len = self.len.checked_sub(1)?;
        self.ids.get(self.len).map(|&id| A::from_id(id))
    }

    pub fn as_mut_slice(&mut self) -> &mut [u32] {
        self.ids.get_mut(..self.len).unwrap_or_default()
    }

    /// Asks `keep` about each agent, in order.
    pub fn retain(&mut self, mut keep: impl FnMut(A) -> bool) {
        for index in 0..core::mem::take(&mut self.len) {
            let agent = self.ids.get(index).map(|&id| A::from_id(id));
            self.extend(agent.filter(|&agent| keep(agent)));
        }
    }

    pub fn extend(&mut self, agents: impl IntoIterator<Item = A>) {
        agents.into_iter().for_each(|agent| self.push(agent));
    }

    pub fn ids(&self) -> Ids<'_, A> {
        Ids::new(self.ids.get(..self.len).unwrap_or_default())
    }

    pub fn into_ids(self) -> Ids<'a, A> {
        Ids::new(self.ids.get(..self.len).unwrap_or_default())
    }
}
