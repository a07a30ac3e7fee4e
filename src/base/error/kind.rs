//! Every way a call can fail, with its pinned number and its message.

use core::ffi::CStr;

/// Why a call failed. The numbers never change; later releases may add more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[repr(C)]
pub enum ErrorKind {
    /// A required pointer is null.
    NullPointer = 1,
    /// The memory is shorter than the size function asks for.
    MemoryTooSmall = 2,
    /// Market or workspace memory is not 8-aligned, or an array is not aligned for its type.
    Misaligned = 3,
    /// A size is past the limits, or overflows.
    TooLarge = 4,
    /// The pointer did not come from the matching init function.
    BadHandle = 5,
    /// The workspace was made for a smaller market.
    WorkspaceTooSmall = 6,
    /// An output buffer is too small.
    BufferTooSmall = 7,
    /// The side is neither proposers nor receivers.
    UnknownSide = 8,
    /// A flag is unknown, or belongs to another function.
    UnknownFlag = 9,
    /// An id is not below the size of its side.
    IdOutOfRange = 10,
    /// An id stands twice in one list.
    DuplicateId = 11,
    /// Two entries of a row have the same rank.
    TiedRanks = 12,
    /// A row's ranks skip a number.
    RankGap = 13,
    /// An array's length does not fit the market.
    WrongLength = 14,
    /// The stride is shorter than a row.
    BadStride = 15,
    /// A side's lists were never loaded, or their last load failed.
    NotLoaded = 16,
    /// The receiver must have exactly one seat.
    Unsupported = 17,
    /// A misreport is not a reordering of the agent's true list.
    NotAReordering = 18,
    /// An agent is paired with, or asked to move, someone not in the list.
    NotListed = 19,
    /// A matching gives a receiver more partners than seats.
    TooManyPartners = 20,
    /// A matching that must be stable has a blocking pair.
    NotStable = 21,
    /// The push-up leaves the accomplice with a worse partner, so it has no chain.
    CausesRegret = 22,
    /// A score or the cut-off is NaN.
    NanScore = 23,
    /// A random model is unknown, or its parameter is not between 0 and 1.
    BadModel = 24,
    /// An exact search was too long, and was given up.
    Undecided = 25,
    /// A side's lists have more entries than its sparse market was made for.
    TooManyEntries = 26,
    /// Row starts fall, or run past the ids.
    BadStarts = 27,
    /// Two arguments share memory in a way that the calling rules do not allow.
    Overlap = 28,
    /// Text: a character that belongs to no number, separator or comment.
    TextSyntax = 40,
    /// Text: the file does not begin with the two counts.
    TextCounts = 41,
    /// Text: the file ends early.
    TextCutOff = 42,
    /// Text: more rows than the counts declare.
    TextExtraRow = 43,
    /// Text: two rows for one agent.
    TextRepeatedRow = 44,
    /// Text: a tie, and no lottery seed.
    TextTie = 45,
    /// Text: a parenthesis that is nested, unmatched or outside a list.
    TextParenthesis = 46,
    /// Text: an id is 0.
    TextZeroId = 47,
    /// Text: an id is above its side's count.
    TextIdOutOfRange = 48,
    /// Text: a receiver's row makes sense only with a seat column.
    TextUnexpectedSeats = 49,
    /// Text: a receiver's row lacks the seat column.
    TextMissingSeats = 50,
    /// Text: a number does not fit in 32 bits.
    TextNumberTooLarge = 51,
    /// Text: a receiver's row has lower and upper quotas, which the caller did not announce.
    TextUnexpectedQuotas = 52,
    /// Text: a receiver's row lacks the two quotas.
    TextMissingQuotas = 53,
    /// Text: a lower quota is above the upper one.
    TextQuotaOrder = 54,
    /// Text: the market has couples.
    TextCouples = 55,
    /// Text: the market has supervisors with a cap over their projects.
    TextSupervisors = 56,
    /// Text: the file holds a matrix of scores, not lists.
    TextScoreMatrix = 57,
}

use ErrorKind::*;

