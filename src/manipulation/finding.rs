//! What an audit shows of each gain.

use super::search::{Partners, Search};
use crate::base::ids::{Proposer, Receiver};
use crate::base::views::Ids;
use crate::engine::Engine;

/// Who misreports, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Manipulation {
    /// Self manipulation: the receiver reorders its list.
    Alone = 0,
    /// The proposer who can win the receiver most reorders a list, without regret.
    Accomplice = 1,
    /// The receiver and the proposer with whom it wins most both reorder, over
    /// [`Outcomes::Any`](super::Outcomes::Any).
    Pair = 2,
    /// The receiver leaves proposers out of its list.
    Shortening = 3,
    /// A proposer pushes up the fewest receivers that win most for all of them.
    OneForAll = 4,
    /// A proposer cuts a list short to get a better partner. This pays only when the
    /// receivers propose.
    Truncation = 5,
}

/// A gain, with the same lists as the single call returns. It borrows the workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding<'a> {
    /// How it is won.
    pub manipulation: Manipulation,
    /// The beneficiary. For one-for-all it is the partner whom the proposer keeps, and
    /// for truncation its id is [`NONE`](crate::base::ids::NONE).
    pub receiver: Receiver,
    /// The proposer who misreports, if one does: the lowest-numbered of those who win as much.
    pub proposer: Option<Proposer>,
    /// Ranks won. Nothing if the search for a pair was given up, as in
    /// [`pair_manipulation`](crate::market::Market::pair_manipulation); the lists are then empty.
    pub gain: Option<u64>,
    /// The beneficiary's truthful partners, best first; empty for one-for-all and truncation.
    pub partners: Ids<'a, Proposer>,
    /// Its partners under the misreport, likewise.
    pub new_partners: Ids<'a, Proposer>,
    /// For one-for-all and truncation, the proposer's partner under the truth and under
    /// the misreport.
    pub proposer_partners: Option<[Receiver; 2]>,
    /// The receivers whom the proposer moves from below the truthful partner to above.
    pub pushed_up: Ids<'a, Receiver>,
    /// What the proposer reports.
    pub proposer_list: Ids<'a, Receiver>,
    /// What the receiver reports.
    pub receiver_list: Ids<'a, Proposer>,
}

impl<'m> Search<'m, '_> {
    /// Ends a search with a finding that has the answer's lists. `list_partners` fills in
    /// the beneficiary's partners, if there is one.
    pub(super) fn finding(
        &mut self,
        manipulation: Manipulation,
        (receiver, proposer): (Receiver, Option<Proposer>),
        gain: Option<u64>,
        list_partners: impl FnOnce(&mut Engine<'m>, &mut Partners<'_, 'm>),
    ) -> Finding<'_> {
        let mut partners = Partners::instead_of(&mut self.suitors, &mut self.decisions);
        list_partners(&mut self.engine, &mut partners);
        Finding {
            manipulation,
            receiver,
            proposer,
            gain,
            partners: partners.truthful.ids(),
            new_partners: partners.new.ids(),
            proposer_partners: None,
            pushed_up: self.answer.pushed_up.ids(),
            proposer_list: self.answer.proposer_list.ids(),
            receiver_list: self.answer.receiver_list.ids(),
        }
    }
}
