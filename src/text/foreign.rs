//! Naming the kinds of file that begin like ours but hold another problem.

use super::TextError;
use super::decode::Location;
use super::lexer::{Lexer, Token};
use crate::base::error::ErrorKind;

/// A better account of `fault`, which the first pass found, if the file is of a known other
/// kind. `lexer` stands after the two counts.
#[cold]
pub(super) fn recognise(lexer: &mut Lexer<'_>, counts: [u32; 2], fault: TextError) -> TextError {
    let known = match fault.kind {
        ErrorKind::TextCounts | ErrorKind::TextExtraRow => third_count(lexer, counts, fault.kind),
        ErrorKind::TextCutOff | ErrorKind::TextSyntax => score_matrix(lexer, counts),
        _ => None,
    };
    known.unwrap_or(fault)
}

pub(super) fn ends_line(mut lexer: Lexer<'_>) -> bool {
    matches!(lexer.next(), Ok(Token::LineEnd | Token::End))
}

/// Tools for student projects put the supervisors' count on the line of the other two.
/// Those for couples give each count a line, and each couple one row or two.
fn third_count(lexer: &mut Lexer<'_>, counts: [u32; 2], fault: ErrorKind) -> Option<TextError> {
    let Token::Number(third) = lexer.next_skipping_lines().ok()? else {
        return None;
    };
    let (location, on_same_line) = (lexer.location, fault == ErrorKind::TextCounts);
    ends_line(lexer.clone()).then_some(())?;
    let mut rows = 0;
    while let Ok(Some(_)) = lexer.skip_row() {
        rows += 1;
    }
    let [first, second] = counts.map(u64::from);
    let one_each = first + second + u64::from(third);
    let kind = match on_same_line {
        true if rows == one_each => ErrorKind::TextSupervisors,
        // A lone 1 may well be the row of a proposer who lists nobody.
        false if third != 1 || [0, first, second].contains(&rows.wrapping_sub(one_each)) => {
            ErrorKind::TextCouples
        }
        _ => return None,
    };
    Some(TextError::new(kind, location))
}

/// A row for each proposer with a number for each receiver, unless those are just the
/// proposers' rows of a file that was cut off.
fn score_matrix(lexer: &mut Lexer<'_>, [proposers, receivers]: [u32; 2]) -> Option<TextError> {
    let (mut rows, mut cells, mut like_lists) = (0, 0, true);
    let mut start: Option<Location> = None;
    loop {
        let token = match lexer.next() {
            // No id is 0, so it can stand for a score with a sign or a fraction.
            Err(error) if error.kind == ErrorKind::TextSyntax && lexer.skip_fraction() => {
                Token::Number(0)
            }
            token => token.ok()?,
        };
        match token {
            Token::Number(number) if rows < proposers && cells < receivers => {
                start.get_or_insert(lexer.location);
                let last_id = if cells == 0 { proposers } else { receivers };
                like_lists &= (1..=last_id).contains(&number);
                cells += 1;
            }
            Token::LineEnd | Token::End if cells == 0 || cells == receivers => {
                rows += u32::from(core::mem::take(&mut cells) > 0);
            }
            _ => return None,
        }
        if token == Token::End {
            let location = start.filter(|_| rows == proposers && !like_lists)?;
            return Some(TextError::new(ErrorKind::TextScoreMatrix, location));
        }
    }
}
