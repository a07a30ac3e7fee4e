//! The C interface: it checks pointers and numbers, calls the Rust API, and
//! copies answers out. cbindgen turns it into `include/twosided.h`.
//!
//! # Safety
//! Every function here has the one contract that the header states under
//! "Calling rules": a pointer is null or points to what its description says.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod arguments;
/// cbindgen:ignore
mod call;
mod output;
mod types;

// The header follows this order, and the blank lines keep rustfmt from sorting it.
mod library;

mod market;

mod loading;

#[cfg(feature = "generate")]
mod random;

mod contents;

#[cfg(feature = "sparse")]
mod sparse;

#[cfg(feature = "sparse")]
mod growth;

mod matching;

mod manipulation;

mod findings;

mod audit;

#[cfg(feature = "held")]
mod held;

mod hosts;

mod tracking;

mod lattice;

#[cfg(feature = "groups")]
mod groups;

mod review;

#[cfg(feature = "text")]
mod text;

#[cfg(all(feature = "clib", panic = "abort", not(test)))]
mod runtime;

pub use audit::*;
pub use contents::*;
pub use findings::*;
#[cfg(feature = "groups")]
pub use groups::*;
#[cfg(feature = "sparse")]
pub use growth::*;
#[cfg(feature = "held")]
pub use held::*;
pub use hosts::*;
pub use lattice::*;
pub use library::*;
pub use loading::*;
pub use manipulation::*;
pub use market::*;
pub use matching::*;
#[cfg(feature = "generate")]
pub use random::*;
pub use review::*;
#[cfg(feature = "sparse")]
pub use sparse::*;
#[cfg(feature = "text")]
pub use text::*;
pub use tracking::*;
pub use types::*;

#[cfg(not(unix))]
use core::ffi::{c_char, c_void};

#[cfg(unix)]
use libc::{c_char, c_void};
