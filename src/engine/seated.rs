//! Finding a receiver's weakest quickly, in a run over a sparse market with many seats.

use core::mem;

use super::record::{FreshRun, Record};
use super::run::Run;
use super::state::Holding;
use crate::base::ids::{NONE, Proposer, Rank, Receiver};
use crate::market::{Profile, Storage};

/// Sets a cell of the receivers' rows apart from a proposer's id.
const TICKET: u32 = 1 << 31;

/// A bit for each entry of the receivers' rows, set once she has seated him. She
/// still holds all those above her cutoff, so her next weakest is the previous set
/// bit. His ticket is that entry's cell: reading it would miss the cache, and a whole
/// round's tickets can be read at once.
pub(super) struct SeatedBits<'a, const TRACKS_SUITORS: bool> {
    cells: &'a [u32],
    bits: &'a mut [u32],
    /// The newest bit is set a turn late. Its address is known by then, so the loads that
    /// follow need not wait for it.
    newest: usize,
}

impl<'a, const TRACKS_SUITORS: bool> SeatedBits<'a, TRACKS_SUITORS> {
    /// For a sparse market with several seats somewhere, if its bits fit in `memory`.
    /// Gives each receiver with seats a ticket for the end of her list.
    pub fn new(profile: &Profile<'a>, run: &mut Run<'_>, memory: &'a mut [u32]) -> Option<Self> {
        let receivers = &profile.receivers;
        let Storage::Sparse(rows) = receivers.storage else {
            return None;
        };
        if receivers.report.is_some()
            || rows.cells.len() >= TICKET as usize
            || receivers.seats.iter().all(|&seats| seats <= 1)
        {
            return None;
        }
        let bits = memory.get_mut(..rows.cells.len() / 64 + 1)?;
        bits.fill(0);
        for (holding, span) in run.receivers.as_mut_slice().iter_mut().zip(rows.spans) {
            if holding.vacancies > 0 {
                holding.weakest = Proposer(TICKET | (span.start + span.len));
            }
        }
        Some(SeatedBits {
            cells: rows.cells,
            bits,
            newest: usize::MAX,
        })
    }

    /// The last set bit before `end`. It may give up once it is past the newest.
    fn last_before(&self, end: usize) -> Option<usize> {
        let mut index = end / 32;
        let mut word = self.bits.get(index)? & ((1 << (end % 32)) - 1);
        // Two words nearly always have it, so this branch is predictable.
        let before = self.bits.get(index.wrapping_sub(1)).copied().unwrap_or(0);
        if let Some(bit) = (u64::from(word) << 32 | u64::from(before)).checked_ilog2() {
            return Some(32 * index + bit as usize - 32);
        }
        while word == 0 {
            (32 * index > self.newest).then_some(())?;
            index -= 1;
            word = *self.bits.get(index)?;
        }
        Some(32 * index + word.checked_ilog2()? as usize)
    }
}

impl<const TRACKS_SUITORS: bool> Record for SeatedBits<'_, TRACKS_SUITORS> {
    fn turned_away(&mut self, receiver: Receiver, holding: &mut Holding, rank: Rank) {
        FreshRun::<TRACKS_SUITORS>.turned_away(receiver, holding, rank);
    }

    /// Her ticket is the cell at her cutoff, which tells where her row starts. Half of a
    /// row is links, so her bits start at half of that.
    fn finds_weakest(&mut self, holding: &mut Holding, rank: Rank) -> bool {
        let start = holding.weakest.0 - holding.cutoff.0;
        let first_bit = (start - TICKET) as usize / 2;
        let bit = mem::replace(&mut self.newest, first_bit + rank.0 as usize);
        if let Some(word) = self.bits.get_mut(bit / 32) {
            *word |= 1 << (bit % 32);
        }
        if holding.vacancies == 0 {
            let older = self.last_before(first_bit + holding.cutoff.0 as usize);
            let weakest = older.unwrap_or(0).max(self.newest);
            holding.cutoff = Rank((weakest - first_bit) as u32);
            holding.weakest = Proposer(start + holding.cutoff.0);
        }
        true
    }

    fn redeem(&self, ticket: Proposer) -> Proposer {
        match ticket.0.checked_sub(TICKET) {
            Some(cell) => Proposer(self.cells.get(cell as usize).copied().unwrap_or(NONE)),
            None => ticket,
        }
    }
}
