//! `verify` confirms the audit's tables, and catches each kind of forged row.

use std::sync::atomic::{AtomicU32, Ordering};

use crate::findings::{audit, schools};
use crate::reference::hard;
use crate::reference::random::{self, Rng};
use crate::*;

/// What `verify` prints if it confirms the table, or else its complaint.
fn verify(options: &[&str], market: &str, table: &str) -> Result<String, String> {
    static FILES: AtomicU32 = AtomicU32::new(0);
    let number = FILES.fetch_add(1, Ordering::Relaxed);
    let stem = format!(
        "{}/{}-{number}",
        env!("CARGO_TARGET_TMPDIR"),
        std::process::id()
    );
    let paths = [format!("{stem}-market.txt"), format!("{stem}-table.csv")];
    for (path, content) in paths.iter().zip([market, table]) {
        std::fs::write(path, content).unwrap();
    }
    let output = finish(program("verify", options).args(&paths), "");
    for path in paths {
        std::fs::remove_file(path).unwrap();
    }
    let [out, err] = [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
    match output.status.code() {
        Some(0) if err.is_empty() => Ok(out),
        Some(1) if out.is_empty() => Err(err),
        status => panic!("{status:?}\n{out}\n{err}"),
    }
}

#[track_caller]
fn assert_refused(result: Result<String, String>, reason: &str) {
    let complaint = result.expect_err(reason);
    assert!(
        complaint.contains(reason),
        "{reason}\nis not in\n{complaint}"
    );
}

/// A bundled market and its table.
struct Sample {
    options: &'static [&'static str],
    market: String,
    table: String,
}

impl Sample {
    fn new(path: &str) -> Sample {
        let options: &[&str] = if path == TOWN { &["--seats"] } else { &[] };
        Sample {
            options,
            market: std::fs::read_to_string(path).unwrap(),
            table: printed("audit", &[options, &["--csv", "--full", path]].concat(), ""),
        }
    }

    /// Each row takes the place of the one with the same first three cells.
    fn forged(&self, rows: &str) -> Result<String, String> {
        let key = |row: &str| row.split(',').take(3).collect::<String>();
        let forge = |line| {
            rows.lines()
                .find(|row| key(row) == key(line))
                .unwrap_or(line)
        };
        let table: Vec<&str> = self.table.lines().map(forge).collect();
        verify(self.options, &self.market, &table.join("\n"))
    }
}

/// The row as it would be without a gain.
fn hidden(row: &str) -> String {
    let cells: Vec<&str> = row.split(',').collect();
    format!("{},0,{},,0,,,", cells[..5].join(","), cells[4])
}

fn claims_a_gain(row: &&str) -> bool {
    row.split(',').nth(5).unwrap().parse().unwrap_or(0) > 0
}

#[test]
fn true_tables_are_confirmed_and_a_receiver_who_gains_cannot_be_hidden() {
    let rng = &mut Rng::new(5);
    let mut hidden_receivers = 0;
    for round in 0..160 {
        let profile = match round % 4 {
            0 => random::general(rng, 6),
            1 => random::nearly_complete(rng, 9),
            2 => random::with_seats(rng, 9),
            _ => schools(rng, 14),
        };
        let market = write::lines(&profile).join("\n");
        let table = audit(&profile, &["--csv", "--full"]);
        let gains: Vec<&str> = table.lines().filter(claims_a_gain).collect();
        let gainers: Vec<_> = gains
            .iter()
            .filter_map(|row| row.split_once("shorten"))
            .collect();
        let verdict = verify(&["--seats"], &market, &table).expect(&market);
        let receivers = profile.receivers.len();
        assert!(verdict.contains(&format!("({} in all)", gains.len())));
        assert!(verdict.contains(&format!(" {} of {receivers} ", receivers - gainers.len())));
        assert_eq!(verdict.contains("are the best"), !gainers.is_empty());

        for (receiver, _) in gainers {
            let hide = |row: &str| {
                if row.starts_with(receiver) {
                    hidden(row)
                } else {
                    row.into()
                }
            };
            let forged = table.lines().map(hide).collect::<Vec<_>>().join("\n");
            assert_refused(
                verify(&["--seats"], &market, &forged),
                "better by shortening",
            );
            hidden_receivers += 1;
        }
    }
    assert!(hidden_receivers >= 100, "{hidden_receivers}");
}

