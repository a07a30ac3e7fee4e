//! Holding a run, so that each later question costs only its own search.

use core::mem::MaybeUninit;

use crate::base::error::Error;
use crate::base::memory;
use crate::market::Market;
use crate::workspace::Workspace;

impl Market {
    /// Runs the market once, and makes a workspace in `memory` that keeps the run and the
    /// audit's survey. A question about the true lists then costs only its own search, and an
    /// audit in many ranges no more than in one. [`Workspace::held_words_needed`] gives the size.
    ///
    /// It returns the market too, for queries:
    ///
    /// ```
    #[doc = include_str!("../../base/doc_market.txt")]
    /// # let _ = workspace;
    /// let mut memory = vec![0; Workspace::held_words_needed(3, 3)?];
    /// let (market, held) = market.hold_run(&mut memory)?;
    /// for (receiver, gain) in [(0, 1), (1, 1), (2, 0)] {
    ///     assert_eq!(market.self_manipulation(held, Receiver(receiver))?.gain, gain);
    /// }
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// A change would make the run useless, so none compiles while the workspace is in use:
    ///
    /// ```compile_fail,E0499
    #[doc = include_str!("../../base/doc_market.txt")]
    /// let mut memory = vec![0; Workspace::held_words_needed(3, 3)?];
    /// let (_, held) = market.hold_run(&mut memory)?;
    /// market.set_list(Receiver(0), &[2, 1, 0])?;
    /// market.self_manipulation(held, Receiver(0))?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// [`Workspace::copy_to`] gives another thread its own. A copy is not tied to the market: given
    /// a changed one, or another, it runs afresh like any workspace. No answer is ever stale.
    pub fn hold_run<'a>(
        &'a mut self,
        memory: &'a mut [u64],
    ) -> Result<(&'a Market, &'a mut Workspace), Error> {
        // SAFETY: a workspace writes only integers, and a header without padding.
        self.hold_run_in(unsafe { memory::as_words(memory) })
    }

    /// As [`Market::hold_run`], in memory that need not be initialised.
    pub fn hold_run_in<'a>(
        &'a mut self,
        memory: &'a mut [MaybeUninit<u64>],
    ) -> Result<(&'a Market, &'a mut Workspace), Error> {
        let workspace = Workspace::holding(memory, self)?;
        // The accomplices are left to the first audit. On complete lists they cost as much
        // as hundreds of questions, none of which needs them.
        self.with_audit(workspace, |_| {})?;
        Ok((self, workspace))
    }
}
