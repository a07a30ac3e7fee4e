//! A loop of questions about random agents, as a held run answers them.

use twosided::capi::TWOSIDED_SHORTEN;

use crate::case::{Case, Query};
use crate::kernel::Search;
use crate::reference::random::Rng;

/// The length of a loop.
pub const QUESTIONS: usize = 1000;

/// These take turns, as they do in `questions.py`.
const SEARCHES: [Search; 5] = [
    Search::Alone(0),
    Search::Alone(TWOSIDED_SHORTEN),
    Search::Accomplice(0),
    Search::Pair(0),
    Search::OneForAll(0),
];

impl Case {
    /// Each search with its proposer and receiver. The query only seeds them.
    pub fn questions(&self, query: Query) -> impl Iterator<Item = (Search, u32, u32)> + use<> {
        let seed = u64::from(query.proposer) << 32 | u64::from(query.receiver);
        let (shape, mut rng) = (self.shape, Rng::new(seed));
        let searches = SEARCHES.into_iter().cycle().take(QUESTIONS);
        searches.map(move |search| {
            let (proposer, receiver) = shape.agents(&mut rng);
            (search, proposer, receiver)
        })
    }

    /// The gain of each question, from the held run.
    pub fn held_gains(&mut self, query: Query) -> Vec<u64> {
        let questions = self.questions(query);
        let ask = |(search, him, her)| self.kernel.held_search(search, him, her);
        questions.map(ask).collect()
    }

    /// A fresh run gives the same gains, for one question of each kind and some with a gain.
    pub fn check_held_gains(&mut self, query: Query, total: u64) {
        let gains = self.held_gains(query);
        assert_eq!(gains.iter().sum::<u64>(), total);
        let answered = Vec::from_iter(self.questions(query).zip(gains));
        let with_a_gain = answered.iter().filter(|(_, gain)| *gain > 0).take(3);
        for &((search, him, her), gain) in answered[..SEARCHES.len()].iter().chain(with_a_gain) {
            assert_eq!(self.kernel.search(search, him, her), gain);
        }
    }
}
