//! Sparse storage, whose memory grows with the lists.
//!
//! Each agent has a *row*: the ids of the list, and then their *links*, which are the ranks that
//! those listed give the agent in return. A side's rows lie in its *arena*, and the index says
//! where. The side with more agents is the *larger* side, and the other the *smaller*.

mod arena;
mod buckets;
mod directory;
mod link;
mod replace;
mod rows;
mod shape;

pub(super) use arena::Arena;
pub(super) use link::link_sides;
pub(super) use replace::replace_linked;
pub(crate) use rows::LinkedRows;
pub use shape::MAX_ENTRIES;
pub(super) use shape::{cell_words, index_len, larger_side, room, set_room};