#[rustfmt::skip]
const MESSAGES: &[(ErrorKind, &CStr)] = &[
    (NullPointer, c"a required pointer is null"),
    (MemoryTooSmall, c"the memory is too small; ask the size function for the bytes needed"),
    (Misaligned, c"misaligned memory: markets, workspaces and lattices need 8-byte alignment, arrays that of their type"),
    (TooLarge, c"too large: the limits are 16,777,216 agents a side, 2^32 pairs if dense, 2^30 entries a side if sparse, and the address space"),
    (BadHandle, c"the pointer is not an initialised market, workspace or lattice"),
    (WorkspaceTooSmall, c"the workspace was made for a smaller market"),
    (BufferTooSmall, c"an output buffer is too small"),
    (UnknownSide, c"unknown side: proposers are 0 and receivers are 1"),
    (UnknownFlag, c"a flag is unknown to this function"),
    (IdOutOfRange, c"an id is out of range; ids start at 0, so subtract 1 from 1-based ids"),
    (DuplicateId, c"an id stands twice in one list"),
    (TiedRanks, c"two entries have the same rank; load scores to have ties broken"),
    (RankGap, c"the ranks have a gap; they run 0, 1, 2 and so on, so subtract 1 from 1-based ranks"),
    (WrongLength, c"an array's length does not fit the market"),
    (BadStride, c"the stride is shorter than a row"),
    (NotLoaded, c"a side's lists were never loaded, or their last load failed"),
    (Unsupported, c"unsupported: this needs a receiver with exactly one seat; with several, partners are attained as a set"),
    (NotAReordering, c"a misreport must be a reordering of the agent's true list; only a receiver or a group's member may leave entries out"),
    (NotListed, c"the agent does not list that partner"),
    (TooManyPartners, c"a receiver has more partners than seats"),
    (NotStable, c"the matching is not stable"),
    (CausesRegret, c"this push-up leaves the accomplice with a worse partner"),
    (NanScore, c"a score or the cut-off is NaN"),
    (BadModel, c"the random model is unknown, or its parameter is not between 0 and 1"),
    (Undecided, c"undecided: the exact search for this pair or group was too long, and was given up; for a group, raise the budget"),
    (TooManyEntries, c"the lists have more entries than this side of the sparse market was made for"),
    (BadStarts, c"the row starts fall or overrun: this row ends before it starts, past the ids, or far past any list"),
    (Overlap, c"two arguments overlap in memory; give each its own"),
    (TextSyntax, c"unexpected character: expected a whole number, a separator or a # comment; clear error cells such as #N/A"),
    (TextCounts, c"the file must begin with two counts: proposers, then receivers; couples and supervisors are not supported"),
    (TextCutOff, c"the file is cut off: it ends before all the rows that its counts declare"),
    (TextExtraRow, c"there are more rows than the two counts declare"),
    (TextRepeatedRow, c"this agent already has a row; if a row is missing, add it or correct the counts"),
    (TextTie, c"a list has a tie; give a lottery seed (--lottery SEED) to break ties"),
    (TextParenthesis, c"a parenthesis is nested, unmatched or outside a list"),
    (TextZeroId, c"an id is 0, but ids in a file are 1-based; add 1 to 0-based ids"),
    (TextIdOutOfRange, c"an id is above the count declared for its side"),
    (TextUnexpectedSeats, c"this row is no valid list; if its second number is the seats, say so (--seats)"),
    (TextMissingSeats, c"this receiver has no seat count; if the file has no seat column, leave out --seats"),
    (TextNumberTooLarge, c"a number is too large"),
    (TextUnexpectedQuotas, c"this row reads id: lower quota: upper quota: list; say that the file has quotas (--quotas)"),
    (TextMissingQuotas, c"this receiver lacks a lower and an upper quota; if the file has none, leave out --quotas"),
    (TextQuotaOrder, c"the upper quota is below the lower one; if the file has no quotas, leave out --quotas"),
    (TextCouples, c"a third count means a market with couples, which is not supported; their count must be 0"),
    (TextSupervisors, c"a third count means supervisors with a cap over their projects, which is not supported"),
    (TextScoreMatrix, c"this is a score matrix, with a number for each pair; the text format holds lists, so load it as scores"),
];

/// The message for a C status number.
pub(crate) fn status_message(status: i32) -> &'static CStr {
    let known = MESSAGES.iter().find(|(kind, _)| *kind as i32 == status);
    match known {
        Some((_, message)) => message,
        None if status == 0 => c"ok",
        None => c"unknown status",
    }
}

impl ErrorKind {
    /// What went wrong and, where there is a usual cause, the remedy.
    pub fn message(self) -> &'static str {
        status_message(self as i32).to_str().unwrap_or_default()
    }
}
