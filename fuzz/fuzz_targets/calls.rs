//! Sequences of C calls, compared with the reference.

#![no_main]

#[path = "../../tests/caller/mod.rs"]
mod caller;
#[path = "../../tests/reference/mod.rs"]
mod reference;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(caller::run_sequence(bytes)));
