//! The optimal manipulations and the audit, against the reference.

#[path = "../reference/mod.rs"]
mod reference;
#[path = "../support/mod.rs"]
mod support;

mod audit;
mod balanced;
mod checked;
mod compared;
mod findings;
mod lemmas;
mod paper;
mod rare;
mod seats;
