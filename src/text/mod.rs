//! The reader of the text format, which `docs/text-format.md` describes.

mod decode;
mod foreign;
mod lexer;
mod outline;
mod plain;
mod read;
mod row;
mod ties;

use core::fmt;

use decode::Location;
#[cfg(feature = "capi")]
pub(crate) use read::LowerQuotas;
pub use read::{text_lower_quotas, text_measure, text_size};
#[cfg(feature = "capi")]
pub(crate) use ties::TiedRows;
pub use ties::text_ties;

use crate::base::error::{Error, ErrorKind};

/// What a file cannot say for itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextOptions {
    /// Each receiver's id is followed by its seats.
    pub seats: bool,
    /// Each receiver's id is followed by its lower quota and its seats, whatever `seats` says.
    pub quotas: bool,
    /// Breaks every tie by one random order of each side. Without it, ties are refused.
    pub lottery: Option<u64>,
}

impl TextOptions {
    /// The same, with or without a seat column.
    pub fn with_seats(self, seats: bool) -> Self {
        TextOptions { seats, ..self }
    }

    /// The same, with or without the two columns of quotas.
    pub fn with_quotas(self, quotas: bool) -> Self {
        TextOptions { quotas, ..self }
    }

    /// The same, with ties broken by this seed.
    pub fn with_lottery(self, seed: u64) -> Self {
        TextOptions {
            lottery: Some(seed),
            ..self
        }
    }

    fn columns(self) -> Columns {
        match self {
            TextOptions { quotas: true, .. } => Columns::Quotas,
            TextOptions { seats: true, .. } => Columns::Seats,
            _ => Columns::None,
        }
    }
}

/// What stands between a receiver's id and its list.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    None,
    Seats,
    Quotas,
}

impl Columns {
    /// How many numbers of its row, the id included, come before the list.
    fn before_list(self) -> usize {
        match self {
            Columns::None => 1,
            Columns::Seats => 2,
            Columns::Quotas => 3,
        }
    }
}

/// The size of the market in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct TextShape {
    /// How many proposers there are.
    pub proposers: u32,
    /// How many receivers there are.
    pub receivers: u32,
    /// The sum of the lengths of the proposers' lists.
    pub proposer_entries: u64,
    /// The sum of the lengths of the receivers' lists.
    pub receiver_entries: u64,
}

/// A fault in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextError {
    /// What is wrong.
    pub kind: ErrorKind,
    /// The line, from 1.
    pub line: u32,
    /// The character in that line, from 1.
    pub column: u32,
}

impl TextError {
    fn new(kind: ErrorKind, Location { line, column }: Location) -> Self {
        TextError { kind, line, column }
    }
}

/// A fault of the market as a whole is laid at the start of the file.
impl From<Error> for TextError {
    fn from(error: Error) -> Self {
        TextError::new(error.kind, Location { line: 1, column: 1 })
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "line {}, column {}: {}",
            self.line,
            self.column,
            self.kind.message()
        )
    }
}

impl core::error::Error for TextError {}
