//! The lists with which a group makes each receiver's chosen anchor her best suitor.
//!
//! Together they can be as long as the market's own lists, so they are not stored. Each is
//! the true list sorted into a few parts, and is made when it is read.

use core::fmt;

use super::goal::Goal;
use super::group::Set;
use super::walk::Walk;
use crate::base::ids::{Agent, Proposer, Rank, Receiver, Side};
use crate::base::slots::PerAgent;
use crate::base::views::Matching;
use crate::workspace::Room;

/// What a group reports, and the matching that deferred acceptance then gives.
pub struct GroupStrategy<'a> {
    /// From [`Market::best_for_group`](crate::Market::best_for_group): the ranks won in the
    /// true lists, over all seats of the beneficiary or else of all receivers. Otherwise 0.
    pub gain: u64,
    goal: Goal<'a>,
    /// The rank of each receiver's anchor, or `NONE`.
    anchors: PerAgent<'a, Receiver>,
    misreporting: Set<'a, Receiver>,
}

/// The parts of a reported list, in order. Within a part, the true order holds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Top,
    /// A proposer's partner, or a receiver's anchor.
    Middle,
    Bottom,
    LeftOut,
}

impl<'a> GroupStrategy<'a> {
    /// `walk` has found every receiver safe.
    pub(super) fn new(goal: Goal<'a>, walk: Walk<'a>, room: &mut Room<'a>) -> Self {
        let (anchors, mut misreporting) = (walk.into_anchors(), Set::empty(room));
        for receiver in goal.profile.agents() {
            if goal.members.receivers.contains(receiver) && goal.profile.seats(receiver) > 0 {
                // Her true list serves if her anchor is below her partners, and above all
                // suitors who cannot stay away by themselves.
                let anchor = Rank(anchors.get(receiver));
                if anchor < goal.cutoff(receiver)
                    || goal.best_forced_suitor(receiver, Rank(0)) < anchor
                {
                    misreporting.insert(receiver);
                }
            }
        }
        GroupStrategy {
            gain: 0,
            goal,
            anchors,
            misreporting,
        }
    }

    /// Each proposer's partner under the group's reports.
    pub fn matching(&self) -> Matching<'_> {
        self.goal.matching()
    }

    /// The members of a side who misreport, by id. All other agents are truthful.
    pub fn misreporting<A: Agent>(&self) -> impl Iterator<Item = A> {
        (self.goal.profile.agents()).filter(|agent: &A| match A::SIDE {
            Side::Proposers => {
                let parts = || self.parts(*agent).map(|(_, part)| part);
                self.goal.is_free(Proposer(agent.id()))
                    && (!parts().is_sorted() || parts().any(|part| part == Part::LeftOut))
            }
            Side::Receivers => self.misreporting.contains(Receiver(agent.id())),
        })
    }

    /// What an agent reports, best first; nothing for an id that is out of range.
    pub fn list<A: Agent>(&self, agent: A) -> impl Iterator<Item = A::Other> {
        let exists = agent.id() < self.goal.profile.side::<A>().count();
        let order = [Part::Top, Part::Middle, Part::Bottom].into_iter();
        order.filter(move |_| exists).flat_map(move |wanted| {
            (self.parts(agent)).filter_map(move |(other, part)| (part == wanted).then_some(other))
        })
    }

    /// The agent's true list, each entry with its part.
    fn parts<A: Agent>(&self, agent: A) -> impl Iterator<Item = (A::Other, Part)> {
        let entries = self.goal.profile.offers(agent, Rank(0)).zip(0..);
        entries.map(move |((other, in_return), rank)| {
            let (own, others, rank) = (agent.id(), other.id(), Rank(rank));
            let part = match A::SIDE {
                Side::Proposers => self.his_part(Proposer(own), Receiver(others), rank, in_return),
                Side::Receivers => self.her_part(Proposer(others), Receiver(own), in_return, rank),
            };
            (other, part)
        })
    }

    /// A free proposer puts above his partner the receivers whose anchor he is, and leaves
    /// there those whose pointers he does not disturb.
    fn his_part(&self, him: Proposer, her: Receiver, choice: Rank, priority: Rank) -> Part {
        let (goal, anchor) = (&self.goal, Rank(self.anchors.get(her)));
        let is_harmless =
            priority >= anchor || goal.profile.seats(her) == 0 || self.misreporting.contains(her);
        match goal.partner(him) {
            _ if !goal.is_free(him) => Part::Top,
            _ if priority == anchor && anchor != Rank::UNLISTED => Part::Top,
            _ if choice < goal.choice(him) && is_harmless => Part::Top,
            Some(partner) if partner == her => Part::Middle,
            Some(_) => Part::Bottom,
            None => Part::LeftOut,
        }
    }

    /// A receiver who misreports keeps her list down to her weakest partner, without her
    /// suitors. Then come her anchor and the rest; without an anchor, her list ends there.
    fn her_part(&self, him: Proposer, her: Receiver, choice: Rank, priority: Rank) -> Part {
        let (goal, anchor) = (&self.goal, Rank(self.anchors.get(her)));
        match anchor {
            _ if !self.misreporting.contains(her) => Part::Top,
            _ if priority == anchor => Part::Middle,
            _ if priority <= goal.cutoff(her) && choice >= goal.choice(him) => Part::Top,
            Rank::UNLISTED => Part::LeftOut,
            _ => Part::Bottom,
        }
    }
}

impl fmt::Debug for GroupStrategy<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("GroupStrategy")
            .field("gain", &self.gain)
            .field("matching", &self.matching())
            .finish_non_exhaustive()
    }
}
