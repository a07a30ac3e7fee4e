//! Every routine beside a plain run, the paper's algorithms, other libraries and an earlier
//! build. Run it with `make bench`; `docs/performance.md` gives the method.

#[path = "../../tests/reference/mod.rs"]
mod reference;
#[path = "../../tests/support/mod.rs"]
mod support;

mod calls;
mod case;
mod checks;
mod clock;
mod families;
mod groups;
mod kernel;
mod library;
mod literal;
mod measure;
mod page;
mod peers;
mod plain;
mod plot;
mod programs;
mod questions;
mod results;
mod routines;

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::{Parser, ValueEnum};
use families::{Family, Shape};
use library::Library;
use results::Results;
use routines::Routine;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
struct Options {
    /// The folder with the shared library and audit. Results go to its bench/ folder.
    #[arg(long, default_value = "build")]
    build: PathBuf,
    /// Another build of the shared library, to time beside this one on complete lists.
    #[arg(long, value_name = "LIBRARY")]
    baseline: Option<PathBuf>,
    /// A Python that has the package installed.
    #[arg(long)]
    python: Option<PathBuf>,
    /// Only these families.
    #[arg(long, value_delimiter = ',')]
    families: Vec<Family>,
    /// These numbers of proposers, in each family that has such markets.
    #[arg(long, value_delimiter = ',', value_parser = clap::value_parser!(u32).range(4..=2_000_000))]
    sizes: Vec<u32>,
    /// Only these routines.
    #[arg(long, value_delimiter = ',')]
    routines: Vec<Routine>,
    /// Check every routine on small markets; the times mean little.
    #[arg(long, conflicts_with = "sizes")]
    small: bool,
    /// Put a whole run's figures into performance.md and performance/ in this folder.
    #[arg(long, value_name = "FOLDER", conflicts_with_all = ["families", "sizes", "routines", "small"])]
    docs: Option<PathBuf>,
    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
    /// See `programs::launch`.
    #[arg(last = true, hide = true)]
    launch: Vec<OsString>,
}

/// What is measured, and where.
pub struct Setup {
    library: &'static Library,
    baseline: Option<&'static Library>,
    baseline_package: Option<PathBuf>,
    audit: PathBuf,
    python: Option<PathBuf>,
    /// For the results, and the programs' files.
    folder: PathBuf,
    /// How often the checked calls are timed again, at most.
    rounds: u32,
    /// The most calls of one routine in a round.
    queries: usize,
}

fn or_all<T: ValueEnum>(chosen: &[T]) -> &[T] {
    if chosen.is_empty() {
        T::value_variants()
    } else {
        chosen
    }
}

/// The folder with the Python package of a library that `baseline.sh` built.
fn package_of(library: &Path) -> Option<PathBuf> {
    let folder = library.parent()?.parent()?.join("bindings/python/src");
    let is_ready = folder.join("twosided").join(library.file_name()?).exists();
    is_ready.then_some(folder)
}

impl Options {
    fn shapes(&self) -> Vec<Shape> {
        let of_family = |&family: &Family| {
            let sizes = match &self.sizes[..] {
                [] if self.small => family.small_sizes(),
                [] => family.sizes(),
                sizes => sizes,
            };
            let admitted = sizes.iter().filter(move |&&size| family.admits(size));
            admitted.map(move |&size| family.at(size))
        };
        or_all(&self.families).iter().flat_map(of_family).collect()
    }

    fn setup(&self) -> Result<Setup> {
        Ok(Setup {
            library: Library::open(&self.build.join(libloading::library_filename("twosided")))?,
            baseline: self.baseline.as_deref().map(Library::open).transpose()?,
            baseline_package: self.baseline.as_deref().and_then(package_of),
            audit: self.build.join("audit"),
            python: self.python.clone(),
            folder: self.build.join("bench"),
            rounds: if self.small { 1 } else { 40 },
            queries: if self.small { 32 } else { 4096 },
        })
    }
}

fn write_files(results: &Results, folder: &Path) -> Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("results.csv"), results.csv()?)?;
    plot::draw_national(results, &folder.join("national.svg"))?;
    plot::draw_paper(results, &folder.join("paper.svg"))
}

fn run(options: &Options) -> Result<()> {
    if !options.launch.is_empty() {
        return programs::launch(&options.launch);
    }
    let (setup, shapes) = (Box::leak(Box::new(options.setup()?)), options.shapes());
    if shapes.is_empty() {
        return Err("none of these families has markets of these sizes".into());
    }
    fs::create_dir_all(&setup.folder)?;
    let mut results = Results::default();
    if let Some(docs) = &options.docs {
        // A missing marker should not show only after the whole run.
        page::rewrite(fs::read_to_string(docs.join("performance.md"))?, &results)?;
    }
    let has_every_shape = options.families.is_empty() && options.sizes.is_empty();
    if has_every_shape && options.routines.is_empty() && setup.python.is_some() {
        eprintln!("reading tables");
        results.tables = programs::time_tables(setup, options.small)?;
    }
    for shape in shapes {
        eprint!(
            "{}, {} proposers: ",
            results::name(shape.family),
            shape.proposers
        );
        let start = Instant::now();
        measure::measure(setup, shape, or_all(&options.routines), &mut results)?;
        eprintln!("{:.1} s", start.elapsed().as_secs_f64());
        // An interrupted run keeps what it has.
        write_files(&results, &setup.folder)?;
    }

    if has_every_shape && !options.small {
        page::sections(&results)
            .iter()
            .for_each(|(_, text)| println!("{text}"));
    } else if !options.small {
        print!("{}", String::from_utf8(results.csv()?)?);
    }
    eprintln!(
        "Every figure is in {}.",
        setup.folder.join("results.csv").display()
    );
    if let Some(docs) = &options.docs {
        let path = docs.join("performance.md");
        fs::write(&path, page::rewrite(fs::read_to_string(&path)?, &results)?)?;
        write_files(&results, &docs.join("performance"))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("bench: {error}");
            ExitCode::FAILURE
        }
    }
}
