//! What `audit` finds, against the reference. Every list that it prints is replayed.

use std::collections::HashMap;

use crate::reference::random::{self, Rng};
use crate::reference::{Matching, Profile, exhaustive};
use crate::*;

fn audit(profile: &Profile, options: &[&str]) -> String {
    let arguments = [options, &["--seats", "-"]].concat();
    printed("audit", &arguments, &write::lines(profile).join("\n"))
}

/// A row of `--csv`, by column.
#[derive(Debug)]
struct Row(HashMap<String, String>);

impl Row {
    fn all(profile: &Profile) -> Vec<Row> {
        let table = audit(profile, &["--csv"]);
        let rows = csv::Reader::from_reader(table.as_bytes()).into_deserialize();
        rows.map(|row| Row(row.unwrap())).collect()
    }

    /// A cell's ids, from 0.
    fn ids(&self, column: &str) -> Vec<u32> {
        let words = self.0[column].split_whitespace();
        words.map(|word| word.parse::<u32>().unwrap() - 1).collect()
    }

    fn id(&self, column: &str) -> Option<u32> {
        self.ids(column).pop()
    }

    fn number(&self, column: &str) -> usize {
        self.0[column].parse().unwrap()
    }

    /// The outcome of the row's lists, in which the helper must keep his partner.
    fn replay(&self, profile: &Profile, helper: Option<u32>) -> Matching {
        let mut reported = profile.clone();
        let (his, hers) = (self.ids("proposer_list"), self.ids("receiver_list"));
        if !his.is_empty() {
            reported = reported.with_proposer_list(helper.unwrap(), &his);
        }
        if !hers.is_empty() {
            reported = reported.with_receiver_list(self.id("id").unwrap(), &hers);
        }
        let outcome = reported.run();
        if let Some(helper) = helper {
            assert_eq!(outcome[helper as usize], profile.run()[helper as usize]);
        }
        outcome
    }

    fn check_receiver(&self, profile: &Profile) {
        let her = self.id("id").unwrap();
        let one_seat = profile.seats[her as usize] == 1;
        assert_eq!(self.0["examined"], if one_seat { "yes" } else { "no" });
        if !one_seat {
            return assert_eq!(self.0["gain"], "");
        }
        let truthful = profile.place(her, &profile.run());
        let helpers = 0..profile.proposers.len() as u32;
        let best = match self.0["manipulation"].as_str() {
            "alone" => Some(exhaustive::self_best(profile, her)),
            "accomplice" => helpers
                .map(|him| exhaustive::accomplice_best(profile, him, her, false))
                .min(),
            _ => helpers
                .map(|him| exhaustive::pair_best(profile, him, her, false))
                .min(),
        };
        let best = best.unwrap_or(truthful);
        let list = &profile.receivers[her as usize];
        assert_eq!(self.number("gain"), truthful - best, "{self:?}");
        assert_eq!(self.id("partner"), list.get(truthful).copied());
        assert_eq!(self.id("new_partner"), list.get(best).copied());
        assert_eq!(
            profile.place(her, &self.replay(profile, self.id("accomplice"))),
            best
        );
    }

    fn check_proposer(&self, profile: &Profile) {
        let him = self.id("id").unwrap();
        let (truthful, best) = (profile.run(), exhaustive::one_for_all(profile, him));
        assert_eq!(self.id("partner"), truthful[him as usize]);
        assert_eq!(
            self.number("gain") as i64,
            profile.total_gain(&truthful, &best)
        );
        assert_eq!(
            self.number("push_ups"),
            exhaustive::fewest_push_ups(profile, him)
        );
        assert_eq!(self.ids("pushed_up").len(), self.number("push_ups"));
        assert_eq!(self.replay(profile, Some(him)), best);
    }
}

#[test]
fn the_table_agrees_with_exhaustive_search() {
    let rng = &mut Rng::new(1);
    let mut gains = HashMap::new();
    for round in 0..300 {
        let profile = match round % 4 {
            0 => random::general(rng, 4),
            _ => random::nearly_complete(rng, 4),
        };
        let rows = Row::all(&profile);
        assert_eq!(
            rows.len(),
            3 * profile.receivers.len() + profile.proposers.len()
        );
        for row in rows {
            match row.0["side"].as_str() {
                "receiver" => row.check_receiver(&profile),
                _ => row.check_proposer(&profile),
            }
            *gains.entry(row.0["manipulation"].clone()).or_insert(0) +=
                usize::from(row.0["gain"].as_str() > "0");
        }
    }
    assert!(
        gains.len() == 4 && gains.values().all(|&count| count >= 5),
        "{gains:?}"
    );
}

