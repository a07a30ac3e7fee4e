//! What a `no_std` C library must bring with it.

/// Never reached: `no-panic-check` proves so by naming a function that does not
/// exist, which fails the link if any panic path survives optimisation.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    #[cfg(feature = "no-panic-check")]
    {
        unsafe extern "C" {
            safe fn a_panic_path_remains_in_twosided();
        }
        a_panic_path_remains_in_twosided();
    }
    loop {
        core::hint::spin_loop();
    }
}
