//! Replacing one row, and mending the links that it touches.

use super::arena::Arena;
use crate::base::error::Error;
use crate::base::ids::NONE;

/// Replaces the agent's row with a valid list, and mends the links if `others` is loaded.
/// `found` has a number for everyone on that side. A failure changes nothing.
pub(in crate::market) fn replace_linked(
    own: &mut Arena<'_>,
    others: Option<&mut Arena<'_>>,
    agent: u32,
    list: &[u32],
    found: &mut [u32],
) -> Result<(), Error> {
    /// Stands for a link that only a search can give.
    const UNKNOWN: u32 = NONE - 1;

    own.check_room(list.len(), own.span(agent).len)?;
    let Some(others) = others else {
        own.replace(agent, list);
        return Ok(());
    };
    let mut note = |other: u32, link: u32| {
        if let Some(slot) = found.get_mut(other as usize) {
            *slot = link;
        }
    };
    list.iter().for_each(|&other| note(other, UNKNOWN));
    let old = own.rows().row(agent);
    for (&other, &link) in old.ids.iter().zip(old.links) {
        note(other, link);
        others.set_link(other, link, NONE);
    }
    let (mut directory, rows) = (own.directory(), others.rows());
    for &other in list {
        if let Some(link @ &mut UNKNOWN) = found.get_mut(other as usize) {
            *link = directory.position(rows, other, agent);
        }
    }

    own.replace(agent, list);
    others.directory().add(agent, list);
    for (&other, rank) in list.iter().zip(0..) {
        let link = found.get(other as usize).copied().unwrap_or(NONE);
        own.set_link(agent, rank, link);
        others.set_link(other, link, rank);
    }
    Ok(())
}
