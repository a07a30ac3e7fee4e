//! `audit`'s readable report, against its table.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::findings::{Row, audit, schools};
use crate::reference::random::{self, Rng};
use crate::reference::{Profile, hard};
use crate::*;

#[track_caller]
fn assert_says(report: &str, claims: &[&str]) {
    for claim in claims {
        assert!(report.contains(claim), "{claim}\nis not in\n{report}");
    }
}

fn numbers(text: &str) -> impl Iterator<Item = u32> {
    text.split(|letter: char| !letter.is_ascii_digit())
        .filter_map(|word| word.parse().ok())
}

/// The list of a "... reports ..." line, written out in full.
fn list_in_full(profile: &Profile, agent: &str, told: &str) -> String {
    let (side, id) = agent.split_once(' ').unwrap();
    let lists = match side {
        "proposer" => &profile.proposers,
        _ => &profile.receivers,
    };
    let truth = &lists[id.parse::<usize>().unwrap() - 1];
    let mut list = Vec::new();
    for piece in told.split(['[', ']']) {
        let found: Vec<u32> = numbers(piece).map(|number| number - 1).collect();
        if piece.contains("ranks") {
            list.extend(&truth[found[0] as usize..=found[1] as usize]);
        } else {
            list.extend(found);
        }
    }
    if told == "the true list" || told.ends_with(", then the rest in true order") {
        let head = list.clone();
        list.extend(truth.iter().filter(|id| !head.contains(id)));
    }
    assert_eq!(told.ends_with("nobody else"), list.len() < truth.len());
    write::words(&list)
}

/// A side's gainers from 1, each with her largest gain, largest first.
fn gainers(rows: &[Row], side: &str) -> Vec<(u32, usize)> {
    let mut largest = BTreeMap::new();
    for row in rows.iter().filter(|row| row.cell("side") == side) {
        let gain = largest.entry(row.number("id") as u32).or_insert(0);
        *gain = row.number("gain").max(*gain);
    }
    let mut gainers: Vec<_> = largest.into_iter().filter(|&(_, gain)| gain > 0).collect();
    gainers.sort_by_key(|&(_, gain)| Reverse(gain));
    gainers
}

fn check_verdict(report: &str, rows: &[Row]) {
    let receivers = gainers(rows, "receiver");
    let count = |side| rows.iter().filter(|row| row.cell("side") == side).count();
    let opening = format!("{} of {} receiver", receivers.len(), count("receiver") / 4);
    let helpers = gainers(rows, "proposer").len();
    assert_says(
        report,
        &[
            &opening,
            &format!("\n{helpers} of {} proposers can", count("proposer")),
        ],
    );
    assert_eq!(
        report.starts_with("Nobody can gain"),
        receivers.len() + helpers == 0
    );
    let shown = report.lines().skip(3).take(receivers.len().min(20));
    for (line, &(id, gain)) in shown.zip(&receivers) {
        assert_eq!(numbers(line).next(), Some(id));
        assert_eq!(numbers(line).skip(2).max(), Some(gain as u32));
    }
}

fn check_stories(profile: &Profile, report: &str, rows: &[Row]) {
    let (mut lists, mut trades) = (Vec::new(), Vec::new());
    for side in ["receiver", "proposer"] {
        for (id, _) in gainers(rows, side) {
            let own = |row: &&Row| row.cell("side") == side && row.number("id") == id as usize;
            let mut told = Vec::new();
            for row in rows.iter().filter(own).filter(|row| row.number("gain") > 0) {
                lists.extend(["proposer_list", "receiver_list"].map(|list| row.cell(list)));
                let (old, new) = (row.ids("partner"), row.ids("new_partner"));
                if side == "receiver" && new != told {
                    let list = &profile.receivers[id as usize - 1];
                    for (these, those) in [(&old, &new), (&new, &old)] {
                        let places = (1..).zip(list);
                        let traded =
                            places.filter(|(_, him)| these.contains(him) && !those.contains(him));
                        trades.push(
                            traded
                                .flat_map(|(place, him)| [him + 1, place])
                                .collect::<Vec<u32>>(),
                        );
                    }
                }
                told = new;
            }
        }
    }
    lists.retain(|list| !list.is_empty());

    let stories = &report[report.find("Not examined").unwrap()..];
    let unwrapped = stories.replace("\n      ", " ");
    let lines = || unwrapped.lines().map(str::trim);
    let reports = lines().filter_map(|line| line.split_once(" reports "));
    let told: Vec<String> = reports
        .map(|(agent, told)| list_in_full(profile, agent, told))
        .collect();
    assert_eq!(told, lists);
    let told = lines().filter(|line| line.starts_with("it g"));
    assert_eq!(
        told.map(|line| numbers(line).collect())
            .collect::<Vec<Vec<u32>>>(),
        trades
    );
}

/// How many proposers could move up round a cycle of seats, each taking one that lists them.
fn gain_with_help(profile: &Profile) -> usize {
    let matching = profile.run();
    let envies = |one: usize, other: usize| {
        let mut better = profile.proposers[one]
            .iter()
            .take_while(|&&choice| Some(choice) != matching[one]);
        better.any(|&choice| {
            Some(choice) == matching[other]
                && profile.receivers[choice as usize].contains(&(one as u32))
        })
    };
    let on_a_cycle = |&start: &usize| {
        let (mut seen, mut open) = (vec![false; matching.len()], vec![start]);
        while let Some(one) = open.pop() {
            for (other, seen) in seen.iter_mut().enumerate() {
                if !*seen && envies(one, other) {
                    *seen = true;
                    open.push(other);
                }
            }
        }
        seen[start]
    };
    (0..matching.len()).filter(on_a_cycle).count()
}

