//! Checking and explaining an *assignment*: a receiver, or nobody, for each proposer.
//!
//! An assignment may come from another program or have been edited by hand. So, unlike a
//! matching, it may overfill a receiver or join two who do not list each other. Such a
//! partner counts as worse than everyone on the list.

mod assignment;
mod standing;
mod ties;

use assignment::Assignment;
pub use standing::{Reason, Standing};
pub use ties::Ties;

use crate::base::error::Error;
use crate::base::ids::{Agent, NONE, Proposer, Rank, Receiver, Side};
use crate::market::Market;
use crate::workspace::Workspace;

/// What authorities publish about an assignment, by receiver.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cutoffs<'w> {
    /// How many partners she has.
    pub filled: &'w [u32],
    /// Her weakest partner; [`NONE`] if she has a free seat or no partner.
    pub last_admitted: &'w [u32],
    /// How many she turned away although she ranks them equally with her weakest partner.
    pub lost_tie: &'w [u32],
}

impl Market {
    /// Visits everything that is wrong with an assignment. First come the receivers who are
    /// over their seats. Then, for each proposer, a partner where the two do not list each
    /// other, and his blocking pairs by choice. Only a strict preference on both sides blocks.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut flaws = Vec::new();
    /// market.check(workspace, &[1, 0, NONE], Ties::NONE, |flaw| flaws.push((flaw.receiver, flaw.reason)))?;
    /// assert_eq!(flaws, [(Receiver(2), Reason::FreeSeat)]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn check(
        &self,
        workspace: &mut Workspace,
        assignment: &[u32],
        ties: Ties<'_>,
        mut visit: impl FnMut(Standing),
    ) -> Result<(), Error> {
        let assignment = Assignment::new(self, workspace, assignment, ties)?;
        let profile = &assignment.profile;
        let overfilled = (profile.agents()).filter_map(|receiver| assignment.overfilled(receiver));
        overfilled.for_each(&mut visit);
        for proposer in profile.agents() {
            let seat = assignment.seat(proposer);
            let with_partner = seat
                .partner
                .map(|partner| assignment.look_up(&seat, partner));
            if let Some(flaw) = with_partner.filter(|found| found.reason != Reason::Assigned) {
                visit(flaw);
            }
            let preferred = assignment.choices(&seat).take(seat.tie.start.0 as usize);
            (preferred.filter(|found| found.reason.blocks())).for_each(&mut visit);
        }
        Ok(())
    }

    /// Visits how the agent stands with everyone on the agent's list, in its order.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut story = Vec::new();
    /// market.explain(workspace, &[1, 0, 2], Ties::NONE, Proposer(2), |step| story.push(step.reason))?;
    /// assert_eq!(story, [Reason::Full, Reason::Full, Reason::Assigned]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn explain<A: Agent>(
        &self,
        workspace: &mut Workspace,
        assignment: &[u32],
        ties: Ties<'_>,
        agent: A,
        visit: impl FnMut(Standing),
    ) -> Result<(), Error> {
        self.check_agent(agent)?;
        let assignment = Assignment::new(self, workspace, assignment, ties)?;
        match A::SIDE {
            Side::Proposers => {
                (assignment.choices(&assignment.seat(Proposer(agent.id())))).for_each(visit)
            }
            Side::Receivers => assignment.applicants(Receiver(agent.id())).for_each(visit),
        }
        Ok(())
    }

    /// How full each receiver is, and whom she admitted last.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let cutoffs = market.cutoffs(workspace, &[1, 0, NONE], Ties::NONE)?;
    /// assert_eq!((cutoffs.filled, cutoffs.last_admitted), (&[1, 1, 0][..], &[1, 0, NONE][..]));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cutoffs<'w>(
        &self,
        workspace: &'w mut Workspace,
        assignment: &[u32],
        ties: Ties<'_>,
    ) -> Result<Cutoffs<'w>, Error> {
        let mut assignment = Assignment::new(self, workspace, assignment, ties)?;
        let mut lost_tie = assignment.room.per_agent();
        lost_tie.fill(0);
        for proposer in assignment.profile.agents() {
            let seat = assignment.seat(proposer);
            for asked in assignment.choices(&seat).take(seat.tie.end.0 as usize) {
                if asked.reason == Reason::LostTie {
                    lost_tie.set(asked.receiver, lost_tie.get(asked.receiver) + 1);
                }
            }
        }
        let Assignment {
            profile,
            filled,
            mut weakest,
            ..
        } = assignment;
        for receiver in profile.agents() {
            if filled.get(receiver) < profile.seats(receiver) {
                weakest.set(receiver, NONE);
            }
        }
        Ok(Cutoffs {
            filled: filled.into_slice(),
            last_admitted: weakest.into_slice(),
            lost_tie: lost_tie.into_slice(),
        })
    }

    /// Which choice each proposer got, from 0. Tied entries share the rank of the first of
    /// them, and having no listed partner is the rank after the list's end. So of two
    /// assignments, a proposer strictly prefers the one with the smaller number.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert_eq!(market.choices(workspace, &[0, 1, NONE], Ties::NONE)?, [1, 1, 3]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn choices<'w>(
        &self,
        workspace: &'w mut Workspace,
        assignment: &[u32],
        ties: Ties<'_>,
    ) -> Result<&'w [u32], Error> {
        let mut assignment = Assignment::new(self, workspace, assignment, ties)?;
        let mut choices = assignment.room.per_agent();
        for proposer in assignment.profile.agents::<Proposer>() {
            let Rank(choice) = assignment.seat(proposer).tie.start;
            choices.set(proposer, choice);
        }
        Ok(choices.into_slice())
    }
}
