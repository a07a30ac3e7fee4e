//! The memory in which an audit notes what it learns of the whole market.

use crate::base::ids::{Proposer, Receiver};
use crate::base::memory::take_mut;
use crate::base::slots::PerAgent;

/// A number for each receiver and two for each proposer.
pub(super) const fn survey_numbers([proposers, receivers]: [u32; 2]) -> usize {
    2 * proposers as usize + receivers as usize
}

/// Scratch memory, or the part of a held workspace that lasts from one audit to the next.
pub(crate) struct SurveyMemory<'a> {
    pub by_receiver: PerAgent<'a, Receiver>,
    pub by_proposer: PerAgent<'a, Proposer, [u32; 2]>,
    /// How many steps of the survey are done, if the memory lasts.
    #[cfg(feature = "held")]
    pub(super) steps_done: Option<&'a mut u32>,
}

impl<'a> SurveyMemory<'a> {
    pub(super) fn carve(mut numbers: &'a mut [u32], [_, receivers]: [u32; 2]) -> Self {
        SurveyMemory {
            by_receiver: PerAgent::new(take_mut(&mut numbers, receivers as usize)),
            by_proposer: PerAgent::new(numbers.as_chunks_mut().0),
            #[cfg(feature = "held")]
            steps_done: None,
        }
    }

    /// Whether an earlier call has left the result of this step. Steps count from 1.
    pub fn has_done(&self, _step: u32) -> bool {
        #[cfg(feature = "held")]
        if let Some(done) = &self.steps_done {
            return **done >= _step;
        }
        false
    }

    pub fn note_done(&mut self, _step: u32) {
        #[cfg(feature = "held")]
        if let Some(done) = &mut self.steps_done {
            **done = _step;
        }
    }
}
