//! One for all: a proposer misreports for every receiver at once (the paper's Section 4).
//!
//! Pushing up his whole no-regret set is best for all of them (Theorem 2), and a set from which
//! none can be left out is as small as any (Theorem 3). The paper's Algorithm 2 runs deferred
//! acceptance for each receiver whom it tries to leave out. Here two passes over the set do it.

use super::menu::NoRegretSet;
use super::options::PushUps;
use super::search::Search;
use super::strategy::Strategy;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Proposer, Rank, Receiver, Side};
use crate::base::views::Ids;
use crate::engine::{Engine, Proposal};
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// One-for-all (the paper's Theorem 2): the proposer's report that is best for every
    /// receiver at once, of those that keep the proposer's truthful partner. The outcome is
    /// stable (Corollary 3). Unlike the paper, this takes any number of seats.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// # market.set_list(Receiver(0), &[0, 2, 1])?;
    /// # market.set_list(Proposer(2), &[2, 1, 0])?;
    /// let strategy = market.one_for_all(workspace, Proposer(2), PushUps::Fewest)?;
    /// assert_eq!((strategy.pushed_up.as_slice(), strategy.gain), (&[0][..], 3));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn one_for_all<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
        push_ups: PushUps,
    ) -> Result<Strategy<'w>, Error> {
        self.check_agent(proposer)?;
        self.strategy(workspace, |search| {
            Ok(search.one_for_all(proposer, push_ups))
        })
    }

    /// The no-regret set (the paper's Section 4): the receivers whom the proposer can push up,
    /// from below the truthful partner to above, and still keep that partner. They come in the
    /// proposer's order. The paper's set also counts the partner and those above.
    pub fn no_regret_set<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
    ) -> Result<Ids<'w, Receiver>, Error> {
        self.check_agent(proposer)?;
        let mut room = workspace.room(self)?;
        let mut engine = room.engine(self.loaded()?, Side::Proposers);
        room.prepare_search(&mut engine);
        let mut receivers = room.list();
        NoRegretSet::find(&mut engine, proposer, PushUps::All, &mut receivers);
        Ok(receivers.into_ids())
    }

    /// Shows `observer` the chain of a push-up (the paper's Lemma 12): the proposals that
    /// follow the proposer's own to `receiver`, up to the one at which `receiver` rejects the
    /// proposer. It is empty if that happens at once. A push-up that costs the proposer the
    /// truthful partner is [`ErrorKind::CausesRegret`].
    pub fn push_up_chain(
        &self,
        workspace: &mut Workspace,
        proposer: Proposer,
        receiver: Receiver,
        mut observer: impl FnMut(Proposal),
    ) -> Result<(), Error> {
        self.check_agent(proposer)?;
        self.check_agent(receiver)?;
        let mut room = workspace.room(self)?;
        let mut engine = room.engine(self.loaded()?, Side::Proposers);
        room.prepare_search(&mut engine);
        let mut receivers = room.list();
        let no_regret = NoRegretSet::find(&mut engine, proposer, PushUps::All, &mut receivers);
        let refuse = |kind| {
            Err(Error::new(kind)
                .of(Side::Proposers, proposer.0)
                .value(receiver.0))
        };
        match engine.profile.rank(proposer, receiver) {
            Rank::UNLISTED => return refuse(ErrorKind::NotListed),
            rank if rank <= no_regret.partner => return Ok(()),
            _ if no_regret.receivers.iter().any(|safe| safe == receiver) => {}
            _ => return refuse(ErrorKind::CausesRegret),
        }
        // The engine keeps the accomplice's seat vacant instead of seating him, so
        // who loses it to the last proposal of a trade is known only afterwards.
        let rank = engine.profile.rank(receiver, proposer);
        while rank < engine.cutoff(receiver) {
            let mut closing = None;
            let mut pass_on = |step: Proposal| match step.rejected {
                Some(_) => observer(step),
                None => closing = Some(step),
            };
            engine.trade_up(receiver, Some(&mut pass_on));
            let Some(closing) = closing else { break };
            let weakest = engine
                .weakest(receiver)
                .filter(|_| rank < engine.cutoff(receiver));
            let rejected = Some(weakest.unwrap_or(proposer).0);
            observer(Proposal {
                rejected,
                ..closing
            });
        }
        Ok(())
    }
}

impl Search<'_, '_> {
    /// Writes his list and the push-ups, and returns the gain.
    pub(super) fn one_for_all(&mut self, proposer: Proposer, push_ups: PushUps) -> u64 {
        let (engine, pushed_up) = (&mut self.engine, &mut self.answer.pushed_up);
        NoRegretSet::find(engine, proposer, push_ups, pushed_up);
        pushed_up.retain(|receiver| engine.push_up(proposer, receiver) || push_ups == PushUps::All);
        let gain = total_gain(engine);
        if gain == 0 {
            pushed_up.clear();
        }
        // Going forwards dropped each push-up that an earlier one implies, and going
        // backwards drops each that a later one implies.
        if push_ups == PushUps::Fewest && pushed_up.ids().len() > 1 {
            engine.roll_back();
            pushed_up.as_mut_slice().reverse();
            pushed_up.retain(|receiver| engine.push_up(proposer, receiver));
            pushed_up.as_mut_slice().reverse();
        }
        self.answer.proposer_pushes_up(&engine.profile, proposer);
        gain
    }
}

/// Ranks won by the pending trades, over all seats. The same seats stay filled.
fn total_gain(engine: &Engine<'_>) -> u64 {
    let (mut before, mut after) = (0, 0);
    for (proposer, old) in engine.changes() {
        if let (Some(old), Some(new)) = (old, engine.partner(proposer)) {
            before += u64::from(engine.profile.rank(old, proposer).0);
            after += u64::from(engine.profile.rank(new, proposer).0);
        }
    }
    before.saturating_sub(after)
}
