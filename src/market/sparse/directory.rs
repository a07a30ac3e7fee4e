//! Finding an id in a long row without reading all of it.
//!
//! When a new list names someone, its link is the position of the list's owner in that
//! agent's row. Whole markets are loaded one list at a time, so reading long rows to find it
//! would take quadratic time. The first such search therefore builds a hash table, the
//! *directory*, for all the long rows of that side: a byte for each entry tells which 255th of
//! the row to read. Only the smaller side has one, since the larger side's rows are no longer
//! than the smaller side has agents.

use super::rows::LinkedRows;
use crate::arch;
use crate::base::ids::NONE;
use crate::base::lazy::LazyWords;
use crate::base::memory::take;
use crate::market::order::mix;

/// Shorter rows are quicker to read whole.
const LONG: usize = 2048;
const EMPTY: u8 = 0;

/// Entries of replaced rows stay until the table is built again; they only cost a look.
pub(super) struct Directory<'a> {
    /// The slots in use, or 0 if the table is not built.
    pub filled: &'a mut u32,
    /// The slots are the bytes of this arena from `first_cell` on.
    pub arena: LazyWords<'a>,
    pub first_cell: usize,
}

impl Directory<'_> {
    fn slot_count(&self) -> usize {
        self.arena.capacity::<u8>() - 4 * self.first_cell
    }

    fn slots(&mut self) -> &mut [u8] {
        let bytes = self.arena.first(usize::MAX);
        bytes.get_mut(4 * self.first_cell..).unwrap_or_default()
    }

    /// Takes note of an agent's new list.
    pub fn add(&mut self, agent: u32, list: &[u32]) {
        if list.len() < LONG {
            return;
        }
        if *self.filled as usize + list.len() > self.slot_count() / 4 * 3 {
            *self.filled = 0;
        }
        if *self.filled > 0 {
            *self.filled += insert(self.slots(), agent, list);
        }
    }

    /// The position of `id` in the agent's row, or `NONE`.
    pub fn position(&mut self, rows: LinkedRows<'_>, agent: u32, id: u32) -> u32 {
        let ids = rows.row(agent).ids;
        if ids.len() < LONG || self.slot_count() == 0 {
            return arch::find(ids, id).map_or(NONE, |position| position as u32);
        }
        if *self.filled == 0 {
            let slots = self.slots();
            slots.fill(EMPTY);
            let lists = (0..rows.spans.len() as u32).map(|agent| (agent, rows.row(agent).ids));
            let long = lists.filter(|(_, list)| list.len() >= LONG);
            *self.filled = long.map(|(agent, list)| insert(slots, agent, list)).sum();
        }
        let slots = self.slots();
        let parts = probes(slots.len(), agent, id).filter_map(|slot| slots.get(slot));
        for &part in parts.take_while(|&&part| part != EMPTY) {
            let first = usize::from(part - 1) * part_len(ids);
            let mut rest = ids.get(first..).unwrap_or_default();
            if let Some(position) = arch::find(take(&mut rest, part_len(ids)), id) {
                return (first + position) as u32;
            }
        }
        NONE
    }
}

fn part_len(list: &[u32]) -> usize {
    list.len().div_ceil(255).next_multiple_of(16).max(16)
}

/// Every slot, starting from the one that this entry hashes to.
fn probes(slots: usize, agent: u32, id: u32) -> impl Iterator<Item = usize> {
    let hash = mix(u64::from(agent) << 32 | u64::from(id)) >> 32;
    let first = ((hash * slots as u64) >> 32) as usize;
    (first..slots).chain(0..first)
}

/// Returns how many slots the list took.
fn insert(slots: &mut [u8], agent: u32, list: &[u32]) -> u32 {
    for (ids, part) in list.chunks(part_len(list)).zip(1..=u8::MAX) {
        for &id in ids {
            let free = probes(slots.len(), agent, id).find(|&slot| slots.get(slot) == Some(&EMPTY));
            if let Some(slot) = free.and_then(|free| slots.get_mut(free)) {
                *slot = part;
            }
        }
    }
    list.len() as u32
}
