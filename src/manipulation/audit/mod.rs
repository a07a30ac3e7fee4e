//! What every agent of a market can gain.
//!
//! Each answer depends on the market and its agent alone, so a host may split the
//! agents into ranges as it likes. One truthful run serves a whole range.

mod findings;
mod helpers;
mod relays;
mod reports;
mod survey;

use core::ops::Range;

pub use findings::{Finding, Manipulation, Scope};
use helpers::AnyHelper;
pub use reports::{Best, ProposerReport, ReceiverReport};

use super::exhaustive::Undecided;
use super::routes::{Anchors, route};
use super::{MAY_PUSH_UP, Outcomes, PushUps, Search};
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side, someone};
use crate::base::slots::PerAgent;
use crate::market::{Loaded, Market};
use crate::workspace::Room;

struct Audit<'a> {
    search: Search<'a, 'a>,
    /// How far each receiver's cutoff rises from the truthful matching to her best stable one.
    headroom: PerAgent<'a, Receiver>,
    /// Each receiver's best accomplice and the cutoff that he wins her. They are filed
    /// under her weakest truthful partner, as the workspace has room only by proposer.
    accomplices: PerAgent<'a, Proposer>,
    cutoffs_won: PerAgent<'a, Proposer>,
}

/// What a receiver wins by reordering.
struct Reorderings {
    alone: u64,
    /// With the lowest-numbered proposer who helps her win most.
    pair: Result<Option<(Proposer, u64)>, Undecided>,
}

impl Market {
    pub(crate) fn check_range(
        &self,
        side: Side,
        first: u32,
        count: u32,
    ) -> Result<Range<u32>, Error> {
        match first.checked_add(count) {
            Some(end) if end <= self.count(side) => Ok(first..end),
            _ => Err(Error::new(ErrorKind::IdOutOfRange)
                .of(side, first)
                .value(count)),
        }
    }
}

impl<'a> Audit<'a> {
    fn new(mut room: Room<'a>, market: Loaded<'a>) -> Self {
        Audit {
            search: Search::new(&mut room, market),
            headroom: room.per_agent(),
            accomplices: room.per_agent(),
            cutoffs_won: room.per_agent(),
        }
    }

    /// A proposer's one-for-all outcome is every receiver's best with his help, so one
    /// search for each of them serves all receivers.
    fn find_accomplices(&mut self, mut receivers: Range<u32>) {
        self.accomplices.fill(NONE);
        self.cutoffs_won.fill(NONE);
        if receivers.all(|receiver| self.headroom.get(Receiver(receiver)) == 0) {
            return;
        }
        self.rule_out_push_ups(0..self.search.engine.profile.proposers.count());
        for accomplice in self.search.engine.profile.agents() {
            if !self.search.engine.is_tagged(accomplice, MAY_PUSH_UP) {
                continue;
            }
            self.search.push_up_all(accomplice, PushUps::Fewest);
            let engine = &mut self.search.engine;
            for (dropped, left) in engine.changes() {
                let cutoff = left.map_or(NONE, |left| engine.cutoff(left).0);
                if cutoff < self.cutoffs_won.get(dropped) {
                    self.cutoffs_won.set(dropped, cutoff);
                    self.accomplices.set(dropped, accomplice.0);
                }
            }
            engine.roll_back();
            let moves_anyone = !self.search.answer.pushed_up.ids().is_empty();
            engine.set_tag(accomplice, MAY_PUSH_UP, moves_anyone);
        }
    }

    /// Her best accomplice, and the cutoff that he wins her.
    fn accomplice(&self, receiver: Receiver, truthful: Rank) -> Option<(Proposer, Rank)> {
        let weakest = self.search.engine.profile.list(receiver).get(truthful)?;
        Some((
            someone(self.accomplices.get(weakest))?,
            Rank(self.cutoffs_won.get(weakest)),
        ))
    }

    /// Writes his list, and returns his gain. The engine ends as it began.
    fn one_for_all(&mut self, proposer: Proposer) -> u64 {
        self.search.answer.clear();
        if !self.search.engine.is_tagged(proposer, MAY_PUSH_UP) {
            return 0;
        }
        let gain = self.search.one_for_all(proposer, PushUps::Fewest);
        self.search.engine.roll_back();
        gain
    }

    /// For a full receiver. The engine holds the truthful run, or where this left it
    /// for a receiver with one seat.
    fn reorderings(&mut self, receiver: Receiver) -> Reorderings {
        let search = &mut self.search;
        let truthful = search.engine.truthful_cutoff(receiver);
        if !search.is_on_her_way(receiver, truthful) {
            search.engine.rewind();
            search.collect_suitors(receiver);
        }
        let head_start = u64::from(truthful.0 - search.engine.cutoff(receiver).0);
        let mut goal = AnyHelper::new(receiver);
        let bound = head_start + search.trade_greedily(&mut goal);
        let helper = goal.helper_if_anchored(search).filter(|_| bound > 0);
        if bound == 0 || helper.is_some() {
            search.engine.unshut(receiver);
            search.engine.commit();
            return Reorderings {
                alone: bound,
                pair: Ok(helper.zip(Some(bound))),
            };
        }
        let pair = search.settle(&mut goal).map(|_| goal.helper());
        let score = search.score(receiver);
        search.engine.rewind();
        let gain = score.saturating_sub(search.score(receiver));
        let alone = search.reorder(receiver, Outcomes::Any);
        search.engine.rewind();
        Reorderings {
            alone,
            pair: pair.map(|helper| helper.zip(Some(gain))),
        }
    }
}

impl Search<'_, '_> {
    /// Whether her own trades would lead to the present matching, with an anchor left.
    /// The receivers of a rotation share it, so they need not each walk there again.
    fn is_on_her_way(&mut self, receiver: Receiver, truthful: Rank) -> bool {
        let engine = &self.engine;
        let receivers = engine.profile.receivers.count() as usize;
        let returns = |suitor| {
            route(engine, suitor)
                .take(receivers)
                .any(|stop| stop == receiver)
        };
        if engine.cutoff(receiver) == truthful || !engine.best_suitor(receiver).is_some_and(returns)
        {
            return false;
        }
        self.collect_suitors(receiver);
        self.suitors
            .retain(|suitor| !self.engine.has_changed(suitor));
        Anchors::default().best(self, receiver).is_some()
    }
}
