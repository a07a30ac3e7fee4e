//! Holding through the C interface.

use std::ptr::null_mut;

use twosided::ErrorKind;
use twosided::capi::*;

const SIZE: u32 = 3;
const LISTS: [[u32; 9]; 2] = [[1, 0, 2, 0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 0, 2, 0, 1, 2]];

fn buffer(ids: &mut [u32]) -> twosided_buffer {
    twosided_buffer {
        ids: if ids.is_empty() {
            null_mut()
        } else {
            ids.as_mut_ptr()
        },
        capacity: ids.len(),
        len: 0,
    }
}

/// Receiver 0's self manipulation: its status and its gain.
fn ask(market: &mut [u64], workspace: &mut [u64], matching: &mut [u32]) -> (i32, u64) {
    let mut strategy = twosided_strategy {
        matching: buffer(matching),
        proposer_list: buffer(&mut []),
        receiver_list: buffer(&mut []),
        pushed_up: buffer(&mut []),
        gain: 0,
    };
    let (market, workspace) = (market.as_mut_ptr().cast(), workspace.as_mut_ptr().cast());
    // SAFETY: both blocks hold their handles, and the buffers are as long as they say.
    let status = unsafe { twosided_self_manipulation(market, workspace, 0, 0, &mut strategy) };
    assert_eq!(strategy.matching.len, SIZE as usize);
    (status, strategy.gain)
}

#[test]
fn copies_of_both_blocks_answer_after_a_failed_call() {
    let mut market = vec![u64::MAX; twosided_market_size(SIZE, SIZE) / 8];
    let bytes = twosided_held_workspace_size(SIZE, SIZE);
    let mut held = vec![u64::MAX; bytes / 8];
    let (mut handle, mut workspace, memory) = (null_mut(), null_mut(), held.as_mut_ptr().cast());
    // SAFETY: every block and array is as long as is said.
    let statuses = unsafe {
        let block = market.as_mut_ptr().cast();
        [
            twosided_market_init(block, 8 * market.len(), SIZE, SIZE, &mut handle),
            twosided_market_set_lists(handle, 0, LISTS[0].as_ptr(), 3, null_mut()),
            twosided_hold_run(handle, memory, bytes, &mut workspace),
            twosided_market_set_lists(handle, 1, LISTS[1].as_ptr(), 3, null_mut()),
            twosided_hold_run(handle, memory, bytes - 1, &mut workspace),
            twosided_hold_run(handle, memory, bytes, null_mut()),
            twosided_hold_run(handle, memory, bytes, &mut workspace),
        ]
    };
    let [not_loaded, too_small, null, buffer_too_small] = [
        ErrorKind::NotLoaded,
        ErrorKind::MemoryTooSmall,
        ErrorKind::NullPointer,
        ErrorKind::BufferTooSmall,
    ]
    .map(|kind| kind as i32);
    assert_eq!(statuses, [0, 0, not_loaded, 0, too_small, null, 0]);
    assert_eq!(workspace.cast(), memory);

    let mut matching = [9; 3];
    let failed = ask(&mut market, &mut held, &mut matching[..2]);
    assert_eq!((failed, matching), ((buffer_too_small, 0), [9; 3]));
    let (mut market, mut held) = (market.clone(), held.clone());
    assert_eq!(ask(&mut market, &mut held, &mut []), (TWOSIDED_OK, 1));
    assert_eq!(ask(&mut market, &mut held, &mut matching), (TWOSIDED_OK, 1));
    assert_eq!(matching, [0, 1, 2]);

    assert_eq!(twosided_held_workspace_size(u32::MAX, 1), 0);
}
