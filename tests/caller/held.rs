//! Held runs, and moving a market or a workspace. These only change the handles: every later
//! query is compared with the reference as ever, and so shows a stale answer.

use std::mem;
use std::ptr::null_mut;

use twosided::ErrorKind;
use twosided::capi::*;

use super::{Caller, PROPOSERS, RECEIVERS, dirty_memory};
use crate::reference::Profile;

/// A market's bytes, and what they hold.
pub(super) struct Snapshot {
    market: Vec<u64>,
    profile: Profile,
    loaded: [bool; 2],
}

impl Caller<'_> {
    fn counts(&self) -> [u32; 2] {
        [PROPOSERS, RECEIVERS].map(|side| self.count(side) as u32)
    }

    pub(super) fn hold_run(&mut self) {
        let ([proposers, receivers], market) = (self.counts(), self.market());
        let prefers = self.collect_number(|out| c!(twosided_prefers_holding(market, 0, out)));
        assert_eq!(prefers, Some(0));

        let mut bytes = twosided_held_workspace_size(proposers, receivers);
        if self.choices.one_in(32) {
            bytes -= 8;
            self.flaws.push(ErrorKind::MemoryTooSmall);
        }
        self.flaw_if(self.loaded != [true; 2], ErrorKind::NotLoaded);
        let (mut held, mut handle) = (dirty_memory(bytes), null_mut());
        let memory = held.as_mut_ptr().cast();
        if self.settle(c!(twosided_hold_run(market, memory, bytes, &mut handle))) {
            assert_eq!(handle.cast(), memory);
            self.spare_workspace = Some(mem::replace(&mut self.workspace, held));
            // The workspace before may hold the run of a market that has changed since.
            if self.choices.one_in(3) {
                self.swap_workspaces();
            }
        }
    }

    /// Goes on with a copy of the workspace that was last put aside.
    pub(super) fn swap_workspaces(&mut self) {
        if let Some(spare) = &mut self.spare_workspace {
            *spare = mem::replace(&mut self.workspace, spare.clone());
            self.note("earlier workspace", true);
        }
    }

    /// Puts an earlier market at the address of the present one, which is kept for next time.
    pub(super) fn swap_markets(&mut self) {
        let present = Snapshot {
            market: self.market.clone(),
            profile: self.profile.clone(),
            loaded: self.loaded,
        };
        if let Some(earlier) = self.snapshot.replace(present) {
            self.market.copy_from_slice(&earlier.market);
            (self.profile, self.loaded) = (earlier.profile, earlier.loaded);
            self.note("earlier market", true);
        }
    }

    /// Markets this small grow into dense storage.
    pub(super) fn grow(&mut self) {
        let ([proposers, receivers], market) = (self.counts(), self.market());
        let [his, hers] = [u64::from(proposers * receivers); 2];
        let mut bytes = usize::MAX;
        self.settle(c!(twosided_market_grown_size(
            market, his, hers, &mut bytes
        )));
        if self.room.is_none_or(|room| room == [his, hers]) {
            return assert_eq!(bytes, 0);
        }
        assert_eq!(bytes, twosided_market_size(proposers, receivers));
        let (mut grown, mut handle) = (dirty_memory(bytes), null_mut());
        let memory = grown.as_mut_ptr().cast();
        self.settle(c!(twosided_market_grow(
            memory,
            bytes,
            market,
            his,
            hers,
            &mut handle
        )));
        (self.market, self.room, self.snapshot) = (grown, None, None);
        self.note("grown market", true);
        self.check_contents();
    }
}
