//! Our figures beside the paper's and another program's, and the statistics behind them.

use crate::experiments::markets::Setting;
use crate::experiments::observe::{FOR_ALL, FOR_ONE};
use crate::experiments::published;
use crate::experiments::statistics::{Percentage, Spread};
use crate::observations;

/// Two samples of one frequency must be within three standard errors of each other.
fn assert_agrees(what: &str, ours: Percentage, percent: f64, markets: f64, rounding: f64) {
    let our_markets = ours.markets as f64;
    let pooled = (ours.value * our_markets + percent * markets) / (our_markets + markets);
    let error = (pooled * (100.0 - pooled) * (1.0 / our_markets + 1.0 / markets)).sqrt();
    assert!(
        (ours.value - percent).abs() <= 3.0 * error + rounding,
        "{what}: {ours:?} against {percent}"
    );
}

#[test]
fn the_papers_table_of_push_ups_is_reproduced() {
    let sample = observations(Setting::uniform(published::TABLE_N), 10_000);
    for (size, count) in (0..).zip(published::TABLE) {
        let ours = Percentage::share(&sample, |seen| seen.push_ups.min(3) == size);
        let percent = count as f64 / 100.0;
        assert_agrees(&format!("size {size}"), ours, percent, 10_000.0, 0.0);
    }
}

/// A separate implementation gave these percentages, on 100,000 markets a row.
#[test]
fn frequencies_agree_with_an_independent_implementation() {
    for (n, percents) in [
        (4, [1.6, 4.0, 7.3, 5.0, 7.6]),
        (10, [5.3, 13.5, 17.8, 31.1, 41.4]),
        (20, [7.4, 19.0, 22.7, 59.7, 70.1]),
    ] {
        let sample = observations(Setting::uniform(n), 20_000);
        for (measure, percent) in FOR_ONE.iter().chain(&FOR_ALL).zip(percents) {
            let what = format!("{} at n = {n}", measure.name);
            assert_agrees(&what, measure.frequency(&sample), percent, 100_000.0, 0.05);
        }
    }
}

#[test]
fn intervals_have_their_textbook_values() {
    let close = |ours: Percentage, [low, high]: [f64; 2]| {
        assert!(
            (ours.low - low).abs() < 0.01 && (ours.high - high).abs() < 0.01,
            "{ours:?}"
        );
    };
    close(Percentage::new(50, 100), [40.38, 59.62]);
    close(Percentage::new(0, 20), [0.0, 16.11]);
    close(Percentage::new(20, 20), [83.89, 100.0]);
    // 30 for and 10 against in 100: a mean of 0.2 and a variance of 36/99.
    let markets: Vec<u32> = (0..100).collect();
    let lead = Percentage::lead(&markets, |&i| i < 50, |&i| (30..60).contains(&i));
    close(lead, [8.18, 31.82]);
}

#[test]
fn whiskers_end_at_the_last_value_that_is_no_outlier() {
    let spread = Spread::new(vec![14, 1, 2, 3, 4, 5, 6, 7, 12]).unwrap();
    assert_eq!(spread.quartiles, [3.0, 5.0, 7.0]);
    assert_eq!(
        (spread.whiskers, spread.outliers),
        ([1.0, 12.0], vec![14.0])
    );
    assert!(Spread::new(Vec::new()).is_none());
}

#[test]
fn a_mean_has_an_interval_unless_it_is_of_one_value() {
    // The variance is 20/3, so the standard error is 1.291.
    let spread = Spread::new(vec![2, 4, 6, 8]).unwrap();
    assert_eq!(spread.cells()[1..4], ["5.000", "2.470", "7.530"]);
    assert_eq!(
        Spread::new(vec![3]).unwrap().cells()[1..4],
        ["3.000", "", ""]
    );
}
