//! Imports run one way, the kernel has no floating point of the machine's, and the docs list all of
//! it.
//!
//! That the kernel imports nothing else is for the compiler to show, when `.ci/verifier` builds it
//! alone.

use crate::support::{SourceFile, read};
use std::collections::BTreeMap;

/// Each may import only itself and those before it.
const FOLDERS: [&str; 11] = [
    "kernel", "sorting", "input", "prove", "sampling", "engine", "lower", "optimize", "coq",
    "report", "cli",
];
const KERNEL_LAYERS: [&str; 10] = [
    "limits",
    "files",
    "parallel",
    "enclosure",
    "model",
    "language",
    "certificate",
    "rules",
    "check",
    "verifier",
];

impl SourceFile {
    /// The module of the listed folder that it belongs to.
    fn layer(&self) -> &str {
        self.name.split(['/', '.']).next().unwrap()
    }

    /// The modules of the listed folder, whose path is `root`, that it names: by that path, or by
    /// climbing to it.
    fn imports(&self, root: &str) -> Vec<&str> {
        let depth = self.name.matches('/').count() + usize::from(!self.name.ends_with("/mod.rs"));
        let before_tests = self.code.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let climb = "super::".repeat(depth);
        let paths: Vec<&str> = before_tests
            .split(root)
            .skip(1)
            .chain(before_tests.split(&climb).skip(1))
            .collect();
        paths
            .iter()
            .map(|path| {
                path.split(|c: char| !c.is_alphanumeric() && c != '_')
                    .next()
                    .unwrap()
            })
            .collect()
    }
}

/// Each import of a later layer, or of something that is no layer, by a file in `folder`.
fn imports_against(order: &[&str], folder: &str, root: &str) -> Vec<String> {
    let mut wrong = Vec::new();
    for file in SourceFile::all_in(folder)
        .iter()
        .filter(|file| !["lib", "mod", "bin"].contains(&file.layer()))
    {
        let Some(place) = order.iter().position(|layer| *layer == file.layer()) else {
            panic!("{folder}/{} has no place in the order {order:?}", file.name)
        };
        let later = file
            .imports(root)
            .into_iter()
            .filter(|import| !order[..=place].contains(import));
        wrong.extend(later.map(|import| format!("{folder}/{} imports {root}{import}", file.name)));
    }
    wrong
}

#[test]
fn each_folder_imports_only_those_before_it() {
    assert_eq!(imports_against(&FOLDERS, "src", "crate::"), [""; 0]);
}

#[test]
fn each_layer_of_the_kernel_imports_only_those_before_it() {
    assert_eq!(
        imports_against(&KERNEL_LAYERS, "src/kernel", "crate::kernel::"),
        [""; 0]
    );
}

#[test]
fn an_import_against_the_order_is_noticed() {
    let mut order = KERNEL_LAYERS;
    order.reverse();
    let wrong = imports_against(&order, "src/kernel", "crate::kernel::");
    assert!(
        wrong.contains(&"src/kernel/check/hints.rs imports crate::kernel::rules".into()),
        "{wrong:?}"
    );
}

#[test]
fn the_kernel_has_no_machine_floats_and_no_code_from_elsewhere() {
    for file in SourceFile::all_in("src/kernel") {
        for word in ["f64", "f32", "#[path", "include!", "cfg(feature", "cfg!("] {
            assert!(!file.code.contains(word), "{} has `{word}`", file.name);
        }
    }
}

#[test]
fn the_trust_page_lists_every_file_of_the_kernel() {
    let page = read("docs/trust.md");
    let is_listed = |file: &SourceFile| page.contains(&format!("(../src/kernel/{})", file.name));
    let missing: Vec<_> = SourceFile::all_in("src/kernel")
        .into_iter()
        .filter(|file| !is_listed(file))
        .collect();
    assert_eq!(
        missing
            .iter()
            .map(|file| &file.name[..])
            .collect::<Vec<_>>(),
        [""; 0]
    );
}

/// The name of the type or trait that a line declares at the top level of its file.
fn declared_type(line: &str) -> Option<&str> {
    let item = match line.strip_prefix("pub") {
        Some(rest) if rest.starts_with('(') => rest.split_once(") ")?.1,
        Some(rest) => rest.trim_start(),
        None => line,
    };
    let (keyword, rest) = item.split_once(' ')?;
    let name = rest.split(|c: char| !c.is_alphanumeric()).next()?;
    ["struct", "enum", "trait", "type"]
        .contains(&keyword)
        .then_some(name)
}

#[test]
fn no_two_types_share_a_name() {
    let files = SourceFile::all_in("src");
    let mut homes: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for file in &files {
        for name in file.code.lines().filter_map(declared_type) {
            homes.entry(name).or_default().push(&file.name);
        }
    }
    assert_eq!(homes["Outcome"], ["kernel/check/outcome.rs"]);
    assert_eq!(homes["Leg"], ["kernel/model/leg.rs"]);
    homes.retain(|_, files| files.len() > 1);
    assert_eq!(homes, BTreeMap::new());
}
