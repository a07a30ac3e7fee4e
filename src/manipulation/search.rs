//! The state that every search works with.

use super::answer::Answer;
use crate::base::ids::{Proposer, Rank, Receiver, Side};
use crate::base::slots::IdList;
use crate::base::views::Ids;
use crate::engine::{Engine, Tag};
use crate::market::Loaded;
use crate::workspace::Room;

// Every tag on proposers, in one place so that no two share a bit. A held run keeps
// `MAY_PUSH_UP` as part of the audit's survey; whoever sets another takes it off again.
pub(super) const MAY_PUSH_UP: Tag = Tag(1);
pub(super) const TRUE_PARTNER: Tag = Tag(2);
pub(super) const IN_BEST_SET: Tag = Tag(4);
pub(super) const FROZEN: Tag = Tag(8);
pub(super) const MAY_RELAY: Tag = Tag(16);
pub(super) const MAY_WITHHOLD: Tag = Tag(32);
pub(super) const IN_BEST_PAIR: Tag = Tag(64);

/// Only the answer outlives the borrow of the market.
pub(super) struct Search<'m, 'w> {
    pub engine: Engine<'m>,
    pub suitors: Suitors<'m>,
    pub decisions: Decisions<'m>,
    pub answer: Answer<'w>,
}

/// Those whom the beneficiary had turned away when her search started, best first.
pub(super) struct Suitors<'a>(IdList<'a, Proposer>);

/// The partners whom the exhaustive search has dropped or frozen, in order.
pub(super) struct Decisions<'a>(pub IdList<'a, Proposer>);

/// The beneficiary's partners in a finding, best first. They borrow the memory of the
/// suitors and the decisions, which a finished search no longer needs.
pub(super) struct Partners<'s, 'm> {
    pub truthful: &'s mut IdList<'m, Proposer>,
    pub new: &'s mut IdList<'m, Proposer>,
}

impl<'m, 'w: 'm> Search<'m, 'w> {
    /// Its engine has yet to be given to [`Room::prepare_search`]; doing that here would copy
    /// the search on the stack. Leaves the room two numbers a proposer and one a receiver.
    pub fn new(room: &mut Room<'w>, market: Loaded<'m>) -> Self {
        Search {
            engine: room.engine(market, Side::Proposers),
            suitors: Suitors(room.list()),
            decisions: Decisions(room.list()),
            answer: Answer {
                proposer_list: room.list(),
                receiver_list: room.list(),
                pushed_up: room.list(),
            },
        }
    }
}

impl Search<'_, '_> {
    pub fn collect_suitors(&mut self, receiver: Receiver) {
        let suitors = self.engine.suitors(receiver, self.engine.cutoff(receiver));
        self.suitors.0.clear();
        self.suitors.0.extend(suitors.map(|(suitor, _)| suitor));
    }

    /// Puts the tag on her partners, and takes it off everyone else on her list.
    pub fn tag_partners(&mut self, receiver: Receiver, tag: Tag) {
        for proposer in self.engine.profile.list(receiver).iter() {
            let is_held = self.engine.partner(proposer) == Some(receiver);
            self.engine.set_tag(proposer, tag, is_held);
        }
    }

    /// Takes the tag off everyone on her list.
    pub fn untag(&mut self, receiver: Receiver, tag: Tag) {
        for proposer in self.engine.profile.list(receiver).iter() {
            self.engine.set_tag(proposer, tag, false);
        }
    }

    /// How far her partners stand above the end of her list, in all. A gain is the
    /// difference of two scores.
    pub fn score(&self, receiver: Receiver) -> u64 {
        let engine = &self.engine;
        let len = engine.profile.len(receiver) as u32;
        let mut above = engine
            .weakest(receiver)
            .map_or(len, |_| engine.cutoff(receiver).0 + 1);
        let mut score = 0;
        for _ in 0..engine.profile.seats(receiver) {
            let Some((_, Rank(rank))) = engine.held_above(receiver, Rank(above)) else {
                break;
            };
            score += u64::from(len - rank);
            above = rank;
        }
        score
    }
}

impl Suitors<'_> {
    pub fn ids(&self) -> Ids<'_, Proposer> {
        self.0.ids()
    }

    /// Keeps those to whom nothing has happened since the truthful run.
    pub fn keep_unmoved(&mut self, engine: &Engine<'_>) {
        self.0.retain(|suitor| !engine.has_changed(suitor));
    }
}

impl<'s, 'm> Partners<'s, 'm> {
    /// Two empty lists.
    pub fn instead_of(suitors: &'s mut Suitors<'m>, decisions: &'s mut Decisions<'m>) -> Self {
        let (truthful, new) = (&mut suitors.0, &mut decisions.0);
        truthful.clear();
        new.clear();
        Partners { truthful, new }
    }
}
