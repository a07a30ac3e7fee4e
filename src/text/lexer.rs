//! Splitting a file into numbers, parentheses and line ends.

use super::TextError;
use super::decode::{BYTE_ORDER_MARK, Characters, Place};
use crate::error::ErrorKind;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    Number(u32),
    Open,
    Close,
    LineEnd,
    End,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    characters: Characters<'a>,
    /// Where the last token began.
    pub place: Place,
}

/// Spreadsheets quote cells, and DOS ends a file with Ctrl-Z.
fn is_separator(character: char) -> bool {
    character.is_whitespace()
        || matches!(
            character,
            ',' | ';' | ':' | '"' | '\u{1A}' | BYTE_ORDER_MARK
        )
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let characters = Characters::new(text);
        Lexer {
            place: characters.place,
            characters,
        }
    }

    /// An error at the last token.
    pub fn error(&self, kind: ErrorKind) -> TextError {
        TextError::new(kind, self.place)
    }

    pub fn next(&mut self) -> Result<Token, TextError> {
        let mut in_comment = false;
        loop {
            self.place = self.characters.place;
            let token = match self.characters.peek() {
                None if self.characters.has_stray_bytes() => {
                    return Err(self.error(ErrorKind::TextCutOff));
                }
                None => return Ok(Token::End),
                Some('\n') => Some(Token::LineEnd),
                Some(character) if in_comment || character == '#' => {
                    in_comment = true;
                    None
                }
                Some('0'..='9') => return self.number(),
                Some('(') => Some(Token::Open),
                Some(')') => Some(Token::Close),
                Some(character) if is_separator(character) => None,
                Some(_) => return Err(self.error(ErrorKind::TextSyntax)),
            };
            self.characters.advance();
            if let Some(token) = token {
                return Ok(token);
            }
        }
    }

    /// The next token that is not a line end.
    pub fn next_skipping_lines(&mut self) -> Result<Token, TextError> {
        loop {
            let token = self.next()?;
            if token != Token::LineEnd {
                return Ok(token);
            }
        }
    }

    pub fn skip_line(&mut self) -> Result<(), TextError> {
        while !matches!(self.next()?, Token::LineEnd | Token::End) {}
        Ok(())
    }

    fn number(&mut self) -> Result<Token, TextError> {
        let mut number = 0u32;
        while let Some(digit) = self
            .characters
            .peek()
            .and_then(|character| character.to_digit(10))
        {
            let longer = number
                .checked_mul(10)
                .and_then(|tens| tens.checked_add(digit));
            number = longer.ok_or(self.error(ErrorKind::TextNumberTooLarge))?;
            self.characters.advance();
        }
        Ok(Token::Number(number))
    }
}
