//! Writing one side's rows. A new row goes after the last; one that grows moves there.

use core::mem::{self, MaybeUninit};

use super::directory::Directory;
use super::rows::{LinkedRows, Span};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::base::memory::{self, Plain, fill, take_mut};
use crate::market::layout::Stage;
use crate::market::lists::{Rows, admit, rank_whole_list, until_none};

/// How full an arena is.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Ledger {
    /// The entries that the caller declared.
    room: u32,
    entries: u32,
    /// The cells up to the last row's end, gaps included. All are written.
    used: u32,
    /// Kept by the [`Directory`] in this arena.
    filled: u32,
}

// SAFETY: `repr(C)`, and every field is a 32-bit integer.
unsafe impl Plain for Ledger {}

impl Ledger {
    pub fn new(room: u32) -> Self {
        Ledger {
            room,
            ..Ledger::default()
        }
    }

    #[inline]
    pub fn room(self) -> u32 {
        self.room
    }

    #[inline]
    pub fn used(self) -> usize {
        self.used as usize
    }
}

/// One side's memory, for writing.
pub(in crate::market) struct Arena<'a> {
    side: Side,
    ledger: &'a mut Ledger,
    spans: &'a mut [Span],
    cells: &'a mut [MaybeUninit<u32>],
    /// The cells from here on hold no row, but the other side's [`Directory`].
    rows_end: usize,
}

/// A side's rows, whose links can be written.
pub(super) struct OpenRows<'a> {
    pub spans: &'a [Span],
    pub cells: &'a mut [u32],
}

/// The ids and the links of the row at `span`.
#[inline]
pub(super) fn row_mut(cells: &mut [u32], span: Span) -> (&mut [u32], &mut [u32]) {
    let mut rest = cells.get_mut(span.start as usize..).unwrap_or_default();
    let ids = take_mut(&mut rest, span.len as usize);
    (ids, take_mut(&mut rest, span.len as usize))
}

/// Sets the link at `place` in the row at `span`, unless `place` is `NONE`.
#[inline]
pub(super) fn set_link(cells: &mut [u32], span: Span, place: u32, rank: u32) {
    if place < span.len
        && let Some(link) = cells.get_mut((span.start + span.len + place) as usize)
    {
        *link = rank;
    }
}

impl<'a> Arena<'a> {
    /// The span of a row yet to come.
    const AWAITED: Span = Span {
        start: NONE,
        len: 0,
    };

    /// # Safety
    /// The cells that the ledger counts as used have been written, and those of the
    /// directory if it counts any as filled.
    pub(super) unsafe fn new(
        side: Side,
        ledger: &'a mut Ledger,
        spans: &'a mut [Span],
        cells: &'a mut [MaybeUninit<u32>],
        directory_cells: usize,
    ) -> Self {
        Arena {
            rows_end: cells.len().saturating_sub(directory_cells),
            side,
            ledger,
            spans,
            cells,
        }
    }

    /// The spans, and the cells in use.
    #[inline]
    pub(super) fn open(&mut self) -> (&mut [Span], &mut [u32]) {
        let used = self.cells.get_mut(..self.ledger.used()).unwrap_or_default();
        // SAFETY: the ledger counts only written cells.
        (self.spans, unsafe { memory::assume_written(used) })
    }

    /// As [`Arena::open`], and scratch memory: a cell for each entry if the slack has
    /// that many, and at least enough for the longest row.
    pub(super) fn open_with_slack(&mut self) -> (OpenRows<'_>, &mut [MaybeUninit<u32>]) {
        let wanted = self.ledger.entries as usize;
        if self.ledger.used() > 2 * wanted {
            self.close_gaps();
        }
        self.ledger.filled = 0;
        let (spans, mut slack) = (&*self.spans, &mut *self.cells);
        // SAFETY: the ledger counts only written cells.
        let cells = unsafe { memory::assume_written(take_mut(&mut slack, self.ledger.used())) };
        (OpenRows { spans, cells }, take_mut(&mut slack, wanted))
    }

