//! The full audit: every gain, with the lists that win it.

use core::ops::{ControlFlow, Range};

use super::survey::{Audit, Help};
use crate::base::error::Error;
use crate::base::ids::{Proposer, Rank, Receiver, Side};
use crate::engine::Engine;
use crate::manipulation::exhaustive::Undecided;
use crate::manipulation::finding::{Finding, Manipulation};
use crate::manipulation::options::{Outcomes, Scope};
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// Shows `visit` each way in which these receivers can surely gain, and then each of
    /// these proposers who can win something for the receivers, until it breaks off.
    /// Whoever has no finding can gain nothing in that way.
    ///
    /// ```
    #[doc = include_str!("../../base/doc_market.txt")]
    /// let mut found = Vec::new();
    /// market.audit(workspace, 0..1, 0..0, Scope::Full, |finding| {
    ///     found.push((finding.manipulation, finding.gain));
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// let ways = [Manipulation::Alone, Manipulation::Pair, Manipulation::Shortening];
    /// assert_eq!(found, ways.map(|way| (way, Some(1))));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn audit(
        &self,
        workspace: &mut Workspace,
        receivers: Range<u32>,
        proposers: Range<u32>,
        scope: Scope,
        mut visit: impl FnMut(Finding<'_>) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        for (side, ids) in [(Side::Receivers, &receivers), (Side::Proposers, &proposers)] {
            self.check_range(side, ids.start, ids.end.wrapping_sub(ids.start))?;
        }
        self.with_audit(workspace, |audit| {
            audit.find_accomplices(receivers.clone());
            let mut receivers = receivers.map(Receiver);
            if receivers
                .try_for_each(|her| audit.show_receiver(her, scope, &mut visit))
                .is_continue()
            {
                audit.search.engine.rewind();
                audit.rule_out_push_ups(proposers.clone());
                let _ = proposers
                    .map(Proposer)
                    .try_for_each(|him| audit.show_proposer(him, &mut visit));
            }
        })
    }
}

