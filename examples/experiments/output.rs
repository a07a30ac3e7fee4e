//! The folder of results, and the progress bar.

use std::fs;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Result;

pub struct Output(PathBuf);

impl Output {
    pub fn create(folder: &Path) -> Result<Output> {
        fs::create_dir_all(folder)
            .map_err(|error| format!("cannot create the folder {}: {error}", folder.display()))?;
        Ok(Output(folder.to_owned()))
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.0.join(name);
        fs::write(&path, contents)
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        println!("wrote {}", path.display());
        Ok(())
    }

    /// Each row has its `keys`, then its `values`.
    pub fn write_csv(
        &self,
        name: &str,
        keys: &[&str],
        values: &[&str],
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<()> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(keys.iter().chain(values))?;
        for (keys, values) in rows {
            writer.write_record(keys.iter().chain(&values))?;
        }
        self.write(name, writer.into_inner()?)
    }
}

pub type Row = (Vec<String>, Vec<String>);

pub fn row(keys: &[&dyn ToString], values: Vec<String>) -> Row {
    (keys.iter().map(|key| key.to_string()).collect(), values)
}

/// A bar on standard error, if that is a terminal.
pub fn progress_bar(experiment: &'static str, effort: u64) -> Result<ProgressBar> {
    let template = "{prefix:9} {bar:30} {percent:>3}% {elapsed_precise} {msg}";
    Ok(ProgressBar::new(effort)
        .with_style(ProgressStyle::with_template(template)?)
        .with_prefix(experiment)
        .with_finish(ProgressFinish::AndClear))
}
