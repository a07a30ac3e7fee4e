//! Collecting answers, and holding the library to its rules for buffers.

use std::fmt::Debug;
use std::ptr::null_mut;

use twosided::ErrorKind;
use twosided::capi::*;

use super::{Caller, DIRT};

/// More than any answer about a market of this size.
fn ample(caller: &Caller<'_>) -> usize {
    (caller.count(0) + 1) * (caller.count(1) + 1)
}

pub(super) fn buffer(room: &mut [u32]) -> twosided_buffer {
    twosided_buffer {
        ids: room.as_mut_ptr(),
        capacity: room.len(),
        len: 0,
    }
}

impl Caller<'_> {
    /// The answer of `call(items, capacity)`, which returns its status and length. It must
    /// be the same in a buffer of just that length, and leave a shorter one untouched.
    #[track_caller]
    pub(super) fn collect<T: Copy + PartialEq + Debug>(
        &mut self,
        dirt: T,
        mut call: impl FnMut(*mut T, usize) -> (twosided_status, usize),
    ) -> Option<Vec<T>> {
        let mut with_capacity = |capacity| {
            let mut items = vec![dirt; capacity];
            let (status, len) = call(items.as_mut_ptr(), capacity);
            let written = if status == TWOSIDED_OK { len } else { 0 };
            assert!(items.drain(written..).all(|item| item == dirt));
            (status, len, items)
        };
        let (status, len, answer) = with_capacity(ample(self));
        if !self.settle(status) {
            return None;
        }
        match self.choices.below(8) {
            0 => assert_eq!(with_capacity(len), (status, len, answer.clone())),
            1 if len > 0 => {
                let too_small = ErrorKind::BufferTooSmall as i32;
                assert_eq!(with_capacity(len - 1), (too_small, len, Vec::new()));
            }
            2 => assert_eq!(call(null_mut(), 0), (status, len)),
            _ => {}
        }
        Some(answer)
    }

    #[track_caller]
    pub(super) fn collect_ids(
        &mut self,
        mut call: impl FnMut(*mut twosided_buffer) -> twosided_status,
    ) -> Option<Vec<u32>> {
        self.collect(DIRT, |ids, capacity| {
            let len = usize::MAX;
            let mut buffer = twosided_buffer { ids, capacity, len };
            (call(&mut buffer), buffer.len)
        })
    }

    #[track_caller]
    pub(super) fn collect_pairs(
        &mut self,
        call: impl Fn(*mut twosided_pair_buffer) -> twosided_status,
    ) -> Option<Vec<(u32, u32)>> {
        let dirt = twosided_pair {
            proposer: DIRT,
            receiver: DIRT,
        };
        let pairs = self.collect(dirt, |pairs, capacity| {
            let mut buffer = twosided_pair_buffer {
                pairs,
                capacity,
                len: usize::MAX,
            };
            (call(&mut buffer), buffer.len)
        })?;
        let tuple = |pair: &twosided_pair| (pair.proposer, pair.receiver);
        Some(pairs.iter().map(tuple).collect())
    }

    /// The whole log. A short one must keep the first proposals and count the rest.
    #[track_caller]
    pub(super) fn collect_log(
        &mut self,
        call: impl Fn(*mut twosided_proposal_log) -> twosided_status,
    ) -> Option<Vec<twosided_proposal>> {
        let dirt = twosided_proposal {
            from: DIRT,
            to: DIRT,
            rejected: DIRT,
        };
        let with_capacity = |capacity| {
            let mut steps = vec![dirt; capacity];
            let mut log = twosided_proposal_log {
                proposals: steps.as_mut_ptr(),
                capacity,
                len: 0,
                dropped: 0,
            };
            let status = call(&mut log);
            assert!(steps.drain(log.len..).all(|step| step == dirt));
            (status, steps, log.dropped as usize)
        };
        let (status, steps, dropped) = with_capacity(ample(self));
        assert_eq!(dropped, 0);
        if !self.settle(status) {
            assert_eq!(steps, []);
            return None;
        }
        let kept = self.choices.below(steps.len() + 1);
        let expected = (status, steps[..kept].to_vec(), steps.len() - kept);
        assert_eq!(with_capacity(kept), expected);
        Some(steps)
    }

    #[track_caller]
    pub(super) fn collect_number<T: From<u32> + PartialEq>(
        &mut self,
        call: impl FnOnce(*mut T) -> twosided_status,
    ) -> Option<T> {
        let mut number = DIRT.into();
        let succeeded = self.settle(call(&mut number));
        assert!(succeeded || number == DIRT.into());
        succeeded.then_some(number)
    }
}
