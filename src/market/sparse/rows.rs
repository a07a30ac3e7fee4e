//! Reading one side of a sparse market.

use super::shape::{Span, USAGES_LEN, Usage};
use crate::base::ids::{Rank, Side};
use crate::base::memory::{take, view};

/// A row for each agent, as long as the list.
#[derive(Clone, Copy)]
pub(crate) struct LinkedRows<'a> {
    pub spans: &'a [Span],
    pub cells: &'a [u32],
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Row<'a> {
    pub ids: &'a [u32],
    /// The rank that each of `ids` gives the agent in return, or `NONE`. Valid
    /// while both sides are loaded.
    pub links: &'a [u32],
}

impl<'a> LinkedRows<'a> {
    pub(in crate::market) fn new(
        side: Side,
        counts: [u32; 2],
        mut index: &'a [u32],
        cells: &'a [u64],
    ) -> Self {
        let usage = view::<Usage, _>(take(&mut index, USAGES_LEN)).get(side as usize);
        let mut spans = view(index);
        take(
            &mut spans,
            side.pick([0, Side::Proposers.pick(counts)]) as usize,
        );
        LinkedRows {
            spans: take(&mut spans, side.pick(counts) as usize),
            cells: take(
                &mut view(cells),
                usage.map_or(0, |usage| usage.used as usize),
            ),
        }
    }

    pub fn row(&self, agent: u32) -> Row<'a> {
        let row = || {
            let &Span { start, len } = self.spans.get(agent as usize)?;
            let rest = self.cells.get(start as usize..)?;
            let (ids, rest) = rest.split_at_checked(len as usize)?;
            let links = rest.get(..len as usize)?;
            Some(Row { ids, links })
        };
        row().unwrap_or_default()
    }
}

impl Row<'_> {
    pub fn rank(&self, other: u32) -> Rank {
        let position = self.ids.iter().position(|&id| id == other);
        position.map_or(Rank::UNLISTED, |position| Rank(position as u32))
    }
}
