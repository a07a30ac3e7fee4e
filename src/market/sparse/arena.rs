//! Writing one side's rows. A new row goes after the last; one that grows moves there.

use core::mem;

use super::directory::Directory;
use super::rows::LinkedRows;
use super::shape::{Span, Usage, directory_cells, larger_side, room};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::base::lazy::LazyWords;
use crate::base::memory::{take_mut, take_records};
use crate::market::lists::{Rows, Stage, admit, rank_whole_list, until_none};

/// One side's memory, for writing.
pub(in crate::market) struct Arena<'a> {
    side: Side,
    usage: &'a mut Usage,
    spans: &'a mut [Span],
    cells: LazyWords<'a>,
    /// The cells from here on hold no row, but the other side's [`Directory`].
    rows_end: usize,
}

/// A side's rows, whose links can be written.
pub(super) struct OpenRows<'a> {
    pub spans: &'a [Span],
    pub cells: &'a mut [u32],
}

/// The ids and the links of the row at `span`.
pub(super) fn row_mut(cells: &mut [u32], span: Span) -> (&mut [u32], &mut [u32]) {
    let mut rest = cells.get_mut(span.start as usize..).unwrap_or_default();
    let ids = take_mut(&mut rest, span.len as usize);
    (ids, take_mut(&mut rest, span.len as usize))
}

