//! Which proposals occur in a run.
//!
//! A proposer proposes to everyone in his list whom he reaches, even one who
//! does not list him. She turns him away at once.

use super::Misreport;
use crate::base::error::Error;
use crate::base::ids::{Proposer, Receiver, Side};
use crate::base::slots::PerAgent;
use crate::base::views::{Ids, Matching};
use crate::engine::{Engine, Proposal};
use crate::market::Market;
use crate::workspace::Workspace;

/// The first `N` proposals of a run, and a count of the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ProposalLog<const N: usize> {
    proposals: heapless::Vec<Proposal, N>,
    dropped: u64,
}

impl<const N: usize> ProposalLog<N> {
    /// An empty log.
    pub const fn new() -> Self {
        ProposalLog {
            proposals: heapless::Vec::new(),
            dropped: 0,
        }
    }

    /// Keeps the proposal, or counts it if the log is full.
    pub fn record(&mut self, proposal: Proposal) {
        self.dropped += u64::from(self.proposals.push(proposal).is_err());
    }

    /// The proposals that were kept, in order.
    pub fn proposals(&self) -> &[Proposal] {
        &self.proposals
    }

    /// How many did not fit.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }
}

impl Market {
    /// Runs deferred acceptance and shows each proposal to `observer`.
    ///
    /// Agents of the proposing side enter in order of id, and whoever is turned
    /// away proposes next.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut log = ProposalLog::<4>::new();
    /// market.trace(workspace, Side::Proposers, &Misreport::TRUTH, |step| log.record(step))?;
    /// assert_eq!(log.proposals()[2], Proposal { from: 2, to: 0, rejected: Some(2) });
    /// assert_eq!(log.dropped(), 1);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn trace<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposing: Side,
        misreport: &Misreport<'_>,
        mut observer: impl FnMut(Proposal),
    ) -> Result<Matching<'w>, Error> {
        self.outcome(workspace, proposing, misreport, Some(&mut observer))
    }

    /// Whether the proposer proposes to the receiver.
    pub fn proposal_occurs(
        &self,
        workspace: &mut Workspace,
        misreport: &Misreport<'_>,
        proposer: Proposer,
        receiver: Receiver,
    ) -> Result<bool, Error> {
        self.check_agent(proposer)?;
        self.check_agent(receiver)?;
        self.after_run(workspace, Side::Proposers, misreport, None, |engine, _| {
            engine.has_proposed(proposer, receiver)
        })
    }

    /// Those who propose to the receiver, in the order of the list that it reports. Any whom it
    /// does not list come last, by id. Entry `i - 1` is the receiver's i-th favourite proposer,
    /// which the paper's Proposition 15 calls Prop.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let proposers = market.proposers_of(workspace, &Misreport::TRUTH, Receiver(0))?;
    /// assert_eq!(proposers.as_slice(), [1, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn proposers_of<'w>(
        &self,
        workspace: &'w mut Workspace,
        misreport: &Misreport<'_>,
        receiver: Receiver,
    ) -> Result<Ids<'w, Proposer>, Error> {
        self.check_agent(receiver)?;
        self.after_run(
            workspace,
            Side::Proposers,
            misreport,
            None,
            |engine, room| {
                let profile = &engine.profile;
                let mut listed = room.per_agent();
                listed.fill(0);
                profile
                    .list(receiver)
                    .iter()
                    .for_each(|proposer| listed.set(proposer, 1));
                let unlisted = profile
                    .agents()
                    .filter(|&proposer| listed.get(proposer) == 0);
                let everyone = profile.list(receiver).iter().chain(unlisted);
                let mut proposers = room.list();
                proposers
                    .extend(everyone.filter(|&proposer| engine.has_proposed(proposer, receiver)));
                proposers.into_ids()
            },
        )
    }

    /// Visits the proposals that occur under the misreport and not under the true lists, by
    /// proposer and then in the order in which they are made. For a push-up, those of the other
    /// proposers are the set P' of the paper's Lemmas 8 to 13.
    pub fn new_proposals(
        &self,
        workspace: &mut Workspace,
        misreport: &Misreport<'_>,
        visit: impl FnMut(Proposer, Receiver),
    ) -> Result<(), Error> {
        let mut room = workspace.room(self)?;
        let reports = &mut [None; 2];
        let mut engine = room.engine(self.loaded()?, Side::Proposers);
        engine.run(None);
        let mut made_truthfully = room.per_agent();
        for proposer in engine.profile.agents() {
            made_truthfully.set(proposer, engine.proposals_made(proposer).0);
        }

        self.overlay(
            &mut engine.profile,
            Side::Proposers,
            misreport,
            &mut room,
            reports,
        )?;
        engine.run(None);
        visit_new_proposals(&engine, misreport, &made_truthfully, visit);
        Ok(())
    }
}

// Outlined, so that it shares stack with the runs.
#[inline(never)]
fn visit_new_proposals(
    engine: &Engine<'_>,
    misreport: &Misreport<'_>,
    made_truthfully: &PerAgent<'_, Proposer>,
    mut visit: impl FnMut(Proposer, Receiver),
) {
    for proposer in engine.profile.agents::<Proposer>() {
        let lies = misreport.proposer.is_some_and(|(liar, _)| liar == proposer);
        let made = engine
            .profile
            .list(proposer)
            .above(engine.proposals_made(proposer));
        for (receiver, rank) in made.iter().zip(0..) {
            let true_rank = if lies {
                engine.profile.proposers.true_rank(proposer.0, receiver.0).0
            } else {
                rank
            };
            if true_rank >= made_truthfully.get(proposer) {
                visit(proposer, receiver);
            }
        }
    }
}
