//! The `audit` program from file to report, on one thread and on two.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use crate::families::Family;
use crate::reference::Profile;

pub const SIZE: u32 = 1000;
const ROUNDS: usize = 5;

fn as_text(profile: &Profile) -> String {
    let mut text = format!("{} {}\n", profile.proposers.len(), profile.receivers.len());
    for side in [&profile.proposers, &profile.receivers] {
        for (id, list) in (1..).zip(side) {
            let entries: String = list.iter().map(|other| format!(" {}", other + 1)).collect();
            text += &format!("{id}{entries}\n");
        }
    }
    text
}

/// How many times faster two threads are. The market's file goes into `folder`.
pub fn speed_up(audit: &Path, folder: &Path) -> Result<f64, Box<dyn Error>> {
    let file = folder.join("uniform.txt");
    fs::write(&file, as_text(&Family::Uniform.market(SIZE, 0)))?;
    let mut fastest = [f64::INFINITY; 2];
    for _ in 0..ROUNDS {
        let mut reports = Vec::new();
        for (threads, fastest) in ["1", "2"].into_iter().zip(&mut fastest) {
            let start = Instant::now();
            let output = Command::new(audit)
                .args(["--threads", threads])
                .arg(&file)
                .output()?;
            *fastest = fastest.min(start.elapsed().as_secs_f64());
            assert!(output.status.success(), "{output:?}");
            reports.push(output.stdout);
        }
        assert!(reports[0] == reports[1], "the threads changed the report");
    }
    Ok(fastest[0] / fastest[1])
}
