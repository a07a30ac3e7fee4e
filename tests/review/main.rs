//! Checking and explaining an assignment, and the audit for when the receivers propose.

#[path = "../reference/mod.rs"]
mod reference;
#[path = "../support/mod.rs"]
mod support;

mod assignments;
mod receivers_propose;
