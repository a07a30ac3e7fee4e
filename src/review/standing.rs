//! The answer about one proposer and one receiver.

use crate::base::ids::{Proposer, Rank, Receiver};

/// Why a proposer and a receiver are, or are not, together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// They are assigned to each other, and list each other.
    Assigned = 0,
    /// He does not list her.
    NotChosen = 1,
    /// He lists her, but she does not list him.
    NotAcceptable = 2,
    /// He strictly prefers his partner.
    HasBetter = 3,
    /// He ranks her and his partner equally.
    HasEqual = 4,
    /// She has no seats.
    NoSeats = 5,
    /// She is full of strictly better proposers.
    Full = 6,
    /// She is full, and ranks him and her weakest partner equally.
    LostTie = 7,
    /// They block: he strictly prefers her, and she has a free seat.
    FreeSeat = 8,
    /// They block: he strictly prefers her, and she strictly prefers him to her weakest partner.
    Outranks = 9,
    /// She has more partners than seats, and he is the weakest of them.
    OverSeats = 10,
}

impl Reason {
    /// Whether the two would both rather be together.
    pub fn blocks(self) -> bool {
        matches!(self, Reason::FreeSeat | Reason::Outranks)
    }
}

/// How a proposer and a receiver stand to each other under an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// The proposer.
    pub proposer: Proposer,
    /// The receiver.
    pub receiver: Receiver,
    /// Why they are together, or are not.
    pub reason: Reason,
    /// Her rank in his list, if he lists her.
    pub choice: Option<Rank>,
    /// His rank in her list, if she lists him.
    pub priority: Option<Rank>,
    /// Her weakest partner, if she has any.
    pub weakest: Option<Proposer>,
}
