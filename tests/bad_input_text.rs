//! The `text` fuzz target on seeded edits of good files.

#![cfg(feature = "capi")]

mod caller;
mod reference;

use std::collections::BTreeSet;

use caller::text::check_text;
use reference::random::Rng;

const FILES: [&[u8]; 2] = [
    include_bytes!("../fuzz/seeds/text/seats.txt"),
    include_bytes!("../fuzz/seeds/text/ties.txt"),
];

const INSERTIONS: &str =
    "0|1|2|3|4| | |\n|\r|\r\n|(|)|#|,|:|-|.0|#N/A|\"|\0|é|\u{A0}|\u{2028}|4294967296";

#[test]
fn any_edit_of_a_file_is_read_rightly_or_refused_with_its_place() {
    let insertions: Vec<&str> = INSERTIONS.split('|').collect();
    let mut rng = Rng::new(1);
    let mut below = |bound: usize| rng.below(bound as u32) as usize;
    let (mut accepted, mut statuses) = (0, BTreeSet::new());
    for _ in 0..20_000 {
        let mut text = FILES[below(FILES.len())].to_vec();
        for _ in 0..=below(3) {
            let start = below(text.len() + 1);
            let end = text.len().min(start + [0, 0, 1, 1, 2, 99][below(6)]);
            text.splice(start..end, insertions[below(insertions.len())].bytes());
        }
        for reading in check_text(&text) {
            accepted += usize::from(reading.is_ok());
            statuses.extend(reading.err().map(|(status, ..)| status));
        }
    }
    assert!(accepted > 2000, "{accepted}");
    assert!(
        (40..=51).all(|status| statuses.contains(&status)),
        "{statuses:?}"
    );
}

#[test]
fn a_character_beyond_16_bits_is_one_column() {
    let [reading, ..] = check_text("1 1 # \u{1F600}".as_bytes());
    assert_eq!(reading, Err((twosided::ErrorKind::TextCutOff as i32, 1, 8)));
}

#[test]
fn colons_show_a_seat_column_in_a_row_that_is_also_a_list() {
    let [without_seats, ..] = check_text(b"3 1\n1\n2\n3\n1: 3: 2 1\n");
    let (status, line, _) = without_seats.unwrap_err();
    assert_eq!(
        (status, line),
        (twosided::ErrorKind::TextUnexpectedSeats as i32, 5)
    );
}