/// Is shown each finding, and says whether to go on.
trait Visitor: FnMut(Finding<'_>) -> ControlFlow<()> {}

impl<V: FnMut(Finding<'_>) -> ControlFlow<()>> Visitor for V {}

/// A gain of a receiver with one seat. Its lists follow from these few facts, so showing it takes
/// no search. On long lists, each search would walk through most of the stable matchings.
#[derive(Clone, Copy)]
struct OneSeatGain {
    receiver: Receiver,
    truthful: Rank,
    won: Rank,
}

impl Audit<'_, '_> {
    /// For a receiver with one seat the engine may be left at her outcome, from which the next
    /// receiver may go on.
    fn show_receiver(
        &mut self,
        receiver: Receiver,
        scope: Scope,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        if !self.gains_by_shortening(receiver, scope) {
            return ControlFlow::Continue(());
        }
        let truthful = self.search.engine.truthful_cutoff(receiver);
        // With a vacancy she can reject nobody whom she lists, so only shortening helps.
        if self.search.engine.weakest(receiver).is_some() {
            match self.search.engine.profile.seats(receiver) {
                1 => self.show_one_seat_reorderings(receiver, truthful, visit)?,
                _ => self.show_reorderings(receiver, truthful, visit)?,
            }
        }
        if scope == Scope::OneSeat {
            return ControlFlow::Continue(());
        }
        let best_stable = Rank(truthful.0 - self.headroom(receiver));
        match self.one_seat_gain(receiver, truthful, best_stable) {
            Some(gain) => self.show_cut_list(gain, visit),
            None => self.search_and_show(Manipulation::Shortening, (receiver, None), visit),
        }
    }

    /// For a receiver with several seats.
    // Outlined, so that it shares stack with the searches for one seat.
    #[inline(never)]
    fn show_reorderings(
        &mut self,
        receiver: Receiver,
        truthful: Rank,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        self.search_and_show(Manipulation::Alone, (receiver, None), visit)?;
        if let Some(help) = self.best_help(receiver, truthful) {
            let two = (receiver, Some(help.accomplice()));
            self.search_and_show(Manipulation::Accomplice, two, visit)?;
        }
        let (helper, gain) = match self.write_best_pair(receiver) {
            Ok(None) => return ControlFlow::Continue(()),
            Ok(Some((helper, gain))) => (Some(helper), Some(gain)),
            Err(Undecided) => (None, None),
        };
        self.show_outcome(Manipulation::Pair, (receiver, helper), gain, visit)
    }

    /// The same with one seat, where the search for her best pair usually answers for her
    /// alone too.
    fn show_one_seat_reorderings(
        &mut self,
        receiver: Receiver,
        truthful: Rank,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        let found = self.reorderings(receiver);
        let engine = &self.search.engine;
        let anchored = self.one_seat_gain(receiver, truthful, engine.cutoff(receiver));
        let anchored = anchored.zip(found.anchor);
        let helper = found.pair.map(|(helper, _)| helper);
        let idle_helper = (anchored.zip(helper))
            .filter(|&((_, anchor), him)| him != anchor && is_idle(engine, him))
            .map(|(_, him)| (him, engine.partner(him)));
        if found.alone > 0 {
            match anchored {
                Some((gain, anchor)) => self.show_anchored(gain, anchor, None, visit)?,
                None => self.search_and_show(Manipulation::Alone, (receiver, None), visit)?,
            }
        }
        if let Some(help) = self.best_help(receiver, truthful) {
            self.show_accomplice(receiver, truthful, help, visit)?;
        }
        match anchored.filter(|_| idle_helper.is_some()) {
            Some((gain, anchor)) => self.show_anchored(gain, anchor, idle_helper, visit),
            None if helper.is_some() => {
                self.search_and_show(Manipulation::Pair, (receiver, helper), visit)
            }
            None => ControlFlow::Continue(()),
        }
    }

    // Outlined, so that no finding is on the stack during a search.
    #[inline(never)]
    fn show_proposer(&mut self, proposer: Proposer, visit: &mut impl Visitor) -> ControlFlow<()> {
        let gain = self.one_for_all(proposer);
        let Some(kept) = self.search.engine.partner(proposer).filter(|_| gain > 0) else {
            return ControlFlow::Continue(());
        };
        let two = (kept, Some(proposer));
        visit(Finding {
            proposer_partners: Some([kept; 2]),
            ..(self.search).finding(Manipulation::OneForAll, two, Some(gain), |_, _| {})
        })
    }

    /// Does the single call's search, and shows its gain, if any. Leaves the truthful run.
    // Outlined, so that it shares stack with the other searches of the audit.
    #[inline(never)]
    fn search_and_show(
        &mut self,
        manipulation: Manipulation,
        (receiver, proposer): (Receiver, Option<Proposer>),
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        let search = &mut self.search;
        search.engine.rewind();
        search.answer.clear();
        let gain = match (manipulation, proposer) {
            (Manipulation::Alone, _) => Some(search.reorder(receiver, Outcomes::Any)),
            (Manipulation::Accomplice, Some(him)) => Some(search.accomplice(him, receiver)),
            (Manipulation::Pair, Some(him)) => search.pair(him, receiver, Outcomes::Any).ok(),
            (Manipulation::Shortening, _) => Some(search.shorten_if_it_pays(receiver)),
            _ => None,
        };
        if gain == Some(0) {
            search.engine.rewind();
            return ControlFlow::Continue(());
        }
        self.show_outcome(manipulation, (receiver, proposer), gain, visit)
    }

    /// Shows the lists and the outcome that a search has left; without a `gain`, that it is
    /// undecided. Leaves the truthful run.
    // Outlined, so that no finding is on the stack during a search.
    #[inline(never)]
    fn show_outcome(
        &mut self,
        manipulation: Manipulation,
        (receiver, proposer): (Receiver, Option<Proposer>),
        gain: Option<u64>,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        let search = &mut self.search;
        if gain.is_none() {
            search.engine.rewind();
            search.answer.clear();
            return visit(search.finding(manipulation, (receiver, None), None, |_, _| {}));
        }
        let two = (receiver, proposer);
        visit(search.finding(manipulation, two, gain, |engine, partners| {
            engine.list_partners(receiver, partners.new);
            engine.rewind();
            engine.list_partners(receiver, partners.truthful);
        }))
    }
}

/// The findings that need no search.
impl Audit<'_, '_> {
    fn one_seat_gain(&self, receiver: Receiver, truthful: Rank, won: Rank) -> Option<OneSeatGain> {
        (self.search.engine.profile.seats(receiver) == 1).then_some(OneSeatGain {
            receiver,
            truthful,
            won,
        })
    }

    /// She cuts her list after her new partner.
    fn show_cut_list(&mut self, gain: OneSeatGain, visit: &mut impl Visitor) -> ControlFlow<()> {
        let (engine, answer) = (&self.search.engine, &mut self.search.answer);
        answer.clear();
        answer.receiver_truncates(engine, gain.receiver, Rank(gain.won.0 + 1));
        self.show_one_seat_gain(Manipulation::Shortening, gain, None, visit)
    }

    /// She moves her anchor to just below her new partner. An [idle](is_idle) helper makes
    /// that a pair, in which he puts his partner first.
    fn show_anchored(
        &mut self,
        gain: OneSeatGain,
        anchor: Proposer,
        helper: Option<(Proposer, Option<Receiver>)>,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        let (engine, answer) = (&self.search.engine, &mut self.search.answer);
        answer.clear();
        answer.receiver_truncates(engine, gain.receiver, Rank(gain.won.0 + 1));
        answer.receiver_goes_on(engine, gain.receiver, anchor);
        let Some((helper, kept)) = helper else {
            return self.show_one_seat_gain(Manipulation::Alone, gain, None, visit);
        };
        let partner = engine.profile.place(helper, kept);
        answer.proposer_reports(&engine.profile, helper, partner, kept.as_slice());
        self.show_one_seat_gain(Manipulation::Pair, gain, Some(helper), visit)
    }

    /// The accomplice promotes the receiver whom the survey noted.
    fn show_accomplice(
        &mut self,
        receiver: Receiver,
        truthful: Rank,
        help: Help,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        let accomplice = help.accomplice();
        let list = self.search.engine.profile.list(accomplice);
        let promoted = help.pushed_up().and_then(|rank| list.get(rank));
        let gain = self.one_seat_gain(receiver, truthful, help.cutoff());
        let Some((gain, promoted)) = gain.zip(promoted) else {
            return self.search_and_show(
                Manipulation::Accomplice,
                (receiver, Some(accomplice)),
                visit,
            );
        };
        let (engine, answer) = (&self.search.engine, &mut self.search.answer);
        answer.clear();
        answer.pushed_up.push(promoted);
        answer.proposer_pushes_up(&engine.profile, accomplice);
        self.show_one_seat_gain(Manipulation::Accomplice, gain, Some(accomplice), visit)
    }

    // Outlined, so that no finding is on the stack during a search.
    #[inline(never)]
    fn show_one_seat_gain(
        &mut self,
        manipulation: Manipulation,
        gain: OneSeatGain,
        proposer: Option<Proposer>,
        visit: &mut impl Visitor,
    ) -> ControlFlow<()> {
        let (two, ranks) = ((gain.receiver, proposer), gain.truthful.0 - gain.won.0);
        let search = &mut self.search;
        visit(
            search.finding(manipulation, two, Some(ranks.into()), |engine, partners| {
                let list = engine.profile.list(gain.receiver);
                partners.truthful.extend(list.get(gain.truthful));
                partners.new.extend(list.get(gain.won));
            }),
        )
    }
}

/// Whether taking back his rejected proposals would change no pointer, since he is nobody's best
/// suitor, or he is unmatched and must make them all. The search for a pair with him would then
/// end in the present matching, and find the same anchor.
fn is_idle(engine: &Engine<'_>, proposer: Proposer) -> bool {
    let made = engine.proposals_made(proposer).0 as usize;
    let mut offers = engine.profile.offers(proposer, Rank(0)).take(made);
    engine.partner(proposer).is_none()
        || offers.all(|(receiver, _)| engine.best_suitor(receiver) != Some(proposer))
}