/// A row in place of the true one of `one-to-one.txt`, and what gives it away.
const FORGERIES: &str = "\
receiver,6,alone,yes,2,0,2,,0,,, | the true lists give other partners
proposer,1,one-for-all,yes,,0,,,0,,, | the true lists give other partners
receiver,6,alone,yes,1,1,6,,0,,,6 2 1 3 5 4 | do not win this gain
receiver,6,shorten,yes,1,1,6,,0,,,6 | a seat is filled worse
proposer,1,one-for-all,yes,6,1,6,,0,,4 6 1 2 3 5, | do not win this gain
receiver,3,alone,yes,6,3,2,,0,,,2 5 3 6 4 1 | do not win this gain
receiver,3,alone,yes,6,1,2,,0,,,2 5 3 6 4 1 | do not win this gain
proposer,5,one-for-all,yes,5,4,5,,1,2,2 3 5 1 4 6, | do not win this gain
receiver,3,alone,yes,6,2,3,,0,,,2 5 3 6 4 1 | these lists give other partners
receiver,3,alone,yes,6,2,2,,0,,,2 3 6 4 1 5 | do not win this gain
receiver,1,alone,yes,4,1,5,,0,,,5 | not a reordering
receiver,3,alone,yes,6,2,2,,0,,,2 5 3 6 4 4 | stands twice
receiver,3,alone,yes,6,2,2,,0,,,2 5 3 6 4 7 | out of range
receiver,4,accomplice,yes,2,1,3,5,1,4,4 5 3 1 2 6,3 5 2 1 6 4 | not a reordering
receiver,4,alone,yes,2,1,3,5,1,4,4 5 3 1 2 6,3 5 2 1 6 4 | one too many
receiver,4,alone,yes,2,1,3,,1,4,4 5 3 1 2 6,3 5 2 1 6 4 | not a reordering
receiver,2,accomplice,yes,3,4,6,,1,2,2 3 5 1 4 6, | the accomplice is missing
receiver,2,accomplice,yes,3,4,6,5,1,2,2 3 5, | not a reordering
receiver,1,accomplice,yes,4,1,5,5,1,1,1 3 5 2 4 6, | does not keep their partner
receiver,2,accomplice,yes,3,4,6,5,1,1,2 3 5 1 4 6, | a push-up is not named
receiver,2,accomplice,yes,3,4,6,5,2,2 1,2 3 5 1 4 6, | does not make
receiver,2,accomplice,yes,3,4,6,5,2,2,2 3 5 1 4 6, | miscounted
receiver,3,shorten,yes,6,1,3,,0,,,3 | better by shortening
receiver,5,shorten,yes,5,0,5,,0,,, | better by shortening
receiver,2,accomplice,yes,3,0,3,,0,,, | receiver 2 denies a gain
receiver,3,pair,yes,6,0,6,,0,,, | receiver 3 denies a gain
proposer,5,one-for-all,yes,5,0,5,,0,,, | proposer 5 denies a gain
receiver,3,alone,yes,6,0,2,,0,,, | these lists give other partners
receiver,3,alone,yes,6,0,6,,0,,,2 5 3 6 4 1 | without a gain has a misreport
receiver,3,alone,yes,6,-2,2,,0,,,2 5 3 6 4 1 | a whole number
receiver,3,shorten,no,,,,,,,, | not examined
receiver,4,pair,no,,,,,,,, | not examined
receiver,6,alone,yes,1,0,1,,0,, | has 12 cells";

#[test]
fn each_kind_of_forged_row_is_caught() {
    let sample = Sample::new(ONE_TO_ONE);
    sample.forged("").unwrap();
    for (row, reason) in FORGERIES
        .lines()
        .map(|line| line.split_once(" | ").unwrap())
    {
        let complaint = sample.forged(row).expect_err(row);
        assert!(complaint.contains(reason), "{row}\n{complaint}");
    }
}

#[test]
fn forgeries_that_need_seats_or_short_lists_are_caught() {
    let town = Sample::new(TOWN);
    for (row, reason) in [
        (
            "receiver,1,shorten,yes,7 8 1,3,5 7 8,,0,,,5 7 8 3",
            "adds a name",
        ),
        (
            "receiver,1,pair,yes,7 8 1,3,5 7 8,2,0,,1 2,5 7 8 2 1 4",
            "adds a name",
        ),
        (
            "receiver,1,shorten,yes,7 8 1,3,5 7,,0,,,5 7",
            "filled worse",
        ),
        (
            "receiver,1,shorten,yes,7 8 1,3,5 7,,0,,,5 7 8",
            "other partners",
        ),
        ("receiver,1,pair,yes,7 8 1,0,7 8 1,,0,,,", "denies a gain"),
        (
            "receiver,1,pair,no,,0,,,,,,",
            "an undecided row has a claim",
        ),
    ] {
        assert_refused(town.forged(row), reason);
    }
}

