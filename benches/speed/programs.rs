//! What runs in a process of its own: the `audit` program, and the Python package.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::mem::MaybeUninit;
use std::process::{Command, Stdio};
use std::time::Duration;

use twosided::NONE;

use crate::case::{Case, Query};
use crate::kernel::Gain;
use crate::questions::QUESTIONS;
use crate::{Result, Setup};

/// By their numbers in the C interface.
const MANIPULATIONS: [&str; 5] = ["alone", "accomplice", "pair", "shorten", "one-for-all"];

/// A package that holds no run is asked only this many questions, since each costs a run.
const BASELINE_QUESTIONS: usize = 10;

/// Runs the command, and prints its processor time and peak bytes to standard error.
///
/// A child's peak memory starts at its parent's, so a fresh copy of the benchmark does this.
pub fn launch(command: &[OsString]) -> Result<()> {
    let status = Command::new(&command[0]).args(&command[1..]).status()?;
    if !status.success() {
        return Err(format!("{command:?}: {status}").into());
    }
    let mut usage = MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: zeros are a valid `rusage`, and the call writes no more than one.
    let usage = unsafe {
        libc::getrusage(libc::RUSAGE_CHILDREN, usage.as_mut_ptr());
        usage.assume_init()
    };
    let times = [usage.ru_utime, usage.ru_stime];
    let seconds: f64 = times
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum();
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    eprintln!("{seconds} {}", usage.ru_maxrss * unit);
    Ok(())
}

/// The command's time, peak bytes and output, when the market's file is its last argument.
fn run_on_file(case: &Case, command: &[&OsStr]) -> Result<(Duration, u64, String)> {
    let [input, output] = ["market.txt", "output.txt"].map(|name| case.setup.folder.join(name));
    fs::write(&input, &case.text)?;
    let launcher = Command::new(std::env::current_exe()?)
        .arg("--")
        .args(command)
        .arg(&input)
        .stdout(File::create(&output)?)
        .output()?;
    let (usage, printed) = (
        String::from_utf8(launcher.stderr)?,
        fs::read_to_string(&output)?,
    );
    [input, output].into_iter().try_for_each(fs::remove_file)?;
    let last = usage.lines().last().filter(|_| launcher.status.success());
    let (seconds, bytes) = last.and_then(|line| line.split_once(' ')).ok_or(&*usage)?;
    Ok((
        Duration::from_secs_f64(seconds.parse()?),
        bytes.parse()?,
        printed,
    ))
}

/// An id of the text format, which is empty for nobody.
fn id(text: &str) -> Result<u32> {
    Ok(if text.is_empty() {
        NONE
    } else {
        text.parse::<u32>()? - 1
    })
}

/// The full audit from file to CSV: its time and peak bytes. It must find what the library does.
pub fn time_audit(case: &mut Case) -> Result<(Duration, u64)> {
    let program = case.setup.audit.as_os_str();
    let [seats, csv, full] = ["--seats", "--csv", "--full"].map(OsStr::new);
    let (elapsed, bytes, table) = run_on_file(case, &[program, seats, csv, full])?;
    let (mut gains, mut matching) = (Vec::new(), Vec::new());
    let (mut rows, mut row) = (
        csv::Reader::from_reader(table.as_bytes()),
        Default::default(),
    );
    while rows.read_record(&mut row)? {
        if &row[0] == "proposer" {
            matching.push(id(&row[4])?);
        }
        if &row[5] != "0" {
            let manipulation = MANIPULATIONS.iter().position(|&name| name == &row[2]);
            gains.push(Gain {
                manipulation: manipulation.ok_or("unknown manipulation")? as u32,
                agent: id(&row[1])?,
                accomplice: id(&row[7])?,
                places: row[5].parse().ok(),
            });
        }
    }
    gains.sort_unstable();
    assert!(matching == case.truthful, "the program's matching is wrong");
    assert!(
        gains == case.checked_gains(),
        "the program's gains are wrong"
    );
    Ok((elapsed, bytes))
}

/// Loading dicts of names and matching them, as the script times it.
pub fn time_python(case: &Case) -> Result<Duration> {
    let python = case.setup.python.as_ref().ok_or("no Python was named")?;
    let script = include_str!("../from_dicts.py");
    let (_, _, printed) = run_on_file(case, &[python.as_ref(), "-c".as_ref(), script.as_ref()])?;
    let mut lines = printed.lines();
    let seconds = lines.next().unwrap_or_default().parse()?;
    let matching = lines.map(id).collect::<Result<Vec<_>>>()?;
    assert!(matching == case.truthful, "Python's matching is wrong");
    Ok(Duration::from_secs_f64(seconds))
}

/// The loop of questions in our package or the baseline's, as the script times it.
pub fn time_python_questions(case: &mut Case, query: Query, in_baseline: bool) -> Result<Duration> {
    let python = case.setup.python.as_ref().ok_or("no Python was named")?;
    let (mut search_path, mut count) = (OsString::from("PYTHONPATH="), QUESTIONS);
    if in_baseline {
        search_path.push(case.setup.baseline_package.as_ref().ok_or("no baseline")?);
        count = BASELINE_QUESTIONS;
    }
    let questions = case.questions(query).take(count);
    let agents =
        String::from_iter(questions.map(|(_, him, her)| format!("{},{} ", him + 1, her + 1)));
    let [env, flag, script] = ["env", "-c", include_str!("../questions.py")].map(OsStr::new);
    let command = [
        env,
        &search_path,
        python.as_ref(),
        flag,
        script,
        agents.as_ref(),
    ];
    let (_, _, printed) = run_on_file(case, &command)?;
    let mut lines = printed.lines();
    let seconds: f64 = lines.next().unwrap_or_default().parse()?;
    let expected = case.held_gains(query).into_iter().take(count);
    assert!(
        lines.eq(expected.map(|gain| gain.to_string())),
        "Python's gains are wrong"
    );
    Ok(Duration::from_secs_f64(
        seconds * (QUESTIONS / count) as f64,
    ))
}

/// The table that the benchmark of the table reader prints. It checks its own answers.
pub fn time_tables(setup: &Setup, small: bool) -> Result<String> {
    let python = setup.python.as_ref().ok_or("no Python was named")?;
    let output = Command::new(python)
        .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/tables.py"))
        .args(small.then_some("--small"))
        .stderr(Stdio::inherit())
        .output()?;
    match output.status.success() {
        true => Ok(String::from_utf8(output.stdout)?),
        false => Err(format!("benches/tables.py: {}", output.status).into()),
    }
}
