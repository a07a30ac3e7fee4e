//! The calls on groups.

use std::ptr::{null, null_mut};

use twosided::NONE;
use twosided::capi::*;

use super::{Kernel, UNDECIDED, buffer, keep};
use crate::library::{invoke, require};

/// A group that reorders its lists, with room for those lists.
#[derive(Default)]
pub struct Members {
    pub ids: [Vec<u32>; 2],
    /// The latest strategy's packed lists.
    pub lists: [Vec<u32>; 2],
}

impl Members {
    fn group(&self) -> twosided_group {
        let [proposers, receivers] = &self.ids;
        twosided_group {
            proposers: proposers.as_ptr(),
            proposers_len: proposers.len(),
            receivers: receivers.as_ptr(),
            receivers_len: receivers.len(),
        }
    }
}

impl Kernel {
    /// Lends `call` room for a strategy, and keeps what it writes. Returns the gain if it succeeds.
    fn with_strategy(
        &mut self,
        members: &mut Members,
        call: impl FnOnce(&twosided_group, &mut twosided_group_strategy) -> bool,
    ) -> Option<u64> {
        let group = members.group();
        let [his, hers] = &mut members.lists;
        let mut found = twosided_group_strategy {
            matching: buffer(&mut self.matching),
            proposer_lists: buffer(his),
            receiver_lists: buffer(hers),
            gain: 0,
        };
        let succeeded = call(&group, &mut found);
        keep(&mut self.matching, found.matching);
        keep(his, found.proposer_lists);
        keep(hers, found.receiver_lists);
        succeeded.then_some(found.gain)
    }

    /// Returns whether the group can bring the matching about.
    pub fn bring_about(&mut self, members: &mut Members, matching: &[u32]) -> bool {
        let (library, market, scratch) = (self.library, self.handle(), self.scratch());
        let mut obstacle = twosided_obstacle {
            kind: TWOSIDED_NO_OBSTACLE,
            pair: twosided_pair::default(),
            receivers: buffer(&mut self.pushed_up),
        };
        let (ids, len, fault) = (matching.as_ptr(), matching.len(), null_mut());
        let gain = self.with_strategy(members, |group, found| {
            require!(
                library,
                bring_about(
                    market,
                    scratch,
                    ids,
                    len,
                    group,
                    0,
                    found,
                    &mut obstacle,
                    fault
                )
            );
            obstacle.kind == TWOSIDED_NO_OBSTACLE
        });
        gain.is_some()
    }

    /// Both calls: the size, and the search for all receivers. Returns the gain, if it is decided.
    pub fn best_for_group(&mut self, members: &mut Members) -> Option<u64> {
        let (library, market, scratch, mut bytes) =
            (self.library, self.handle(), self.scratch(), 0);
        require!(library, best_for_group_size(market, scratch, &mut bytes));
        self.lattice.resize(bytes / 8, 0);
        let (memory, budget) = (self.lattice.as_mut_ptr().cast(), TWOSIDED_GROUP_BUDGET);
        self.with_strategy(members, |group, found| {
            let status = invoke!(
                library,
                best_for_group(
                    market,
                    scratch,
                    memory,
                    bytes,
                    group,
                    NONE,
                    0,
                    budget,
                    found,
                    null_mut()
                )
            );
            assert!([TWOSIDED_OK, UNDECIDED].contains(&status));
            status == TWOSIDED_OK
        })
    }

    /// The outcome under the members' latest lists.
    pub fn group_what_if(&mut self, members: &Members) -> &[u32] {
        let (market, scratch, mut bytes) = (self.handle(), self.scratch(), 0);
        require!(self.library, group_what_if_size(market, &mut bytes));
        let (mut copy, mut matching) = (vec![0u64; bytes / 8], buffer(&mut self.matching));
        let [his, hers] = &members.lists;
        require!(
            self.library,
            group_what_if(
                market,
                scratch,
                copy.as_mut_ptr().cast(),
                bytes,
                TWOSIDED_PROPOSERS,
                his.as_ptr(),
                his.len(),
                hers.as_ptr(),
                hers.len(),
                &mut matching,
                null_mut()
            )
        );
        keep(&mut self.matching, matching);
        &self.matching
    }

    /// Keeps the proposers who can gain with help, each with his best, and returns their number.
    pub fn best_with_help(&mut self) -> u64 {
        let (market, scratch) = (self.handle(), self.scratch());
        self.helped.clear();
        self.helped.reserve(self.counts[0] as usize);
        let mut gains = twosided_pair_buffer {
            pairs: self.helped.as_mut_ptr(),
            capacity: self.helped.capacity(),
            len: 0,
        };
        require!(self.library, best_with_help(market, scratch, &mut gains));
        // SAFETY: the library has written this many pairs, within the capacity.
        unsafe { self.helped.set_len(gains.len) };
        gains.len as u64
    }

    /// Keeps the matching in which all consent, and returns how many move up.
    pub fn efficient_matching(&mut self) -> u64 {
        let (market, scratch, flags) = (self.handle(), self.scratch(), TWOSIDED_ALL_CONSENT);
        let rooms = [
            &mut self.matching,
            &mut self.proposer_list,
            &mut self.receiver_list,
        ];
        let [mut matching, mut moved_up, mut waived] = rooms.map(buffer);
        require!(
            self.library,
            efficient_matching(
                market,
                scratch,
                null(),
                0,
                flags,
                &mut matching,
                &mut moved_up,
                &mut waived,
                null_mut()
            )
        );
        keep(&mut self.matching, matching);
        moved_up.len as u64
    }
}