#[test]
fn every_row_must_be_there_once() {
    let Sample {
        options,
        market,
        table,
    } = Sample::new(TOWN);
    for row in table.lines().skip(1) {
        let without = table.replace(&format!("\n{row}\n"), "\n");
        assert_refused(verify(options, &market, &without), "is missing");
        assert_refused(
            verify(options, &market, &format!("{table}{row}")),
            "stands twice",
        );
    }
    let stranger = format!("{table}receiver,4,alone,yes,,0,,,0,,,");
    assert_refused(verify(options, &market, &stranger), "table.csv:22: ");
    assert_refused(verify(options, &market, ""), "is missing");
    let plain = printed("audit", &["--seats", "--csv", TOWN], "");
    assert_refused(verify(options, &market, &plain), "--csv --full");
}

#[test]
fn it_says_what_it_leaves_unproved() {
    // An understated gain by reordering passes, if no other row shows it.
    let verdict = Sample::new(TOWN)
        .forged("receiver,1,alone,yes,7 8 1,0,7 8 1,,0,,,")
        .unwrap();
    let (_, unproved) = verdict.split_once("It does not prove:").unwrap();
    assert!(unproved.contains("other rows"), "{verdict}");

    let profile = hard::independent_trades(14);
    let table = audit(&profile, &["--csv", "--full"]);
    let verdict = verify(&["--seats"], &write::lines(&profile).join("\n"), &table).unwrap();
    assert!(verdict.contains("leaves undecided (1)"), "{verdict}");
}

#[test]
fn files_as_spreadsheets_save_them_read_the_same() {
    let Sample {
        options,
        market,
        table,
    } = Sample::new(TOWN);
    let expected = verify(options, &market, &table).unwrap();
    let quote = |row: &str| format!("\"{}\"\r\n", row.replace(',', "\";\""));
    let quoted: String = table.lines().map(quote).collect();
    let mut sorted: Vec<&str> = table.lines().collect();
    sorted[1..].sort();
    for (market, table) in [
        (
            format!("\u{feff}{}", market.replace('\n', "\r\n")),
            format!("\u{feff}{quoted};;;\r\n"),
        ),
        (
            market.replace('\n', ",,\r").replace(' ', ","),
            sorted.join("\r"),
        ),
        (
            market.replace("\n8 3\n", "\n8\n3\n"),
            table.replace(',', "\t"),
        ),
    ] {
        assert_eq!(verify(options, &market, &table).as_ref(), Ok(&expected));
    }
}

#[test]
fn a_bad_market_is_refused_at_its_line() {
    for (market, reason) in [
        ("", "must begin with the sizes"),
        ("4000000000 1\n", ":1: the market must begin"),
        ("1 1 1\n", ":1: the market must begin with just two"),
        ("1 1\n1 1\n", "cut off"),
        ("1 1\n1 1\n1 1 1\n1 1 1\n", ":4: the market has more rows"),
        (
            "2 1\r\n1 1\r\n1 1\r\n",
            ":3: this id is out of range, or has a row",
        ),
        ("1 1\n1 0\n1 1 1\n", ":2: an id is out of range"),
        ("1 1\n1 x\n1 1 1\n", ":2: a whole number"),
        ("1 1\n1 1\n1\n", ":3: the seats are missing"),
        ("2 1\n1 1\n2 1\n1 1 (1 2)\n", ":4: a tie"),
        ("1\x00 \x001\x00", "not UTF-8"),
    ] {
        assert_refused(verify(&["--seats"], market, ""), reason);
    }
    let town = Sample::new(TOWN);
    assert_refused(verify(&[], &town.market, &town.table), "--seats");
    assert_refused(verify(&["--quotas"], &town.market, &town.table), "usage: ");
}

#[test]
fn its_page_shows_what_it_prints() {
    let table = Sample::new(TOWN).table;
    let verdict = printed("verify", &["--seats", TOWN, "-"], &table);
    assert_eq!(blocks("docs/verify.md", "text")[0], verdict);
}
