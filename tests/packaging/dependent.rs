//! A `no_std` dependent with its own panic handler. It brings the C `main`, so
//! that the archive links into a program with no other source.

#![no_std]

use core::ffi::c_int;

use twosided::{Error, FixedMarket, FixedWorkspace, Receiver, Side};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}

fn finds_her_misreport() -> Result<bool, Error> {
    let mut market = FixedMarket::<3, 3>::new();
    let mut workspace = FixedWorkspace::<3, 3>::new();
    market.reset(3, 3)?;
    market.set_lists(Side::Proposers, &[1, 0, 2, 0, 1, 2, 0, 1, 2], 3)?;
    market.set_lists(Side::Receivers, &[0, 1, 2, 1, 0, 2, 0, 1, 2], 3)?;
    let strategy = market.self_manipulation(&mut workspace, Receiver(0))?;
    Ok(strategy.receiver_list.as_slice() == [0, 2, 1])
}

#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    (finds_her_misreport() != Ok(true)).into()
}
