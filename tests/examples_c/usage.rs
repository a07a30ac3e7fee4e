//! `audit`'s options, errors and progress line.

use std::collections::HashSet;
use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::ptr::null_mut;

use crate::*;

/// The run must print nothing but a complaint with all these parts.
#[track_caller]
fn refused(arguments: &[&str], input: &str, code: i32, parts: &[&str]) {
    let output = finish(&mut program("audit", arguments), input);
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(code), "{output:?}");
    assert!(output.stdout.is_empty(), "{output:?}");
    assert!(
        parts.iter().all(|part| complaint.contains(part)),
        "{complaint}"
    );
}

#[test]
fn help_and_version() {
    assert!(printed("audit", &["--help"], "").starts_with("usage: audit [--seats]"));
    let version = format!("audit (twosided) {}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(printed("audit", &["--version"], ""), version);
}

#[test]
fn bad_options() {
    refused(&[], "", 2, &["FILE", "--help"]);
    refused(&[ONE_TO_ONE, SCHOOLS], "", 2, &["one FILE"]);
    refused(&["--colour", ONE_TO_ONE], "", 2, &["colour", "--help"]);
    refused(&[ONE_TO_ONE, "--lottery"], "", 2, &["lottery"]);
    for seed in ["", "-1", " 1", "1x", "18446744073709551616", ONE_TO_ONE] {
        refused(
            &["--lottery", seed, ONE_TO_ONE],
            "",
            2,
            &["--lottery needs a whole number"],
        );
    }
    for threads in ["0", "1025", "4294967297"] {
        refused(
            &["--threads", threads, ONE_TO_ONE],
            "",
            2,
            &["from 1 to 1024", threads],
        );
    }
}

#[test]
fn the_seed_decides_a_tie() {
    let tied = "2 1\n1 1\n2 1\n1 (1 2)\n";
    let draw = |seed: u64| {
        printed(
            "audit",
            &["--matching", &format!("--lottery={seed}"), "-"],
            tied,
        )
    };
    let outcomes: HashSet<String> = (0..10).chain([u64::MAX]).map(draw).collect();
    assert_eq!(outcomes, ["1 1\n2 -\n".into(), "1 -\n2 1\n".into()].into());
}

#[test]
fn unreadable_files() {
    refused(&["no-such.txt"], "", 1, &["no-such.txt: No such file"]);
    refused(&["examples-c"], "", 1, &["examples-c: Is a directory"]);
}

#[test]
fn a_bad_file_is_named_with_the_line_and_the_remedy() {
    refused(
        &["--seats", SCHOOLS],
        "",
        1,
        &["schools.txt:8:6: ", "--lottery SEED"],
    );
    refused(
        &["--lottery", "1", SCHOOLS],
        "",
        1,
        &["schools.txt:15:18: ", "--seats"],
    );
    refused(&["-"], "1 1\n0 0\n0 0\n", 1, &["<stdin>:2:1: ", "1-based"]);
    refused(&["-"], "", 1, &["<stdin>:1:1: ", "two counts"]);
}

#[test]
fn a_seat_column_that_passes_for_first_choices_draws_a_warning() {
    let file = "3 2\n1\n2 1\n3 2\n1 1 2\n2 1 3\n";
    let output = finish(&mut program("audit", &["--matching", "-"]), file);
    assert!(output.status.success());
    assert!(String::from_utf8_lossy(&output.stderr).contains("add --seats"));
    assert_eq!(
        printed("audit", &["--matching", "--seats", "-"], file),
        "1 -\n2 1\n3 2\n"
    );
}

#[test]
fn a_missed_lower_quota_is_reported_in_every_mode() {
    let file = "2 2\n1: 1\n2: 1\n1: 2: 3: 1 2\n2: 1: 1: 1\n";
    let missed = "receiver 2 gets 0 proposers, below its lower quota of 1\n";
    refused(&["--seats", "-"], file, 1, &["--quotas"]);
    let report = printed("audit", &["--quotas", "-"], file);
    assert!(report.contains(&format!("them:\n  {missed}\n")), "{report}");
    for table in [&["--matching"][..], &["--csv"], &["--csv", "--full"]] {
        let output = finish(
            &mut program("audit", &[table, &["--quotas", "-"]].concat()),
            file,
        );
        assert!(output.status.success());
        assert_eq!(
            output.stderr,
            format!("audit: warning: {missed}").as_bytes()
        );
    }
    let met = file.replace("2: 1: 1: 1", "2: 0: 1: 1");
    assert!(printed("audit", &["--quotas", "-"], &met).contains("none is missed"));
    assert_eq!(
        printed("audit", &["--quotas", "--matching", "-"], &met),
        "1 1\n2 1\n"
    );
}

#[test]
fn huge_markets_within_100_megabytes() {
    let limited = |file: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 100000 && exec \"$0\" -"]);
        shell.arg(program("audit", &[]).get_program());
        shell.stdin(Stdio::piped()).stdout(Stdio::piped());
        finish(shell.stderr(Stdio::piped()), file)
    };
    let complaint = |file: &str| {
        let output = limited(file);
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    let namesakes = |agents: u32| {
        let rows: String = (1..=agents).map(|id| format!("{id} {id}\n")).collect();
        format!("{agents} {agents}\n{rows}{rows}")
    };
    assert!(complaint("4000000000 4000000000\n").contains(":1:1: too large"));
    assert!(complaint("60000 60000\n1 1\n").contains(":3:1: the file is cut off"));
    assert!(complaint(&namesakes(800_000)).contains("out of memory"));
    let report = String::from_utf8(limited(&namesakes(70_000)).stdout).unwrap();
    assert!(report.contains("70000 of 70000 proposers are matched"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for option in ["--threads=1", "--csv", "--matching", "--help", "--version"] {
        let full = File::create("/dev/full").unwrap();
        let output = finish(program("audit", &[option, ONE_TO_ONE]).stdout(full), "");
        assert_eq!(output.status.code(), Some(1), "{option}");
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"));
    }
}

/// Every other test checks that a pipe gets no progress line.
#[test]
fn a_terminal_shows_progress_and_is_left_clean() {
    let (mut screen, mut terminal) = (0, 0);
    // SAFETY: the nulls ask for defaults, and each new descriptor gets one owner.
    let [mut screen, terminal] = unsafe {
        assert_eq!(
            libc::openpty(
                &mut screen,
                &mut terminal,
                null_mut(),
                null_mut(),
                null_mut()
            ),
            0
        );
        [screen, terminal].map(|descriptor| File::from_raw_fd(descriptor))
    };
    let output = finish(program("audit", &[ONE_TO_ONE]).stderr(terminal), "");
    assert_eq!(
        output.stdout,
        printed("audit", &[ONE_TO_ONE], "").as_bytes()
    );
    let mut shown = String::new();
    // Linux ends a closed terminal's output with an error.
    screen.read_to_string(&mut shown).ok();
    assert!(
        shown.ends_with("\rAuditing: 100%\r              \r"),
        "{shown:?}"
    );
}
