//! What a caller may choose about a search.

/// Whether the accomplice may end up with a worse partner than under the truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regret {
    /// The accomplice keeps the truthful partner, and the outcome is stable.
    Forbidden,
    /// The accomplice may be worse off, but only if that wins the receiver more.
    Allowed,
}

/// Which receivers a one-for-all strategy pushes up. The outcome is the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PushUps {
    /// The whole no-regret set, as in the paper's Theorem 2.
    All,
    /// As few as bring that outcome about, as in its Algorithm 2.
    Fewest,
}

/// Which outcomes a pair may aim for. The paper's Remark 1 shows that the choice matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcomes {
    /// Any in which the accomplice keeps the truthful partner.
    Any,
    /// Only those of them that are stable under the true lists.
    StableOnly,
}

/// Which receivers an audit examines, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// All of them, in all four ways.
    Full,
    /// Those with exactly one seat, and not by shortening.
    OneSeat,
}
