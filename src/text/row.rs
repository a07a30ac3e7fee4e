//! Reading one row: the agent's id, a receiver's columns, and the list.

use super::lexer::{Lexer, Token};
use super::{Columns, TextError};
use crate::base::error::ErrorKind;
use crate::market::{Lottery, Stage, admit, sort_by_key};

/// The id from 0 for the number just read, on a side of `count` agents.
fn to_id(lexer: &Lexer<'_>, number: u32, count: usize) -> Result<u32, TextError> {
    match number.checked_sub(1) {
        None => Err(lexer.error(ErrorKind::TextZeroId)),
        Some(id) if id as usize >= count => Err(lexer.error(ErrorKind::TextIdOutOfRange)),
        Some(id) => Ok(id),
    }
}

/// Whose the next row is, on a side of `count` agents.
pub(super) fn read_agent(lexer: &mut Lexer<'_>, count: u32) -> Result<u32, TextError> {
    match lexer.next_skipping_lines()? {
        Token::Number(number) => to_id(lexer, number, count as usize),
        _ => Err(lexer.error(ErrorKind::TextParenthesis)),
    }
}

/// The fewest partners that a receiver asks for, and her seats.
pub(super) fn read_quotas(
    lexer: &mut Lexer<'_>,
    columns: Columns,
) -> Result<(u32, u32), TextError> {
    let mut number = |if_absent| match lexer.next()? {
        Token::Number(number) => Ok(number),
        Token::End => Err(lexer.error(ErrorKind::TextCutOff)),
        _ => Err(lexer.error(if_absent)),
    };
    let (lower, seats) = match columns {
        Columns::None => (0, 1),
        Columns::Seats => (0, number(ErrorKind::TextMissingSeats)?),
        Columns::Quotas => (
            number(ErrorKind::TextMissingQuotas)?,
            number(ErrorKind::TextMissingQuotas)?,
        ),
    };
    match lower <= seats {
        true => Ok((lower, seats)),
        false => Err(lexer.error(ErrorKind::TextQuotaOrder)),
    }
}

/// Reads the rest of the agent's line into the stage's list, and returns its length.
/// The stage's keys serve [`admit`] for the whole side.
///
/// With `maybe_seats`, a fault that involves the first entry is put down to a
/// seat column that the caller did not announce.
pub(super) fn read_list(
    lexer: &mut Lexer<'_>,
    agent: u32,
    stage: &mut Stage<'_>,
    lottery: Option<Lottery>,
    mut maybe_seats: bool,
) -> Result<usize, TextError> {
    let (list, listed_by) = (&mut *stage.list, &mut *stage.keys);
    let mut len = 0;
    let mut open_tie = None;
    loop {
        let free = list.get_mut(len..).unwrap_or_default();
        len += lexer.read_plain(free, |numbers| {
            let ids = numbers.iter_mut().map(|number| {
                *number = number.wrapping_sub(1);
                *number
            });
            ids.take_while(|&id| admit(id, agent, listed_by)).count()
        });
        match (lexer.next()?, open_tie) {
            (Token::Number(number), _) => {
                if admit(number.wrapping_sub(1), agent, listed_by)
                    && let Some(slot) = list.get_mut(len)
                {
                    *slot = number - 1;
                    len += 1;
                    continue;
                }
                let (mut error, involves_first) = match to_id(lexer, number, list.len()) {
                    Ok(id) => (
                        lexer.error(ErrorKind::DuplicateId),
                        list.first() == Some(&id),
                    ),
                    Err(error) => (error, len == 0),
                };
                if maybe_seats && involves_first {
                    error.kind = ErrorKind::TextUnexpectedSeats;
                }
                return Err(error);
            }
            (Token::Open, None) => {
                // Seats never stand in parentheses.
                maybe_seats &= len > 0;
                open_tie = Some((len, lexer.location));
            }
            (Token::Close, Some((start, location))) => {
                let tied = list.get_mut(start..len).unwrap_or_default();
                match lottery {
                    Some(lottery) => sort_by_key(tied, |id| lottery.number(id)),
                    None if tied.len() > 1 => {
                        return Err(TextError::new(ErrorKind::TextTie, location));
                    }
                    None => {}
                }
                open_tie = None;
            }
            (Token::LineEnd | Token::End, None) => return Ok(len),
            (Token::End, Some(_)) => return Err(lexer.error(ErrorKind::TextCutOff)),
            (Token::LineEnd, Some((_, location))) => {
                return Err(TextError::new(ErrorKind::TextParenthesis, location));
            }
            (Token::Open | Token::Close, _) => return Err(lexer.error(ErrorKind::TextParenthesis)),
        }
    }
}
