//! Dense storage: each side has a table of lists and a table of ranks, with a cell
//! for every pair. Its index holds the lists' lengths.

mod edit;
mod shape;
mod store;
mod tables;

pub(super) use edit::OpenTables;
pub(crate) use shape::BAND_ROWS;
pub use shape::MAX_PAIRS;
pub(super) use shape::cell_words;
pub(super) use store::BlankTables;
pub(crate) use tables::Tables;
