//! The groups' plot, against the paper's measures on the same markets.

use indicatif::ProgressBar;
use twosided::Group;

use crate::experiments::groups::sample;
use crate::experiments::markets::Setting;
use crate::experiments::observe::FOR_ONE;
use crate::{SEED, observations};

/// With one seat, what a receiver wins alone is stable, so she is a group of one.
#[test]
fn a_group_of_the_receiver_alone_helps_as_often_as_self_manipulation() {
    let (setting, markets) = (Setting::uniform(10), 2_000);
    let group = Group {
        receivers: &[0],
        ..Group::default()
    };
    let answers = sample(setting, &group, (SEED, markets), &ProgressBar::hidden()).unwrap();
    let helped = answers.iter().filter(|answer| answer.unwrap()).count();
    let alone = FOR_ONE[0].frequency(&observations(setting, markets));
    assert!(helped > 50);
    assert_eq!(helped as i64, alone.count);
}
