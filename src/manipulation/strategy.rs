//! A manipulation as the caller sees it, and the list edits that make one up.

use arrayvec::ArrayVec;

use super::Search;
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::slots::IdList;
use crate::base::views::{Ids, Matching};
use crate::engine::Engine;
use crate::market::{Market, Profile};
use crate::workspace::Workspace;

/// An optimal manipulation: for a receiver, her best *sure gain*. Line up her partners,
/// worst first. A sure gain makes none of them worse and some better, and the best has
/// the best weakest partner, then the best next weakest, and so on. With several seats,
/// another sure gain may win more places in all.
///
/// Where nothing can be gained, it has the true lists,
/// the truthful matching and a gain of 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Strategy<'w> {
    /// The outcome under the lists below.
    pub matching: Matching<'w>,
    /// What the accomplice reports; empty if there is none.
    pub proposer_list: Ids<'w, Receiver>,
    /// What the receiver reports; empty if she does not take part.
    pub receiver_list: Ids<'w, Proposer>,
    /// The receivers whom the accomplice moves from below his partner to above.
    pub pushed_up: Ids<'w, Receiver>,
    /// Places won in her true list, summed over her seats, where an empty seat is the
    /// place after its end. For one-for-all, the sum over all receivers.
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
        self.strategy_without(None, workspace, find)
    }

    /// As [`Market::strategy`], from the run without the `absent` proposer.
    pub(super) fn strategy_without<'w>(
        &self,
        absent: Option<Proposer>,
        workspace: &'w mut Workspace,
        find: impl FnOnce(&mut Search<'_, 'w>) -> Result<u64, Error>,
    ) -> Result<Strategy<'w>, Error> {
        let mut room = workspace.room(self)?;
        let mut search = Search::new(&mut room, self.loaded()?);
        search.engine.run_for_search(absent);
        let gain = find(&mut search)?;
        let mut matching = room.per_agent();
        search.engine.write_partners(&mut matching);
        Ok(Strategy {
            matching: Matching(matching.into_slice()),
            proposer_list: search.answer.proposer_list.into_ids(),
            receiver_list: search.answer.receiver_list.into_ids(),
            pushed_up: search.answer.pushed_up.into_ids(),
            gain,
        })
    }
}

/// The lists of a [`Strategy`]. Until it writes them, a search may use them as it likes.
pub(super) struct Answer<'a> {
    pub proposer_list: IdList<'a, Receiver>,
    pub receiver_list: IdList<'a, Proposer>,
    pub pushed_up: IdList<'a, Receiver>,
}

impl Answer<'_> {
    pub fn clear(&mut self) {
        self.proposer_list.clear();
        self.receiver_list.clear();
        self.pushed_up.clear();
    }

    /// The accomplice reports `front`, then the rest in true order. His truthful
    /// partner is at `partner`.
    pub fn proposer_reports(
        &mut self,
        profile: &Profile<'_>,
        accomplice: Proposer,
        partner: Rank,
        front: &[Receiver],
    ) {
        self.proposer_list.clear();
        self.pushed_up.clear();
        for &receiver in front {
            self.proposer_list.push(receiver);
            if profile.rank(accomplice, receiver) > partner {
                self.pushed_up.push(receiver);
            }
        }
        let truth = profile.list(accomplice).iter();
        self.proposer_list
            .extend(truth.filter(|receiver| !front.contains(receiver)));
    }

    /// The accomplice reports those who are pushed up, then the rest, each in true order.
    pub fn proposer_pushes_up(&mut self, profile: &Profile<'_>, accomplice: Proposer) {
        let mut pushed_up = self.pushed_up.ids().iter().peekable();
        self.proposer_list.clear();
        self.proposer_list.extend(pushed_up.clone());
        let truth = profile.list(accomplice).iter();
        self.proposer_list
            .extend(truth.filter(|other| pushed_up.next_if_eq(other).is_none()));
    }

    pub fn receiver_is_truthful(&mut self, engine: &Engine<'_>, receiver: Receiver) {
        self.receiver_list.clear();
        self.receiver_list
            .extend(engine.profile.list(receiver).iter());
    }

    /// She reports her true list down to her weakest partner, without her suitors.
    pub fn receiver_shortens(&mut self, engine: &Engine<'_>, receiver: Receiver) {
        let weakest = engine.held_above(receiver, Rank::UNLISTED);
        let end = weakest.map_or(0, |(_, rank)| rank.0 as usize + 1);
        self.receiver_list.clear();
        for (proposer, place) in engine.profile.offers(receiver, Rank(0)).take(end) {
            if place >= engine.proposals_made(proposer)
                || engine.partner(proposer) == Some(receiver)
            {
                self.receiver_list.push(proposer);
            }
        }
    }

    /// She reports her shortened list, then `anchor`, then the rest. With one seat,
    /// that is her true list with him moved to just below her partner.
    pub fn receiver_anchors(&mut self, engine: &Engine<'_>, receiver: Receiver, anchor: Proposer) {
        self.receiver_shortens(engine, receiver);
        self.receiver_list.retain(|proposer| proposer != anchor);
        self.receiver_goes_on(engine, receiver, anchor);
    }

    /// Adds `anchor` and then the rest to the start of her list, which is in true order.
    pub fn receiver_goes_on(&mut self, engine: &Engine<'_>, receiver: Receiver, anchor: Proposer) {
        let mut start = 0..self.receiver_list.ids().len();
        self.receiver_list.push(anchor);
        for proposer in engine.profile.list(receiver).iter() {
            if !start.is_empty() && self.receiver_list.ids().get(start.start) == Some(proposer) {
                start.start += 1;
            } else if proposer != anchor {
                self.receiver_list.push(proposer);
            }
        }
    }
}
