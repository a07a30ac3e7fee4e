//! Caller memory that is zeroed only when, and as far as, it is first used.
//!
//! Rust may not read memory that was never written. Zeroing a whole market when it is made would
//! add about 10% to loading and matching at n = 1000, and would make the system provide pages
//! for room that the lists never fill.

use super::memory::{self, Plain, Word};

/// The words that are zeroed at a time.
const PAGE: usize = 512;

/// Words of which a first part has been written.
pub(crate) struct LazyWords<'a> {
    words: &'a mut [Word],
    written_pages: &'a mut u32,
}

impl<'a> LazyWords<'a> {
    /// # Safety
    /// The first `written_pages` pages of `words`, as far as they exist, have been written.
    /// That is still so when the borrows end.
    pub unsafe fn new(words: &'a mut [Word], written_pages: &'a mut u32) -> Self {
        LazyWords {
            words,
            written_pages,
        }
    }

    /// The part that has been written, for readers who share the memory.
    ///
    /// # Safety
    /// As for [`LazyWords::new`].
    pub unsafe fn written(words: &[Word], written_pages: u32) -> &[u64] {
        let len = words.len().min(written_pages as usize * PAGE);
        // SAFETY: those words fit, and are written by the contract.
        unsafe { memory::written(words, len) }
    }

    /// How many `T`s fit.
    pub fn capacity<T>(&self) -> usize {
        size_of_val(self.words) / size_of::<T>()
    }

    #[cfg(any(feature = "sparse", feature = "generate"))]
    pub fn reborrow(&mut self) -> LazyWords<'_> {
        LazyWords {
            words: self.words,
            written_pages: self.written_pages,
        }
    }

    /// The first `len` cells, or all if there are fewer. Those never used before are 0.
    pub fn into_first<T: Plain>(self, len: usize) -> &'a mut [T] {
        let len = len.min(self.capacity::<T>());
        let pages = (len * size_of::<T>()).div_ceil(8 * PAGE);
        let words = memory::take_mut(&mut { self.words }, pages * PAGE);
        if pages > *self.written_pages as usize {
            let unwritten = words.get_mut(*self.written_pages as usize * PAGE..);
            memory::fill(unwritten.unwrap_or_default(), 0);
            *self.written_pages = pages as u32;
        }
        // SAFETY: these pages were written before, or just now.
        memory::take_mut(&mut unsafe { memory::written_mut(words) }, len)
    }

    /// As [`LazyWords::into_first`], for a while.
    #[cfg(feature = "sparse")]
    pub fn first<T: Plain>(&mut self, len: usize) -> &mut [T] {
        self.reborrow().into_first(len)
    }

    /// Lets `write` fill all the words, which spares zeroing them.
    ///
    /// # Safety
    /// `write` stores nothing uninitialised, and has written every word if it succeeds.
    pub unsafe fn overwrite<E>(
        self,
        write: impl FnOnce(&mut [Word]) -> Result<(), E>,
    ) -> Result<(), E> {
        write(self.words)?;
        *self.written_pages = self.words.len().div_ceil(PAGE) as u32;
        Ok(())
    }
}
