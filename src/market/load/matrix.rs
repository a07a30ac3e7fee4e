//! Checking and reading a matrix that the caller gives.

use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{NONE, Side};
use crate::market::block::Market;

/// The caller's row-major matrix, with a row for each agent of a side.
pub(super) struct Matrix<'a, T> {
    entries: &'a [T],
    stride: usize,
    width: usize,
}

impl<'a, T> Matrix<'a, T> {
    pub(super) fn row(&self, agent: u32) -> &'a [T] {
        let rest = self.entries.get(agent as usize * self.stride..);
        rest.and_then(|rest| rest.get(..self.width))
            .unwrap_or_default()
    }
}

impl Market {
    /// How many entries a side's matrix spans. The last row needs no padding.
    pub(crate) fn matrix_len(&self, side: Side, stride: usize) -> Result<usize, Error> {
        let Some(before_last) = (self.count(side) as usize).checked_sub(1) else {
            return Ok(0);
        };
        let width = stride.min(self.count(side.other()) as usize);
        let len = before_last
            .checked_mul(stride)
            .and_then(|len| len.checked_add(width));
        len.ok_or(Error::new(ErrorKind::TooLarge).of(side, NONE))
    }

    pub(super) fn check_matrix(&self, side: Side, len: usize, stride: usize) -> Result<(), Error> {
        match len < self.matrix_len(side, stride)? {
            true => Err(Error::wrong_length(len).of(side, NONE)),
            false => Ok(()),
        }
    }

    pub(super) fn matrix<'a, T>(
        &self,
        side: Side,
        entries: &'a [T],
        stride: usize,
    ) -> Matrix<'a, T> {
        let width = stride.min(self.count(side.other()) as usize);
        Matrix {
            entries,
            stride,
            width,
        }
    }

    /// A checked matrix with a column for everyone on the other side.
    pub(super) fn full_matrix<'a, T>(
        &self,
        side: Side,
        entries: &'a [T],
        stride: usize,
    ) -> Result<Matrix<'a, T>, Error> {
        self.check_matrix(side, entries.len(), stride)?;
        if stride < self.count(side.other()) as usize && self.count(side) > 0 {
            return Err(Error::new(ErrorKind::BadStride)
                .of(side, NONE)
                .value(stride as u32));
        }
        Ok(self.matrix(side, entries, stride))
    }
}
