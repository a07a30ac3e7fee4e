//! Finding a receiver's weakest quickly, in a run over a sparse market with many seats.
//!
//! There is a bit for each entry of the receivers' lists, which is set when she seats that
//! proposer. She still holds all such above her cutoff, so her weakest is at the last set bit
//! before it. Without the bits, a match at national size takes 1.5 to 3.5 times as long.
//!
//! Reading his id from her list would miss the cache. So until the run ends, her `weakest` is
//! the [`Position`] of that entry. The ids of all who are displaced in a round are then read
//! together, and their misses overlap. Without that, a match takes 1.5 to 2 times as long.

use super::record::{FreshRun, Record};
use super::run::Run;
use super::state::Holding;
use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::market::{Profile, Storage};

/// An index into the cells of the receivers' rows, which can stand where a proposer's id does.
#[derive(Clone, Copy)]
struct Position(u32);

impl Position {
    /// No id has this bit.
    const FLAG: u32 = 1 << 31;

    fn as_id(self) -> Proposer {
        Proposer(Position::FLAG | self.0)
    }

    fn in_id(Proposer(id): Proposer) -> Self {
        Position(id & !Position::FLAG)
    }
}

pub(super) struct SeatedBits<'a, const TRACKS_SUITORS: bool> {
    cells: &'a [u32],
    /// A row is a list and then as many links, so its bits start at half its first cell.
    bits: &'a mut [u32],
}

impl<'a, const TRACKS_SUITORS: bool> SeatedBits<'a, TRACKS_SUITORS> {
    /// For a sparse market with several seats somewhere, if its bits fit in `memory`. From now on
    /// each receiver with seats has the position of her cutoff as her weakest.
    pub fn new(profile: &Profile<'a>, run: &mut Run<'_>, memory: &'a mut [u32]) -> Option<Self> {
        let receivers = &profile.receivers;
        let Storage::Sparse(rows) = receivers.storage else {
            return None;
        };
        if receivers.report.is_some()
            || rows.cells.len() >= Position::FLAG as usize
            || receivers.seats.iter().all(|&seats| seats <= 1)
        {
            return None;
        }
        let bits = memory.get_mut(..rows.cells.len() / 64 + 1)?;
        bits.fill(0);
        for (holding, span) in run.receivers.as_mut_slice().iter_mut().zip(rows.spans) {
            if holding.vacancies > 0 {
                holding.weakest = Position(span.start + span.len).as_id();
            }
        }
        let cells = rows.cells;
        Some(SeatedBits { cells, bits })
    }

    /// The last set bit before `end`.
    fn last_before(&self, end: usize) -> Option<usize> {
        let mut index = end / 32;
        let mut word = self.bits.get(index)? & ((1 << (end % 32)) - 1);
        // It is nearly always in one of two words, so testing both at once makes the branch
        // predictable. Without that, a match at national size takes 1.05 to 1.1 times as long.
        let before = self.bits.get(index.wrapping_sub(1)).copied().unwrap_or(0);
        if let Some(bit) = (u64::from(word) << 32 | u64::from(before)).checked_ilog2() {
            return Some(32 * index + bit as usize - 32);
        }
        while word == 0 {
            index = index.checked_sub(1)?;
            word = *self.bits.get(index)?;
        }
        Some(32 * index + word.checked_ilog2()? as usize)
    }
}

impl<const TRACKS_SUITORS: bool> Record for SeatedBits<'_, TRACKS_SUITORS> {
    fn turned_away(&mut self, receiver: Receiver, holding: &mut Holding, rank: Rank) {
        FreshRun::<TRACKS_SUITORS>.turned_away(receiver, holding, rank);
    }

    fn finds_weakest(&mut self, holding: &mut Holding, rank: Rank) -> bool {
        let row_start = Position::in_id(holding.weakest).0 - holding.cutoff.0;
        let first_bit = row_start as usize / 2;
        let bit = first_bit + rank.0 as usize;
        if let Some(word) = self.bits.get_mut(bit / 32) {
            *word |= 1 << (bit % 32);
        }
        if holding.vacancies == 0 {
            let weakest = self.last_before(first_bit + holding.cutoff.0 as usize);
            holding.cutoff = Rank((weakest.unwrap_or(bit) - first_bit) as u32);
            holding.weakest = Position(row_start + holding.cutoff.0).as_id();
        }
        true
    }

    /// A receiver without seats has [`NONE`], which is past every cell and so stays.
    fn resolve(&self, weakest: Proposer) -> Proposer {
        let cell = self.cells.get(Position::in_id(weakest).0 as usize);
        Proposer(cell.copied().unwrap_or(NONE))
    }
}