    /// Makes every link `NONE`.
    pub fn unlink(&mut self) {
        let (spans, cells) = self.open();
        for &mut span in spans {
            row_mut(cells, span).1.fill(NONE);
        }
    }

    /// Of the other side's rows. Only the senders' arena has cells for it.
    pub(super) fn directory(&mut self) -> Directory<'_> {
        let cells = self.cells.get_mut(self.rows_end..).unwrap_or_default();
        // SAFETY: by the contract of `new`.
        unsafe { Directory::new(&mut self.ledger.filled, cells) }
    }

    /// Does nothing if `place` is `NONE`.
    pub(super) fn set_link(&mut self, agent: u32, place: u32, rank: u32) {
        let span = self.span(agent);
        set_link(self.open().1, span, place, rank);
    }

    pub(super) fn rows(&mut self) -> LinkedRows<'_> {
        let (spans, cells) = self.open();
        LinkedRows { spans, cells }
    }

    pub(super) fn span(&self, agent: u32) -> Span {
        self.spans.get(agent as usize).copied().unwrap_or_default()
    }

    /// Drops every row.
    pub fn clear(&mut self) {
        *self.ledger = Ledger::new(self.ledger.room);
        self.spans.fill(Arena::AWAITED);
    }

    /// Whether the agent has had no row since [`Arena::clear`].
    #[cfg(feature = "text")]
    pub fn awaits(&self, agent: u32) -> bool {
        self.span(agent).start == Arena::AWAITED.start
    }

    /// Replaces every row, and leaves it unlinked. The ids are checked only if there is a
    /// `listed_by`, with a number for everyone on the other side.
    // Outlined, to keep its loop in registers.
    #[inline(never)]
    pub fn store_all(
        &mut self,
        rows: &mut dyn Rows,
        stage: &mut Stage<'_>,
        mut listed_by: Option<&mut [u32]>,
    ) -> Result<(), Error> {
        self.clear();
        let (side, padded) = (self.side, rows.padded());
        if let Some(listed_by) = &mut listed_by {
            listed_by.fill(NONE);
        }
        for agent in 0..self.spans.len() as u32 {
            let store = |row| {
                let list = if padded { until_none(row) } else { row };
                let Some(listed_by) = &mut listed_by else {
                    return self.add(agent, list);
                };
                let room = self.check_room(list.len(), 0);
                if room.is_err() || !self.append(agent, list, |id| admit(id, agent, listed_by)) {
                    rank_whole_list(list, listed_by)?;
                }
                room
            };
            let stored = rows.row(agent, stage).and_then(store);
            stored.map_err(|error| error.of(side, agent))?;
        }
        Ok(())
    }

    /// Refuses a list of `len` entries that would pass the declared number, once
    /// `freed` entries have made way for it.
    #[inline]
    pub(super) fn check_room(&self, len: usize, freed: u32) -> Result<(), Error> {
        let left = (self.ledger.room - self.ledger.entries + freed) as usize;
        match len <= left {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::TooManyEntries)
                .at(left)
                .value(self.ledger.room)),
        }
    }

    /// Gives a valid list to an agent who has had none since [`Arena::clear`].
    #[inline]
    pub fn add(&mut self, agent: u32, list: &[u32]) -> Result<(), Error> {
        self.check_room(list.len(), 0)?;
        self.append(agent, list, |_| true);
        Ok(())
    }

    /// Writes an unlinked row after the last, and returns true, if each id passes the check.
    #[inline]
    fn append(&mut self, agent: u32, list: &[u32], mut check: impl FnMut(u32) -> bool) -> bool {
        let (start, len) = (self.ledger.used, list.len() as u32);
        let free = self.cells.get_mut(start as usize..).unwrap_or_default();
        let (Some(mut links), Some(span)) = (
            free.get_mut(..2 * list.len()),
            self.spans.get_mut(agent as usize),
        ) else {
            debug_assert!(false, "an arena has cells for all its room");
            return false;
        };
        let ids = take_mut(&mut links, list.len());
        for ((cell, link), &id) in ids.iter_mut().zip(links).zip(list) {
            if !check(id) {
                return false;
            }
            cell.write(id);
            link.write(NONE);
        }
        *span = Span { start, len };
        self.ledger.used += 2 * len;
        self.ledger.entries += len;
        true
    }

    /// Replaces the agent's row with an unlinked one, which has passed [`Arena::check_room`].
    pub(super) fn replace(&mut self, agent: u32, list: &[u32]) {
        let Some(span) = self.spans.get_mut(agent as usize) else {
            return;
        };
        let (old, len) = (mem::take(span), list.len() as u32);
        self.ledger.entries -= old.len;
        if len <= old.len {
            *span = Span { len, ..old };
            self.ledger.entries += len;
            let (ids, links) = row_mut(self.open().1, Span { len, ..old });
            ids.iter_mut().zip(list).for_each(|(cell, &id)| *cell = id);
            links.fill(NONE);
            return;
        }
        if self.ledger.used() + 2 * list.len() > self.rows_end {
            self.close_gaps();
        }
        self.append(agent, list, |_| true);
    }

    /// Moves the rows together, in the order in which they lie. To find that order,
    /// each row's first id trades places with a tag that names its agent.
    fn close_gaps(&mut self) {
        /// No id or link has these two high bits.
        const TAG: u32 = 1 << 30;
        let (spans, cells) = self.open();
        for (span, agent) in spans.iter_mut().zip(0..) {
            span.start = match row_mut(cells, *span).0.first_mut() {
                Some(first) => mem::replace(first, TAG | agent),
                None => 0,
            };
        }
        let cells = core::cell::Cell::from_mut(cells).as_slice_of_cells();
        let (mut from, mut to) = (0, 0);
        while let Some(cell) = cells.get(from) {
            let Some(span) = spans.get_mut((cell.get() ^ TAG) as usize) else {
                from += 1;
                continue;
            };
            cell.set(mem::replace(&mut span.start, to as u32));
            let len = 2 * span.len as usize;
            let moves = cells.iter().skip(to).zip(cells.iter().skip(from));
            for (target, source) in moves.take(len) {
                target.set(source.get());
            }
            (from, to) = (from + len, to + len);
        }
        self.ledger.used = to as u32;
    }

    /// Gives every agent a row of the agents who list it in `others`, by id, and then
    /// lets `arrange` reorder each row's ids, with its links as scratch memory.
    #[cfg(feature = "generate")]
    pub fn list_applicants(
        &mut self,
        others: &mut Arena<'_>,
        mut arrange: impl FnMut(u32, &mut [u32], &mut [u32]),
    ) {
        let (entries, others) = (others.ledger.entries, others.rows());
        let applications =
            || (0..others.spans.len() as u32).map(|other| (other, others.row(other).ids));
        self.spans.fill(Span::default());
        for &agent in applications().flat_map(|(_, ids)| ids) {
            if let Some(span) = self.spans.get_mut(agent as usize) {
                span.len += 1;
            }
        }
        let mut used = 0;
        for span in self.spans.iter_mut() {
            span.start = used;
            used += 2 * mem::take(&mut span.len);
        }
        let cells = self.cells.get_mut(..used as usize).unwrap_or_default();
        let cells = fill(cells, NONE);
        (self.ledger.entries, self.ledger.used) = (entries, cells.len() as u32);
        for (other, ids) in applications() {
            for &agent in ids {
                if let Some(span) = self.spans.get_mut(agent as usize)
                    && let Some(cell) = cells.get_mut((span.start + span.len) as usize)
                {
                    *cell = other;
                    span.len += 1;
                }
            }
        }
        for (&span, agent) in self.spans.iter().zip(0..) {
            let (ids, links) = row_mut(cells, span);
            arrange(agent, ids, links);
            links.fill(NONE);
        }
    }
}
