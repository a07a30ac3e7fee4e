//! Table cells of 8, 16 or 32 bits.

use core::marker::PhantomData;
use core::ops::Range;

use crate::base::ids::{Agent, NONE, Rank};
use crate::base::memory::Plain;

/// An integer type that stores ids and ranks: `u8` serves up to 255 agents a
/// side, `u16` up to 65,535 and `u32` the rest.
pub trait Cell: Plain + Ord + Into<u32> {
    /// Stands for [`NONE`], which is why `u8` stops at 255 agents.
    #[doc(hidden)]
    const NONE: Self;
    /// Keeps the low bits, so [`NONE`] stays `NONE`.
    #[doc(hidden)]
    fn narrow(value: u32) -> Self;
}

macro_rules! cells {
    ($($integer:ty),*) => {$(
        impl Cell for $integer {
            const NONE: Self = <$integer>::MAX;
            fn narrow(value: u32) -> Self {
                value as $integer
            }
        }
    )*};
}
cells!(u8, u16, u32);

/// The bytes in a cell that tells `count` agents and nobody apart.
pub(crate) const fn cell_bytes(count: u32) -> usize {
    match count {
        0..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}

/// Cells whose width is known only at run time.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cells<'a> {
    Narrow(&'a [u8]),
    Medium(&'a [u16]),
    Wide(&'a [u32]),
}

impl Cells<'_> {
    /// The cell's value, or [`NONE`] past the end.
    // Without the hint, a Rust program built without LTO takes twice the instructions
    // to read the lists of a large market.
    #[inline]
    pub fn get(&self, index: usize) -> u32 {
        fn widen<T: Cell>(cell: Option<&T>) -> u32 {
            cell.filter(|&&cell| cell != T::NONE)
                .map_or(NONE, |&cell| cell.into())
        }
        match self {
            Cells::Narrow(cells) => widen(cells.get(index)),
            Cells::Medium(cells) => widen(cells.get(index)),
            Cells::Wide(cells) => widen(cells.get(index)),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Cells::Narrow(cells) => cells.len(),
            Cells::Medium(cells) => cells.len(),
            Cells::Wide(cells) => cells.len(),
        }
    }

    /// The cells in `range`, or none if it is out of bounds.
    pub fn slice(&self, range: Range<usize>) -> Self {
        match *self {
            Cells::Narrow(cells) => Cells::Narrow(cells.get(range).unwrap_or_default()),
            Cells::Medium(cells) => Cells::Medium(cells.get(range).unwrap_or_default()),
            Cells::Wide(cells) => Cells::Wide(cells.get(range).unwrap_or_default()),
        }
    }
}

/// An agent's list of `A`s, best first, borrowed from the market.
#[derive(Clone, Copy, Debug)]
pub struct List<'a, A> {
    cells: Cells<'a>,
    side: PhantomData<A>,
}

impl<'a, A: Agent> List<'a, A> {
    pub(crate) fn new(cells: Cells<'a>) -> Self {
        let side = PhantomData;
        List { cells, side }
    }

    /// How many agents are listed.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Whether nobody is.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The agent at `rank`.
    pub fn get(&self, rank: Rank) -> Option<A> {
        crate::base::ids::someone(self.cells.get(rank.0 as usize))
    }

    /// The agents, best first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = A> + Clone + use<'a, A> {
        let cells = self.cells;
        (0..cells.len()).map(move |index| A::from_id(cells.get(index)))
    }

    /// The worst agent who passes `test`, with the rank.
    pub(crate) fn last_where(&self, test: impl Fn(A) -> bool) -> Option<(A, Rank)> {
        let test = |id| test(A::from_id(id));
        let position = match self.cells {
            Cells::Narrow(cells) => cells.iter().rposition(|&id| test(id.into())),
            Cells::Medium(cells) => cells.iter().rposition(|&id| test(id.into())),
            Cells::Wide(cells) => cells.iter().rposition(|&id| test(id)),
        };
        let rank = Rank(position? as u32);
        Some((self.get(rank)?, rank))
    }

    /// The part of the list that is better than `rank`.
    pub(crate) fn above(&self, rank: Rank) -> Self {
        List::new(self.cells.slice(0..self.len().min(rank.0 as usize)))
    }

    pub(crate) fn starting_at(&self, rank: Rank) -> Self {
        List::new(self.cells.slice(rank.0 as usize..self.len()))
    }
}
