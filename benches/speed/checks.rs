//! The checks on the answers. Each panics at a wrong one.

use std::collections::HashSet;

use twosided::capi::*;
use twosided::{NONE, Side};

use crate::case::{Case, Query};
use crate::kernel::{Gain, Search};

/// How many of a full audit's findings are found again by single calls, and replayed.
const REPLAYED_FINDINGS: usize = 6;

impl Case {
    pub fn check_matching(&self) {
        assert!(self.kernel.matching == self.truthful, "wrong matching");
    }

    pub fn check_receivers_matching(&mut self) {
        let matching = self.kernel.matching.clone();
        assert_eq!(self.kernel.count_blocking_pairs(&matching), 0);
        assert!(self.total_gain() >= 0);
    }

    /// Replays the kernel's latest strategy, and checks its gain.
    pub fn check_strategy(&mut self, search: Search, proposer: u32, receiver: u32, gain: u64) {
        let kernel = &mut self.kernel;
        let (matching, his, hers) = (
            kernel.matching.clone(),
            kernel.proposer_list.clone(),
            kernel.receiver_list.clone(),
        );
        let unless_empty = |agent, list: &[u32]| if list.is_empty() { NONE } else { agent };
        let liars = (unless_empty(proposer, &his), unless_empty(receiver, &hers));
        assert!(
            kernel.what_if((liars.0, &his), (liars.1, &hers)) == matching,
            "wrong replay"
        );
        let may_regret = matches!(
            search,
            Search::Alone(_) | Search::Accomplice(TWOSIDED_ALLOW_REGRET)
        );
        assert!(may_regret || self.keeps_partner(proposer));
        let replayed = match search {
            Search::OneForAll(_) => self.total_gain(),
            _ => self.gain(receiver),
        };
        assert_eq!(gain as i64, replayed);
    }

    /// Compares the latest reports on the query's agents with single calls.
    pub fn check_reports(&mut self, query: Query) {
        let Query {
            proposer, receiver, ..
        } = query;
        let (proposers, receivers) = &self.kernel.reports;
        let (his, hers) = (proposers[proposer as usize], receivers[receiver as usize]);
        let mut gain = |search, proposer| self.kernel.search(search, proposer, receiver);
        assert_eq!(his.gain, gain(Search::OneForAll(TWOSIDED_FEWEST), proposer));
        assert_eq!(u64::from(hers.alone.gain), gain(Search::Alone(0), proposer));
        for (search, best) in [
            (Search::Accomplice(0), hers.accomplice),
            (Search::Pair(0), hers.pair),
        ] {
            assert!(u64::from(best.gain) >= gain(search, proposer));
            assert!(best.gain == 0 || u64::from(best.gain) == gain(search, best.accomplice));
        }
    }

    /// The full audit's findings, sorted.
    pub fn checked_gains(&mut self) -> &[Gain] {
        if self.gains.is_none() {
            self.kernel.full_audit();
            self.check_gains();
        }
        self.gains.as_deref().unwrap_or_default()
    }

    /// The first full audit must agree with single calls, and every later one with the first.
    pub fn check_gains(&mut self) {
        let mut gains = std::mem::take(&mut self.kernel.gains);
        gains.sort_unstable();
        if let Some(first) = &self.gains {
            return assert!(*first == gains, "two audits differ");
        }
        for found in gains.iter().step_by(gains.len() / REPLAYED_FINDINGS + 1) {
            let Some(places) = found.places else { continue };
            let (search, proposer, receiver) = match found.manipulation {
                TWOSIDED_ALONE => (Search::Alone(0), NONE, found.agent),
                TWOSIDED_SHORTENING => (Search::Alone(TWOSIDED_SHORTEN), NONE, found.agent),
                TWOSIDED_ACCOMPLICE => (Search::Accomplice(0), found.accomplice, found.agent),
                TWOSIDED_PAIR => (Search::Pair(0), found.accomplice, found.agent),
                _ => (Search::OneForAll(TWOSIDED_FEWEST), found.agent, NONE),
            };
            if let Some(gain) = self.kernel.try_search(search, proposer, receiver) {
                assert_eq!(gain, places);
                self.check_strategy(search, proposer, receiver, places);
            }
        }
        self.check_nobody_is_missed(&gains);
        self.gains = Some(gains);
    }

    /// Whoever has another stable partner gains by shortening, and with one seat nobody else does.
    fn check_nobody_is_missed(&mut self, gains: &[Gain]) {
        let shortening = gains
            .iter()
            .filter(|gain| gain.manipulation == TWOSIDED_SHORTENING);
        let found: HashSet<u32> = shortening.map(|gain| gain.agent).collect();
        let partners = self.truthful.iter().zip(self.kernel.run(Side::Receivers));
        let varying: HashSet<u32> = partners
            .filter(|(old, new)| old != new)
            .map(|(&old, _)| old)
            .collect();
        assert!(varying.is_subset(&found), "the audit missed a gain");
        assert!(
            found
                .difference(&varying)
                .all(|&her| self.profile.seats[her as usize] > 1)
        );
    }

    /// Making every rotation in turn leads from the proposers' best matching to the receivers'.
    pub fn check_rotations(&mut self, count: u32) {
        let mut matching = self.truthful.clone();
        for rotation in 0..count {
            let (pairs, predecessors) = self.kernel.rotation(rotation);
            assert!(predecessors.iter().all(|&earlier| earlier < rotation));
            for (pair, next) in pairs.iter().zip(pairs.iter().cycle().skip(1)) {
                assert_eq!(matching[pair.proposer as usize], pair.receiver);
                matching[pair.proposer as usize] = next.receiver;
            }
        }
        assert!(
            self.kernel.run(Side::Receivers) == matching,
            "wrong rotations"
        );
    }

    /// The XOR markets' matchings are stable, distinct and as many as OEIS A005154 says.
    pub fn check_listing(&mut self, count: u64) {
        let known = [1, 2, 10, 268, 195_472][self.shape.proposers.ilog2() as usize];
        let mut seen = HashSet::new();
        self.kernel.list_stable_matchings(|matching| {
            seen.insert(matching.to_vec());
        });
        assert_eq!([count, seen.len() as u64], [known; 2]);
        assert!(
            seen.iter()
                .all(|matching| self.kernel.count_blocking_pairs(matching) == 0)
        );
    }
}
