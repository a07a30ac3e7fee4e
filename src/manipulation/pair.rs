//! Pair manipulation: a proposer and a receiver both misreport, for her.
//!
//! It answers the question of the paper's Algorithm 1 and Theorem 1, which try every list of
//! Lemma 1 for her with every list of Lemma 2 for him.
//!
//! Here it is her own search, in which the accomplice may be her anchor too. It starts from
//! the run in which he lists only his partner, so that none of his proposals blocks a route.

use super::exhaustive::{ExactGoal, Undecided};
use super::goal::{Condition, Goal};
use super::options::Outcomes;
use super::relay::{find_relay, may_find_relay_later};
use super::routes::Route;
use super::search::Search;
use super::strategy::Strategy;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Proposer, Rank, Receiver, Side};
use crate::engine::{Engine, Tag};
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// Pair manipulation (the paper's Algorithm 1 and Theorem 1): the best sure gain that a
    /// receiver can get when it and the proposer both reorder their lists, and the proposer
    /// keeps the truthful partner. That condition can leave the receiver with less than it wins
    /// alone.
    ///
    /// The paper has one seat each and complete lists. With several seats, [`Outcomes::Any`]
    /// and two who do not list each other, the exact search can be too long. It then ends in
    /// [`ErrorKind::Undecided`], never in a guess.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert_eq!(market.pair_manipulation(workspace, Proposer(2), Receiver(0), Outcomes::Any)?.gain, 1);
    /// assert_eq!(market.pair_manipulation(workspace, Proposer(0), Receiver(0), Outcomes::Any)?.gain, 0);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn pair_manipulation<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
        receiver: Receiver,
        outcomes: Outcomes,
    ) -> Result<Strategy<'w>, Error> {
        self.check_agent(proposer)?;
        self.check_agent(receiver)?;
        let undecided = |Undecided| {
            Error::new(ErrorKind::Undecided)
                .of(Side::Receivers, receiver.0)
                .value(proposer.0)
        };
        self.strategy(workspace, |search| {
            search.pair(proposer, receiver, outcomes).map_err(undecided)
        })
    }
}

struct Pair {
    goal: Goal,
    accomplice: Proposer,
    outcomes: Outcomes,
}

/// How the two make her partners the outcome.
enum Way {
    /// A suitor anchors them, and the accomplice stays out of his way.
    Suitor(Proposer),
    /// The accomplice proposes to her, and anchors them himself.
    Accomplice,
    /// He proposes to another receiver, through whom this suitor escapes.
    Relay(Receiver, Proposer),
}

impl Pair {
    /// For an engine that holds the truthful run.
    fn new(
        engine: &Engine<'_>,
        (accomplice, receiver): (Proposer, Receiver),
        outcomes: Outcomes,
    ) -> Self {
        // Without his proposals she may start with partners worse than her truthful weakest.
        // Keeping one of those would be no sure gain.
        let may_freeze_above = match outcomes {
            Outcomes::Any => Rank(engine.cutoff(receiver).0 + 1),
            Outcomes::StableOnly => Rank(0),
        };
        let goal = Goal::new(receiver, Condition::AnchorOrEscape(accomplice));
        Pair {
            goal: goal.freezing_only_above(may_freeze_above),
            accomplice,
            outcomes,
        }
    }

    // Inlined, as is `attains`: the search for a relay is the deepest on the stack.
    #[inline(always)]
    fn way(&mut self, search: &mut Search<'_, '_>) -> Option<Way> {
        if let Some(way) = self.way_without_relay(search) {
            return Some(way);
        }
        let (engine, mut loan) = (&mut search.engine, search.answer.lend());
        let two = (self.accomplice, self.goal.receiver);
        let (relay, anchor) = find_relay(engine, two, self.outcomes, loan.receivers())?;
        Some(Way::Relay(relay, anchor))
    }

    fn way_without_relay(&mut self, search: &Search<'_, '_>) -> Option<Way> {
        if let Some(suitor) = self.goal.anchor(search) {
            return Some(Way::Suitor(suitor));
        }
        let profile = &search.engine.profile;
        (profile.list_each_other(self.accomplice, self.goal.receiver)).then_some(Way::Accomplice)
    }
}

impl ExactGoal for Pair {
    fn goal(&mut self) -> &mut Goal {
        &mut self.goal
    }

    /// For a stable outcome, all whom he likes better must still have rejected him.
    fn start(&self, engine: &mut Engine<'_>) {
        engine.sideline(self.accomplice);
        if self.outcomes == Outcomes::Any {
            engine.ascend();
        }
    }

    // Inlined for the stack, as is `way`.
    #[inline(always)]
    fn attains(&mut self, search: &mut Search<'_, '_>) -> bool {
        let (engine, receiver) = (&search.engine, self.goal.receiver);
        let is_stable = || {
            let weakest = engine.held_above(receiver, Rank::UNLISTED);
            weakest.is_some_and(|(_, rank)| rank < engine.best_suitor_rank(receiver))
        };
        (self.outcomes == Outcomes::Any || is_stable()) && self.way(search).is_some()
    }

    /// Her partners may have failed only for being unstable, and the search for a stable
    /// outcome is a single path in any case.
    fn may_attain_later(&self, engine: &mut Engine<'_>) -> bool {
        self.outcomes == Outcomes::StableOnly
            || may_find_relay_later(engine, self.accomplice, self.goal.receiver)
    }
}

