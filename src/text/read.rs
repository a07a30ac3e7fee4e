//! The calls that measure a file, and load a market from it.

use super::lexer::Lexer;
use super::outline::{Outline, fits_agents};
use super::row::{read_agent, read_list, read_quotas};
use super::{Columns, TextError, TextOptions, TextShape};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::market::{Lottery, Market, RowWriter};

fn fits_dense(proposers: u32, receivers: u32) -> bool {
    Market::words_needed(proposers, receivers).is_ok()
}

/// How many proposers and receivers a file has, for a dense market.
///
/// The counts are checked against that storage's limits and against the rows that
/// follow, so a tiny file cannot ask for a huge market.
pub fn text_size(text: &[u8]) -> Result<(u32, u32), TextError> {
    let shape = Outline::new(&mut Lexer::new(text), Columns::None, &fits_dense)?.shape;
    Ok((shape.proposers, shape.receivers))
}

/// As [`text_size`], for either storage: with the entries of each side's lists, and
/// refusing only what neither storage can hold.
///
/// ```
/// # use twosided::*;
/// let text = b"3 2\n1 1 2\n2 2 1\n3 1\n1 2 3 2 1\n2 1 1\n";
/// let shape = text_measure(text, TextOptions::default().with_seats(true))?;
/// assert_eq!((shape.proposer_entries, shape.receiver_entries), (5, 4));
/// # Ok::<(), TextError>(())
/// ```
pub fn text_measure(text: &[u8], options: TextOptions) -> Result<TextShape, TextError> {
    let outline = Outline::new(&mut Lexer::new(text), options.columns(), &fits_agents)?;
    let shape = outline.checked_shape()?;
    let words = Market::words_needed(shape.proposers, shape.receivers);
    #[cfg(feature = "sparse")]
    let words = words.or(Market::sparse_words_needed(
        shape.proposers,
        shape.receivers,
        shape.proposer_entries,
        shape.receiver_entries,
    ));
    words.map_err(|error| TextError::new(error.kind, outline.location))?;
    Ok(shape)
}

/// The lower quotas of a file whose receivers' rows have been checked to begin with them.
pub(crate) struct LowerQuotas<'a> {
    rows: Lexer<'a>,
    pub receivers: u32,
}

impl<'a> LowerQuotas<'a> {
    pub fn new(text: &'a [u8]) -> Result<Self, TextError> {
        let mut rows = Lexer::new(text);
        let outline = Outline::new(&mut rows, Columns::Quotas, &fits_agents)?;
        let TextShape {
            proposers,
            receivers,
            ..
        } = outline.checked_shape()?;
        rows.skip_rows(proposers)?;
        let quotas = LowerQuotas { rows, receivers };
        quotas.write(&mut [])?;
        Ok(quotas)
    }

    /// Writes those for which `quotas` has room.
    pub fn write(&self, quotas: &mut [u32]) -> Result<(), TextError> {
        let mut lexer = self.rows.clone();
        for _ in 0..self.receivers {
            let receiver = read_agent(&mut lexer, self.receivers)?;
            let (lower, _) = read_quotas(&mut lexer, Columns::Quotas)?;
            if let Some(quota) = quotas.get_mut(receiver as usize) {
                *quota = lower;
            }
            lexer.skip_line()?;
        }
        Ok(())
    }
}

/// Each receiver's lower quota, from a file that [`Market::read_text`] accepts with
/// quotas. Matching ignores them, so report those that a matching misses.
///
/// `quotas` has a number for each receiver. A failure writes nothing.
pub fn text_lower_quotas(text: &[u8], quotas: &mut [u32]) -> Result<(), TextError> {
    let found = LowerQuotas::new(text)?;
    if quotas.len() != found.receivers as usize {
        return Err(Error::new(ErrorKind::WrongLength).into());
    }
    found.write(quotas)
}

impl Market {
    /// Loads both sides and the seats from a file's bytes. The market must have
    /// the size that [`text_size`] or [`text_measure`] gives.
    ///
    /// Another size, or a fault that [`text_size`] finds, changes nothing. After any
    /// other fault both sides are unloaded and the seats are as they were.
    ///
    /// ```
    /// # use twosided::*;
    /// let text = b"3 2\n1 1 2\n2 2 1\n3 1\n1 2 3 2 1\n2 1 1 2\n";
    /// let (proposers, receivers) = text_size(text)?;
    /// let mut memory = vec![0; Market::words_needed(proposers, receivers)?];
    /// let market = Market::new(&mut memory, proposers, receivers)?;
    /// market.read_text(text, TextOptions::default().with_seats(true))?;
    /// assert_eq!(market.seats(), [2, 1]);
    /// # Ok::<(), TextError>(())
    /// ```
    pub fn read_text(&mut self, text: &[u8], options: TextOptions) -> Result<(), TextError> {
        let own = (self.count(Side::Proposers), self.count(Side::Receivers));
        let limit = |proposers, receivers| {
            (proposers, receivers) == own || fits_dense(proposers, receivers)
        };
        let lexer = &mut Lexer::new(text);
        let outline = Outline::new(lexer, options.columns(), &limit)?;
        if (outline.shape.proposers, outline.shape.receivers) != own {
            return Err(Error::new(ErrorKind::WrongLength).into());
        }
        self.set_loaded(Side::Proposers, false);
        self.set_loaded(Side::Receivers, false);
        outline.checked_shape()?;
        let read_side = |market: &mut Market, lexer: &mut Lexer<'_>, side| {
            let count = market.count(side);
            market.load_in_any_order(side, |rows| read_rows(lexer, rows, (side, count), options))
        };
        read_side(self, lexer, Side::Proposers)?;
        read_side(self, lexer, Side::Receivers)
            .inspect_err(|_| self.set_loaded(Side::Proposers, false))
    }
}

/// Reads the `count` rows of a side.
// Outlined for the stack budget: it shares stack with the linking.
#[inline(never)]
fn read_rows(
    lexer: &mut Lexer<'_>,
    rows: &mut RowWriter<'_>,
    (side, count): (Side, u32),
    options: TextOptions,
) -> Result<(), TextError> {
    let lottery = options.lottery.map(|seed| Lottery::new(seed, side.other()));
    let columns = side.pick([Columns::None, options.columns()]);
    let maybe_seats = side == Side::Receivers && columns == Columns::None;
    rows.stage.keys.fill(NONE);
    for _ in 0..count {
        let agent = read_agent(lexer, count)?;
        let location = lexer.location;
        if !rows.awaits(agent) {
            return Err(lexer.error(ErrorKind::TextRepeatedRow));
        }
        let (_, seats) = read_quotas(lexer, columns)?;
        let len = read_list(lexer, agent, &mut rows.stage, lottery, maybe_seats)?;
        let stored = rows.put(agent, len, seats);
        stored.map_err(|error| TextError::new(error.kind, location))?;
    }
    Ok(())
}
