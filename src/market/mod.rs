//! The market: its memory, the ways to load it, and reading it back.

// Only `block` lifts this.
#![deny(unsafe_code)]

mod block;
mod contents;
mod create;
mod dense;
#[cfg(feature = "held")]
mod digest;
#[cfg(feature = "sparse")]
mod grow;
mod header;
mod layout;
mod lists;
mod load;
mod loaded;
mod offers;
mod order;
mod profile;
#[cfg(feature = "generate")]
mod random;
#[cfg(feature = "sparse")]
mod sparse;
mod store;

pub use block::Market;
pub(crate) use dense::BAND_ROWS;
pub use dense::MAX_PAIRS;
pub(crate) use dense::Tables;
pub(crate) use header::Header;
pub use layout::MAX_AGENTS;
#[cfg(feature = "text")]
pub(crate) use lists::Stage;
#[cfg(feature = "text")]
pub(crate) use lists::admit;
pub(crate) use lists::rank_whole_list;
#[cfg(feature = "text")]
pub(crate) use load::RowWriter;
pub use load::TieBreak;
pub(crate) use loaded::Loaded;
#[cfg(feature = "text")]
pub(crate) use order::Lottery;
pub use order::lottery_order;
pub(crate) use order::sort_by_key;
pub(crate) use profile::{Preferences, Profile, Report, Storage};
#[cfg(feature = "generate")]
pub use random::Model;
#[cfg(feature = "sparse")]
pub(crate) use sparse::LinkedRows;
#[cfg(feature = "sparse")]
pub use sparse::MAX_ENTRIES;
