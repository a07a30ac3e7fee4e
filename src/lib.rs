//! Deferred acceptance, its proposals, and its optimal manipulations, after
//! Hosseini, Umar and Vaish, "Two for One & One for All: Two-Sided
//! Manipulation in Matching Markets".
//!
//! Nothing here allocates, recurses or panics. A [`Market`] holds the lists and
//! is shared between threads; a [`Workspace`] is one thread's scratch memory
//! and lends out each answer. Both live in memory you provide, or inline as a
//! [`FixedMarket`] and a [`FixedWorkspace`].
//!
//! ```
//! use twosided::{Market, Receiver, Side, Workspace};
//!
//! let mut memory = vec![0; Market::words_needed(3, 3)?];
//! let market = Market::new(&mut memory, 3, 3)?;
//! market.set_lists(Side::Proposers, &[1, 0, 2, 0, 1, 2, 0, 1, 2], 3)?;
//! market.set_lists(Side::Receivers, &[0, 1, 2, 1, 0, 2, 0, 1, 2], 3)?;
//!
//! let mut scratch = vec![0; Workspace::words_needed(3, 3)?];
//! let workspace = Workspace::new(&mut scratch, 3, 3)?;
//! let matching = market.stable_matching(workspace, Side::Proposers)?;
//! assert_eq!(matching.as_slice(), [1, 0, 2]);
//!
//! // Receiver 0 wins her first choice by ranking proposer 2 above proposer 1.
//! let strategy = market.self_manipulation(workspace, Receiver(0))?;
//! assert_eq!(strategy.receiver_list.as_slice(), [0, 2, 1]);
//! assert_eq!(strategy.gain, 1);
//! # Ok::<(), twosided::Error>(())
//! ```

#![no_std]
#![deny(missing_docs)]
#![cfg_attr(
    not(test),
    deny(
        clippy::indexing_slicing,
        clippy::unwrap_used,
        clippy::expect_used,
        clippy::panic
    )
)]

mod analysis;
mod arch;
mod base;
#[cfg(feature = "capi")]
pub mod capi;
mod engine;
mod fixed;
#[cfg(feature = "groups")]
mod groups;
mod hosts;
mod lattice;
mod manipulation;
mod market;
mod review;
#[cfg(feature = "text")]
mod text;
mod workspace;

pub use analysis::{Misreport, ProposalLog};
pub use arch::{force_portable, uses_vector_instructions};
pub use base::cells::{Cell, List};
pub use base::error::{Error, ErrorKind, Fault, Message};
pub use base::ids::{Agent, NONE, Proposer, Rank, Receiver, Side};
pub use base::views::{Ids, Matching};
pub use engine::Proposal;
pub use fixed::{FixedMarket, FixedWorkspace};
#[cfg(feature = "groups")]
pub use groups::*;
pub use hosts::{AuditRoom, quota_shortfalls};
pub use lattice::{Lattice, Rotation};
pub use manipulation::{
    Best, Finding, InlineStrategy, Manipulation, Outcomes, ProposerReport, PushUps, ReceiverReport,
    Regret, Scope, Strategy,
};
#[cfg(feature = "sparse")]
pub use market::MAX_ENTRIES;
#[cfg(feature = "generate")]
pub use market::Model;
pub use market::{MAX_AGENTS, MAX_PAIRS, Market, TieBreak, lottery_order};
pub use review::{Cutoffs, Reason, Standing, Ties};
#[cfg(feature = "text")]
pub use text::{
    TextError, TextOptions, TextShape, text_lower_quotas, text_measure, text_size, text_ties,
};
pub use workspace::Workspace;
