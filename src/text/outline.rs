//! A first pass over a file, which needs no memory: its counts, and whether its rows fit them.

use super::decode::Location;
use super::foreign;
use super::lexer::{Lexer, Line, Token};
use super::{Columns, TextError, TextShape};
use crate::base::error::ErrorKind;
use crate::base::ids::Side;
use crate::market::MAX_AGENTS;

/// Whether a market of so many proposers and receivers is within the limits.
pub(super) type Limit<'a> = &'a dyn Fn(u32, u32) -> bool;

/// The limit that both storages share.
pub(super) fn fits_agents(proposers: u32, receivers: u32) -> bool {
    proposers.max(receivers) <= MAX_AGENTS
}

pub(super) struct Outline {
    pub shape: TextShape,
    /// Where the counts stand.
    pub location: Location,
    /// The first row whose colons mark other columns than the caller announced.
    other_columns: Option<TextError>,
}

impl Outline {
    /// Leaves `lexer`, which stands at the file's start, before the first row.
    pub fn new(
        lexer: &mut Lexer<'_>,
        columns: Columns,
        limit: Limit<'_>,
    ) -> Result<Self, TextError> {
        let (first, location) = read_count(lexer, ErrorKind::TextCounts)?;
        let (second, second_location) = read_count(lexer, ErrorKind::TextCutOff)?;
        let fault = match Outline::after(lexer, [first, second], location, columns, limit) {
            Ok(outline) => return Ok(outline),
            Err(fault) => fault,
        };
        let stacked = second_location.line > location.line;
        let counts = three_counts(lexer, [first, second], stacked, fault)?;
        Outline::after(lexer, counts, location, columns, limit)
    }

    /// The shape, unless the rows have other columns than the caller announced.
    pub fn checked_shape(&self) -> Result<TextShape, TextError> {
        self.other_columns.map_or(Ok(self.shape), Err)
    }

    /// Outlines what follows the last count.
    fn after(
        lexer: &Lexer<'_>,
        [proposers, receivers]: [u32; 2],
        location: Location,
        columns: Columns,
        limit: Limit<'_>,
    ) -> Result<Self, TextError> {
        let mut lexer = lexer.clone();
        if !matches!(lexer.next()?, Token::LineEnd | Token::End) {
            return Err(lexer.error(ErrorKind::TextCounts));
        }
        if !limit(proposers, receivers) {
            return Err(TextError::new(ErrorKind::TooLarge, location));
        }
        // Colons mark columns only in a file that does not use them for any separator.
        let mut colons_separate = lexer.colons > 0;
        let mut other_columns = None;
        let mut entries = [0; 2];
        let sides = [(Side::Proposers, proposers), (Side::Receivers, receivers)];
        for ((side, count), entries) in sides.into_iter().zip(&mut entries) {
            let before_list = side.pick([1, columns.before_list()]);
            for _ in 0..count {
                let row = lexer.skip_row()?;
                let row = row.ok_or_else(|| lexer.error(ErrorKind::TextCutOff))?;
                *entries += row.numbers.saturating_sub(before_list) as u64;
                colons_separate |= row.colons >> side.pick([2, 4]) != 0;
                if side == Side::Receivers && other_columns.is_none() {
                    other_columns = check_columns(row, columns);
                }
            }
        }
        check_end(&mut lexer)?;
        let [proposer_entries, receiver_entries] = entries;
        Ok(Outline {
            shape: TextShape {
                proposers,
                receivers,
                proposer_entries,
                receiver_entries,
            },
            location,
            other_columns: other_columns.filter(|_| !colons_separate),
        })
    }
}

/// The sides' counts if `fault` came from a third, the couples', which is 0. Moves `lexer`,
/// which stands after the first two, past it. Otherwise returns the best account of the fault.
// Outlined for the stack budget: it shares stack with the pass over the rows.
#[inline(never)]
fn three_counts(
    lexer: &mut Lexer<'_>,
    [first, second]: [u32; 2],
    stacked: bool,
    fault: TextError,
) -> Result<[u32; 2], TextError> {
    // Three counts share one line, or have a line each.
    let mixed = if stacked {
        ErrorKind::TextCounts
    } else {
        ErrorKind::TextExtraRow
    };
    if fault.kind == mixed {
        return Err(fault);
    }
    // No file fits both two counts and three, since the third would be one row too many.
    let mut ahead = lexer.clone();
    if (first == 0 || second == 0)
        && matches!(fault.kind, ErrorKind::TextCounts | ErrorKind::TextExtraRow)
        && let Ok((third, _)) = read_count(&mut ahead, ErrorKind::TextCutOff)
        && foreign::ends_line(ahead.clone())
    {
        *lexer = ahead;
        return Ok([first.max(second), third]);
    }
    Err(foreign::recognise(lexer, [first, second], fault))
}

fn read_count(lexer: &mut Lexer<'_>, if_absent: ErrorKind) -> Result<(u32, Location), TextError> {
    match lexer.next_skipping_lines()? {
        Token::Number(count) => Ok((count, lexer.location)),
        Token::End => Err(lexer.error(if_absent)),
        _ => Err(lexer.error(ErrorKind::TextCounts)),
    }
}

/// The fault of a receiver's row that reads `id: lower: upper: list` or `id: seats: list`,
/// if the caller announced other columns.
fn check_columns(row: Line, announced: Columns) -> Option<TextError> {
    let kind = match (row.colons, announced) {
        (0b1110, Columns::None | Columns::Seats) => ErrorKind::TextUnexpectedQuotas,
        (0b110, Columns::Quotas) if row.numbers > 3 => ErrorKind::TextMissingQuotas,
        (0b110, Columns::None) if row.numbers > 3 => ErrorKind::TextUnexpectedSeats,
        _ => return None,
    };
    let line = row.line;
    Some(TextError::new(kind, Location { line, column: 1 }))
}

/// After the last row come only blank lines, and then perhaps notes.
fn check_end(lexer: &mut Lexer<'_>) -> Result<(), TextError> {
    if lexer.at_notes() {
        return Ok(());
    }
    match lexer.next_skipping_lines()? {
        Token::End => Ok(()),
        _ => Err(lexer.error(ErrorKind::TextExtraRow)),
    }
}
