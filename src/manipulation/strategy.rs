//! A manipulation as the caller sees it.

use arrayvec::ArrayVec;

use super::search::Search;
use crate::base::error::Error;
use crate::base::ids::{Proposer, Receiver};
use crate::base::views::{Ids, Matching};
use crate::market::Market;
use crate::workspace::Workspace;

/// Where lists are this long, each receiver's next suitor is far down her list. Withdrawing
/// a proposer from a held run then costs more than a new run: with complete lists of 1,000,
/// the call would take over twice as long.
const LONG_LIST: usize = 128;

/// An optimal manipulation: for a receiver, its best sure gain. Line up its partners, worst
/// first. A sure gain makes none of them worse and some better. The best has the best weakest
/// partner, then the best next weakest, and so on. With several seats, another sure gain may
/// win more ranks in all. With one seat, as in the paper, it is simply the best partner.
///
/// Where nothing can be gained, it has the true lists, the truthful matching and a gain of 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strategy<'w> {
    /// The outcome under the lists below.
    pub matching: Matching<'w>,
    /// What the accomplice reports: the proposer who misreports. Empty if there is none.
    pub proposer_list: Ids<'w, Receiver>,
    /// What the receiver reports; empty if it does not take part.
    pub receiver_list: Ids<'w, Proposer>,
    /// The receivers whom the accomplice pushes up: moves from below the truthful partner to
    /// above.
    pub pushed_up: Ids<'w, Receiver>,
    /// Ranks won in the receiver's true list, summed over its seats. An empty seat counts as
    /// the rank after the list's end. For one-for-all, the sum over all receivers.
    pub gain: u64,
}

/// A copy of a [`Strategy`] for up to `P` proposers and `R` receivers, which
/// leaves the workspace free.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InlineStrategy<const P: usize, const R: usize> {
    /// See [`Strategy::matching`].
    pub matching: ArrayVec<u32, P>,
    /// See [`Strategy::proposer_list`].
    pub proposer_list: ArrayVec<u32, R>,
    /// See [`Strategy::receiver_list`].
    pub receiver_list: ArrayVec<u32, P>,
    /// See [`Strategy::pushed_up`].
    pub pushed_up: ArrayVec<u32, R>,
    /// See [`Strategy::gain`].
    pub gain: u64,
}

impl Strategy<'_> {
    /// Copies the strategy out of the workspace, if it fits.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let strategy = market.self_manipulation(workspace, Receiver(0))?.to_inline::<3, 3>()?;
    /// let lie = Misreport::TRUTH.with_receiver(Receiver(0), &strategy.receiver_list);
    /// assert_eq!(market.what_if(workspace, &lie)?.as_slice(), &strategy.matching[..]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn to_inline<const P: usize, const R: usize>(&self) -> Result<InlineStrategy<P, R>, Error> {
        Ok(InlineStrategy {
            matching: self.matching.to_inline()?,
            proposer_list: self.proposer_list.to_inline()?,
            receiver_list: self.receiver_list.to_inline()?,
            pushed_up: self.pushed_up.to_inline()?,
            gain: self.gain,
        })
    }
}

impl Market {
    /// Does a search from the truthful run, and returns what it leaves and its gain.
    pub(super) fn strategy<'w>(
        &self,
        workspace: &'w mut Workspace,
        find: impl FnOnce(&mut Search<'_, 'w>) -> Result<u64, Error>,
    ) -> Result<Strategy<'w>, Error> {
        self.strategy_with_latecomer(None, workspace, find)
    }

    /// As [`Market::strategy`], for a search that will call [`Engine::take_back`] on `latecomer`.
    ///
    /// [`Engine::take_back`]: crate::engine::Engine::take_back
    pub(super) fn strategy_with_latecomer<'w>(
        &self,
        latecomer: Option<Proposer>,
        workspace: &'w mut Workspace,
        find: impl FnOnce(&mut Search<'_, 'w>) -> Result<u64, Error>,
    ) -> Result<Strategy<'w>, Error> {
        let mut room = workspace.room(self)?;
        let mut search = Search::new(&mut room, self.loaded()?);
        let engine = &mut search.engine;
        match latecomer {
            None => room.prepare_search(engine),
            Some(him) if engine.profile.len(him) < LONG_LIST && room.resume(engine) => {}
            Some(him) => engine.run_with_latecomer(him),
        }
        let gain = find(&mut search)?;
        Ok(Strategy {
            matching: room.matching(&search.engine),
            proposer_list: search.answer.proposer_list.into_ids(),
            receiver_list: search.answer.receiver_list.into_ids(),
            pushed_up: search.answer.pushed_up.into_ids(),
            gain,
        })
    }
}
