//! A proposer's menu: the receivers whom he can get by some report. O(n²).
//!
//! Pushing a receiver up costs him his partner exactly when she is on it. She is
//! off it when, in the market without him, she can trade up until she would
//! reject him. Trying each such trade and undoing the failures would cost a
//! chain for each receiver on the menu; following the chains before making them
//! costs one pass in all.

use crate::engine::Engine;
use crate::ids::{NONE, Proposer, Receiver, someone};
use crate::slots::{IdList, PerAgent};

// A receiver's mark is one of these or, on the path, the receiver before her.
const UNSEEN: u32 = NONE - 1;
const STUCK: u32 = NONE - 2;

/// Moves a run through its stable matchings, towards the receivers' best.
pub(super) struct Descent<'a> {
    marks: PerAgent<'a, Receiver>,
}

impl<'a> Descent<'a> {
    pub fn new(marks: &'a mut PerAgent<'_, Receiver>) -> Self {
        marks.fill(UNSEEN);
        Descent {
            marks: marks.reborrow(),
        }
    }

    /// Whether the receiver would reject the proposer in some stable matching.
    #[inline(always)]
    pub fn can_reject(
        &mut self,
        engine: &mut Engine<'_>,
        receiver: Receiver,
        proposer: Proposer,
    ) -> bool {
        while engine.accepts(receiver, proposer) {
            if self.marks.get(receiver) == STUCK {
                return false;
            }
            self.improve(engine, receiver);
        }
        true
    }

    /// Trades `start` up once, or finds that she is stuck at her best.
    ///
    /// Each receiver on the path is where the last one's weakest would go. A path
    /// that closes is a rotation, and is traded. One that meets a vacancy, a list's
    /// end or a stuck receiver is stuck all along.
    #[inline(always)]
    fn improve(&mut self, engine: &mut Engine<'_>, start: Receiver) {
        self.marks.set(start, NONE);
        let mut end = Some(start);
        while let Some(last) = end {
            let next = engine
                .weakest(last)
                .and_then(|weakest| engine.next_choice(weakest));
            end = match next.map(|next| (next, self.marks.get(next))) {
                None | Some((_, STUCK)) => self.unwind(last, start, STUCK),
                Some((next, UNSEEN)) => {
                    self.marks.set(next, last.0);
                    Some(next)
                }
                Some((next, _)) => {
                    engine.trade_up(next, None);
                    self.unwind(last, next, UNSEEN)
                }
            };
        }
    }

    /// Takes the path from `last` back to `first` off, and returns its new end.
    fn unwind(&mut self, mut last: Receiver, first: Receiver, mark: u32) -> Option<Receiver> {
        loop {
            let before = someone(self.marks.get(last));
            self.marks.set(last, mark);
            if last == first {
                return before;
            }
            last = before?;
        }
    }
}

/// Makes `off_menu` the part of the proposer's list that is off his menu. The
/// engine holds the run without him, before and after, and saves it.
pub(super) fn collect_off_menu(
    engine: &mut Engine<'_>,
    proposer: Proposer,
    marks: &mut PerAgent<'_, Receiver>,
    off_menu: &mut IdList<'_, Receiver>,
) {
    engine.save();
    let mut descent = Descent::new(marks);
    off_menu.clear();
    for receiver in engine.profile.list(proposer).iter() {
        if descent.can_reject(engine, receiver, proposer) {
            off_menu.push(receiver);
        }
    }
    engine.restore();
}
