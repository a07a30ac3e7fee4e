//! Questions about a market that need no search: matchings, proposals and what-ifs.

mod edits;
mod stability;
mod tracking;
mod what_if;

pub use tracking::ProposalLog;
pub use what_if::Misreport;
