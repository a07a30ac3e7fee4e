//! Turning a file's bytes into characters with their lines and columns.

/// A line and a column, from 1. Columns count characters.
#[derive(Clone, Copy)]
pub(super) struct Location {
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8, or a legacy code page: they differ only outside ASCII.
    Bytes,
    /// UTF-16 or UTF-32.
    Units { width: usize, big_endian: bool },
}

impl Encoding {
    /// Goes by the byte-order mark or, without one, by the zero bytes of the first
    /// character, which is a digit, a `#` or a blank.
    fn detect(text: &[u8]) -> Self {
        let (width, big_endian) = match text {
            [0xFF, 0xFE, 0, 0, ..] | [1..=0xFF, 0, 0, 0, ..] => (4, false),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=0xFF, ..] => (4, true),
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => (2, false),
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => (2, true),
            _ => return Encoding::Bytes,
        };
        Encoding::Units { width, big_endian }
    }

    /// The first character and the bytes it takes.
    fn first(self, text: &[u8]) -> Option<(char, usize)> {
        match self {
            Encoding::Bytes => {
                let lead = *text.first()?;
                if lead.is_ascii() {
                    return Some((lead.into(), 1));
                }
                let width = lead.leading_ones() as usize;
                let utf8 = text
                    .get(..width)
                    .and_then(|bytes| str::from_utf8(bytes).ok());
                let decoded = utf8.and_then(|character| character.chars().next());
                // Anything else is read as Latin-1, whose no-break space most code pages
                // share. Its next-line control is an ellipsis in theirs.
                let legacy = if lead == 0x85 { '…' } else { lead.into() };
                Some(decoded.map_or((legacy, 1), |character| (character, width)))
            }
            Encoding::Units { width, big_endian } => {
                let bytes = text.get(..width)?.iter();
                let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
                let unit = if big_endian {
                    bytes.fold(0, append)
                } else {
                    bytes.rev().fold(0, append)
                };
                // A surrogate pair is one character. None has a meaning in a file.
                let next_high_byte = text.get(3 - usize::from(big_endian));
                let paired = width == 2
                    && matches!(unit, 0xD800..=0xDBFF)
                    && matches!(next_high_byte, Some(0xDC..=0xDF))
                    && text.len() >= 4;
                Some((
                    char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER),
                    if paired { 4 } else { width },
                ))
            }
        }
    }
}

/// The characters of a file, with every kind of line end read as `'\n'`.
#[derive(Clone)]
pub(super) struct Characters<'a> {
    current: Option<char>,
    from_current: &'a [u8],
    /// The bytes after the current character.
    rest: &'a [u8],
    encoding: Encoding,
    /// Where the current character stands.
    pub location: Location,
}

pub(super) const BYTE_ORDER_MARK: char = '\u{FEFF}';

impl<'a> Characters<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        let mut characters = Characters {
            current: None,
            from_current: text,
            rest: text,
            encoding: Encoding::detect(text),
            location: Location { line: 1, column: 1 },
        };
        characters.advance();
        characters
    }

    pub fn peek(&self) -> Option<char> {
        self.current
    }

    pub fn advance(&mut self) {
        match self.current {
            Some('\n') => {
                self.location = Location {
                    line: self.location.line.saturating_add(1),
                    column: 1,
                }
            }
            Some(BYTE_ORDER_MARK) | None => {}
            Some(_) => self.location.column = self.location.column.saturating_add(1),
        }
        self.from_current = self.rest;
        self.current = match (self.encoding, self.rest) {
            // Nearly every character of a large file takes this short cut.
            (Encoding::Bytes, [byte @ (b' '..=b'~' | b'\n'), rest @ ..]) => {
                self.rest = rest;
                Some(char::from(*byte))
            }
            _ => self.decode(),
        };
    }

    /// Advances past `expected`, if it is the current character.
    pub fn skip(&mut self, expected: char) -> bool {
        let found = self.current == Some(expected);
        if found {
            self.advance();
        }
        found
    }

    /// The bytes from the current character on, if ASCII characters take one each.
    pub fn bytes(&self) -> Option<&'a [u8]> {
        matches!(self.encoding, Encoding::Bytes).then_some(self.from_current)
    }

    /// Advances past `len` of those bytes, which are ASCII and end no line.
    pub fn skip_bytes(&mut self, len: usize) {
        let columns = u32::try_from(len).unwrap_or(u32::MAX);
        self.location.column = self.location.column.saturating_add(columns);
        self.rest = self.from_current.get(len..).unwrap_or_default();
        self.current = None;
        self.advance();
    }

    fn decode(&mut self) -> Option<char> {
        let character = self.take()?;
        if character == '\r' && matches!(self.encoding.first(self.rest), Some(('\n', _))) {
            self.take();
        }
        Some(match character {
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            other => other,
        })
    }

    // Inlined for the stack budget: its frame would deepen the longest chain of calls.
    #[inline(always)]
    fn take(&mut self) -> Option<char> {
        let (character, width) = self.encoding.first(self.rest)?;
        self.rest = self.rest.get(width..)?;
        Some(character)
    }

    /// At the end: whether the file stops inside a character.
    pub fn has_stray_bytes(&self) -> bool {
        !self.rest.is_empty()
    }
}
