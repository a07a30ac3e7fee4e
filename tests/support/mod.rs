//! Puts the reference's profiles into the kernel.

// Each test program uses a different part.
#![allow(dead_code)]

use twosided::{Market, Matching, NONE, Side, Workspace};

use crate::reference::{self, Profile};

/// Dirty memory for a market and its workspace.
#[derive(Default)]
pub struct Memory {
    market: Vec<u64>,
    workspace: Vec<u64>,
}

impl Memory {
    /// A market of exactly this size, with no lists yet.
    pub fn blank(&mut self, proposers: u32, receivers: u32) -> (&mut Market, &mut Workspace) {
        const DIRT: u64 = 0xA5A5_A5A5_A5A5_A5A5;
        self.market = vec![DIRT; Market::words_needed(proposers, receivers).unwrap()];
        self.workspace = vec![DIRT; Workspace::words_needed(proposers, receivers).unwrap()];
        (
            Market::new(&mut self.market, proposers, receivers).unwrap(),
            Workspace::new(&mut self.workspace, proposers, receivers).unwrap(),
        )
    }

    pub fn load(&mut self, profile: &Profile) -> (&mut Market, &mut Workspace) {
        let (proposers, receivers) = (profile.proposers.len(), profile.receivers.len());
        let (market, workspace) = self.blank(proposers as u32, receivers as u32);
        for (side, lists, stride) in [
            (Side::Proposers, &profile.proposers, receivers),
            (Side::Receivers, &profile.receivers, proposers),
        ] {
            market
                .set_lists(side, &flat(lists, stride), stride)
                .unwrap();
        }
        market.set_seats(&profile.seats).unwrap();
        (market, workspace)
    }
}

/// The lists as one matrix, each padded to `stride` with `NONE`.
pub fn flat(lists: &[Vec<u32>], stride: usize) -> Vec<u32> {
    let padded = |list: &Vec<u32>| {
        let mut row = list.clone();
        row.resize(stride, NONE);
        row
    };
    lists.iter().flat_map(padded).collect()
}

/// The kernel's matching in the reference's form.
pub fn partners(matching: Matching<'_>) -> reference::Matching {
    let partner = |&id: &u32| (id != NONE).then_some(id);
    matching.as_slice().iter().map(partner).collect()
}
