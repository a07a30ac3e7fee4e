//! The four calls on an assignment, against their definitions in terms of tiers.

use std::collections::HashSet;

use twosided::{ErrorKind, NONE, Proposer, Reason, Receiver, Side, Standing, Ties};

use crate::reference::Profile;
use crate::reference::random::{Rng, general};
use crate::support::Memory;

/// Lists whose entries may be tied with the one before.
struct Tiered<'a> {
    lists: &'a [Vec<u32>],
    tied: Vec<Vec<u8>>,
}

impl<'a> Tiered<'a> {
    fn draw(rng: &mut Rng, lists: &'a [Vec<u32>]) -> Self {
        let percent = [0, 30, 70][rng.below(3) as usize];
        let row = |list: &Vec<u32>| {
            let flags = list.iter().map(|_| u8::from(rng.below(100) < percent));
            flags.collect()
        };
        let tied = lists.iter().map(row).collect();
        Tiered { lists, tied }
    }

    fn rank(&self, owner: u32, other: u32) -> Option<u32> {
        let found = self.lists[owner as usize]
            .iter()
            .position(|&id| id == other);
        found.map(|rank| rank as u32)
    }

    /// The rank of the first entry that is tied with `other`; the list's length if not listed.
    fn tier(&self, owner: u32, other: u32) -> u32 {
        let Some(mut rank) = self.rank(owner, other) else {
            return self.lists[owner as usize].len() as u32;
        };
        while rank > 0 && self.tied[owner as usize][rank as usize] != 0 {
            rank -= 1;
        }
        rank
    }
}

struct Case<'a> {
    profile: &'a Profile,
    his: Tiered<'a>,
    hers: Tiered<'a>,
    assignment: Vec<u32>,
}

impl<'a> Case<'a> {
    /// The outcome of deferred acceptance, with none, some or many of its rows edited.
    fn draw(rng: &mut Rng, profile: &'a Profile) -> Self {
        let (percent, receivers) = (rng.below(3) * 25, profile.receivers.len() as u32);
        let edit = |partner: Option<u32>| match rng.below(100) < percent {
            true => Some(rng.below(receivers + 1)).filter(|&id| id < receivers),
            false => partner,
        };
        let edited = profile.run().into_iter().map(edit);
        Case {
            profile,
            assignment: edited.map(|partner| partner.unwrap_or(NONE)).collect(),
            his: Tiered::draw(rng, &profile.proposers),
            hers: Tiered::draw(rng, &profile.receivers),
        }
    }

    fn partners(&self, her: u32) -> Vec<u32> {
        let rows = (0..).zip(&self.assignment);
        (rows.filter_map(|(him, &partner)| (partner == her).then_some(him))).collect()
    }

    fn weakest(&self, her: u32) -> Option<u32> {
        let rank = |&him: &u32| self.hers.rank(her, him).unwrap_or(NONE);
        self.partners(her).into_iter().max_by_key(rank)
    }

    fn reason(&self, him: u32, her: u32) -> Reason {
        let partner = self.assignment[him as usize];
        match (self.his.rank(him, her), self.hers.rank(her, him)) {
            (None, _) => return Reason::NotChosen,
            (_, None) => return Reason::NotAcceptable,
            _ if partner == her => return Reason::Assigned,
            _ => {}
        }
        let (seats, tier) = (self.profile.seats[her as usize], self.hers.tier(her, him));
        let bar = self.weakest(her).map(|last| self.hers.tier(her, last));
        let answer = match bar {
            _ if seats == 0 => Reason::NoSeats,
            _ if self.partners(her).len() < seats as usize => Reason::FreeSeat,
            Some(bar) if tier < bar => Reason::Outranks,
            Some(bar) if tier == bar => Reason::LostTie,
            _ => Reason::Full,
        };
        let asked_first = self.his.rank(him, her) < self.his.rank(him, partner);
        match self.his.tier(him, her).cmp(&self.his.tier(him, partner)) {
            std::cmp::Ordering::Less => answer,
            std::cmp::Ordering::Equal if asked_first && !answer.blocks() => answer,
            std::cmp::Ordering::Equal => Reason::HasEqual,
            std::cmp::Ordering::Greater => Reason::HasBetter,
        }
    }

    fn row(&self, him: u32, her: u32, reason: Reason) -> Row {
        let ranks = [self.his.rank(him, her), self.hers.rank(her, him)];
        (him, her, reason, ranks, self.weakest(her))
    }

    fn standing(&self, him: u32, her: u32) -> Row {
        self.row(him, her, self.reason(him, her))
    }

    fn flaws(&self) -> Vec<Row> {
        let mut rows = Vec::new();
        for (her, &seats) in (0..).zip(&self.profile.seats) {
            if self.partners(her).len() > seats as usize {
                rows.push(self.row(self.weakest(her).unwrap(), her, Reason::OverSeats));
            }
        }
        for (him, &partner) in (0..).zip(&self.assignment) {
            if partner != NONE && self.reason(him, partner) != Reason::Assigned {
                rows.push(self.standing(him, partner));
            }
            let choices = self.profile.proposers[him as usize].iter();
            rows.extend((choices.map(|&her| self.standing(him, her))).filter(|row| row.2.blocks()));
        }
        rows
    }

