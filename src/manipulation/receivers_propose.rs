//! The audit when the receivers propose.
