//! What an audit learns of the whole market before it turns to single agents: who can
//! gain at all, and each receiver's best accomplice.

use core::ops::Range;

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Proposer, Rank, Receiver, Side};
use crate::base::slots::IdList;
use crate::engine::Engine;
use crate::manipulation::menu::NoRegretSet;
use crate::manipulation::options::PushUps;
use crate::manipulation::search::{MAY_PUSH_UP, Search};
use crate::market::Market;
use crate::workspace::{SurveyMemory, Workspace};

// The steps of the survey, in order. A held workspace takes each once.
const ROTATIONS: u32 = 1;
const ACCOMPLICES: u32 = 2;

pub(super) struct Audit<'s, 'a> {
    pub search: &'s mut Search<'a, 'a>,
    /// For each receiver her [headroom](Audit::headroom), and her best [`Help`]. That is filed
    /// under her weakest truthful partner, as a workspace has room for it only by proposer.
    survey: SurveyMemory<'a>,
}

/// What an accomplice does for a receiver, packed so that less is better: the cutoff that he
/// wins her and his id, in 24 bits each, and then his rank for the one whom he pushes up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Help([u32; 2]);

impl Help {
    const NOBODY: Help = Help([NONE; 2]);
    /// Stands for this rank and every worse one.
    const FAR_DOWN: u32 = 0xFFFF;

    fn new(cutoff: Rank, Proposer(accomplice): Proposer, pushed_up: Rank) -> Self {
        let pushed_up = pushed_up.0.min(Help::FAR_DOWN);
        Help([
            cutoff.0 << 8 | accomplice >> 16,
            accomplice << 16 | pushed_up,
        ])
    }

    pub fn cutoff(self) -> Rank {
        Rank(self.0[0] >> 8)
    }

    pub fn accomplice(self) -> Proposer {
        Proposer((self.0[0] & 0xFF) << 16 | self.0[1] >> 16)
    }

    /// Nothing if she is too far down his list for the bits that are left.
    pub fn pushed_up(self) -> Option<Rank> {
        Some(Rank(self.0[1] & Help::FAR_DOWN)).filter(|rank| rank.0 < Help::FAR_DOWN)
    }
}

/// A receiver on each rotation that can be made from the truthful matching.
struct ExposedRotations<'s, 'a>(&'s IdList<'a, Receiver>);

impl<'s, 'a> ExposedRotations<'s, 'a> {
    fn find(engine: &mut Engine<'_>, memory: &'s mut IdList<'a, Receiver>) -> Self {
        engine.list_exposed_rotations(memory);
        ExposedRotations(memory)
    }

    fn any_is_left_without(&self, engine: &mut Engine<'_>, proposer: Proposer) -> bool {
        engine.remove(proposer);
        let is_left = self.0.ids().iter().any(|on| engine.meets_a_rotation(on));
        engine.roll_back();
        is_left
    }
}

impl Market {
    /// Runs and surveys the rotations, unless the workspace holds both, and lends the result to
    /// `examine`. Returning it instead would copy it on the stack.
    pub(super) fn with_audit(
        &self,
        workspace: &mut Workspace,
        examine: impl FnOnce(&mut Audit<'_, '_>),
    ) -> Result<(), Error> {
        let (mut room, market) = (workspace.room(self)?, self.loaded()?);
        let search = &mut Search::new(&mut room, market);
        room.prepare_search(&mut search.engine);
        let survey = room.survey();
        let mut audit = Audit { search, survey };
        audit.survey_rotations();
        examine(&mut audit);
        Ok(())
    }

    pub(crate) fn check_range(
        &self,
        side: Side,
        first: u32,
        count: u32,
    ) -> Result<Range<u32>, Error> {
        match first.checked_add(count) {
            Some(end) if end <= self.count(side) => Ok(first..end),
            _ => Err(Error::new(ErrorKind::IdOutOfRange)
                .of(side, first)
                .value(count)),
        }
    }
}

impl Audit<'_, '_> {
    /// How far her cutoff rises from the truthful matching to her best stable one.
    pub fn headroom(&self, receiver: Receiver) -> u32 {
        self.survey.by_receiver.get(receiver)
    }

    /// Her best help from one accomplice, after [`Audit::find_accomplices`]. `truthful` is
    /// her truthful cutoff.
    pub fn best_help(&self, receiver: Receiver, truthful: Rank) -> Option<Help> {
        if self.headroom(receiver) == 0 {
            return None;
        }
        let weakest = self.search.engine.profile.list(receiver).get(truthful)?;
        Some(Help(self.survey.by_proposer.get(weakest))).filter(|&help| help != Help::NOBODY)
    }

