//! Deferred acceptance (Section 2 of the paper), as a run that can be continued and undone.
//!
//! The paper's algorithms run again from the start for each list that they try. But the outcome
//! does not depend on the order of proposals, so a search here continues from the finished
//! truthful run, and a journal undoes what it did. `docs/glossary.md` defines the words.
//!
//! A receiver's *cutoff* is the rank that a proposer must beat to be accepted. Her *weakest*
//! is the worst proposer whom she holds, and her *suitors* are those whom she lists and has
//! turned away.

mod dispatch;
#[cfg(feature = "held")]
mod held;
mod journal;
mod machine;
mod record;
mod rotations;
mod run;
mod running;
mod scan;
#[cfg(feature = "sparse")]
mod seated;
mod start;
mod state;
mod trades;
mod withdrawal;

pub(crate) use machine::{Engine, Tag};
pub(crate) use scan::Observer;
pub use state::Proposal;
pub(crate) use state::Seating;
