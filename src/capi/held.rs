//! Holding a run.

use super::c_void;
use super::call::status;
use super::types::*;
use crate::{Side, Workspace};

/// The bytes that `twosided_hold_run` needs for a market of this size, a multiple of 8;
/// 0 if it is too large.
#[unsafe(no_mangle)]
pub extern "C" fn twosided_held_workspace_size(proposers: u32, receivers: u32) -> usize {
    Workspace::held_words_needed(proposers, receivers).map_or(0, |words| words * 8)
}

/// Runs the market once, and makes a workspace in `memory` that keeps the run and the audit's
/// survey. A question about the true lists then costs only its own search, if it asks for no
/// matching, and an audit in many ranges costs no more than in one.
///
/// It is an ordinary workspace: every call takes it, and a copy of its bytes serves another
/// thread. Given a changed market or another one, it runs afresh; no answer is ever stale.
/// This call writes to the market, so no other may use the market at the same time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_hold_run(
    market: *mut twosided_market,
    memory: *mut c_void,
    bytes: usize,
    workspace: *mut *mut twosided_workspace,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let market = call.market_mut(market)?;
        call.output(workspace)?;
        let (proposers, receivers) = (market.count(Side::Proposers), market.count(Side::Receivers));
        let words = Workspace::held_words_needed(proposers, receivers)?;
        market.hold_run_in(call.memory(memory, bytes, words)?)?;
        workspace.write(memory.cast());
        Ok(())
    })
}
