//! A receiver misreports for herself: self manipulation, in which she reorders her list (the
//! paper's Section 2), and shortening, which the paper does not cover.
//!
//! By the paper's Lemma 1 it suffices to try each list that begins with two chosen proposers,
//! with a run for each. Here she trades up from the truthful run instead, for as long as an
//! anchor is left, and may have any number of seats.

use super::goal::{Condition, Goal};
use super::options::Outcomes;
use super::routes::Anchors;
use super::search::Search;
use super::strategy::Strategy;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Proposer, Rank, Receiver, Side};
use crate::base::views::Ids;
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// Self manipulation (the paper's Section 2): the best sure gain that a receiver can get by
    /// reordering its own list. With one seat, the list promotes at most one proposer, and the
    /// outcome is stable. Unlike the paper, this takes any number of seats.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let strategy = market.self_manipulation(workspace, Receiver(0))?;
    /// assert_eq!(strategy.matching.partner(Proposer(0)), Some(Receiver(0)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn self_manipulation<'w>(
        &self,
        workspace: &'w mut Workspace,
        receiver: Receiver,
    ) -> Result<Strategy<'w>, Error> {
        self.check_agent(receiver)?;
        self.strategy(workspace, |search| {
            Ok(search.reorder(receiver, Outcomes::Any))
        })
    }

    /// As [`Market::self_manipulation`], but the receiver may also leave proposers out, which
    /// the paper does not cover. No other report, such as fewer seats, wins more.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let strategy = market.shortening_manipulation(workspace, Receiver(0))?;
    /// assert_eq!((strategy.receiver_list.as_slice(), strategy.gain), (&[0][..], 1));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn shortening_manipulation<'w>(
        &self,
        workspace: &'w mut Workspace,
        receiver: Receiver,
    ) -> Result<Strategy<'w>, Error> {
        self.check_agent(receiver)?;
        self.strategy(workspace, |search| Ok(search.shorten(receiver)))
    }

    /// Every partner, better or worse, that a receiver with one seat can get by reordering its
    /// own list, in its true order. These are its partners under the lists of the paper's Lemma
    /// 1.
    ///
    /// With several seats this is [`ErrorKind::Unsupported`]: whether it can get one proposer
    /// then depends on whom else it takes. [`Market::self_manipulation`] gives its best set,
    /// and it can get any one of [`Market::proposers_of`] whom it lists.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// assert_eq!(market.attainable_partners(workspace, Receiver(0))?.as_slice(), [0, 1, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn attainable_partners<'w>(
        &self,
        workspace: &'w mut Workspace,
        receiver: Receiver,
    ) -> Result<Ids<'w, Proposer>, Error> {
        self.check_agent(receiver)?;
        if self.seats().get(receiver.0 as usize) != Some(&1) {
            return Err(Error::new(ErrorKind::Unsupported).of(Side::Receivers, receiver.0));
        }
        let mut room = workspace.room(self)?;
        let mut search = Search::new(&mut room, self.loaded()?);
        room.prepare_search(&mut search.engine);
        search.list_attainable(receiver);
        Ok(search.answer.receiver_list.into_ids())
    }
}

impl Search<'_, '_> {
    /// Writes her list, and returns her gain. With a vacancy she has no suitor, and gains nothing.
    pub(super) fn reorder(&mut self, receiver: Receiver, outcomes: Outcomes) -> u64 {
        let mut goal = Goal::new(receiver, Condition::Anchor);
        if outcomes == Outcomes::StableOnly {
            goal = goal.freezing_only_above(Rank(0));
        }
        self.collect_suitors(receiver);
        let gain = self.trade_greedily(&mut goal);
        match goal.anchor(self).filter(|_| gain > 0) {
            Some(anchor) => self.answer.receiver_anchors(&self.engine, receiver, anchor),
            None => self.answer.receiver_is_truthful(&self.engine, receiver),
        }
        gain
    }

    /// Writes her list if she gains, and returns her gain.
    pub(super) fn shorten_if_it_pays(&mut self, receiver: Receiver) -> u64 {
        let gain = self.trade_greedily(&mut Goal::new(receiver, Condition::Nothing));
        if gain > 0 {
            self.answer.receiver_shortens(&self.engine, receiver);
        }
        gain
    }

    fn shorten(&mut self, receiver: Receiver) -> u64 {
        self.engine.prepare_long_walk();
        self.answer.receiver_is_truthful(&self.engine, receiver);
        self.shorten_if_it_pays(receiver)
    }

    /// All who propose to her under the truth are attainable, and then each whom a
    /// trade brings, for as long as an anchor is left.
    fn list_attainable(&mut self, receiver: Receiver) {
        self.collect_suitors(receiver);
        let (mut anchors, engine) = (Anchors::default(), &self.engine);
        let mut partner = engine.weakest(receiver).zip(Some(engine.cutoff(receiver)));
        self.engine.shut(receiver);
        while let Some(attained) = partner {
            self.engine.commit();
            partner = (anchors.best(self, receiver))
                .and_then(|_| self.engine.swap_out(receiver, attained))
                .filter(|_| anchors.best(self, receiver).is_some());
        }
        self.engine.roll_back();
        for (proposer, rank) in self.engine.profile.offers(receiver, Rank(0)) {
            if rank < self.engine.proposals_made(proposer) {
                self.answer.receiver_list.push(proposer);
            }
        }
    }
}
