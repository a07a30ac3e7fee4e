//! School markets: short lists of applications, and receivers who rank their applicants.

use super::generator::Random;
#[cfg(feature = "sparse")]
use super::spread::order_positions;
use crate::base::error::Error;
use crate::base::ids::{Rank, Side};
use crate::market::block::{Market, Parts};
use crate::market::dense::{OpenTables, Tables};
use crate::market::header::Kind;
use crate::market::lists::{Rows, Stage};
use crate::market::order::{mix, sort_by_key};
#[cfg(feature = "sparse")]
use crate::market::sparse::Arena;

/// Streams 0 and 1 are the sides' in [`Market::generate`].
const STREAM: u64 = 2;

/// The bit of a receiver's popularity that is set while she is on the list being drawn.
const LISTED: u32 = 1;

impl Market {
    /// Loads both sides and the seats with a random school market.
    ///
    /// Each proposer draws `list_len` receivers, or all if there are fewer, by a
    /// popularity of e²ᵘ with u uniform. Each receiver ranks its applicants by half merit,
    /// which all see alike, and half its own noise. The seats add up to the proposers,
    /// and are shared evenly. Market number `index` of a seed is the same in either storage.
    ///
    /// A sparse market needs room for the applications on both sides, or nothing changes.
    ///
    /// ```
    /// # use twosided::*;
    /// let mut market = FixedMarket::<20, 4>::new();
    /// market.reset(20, 4)?.generate_schools(2, 42, 0)?;
    /// assert_eq!(market.entries(Side::Receivers)?, 40);
    /// assert_eq!(market.seats(), [5; 4]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn generate_schools(&mut self, list_len: u32, seed: u64, index: u64) -> Result<(), Error> {
        let [proposers, receivers] =
            [Side::Proposers, Side::Receivers].map(|side| self.count(side));
        let list_len = list_len.min(receivers);
        for side in [Side::Proposers, Side::Receivers] {
            let entries = u64::from(proposers) * u64::from(list_len);
            self.check_room(side, entries, core::iter::empty())?;
        }
        let mut random = Random::new(seed, index, STREAM);
        let priorities = Priorities {
            merit: random.next(),
            noise: random.next(),
        };
        let parts = self.parts(Side::Proposers);
        parts.stage.keys.fill_with(|| popularity(random.fraction()));
        for (seats, receiver) in parts.seats.iter_mut().zip(0..receivers) {
            *seats = proposers / receivers + u32::from(receiver < proposers % receivers);
        }

        self.set_loaded(Side::Receivers, false);
        let list_len = list_len as usize;
        self.store_side(Side::Proposers, &mut Applications { list_len, random })?;
        match self.kind() {
            Kind::Dense => self.rank_dense_applicants(priorities),
            #[cfg(feature = "sparse")]
            Kind::Sparse => self.rank_sparse_applicants(priorities),
        }
        self.finish_side(Side::Receivers);
        Ok(())
    }

    // Outlined for the stack budget: it shares stack with the loading.
    #[inline(never)]
    fn rank_dense_applicants(&mut self, priorities: Priorities) {
        let Parts {
            counts,
            stage,
            index,
            mut cells,
            other_cells,
            ..
        } = self.parts(Side::Receivers);
        let his_cells = other_cells.into_first(usize::MAX);
        OpenTables::new(Side::Receivers, counts, index, cells.reborrow()).clear();
        for receiver in 0..Side::Receivers.pick(counts) {
            let his = Tables::new(Side::Proposers, counts, index, his_cells);
            let applicants =
                (0..his.lens.len() as u32).filter(|&id| his.rank(id, receiver) != Rank::UNLISTED);
            let mut len = 0;
            for (slot, proposer) in stage.list.iter_mut().zip(applicants) {
                *slot = proposer;
                len += 1;
            }
            let list = stage.list.get_mut(..len).unwrap_or_default();
            sort_by_key(list, |id| (priorities.key(receiver, id), id));
            OpenTables::new(Side::Receivers, counts, index, cells.reborrow())
                .replace(receiver, list);
        }
    }

    #[cfg(feature = "sparse")]
    // Outlined for the stack budget: it shares stack with the linking.
    #[inline(never)]
    fn rank_sparse_applicants(&mut self, priorities: Priorities) {
        let mut parts = self.parts(Side::Receivers);
        let arenas = Arena::both(
            Side::Receivers,
            parts.counts,
            parts.index,
            [parts.cells, parts.other_cells],
        );
        let Some([mut hers, mut his]) = arenas else {
            return;
        };
        hers.list_applicants(&mut his, |receiver, ids, spare| {
            for (key, &id) in spare.iter_mut().zip(ids.iter()) {
                *key = priorities.key(receiver, id);
            }
            let positions = order_positions(spare, &mut parts.stage);
            spare.iter_mut().zip(&*ids).for_each(|(to, &id)| *to = id);
            for (id, &position) in ids.iter_mut().zip(positions) {
                *id = spare.get(position as usize).copied().unwrap_or_default();
            }
        });
    }
}

/// e^(2 × `fraction`) as a share of its bound e², in units of 2⁻³², with [`LISTED`] clear.
fn popularity(fraction: f64) -> u32 {
    // The series in Horner's form; a library's `exp` differs between targets.
    let exponent = 2.0 * (fraction - 1.0);
    let terms = (1..=20).rev();
    let share = terms.fold(1.0, |tail, term| 1.0 + tail * exponent / f64::from(term));
    (share * f64::from(u32::MAX)) as u32 & !LISTED
}

/// The proposers' lists. The stage's keys hold the receivers' popularities.
struct Applications {
    list_len: usize,
    random: Random,
}

impl Rows for Applications {
    /// Draws a receiver uniformly, and keeps her with the chance of her popularity,
    /// unless she is on the list. Neither outcome is a branch.
    fn row<'a>(&'a mut self, _: u32, stage: &'a mut Stage<'_>) -> Result<&'a [u32], Error> {
        let list = stage.list.get_mut(..self.list_len).unwrap_or_default();
        let mut len = 0;
        while let Some(slot) = list.get_mut(len) {
            let draw = self.random.next();
            *slot = (((draw >> 32) * stage.keys.len() as u64) >> 32) as u32;
            if let Some(key) = stage.keys.get_mut(*slot as usize) {
                let kept = u32::from((draw as u32) < *key) & !*key & LISTED;
                *key |= kept;
                len += kept as usize;
            }
        }
        for &receiver in list.iter() {
            if let Some(key) = stage.keys.get_mut(receiver as usize) {
                *key &= !LISTED;
            }
        }
        Ok(list)
    }
}

/// The seeds of the proposers' merits and of the receivers' noise.
#[derive(Clone, Copy)]
struct Priorities {
    merit: u64,
    noise: u64,
}

impl Priorities {
    /// The lower key comes first, and of equal keys the lower id.
    fn key(self, receiver: u32, proposer: u32) -> u32 {
        let pair = u64::from(receiver) << 32 | u64::from(proposer);
        let merit = mix(self.merit.wrapping_add(proposer.into()));
        let noise = mix(self.noise.wrapping_add(pair));
        ((merit >> 33) + (noise >> 33)) as u32
    }
}
