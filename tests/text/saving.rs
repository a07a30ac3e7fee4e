//! However a file was saved, it reads as the clean one does.

use crate::reference::random::{self, Rng};
use crate::support::Memory;
use crate::*;

#[track_caller]
fn reads_as_the_sample(text: &str) {
    for file in every_save(text) {
        assert_eq!(read(&file, seated()), Ok(sample()), "{text:?} as {file:?}");
    }
}

#[test]
fn separators() {
    for separator in [" ", "   ", "\t", ",", ", ", ";", ",,", "\u{A0}", "\u{3000}"] {
        let text = SAMPLE.replace(' ', separator);
        reads_as_the_sample(&text);
        reads_as_the_sample(&text.replace('\n', &format!("{separator}\n{separator}")));
    }
    reads_as_the_sample("3 2\n1: 1 2\n2:2 1\n3 : 1\n1: 2: 3 2 1\n2: 1: 1 2\n");
}

#[test]
fn comments_and_blank_lines() {
    reads_as_the_sample(&format!("\n\n# 9 9 (Zoë, 学校 🎓\n#\n{SAMPLE}\n \n# end"));
    for comment in [
        "# 1", "#1", " #TODO!", "\t# N/A", ",#Ann,", "\t#ID", "\n#N/A",
    ] {
        reads_as_the_sample(&SAMPLE.replace('\n', &format!("{comment}\n\n")));
    }
}

#[test]
fn ends_of_files() {
    reads_as_the_sample(SAMPLE.trim_end());
    reads_as_the_sample(&format!("{SAMPLE}\u{1A}"));
}

#[test]
fn counts_on_separate_lines() {
    reads_as_the_sample(&SAMPLE.replacen(' ', "\n", 1));
    reads_as_the_sample(&SAMPLE.replacen(' ', " # proposers\n\n", 1));
}

#[test]
fn spreadsheets_and_data_frames() {
    let quoted = format!(
        "\"{}\"",
        SAMPLE.replace(' ', "\",\"").replace('\n', "\"\n\"")
    );
    reads_as_the_sample(&quoted);
    reads_as_the_sample(&format!("sep=;\n{}", SAMPLE.replace(' ', ";")));
    reads_as_the_sample(&SAMPLE.replace(' ', ".0,").replace('\n', ".00\n"));
    reads_as_the_sample(&SAMPLE.replace(' ', " 00000000000"));
}

#[test]
fn parts_joined_with_their_byte_order_marks_and_line_ends() {
    let text = "\u{FEFF}3 2\r\n\u{FEFF}1 1 2\r2 2 1\n3 1\r\r\n\u{FEFF}1 2 3 2 1\n\r2 1 1 2";
    assert_eq!(read(text, seated()), Ok(sample()));
}

#[test]
fn legacy_code_pages() {
    // In Windows-1252: an accent, an ellipsis that must not end the line, a no-break space.
    let text = [b"# caf\xE9\x85 and more\n3\xA02", &SAMPLE.as_bytes()[3..]].concat();
    assert_eq!(read(text, seated()), Ok(sample()));
}

#[test]
fn random_markets_with_rows_in_any_order() {
    let rng = &mut Rng::new(1);
    let mut profiles: Vec<_> = (0..500).map(|_| random::general(rng, 12)).collect();
    profiles.push(random::nearly_complete(rng, 300));
    for profile in profiles {
        let mut lines = write::lines(&profile);
        let (proposers, receivers) = lines[1..].split_at_mut(profile.proposers.len());
        rng.shuffle(proposers);
        rng.shuffle(receivers);
        assert_eq!(read(lines.join("\n"), seated()), Ok(profile));
    }
}

#[test]
fn a_side_past_65535_agents() {
    let profile = Profile {
        proposers: vec![vec![1, 0]; 70_000],
        receivers: vec![(0..70_000).rev().collect(), vec![69_999]],
        seats: vec![u32::MAX, 1],
    };
    assert!(read(write::lines(&profile).join("\n"), seated()) == Ok(profile));
}

#[test]
fn without_a_seat_column_everyone_has_one_seat() {
    let mut memory = Memory::default();
    let (market, _) = memory.load(&sample());
    market
        .read_text(b"3 2\n1 2\n2\n3\n1\n2 1\n", plain())
        .unwrap();
    let expected = Profile {
        proposers: vec![vec![1], vec![], vec![]],
        receivers: vec![vec![], vec![0]],
        seats: vec![1, 1],
    };
    assert_eq!(contents(market), expected);
}

/// Stored files and seeds keep their meaning for ever.
#[test]
fn a_file_stored_by_version_0_1() {
    let expected = Profile {
        proposers: vec![vec![1, 2, 0], vec![2, 0, 1], vec![1, 2, 0], vec![]],
        receivers: vec![vec![0, 3, 1, 2], vec![0, 1, 2, 3], vec![]],
        seats: vec![2, 1, 0],
    };
    let stored = include_bytes!("stored-0.1.txt");
    assert_eq!(read(stored, seated().with_lottery(2024)), Ok(expected));
}
