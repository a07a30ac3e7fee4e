//! What every layer shares: ids, errors, table cells, and typed views of raw memory.

pub(crate) mod cells;
pub(crate) mod error;
pub(crate) mod ids;
pub(crate) mod lazy;
pub(crate) mod memory;
pub(crate) mod slots;
pub(crate) mod views;
