//! Seeded random markets.

use super::arguments;
use super::call::status;
use super::types::*;
use crate::ErrorKind;

/// Loads a side with random lists of at most `max_len` entries (`TWOSIDED_NONE`
/// for complete lists). Market number `index` of a seed is the same on every
/// target, whoever draws it and in whatever order.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_generate(
    market: *mut twosided_market,
    side: u32,
    model: u32,
    parameter: f64,
    max_len: u32,
    seed: u64,
    index: u64,
) -> twosided_status {
    use crate::Model;
    status(|call| {
        // SAFETY: the calling rules.
        let market = unsafe { call.market_mut(market)? };
        let model = match model {
            TWOSIDED_UNIFORM => Model::Uniform,
            TWOSIDED_MALLOWS => Model::Mallows {
                dispersion: parameter,
            },
            TWOSIDED_COMMON_SCORE => Model::CommonScore { weight: parameter },
            _ => return Err(ErrorKind::BadModel.into()),
        };
        market.generate(arguments::side(side)?, model, Some(max_len), seed, index)
    })
}

/// Loads both sides and the seats with a random school market. Each proposer draws
/// `list_len` receivers, or all if there are fewer, by a popularity of exp(2u) with u
/// uniform. Each receiver ranks its applicants by half merit and half its own noise.
/// The seats add up to the proposers, and are shared evenly. Market number `index` of
/// a seed is the same on every target and in either storage.
///
/// A sparse market needs room for the applications on both sides, or nothing changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn twosided_market_generate_schools(
    market: *mut twosided_market,
    list_len: u32,
    seed: u64,
    index: u64,
) -> twosided_status {
    // SAFETY: the calling rules.
    status(|call| unsafe {
        call.market_mut(market)?
            .generate_schools(list_len, seed, index)
    })
}
