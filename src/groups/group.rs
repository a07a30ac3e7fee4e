//! Who is a member of a group.

use crate::base::error::Error;
use crate::base::ids::{Agent, NONE, Proposer, Receiver};
use crate::base::slots::PerAgent;
use crate::market::rank_whole_list;
use crate::workspace::Room;

/// Proposers and receivers who choose their reports together. Each member reorders the true
/// list, and nobody adds a name. The default is nobody.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Group<'a> {
    /// The proposers' ids, in any order.
    pub proposers: &'a [u32],
    /// The receivers' ids, in any order.
    pub receivers: &'a [u32],
    /// Whether the members may also leave names out.
    pub shorten: bool,
}

/// A set of agents of one side.
pub(super) struct Set<'a, A>(PerAgent<'a, A>);

impl<'a, A: Agent> Set<'a, A> {
    /// Refuses an id that is out of range or stands twice.
    pub fn of(ids: &[u32], room: &mut Room<'a>) -> Result<Self, Error> {
        let mut positions = room.per_agent();
        rank_whole_list(ids, positions.as_mut_slice()).map_err(|error| error.of(A::SIDE, NONE))?;
        Ok(Set(positions))
    }

    pub fn empty(room: &mut Room<'a>) -> Self {
        let mut positions = room.per_agent();
        positions.fill(NONE);
        Set(positions)
    }

    pub fn contains(&self, agent: A) -> bool {
        self.0.get(agent) != NONE
    }

    pub fn insert(&mut self, agent: A) {
        self.0.set(agent, 0);
    }
}

/// A [`Group`] that has been checked, in which a member is found at once.
pub(super) struct Members<'a> {
    pub proposers: Set<'a, Proposer>,
    pub receivers: Set<'a, Receiver>,
    pub shorten: bool,
}

impl<'a> Members<'a> {
    pub fn new(group: &Group<'_>, room: &mut Room<'a>) -> Result<Self, Error> {
        Ok(Members {
            proposers: Set::of(group.proposers, room)?,
            receivers: Set::of(group.receivers, room)?,
            shorten: group.shorten,
        })
    }
}
