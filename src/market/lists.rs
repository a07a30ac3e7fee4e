//! Lists on their way into either storage: where they come from, and their checks.

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::NONE;

/// Two rows of scratch, each as long as the other side. A loader builds a list in the first,
/// and keeps in the second whatever it needs to know about each agent who may be listed.
pub(crate) struct Stage<'a> {
    pub list: &'a mut [u32],
    pub keys: &'a mut [u32],
}

/// A source of one side's lists.
pub(super) trait Rows {
    /// The agent's list. Agents come in order.
    fn row<'a>(&'a mut self, agent: u32, stage: &'a mut Stage<'_>) -> Result<&'a [u32], Error>;

    /// Whether [`NONE`] ends a list early. Otherwise it is a bad id.
    fn padded(&self) -> bool {
        false
    }
}

/// The error for an entry that is known to be out of range or repeated.
pub(super) fn bad_entry(id: u32, position: usize, others: usize) -> Error {
    let flaw = match (id as usize) < others {
        true => ErrorKind::DuplicateId,
        false => ErrorKind::IdOutOfRange,
    };
    Error::new(flaw).at(position).value(id)
}

/// Writes the inverse of `list` into `ranks`, which hold `NONE` for its ids, or names
/// the first bad entry.
fn rank_list(list: &[u32], ranks: &mut [u32]) -> Result<(), Error> {
    for (position, &id) in list.iter().enumerate() {
        match ranks.get_mut(id as usize) {
            Some(rank @ &mut NONE) => *rank = position as u32,
            _ => return Err(bad_entry(id, position, ranks.len())),
        }
    }
    Ok(())
}

/// Validates `list` and makes `ranks` its inverse.
pub(crate) fn rank_whole_list(list: &[u32], ranks: &mut [u32]) -> Result<(), Error> {
    ranks.fill(NONE);
    rank_list(list, ranks)
}

/// Validates `list` in time that follows its length, and leaves each of its ids'
/// ranks in `ranks`. The other ranks keep whatever they held.
pub(super) fn rank_listed(list: &[u32], ranks: &mut [u32]) -> Result<(), Error> {
    for &id in list {
        if let Some(rank) = ranks.get_mut(id as usize) {
            *rank = NONE;
        }
    }
    rank_list(list, ranks)
}

/// Whether `id` is in range and new to the agent's list. `listed_by` tells who last
/// listed each id, so a side's lists can be checked with no clearing between them.
#[cfg(any(feature = "sparse", feature = "text"))]
pub(crate) fn admit(id: u32, agent: u32, listed_by: &mut [u32]) -> bool {
    let lister = listed_by.get_mut(id as usize);
    lister.is_some_and(|lister| core::mem::replace(lister, agent) != agent)
}

/// The part of a row before its first [`NONE`].
pub(super) fn until_none(row: &[u32]) -> &[u32] {
    row.split(|&id| id == NONE).next().unwrap_or_default()
}
