//! Drawing one side's lists from a model.

use super::generator::Random;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::market::block::Market;
use crate::market::lists::{Rows, Stage};
use crate::market::order::{Lottery, count_up, sort_by_key};

/// How one side's lists are drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Model {
    /// Every order is equally likely.
    Uniform,
    /// Each pair out of order against a random central list multiplies a list's
    /// chance by `dispersion`: 0 gives everyone the central list, 1 is uniform.
    Mallows {
        /// From 0 to 1.
        dispersion: f64,
    },
    /// Agents rank by `weight` × a common score + (1 − `weight`) × their own
    /// noise, both uniform: 0 is uniform, 1 gives everyone the same list.
    CommonScore {
        /// From 0 to 1.
        weight: f64,
    },
}

impl Market {
    /// Loads a side with random lists, cut to at most `max_len` entries.
    ///
    /// The lists depend on the arguments and the market's size alone, so market
    /// number `index` of a seed is the same whoever draws it, in whatever order,
    /// and in either storage. Only uniform lists take time in proportion to their length;
    /// the other models order the whole other side for each agent.
    ///
    /// ```
    /// # use twosided::*;
    /// let mut market = FixedMarket::<20, 20>::new();
    /// market.reset(20, 20)?.generate(Side::Proposers, Model::Uniform, Some(5), 42, 0)?;
    /// assert_eq!(market.list(Proposer(7))?.len(), 5);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn generate(
        &mut self,
        side: Side,
        model: Model,
        max_len: Option<u32>,
        seed: u64,
        index: u64,
    ) -> Result<(), Error> {
        if let Model::Mallows {
            dispersion: parameter,
        }
        | Model::CommonScore { weight: parameter } = model
            && !(0.0..=1.0).contains(&parameter)
        {
            return Err(Error::new(ErrorKind::BadModel).of(side, NONE));
        }
        let mut random = Random::new(seed, index, side as u64);
        let common = Lottery::new(random.next(), side.other());
        let stage = self.parts(side).stage;
        count_up(stage.list);
        if let Model::Mallows { .. } = model {
            common.draw(stage.keys);
        }
        let max_len = max_len.unwrap_or(NONE) as usize;
        self.store_side(
            side,
            &mut RandomRows {
                model,
                max_len,
                random,
                common,
            },
        )
    }
}

struct RandomRows {
    model: Model,
    max_len: usize,
    random: Random,
    common: Lottery,
}

impl RandomRows {
    /// Fisher and Yates's shuffle, as far as the list is kept. `list` comes as the last
    /// shuffle left it: past the kept part, only the positions of the kept ids have changed.
    fn uniform(&mut self, list: &mut [u32]) {
        let (kept, later) = list
            .split_at_mut_checked(self.max_len.min(list.len()))
            .unwrap_or_default();
        for &id in kept.iter() {
            if let Some(slot) = later.get_mut((id as usize).wrapping_sub(kept.len())) {
                *slot = id;
            }
        }
        count_up(kept);
        let mut rest = list;
        for _ in 0..self.max_len {
            let Some((first, later)) = rest.split_first_mut() else {
                return;
            };
            // One draw in `later.len() + 1` falls past the end and keeps `first`.
            if let Some(chosen) = later.get_mut(self.random.below(later.len() + 1)) {
                core::mem::swap(first, chosen);
            }
            rest = later;
        }
    }

    /// Repeated insertion: each agent of the central list jumps `k` others with
    /// a chance proportional to `dispersion` to the power `k`.
    fn mallows(&mut self, list: &mut [u32], central: &[u32], dispersion: f64) {
        let mut total = 0.0;
        for (placed, &id) in central.iter().enumerate() {
            total = total * dispersion + 1.0;
            let mut draw = self.random.fraction() * total;
            let mut chance = 1.0;
            let mut open = list.get_mut(..=placed).unwrap_or_default();
            while let Some((hole, before)) = open.split_last_mut() {
                let jumped = before.last().copied().filter(|_| draw >= chance);
                *hole = jumped.unwrap_or(id);
                if jumped.is_none() {
                    break;
                }
                draw -= chance;
                chance *= dispersion;
                open = before;
            }
        }
    }

    fn common_score(&mut self, stage: &mut Stage<'_>, weight: f64) {
        const WHOLE: u64 = 1 << 32;
        let weight = (weight * WHOLE as f64) as u64;
        for ((slot, key), id) in stage.list.iter_mut().zip(stage.keys.iter_mut()).zip(0..) {
            let (common, noise) = (self.common.number(id) >> 32, self.random.next() >> 32);
            *key = ((weight * common + (WHOLE - weight) * noise) >> 32) as u32;
            *slot = id;
        }
        sort_by_key(stage.list, |id| {
            let key = stage.keys.get(id as usize).copied().unwrap_or_default();
            u64::from(key) << 32 | u64::from(id)
        });
    }
}

impl Rows for RandomRows {
    fn row<'a>(&'a mut self, _: u32, stage: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        match self.model {
            Model::Uniform => self.uniform(stage.list),
            Model::Mallows { dispersion } => self.mallows(stage.list, stage.keys, dispersion),
            Model::CommonScore { weight } => self.common_score(stage, weight),
        }
        Ok(stage.list.get(..self.max_len).unwrap_or(stage.list))
    }
}
