//! Every routine beside the paper's algorithms, a plain run and the `galeshapley`
//! crate. Run it with `make bench`; `docs/performance.md` gives the method.

#[path = "../../tests/reference/mod.rs"]
mod reference;
#[path = "../../tests/support/mod.rs"]
mod support;

mod case;
mod families;
mod library;
mod literal;
mod measure;
mod plain;
mod plot;
mod report;
mod routines;
mod threads;

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

use clap::{Parser, ValueEnum};
use families::{Family, SCHOOL_SIZE};
use library::Library;
use measure::Results;
use routines::Routine;

#[derive(Parser)]
struct Options {
    /// The folder with libtwosided.so and audit. Results go to its bench/ folder.
    #[arg(long, default_value = "build")]
    build: PathBuf,
    /// Agents a side, rising.
    #[arg(long, value_delimiter = ',', default_value = "8,20,50,200,400,1000,4000", value_parser = clap::value_parser!(u32).range(4..=10_000))]
    sizes: Vec<u32>,
    /// Only these families.
    #[arg(long, value_delimiter = ',')]
    families: Vec<Family>,
    /// Only these routines.
    #[arg(long, value_delimiter = ',')]
    routines: Vec<Routine>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

fn or_all<T: ValueEnum>(chosen: &[T]) -> &[T] {
    if chosen.is_empty() {
        T::value_variants()
    } else {
        chosen
    }
}

fn write_csv(results: &Results, path: &Path) -> Result<(), Box<dyn Error>> {
    let mut file = csv::Writer::from_path(path)?;
    file.write_record(["family", "routine", "n", "seconds"])?;
    for ((family, routine, size), seconds) in &results.seconds {
        file.serialize((format!("{family:?}"), format!("{routine:?}"), size, seconds))?;
    }
    Ok(file.flush()?)
}

fn machine() -> String {
    let cpuinfo = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = cpuinfo
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
    let cores = std::thread::available_parallelism().map_or(1, |cores| cores.get());
    let vectors = if twosided::uses_vector_instructions() {
        "AVX2"
    } else {
        "no vector instructions"
    };
    format!(
        "Measured on: {}, {cores} cores, {vectors}.\n",
        model.unwrap_or(std::env::consts::ARCH)
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    let library = Library::open(&options.build.join("libtwosided.so"))?;
    let mut results = Results::default();
    for &family in or_all(&options.families) {
        let sizes = if family == Family::School {
            &[SCHOOL_SIZE]
        } else {
            &options.sizes[..]
        };
        for &size in sizes {
            eprintln!("{}, n = {size}", family.name());
            results.measure(library, family, size, or_all(&options.routines));
        }
    }

    let folder = options.build.join("bench");
    fs::create_dir_all(&folder)?;
    if results
        .time(Family::Uniform, Routine::Audit, threads::SIZE)
        .is_some()
    {
        results.thread_speed_up = Some(threads::speed_up(&options.build.join("audit"), &folder)?);
    }
    let report = machine() + &results.tables();
    print!("{report}");
    fs::write(folder.join("tables.md"), report)?;
    write_csv(&results, &folder.join("times.csv"))?;
    plot::draw(&results, &folder.join("performance.svg"))
}
