//! Her best pair over all proposers: the one search that serves them all, and then a search of
//! his own for each proposer whom that leaves open. `docs/pairs.md` argues why none is missed.

use core::cmp::Ordering;

use super::helpers::AnyHelper;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::engine::Engine;
use crate::manipulation::exhaustive::Undecided;
use crate::manipulation::goal::{Condition, Goal, compare_with_best};
use crate::manipulation::options::Outcomes;
use crate::manipulation::search::{IN_BEST_PAIR, MAY_WITHHOLD, Search};
use crate::manipulation::withholders::withhold;

/// The best set found so far. Its partners are tagged [`IN_BEST_PAIR`] until the user of this
/// value takes the tags off.
pub(super) struct BestPair {
    receiver: Receiver,
    /// The lowest-numbered proposer with whom she gets the set; nobody if it is her truthful one.
    pub helper: Option<Proposer>,
    /// As [`Search::score`].
    pub score: u64,
}

impl BestPair {
    /// Her present partners.
    fn new(search: &mut Search<'_, '_>, receiver: Receiver, helper: Option<Proposer>) -> Self {
        search.tag_partners(receiver, IN_BEST_PAIR);
        BestPair {
            receiver,
            helper,
            score: search.score(receiver),
        }
    }

    /// Becomes her present partners, if they are better or their helper has a lower id.
    fn consider(&mut self, search: &mut Search<'_, '_>, helper: Proposer) {
        let receiver = self.receiver;
        let order = compare_with_best(&search.engine, receiver, Rank(0)..Rank::UNLISTED);
        let has_lower_id = self.helper.is_some_and(|best| helper.0 < best.0);
        if order == Ordering::Less || order == Ordering::Equal && has_lower_id {
            *self = BestPair::new(search, receiver, Some(helper));
        }
    }
}

/// Takes the truthful run to where the search with one withholder starts, and returns its goal.
/// There is none if he opens no new end.
fn start_withholding(
    engine: &mut Engine<'_>,
    withholder: Proposer,
    receiver: Receiver,
) -> Option<Goal> {
    let mut new_ends = withhold(engine, withholder).filter(|&end| end != receiver);
    let first = new_ends.next()?;
    let only = new_ends.next().is_none().then_some(first);
    Some(Goal::new(receiver, Condition::anchor_at(only)))
}

impl Search<'_, '_> {
    /// Follows [`Search::trade_greedily`], which won her `bound` ranks. Leaves the truthful run.
    pub(super) fn best_pair(
        &mut self,
        any: &mut AnyHelper,
        bound: u64,
    ) -> Result<BestPair, Undecided> {
        let gains = match bound {
            0 => Ok(false),
            _ => self.settle(any),
        };
        if !matches!(gains, Ok(true)) {
            self.engine.rewind();
        }
        let mut best = BestPair::new(self, any.goal.receiver, any.helper());
        self.engine.rewind();
        if any.goal.has_tagged_a_withholder() {
            self.try_tagged_withholders(&mut best);
        }
        gains.map(|_| best)
    }

    /// Each is someone's best suitor under the truth. Takes their tags off.
    fn try_tagged_withholders(&mut self, best: &mut BestPair) {
        for fork in self.engine.profile.agents() {
            let suitor = self.engine.best_suitor(fork);
            let Some(withholder) = suitor.filter(|&him| self.engine.is_tagged(him, MAY_WITHHOLD))
            else {
                continue;
            };
            self.engine.set_tag(withholder, MAY_WITHHOLD, false);
            if let Some(mut goal) = start_withholding(&mut self.engine, withholder, best.receiver) {
                self.collect_suitors(best.receiver);
                self.trade_greedily(&mut goal);
                best.consider(self, withholder);
            }
            self.engine.rewind();
        }
    }

    /// The same by the single call's search for each proposer in turn. It is far slower, but each
    /// search has its own budget, so it may decide where [`Search::best_pair`] gave up.
    pub(super) fn best_pair_one_by_one(
        &mut self,
        receiver: Receiver,
    ) -> Result<BestPair, Undecided> {
        let mut best = BestPair::new(self, receiver, None);
        for proposer in self.engine.profile.agents() {
            if self.pair(proposer, receiver, Outcomes::Any)? > 0 {
                best.consider(self, proposer);
            }
            self.engine.rewind();
        }
        Ok(best)
    }
}
