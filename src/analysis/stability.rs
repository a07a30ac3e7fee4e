//! Blocking pairs (the paper's Section 2), and the meet and join of two stable matchings.

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Proposer, Rank, Receiver, Side, someone};
use crate::base::slots::PerAgent;
use crate::base::views::Matching;
use crate::market::{Market, Profile};
use crate::workspace::Workspace;

impl Market {
    /// Visits every pair who would both rather be together, by proposer and then
    /// in the proposer's order. The matching is stable if there is none.
    ///
    /// `matching` gives each proposer's partner or [`NONE`](crate::NONE). One
    /// that overfills a receiver, or joins two who do not list each other, is an error.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut pairs = Vec::new();
    /// market.blocking_pairs(workspace, &[1, 2, 0], |proposer, receiver| pairs.push((proposer.0, receiver.0)))?;
    /// assert_eq!(pairs, [(1, 0), (1, 1)]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn blocking_pairs(
        &self,
        workspace: &mut Workspace,
        matching: &[u32],
        mut visit: impl FnMut(Proposer, Receiver),
    ) -> Result<(), Error> {
        let profile = self.loaded()?.profile();
        let mut room = workspace.room(self)?;
        let mut cutoffs = room.per_agent();
        let mut held = room.per_agent();
        self.check_matching(&profile, matching, &mut held, &mut cutoffs)?;
        for receiver in profile.agents() {
            if held.get(receiver) < profile.seats(receiver) {
                cutoffs.set(receiver, profile.place(receiver, None).0);
            }
        }
        for (proposer, &partner) in profile.agents::<Proposer>().zip(matching) {
            profile
                .offers(proposer, Rank(0))
                .take_while(|&(receiver, _)| receiver.0 != partner)
                .filter(|&(receiver, rank)| rank < Rank(cutoffs.get(receiver)))
                .for_each(|(receiver, _)| visit(proposer, receiver));
        }
        Ok(())
    }

    /// Also finds how many each receiver holds, and the worst rank among them.
    pub(crate) fn check_matching(
        &self,
        profile: &Profile<'_>,
        matching: &[u32],
        held: &mut PerAgent<'_, Receiver>,
        worst: &mut PerAgent<'_, Receiver>,
    ) -> Result<(), Error> {
        if matching.len() != self.count(Side::Proposers) as usize {
            return Err(Error::wrong_length(matching.len()));
        }
        held.fill(0);
        worst.fill(0);
        for (proposer, receiver) in Matching(matching).couples() {
            let flaw = if self.check_agent(receiver).is_err() {
                ErrorKind::IdOutOfRange
            } else if !profile.list_each_other(proposer, receiver) {
                ErrorKind::NotListed
            } else if held.get(receiver) == profile.seats(receiver) {
                ErrorKind::TooManyPartners
            } else {
                held.set(receiver, held.get(receiver) + 1);
                worst.set(
                    receiver,
                    worst.get(receiver).max(profile.rank(receiver, proposer).0),
                );
                continue;
            };
            return Err(Error::new(flaw)
                .of(Side::Proposers, proposer.0)
                .value(receiver.0));
        }
        Ok(())
    }

    /// The stable matching that gives each proposer the worse of its partners in two stable
    /// matchings, and so each receiver the better: the meet of the paper's Lemma 7.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert_eq!(market.meet(workspace, &[1, 0, 2], &[0, 1, 2])?.as_slice(), [0, 1, 2]);
    /// assert_eq!(market.join(workspace, &[1, 0, 2], &[0, 1, 2])?.as_slice(), [1, 0, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn meet<'w>(
        &self,
        workspace: &'w mut Workspace,
        first: &[u32],
        second: &[u32],
    ) -> Result<Matching<'w>, Error> {
        self.combine(workspace, [first, second], Side::Receivers)
    }

    /// As [`Market::meet`], but each proposer gets the better of its two partners.
    pub fn join<'w>(
        &self,
        workspace: &'w mut Workspace,
        first: &[u32],
        second: &[u32],
    ) -> Result<Matching<'w>, Error> {
        self.combine(workspace, [first, second], Side::Proposers)
    }

    /// Gives each agent of the `favoured` side the better of two stable outcomes.
    pub(crate) fn combine<'w>(
        &self,
        workspace: &'w mut Workspace,
        [first, second]: [&[u32]; 2],
        favoured: Side,
    ) -> Result<Matching<'w>, Error> {
        self.check_stable(workspace, first)?;
        self.check_stable(workspace, second)?;
        self.choose_partners(workspace, [first, second], favoured)
    }

    // Outlined, so that its profile and that of the checks share stack.
    #[inline(never)]
    fn choose_partners<'w>(
        &self,
        workspace: &'w mut Workspace,
        [first, second]: [&[u32]; 2],
        favoured: Side,
    ) -> Result<Matching<'w>, Error> {
        let profile = self.loaded()?.profile();
        let mut matching = workspace.room(self)?.per_agent();
        for (proposer, (&one, &other)) in profile.agents::<Proposer>().zip(first.iter().zip(second))
        {
            let rank = |partner| profile.place(proposer, someone(partner));
            let better_first = if rank(one) <= rank(other) {
                [one, other]
            } else {
                [other, one]
            };
            matching.set(proposer, favoured.pick(better_first));
        }
        Ok(Matching(matching.into_slice()))
    }

    fn check_stable(&self, workspace: &mut Workspace, matching: &[u32]) -> Result<(), Error> {
        let mut first = None;
        self.blocking_pairs(workspace, matching, |proposer, receiver| {
            first.get_or_insert((proposer, receiver));
        })?;
        first.map_or(Ok(()), |(proposer, receiver)| {
            Err(Error::new(ErrorKind::NotStable)
                .of(Side::Proposers, proposer.0)
                .value(receiver.0))
        })
    }
}
