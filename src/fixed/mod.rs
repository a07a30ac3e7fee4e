//! Markets and workspaces that hold their memory inline.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use crate::base::cells::{Cell, cell_bytes};
use crate::base::error::{Error, ErrorKind};
use crate::market::{BAND_ROWS, Header, MAX_AGENTS, Market};
use crate::workspace::{self, NUMBERS_PER_AGENT, Workspace};

/// Room for a market's body. Stable Rust cannot compute an array length from
/// const parameters, so this spells the sum out; `FixedMarket::new` checks it.
#[repr(C, align(8))]
struct Room<const P: usize, const R: usize, Id> {
    rounding: [u64; 8],
    of_proposers: [[u32; 4]; P],
    of_receivers: [[u32; 5]; R],
    band: [[Id; BAND_ROWS]; P],
    tables: [[[Id; 4]; R]; P],
}

/// A [`Market`] of up to `P` proposers and `R` receivers, held inline.
///
/// `Id` is `u8` for up to 255 agents a side, `u16` up to 65,535, and `u32` beyond.
///
/// ```
/// use std::sync::Mutex;
/// use twosided::{FixedMarket, FixedWorkspace, Side};
///
/// static MARKET: Mutex<FixedMarket<64, 64>> = Mutex::new(FixedMarket::new());
///
/// let mut market = MARKET.lock().unwrap();
/// market.reset(2, 2)?;
/// market.set_lists(Side::Proposers, &[0, 1, 0, 1], 2)?;
/// market.set_lists(Side::Receivers, &[1, 0, 0, 1], 2)?;
///
/// let mut workspace = FixedWorkspace::<64, 64>::new();
/// assert_eq!(market.stable_matching(&mut workspace, Side::Proposers)?.as_slice(), [1, 0]);
/// # Ok::<(), twosided::Error>(())
/// ```
///
/// An `Id` that is too narrow does not compile:
///
/// ```compile_fail
/// static MARKET: twosided::FixedMarket<300, 300> = twosided::FixedMarket::new();
/// ```
#[repr(C)]
pub struct FixedMarket<const P: usize, const R: usize, Id: Cell = u8> {
    header: Header,
    body: MaybeUninit<Room<P, R, Id>>,
}

impl<const P: usize, const R: usize, Id: Cell> FixedMarket<P, R, Id> {
    const BODY_WORDS: usize = size_of::<Room<P, R, Id>>() / 8;

    /// A market of nobody; [`FixedMarket::reset`] gives it a size.
    pub const fn new() -> Self {
        const {
            assert!(
                cell_bytes(P as u32) <= size_of::<Id>() && cell_bytes(R as u32) <= size_of::<Id>(),
                "this many agents need a wider id, as in FixedMarket<P, R, u16>"
            );
            let needed = Market::words_needed(P as u32, R as u32);
            assert!(matches!(needed, Ok(words) if words * 8 <= size_of::<Self>()));
        }
        FixedMarket {
            header: Header::EMPTY,
            body: MaybeUninit::zeroed(),
        }
    }

    /// Starts over at this size, with one seat for each receiver and no lists.
    pub fn reset(&mut self, proposers: u32, receivers: u32) -> Result<&mut Market, Error> {
        if proposers as usize > P || receivers as usize > R {
            return Err(ErrorKind::MemoryTooSmall.into());
        }
        self.resize(proposers, receivers)?;
        Ok(self)
    }
}

impl<const P: usize, const R: usize, Id: Cell> Default for FixedMarket<P, R, Id> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const P: usize, const R: usize, Id: Cell> Deref for FixedMarket<P, R, Id> {
    type Target = Market;

    fn deref(&self) -> &Market {
        let start = (&raw const *self).cast_mut().cast();
        // SAFETY: `self` is laid out as a `Market`: a header, then the body's words.
        unsafe { &*Market::around(start, Self::BODY_WORDS) }
    }
}

impl<const P: usize, const R: usize, Id: Cell> DerefMut for FixedMarket<P, R, Id> {
    fn deref_mut(&mut self) -> &mut Market {
        // SAFETY: as in `deref`, and the borrow is exclusive.
        unsafe { &mut *Market::around((&raw mut *self).cast(), Self::BODY_WORDS) }
    }
}

/// A [`Workspace`] for markets of up to `P` proposers and `R` receivers, held inline.
#[repr(C)]
pub struct FixedWorkspace<const P: usize, const R: usize> {
    header: workspace::Header,
    of_proposers: [[u32; NUMBERS_PER_AGENT]; P],
    of_receivers: [[u32; NUMBERS_PER_AGENT]; R],
}

impl<const P: usize, const R: usize> FixedWorkspace<P, R> {
    const NUMBERS: usize = (P + R) * NUMBERS_PER_AGENT;

    /// A workspace ready for use.
    pub const fn new() -> Self {
        const { assert!(P <= MAX_AGENTS as usize && R <= MAX_AGENTS as usize) };
        FixedWorkspace {
            header: workspace::Header::new(P as u32, R as u32),
            of_proposers: [[0; NUMBERS_PER_AGENT]; P],
            of_receivers: [[0; NUMBERS_PER_AGENT]; R],
        }
    }
}

impl<const P: usize, const R: usize> Default for FixedWorkspace<P, R> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const P: usize, const R: usize> Deref for FixedWorkspace<P, R> {
    type Target = Workspace;

    fn deref(&self) -> &Workspace {
        // SAFETY: `self` is laid out as a `Workspace`: a header, then each agent's numbers.
        unsafe { &*Workspace::around((&raw const *self).cast_mut().cast(), Self::NUMBERS) }
    }
}

impl<const P: usize, const R: usize> DerefMut for FixedWorkspace<P, R> {
    fn deref_mut(&mut self) -> &mut Workspace {
        // SAFETY: as in `deref`, and the borrow is exclusive.
        unsafe { &mut *Workspace::around((&raw mut *self).cast(), Self::NUMBERS) }
    }
}
