//! Any bytes as a file in the text format, compared with a plain reader.

#![no_main]

#[path = "../../tests/caller/mod.rs"]
mod caller;
#[path = "../../tests/reference/mod.rs"]
mod reference;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| drop(caller::text::check_text(bytes)));
