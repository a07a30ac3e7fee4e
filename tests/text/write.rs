//! Writes the reference's profiles in the text format.

use crate::reference::Profile;

/// Ids from 1, with a space between them.
pub fn words(ids: &[u32]) -> String {
    let words: Vec<String> = ids.iter().map(|id| (id + 1).to_string()).collect();
    words.join(" ")
}

/// The lines of a file with a seat column.
pub fn lines(profile: &Profile) -> Vec<String> {
    let (proposers, receivers) = (&profile.proposers, &profile.receivers);
    let mut lines = vec![format!("{} {}", proposers.len(), receivers.len())];
    for (id, list) in (1..).zip(proposers) {
        lines.push(format!("{id} {}", words(list)));
    }
    for (id, (list, seats)) in (1..).zip(receivers.iter().zip(&profile.seats)) {
        lines.push(format!("{id} {seats} {}", words(list)));
    }
    lines
}
