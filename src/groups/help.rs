//! Which proposers can gain with the help of other proposers.
//!
//! No proposer gains alone. In a group where nobody who misreports loses, those who gain trade
//! seats round cycles, and any such cycle can be brought about. So let each receiver point to
//! the partners of all her suitors. A suitor can get her exactly when she and his partner can
//! reach each other. The idea is Huang's, in "Cheating by Men in the Gale-Shapley Stable
//! Matching Algorithm".

use super::goal::Goal;
use super::group::Group;
use super::walk::Walk;
use crate::base::error::Error;
use crate::base::ids::{NONE, Rank};
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// For each proposer, the best receiver to be had through some group of proposers
    /// in which nobody who misreports loses; [`NONE`] if that is no gain. The helpers may
    /// shorten their lists. The time is linear in the lists.
    ///
    /// These are each one's own best, and in general cannot all be had at once.
    ///
    /// ```
    /// # use twosided::*;
    /// # let (mut market, mut workspace) = (FixedMarket::<3, 3>::new(), FixedWorkspace::<3, 3>::new());
    /// # let (market, workspace) = (market.reset(3, 3)?, &mut *workspace);
    /// market.set_lists(Side::Proposers, &[1, 0, 2, 0, 1, 2, 0, 1, 2], 3)?;
    /// market.set_lists(Side::Receivers, &[0, 2, 1, 1, 0, 2, 0, 1, 2], 3)?;
    /// assert_eq!(market.best_with_help(workspace)?, [1, 0, NONE]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn best_with_help<'a>(&'a self, workspace: &'a mut Workspace) -> Result<&'a [u32], Error> {
        let (partners, mut room) = self.truthful_partners(workspace)?;
        let (mut best, mut components) = (room.per_agent(), room.per_agent());
        let mut walk = Walk::new(&mut room);
        let goal = Goal::new(self, partners, &Group::default(), &mut room)?;

        let next_pointer = |receiver, tried, Rank(last)| {
            // The matching is stable, so all her suitors are below her cutoff.
            let first = match tried {
                0 => goal.cutoff(receiver),
                _ => Rank(last + 1),
            };
            let mut pointers = goal
                .suitors(receiver, first)
                .map(|him| goal.pointer_by(him));
            pointers.find(|pointer| pointer.to.is_some())
        };
        for start in goal.profile.agents() {
            while walk.finds_trap(start, next_pointer) {
                walk.remove_trap(|receiver, first| components.set(receiver, first.0));
            }
        }

        best.fill(NONE);
        for (proposer, partner) in goal.matching().couples() {
            let mut wanted = goal.wanted_by(proposer).map(|(receiver, _)| receiver);
            let found = wanted.find(|&her| components.get(her) == components.get(partner));
            best.set(proposer, found.map_or(NONE, |receiver| receiver.0));
        }
        Ok(best.into_slice())
    }
}
