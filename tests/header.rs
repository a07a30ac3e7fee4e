//! The committed header is current, and nothing in it is unpinned or undocumented.

use std::collections::BTreeSet;

const HEADER: &str = include_str!("../include/twosided.h");

/// Every identifier that begins with the library's prefix, in either case.
fn names(text: &str) -> BTreeSet<&str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
        .filter(|word| word.to_lowercase().starts_with("twosided_"))
        .collect()
}

#[test]
#[cfg(feature = "header")]
fn the_header_is_what_cbindgen_writes() {
    let fresh = include_str!(concat!(env!("OUT_DIR"), "/twosided.h"));
    assert!(HEADER == fresh, "twosided.h is stale: run `make header`");
}

#[test]
fn every_name_is_pinned() {
    let unpinned = &names(HEADER) - &names(include_str!("c/abi.c"));
    let include_guard = BTreeSet::from(["TWOSIDED_H"]);
    assert_eq!(unpinned, include_guard, "add these to tests/c/abi.c");
}

#[test]
fn the_page_lists_every_function_and_invents_no_name() {
    let page = include_str!("../docs/c-interface.md");
    let bare_prefixes = BTreeSet::from(["TWOSIDED_", "twosided_"]);
    assert_eq!(&names(page) - &names(HEADER), bare_prefixes);
    for name in names(HEADER) {
        let function = name.strip_prefix("twosided_");
        if let Some(function) = function.filter(|_| HEADER.contains(&format!("{name}("))) {
            assert!(page.contains(&format!("`{function}`")), "{name} is missing");
        }
    }
}
