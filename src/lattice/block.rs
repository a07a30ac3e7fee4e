//! Finding the parts of a lattice in its block of memory.

use super::Lattice;
use super::layout::{Graph, Shape, Table};
#[cfg(feature = "capi")]
use super::layout::{Header, MAGIC};
use crate::base::error::{Error, ErrorKind};
use crate::base::memory::{take_mut, take_records};
use crate::base::slots::PerAgent;

impl<'a> Lattice<'a> {
    /// Cuts memory to `shape`. What does not fit is left short.
    pub(super) fn carve(mut rest: &'a mut [u32], shape: &Shape) -> Result<Self, Error> {
        let rest = &mut rest;
        let header = take_records(rest, 1).first_mut();
        let mut per_proposer = || PerAgent::new(take_mut(rest, shape.proposers as usize));
        Ok(Lattice {
            header: header.ok_or(ErrorKind::MemoryTooSmall)?,
            first: per_proposer(),
            first_moves: per_proposer(),
            listed: per_proposer(),
            answer: per_proposer(),
            sweeps: PerAgent::new(take_records(rest, shape.receivers as usize)),
            moves: Table::carve(rest, shape.moves),
            labels: Table::carve(rest, shape.swept),
            graph: Graph {
                nodes: Table::carve(rest, shape.rotations),
                edges: Table::carve(rest, shape.most_edges()),
            },
            waiting: Table::carve(rest, shape.rotations),
            scratch: Table::carve(rest, shape.rotations),
            flows: Table::carve(rest, shape.rotations),
        })
    }

    /// The numbers of the lattice that begins at `start`, if [`Lattice::new_in`] put one there.
    ///
    /// # Safety
    /// `start` is aligned and readable, and so is a whole lattice if it begins with [`MAGIC`].
    #[cfg(feature = "capi")]
    pub(crate) unsafe fn locate(start: *mut u32) -> Option<*mut [u32]> {
        // SAFETY: by the contract.
        let shape = unsafe { (start.read() == MAGIC).then(|| start.cast::<Header>().read().shape) };
        let numbers = shape?.numbers() as usize;
        Some(core::ptr::slice_from_raw_parts_mut(start, numbers))
    }

    /// The lattice in numbers that [`Lattice::locate`] found.
    #[cfg(feature = "capi")]
    pub(crate) fn reopen(numbers: &'a mut [u32]) -> Result<Self, Error> {
        let header = take_records::<Header>(&mut &mut *numbers, 1)
            .first()
            .copied();
        Lattice::carve(numbers, &header.unwrap_or_default().shape)
    }
}
