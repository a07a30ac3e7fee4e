//! One market in every form that the routines need, and the checks on their answers.

use twosided::capi::{TWOSIDED_ALLOW_REGRET, TWOSIDED_FEWEST};
use twosided::{NONE, Side};

use crate::library::{Kernel, Library, Search};
use crate::plain::Plain;
use crate::reference::Profile;
use crate::support::flat;

/// Whom a routine is asked about, and in which market.
#[derive(Clone, Copy)]
pub struct Query {
    pub market: usize,
    pub proposer: u32,
    pub receiver: u32,
}

pub struct Case {
    pub profile: Profile,
    /// Each side's lists as one 32-bit matrix, with its stride.
    matrices: [(Vec<u32>, usize); 2],
    pub kernel: Kernel,
    pub plain: Option<Plain>,
    /// The reference's matching.
    pub truthful: Vec<u32>,
}

impl Case {
    pub fn new(library: &'static Library, profile: Profile) -> Self {
        let matrix = |lists: &Vec<Vec<u32>>| {
            let stride = lists.iter().map(Vec::len).max().unwrap_or(0);
            (flat(lists, stride), stride)
        };
        let mut case = Case {
            matrices: [&profile.proposers, &profile.receivers].map(matrix),
            kernel: Kernel::new(
                library,
                profile.proposers.len() as u32,
                profile.receivers.len() as u32,
            ),
            plain: Plain::new(&profile),
            truthful: profile
                .run()
                .iter()
                .map(|partner| partner.unwrap_or(NONE))
                .collect(),
            profile,
        };
        case.load();
        case
    }

    pub fn load(&mut self) {
        let sides = self
            .matrices
            .each_ref()
            .map(|(lists, stride)| (&lists[..], *stride));
        self.kernel.load(sides, &self.profile.seats);
    }

    pub fn is_square_and_complete(&self) -> bool {
        let mut lists = self.profile.proposers.iter().chain(&self.profile.receivers);
        lists.all(|list| list.len() == self.profile.proposers.len())
    }

    /// Places that a receiver with one seat wins in the kernel's latest matching.
    pub fn gain(&self, receiver: u32) -> i64 {
        let list = &self.profile.receivers[receiver as usize];
        let place = |matching: &[u32]| {
            list.iter()
                .take_while(|&&him| matching[him as usize] != receiver)
                .count() as i64
        };
        place(&self.truthful) - place(&self.kernel.matching)
    }

    /// Places won over all seats in the kernel's latest matching.
    pub fn total_gain(&self) -> i64 {
        let rank = |him: usize, her: u32| {
            let list = &self.profile.receivers[her as usize];
            list.iter().take_while(|&&id| id as usize != him).count() as i64
        };
        let partners = self.truthful.iter().zip(&self.kernel.matching).enumerate();
        let moved = partners.filter(|(_, (old, new))| old != new);
        moved
            .map(|(him, (&old, &new))| rank(him, old) - rank(him, new))
            .sum()
    }

    pub fn keeps_partner(&self, proposer: u32) -> bool {
        self.kernel.matching[proposer as usize] == self.truthful[proposer as usize]
    }

    /// The proposals that lead to `matching`.
    pub fn proposals_for(&self, matching: &[u32]) -> u64 {
        let made = |(list, partner): (&Vec<u32>, _)| {
            list.iter()
                .position(|id| id == partner)
                .map_or(list.len(), |place| place + 1)
        };
        self.profile
            .proposers
            .iter()
            .zip(matching)
            .map(made)
            .sum::<usize>() as u64
    }

    pub fn check_matching(&self) {
        assert_eq!(self.kernel.matching, self.truthful);
    }

    pub fn check_receivers_matching(&mut self) {
        let matching = self.kernel.run(Side::Receivers).to_vec();
        assert_eq!(self.kernel.count_blocking_pairs(&matching), 0);
        assert!(self.total_gain() >= 0);
    }

    /// Replays the kernel's latest strategy, and checks its gain.
    pub fn check_strategy(&mut self, search: Search, query: Query, gain: u64) {
        let kernel = &mut self.kernel;
        let (matching, his, hers) = (
            kernel.matching.clone(),
            kernel.proposer_list.clone(),
            kernel.receiver_list.clone(),
        );
        let unless_empty = |agent, list: &[u32]| if list.is_empty() { NONE } else { agent };
        let liars = (
            unless_empty(query.proposer, &his),
            unless_empty(query.receiver, &hers),
        );
        assert_eq!(kernel.what_if((liars.0, &his), (liars.1, &hers)), matching);
        let may_regret =
            [Search::Alone, Search::Accomplice(TWOSIDED_ALLOW_REGRET)].contains(&search);
        assert!(may_regret || self.keeps_partner(query.proposer));
        let replayed = match search {
            Search::OneForAll(_) => self.total_gain(),
            _ => self.gain(query.receiver),
        };
        assert_eq!(gain as i64, replayed);
    }

    /// Compares the audit's reports on the query's agents with single calls.
    pub fn check_audit(
        &mut self,
        Query {
            proposer, receiver, ..
        }: Query,
    ) {
        let (proposers, receivers) = self.kernel.audit();
        let (his, hers) = (proposers[proposer as usize], receivers[receiver as usize]);
        let mut gain = |search, proposer| self.kernel.search(search, proposer, receiver);
        assert_eq!(his.gain, gain(Search::OneForAll(TWOSIDED_FEWEST), proposer));
        assert_eq!(u64::from(hers.alone.gain), gain(Search::Alone, proposer));
        for (search, best) in [
            (Search::Accomplice(0), hers.accomplice),
            (Search::Pair(0), hers.pair),
        ] {
            assert!(u64::from(best.gain) >= gain(search, proposer));
            assert!(best.gain == 0 || u64::from(best.gain) == gain(search, best.accomplice));
        }
    }
}
