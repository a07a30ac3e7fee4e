//! The source keeps to the layers of docs/architecture.md, and its files form no circle.

mod graph;
mod source;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::sync::LazyLock;

use graph::Graph;

static KERNEL: LazyLock<Graph> = LazyLock::new(|| Graph::new(files("")));

/// The name and text of each Rust file in this folder of `src/`, or below it.
fn files(folder: &str) -> Vec<(String, String)> {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut found = Vec::new();
    for entry in fs::read_dir(source.join(folder)).unwrap() {
        let entry = entry.unwrap();
        let name = format!("{folder}{}", entry.file_name().to_str().unwrap());
        if entry.path().is_dir() {
            found.extend(files(&format!("{name}/")));
        } else if name.ends_with(".rs") {
            found.push((name, fs::read_to_string(entry.path()).unwrap()));
        }
    }
    found
}

/// The folders of the page's table, lowest first.
fn layers() -> Vec<&'static str> {
    let page = include_str!("../../docs/architecture.md");
    let rows = page.split_once("## Memory").unwrap().0.lines();
    rows.filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/` |")?.0))
        .collect()
}

/// Each use of a later layer by an earlier one.
fn upward_uses(graph: &Graph, layers: &[&str]) -> Vec<String> {
    let height = |file: &[String]| {
        let mut layers = layers.iter();
        layers.position(|layer| file.first().is_some_and(|first| first == layer))
    };
    let uses = (graph.0.iter()).flat_map(|(file, used)| used.iter().map(move |it| (file, it)));
    uses.filter(|(file, used)| height(file).is_some_and(|own| Some(own) < height(used)))
        .map(|(file, used)| format!("{} uses {}", file.join("/"), used.join("/")))
        .collect()
}

#[test]
fn every_file_has_a_layer() {
    let found = KERNEL.0.keys().filter_map(|file| file.first());
    let found = BTreeSet::from_iter(found.map(String::as_str));
    assert_eq!(found, BTreeSet::from_iter(layers()));
}

#[test]
fn each_layer_uses_only_those_before_it() {
    assert_eq!(upward_uses(&KERNEL, &layers()), [""; 0]);
}

#[test]
fn no_files_depend_on_each_other_in_a_circle() {
    assert_eq!(KERNEL.circles(), [""; 0]);
}

#[test]
fn only_the_listed_files_have_unsafe_code() {
    let page = include_str!("../../docs/architecture.md");
    let rule = page.lines().find(|row| row.starts_with("| `unsafe` only"));
    let listed = rule.unwrap().split('|').nth(1).unwrap().split('`');
    let listed: Vec<_> = listed.skip(3).step_by(2).collect();
    let is_unsafe = |line: &str| line.split("//").next().unwrap().contains("unsafe ");
    let mut found = files("");
    found.retain(|(_, text)| text.lines().any(is_unsafe));
    for (name, _) in &found {
        let allowed = listed.iter().any(|it| name.starts_with(it));
        assert!(allowed, "{name} has unsafe code");
    }
    for it in listed {
        let needed = found.iter().any(|(name, _)| name.starts_with(it));
        assert!(needed, "{it} has no unsafe code");
    }
}

fn example(files: &[(&str, &str)]) -> Graph {
    let files = [("lib.rs", "pub use high::Top;")].iter().chain(files);
    Graph::new(files.map(|&(name, text)| (name.into(), text.into())))
}

#[test]
fn a_long_circle_is_found_through_braces_folders_and_exports() {
    let with_last = |last| {
        example(&[
            ("low/mod.rs", "pub(crate) use first::{First as Renamed};"),
            (
                "low/first.rs",
                "use super::{inner::{self, Third}, second::Second};",
            ),
            ("low/second.rs", "fn f() { crate::low::inner::third::g() }"),
            ("low/inner/mod.rs", "pub(super) use third::Third;"),
            ("low/inner/third.rs", "use crate::{low::{last::Last}};"),
            ("low/last.rs", last),
        ])
    };
    assert_eq!(with_last("// use super::Renamed;").circles(), [""; 0]);
    assert_eq!(
        with_last("use super::Renamed;").circles(),
        ["low/first > low/inner/third > low/last > low/first"]
    );
}

#[test]
fn a_circle_of_method_calls_is_found() {
    let with_second = |second| {
        example(&[
            ("low/mod.rs", ""),
            (
                "low/first.rs",
                "impl<'a> Search<'a> { fn pair(&self) { self.relay() } }",
            ),
            ("low/second.rs", second),
        ])
    };
    let calls_back = "impl Search<'_> { fn relay(&self) { self.pair() } }";
    let reads_a_field = "impl Search<'_> { fn relay(&self) { self.pair; } }";
    assert_eq!(
        with_second(calls_back).circles(),
        ["low/first > low/second > low/first"]
    );
    assert_eq!(with_second(reads_a_field).circles(), [""; 0]);
}

#[test]
fn a_use_of_a_later_layer_is_found_behind_a_public_name() {
    let graph = example(&[("low/mod.rs", "use crate::{Top};"), ("high/mod.rs", "")]);
    assert_eq!(upward_uses(&graph, &["low", "high"]), ["low uses high"]);
}
