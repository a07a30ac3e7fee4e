//! Opening a market's lists for reading, once they are known to be loaded.

use super::block::Market;
use super::dense::Tables;
use super::header::Kind;
use super::profile::{Preferences, Profile, Storage};
#[cfg(feature = "sparse")]
use super::sparse::LinkedRows;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};

impl Market {
    pub(super) fn check_loaded(&self, side: Side) -> Result<(), Error> {
        match self.is_loaded(side) {
            false => Err(Error::new(ErrorKind::NotLoaded).of(side, NONE)),
            true => Ok(()),
        }
    }

    pub(crate) fn loaded(&self) -> Result<Loaded<'_>, Error> {
        self.check_loaded(Side::Proposers)?;
        self.check_loaded(Side::Receivers)?;
        Ok(Loaded(self))
    }

    /// One side's lists, for reading.
    pub(super) fn preferences(&self, side: Side) -> Result<Preferences<'_>, Error> {
        self.check_loaded(side)?;
        Ok(self.loaded_preferences(side))
    }

    fn loaded_preferences(&self, side: Side) -> Preferences<'_> {
        let (counts, (index, cells)) = (self.counts(), self.index_and_cells(side));
        Preferences {
            storage: match self.kind() {
                Kind::Dense => Storage::Dense(Tables::new(side, counts, index, cells)),
                #[cfg(feature = "sparse")]
                Kind::Sparse => Storage::Sparse(LinkedRows::new(side, counts, index, cells)),
            },
            seats: side.pick([&[], self.seats()]),
            report: None,
        }
    }
}

/// A market with both sides loaded. Checking that first lets a [`Profile`] be
/// built where it is used; passing through a `Result` would copy it on the stack.
#[derive(Clone, Copy)]
pub(crate) struct Loaded<'a>(pub(super) &'a Market);

impl<'a> Loaded<'a> {
    pub fn count(self, side: Side) -> u32 {
        self.0.count(side)
    }

    /// Both sides' lists, for reading.
    pub fn profile(self) -> Profile<'a> {
        self.profile_with(Side::Proposers)
    }

    /// With the sides swapped if the receivers propose.
    pub fn profile_with(self, proposing: Side) -> Profile<'a> {
        Profile {
            proposers: self.0.loaded_preferences(proposing),
            receivers: self.0.loaded_preferences(proposing.other()),
        }
    }
}
