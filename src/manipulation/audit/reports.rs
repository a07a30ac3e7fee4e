//! The audit as a report of fixed size for each agent, which suits receivers with one seat.

use super::survey::Audit;
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver, Side};
use crate::market::Market;
use crate::workspace::Workspace;

/// The best that a receiver can get by one kind of manipulation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Best {
    /// Its partner then.
    pub partner: Option<Proposer>,
    /// Ranks won.
    pub gain: u32,
    /// The lowest-numbered proposer with whose help it wins them, if it needs one.
    pub accomplice: Option<Proposer>,
}

/// What a receiver with one seat can gain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReceiverReport {
    /// The truthful partner.
    pub partner: Option<Proposer>,
    /// By self manipulation.
    pub alone: Best,
    /// By any one accomplice, without regret.
    pub accomplice: Best,
    /// As a pair with any one proposer, over [`Outcomes::Any`](crate::manipulation::Outcomes::Any).
    pub pair: Best,
}

/// What a proposer can win for the receivers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ProposerReport {
    /// The truthful partner.
    pub partner: Option<Receiver>,
    /// The gain of [`Market::one_for_all`].
    pub gain: u64,
    /// The size of a minimum push-up set.
    pub push_ups: u32,
}

impl Market {
    /// Visits `count` receivers from `first` on, each with its report. One who does
    /// not have exactly one seat has none: [`Market::audit`] examines it too.
    ///
    /// ```
    #[doc = include_str!("../../base/doc_market.txt")]
    /// let mut gains = Vec::new();
    /// market.audit_receivers(workspace, Receiver(0), 3, |_, report| gains.push(report.unwrap().alone.gain))?;
    /// assert_eq!(gains, [1, 1, 0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn audit_receivers(
        &self,
        workspace: &mut Workspace,
        first: Receiver,
        count: u32,
        mut visit: impl FnMut(Receiver, Option<ReceiverReport>),
    ) -> Result<(), Error> {
        let receivers = self.check_range(Side::Receivers, first.0, count)?;
        self.with_audit(workspace, |audit| {
            audit.find_accomplices(receivers.clone());
            for receiver in receivers.map(Receiver) {
                let one_seat = audit.search.engine.profile.seats(receiver) == 1;
                visit(receiver, one_seat.then(|| audit.report(receiver)));
            }
        })
    }

    /// Visits `count` proposers from `first` on, each with its report.
    pub fn audit_proposers(
        &self,
        workspace: &mut Workspace,
        first: Proposer,
        count: u32,
        mut visit: impl FnMut(Proposer, ProposerReport),
    ) -> Result<(), Error> {
        let proposers = self.check_range(Side::Proposers, first.0, count)?;
        self.with_audit(workspace, |audit| {
            audit.rule_out_push_ups(proposers.clone());
            for proposer in proposers.map(Proposer) {
                let report = ProposerReport {
                    gain: audit.one_for_all(proposer),
                    push_ups: audit.search.answer.pushed_up.ids().len() as u32,
                    partner: audit.search.engine.partner(proposer),
                };
                visit(proposer, report);
            }
        })
    }
}

impl Audit<'_, '_> {
    fn report(&mut self, receiver: Receiver) -> ReceiverReport {
        let mut truthful = self.search.engine.cutoff(receiver);
        let (mut alone, mut accomplice, mut pair) = (0, None, None);
        if self.headroom(receiver) > 0 {
            truthful = self.search.engine.truthful_cutoff(receiver);
            accomplice = self.best_help(receiver, truthful);
            let found = self.reorderings(receiver);
            (alone, pair) = (found.alone, found.pair);
        }
        let list = self.search.engine.profile.list(receiver);
        let best = |gain: u32, accomplice| Best {
            partner: list.get(Rank(truthful.0 - gain)),
            gain,
            accomplice,
        };
        let nothing = best(0, None);
        ReceiverReport {
            partner: nothing.partner,
            alone: best(alone as u32, None),
            accomplice: accomplice.map_or(nothing, |help| {
                best(truthful.0 - help.cutoff().0, Some(help.accomplice()))
            }),
            pair: pair.map_or(nothing, |(him, gain)| best(gain as u32, Some(him))),
        }
    }
}