/// The lists of the prose's "... reports ..." lines, written out in full.
fn lists_in_prose(profile: &Profile, prose: &str) -> Vec<String> {
    let lines = prose
        .lines()
        .filter_map(|line| line.trim().split_once(" reports "));
    let in_full = |(agent, told): (&str, &str)| {
        let (side, id) = agent.split_once(' ').unwrap();
        let lists = if side == "proposer" {
            &profile.proposers
        } else {
            &profile.receivers
        };
        let truth = &lists[id.parse::<usize>().unwrap() - 1];
        let numbers = told
            .split([' ', ','])
            .filter_map(|word| word.parse::<u32>().ok());
        let mut list: Vec<u32> = numbers.map(|id| id - 1).collect();
        if told == "the true list" || told.ends_with(", then the rest in true order") {
            let head = list.clone();
            list.extend(truth.iter().filter(|id| !head.contains(id)));
        }
        write::words(&list)
    };
    lines.map(in_full).collect()
}

#[test]
fn the_prose_says_what_the_table_does() {
    let rng = &mut Rng::new(2);
    let mut all_prose = String::new();
    for size in 5..45 {
        let profile = random::nearly_complete(rng, size);
        let (rows, prose) = (Row::all(&profile), audit(&profile, &[]));
        let cells = rows
            .iter()
            .flat_map(|row| ["proposer_list", "receiver_list"].map(|list| row.0[list].clone()));
        let lists: Vec<String> = cells.filter(|list| !list.is_empty()).collect();
        assert_eq!(lists_in_prose(&profile, &prose), lists);

        let gainers = |side: &str| {
            let gaining = rows
                .iter()
                .filter(|row| row.0["side"] == side && row.0["gain"].as_str() > "0");
            gaining
                .map(|row| row.id("id"))
                .collect::<std::collections::HashSet<_>>()
                .len()
        };
        let matched = profile.run().iter().flatten().count();
        let one_seat = profile.seats.iter().filter(|&&seats| seats == 1).count();
        for claim in [
            format!(" {matched} of {size} proposers are matched"),
            format!(
                "\n{} of {one_seat} receivers with one seat can gain",
                gainers("receiver")
            ),
            format!(
                "\n{} of {size} proposers can misreport",
                gainers("proposer")
            ),
        ] {
            assert!(prose.contains(&claim), "{claim}\nis not in\n{prose}");
        }
        assert_eq!(prose.contains("several seats"), profile.seats.contains(&2));
        all_prose += &prose;
    }
    assert!(
        all_prose.contains("the rest in true order") && all_prose.contains("reports the true list")
    );
}

#[test]
fn threads_do_not_change_the_output() {
    let profile = random::complete(&mut Rng::new(3), 100);
    for format in [&[][..], &["--csv"]] {
        let alone = audit(&profile, format);
        for threads in ["2", "3", "1024"] {
            assert!(
                audit(&profile, &[format, &["--threads", threads]].concat()) == alone,
                "{threads}"
            );
        }
    }
}

#[test]
fn the_matching_alone() {
    let file = "3 2\n1 2\n2\n3 1\n1 3\n2 1\n";
    assert_eq!(
        printed("audit", &["--matching", "-"], file),
        "1 2\n2 -\n3 1\n"
    );
    assert_eq!(
        printed("audit", &["--matching", "--csv", "-"], file),
        "proposer,receiver\n1,2\n2,\n3,1\n"
    );
}

#[test]
fn the_bundled_market_shows_each_kind_of_gain() {
    let report = printed("audit", &[ONE_TO_ONE], "");
    for gain in [
        "Alone she gains 2 places",
        "With an accomplice she gains 4 places",
        "As a pair she gains 1 place ",
        "wins the receivers 5 places",
    ] {
        assert!(report.contains(gain), "{gain}");
    }
}

#[test]
fn a_report_of_no_gains_says_what_it_left_out() {
    let report = printed("audit", &["--seats", "--lottery", "1", SCHOOLS], "");
    for caveat in [
        "0 of 1 receiver with one seat can gain",
        "Not examined: whether the 2 receivers with several seats can gain",
        "a proposer who helps keeps his partner",
        "Lottery 1 broke any ties",
    ] {
        assert!(report.contains(caveat), "{caveat}\nis not in\n{report}");
    }
}
