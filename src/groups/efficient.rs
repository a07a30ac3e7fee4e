//! Kesten's efficiency-adjusted matching, in the form that Tang and Yu gave it. Faenza and
//! Zhang first found it in linear time.
//!
//! A receiver is *settled* once her partners can improve no further, and so are they, as is
//! anyone unmatched. A settled proposer who consents is no longer anyone's suitor. One who
//! does not consent keeps his priority, so nobody below him can move up to a receiver whom he
//! wants. Follow the pointers: round a cycle everyone moves up, and a receiver with nowhere
//! to point is settled.

use super::goal::Goal;
use super::group::{Group, Set};
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver};
use crate::base::slots::{IdList, PerAgent};
use crate::base::views::{Ids, Matching};
use crate::market::Market;
use crate::workspace::Workspace;

/// Kesten's matching, and how it differs from the outcome of deferred acceptance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EfficientMatching<'a> {
    /// No proposer is worse off in it. It is stable only if nobody moves up.
    pub matching: Matching<'a>,
    /// The proposers who are better off, by id.
    pub moved_up: Ids<'a, Proposer>,
    /// The proposers whose priority it waives, by id: those in its blocking pairs.
    pub waived: Ids<'a, Proposer>,
}

// A receiver's states.
const WAITING: u32 = 0;
const ON_PATH: u32 = 1;
const SETTLED: u32 = 2;

struct Trading<'a> {
    /// Its members are those who consent, unless all do.
    goal: Goal<'a>,
    all_consent: bool,
    states: PerAgent<'a, Receiver>,
    /// No suitor above this rank can move up to her. So her list is read only once.
    next_ranks: PerAgent<'a, Receiver>,
    /// Each of these receivers points to the next.
    path: IdList<'a, Receiver>,
    moved: Set<'a, Proposer>,
}

impl Market {
    /// Kesten's efficiency-adjusted matching, where the `consenting` proposers, or with `None`
    /// all of them, waive the priorities that do them no good. The time is linear in the lists.
    ///
    /// ```
    /// # use twosided::*;
    /// # let (mut market, mut workspace) = (FixedMarket::<3, 3>::new(), FixedWorkspace::<3, 3>::new());
    /// # let (market, workspace) = (market.reset(3, 3)?, &mut *workspace);
    /// market.set_lists(Side::Proposers, &[1, 0, 2, 0, 1, 2, 0, 1, 2], 3)?;
    /// market.set_lists(Side::Receivers, &[0, 2, 1, 1, 0, 2, 0, 1, 2], 3)?;
    /// let efficient = market.efficient_matching(workspace, None)?;
    /// assert_eq!(efficient.matching.as_slice(), [1, 0, 2]);
    /// assert_eq!(efficient.waived.as_slice(), [2]);
    /// assert!(market.efficient_matching(workspace, Some(&[0, 1]))?.moved_up.is_empty());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn efficient_matching<'a>(
        &'a self,
        workspace: &'a mut Workspace,
        consenting: Option<&[u32]>,
    ) -> Result<EfficientMatching<'a>, Error> {
        let (partners, mut room) = self.truthful_partners(workspace)?;
        let group = Group {
            proposers: consenting.unwrap_or_default(),
            ..Group::default()
        };
        let mut trading = Trading {
            goal: Goal::new(self, partners, &group, &mut room)?,
            all_consent: consenting.is_none(),
            states: room.per_agent(),
            next_ranks: room.per_agent(),
            path: room.list(),
            moved: Set::empty(&mut room),
        };
        trading.settle_all();

        let Trading { goal, moved, .. } = trading;
        let (mut moved_up, mut waived) = (room.list(), room.list());
        moved_up.extend(goal.profile.agents().filter(|&him| moved.contains(him)));
        let accepts = |(receiver, rank)| rank < goal.cutoff(receiver);
        waived.extend((goal.profile.agents()).filter(|&him| goal.wanted_by(him).any(accepts)));
        Ok(EfficientMatching {
            matching: goal.into_matching(),
            moved_up: moved_up.into_ids(),
            waived: waived.into_ids(),
        })
    }
}

impl Trading<'_> {
    fn settle_all(&mut self) {
        self.states.fill(WAITING);
        for receiver in self.goal.profile.agents() {
            self.next_ranks.set(receiver, self.goal.cutoff(receiver).0);
        }
        for start in self.goal.profile.agents() {
            while self.states.get(start) != SETTLED {
                self.step(start);
            }
        }
    }

    /// Follows the pointer at the end of the path, which begins at `start` if it is empty.
    fn step(&mut self, start: Receiver) {
        let last = self.path.pop().unwrap_or(start);
        let Some(next) = self.pointer(last) else {
            return self.states.set(last, SETTLED);
        };
        self.states.set(last, ON_PATH);
        self.path.push(last);
        match self.states.get(next) {
            ON_PATH => self.trade_round(next),
            _ => self.path.push(next),
        }
    }

    /// The partner of her best suitor who is not settled, unless one who keeps his priority
    /// comes first.
    fn pointer(&mut self, receiver: Receiver) -> Option<Receiver> {
        let goal = &self.goal;
        for suitor in goal.suitors(receiver, Rank(self.next_ranks.get(receiver))) {
            let partner = goal.partner(suitor.proposer);
            if partner.is_some_and(|her| self.states.get(her) != SETTLED) {
                self.next_ranks.set(receiver, suitor.rank.0);
                return partner;
            }
            if !self.all_consent && !goal.members.proposers.contains(suitor.proposer) {
                break;
            }
        }
        None
    }

    /// Each receiver from `first` to the end of the path takes the suitor by whom she points.
    fn trade_round(&mut self, first: Receiver) {
        while let Some(receiver) = self.path.pop() {
            let rank = Rank(self.next_ranks.get(receiver));
            if let Some(suitor) = self.goal.profile.list(receiver).get(rank) {
                self.goal.move_to(suitor, receiver);
                self.goal.set_cutoff(receiver, rank);
                self.moved.insert(suitor);
            }
            self.states.set(receiver, WAITING);
            if receiver == first {
                break;
            }
        }
    }
}
