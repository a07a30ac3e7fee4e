//! The optimal manipulations. `docs/algorithms.md` argues why each is exact, and
//! `docs/glossary.md` defines the words.
//!
//! Every search starts from the truthful run, and leaves its outcome in the engine
//! and its lists in the answer. So a single call and the audit share all of them.

mod accomplice;
mod alone;
mod answer;
mod audit;
mod exhaustive;
mod finding;
mod goal;
mod greedy;
mod menu;
mod one_for_all;
mod options;
mod pair;
mod receivers_propose;
mod relay;
mod routes;
mod search;
mod strategy;
mod withholders;

pub use audit::{Best, ProposerReport, ReceiverReport};
pub use finding::{Finding, Manipulation};
pub use options::{Outcomes, PushUps, Regret, Scope};
pub use strategy::{InlineStrategy, Strategy};
