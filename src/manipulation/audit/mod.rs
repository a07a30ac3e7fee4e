//! What every agent of a market can gain. The paper has no such routine: it would ask
//! about each agent and each pair in turn.
//!
//! Each answer depends on the market and its agent alone, so a host may split the
//! agents into ranges as it likes. One truthful run and one survey serve a whole range,
//! or on a held workspace all ranges.

mod best_pair;
mod findings;
#[cfg(feature = "held")]
mod held;
mod helpers;
mod receiver;
mod relays;
mod reports;
mod survey;

pub use reports::{Best, ProposerReport, ReceiverReport};
