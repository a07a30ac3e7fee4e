//! The operations of the paper's Section 2 on one list: push up, push down, inconspicuousness.

use super::what_if::first_unlisted;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Agent, NONE, Proposer, Rank, Receiver, Side};
use crate::base::views::Ids;
use crate::market::{Market, rank_whole_list};
use crate::workspace::Workspace;

/// The parts of an edited list, in order. Within a part, the true order holds.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    PushedUp,
    Above,
    PushedDown,
    Below,
}

impl Market {
    /// A push-up (the paper's Section 2): the proposer's list with `receivers` moved from below
    /// the truthful partner to the top, in their true order. Any who are not below stay where
    /// they are. The paper leaves the order open, since it does not change the outcome
    /// (Proposition 2).
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert_eq!(market.push_up(workspace, Proposer(0), &[2])?.as_slice(), [2, 1, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn push_up<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
        receivers: &[u32],
    ) -> Result<Ids<'w, Receiver>, Error> {
        self.push(workspace, proposer, receivers, Part::PushedUp)
    }

    /// A push-down (the paper's Section 2): the proposer's list with `receivers` moved from
    /// above the truthful partner to just below, or to the end if there is no partner. Any who
    /// are not above stay where they are.
    pub fn push_down<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
        receivers: &[u32],
    ) -> Result<Ids<'w, Receiver>, Error> {
        self.push(workspace, proposer, receivers, Part::PushedDown)
    }

    fn push<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposer: Proposer,
        receivers: &[u32],
        direction: Part,
    ) -> Result<Ids<'w, Receiver>, Error> {
        self.check_agent(proposer)?;
        let loaded = self.loaded()?;
        let mut room = workspace.room(self)?;
        let mut engine = room.engine(loaded, Side::Proposers);
        let mut chosen = room.per_agent::<Receiver>();
        let locate = |error: Error| error.of(Side::Proposers, proposer.0);
        rank_whole_list(receivers, chosen.as_mut_slice()).map_err(locate)?;
        let truth = &engine.profile.proposers;
        if let Some((position, id)) =
            first_unlisted(truth, proposer.0, receivers, chosen.as_slice())
        {
            return Err(locate(
                Error::new(ErrorKind::NotListed).at(position).value(id),
            ));
        }

        room.finish_run(&mut engine);
        let profile = &engine.profile;
        let partner = profile.place(proposer, engine.partner(proposer));
        let part_of = |receiver: Receiver, rank: Rank| {
            let moved = (chosen.get(receiver) != NONE).then_some(direction);
            match moved {
                Some(Part::PushedUp) if rank > partner => Part::PushedUp,
                Some(Part::PushedDown) if rank < partner => Part::PushedDown,
                _ if rank <= partner => Part::Above,
                _ => Part::Below,
            }
        };
        let mut list = room.list();
        for part in [Part::PushedUp, Part::Above, Part::PushedDown, Part::Below] {
            for (receiver, rank) in profile.list(proposer).iter().zip(0..) {
                if part_of(receiver, Rank(rank)) == part {
                    list.push(receiver);
                }
            }
        }
        Ok(list.into_ids())
    }

    /// Whether `list`, a reordering of the agent's true list, is inconspicuous (the paper's
    /// Section 2): it promotes at most one entry and changes nothing else.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert!(market.is_inconspicuous(workspace, Receiver(0), &[2, 0, 1])?);
    /// assert!(!market.is_inconspicuous(workspace, Receiver(0), &[1, 2, 0])?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn is_inconspicuous<A: Agent>(
        &self,
        workspace: &mut Workspace,
        agent: A,
        list: &[u32],
    ) -> Result<bool, Error> {
        let ranks = workspace.room(self)?.numbers(A::SIDE.other());
        self.report(
            agent,
            self.loaded()?.profile().side::<A>(),
            list,
            ranks,
            false,
        )?;
        let truth = self.list(agent)?.iter().map(Agent::id);
        let reported = list.iter().copied();
        // Only the first entry out of order can be the promoted one.
        let mut entries = reported.clone().zip(truth.clone());
        let promoted = entries
            .find(|(reported, truth)| reported != truth)
            .map(|(id, _)| id);
        let unmoved = |&id: &u32| Some(id) != promoted;
        Ok(reported.filter(unmoved).eq(truth.filter(unmoved)))
    }
}
