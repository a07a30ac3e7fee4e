//! Whether a group can make a given matching the outcome of deferred acceptance.

use super::goal::Goal;
use super::group::Group;
use super::strategy::GroupStrategy;
use super::walk::Walk;
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::views::Ids;
use crate::market::{Market, sort_by_key};
use crate::workspace::Workspace;

/// Why a group cannot bring a matching about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle<'a> {
    /// These two would rather be together, under any reports that the group may make.
    BlockingPair(Proposer, Receiver),
    /// These receivers, by id, are caught in a cycle. Under any reports that make the matching
    /// stable, the best proposer whom each of them turns away is held by another of them.
    /// Deferred acceptance would let those proposers move up.
    Cycle(Ids<'a, Receiver>),
}

impl Market {
    /// Lists with which a group makes deferred acceptance give exactly this matching, stable
    /// or not, or else what stands in the way. The time is linear in the lists.
    ///
    /// `matching` is as for [`Market::blocking_pairs`]. With an empty group, this tells whether
    /// it is the truthful outcome.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let group = Group { receivers: &[0], ..Group::default() };
    /// let strategy = market.bring_about(workspace, &[0, 1, 2], &group)?.unwrap();
    /// assert!(strategy.list(Receiver(0)).eq([0, 2, 1].map(Proposer)));
    ///
    /// let obstacle = market.bring_about(workspace, &[0, 1, 2], &Group::default())?.unwrap_err();
    /// assert!(matches!(obstacle, Obstacle::Cycle(caught) if caught.as_slice() == [0, 1]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn bring_about<'a>(
        &'a self,
        workspace: &'a mut Workspace,
        matching: &[u32],
        group: &Group<'_>,
    ) -> Result<Result<GroupStrategy<'a>, Obstacle<'a>>, Error> {
        let mut room = workspace.room(self)?;
        let goal = Goal::of_matching(self, matching, group, &mut room)?;
        if let Some((proposer, receiver)) = unstoppable_pair(&goal) {
            return Ok(Err(Obstacle::BlockingPair(proposer, receiver)));
        }
        let mut walk = Walk::new(&mut room);
        if walk.finds_any_trap(&goal) {
            let mut caught = room.list();
            caught.extend(walk.trap().iter());
            sort_by_key(caught.as_mut_slice(), |id| id);
            return Ok(Err(Obstacle::Cycle(caught.into_ids())));
        }
        Ok(Ok(GroupStrategy::new(goal, walk, &mut room)))
    }
}

/// The first forced suitor who is accepted whatever the group reports, with the receiver.
fn unstoppable_pair(goal: &Goal<'_>) -> Option<(Proposer, Receiver)> {
    let must_accept =
        |&(receiver, rank): &(Receiver, Rank)| match goal.members.receivers.contains(receiver) {
            true => goal.cutoff(receiver) == Rank::UNLISTED && !goal.members.shorten,
            false => rank < goal.cutoff(receiver),
        };
    let mut forced = (goal.profile.agents()).filter(|&proposer| !goal.is_free(proposer));
    forced.find_map(|proposer| Some((proposer, goal.wanted_by(proposer).find(must_accept)?.0)))
}