    /// Makes every rotation once, to find each receiver's headroom. A push-up moves anyone only
    /// if she accepts him now and rejects him in another stable matching, so it tags those.
    fn survey_rotations(&mut self) {
        if self.survey.has_done(ROTATIONS) {
            return;
        }
        let (engine, headroom) = (&mut self.search.engine, &mut self.survey.by_receiver);
        engine.descend(|_, _| {});
        for receiver in engine.profile.agents() {
            headroom.set(receiver, engine.cutoff(receiver).0);
        }
        engine.roll_back();
        for receiver in engine.profile.agents() {
            let (best, cutoff) = (Rank(headroom.get(receiver)), engine.cutoff(receiver));
            headroom.set(receiver, cutoff.0 - best.0);
            let passed = engine.profile.offers(receiver, best);
            for (proposer, rank) in passed.take((cutoff.0 - best.0) as usize) {
                if rank != Rank::UNLISTED && engine.partner(proposer) != Some(receiver) {
                    engine.set_tag(proposer, MAY_PUSH_UP, true);
                }
            }
        }
        self.survey.note_done(ROTATIONS);
    }

    /// A push-up moves anyone only if a rotation can be made without him, and taking him out
    /// exposes no new one. So the few that are exposed now settle it for many proposers.
    pub fn rule_out_push_ups(&mut self, proposers: Range<u32>) {
        let engine = &mut self.search.engine;
        // The test may visit every receiver, which a short list does not repay.
        let is_worth_testing = |engine: &Engine<'_>, proposer| {
            engine.is_tagged(proposer, MAY_PUSH_UP)
                && 2 * engine.profile.len(proposer) >= engine.profile.receivers.count() as usize
        };
        let proposers = proposers.map(Proposer);
        if self.survey.has_done(ACCOMPLICES)
            || !proposers.clone().any(|him| is_worth_testing(engine, him))
        {
            return;
        }
        let mut loan = self.search.answer.lend();
        let exposed = ExposedRotations::find(engine, loan.receivers());
        for proposer in proposers {
            if is_worth_testing(engine, proposer) {
                let may_push_up = exposed.any_is_left_without(engine, proposer);
                engine.set_tag(proposer, MAY_PUSH_UP, may_push_up);
            }
        }
    }

    /// A proposer's one-for-all outcome is every receiver's best with his help (the paper's
    /// Theorem 2), so one search for each proposer serves all receivers. It is skipped if
    /// none of `receivers` has headroom.
    pub fn find_accomplices(&mut self, mut receivers: Range<u32>) {
        if self.survey.has_done(ACCOMPLICES)
            || receivers.all(|receiver| self.headroom(Receiver(receiver)) == 0)
        {
            return;
        }
        self.survey.by_proposer.fill(Help::NOBODY.0);
        self.rule_out_push_ups(0..self.search.engine.profile.proposers.count());
        for accomplice in self.search.engine.profile.agents() {
            if self.search.engine.is_tagged(accomplice, MAY_PUSH_UP) {
                let moves_anyone = self.note_help_of(accomplice);
                (self.search.engine).set_tag(accomplice, MAY_PUSH_UP, moves_anyone);
            }
        }
        self.survey.note_done(ACCOMPLICES);
    }

    /// Makes his no-regret push-ups in turn, and returns whether any moves anyone. The one
    /// that takes a receiver to her last cutoff does as much for her alone.
    fn note_help_of(&mut self, accomplice: Proposer) -> bool {
        let (engine, helps) = (&mut self.search.engine, &mut self.survey.by_proposer);
        let mut loan = self.search.answer.lend();
        let no_regret = NoRegretSet::find(engine, accomplice, PushUps::Fewest, loan.receivers());
        let mut moves_anyone = false;
        for pushed_up in no_regret.receivers.iter() {
            if !engine.push_up(accomplice, pushed_up) {
                continue;
            }
            moves_anyone = true;
            let pushed_up = engine.profile.rank(accomplice, pushed_up);
            for (dropped, left) in engine.changes() {
                if let Some(left) = left {
                    let help = Help::new(engine.cutoff(left), accomplice, pushed_up);
                    helps.set(dropped, help.min(Help(helps.get(dropped))).0);
                }
            }
        }
        engine.roll_back();
        moves_anyone
    }

    /// Writes his list, and returns his gain. The engine ends as it began.
    pub fn one_for_all(&mut self, proposer: Proposer) -> u64 {
        self.search.answer.clear();
        if !self.search.engine.is_tagged(proposer, MAY_PUSH_UP) {
            return 0;
        }
        let gain = self.search.one_for_all(proposer, PushUps::Fewest);
        self.search.engine.roll_back();
        gain
    }
}
