//! The programs of `examples-c/`, run as a user would. `make test-examples` builds them first.

mod findings;
#[path = "../reference/mod.rs"]
mod reference;
mod report;
mod usage;
mod verify;
#[path = "../text/write.rs"]
mod write;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

const ONE_TO_ONE: &str = "examples-c/markets/one-to-one.txt";
const TOWN: &str = "examples-c/markets/town.txt";
const SCHOOLS: &str = "examples-c/markets/schools.txt";

fn program(name: &str, arguments: &[&str]) -> Command {
    let build = std::env::var("TWOSIDED_BUILD").unwrap_or("build".into());
    let mut command = Command::new(Path::new(&build).join(name));
    command.args(arguments).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, input: &str) -> Output {
    let mut child = command.spawn().expect("run `make test-examples`");
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    child.wait_with_output().unwrap()
}

/// What a run prints that succeeds without complaint.
#[track_caller]
fn printed(name: &str, arguments: &[&str], input: &str) -> String {
    let output = finish(&mut program(name, arguments), input);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The contents of a page's fenced blocks in one language.
fn blocks(page: &str, language: &str) -> Vec<String> {
    let (page, fence) = (
        std::fs::read_to_string(page).unwrap(),
        format!("```{language}\n"),
    );
    let until_fence = |rest: &str| rest.split("```").next().unwrap().to_owned();
    page.split(&fence).skip(1).map(until_fence).collect()
}

#[test]
fn the_readme_shows_the_quickstart() {
    let source = std::fs::read_to_string("examples-c/quickstart.c").unwrap();
    assert_eq!(blocks("README.md", "c").first(), Some(&source));
}

#[test]
fn quickstart() {
    assert_eq!(
        printed("quickstart", &[], ""),
        "Proposers 0, 1, 2 get receivers 1, 0, 2.\n\
         Receiver 0 gains 1 rank by reporting 0, 2, 1.\n"
    );
}

#[test]
fn trace() {
    let expected = "\
With the true lists:
  1. proposer 0 asks receiver 1, and is held
  2. proposer 1 asks receiver 0, and is held
  3. proposer 2 asks receiver 0, and is turned away
  4. proposer 2 asks receiver 1, and is turned away
  5. proposer 2 asks receiver 2, and is held
When receiver 0 reports 0, 2, 1:
  1. proposer 0 asks receiver 1, and is held
  2. proposer 1 asks receiver 0, and is held
  3. proposer 2 asks receiver 0, and is held instead of proposer 1
  4. proposer 1 asks receiver 1, and is held instead of proposer 0
  5. proposer 0 asks receiver 0, and is held instead of proposer 2
  6. proposer 2 asks receiver 1, and is turned away
  7. proposer 2 asks receiver 2, and is held
";
    assert_eq!(printed("trace", &[], ""), expected);
}

#[test]
fn the_audit_page_shows_what_the_program_prints() {
    let report = printed("audit", &["--seats", TOWN], "");
    for excerpt in blocks("docs/audit.md", "text")[0].split("[...]\n") {
        assert!(report.contains(excerpt), "{excerpt}\nis not in\n{report}");
    }
}

#[test]
fn the_format_page_shows_a_valid_file() {
    let file = &blocks("docs/text-format.md", "text")[0];
    let arguments = ["--seats", "--matching", "-"];
    assert_eq!(printed("audit", &arguments, file), "1 1\n2 2\n3 1\n");
}
