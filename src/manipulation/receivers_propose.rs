//! The audit when the receivers propose, which the paper does not treat.
//!
//! The outcome is then the receivers' best stable matching. The searches still start from the
//! run in which the proposers propose, and reach that matching by trades.
//! `docs/review.md` argues why no report wins more than those found here.

use core::ops::{ControlFlow, Range};

use super::finding::{Finding, Manipulation};
use super::search::Search;
use crate::base::error::Error;
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side, someone};
use crate::engine::Engine;
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// As [`Market::audit`], for a market in which the receivers propose. It shows each of these
    /// receivers, and then each of these proposers, who can gain by a misreport of their own.
    ///
    /// A receiver's best sure gain is a [`Manipulation::Shortening`], and a proposer's best a
    /// [`Manipulation::Truncation`]. No other report wins them more. Misreports by several
    /// agents together are not examined.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut lists = Vec::new();
    /// market.audit_receivers_proposing(workspace, 0..3, 0..3, |finding| {
    ///     lists.push((finding.proposer, finding.proposer_list.as_slice().to_vec()));
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(lists, [(Some(Proposer(0)), vec![1]), (Some(Proposer(1)), vec![0])]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn audit_receivers_proposing(
        &self,
        workspace: &mut Workspace,
        receivers: Range<u32>,
        proposers: Range<u32>,
        mut visit: impl FnMut(Finding<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        for (side, ids) in [(Side::Receivers, &receivers), (Side::Proposers, &proposers)] {
            self.check_range(side, ids.start, ids.end.wrapping_sub(ids.start))?;
        }
        let mut room = workspace.room(self)?;
        let mut search = Search::new(&mut room, self.loaded()?);
        room.prepare_search(&mut search.engine);
        for receiver in receivers.map(Receiver) {
            let finding = search.shortening_from_her_best(receiver);
            if finding.is_some_and(|finding| visit(finding).is_break()) {
                return Ok(());
            }
        }
        if proposers.is_empty() {
            return Ok(());
        }
        let mut outcome = room.per_agent();
        search.engine.descend(|_, _| {});
        search.engine.write_partners(&mut outcome);
        search.engine.roll_back();
        for proposer in proposers.map(Proposer) {
            let finding = search.truncation(proposer, someone(outcome.get(proposer)));
            if finding.is_some_and(|finding| visit(finding).is_break()) {
                break;
            }
        }
        Ok(())
    }
}

impl Search<'_, '_> {
    /// Her best by shortening, counted from her best stable set. With one seat that set
    /// is her best by shortening too.
    fn shortening_from_her_best(&mut self, receiver: Receiver) -> Option<Finding<'_>> {
        if self.engine.profile.seats(receiver) <= 1 {
            return None;
        }
        trade_to_her_best_stable_set(&mut self.engine, receiver);
        self.answer.clear();
        let gain = self.shorten_if_it_pays(receiver);
        if gain == 0 {
            self.engine.rewind();
            return None;
        }
        let (way, who) = (Manipulation::Shortening, (receiver, None));
        Some(self.finding(way, who, Some(gain), |engine, partners| {
            engine.list_partners(receiver, partners.new);
            engine.rewind();
            trade_to_her_best_stable_set(engine, receiver);
            engine.list_partners(receiver, partners.truthful);
            engine.rewind();
        }))
    }

    /// He cuts his list after his best stable partner, who is his partner in the engine.
    fn truncation(&mut self, proposer: Proposer, outcome: Option<Receiver>) -> Option<Finding<'_>> {
        let (outcome, best) = (outcome?, self.engine.partner(proposer)?);
        if outcome == best {
            return None;
        }
        let profile = &self.engine.profile;
        let [before, after] = [outcome, best].map(|partner| profile.rank(proposer, partner).0);
        let kept = profile.list(proposer).above(Rank(after + 1));
        self.answer.clear();
        self.answer.proposer_list.extend(kept.iter());
        let (who, gain) = ((Receiver(NONE), Some(proposer)), u64::from(before - after));
        Some(Finding {
            proposer_partners: Some([outcome, best]),
            ..self.finding(Manipulation::Truncation, who, Some(gain), |_, _| {})
        })
    }
}

fn trade_to_her_best_stable_set(engine: &mut Engine<'_>, receiver: Receiver) {
    while engine.trade_up(receiver, None) {
        engine.commit();
    }
    engine.roll_back();
}
