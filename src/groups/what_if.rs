//! The outcome under the lists of any number of agents.
//!
//! The engine lays at most one list a side over the true ones. So these lists are put into a
//! copy of the market, which is then run like any other.

use core::mem::MaybeUninit;

use super::group::Set;
use crate::base::error::{Error, ErrorKind};
use crate::base::ids::{Agent, NONE, Proposer, Receiver, Side};
use crate::base::views::Matching;
use crate::market::Market;
use crate::workspace::Workspace;

/// An agent, and the ids that the agent reports, best first.
pub type ReportedList<'a, A> = (A, &'a [u32]);

impl Market {
    /// How many `u64`s of memory [`Market::group_what_if`] needs: a copy of the market.
    pub fn group_what_if_words(&self) -> usize {
        self.words()
    }

    /// The outcome when these agents report these lists, and `proposing` propose. Each
    /// list may reorder and shorten the true one. The market is unchanged.
    ///
    /// ```
    #[doc = include_str!("../base/doc_market.txt")]
    /// let mut memory = Box::new_uninit_slice(market.group_what_if_words());
    /// let lists = [(Receiver(0), &[0][..])];
    /// let outcome = market.group_what_if(workspace, &mut memory, Side::Proposers, [], lists)?;
    /// assert_eq!(outcome.as_slice(), [0, 1, 2]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn group_what_if<'w, 'l>(
        &self,
        workspace: &'w mut Workspace,
        memory: &mut [MaybeUninit<u64>],
        proposing: Side,
        proposer_lists: impl IntoIterator<Item = ReportedList<'l, Proposer>>,
        receiver_lists: impl IntoIterator<Item = ReportedList<'l, Receiver>>,
    ) -> Result<Matching<'w>, Error> {
        self.loaded()?;
        let copy = self.copy_into(memory)?;
        copy.put_reports(workspace, self, proposer_lists)?;
        copy.put_reports(workspace, self, receiver_lists)?;
        copy.stable_matching(workspace, proposing)
    }

    fn put_reports<'l, A: Agent>(
        &mut self,
        workspace: &mut Workspace,
        truth: &Market,
        lists: impl IntoIterator<Item = ReportedList<'l, A>>,
    ) -> Result<(), Error> {
        let profile = truth.loaded()?.profile();
        let mut owners = Set::empty(&mut workspace.room(truth)?);
        for (agent, list) in lists {
            truth.check_agent(agent)?;
            if owners.contains(agent) {
                let error = Error::new(ErrorKind::DuplicateId);
                return Err(error.of(A::SIDE, NONE).value(agent.id()));
            }
            owners.insert(agent);
            for (position, &id) in list.iter().enumerate() {
                let flaw = match A::Other::from_id(id) {
                    other if truth.check_agent(other).is_err() => ErrorKind::IdOutOfRange,
                    other if !profile.lists(agent, other) => ErrorKind::NotAReordering,
                    _ => continue,
                };
                let error = Error::new(flaw).of(A::SIDE, agent.id());
                return Err(error.at(position).value(id));
            }
            self.set_list(agent, list)?;
        }
        Ok(())
    }
}
