//! Errors that say what went wrong and where.

mod kind;

use core::fmt;

use crate::base::ids::{NONE, Side};
pub use kind::ErrorKind;
pub(crate) use kind::status_message;

/// Where bad input stands. A field that does not apply is `TWOSIDED_NONE`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Fault {
    /// The agent's side: 0 for proposers, 1 for receivers.
    pub side: u32,
    /// Whose row or list it is.
    pub agent: u32,
    /// The index in that row, from 0.
    pub position: u32,
    /// The offending id, rank or length.
    pub value: u32,
}

/// An error's full text, held inline.
pub type Message = arrayvec::ArrayString<192>;

impl Fault {
    pub(crate) const NOWHERE: Fault = Fault {
        side: NONE,
        agent: NONE,
        position: NONE,
        value: NONE,
    };

    /// Where the fault is, then the status's message. Built by hand because `core::fmt`
    /// would bring panic paths into the C library.
    pub(crate) fn describe(&self, status: i32) -> Message {
        let mut text = Message::new();
        let (whole_side, one_agent) = match self.side {
            0 => ("proposers", "proposer "),
            1 => ("receivers", "receiver "),
            _ => ("", "agent "),
        };
        if self.agent == NONE {
            append(&mut text, whole_side);
        }
        append_field(&mut text, one_agent, self.agent);
        append_field(&mut text, "position ", self.position);
        append_field(&mut text, "value ", self.value);
        if !text.is_empty() {
            append(&mut text, ": ");
        }
        append(
            &mut text,
            status_message(status).to_str().unwrap_or_default(),
        );
        text
    }
}

fn append(text: &mut Message, part: &str) {
    let fits = text.try_push_str(part).is_ok();
    debug_assert!(fits);
}

fn append_field(text: &mut Message, label: &str, number: u32) {
    if number == NONE {
        return;
    }
    if !text.is_empty() {
        append(text, ", ");
    }
    append(text, label);
    let mut unit = 10u32.pow(number.checked_ilog10().unwrap_or(0));
    while let Some(leading) = number.checked_div(unit) {
        let digit = (leading % 10) as usize;
        append(text, "0123456789".get(digit..=digit).unwrap_or_default());
        unit /= 10;
    }
}

/// A failed call.
///
/// ```
/// # use twosided::*;
/// let mut market = FixedMarket::<2, 2>::new();
/// let error = market.reset(2, 2)?.set_lists(Side::Proposers, &[0, 1, 1, 1], 2).unwrap_err();
/// assert_eq!(error.kind, ErrorKind::DuplicateId);
/// assert_eq!(error.to_string(), "proposer 1, position 1, value 1: an id stands twice in one list");
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    /// What went wrong.
    pub kind: ErrorKind,
    /// Where.
    pub fault: Fault,
}

impl Error {
    pub(crate) const fn new(kind: ErrorKind) -> Self {
        let fault = Fault::NOWHERE;
        Error { kind, fault }
    }

    /// Names the agent, or with [`NONE`] only the side.
    pub(crate) fn of(mut self, side: Side, agent: u32) -> Self {
        self.fault.side = side as u32;
        self.fault.agent = agent;
        self
    }

    pub(crate) fn at(mut self, position: usize) -> Self {
        self.fault.position = position as u32;
        self
    }

    pub(crate) fn value(mut self, value: u32) -> Self {
        self.fault.value = value;
        self
    }

    pub(crate) fn wrong_length(len: usize) -> Self {
        Error::new(ErrorKind::WrongLength).value(u32::try_from(len).unwrap_or(NONE))
    }

    /// Where the fault is and its cause, as one line of text.
    pub fn message(&self) -> Message {
        self.fault.describe(self.kind as i32)
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Self {
        Error::new(kind)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message())
    }
}

impl core::error::Error for Error {}
