//! The constants and structs that several C functions share.

/// `TWOSIDED_OK`, or one of the errors listed below.
pub type twosided_status = i32;

/// The status of a call that succeeded.
pub const TWOSIDED_OK: twosided_status = 0;

/// The side that proposes: the paper's men.
pub const TWOSIDED_PROPOSERS: u32 = 0;
/// The side that has seats: the paper's women.
pub const TWOSIDED_RECEIVERS: u32 = 1;

/// Model: every order is equally likely. The parameter is ignored.
pub const TWOSIDED_UNIFORM: u32 = 0;
/// Model: Mallows around a random central list. The parameter is the dispersion:
/// 0 gives everyone that list, 1 is uniform.
pub const TWOSIDED_MALLOWS: u32 = 1;
/// Model: a common score plus each agent's own noise. The parameter is the common
/// score's weight: 0 is uniform, 1 gives everyone the same list.
pub const TWOSIDED_COMMON_SCORE: u32 = 2;

/// Lists and seats, in your memory. Threads may share one that nobody is changing.
pub struct twosided_market(());

/// Scratch memory for queries. Give each thread its own.
pub struct twosided_workspace(());

/// Every stable matching of a market, held as its rotations and their order. It is a
/// snapshot in your memory, which needs neither the market nor the workspace once it
/// is made. It serves one thread at a time.
pub struct twosided_lattice(());

/// Room for an answer made of ids.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_buffer {
    /// Where to write, or NULL if only `len` is wanted.
    pub ids: *mut u32,
    /// How many ids fit there.
    pub capacity: usize,
    /// Set to the answer's length, also with `TWOSIDED_BUFFER_TOO_SMALL`.
    pub len: usize,
}

/// A proposer and a receiver.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct twosided_pair {
    /// The proposer's id.
    pub proposer: u32,
    /// The receiver's id.
    pub receiver: u32,
}

/// Room for an answer made of pairs.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_pair_buffer {
    /// Where to write, or NULL if only `len` is wanted.
    pub pairs: *mut twosided_pair,
    /// How many pairs fit there.
    pub capacity: usize,
    /// Set to the answer's length, also with `TWOSIDED_BUFFER_TOO_SMALL`.
    pub len: usize,
}

/// Lists that stand in for one proposer's and one receiver's. Each must be a
/// reordering of the true list, but the receiver may leave proposers out. A NULL misreport
/// is the truth.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct twosided_misreport {
    /// The proposer who misreports, or `TWOSIDED_NONE`.
    pub proposer: u32,
    /// The receiver who misreports, or `TWOSIDED_NONE`.
    pub receiver: u32,
    /// The proposer's list, best first.
    pub proposer_list: *const u32,
    /// Its length.
    pub proposer_len: usize,
    /// The receiver's list, best first.
    pub receiver_list: *const u32,
    /// Its length.
    pub receiver_len: usize,
}
