//! Loading a side from scores with ties.

use super::matrix::Matrix;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::market::block::Market;
use crate::market::lists::{Rows, Stage, rank_whole_list};
use crate::market::order::{Lottery, sort_by_key};

/// One order of the ranked side, which settles every tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TieBreak<'a> {
    /// Every id of the ranked side once; the earlier wins.
    Order(&'a [u32]),
    /// A random order from this seed: the one that the text reader draws from it.
    Lottery(u64),
}

impl Market {
    /// Loads a side from rows in which entry `b` is the agent's score for `b`.
    /// Higher is better, and a score at or below `cutoff` means unlisted.
    /// Fails as [`Market::set_lists`] does.
    ///
    /// ```
    /// # use twosided::*;
    /// let mut market = FixedMarket::<1, 4>::new();
    /// let (scores, ties) = ([0.5, 0.0, 0.5, 1.0], TieBreak::Order(&[3, 2, 1, 0]));
    /// market.reset(1, 4)?.set_scores(Side::Proposers, &scores, 4, 0.0, ties)?;
    /// assert!(market.list(Proposer(0))?.iter().eq([3, 2, 0].map(Receiver)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn set_scores(
        &mut self,
        side: Side,
        scores: &[f64],
        stride: usize,
        cutoff: f64,
        ties: TieBreak<'_>,
    ) -> Result<(), Error> {
        let scores = self.full_matrix(side, scores, stride)?;
        if cutoff.is_nan() {
            return Err(Error::new(ErrorKind::NanScore).of(side, NONE));
        }
        let mut stage = self.parts(side).stage;
        rank_ties(ties, side.other(), &mut stage).map_err(|error| error.of(side, NONE))?;
        self.store_side(side, &mut ScoreRows { scores, cutoff })
    }
}

/// Leaves each agent's rank in the tie-breaking order in the stage's keys.
fn rank_ties(ties: TieBreak<'_>, ranked: Side, stage: &mut Stage<'_>) -> Result<(), Error> {
    let order = match ties {
        TieBreak::Order(order) => order,
        TieBreak::Lottery(seed) => {
            Lottery::new(seed, ranked).draw(stage.list);
            &*stage.list
        }
    };
    if order.len() != stage.keys.len() {
        return Err(Error::wrong_length(order.len()));
    }
    rank_whole_list(order, stage.keys)
}

struct ScoreRows<'a> {
    scores: Matrix<'a, f64>,
    cutoff: f64,
}

impl Rows for ScoreRows<'_> {
    fn row<'a>(&'a mut self, agent: u32, stage: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        let scores = self.scores.row(agent);
        if let Some(position) = scores.iter().position(|score| score.is_nan()) {
            return Err(Error::new(ErrorKind::NanScore).at(position));
        }
        let listed = scores
            .iter()
            .zip(0..)
            .filter(|&(&score, _)| score > self.cutoff);
        let mut len = 0;
        for (slot, (_, id)) in stage.list.iter_mut().zip(listed) {
            *slot = id;
            len += 1;
        }
        let list = stage.list.get_mut(..len).unwrap_or_default();
        sort_by_key(list, |id| {
            let score = scores.get(id as usize).map_or(0.0, |score| -score);
            (score, stage.keys.get(id as usize))
        });
        Ok(list)
    }
}