fn check_facts(profile: &Profile, report: &str) {
    let (his, hers) = (profile.run(), profile.run_receivers());
    let varying = his
        .iter()
        .zip(&hers)
        .filter(|(one, other)| one != other)
        .count();
    let applications = (0..).zip(&profile.proposers);
    let unlisted = |(him, list): (u32, &Vec<u32>)| {
        let void = |&&her: &&u32| !profile.receivers[her as usize].contains(&him);
        list.iter().filter(void).count()
    };
    let void: usize = applications.map(unlisted).sum();
    assert_says(
        report,
        &[
            &format!(
                " {} of {} proposers are matched",
                his.iter().flatten().count(),
                his.len()
            ),
            &match varying {
                0 => "\nNo agent has more than one stable partner".into(),
                _ => format!("\n{varying} proposers have more than one stable partner"),
            },
            &match gain_with_help(profile) {
                0 => "\nNo proposer could gain with the help".into(),
                helped => format!("\n{helped} of {} proposers could gain with", his.len()),
            },
            &match void {
                0 => "\nNo application is void".into(),
                _ => format!("\n{void} application"),
            },
        ],
    );
}

#[test]
fn the_report_says_what_the_table_does() {
    let rng = &mut Rng::new(2);
    let mut all = String::new();
    for size in 5..55 {
        for profile in [random::nearly_complete(rng, size), schools(rng, size)] {
            let (rows, report) = (Row::all(&profile, &["--full"]), audit(&profile, &[]));
            check_verdict(&report, &rows);
            check_facts(&profile, &report);
            check_stories(&profile, &report, &rows);
            all += &report;
        }
    }
    let phrases = [
        "Nobody can gain",
        "the rest in true order",
        "reports the true list",
        "nobody else",
        "by the same trade",
        "[ranks ",
        "; all are described below",
        "No proposer could gain with",
        "Priority waived",
    ];
    let words = || all.split(|letter: char| !letter.is_alphabetic());
    for word in ["she", "her", "he", "his", "him", "place", "places"] {
        assert!(
            !words().any(|used| used.eq_ignore_ascii_case(word)),
            "{word}"
        );
    }
    for phrase in phrases {
        assert!(all.contains(phrase), "{phrase}");
    }
}

/// Each of two schools is the first choice of the pupils whom the other wants most.
fn rival_schools(seats: u32) -> Profile {
    let hers = |first: u32| {
        (0..2 * seats).map(move |place| (2 * place + first + place / seats) % (2 * seats))
    };
    let mut proposers: Vec<_> = (0..2 * seats)
        .map(|him| vec![1 - him % 2, him % 2])
        .collect();
    proposers.push(vec![0]);
    let mut receivers: Vec<Vec<u32>> = vec![hers(0).collect(), hers(1).collect()];
    receivers[0].push(2 * seats);
    Profile {
        proposers,
        receivers,
        seats: vec![seats; 2],
    }
}

#[test]
fn a_trade_of_a_thousand_partners_takes_a_few_lines() {
    let report = audit(&rival_schools(1000), &[]);
    assert_says(&report, &["2 of 2 receivers can gain", "and 990 more"]);
    let stories = &report[report.find("\nReceiver 1,").unwrap()
        ..report.find("\nReceiver 2,").unwrap_or(report.len())];
    assert!(stories.lines().count() < 50, "{stories}");
    assert!(report.lines().all(|line| line.len() <= 100));
}

#[test]
fn the_bundled_markets_show_each_kind_of_gain() {
    assert_says(
        &printed("audit", &[ONE_TO_ONE], ""),
        &[
            "Alone it gains 2 ranks",
            "With an accomplice it gains 4 ranks",
            "As a pair it gains 1 rank:",
            "wins the receivers 5 ranks",
        ],
    );
    assert_says(
        &printed("audit", &["--seats", TOWN], ""),
        &[
            "Receiver 1, with 3 seats:\n  Alone it gains 3 ranks",
            "By shortening it gains 4 ranks",
        ],
    );
}

/// Proposer 1 gets neither school 1 nor 2, but by applying keeps 2 and 3 from swapping them.
#[test]
fn the_cost_of_stability_names_who_moves_up_and_who_waives() {
    let file = "3 3\n1 1 2 3\n2 1 2 3\n3 2 1 3\n1 3 1 2\n2 2 3 1\n3 1 2 3\n";
    let report = printed("audit", &["-"], file);
    assert!(report.starts_with("Nobody can gain"), "{report}");
    assert_says(
        &report.replace('\n', " "),
        &[
            "2 of 3 proposers could gain with the help of other proposers",
            "needs a group",
            "2 proposers would move up",
            "the priority of 1 proposer at",
            "Would move up: proposers 2 3 ",
            "Priority waived: proposer 1 ",
        ],
    );
}

#[test]
fn a_report_of_no_gains_says_what_it_covers() {
    assert_says(
        &printed(
            "audit",
            &["--lottery", "1", "-"],
            "2 1\n1 1\n2 1\n1 (1 2)\n",
        ),
        &[
            "Nobody can gain",
            "covers stating fewer seats",
            "Not examined: ",
            "Lottery 1 broke any ties",
        ],
    );
}

#[test]
fn an_undecided_search_never_passes_for_no_gain() {
    let profile = hard::independent_trades(14);
    let report = audit(&profile, &[]);
    assert!(report.starts_with("Undecided: "), "{report}");
    let claims = [
        "for receiver 1.",
        "as far as is known",
        " ? ",
        "As a pair it is undecided",
    ];
    assert_says(&report, &claims);
    let table = audit(&profile, &["--csv", "--full"]);
    assert_says(
        &table,
        &["\nreceiver,1,pair,no,,,,,,,,\nreceiver,1,shorten,yes,"],
    );
}
