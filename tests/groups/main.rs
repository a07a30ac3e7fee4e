//! What groups can do, against every report and against searches that share no code with the kernel.

#[path = "../lattice/markets.rs"]
mod markets;
#[path = "../reference/mod.rs"]
mod reference;
#[path = "../support/mod.rs"]
mod support;

mod asked;
mod bad_input;
mod every_report;
mod formulas;
mod kesten;
mod searched;
