//! Loading a side from lists that lie back to back.

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::market::block::Market;
use crate::market::lists::{Rows, Stage};

impl Market {
    /// Loads a side from lists back to back, as in a CSR matrix: agent `a`'s is
    /// `ids[starts[a]..starts[a + 1]]`. [`NONE`] is no id here.
    ///
    /// After a bad id, queries are refused until the side is loaded again. Any
    /// other failure changes nothing.
    pub fn set_rows(&mut self, side: Side, ids: &[u32], starts: &[usize]) -> Result<(), Error> {
        self.check_starts(side, starts, ids.len())?;
        self.store_rows(side, ids, starts)
    }

    /// [`Market::set_rows`], for starts that have been checked.
    pub(crate) fn store_rows(
        &mut self,
        side: Side,
        ids: &[u32],
        starts: &[usize],
    ) -> Result<(), Error> {
        self.store_side(side, &mut RaggedRows { ids, starts })
    }

    /// Refuses starts that fall, or that pass `most` or the market's room, and returns the
    /// last. C cannot tell how many ids there are, so a row far too long to be a list is
    /// taken for an overrun and never read. One a little too long is read for its bad id.
    pub(crate) fn check_starts(
        &self,
        side: Side,
        starts: &[usize],
        most: usize,
    ) -> Result<usize, Error> {
        let (Some(&first), Some(&last)) = (starts.first(), starts.get(self.count(side) as usize))
        else {
            return Err(Error::wrong_length(starts.len()).of(side, NONE));
        };
        if starts.len() > self.count(side) as usize + 1 {
            return Err(Error::wrong_length(starts.len()).of(side, NONE));
        }
        let longest = 2 * self.count(side.other()).max(1) as usize;
        let rows = || starts.iter().zip(starts.iter().skip(1));
        for ((&start, &end), agent) in rows().zip(0..) {
            if end < start || end > most || end - start > longest {
                let error = Error::new(ErrorKind::BadStarts).of(side, agent);
                return Err(error.value(u32::try_from(end).unwrap_or(NONE)));
            }
        }
        let lens = rows().map(|(start, end)| end - start);
        self.check_room(side, (last - first) as u64, lens)?;
        Ok(last)
    }
}

struct RaggedRows<'a> {
    ids: &'a [u32],
    starts: &'a [usize],
}

impl Rows for RaggedRows<'_> {
    fn row<'a>(&'a mut self, agent: u32, _: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        Ok(match self.starts.get(agent as usize..) {
            Some(&[start, end, ..]) => self.ids.get(start..end).unwrap_or_default(),
            _ => &[],
        })
    }
}
