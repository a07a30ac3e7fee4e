//! Another Rust static library, with std, in the same program as ours.

use std::panic;

/// Whether a panic unwinds, dropping what it passes, and is caught.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_unwinds() -> bool {
    let shared = std::sync::Arc::new(());
    let held = shared.clone();
    panic::set_hook(Box::new(|_| ()));
    let outcome = panic::catch_unwind(move || {
        let _held = held;
        panic!("on purpose");
    });
    outcome.is_err() && std::sync::Arc::strong_count(&shared) == 1
}
