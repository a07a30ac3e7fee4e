//! The markets that a search goes through, by number.

use twosided::{Error, Market, NONE, Side};

use super::super::markets::Setting;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lists {
    /// The paper's model.
    Complete,
    /// An agent may leave others out.
    Short,
}

/// How many entries are cut from the proposers' and the receivers' short lists.
/// Random markets take these in turn.
const CUTS: [[u32; 2]; 3] = [[0, 1], [1, 0], [1, 1]];

/// Numbered markets with `n` agents a side.
pub struct Space {
    pub lists: Lists,
    pub n: u32,
    pub markets: u64,
    source: Source,
}

enum Source {
    /// The possible lists of receiver 0 and of anyone else, padded to `n`.
    All {
        hers: Vec<Vec<u32>>,
        others: Vec<Vec<u32>>,
    },
    Random {
        seed: u64,
    },
}

impl Space {
    /// Every market, up to names: the manipulating receiver is 0, and the proposers
    /// are numbered in her order. Empty lists stand in for smaller sides.
    pub fn exhaustive(lists: Lists, n: u32) -> Space {
        assert!(n <= 4, "too many markets to number");
        let mut others = vec![Vec::new()];
        let mut extended = 0;
        while let Some(list) = others.get(extended).cloned() {
            let missing = (0..n).filter(|id| !list.contains(id));
            others.extend(missing.map(|id| [&list[..], &[id]].concat()));
            extended += 1;
        }
        others.retain(|list| lists == Lists::Short || list.len() == n as usize);
        let mut hers = others.clone();
        hers.retain(|list| list.iter().copied().eq(0..list.len() as u32));
        for list in hers.iter_mut().chain(&mut others) {
            list.resize(n as usize, NONE);
        }
        Space {
            lists,
            n,
            markets: hers.len() as u64 * (others.len() as u64).pow(2 * n - 1),
            source: Source::All { hers, others },
        }
    }

    pub fn sampled(lists: Lists, n: u32, seed: u64, markets: u64) -> Space {
        Space {
            lists,
            n,
            markets,
            source: Source::Random { seed },
        }
    }

    pub fn is_exhaustive(&self) -> bool {
        matches!(self.source, Source::All { .. })
    }

    /// How many receivers, from 0 on, need examining.
    pub fn receivers(&self) -> u32 {
        if self.is_exhaustive() { 1 } else { self.n }
    }

    pub fn load(&self, market: &mut Market, index: u64) -> Result<(), Error> {
        match &self.source {
            Source::All { hers, others } => {
                let n = self.n as usize;
                let mut digits = index as usize;
                let mut rows = Vec::with_capacity(2 * n * n);
                for agent in 0..2 * n {
                    let choices = if agent == 0 { hers } else { others };
                    rows.extend(&choices[digits % choices.len()]);
                    digits /= choices.len();
                }
                let (receivers, proposers) = rows.split_at(n * n);
                market.set_lists(Side::Receivers, receivers, n)?;
                market.set_lists(Side::Proposers, proposers, n)
            }
            Source::Random { seed } => {
                let mut setting = Setting::uniform(self.n);
                if self.lists == Lists::Short {
                    let cuts = CUTS[(index % CUTS.len() as u64) as usize];
                    setting.max_len = cuts.map(|cut| Some(self.n - cut));
                }
                setting.draw(market, *seed, index)
            }
        }
    }
}
