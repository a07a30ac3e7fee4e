//! Checking and explaining a matching.
