//! The forms in which a market's lists can be given.

#[cfg(feature = "text")]
mod any_order;
mod matrix;
mod ragged;
mod scores;
mod strict;

#[cfg(feature = "text")]
pub(crate) use any_order::RowWriter;
pub use scores::TieBreak;