impl Search<'_, '_> {
    /// Writes both lists, and returns her gain.
    // Inlined, since it begins the deepest path of the stack.
    #[inline(always)]
    pub(super) fn pair(
        &mut self,
        accomplice: Proposer,
        receiver: Receiver,
        outcomes: Outcomes,
    ) -> Result<u64, Undecided> {
        self.pair_by(
            (accomplice, receiver),
            outcomes,
            |search, pair, truthful| {
                search.trade_greedily(&mut pair.goal);
                Ok(search.score(receiver) > truthful && search.settle(pair)?)
            },
        )
    }

    /// As [`Search::pair`] over any outcome, where the set that it ends at is known and tagged.
    pub(super) fn pair_for_tagged(
        &mut self,
        accomplice: Proposer,
        receiver: Receiver,
        tag: Tag,
    ) -> Result<u64, Undecided> {
        self.pair_by((accomplice, receiver), Outcomes::Any, |search, _, _| {
            search.trade_to_tagged(receiver, tag);
            Ok(true)
        })
    }

    /// `trade` is given her truthful score, takes her to her best set, and returns whether that
    /// is a gain. A trade that displaces the accomplice fails, so he keeps his partner throughout.
    // Inlined for the stack, as is `pair`.
    #[inline(always)]
    fn pair_by(
        &mut self,
        (accomplice, receiver): (Proposer, Receiver),
        outcomes: Outcomes,
        trade: impl FnOnce(&mut Self, &mut Pair, u64) -> Result<bool, Undecided>,
    ) -> Result<u64, Undecided> {
        if let Some(kept) = self.engine.partner(accomplice) {
            return self.pair_keeping((accomplice, receiver), kept, outcomes, trade);
        }
        // To stay unmatched he must try his whole list, in whatever order.
        let gain = self.reorder(receiver, outcomes);
        self.accomplice_is_truthful(accomplice);
        Ok(gain)
    }

    // Outlined, so that it shares stack with the search for an unmatched accomplice.
    #[inline(never)]
    fn pair_keeping(
        &mut self,
        (accomplice, receiver): (Proposer, Receiver),
        kept: Receiver,
        outcomes: Outcomes,
        trade: impl FnOnce(&mut Self, &mut Pair, u64) -> Result<bool, Undecided>,
    ) -> Result<u64, Undecided> {
        // With a vacancy she can reject nobody, and has the same partners in every stable matching.
        if self.engine.weakest(receiver).is_some() {
            let mut pair = Pair::new(&self.engine, (accomplice, receiver), outcomes);
            let truthful = self.score(receiver);
            pair.start(&mut self.engine);
            self.collect_suitors(receiver);
            if trade(self, &mut pair, truthful)?
                && let Some(way) = pair.way(self)
            {
                if let Way::Relay(relay, _) = way {
                    self.engine.push_up(accomplice, relay);
                }
                self.write_pair(&pair, kept, way);
                return Ok(self.score(receiver) - truthful);
            }
            self.engine.rewind();
        }
        self.answer.receiver_is_truthful(&self.engine, receiver);
        self.accomplice_is_truthful(accomplice);
        Ok(0)
    }

    fn accomplice_is_truthful(&mut self, accomplice: Proposer) {
        (self.answer).proposer_reports(&self.engine.profile, accomplice, Rank(0), &[]);
    }

    // Outlined, to keep its variables off the stack during the search.
    #[inline(never)]
    fn write_pair(&mut self, pair: &Pair, kept: Receiver, way: Way) {
        let (engine, answer) = (&mut self.engine, &mut self.answer);
        let (accomplice, receiver, outcomes) = (pair.accomplice, pair.goal.receiver, pair.outcomes);
        let kept_rank = engine.profile.rank(accomplice, kept);
        let target = match way {
            Way::Suitor(anchor) => {
                answer.receiver_anchors(engine, receiver, anchor);
                if outcomes == Outcomes::StableOnly {
                    return self.clear_the_way(accomplice, kept, anchor);
                }
                None
            }
            Way::Accomplice => {
                answer.receiver_anchors(engine, receiver, accomplice);
                Some(receiver)
            }
            Way::Relay(relay, anchor) => {
                engine.list_partners(receiver, &mut answer.receiver_list);
                answer.receiver_goes_on(engine, receiver, anchor);
                Some(relay)
            }
        };
        let front: &[Receiver] = match (target, outcomes) {
            (Some(target), Outcomes::Any) => &[target, kept],
            (Some(target), Outcomes::StableOnly) => &[target],
            (None, _) => &[kept],
        };
        answer.proposer_reports(&engine.profile, accomplice, kept_rank, front);
    }

    /// Writes his list. It pushes down the receivers on her anchor's route, so that his
    /// proposals turn none of their pointers aside.
    fn clear_the_way(&mut self, accomplice: Proposer, kept: Receiver, anchor: Proposer) {
        let (engine, answer) = (&mut self.engine, &mut self.answer);
        let mut route = Route::of(anchor);
        while let Some(step) = route.step(engine) {
            engine.set_mark(step.stop, 1);
        }
        let is_on_route = |receiver| engine.mark(receiver) != 0;
        answer.proposer_pushes_down(&engine.profile, accomplice, kept, is_on_route);
    }
}
