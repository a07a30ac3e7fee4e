//! Moving a market to other memory when its lists outgrow it.

use super::c_void;
use super::call::status;
use super::types::*;

/// The bytes that `twosided_market_grow` needs for lists with these entries in all, a
/// multiple of 8. It is 0 if the market already has room for them, in the storage that
/// suits them. Give 0 entries for a side whose lists are to stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_grown_size(
    market: *const twosided_market,
    proposer_entries: u64,
    receiver_entries: u64,
    bytes: *mut usize,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        let entries = [proposer_entries, receiver_entries];
        let words = call.market(market)?.grown_words_needed(entries)?;
        call.write(bytes, 8 * words.unwrap_or(0))
    })
}

/// Makes in `memory` a copy of the market's seats and of each loaded side, with room for
/// these entries, dense or sparse as `twosided_prefers_sparse` says. A loaded side that needs
/// more room gets at least twice what it had, so that a series of changes moves it seldom.
/// The old market is unchanged.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_grow(
    memory: *mut c_void,
    bytes: usize,
    market: *const twosided_market,
    proposer_entries: u64,
    receiver_entries: u64,
    grown: *mut *mut twosided_market,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        call.output(grown)?;
        let market = call.market(market)?;
        let words = call.memory(memory, bytes, bytes / 8)?;
        market.grow_in(words, [proposer_entries, receiver_entries])?;
        grown.write(memory.cast());
        Ok(())
    })
}
