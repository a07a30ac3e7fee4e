//! What a held workspace keeps after its scratch memory. In order: the market's digest, the
//! engine's finished run, the last matching that was lent out, and the audit's survey.

use core::num::NonZeroU64;

use super::survey::survey_numbers;
use crate::base::ids::{NONE, Proposer};
use crate::base::memory::take_mut;
use crate::base::slots::{IdList, PerAgent};
use crate::base::views::Matching;
use crate::engine::Engine;
use crate::market::Market;

const DIGEST_NUMBERS: usize = 2;

/// The parts that a query has not taken yet. There are none unless they are its market's.
#[derive(Default)]
pub(super) struct Kept<'a> {
    run: Option<&'a mut [u32]>,
    results: &'a mut [u32],
}

/// The parts after the run.
pub(super) struct Results<'a> {
    pub matching: LastMatching<'a>,
    /// How many steps of the survey are done.
    pub steps_done: &'a mut u32,
    pub survey: &'a mut [u32],
}

/// The truthful matching, except for the few proposers whom the last answer moved. So the
/// next answer's matching costs only its own changes and those.
pub(super) struct LastMatching<'a> {
    partners: &'a mut [u32],
    /// Room for every proposer, of whom the first `moved_count` may have other partners.
    moved: &'a mut [u32],
    moved_count: &'a mut u32,
}

const fn run_numbers([proposers, receivers]: [u32; 2]) -> usize {
    let [per_proposer, per_receiver] = Engine::HELD_NUMBERS;
    per_proposer * proposers as usize + per_receiver * receivers as usize
}

/// Two counts, two arrays for the matching, and the survey.
const fn result_numbers(counts @ [proposers, _]: [u32; 2]) -> usize {
    2 + 2 * proposers as usize + survey_numbers(counts)
}

impl<'a> Kept<'a> {
    /// The numbers that all the parts take.
    pub const fn numbers(counts: [u32; 2]) -> usize {
        DIGEST_NUMBERS + run_numbers(counts) + result_numbers(counts)
    }

    /// Says in `numbers` that what follows belongs to the market with this digest.
    pub fn label(numbers: &mut [u32], digest: NonZeroU64) {
        if let Some(label) = numbers.first_chunk_mut() {
            *label = halves(digest);
        }
    }

    /// The parts in `numbers`, if they were made from the market as it is now.
    pub fn find(numbers: &'a mut [u32], market: &Market, counts: [u32; 2]) -> Self {
        match numbers.split_first_chunk_mut() {
            Some((label, mut results)) if Some(*label) == market.digest().map(halves) => {
                let run = Some(take_mut(&mut results, run_numbers(counts)));
                Kept { run, results }
            }
            _ => Kept::default(),
        }
    }

    #[cfg(feature = "groups")]
    pub fn reborrow(&mut self) -> Kept<'_> {
        Kept {
            run: self.run.as_deref_mut(),
            results: self.results,
        }
    }

    /// The engine's part.
    pub fn take_run(&mut self) -> Option<&'a mut [u32]> {
        self.run.take()
    }

    pub fn take_results(&mut self, [proposers, _]: [u32; 2]) -> Option<Results<'a>> {
        let ([moved_count, steps_done], mut rest) =
            core::mem::take(&mut self.results).split_first_chunk_mut()?;
        Some(Results {
            matching: LastMatching {
                partners: take_mut(&mut rest, proposers as usize),
                moved: take_mut(&mut rest, proposers as usize),
                moved_count,
            },
            steps_done,
            survey: rest,
        })
    }
}

fn halves(digest: NonZeroU64) -> [u32; DIGEST_NUMBERS] {
    [digest.get() as u32, (digest.get() >> 32) as u32]
}

impl<'a> LastMatching<'a> {
    /// Writes the whole matching of the truthful run.
    pub fn start(self, engine: &Engine<'_>) {
        engine.write_partners(&mut PerAgent::new(self.partners));
        *self.moved_count = 0;
    }

    /// Makes it the engine's present matching.
    pub fn update(self, engine: &Engine<'_>) -> Matching<'a> {
        let mut partners = PerAgent::<Proposer>::new(self.partners);
        let partner_of = |proposer| engine.partner(proposer).map_or(NONE, |partner| partner.0);
        for &proposer in self.moved.iter().take(*self.moved_count as usize) {
            partners.set(Proposer(proposer), partner_of(Proposer(proposer)));
        }
        let mut moved = IdList::new(self.moved);
        for proposer in engine.changed_proposers() {
            partners.set(proposer, partner_of(proposer));
            moved.push(proposer);
        }
        *self.moved_count = moved.ids().len() as u32;
        Matching(partners.into_slice())
    }
}
