//! Splitting a file into numbers, parentheses and line ends.

use super::decode::{BYTE_ORDER_MARK, Characters, Location};
use super::{TextError, plain};
use crate::base::error::ErrorKind;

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
    pub location: Location,
    /// How many colons have been passed as separators.
    pub colons: usize,
}

/// What a line holds, short of its values.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub line: u32,
    pub numbers: usize,
    /// Bit `n` is set if a colon follows the `n`th number; the last bit serves the rest.
    pub colons: u8,
    /// Whether there is no token but its end.
    blank: bool,
    ends_file: bool,
}

/// Besides the colon. Spreadsheets quote cells, and DOS ends a file with Ctrl-Z.
fn is_separator(character: char) -> bool {
    character.is_whitespace() || matches!(character, ',' | ';' | '"' | '\u{1A}' | BYTE_ORDER_MARK)
}

/// Whether a `#` begins a spreadsheet's error value, such as `#N/A` or `#REF!`, in a
/// cell of its own. Taken for a comment, it would silently cut the list short.
#[cold]
fn is_error_cell(before: Option<char>, mut characters: Characters<'_>) -> bool {
    let is_border = |character| matches!(character, Some(',' | ';' | '\t' | '"'));
    characters.advance();
    // Every language's values have a mark in them, but for the German #NV.
    let mut lettered = characters.skip('N');
    let mut marked = lettered && characters.skip('V');
    while let Some(character) = characters.peek() {
        match character {
            '/' | '!' | '?' => marked = true,
            '0' | '¡' | '¿' => {}
            _ if character.is_ascii_uppercase() => lettered = true,
            _ => break,
        }
        characters.advance();
    }
    let after = characters.peek();
    let ends_row = matches!(after, Some('\n') | None);
    marked && lettered && (is_border(after) || is_border(before) && ends_row)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let mut characters = Characters::new(text);
        // Excel's hint, as in `sep=;`. The separator itself is skipped like any other.
        let mut hint = characters.clone();
        hint.skip(BYTE_ORDER_MARK);
        if "sep=".chars().all(|expected| hint.skip(expected)) {
            characters = hint;
        }
        Lexer {
            location: characters.location,
            characters,
            colons: 0,
        }
    }

    /// An error at the last token.
    pub fn error(&self, kind: ErrorKind) -> TextError {
        TextError::new(kind, self.location)
    }

    pub fn next(&mut self) -> Result<Token, TextError> {
        let mut previous = None;
        loop {
            self.location = self.characters.location;
            let token = match self.characters.peek() {
                Some('0'..='9') => return self.number(),
                Some('\n') => Some(Token::LineEnd),
                Some('(') => Some(Token::Open),
                Some(')') => Some(Token::Close),
                Some(':') => {
                    self.colons += 1;
                    None
                }
                Some(character) if is_separator(character) => None,
                Some('#') if !is_error_cell(previous, self.characters.clone()) => {
                    while !matches!(self.characters.peek(), Some('\n') | None) {
                        self.characters.advance();
                    }
                    continue;
                }
                Some(_) => return Err(self.error(ErrorKind::TextSyntax)),
                None if self.characters.has_stray_bytes() => {
                    return Err(self.error(ErrorKind::TextCutOff));
                }
                None => return Ok(Token::End),
            };
            previous = self.characters.peek();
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

    /// Writes the plain numbers ahead into `values`, and passes as many of them as `accept`
    /// says. It is only a short cut: [`Lexer::next`] goes on from there.
    pub fn read_plain(
        &mut self,
        values: &mut [u32],
        accept: impl FnOnce(&mut [u32]) -> usize,
    ) -> usize {
        let Some(bytes) = self.characters.bytes() else {
            return 0;
        };
        let (count, mut len) = plain::read(bytes, values);
        let accepted = accept(values.get_mut(..count).unwrap_or_default());
        if accepted < count {
            len = plain::len_of(bytes, accepted);
        }
        self.characters.skip_bytes(len);
        accepted
    }

    /// Passes the rest of the line, and checks its syntax.
    pub fn skip_line(&mut self) -> Result<Line, TextError> {
        let line = self.characters.location.line;
        let (mut numbers, mut colons, mut parentheses) = (0, 0, false);
        loop {
            if let Some((count, len)) = self.characters.bytes().map(plain::count) {
                numbers += count;
                self.characters.skip_bytes(len);
            }
            let colons_before = self.colons;
            let token = self.next()?;
            colons |= u8::from(self.colons != colons_before) << numbers.min(7);
            match token {
                Token::Number(_) => numbers += 1,
                Token::Open | Token::Close => parentheses = true,
                Token::LineEnd | Token::End => {
                    return Ok(Line {
                        line,
                        numbers,
                        colons,
                        blank: numbers == 0 && !parentheses,
                        ends_file: token == Token::End,
                    });
                }
            }
        }
    }

    /// Passes the next line that is not blank, if there is one.
    pub fn skip_row(&mut self) -> Result<Option<Line>, TextError> {
        loop {
            match self.skip_line()? {
                line if !line.blank => return Ok(Some(line)),
                line if line.ends_file => return Ok(None),
                _ => {}
            }
        }
    }

    /// Passes so many lines that are not blank.
    pub fn skip_rows(&mut self, count: u32) -> Result<(), TextError> {
        (0..count).try_for_each(|_| self.skip_row().map(drop))
    }

    /// From the start of a line: whether it is blank, and the next that is not begins
    /// with a word.
    pub fn at_notes(&self) -> bool {
        let mut ahead = self.clone();
        ahead.next() == Ok(Token::LineEnd)
            && ahead.next_skipping_lines().is_err()
            && ahead.characters.location.column == ahead.location.column
            && (ahead.characters.peek())
                .is_some_and(|first| first.is_ascii_alphabetic() || !first.is_ascii())
    }

    /// After a fault of syntax: passes the rest of a number with a sign or a fraction,
    /// and tells whether it was one.
    pub fn skip_fraction(&mut self) -> bool {
        while matches!(self.characters.peek(), Some('0'..='9' | '.' | '-')) {
            self.characters.advance();
        }
        self.characters.location.column != self.location.column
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
        // Data frames write 2 as 2.0 or 2.00. But 2.000 may mean two thousand.
        if self.characters.skip('.') {
            let zeros = self.characters.skip('0');
            self.characters.skip('0');
            if !zeros || matches!(self.characters.peek(), Some('0'..='9')) {
                return Err(self.error(ErrorKind::TextSyntax));
            }
        }
        Ok(Token::Number(number))
    }
}
