//! `docs/c-interface.md` is true: it names every function, and large markets work in the
//! memory that it gives for them.

mod reference;
mod support;

use std::thread;

use reference::Profile;
use reference::random::Rng;
use support::{Memory, flat, partners};
use twosided::{MAX_AGENTS, Market, Proposer, Receiver, Side, Workspace};

/// Each row of the page's table of sizes: proposers, receivers, and the two sizes in bytes.
fn documented_sizes() -> Vec<[usize; 4]> {
    let numbers = |line: &str| {
        let cells = line.trim_matches('|').split(['|', '×']);
        let cells = cells.map(|cell| cell.trim().replace(',', "").parse().ok());
        Option::<Vec<usize>>::from_iter(cells)?.try_into().ok()
    };
    let page = include_str!("../docs/c-interface.md");
    page.lines().filter_map(numbers).collect()
}

#[test]
fn the_documented_sizes_are_the_true_ones() {
    let rows = documented_sizes();
    assert!(rows.iter().any(|row| row[..2] == [100_000, 500]));
    for [proposers, receivers, market, workspace] in rows {
        let (proposers, receivers) = (proposers as u32, receivers as u32);
        let words = [Market::words_needed, Workspace::words_needed];
        let bytes = words.map(|words| 8 * words(proposers, receivers).unwrap());
        assert_eq!(bytes, [market, workspace], "{proposers} × {receivers}");
    }
}

#[test]
fn the_page_names_every_function() {
    let page = include_str!("../docs/c-interface.md");
    let table = page.split_once("## Functions").unwrap().1;
    let lines = include_str!("../include/twosided.h").lines();
    let heads = lines.filter(|line| line.starts_with(|first: char| first.is_lowercase()));
    let heads = heads.filter(|line| !line.starts_with("typedef"));
    let names = heads.filter_map(|line| Some(line.split_once('(')?.0.rsplit_once("twosided_")?.1));
    let names = Vec::from_iter(names);
    assert!(names.contains(&"match"));
    for name in names {
        assert!(table.contains(&format!("`{name}`")), "{name}");
    }
}

/// Each student lists 12 schools, each school its applicants, and seats run short.
fn school_choice(students: u32, schools: u32) -> Profile {
    let mut rng = Rng::new(1);
    let mut proposers = vec![Vec::new(); students as usize];
    let mut receivers = vec![Vec::new(); schools as usize];
    for (student, list) in (0..).zip(&mut proposers) {
        while list.len() < 12 {
            let school = rng.below(schools).min(rng.below(schools));
            if !list.contains(&school) {
                list.push(school);
                receivers[school as usize].push(student);
            }
        }
    }
    receivers.iter_mut().for_each(|list| rng.shuffle(list));
    let seats = (0..schools).map(|_| rng.below(2 * students / schools));
    Profile {
        proposers,
        receivers,
        seats: seats.collect(),
    }
}

#[test]
#[ignore = "slow"]
fn a_100_000_by_500_market_with_seats_matches_on_a_small_stack() {
    let profile = school_choice(100_000, 500);
    let expected = [profile.run(), profile.run_receivers()];
    assert!(expected[0].contains(&None) && expected[0].iter().flatten().count() > 80_000);

    let mut memory = Memory::default();
    let (market, workspace) = memory.blank(100_000, 500);
    let work = move || {
        for (side, lists) in [
            (Side::Proposers, &profile.proposers),
            (Side::Receivers, &profile.receivers),
        ] {
            let stride = lists.iter().map(Vec::len).max().unwrap();
            market
                .set_lists(side, &flat(lists, stride), stride)
                .unwrap();
        }
        market.set_seats(&profile.seats).unwrap();
        [Side::Proposers, Side::Receivers]
            .map(|side| partners(market.stable_matching(workspace, side).unwrap()))
    };
    let found = thread::scope(|scope| {
        let small_stack = thread::Builder::new().stack_size(64 << 10);
        small_stack
            .spawn_scoped(scope, work)
            .unwrap()
            .join()
            .unwrap()
    });
    assert!(found == expected);
}

#[test]
#[ignore = "slow"]
fn the_last_agent_of_the_largest_side_can_be_matched() {
    let last = MAX_AGENTS - 1;
    let mut memory = Memory::default();
    let (market, workspace) = memory.blank(MAX_AGENTS, 1);
    market.set_lists(Side::Proposers, &[], 0).unwrap();
    market.set_lists(Side::Receivers, &[1, last, 0], 3).unwrap();
    for proposer in [0, last] {
        market.set_list(Proposer(proposer), &[0]).unwrap();
    }
    let matching = market.stable_matching(workspace, Side::Proposers).unwrap();
    assert!(matching.couples().eq([(Proposer(last), Receiver(0))]));
}
