//! The names of things: sides, agents and ranks.

/// Nobody. In flat arrays it ends a short list and marks the unmatched and the unlisted.
pub const NONE: u32 = u32::MAX;

/// One side of the market.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The paper's men: students, doctors.
    Proposers = 0,
    /// The paper's women: schools, hospitals.
    Receivers = 1,
}

impl Side {
    /// The opposite side.
    pub const fn other(self) -> Side {
        match self {
            Side::Proposers => Side::Receivers,
            Side::Receivers => Side::Proposers,
        }
    }

    /// This side's entry of a pair that has the proposers' first.
    pub(crate) fn pick<T>(self, [proposers, receivers]: [T; 2]) -> T {
        match self {
            Side::Proposers => proposers,
            Side::Receivers => receivers,
        }
    }
}

/// A proposer's id, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Proposer(pub u32);

/// A receiver's id, from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Receiver(pub u32);

/// A position in a list. 0 is best, so less is better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Rank(pub u32);

impl Rank {
    /// Worse than every rank in a list.
    pub(crate) const UNLISTED: Rank = Rank(NONE);
}

/// A [`Proposer`] or a [`Receiver`].
pub trait Agent: Copy + Eq + sealed::Sealed {
    /// The agent's side.
    const SIDE: Side;
    /// Whom the agent ranks.
    type Other: Agent<Other = Self>;
    /// The agent with this id.
    fn from_id(id: u32) -> Self;
    /// The agent's id.
    fn id(self) -> u32;
}

impl Agent for Proposer {
    const SIDE: Side = Side::Proposers;
    type Other = Receiver;
    fn from_id(id: u32) -> Self {
        Proposer(id)
    }
    fn id(self) -> u32 {
        self.0
    }
}

impl Agent for Receiver {
    const SIDE: Side = Side::Receivers;
    type Other = Proposer;
    fn from_id(id: u32) -> Self {
        Receiver(id)
    }
    fn id(self) -> u32 {
        self.0
    }
}

/// Reads a stored id, in which [`NONE`] is nobody.
pub(crate) fn someone<A: Agent>(id: u32) -> Option<A> {
    (id != NONE).then(|| A::from_id(id))
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Proposer {}
    impl Sealed for super::Receiver {}
}
