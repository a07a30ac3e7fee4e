//! A held workspace answers exactly as a fresh one does, whatever came before.

#[path = "../reference/mod.rs"]
mod reference;
#[path = "../support/mod.rs"]
mod support;

mod answers;
#[cfg(feature = "capi")]
mod c_calls;
mod changes;
mod questions;
mod work;
