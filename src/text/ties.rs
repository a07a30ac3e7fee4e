//! Reading back which entries of a file's lists are tied, which a market does not keep.

use super::lexer::{Lexer, Token};
use super::outline::{Outline, fits_agents};
use super::row::{read_agent, read_quotas};
use super::{Columns, TextError, TextOptions};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::Side;

/// One side's rows in a file, which have been checked against the lists' starts.
pub(crate) struct TiedRows<'a> {
    rows: Lexer<'a>,
    columns: Columns,
    starts: &'a [usize],
}

impl<'a> TiedRows<'a> {
    pub fn new(
        text: &'a [u8],
        options: TextOptions,
        side: Side,
        starts: &'a [usize],
        entries: usize,
    ) -> Result<Self, TextError> {
        let mut rows = Lexer::new(text);
        let shape = Outline::new(&mut rows, options.columns(), &fits_agents)?.checked_shape()?;
        let agents = side.pick([shape.proposers, shape.receivers]) as usize;
        if starts.len() != agents + 1 || starts.last() != Some(&entries) {
            return Err(Error::new(ErrorKind::WrongLength).into());
        }
        if starts.first() != Some(&0) || !starts.iter().is_sorted() {
            return Err(Error::new(ErrorKind::BadStarts).into());
        }
        rows.skip_rows(side.pick([0, shape.proposers]))?;
        let columns = side.pick([Columns::None, options.columns()]);
        let found = TiedRows {
            rows,
            columns,
            starts,
        };
        found.mark(&mut [])?;
        Ok(found)
    }

    /// Sets the bytes of the tied entries, as far as `tied` reaches.
    pub fn mark(&self, tied: &mut [u8]) -> Result<(), TextError> {
        let (mut lexer, agents) = (self.rows.clone(), self.starts.len() as u32 - 1);
        for _ in 0..agents {
            let agent = read_agent(&mut lexer, agents)? as usize;
            let other_length = lexer.error(ErrorKind::WrongLength);
            read_quotas(&mut lexer, self.columns)?;
            let Some(&[start, end, ..]) = self.starts.get(agent..) else {
                return Err(other_length);
            };
            if mark_list(&mut lexer, tied.get_mut(start..end).unwrap_or_default())? != end - start {
                return Err(other_length);
            }
        }
        Ok(())
    }
}

/// Passes the rest of a line, marks each entry in parentheses but their first, and
/// returns how many entries there were.
fn mark_list(lexer: &mut Lexer<'_>, tied: &mut [u8]) -> Result<usize, TextError> {
    let (mut len, mut tie_start) = (0, None);
    loop {
        match (lexer.next()?, tie_start) {
            (Token::Number(_), _) => {
                if let Some(byte) = tied.get_mut(len) {
                    *byte = tie_start.is_some_and(|start| start < len).into();
                }
                len += 1;
            }
            (Token::Open, None) => tie_start = Some(len),
            (Token::Close, Some(_)) => tie_start = None,
            (Token::LineEnd | Token::End, None) => return Ok(len),
            _ => return Err(lexer.error(ErrorKind::TextParenthesis)),
        }
    }
}

/// One side's ties in a file that [`Market::read_text`](crate::Market::read_text) accepts, as
/// [`Ties`](crate::Ties) takes them: 1 for each entry that is tied with the one before, else 0.
///
/// Agent `a`'s bytes are `tied[starts[a]..starts[a + 1]]`, so the starts are the running sum of
/// the lists' lengths, from 0. A failure writes nothing.
///
/// ```
/// # use twosided::*;
/// let (text, mut tied) = (b"2 3\n2 (3 1)\n1 2 (1 3)\n1 1 2\n2 1\n3 2 1\n", [9; 5]);
/// text_ties(text, TextOptions::default(), Side::Proposers, &[0, 3, 5], &mut tied)?;
/// assert_eq!(tied, [0, 0, 1, 0, 1]);
/// # Ok::<(), TextError>(())
/// ```
pub fn text_ties(
    text: &[u8],
    options: TextOptions,
    side: Side,
    starts: &[usize],
    tied: &mut [u8],
) -> Result<(), TextError> {
    let rows = TiedRows::new(text, options, side, starts, tied.len())?;
    tied.fill(0);
    rows.mark(tied)
}
