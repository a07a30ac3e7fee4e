//! Runs of deferred acceptance, under the true lists or under given misreports.

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Agent, NONE, Proposer, Rank, Receiver, Side};
#[cfg(feature = "groups")]
use crate::base::slots::PerAgent;
use crate::base::views::Matching;
use crate::engine::{Engine, Observer};
use crate::market::{Market, Preferences, Profile, Report, rank_whole_list};
use crate::workspace::{Room, Workspace};

/// Lists that stand in for one proposer's and one receiver's. Each must be a
/// reordering of the agent's true list, but the receiver may leave proposers out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Misreport<'a> {
    /// The proposer who misreports, and the list.
    pub proposer: Option<(Proposer, &'a [u32])>,
    /// The receiver who misreports, and the list.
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

/// Room for what a profile borrows of a misreport.
pub(super) type Reports<'a> = [Option<Report<'a>>; 2];

impl Market {
    /// Deferred acceptance: the stable matching that is best for the proposing side (the
    /// paper's Proposition 1). Unlike the paper, this takes short lists, unequal sides and any
    /// seats.
    pub fn stable_matching<'w>(
        &self,
        workspace: &'w mut Workspace,
        proposing: Side,
    ) -> Result<Matching<'w>, Error> {
        // Not by way of `outcome`, so that firmware need not link the checks of a misreport.
        let mut room = workspace.room(self)?;
        let mut engine = room.engine(self.loaded()?, proposing);
        match proposing {
            Side::Proposers => room.finish_run(&mut engine),
            Side::Receivers => engine.run(None),
        }
        Ok(matching_of(&engine, &mut room, proposing))
    }

    /// A copy of the truthful matching, and the rest of the workspace with no engine in it.
    #[cfg(feature = "groups")]
    pub(crate) fn truthful_partners<'w>(
        &self,
        workspace: &'w mut Workspace,
    ) -> Result<(PerAgent<'w, Proposer>, Room<'w>), Error> {
        let mut room = workspace.room(self)?;
        let mut partners = room.per_agent();
        {
            let mut room = room.reborrow();
            let mut engine = room.engine(self.loaded()?, Side::Proposers);
            room.finish_run(&mut engine);
            engine.write_partners(&mut partners);
        }
        Ok((partners, room))
    }

    /// The outcome under a misreport, with the proposers proposing. The market is unchanged.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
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
        self.after_run(workspace, proposing, misreport, observer, |engine, room| {
            matching_of(engine, room, proposing)
        })
    }

    /// Runs under the misreport, and returns what `read` makes of the finished run.
    pub(super) fn after_run<'w, T>(
        &self,
        workspace: &'w mut Workspace,
        proposing: Side,
        misreport: &Misreport<'_>,
        observer: Option<Observer<'_>>,
        read: impl FnOnce(&Engine<'_>, &mut Room<'w>) -> T,
    ) -> Result<T, Error> {
        let mut room = workspace.room(self)?;
        let reports = &mut [None; 2];
        let mut engine = room.engine(self.loaded()?, proposing);
        self.overlay(
            &mut engine.profile,
            proposing,
            misreport,
            &mut room,
            reports,
        )?;
        let is_truthful = misreport.proposer.is_none() && misreport.receiver.is_none();
        if is_truthful && proposing == Side::Proposers && observer.is_none() {
            room.finish_run(&mut engine);
        } else {
            engine.run(observer);
        }
        Ok(read(&engine, &mut room))
    }

    /// Checks the misreport and lays it over a profile in which `proposing` propose.
    pub(super) fn overlay<'a, 'w: 'a>(
        &self,
        profile: &mut Profile<'a>,
        proposing: Side,
        misreport: &Misreport<'a>,
        room: &mut Room<'w>,
        [his, hers]: &'a mut Reports<'a>,
    ) -> Result<(), Error> {
        let (proposers, receivers) = match proposing {
            Side::Proposers => (&mut profile.proposers, &mut profile.receivers),
            Side::Receivers => (&mut profile.receivers, &mut profile.proposers),
        };
        if let Some((proposer, list)) = misreport.proposer {
            proposers.report = Some(his.insert(self.report(
                proposer,
                proposers,
                list,
                room.numbers(Side::Receivers),
                false,
            )?));
        }
        if let Some((receiver, list)) = misreport.receiver {
            receivers.report = Some(hers.insert(self.report(
                receiver,
                receivers,
                list,
                room.numbers(Side::Proposers),
                true,
            )?));
        }
        Ok(())
    }

    /// Checks that `list` reorders the agent's true list, or with `may_shorten` a part
    /// of it, and inverts it into `ranks`.
    pub(super) fn report<'a, A: Agent>(
        &self,
        agent: A,
        truth: &Preferences<'_>,
        list: &'a [u32],
        ranks: &'a mut [u32],
        may_shorten: bool,
    ) -> Result<Report<'a>, Error> {
        self.check_agent(agent)?;
        let locate = |error: Error| error.of(A::SIDE, agent.id());
        rank_whole_list(list, ranks).map_err(locate)?;
        let error = Error::new(ErrorKind::NotAReordering);
        if let Some((position, id)) = first_unlisted(truth, agent.id(), list, ranks) {
            return Err(locate(error.at(position).value(id)));
        }
        if !may_shorten && list.len() != truth.list(agent.id()).len() {
            return Err(locate(error.at(list.len())));
        }
        let agent = agent.id();
        Ok(Report { agent, list, ranks })
    }
}

/// Each proposer's partner, whichever side proposed.
fn matching_of<'w>(engine: &Engine<'_>, room: &mut Room<'w>, proposing: Side) -> Matching<'w> {
    if proposing == Side::Proposers {
        return room.matching(engine);
    }
    let mut matching = room.per_agent();
    engine.write_mirrored_partners(&mut matching);
    Matching(matching.into_slice())
}

/// The first of `ids` whom the agent does not list, with its position. `positions`
/// is the inverse of `ids`; counting through it spares good input a search for each id.
pub(super) fn first_unlisted(
    truth: &Preferences<'_>,
    agent: u32,
    ids: &[u32],
    positions: &[u32],
) -> Option<(usize, u32)> {
    let list = truth.list(agent);
    let is_given = |&rank: &usize| positions.get(list.get(rank) as usize) != Some(&NONE);
    if (0..list.len()).filter(is_given).count() == ids.len() {
        return None;
    }
    let mut given = ids.iter().copied().enumerate();
    given.find(|&(_, id)| truth.rank(agent, id) == Rank::UNLISTED)
}
