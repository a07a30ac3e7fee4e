//! Which files of a crate depend on which.
//!
//! A file depends on the file that defines a name which it uses, past any `pub use` on the
//! way, and on the file of its layer that defines a method which it calls on `self`.

use std::collections::{BTreeMap, BTreeSet};

use crate::source::{Path, Source};

/// Each file, by its module's path below the crate, and those that it depends on.
pub struct Graph(pub BTreeMap<Path, BTreeSet<Path>>);

type Sources = BTreeMap<Path, Source>;

/// The module that defines what `path` names in module `from`, if it is of this crate.
fn definer(sources: &Sources, from: &Path, path: &[String]) -> Option<Path> {
    let child = |module: &Path, name: &String| [module.clone(), vec![name.clone()]].concat();
    let mut module = from.clone();
    for (index, part) in path.iter().enumerate() {
        let source = &sources[&module];
        let through =
            |origin: &[String]| definer(sources, &module, &[origin, &path[index + 1..]].concat());
        match part.as_str() {
            "crate" => module.clear(),
            "super" => _ = module.pop(),
            _ if sources.contains_key(&child(&module, part)) => module.push(part.clone()),
            _ if index == 0 => return None,
            _ if source.exports.contains_key(part) => return through(&source.exports[part]),
            _ => {
                let mut globs = source.glob_exports.iter().map(|it| child(it, part));
                let exported = |origin: &Path| {
                    let owner = definer(sources, &module, &origin[..origin.len() - 1]);
                    owner.is_some_and(|owner| sources[&owner].exports.contains_key(part))
                };
                return globs
                    .find(exported)
                    .map_or(Some(module.clone()), |it| through(&it));
            }
        }
    }
    Some(module)
}

impl Graph {
    /// From each file's name below `src/`, and its text.
    pub fn new(files: impl IntoIterator<Item = (String, String)>) -> Self {
        let module = |name: &str| -> Path {
            let parts = name.trim_end_matches(".rs").split('/');
            let parts = parts.filter(|part| !["mod", "lib"].contains(part));
            parts.map(String::from).collect()
        };
        let read = |(name, text): (String, String)| (module(&name), Source::new(&text));
        let sources: Sources = files.into_iter().map(read).collect();

        let dependencies = |(file, source): (&Path, &Source)| {
            let named = source.paths.iter();
            let named = named.filter_map(|path| definer(&sources, file, path));
            let elsewhere = source
                .calls
                .iter()
                .filter(|it| !source.methods.contains(it));
            let called = elsewhere.filter_map(|call| {
                let mut layer = sources.iter().filter(|it| it.0.first() == file.first());
                let found = layer.find(|(_, other)| other.methods.contains(call));
                found.map(|(other, _)| other.clone())
            });
            let used = named.chain(called).filter(|other| other != file);
            (file.clone(), used.collect())
        };
        Graph(sources.iter().map(dependencies).collect())
    }

    /// Chains of files that each end where they begin, such as `a > b > a`. Without the last
    /// step of each there would be no circle.
    pub fn circles(&self) -> Vec<String> {
        let (mut left, mut circles) = (self.0.clone(), Vec::new());
        let mut walk: Vec<Path> = Vec::new();
        while let Some(file) = walk.last().or(left.keys().next()).cloned() {
            if walk.is_empty() {
                walk.push(file.clone());
            }
            let Some(next) = left.get_mut(&file).unwrap().pop_first() else {
                left.remove(&walk.pop().unwrap());
                continue;
            };
            if let Some(start) = walk.iter().position(|file| *file == next) {
                let names = walk[start..].iter().chain([&next]).map(|it| it.join("/"));
                circles.push(Vec::from_iter(names).join(" > "));
            } else if left.contains_key(&next) {
                walk.push(next);
            }
        }
        circles
    }
}