    /// How full she is, whom she admitted last, and how many lost a tie with him.
    fn cutoff(&self, her: u32) -> [u32; 3] {
        let filled = self.partners(her).len() as u32;
        let is_full = filled >= self.profile.seats[her as usize];
        let proposers = 0..self.assignment.len() as u32;
        let lost = proposers.filter(|&him| self.reason(him, her) == Reason::LostTie);
        let last = self.weakest(her).filter(|_| is_full);
        [filled, last.unwrap_or(NONE), lost.count() as u32]
    }
}

type Row = (u32, u32, Reason, [Option<u32>; 2], Option<u32>);

fn row(found: Standing) -> Row {
    let ranks = [found.choice, found.priority].map(|rank| rank.map(|rank| rank.0));
    let weakest = found.weakest.map(|weakest| weakest.0);
    (
        found.proposer.0,
        found.receiver.0,
        found.reason,
        ranks,
        weakest,
    )
}

fn compare(case: &Case<'_>, memory: &mut Memory, seen: &mut HashSet<Reason>) {
    let (profile, assignment) = (case.profile, &case.assignment[..]);
    let (market, workspace) = memory.load(profile);
    let (proposers, receivers) = (&case.his.tied.concat(), &case.hers.tied.concat());
    let ties = Ties {
        proposers,
        receivers,
    };

    let mut found = Vec::new();
    let mut visit = |standing| found.push(row(standing));
    let mut expected = case.flaws();
    (market.check(workspace, assignment, ties, &mut visit)).unwrap();
    for (him, list) in (0..).zip(&profile.proposers) {
        (market.explain(workspace, assignment, ties, Proposer(him), &mut visit)).unwrap();
        expected.extend(list.iter().map(|&her| case.standing(him, her)));
    }
    for (her, list) in (0..).zip(&profile.receivers) {
        (market.explain(workspace, assignment, ties, Receiver(her), &mut visit)).unwrap();
        expected.extend(list.iter().map(|&him| case.standing(him, her)));
    }
    assert_eq!(found, expected, "{profile:?} {assignment:?} {ties:?}");
    seen.extend(found.iter().map(|row| row.2));

    let cutoffs = market.cutoffs(workspace, assignment, ties).unwrap();
    for her in 0..profile.receivers.len() {
        let found = [cutoffs.filled, cutoffs.last_admitted, cutoffs.lost_tie];
        assert_eq!(found.map(|column| column[her]), case.cutoff(her as u32));
    }
    let tiers = (0..)
        .zip(assignment)
        .map(|(him, &her)| case.his.tier(him, her));
    let choices = market.choices(workspace, assignment, ties).unwrap();
    assert_eq!(choices, tiers.collect::<Vec<_>>());
}

#[test]
fn every_answer_follows_its_definition() {
    let (mut rng, mut memories, mut seen) = (Rng::new(1), Memory::both(), HashSet::new());
    for _ in 0..2000 {
        let profile = general(&mut rng, 7);
        let case = Case::draw(&mut rng, &profile);
        for memory in &mut memories {
            compare(&case, memory, &mut seen);
        }
    }
    assert_eq!(seen.len(), 11, "some reason never occurred: {seen:?}");
}

#[test]
fn without_ties_an_assignment_is_flawless_exactly_when_it_is_stable() {
    let (mut rng, mut memory, mut stable) = (Rng::new(2), Memory::default(), 0);
    for _ in 0..2000 {
        let profile = general(&mut rng, 6);
        let assignment = Case::draw(&mut rng, &profile).assignment;
        let (market, workspace) = memory.load(&profile);
        let mut flaws = 0;
        (market.check(workspace, &assignment, Ties::NONE, |_| flaws += 1)).unwrap();
        let matching = (assignment.iter()).map(|&her| (her != NONE).then_some(her));
        assert_eq!(flaws == 0, profile.is_stable(&matching.collect()));
        stable += usize::from(flaws == 0);
    }
    assert!((500..1800).contains(&stable), "{stable}");
}

#[test]
fn bad_input_says_where() {
    let profile = Profile {
        proposers: vec![vec![0, 1], vec![1]],
        receivers: vec![vec![0], vec![1, 0]],
        seats: vec![1, 1],
    };
    let mut memory = Memory::default();
    let (market, workspace) = memory.load(&profile);
    let mut refusal = |assignment, ties| market.choices(workspace, assignment, ties).unwrap_err();

    assert_eq!(refusal(&[0], Ties::NONE).kind, ErrorKind::WrongLength);
    let error = refusal(&[0, 2], Ties::NONE);
    assert_eq!(error.kind, ErrorKind::IdOutOfRange);
    assert_eq!((error.fault.agent, error.fault.value), (1, 2));
    let one_short = Ties {
        receivers: &[0, 0],
        ..Ties::NONE
    };
    let error = refusal(&[0, 1], one_short);
    assert_eq!(error.kind, ErrorKind::WrongLength);
    assert_eq!(error.fault.side, Side::Receivers as u32);

    let stranger = market.explain(workspace, &[0, 1], Ties::NONE, Receiver(2), drop);
    assert_eq!(stranger.unwrap_err().kind, ErrorKind::IdOutOfRange);
}
