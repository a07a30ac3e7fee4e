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
    // The sanitized test build has assertions, and one that fails must not hang.
    #[cfg(all(unix, debug_assertions))]
    // SAFETY: `abort` asks nothing of its caller.
    unsafe {
        libc::abort()
    }
    #[cfg(not(all(unix, debug_assertions)))]
    loop {
        core::hint::spin_loop();
    }
}