/// Sets the link at `position` in the row at `span`, unless `position` is `NONE`.
pub(super) fn set_link(cells: &mut [u32], span: Span, position: u32, rank: u32) {
    if position < span.len
        && let Some(link) = cells.get_mut((span.start + span.len + position) as usize)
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

    /// The side's arena, and the other side's.
    pub fn both(
        side: Side,
        counts: [u32; 2],
        mut index: &'a mut [u32],
        [cells, other_cells]: [LazyWords<'a>; 2],
    ) -> Option<[Self; 2]> {
        let room = room(index);
        let [his_usage, her_usage] = take_records(&mut index, 2).first_chunk_mut()?;
        let his_spans = take_records(&mut index, Side::Proposers.pick(counts) as usize);
        let her_spans = take_records(&mut index, Side::Receivers.pick(counts) as usize);
        let (his, hers) = ((his_usage, his_spans), (her_usage, her_spans));
        let (own, other) = match side {
            Side::Proposers => (his, hers),
            Side::Receivers => (hers, his),
        };
        let arena = |side: Side, (usage, spans), cells: LazyWords<'a>| {
            let directory = match side == larger_side(counts) {
                true => directory_cells(side.other().pick(room)) as usize,
                false => 0,
            };
            Arena {
                side,
                usage,
                spans,
                rows_end: cells.capacity::<u32>().saturating_sub(directory),
                cells,
            }
        };
        Some([
            arena(side, own, cells),
            arena(side.other(), other, other_cells),
        ])
    }

    /// The spans, and the cells in use.
    pub(super) fn open(&mut self) -> (&mut [Span], &mut [u32]) {
        (self.spans, self.cells.first(self.usage.used as usize))
    }

    /// As [`Arena::open`], and the spare cells as scratch: one for each entry if there are
    /// that many, and at least enough for the longest row. The directory may lie there, so it
    /// is dropped. The rows must have no gaps.
    pub(super) fn open_with_spare(&mut self) -> (OpenRows<'_>, &mut [u32]) {
        let entries = self.usage.entries as usize;
        debug_assert_eq!(self.usage.used as usize, 2 * entries);
        self.usage.directory_filled = 0;
        let (spans, used) = (&*self.spans, self.usage.used as usize);
        let mut spare = self.cells.first(used + entries);
        let cells = take_mut(&mut spare, used);
        (OpenRows { spans, cells }, spare)
    }

    /// Makes every link `NONE`.
    pub fn unlink(&mut self) {
        let (spans, cells) = self.open();
        for &mut span in spans {
            row_mut(cells, span).1.fill(NONE);
        }
    }

    /// The directory of the other side's rows. Only the larger side's arena has cells for one.
    pub(super) fn directory(&mut self) -> Directory<'_> {
        Directory {
            filled: &mut self.usage.directory_filled,
            arena: self.cells.reborrow(),
            first_cell: self.rows_end,
        }
    }

    /// Does nothing if `position` is `NONE`.
    pub(super) fn set_link(&mut self, agent: u32, position: u32, rank: u32) {
        let span = self.span(agent);
        set_link(self.open().1, span, position, rank);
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
        *self.usage = Usage::empty(self.usage.room);
        self.spans.fill(Arena::AWAITED);
    }

    /// Whether the agent has had no row since [`Arena::clear`].
    #[cfg(feature = "text")]
    pub fn awaits(&self, agent: u32) -> bool {
        self.span(agent).start == Arena::AWAITED.start
    }

    /// Replaces every row, and makes its links `NONE`. The ids are checked only if there is a
    /// `listed_by`, with a number for everyone on the other side.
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
    pub(super) fn check_room(&self, len: usize, freed: u32) -> Result<(), Error> {
        let left = (self.usage.room - self.usage.entries + freed) as usize;
        match len <= left {
            true => Ok(()),
            false => Err(Error::new(ErrorKind::TooManyEntries)
                .at(left)
                .value(self.usage.room)),
        }
    }

    /// Gives a valid list to an agent who has had none since [`Arena::clear`].
    pub fn add(&mut self, agent: u32, list: &[u32]) -> Result<(), Error> {
        self.check_room(list.len(), 0)?;
        self.append(agent, list, |_| true);
        Ok(())
    }

    /// Writes an unlinked row after the last, and returns true, if each id passes the check.
    fn append(&mut self, agent: u32, list: &[u32], mut check: impl FnMut(u32) -> bool) -> bool {
        let (start, len) = (self.usage.used, list.len() as u32);
        let cells = self.cells.first::<u32>(start as usize + 2 * list.len());
        let free = cells.get_mut(start as usize..).unwrap_or_default();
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
            (*cell, *link) = (id, NONE);
        }
        *span = Span { start, len };
        self.usage.used += 2 * len;
        self.usage.entries += len;
        true
    }

    /// Replaces the agent's row with an unlinked one, which has passed [`Arena::check_room`].
    pub(super) fn replace(&mut self, agent: u32, list: &[u32]) {
        let Some(span) = self.spans.get_mut(agent as usize) else {
            return;
        };
        let (old, len) = (mem::take(span), list.len() as u32);
        self.usage.entries -= old.len;
        if len <= old.len {
            *span = Span { len, ..old };
            self.usage.entries += len;
            let (ids, links) = row_mut(self.open().1, Span { len, ..old });
            ids.iter_mut().zip(list).for_each(|(cell, &id)| *cell = id);
            links.fill(NONE);
            return;
        }
        if self.usage.used as usize + 2 * list.len() > self.rows_end {
            self.close_gaps();
        }
        self.append(agent, list, |_| true);
    }

    /// Moves the rows together, in the order in which they lie. To find that order without
    /// sorting, each row's first id is kept in its span for a while, and a tag that names the
    /// row's agent stands in its cell.
    pub fn close_gaps(&mut self) {
        /// No id or link has 01 as its two highest bits.
        const TAG: u32 = 1 << 30;
        if self.usage.used == 2 * self.usage.entries {
            return;
        }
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
        self.usage.used = to as u32;
    }

    /// Gives every agent a row of the agents who list it in `others`, by id, and then
    /// lets `arrange` reorder each row's ids, with its links as scratch memory.
    #[cfg(feature = "generate")]
    pub fn list_applicants(
        &mut self,
        others: &mut Arena<'_>,
        mut arrange: impl FnMut(u32, &mut [u32], &mut [u32]),
    ) {
        let (entries, others) = (others.usage.entries, others.rows());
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
        let cells = self.cells.first(used as usize);
        (self.usage.entries, self.usage.used) = (entries, cells.len() as u32);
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
