//! The `calls` fuzz target on seeded bytes.

#![cfg(feature = "capi")]

mod caller;
mod reference;

use caller::choices::seeded_bytes;
use caller::{Tally, run_sequence};

#[test]
fn any_sequence_of_calls_agrees_with_the_reference() {
    let mut total = Tally::new();
    for seed in 0..6000 {
        println!("seed {seed}");
        for (outcome, times) in run_sequence(&seeded_bytes(seed, 1021)) {
            *total.entry(outcome).or_default() += times;
        }
    }
    // 23 statuses, and 21 kinds of answer that are not trivial.
    assert_eq!(total.len(), 44, "{total:#?}");
    assert!(total.values().all(|&times| times >= 5), "{total:#?}");
}
