//! Runs of deferred acceptance, under the true lists or under given misreports.

use crate::engine::{Engine, Observer};
use crate::error::{Error, ErrorKind};
use crate::ids::{Agent, Proposer, Receiver, Side};
use crate::market::{Market, Profile, Report, rank_whole_list};
use crate::views::Matching;
use crate::workspace::{ReportRanks, Workspace};

/// Lists that stand in for one proposer's and one receiver's. Each must be a
/// reordering of the agent's true list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Misreport<'a> {
    /// The proposer who misreports, and his list.
    pub proposer: Option<(Proposer, &'a [u32])>,
    /// The receiver who misreports, and her list.
    pub receiver: Option<(Receiver, &'a [u32])>,
}

impl<'a> Misreport<'a> {
    /// Nobody misreports.
    pub const TRUTH: Self = Misreport {
        proposer: None,
        receiver: None,
    };

    /// The same, with this proposer reporting `list`.
    pub fn with_proposer(self, proposer: Proposer, list: &'a [u32]) -> Self {
        Misreport {
            proposer: Some((proposer, list)),
            ..self
        }
    }

    /// The same, with this receiver reporting `list`.
    pub fn with_receiver(self, receiver: Receiver, list: &'a [u32]) -> Self {
        Misreport {
            receiver: Some((receiver, list)),
            ..self
        }
    }
}

impl Market {
    /// Deferred acceptance: the stable matching that is best for the proposing side.
    pub fn stable_matching<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposing: Side,
    ) -> Result<Matching<'w>, Error> {
        self.outcome(workspace, proposing, &Misreport::TRUTH, None)
    }

    /// The outcome under a misreport, with the proposers proposing. The market is unchanged.
    ///
    /// ```
    #[doc = include_str!("../doc_market.txt")]
    /// let lie = Misreport::TRUTH.with_receiver(Receiver(0), &[0, 2, 1]);
    /// assert_eq!(market.what_if(workspace, &lie)?.as_slice(), [0, 1, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn what_if<'w>(
        &self,
        workspace: &'w mut Workspace,
        misreport: &Misreport<'_>,
    ) -> Result<Matching<'w>, Error> {
        self.outcome(workspace, Side::Proposers, misreport, None)
    }

    pub(super) fn outcome<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposing: Side,
        misreport: &Misreport<'_>,
        observer: Option<Observer<'_>>,
    ) -> Result<Matching<'w>, Error> {
        let parts = workspace.parts(self)?;
        let mut profile = self.reported_profile(misreport, parts.report_ranks)?;
        if proposing == Side::Receivers {
            profile = profile.mirrored();
        }
        let mut engine = Engine::new(profile, parts.runs);
        engine.run(observer);
        let mut matching = parts.answer.matching;
        match proposing {
            Side::Proposers => engine.write_partners(&mut matching),
            Side::Receivers => engine.write_mirrored_partners(&mut matching),
        }
        Ok(Matching(matching.into_slice()))
    }

    pub(super) fn reported_profile<'a>(
        &'a self,
        misreport: &Misreport<'a>,
        ranks: ReportRanks<'a>,
    ) -> Result<Profile<'a>, Error> {
        let mut profile = self.profile()?;
        if let Some((proposer, list)) = misreport.proposer {
            profile.proposers.report = Some(self.report(proposer, list, ranks.of_receivers)?);
        }
        if let Some((receiver, list)) = misreport.receiver {
            profile.receivers.report = Some(self.report(receiver, list, ranks.of_proposers)?);
        }
        Ok(profile)
    }

    /// Checks that `list` reorders the agent's true list, and inverts it into `ranks`.
    pub(super) fn report<'a, A: Agent>(
        &self,
        agent: A,
        list: &'a [u32],
        ranks: &'a mut [u32],
    ) -> Result<Report<'a>, Error> {
        self.check_agent(agent)?;
        let profile = self.profile()?;
        let locate = |error: Error| error.of(A::SIDE, agent.id());
        rank_whole_list(list, ranks).map_err(locate)?;
        let foreign = |&(_, &id): &(usize, &u32)| !profile.lists(agent, A::Other::from_id(id));
        let error = Error::new(ErrorKind::NotAReordering);
        if let Some((position, &id)) = list.iter().enumerate().find(foreign) {
            return Err(locate(error.at(position).value(id)));
        }
        if list.len() != profile.list(agent).len() {
            return Err(locate(error.at(list.len())));
        }
        Ok(Report {
            agent: agent.id(),
            list,
            ranks,
        })
    }
}
