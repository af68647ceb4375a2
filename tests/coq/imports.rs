//! In `src/coq/`, neither command imports the other, and no files import each other in a circle.

use crate::support::SourceFile;
use std::collections::{BTreeMap, BTreeSet};

/// The code of each module, without its comment lines, by its path, such as `crate::coq::export`.
type Sources = BTreeMap<String, String>;

/// The modules that each module declares or names.
type Imports = BTreeMap<String, BTreeSet<String>>;

fn our_sources() -> Sources {
    let by_module = |SourceFile { name, code }| {
        let path = format!("crate/coq/{name}");
        let module = path.trim_end_matches("/mod.rs").trim_end_matches(".rs");
        (module.replace('/', "::"), code)
    };
    let files = SourceFile::all_in("src/coq");
    files.into_iter().map(by_module).collect()
}

/// Each path in the code, outside unit tests. `a::{b, c::d}` gives `a::b` and
/// `a::c::d`.
fn paths_in(text: &str) -> Vec<String> {
    let before_tests = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let (mut paths, mut prefixes, mut word) = (Vec::new(), Vec::new(), String::new());
    for character in before_tests.chars().chain(['\n']) {
        if character.is_alphanumeric() || "_:".contains(character) {
            word.push(character);
            continue;
        }
        let word = std::mem::take(&mut word);
        if character == '{' && word.ends_with("::") {
            prefixes.push(word);
        } else if !word.is_empty() {
            paths.push(prefixes.concat() + &word);
        }
        if character == '}' {
            prefixes.pop();
        }
    }
    paths
}

/// The innermost module on a path that is written in the module `from`, if it is one of `sources`.
fn resolve(path: &str, from: &str, sources: &Sources) -> Option<String> {
    let mut whole: Vec<&str> = from.split("::").collect();
    for segment in path.split("::") {
        match segment {
            "crate" => whole = vec![segment],
            "super" => drop(whole.pop()),
            "self" => {}
            _ => whole.push(segment),
        }
    }
    (1..=whole.len())
        .rev()
        .map(|length| whole[..length].join("::"))
        .find(|module| sources.contains_key(module))
}

fn imports(sources: &Sources) -> Imports {
    let imports_of = |(module, text): (&String, &String)| {
        // A bare `super` is the visibility `pub(super)`.
        let paths = paths_in(text).into_iter().filter(|path| path != "super");
        let named = paths.filter_map(|path| resolve(&path, module, sources));
        (module.clone(), named.filter(|to| to != module).collect())
    };
    sources.iter().map(imports_of).collect()
}

/// The modules that `start` imports, directly or not.
fn reachable<'a>(start: &str, imports: &'a Imports) -> BTreeSet<&'a str> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(&imports[start]));
    while let Some(module) = pending.pop() {
        if found.insert(&module[..]) {
            pending.extend(&imports[module]);
        }
    }
    found
}

fn modules_in_circles(sources: &Sources) -> Vec<String> {
    let imports = imports(sources);
    let is_in_circle = |module: &&String| reachable(module, &imports).contains(&module[..]);
    imports.keys().filter(is_in_circle).cloned().collect()
}

/// Each import from one of the three folders into another, other than into `shared`.
fn imports_across_folders(sources: &Sources) -> Vec<String> {
    let folder = |module: &str| module.split("::").nth(2).map(String::from);
    let mut wrong = Vec::new();
    for (from, named) in imports(sources) {
        let allowed = [folder(&from), Some("shared".into())];
        for to in named {
            if folder(&from).is_some() && !allowed.contains(&folder(&to)) {
                wrong.push(format!("{from} imports {to}"));
            }
        }
    }
    wrong
}

/// Our sources, with one more line at the top of a module.
fn with_line(module: &str, line: &str) -> Sources {
    let mut sources = our_sources();
    let text = sources.get_mut(&format!("crate::coq::{module}")).unwrap();
    text.insert_str(0, &format!("{line}\n"));
    sources
}

#[test]
fn neither_command_imports_the_other_and_what_they_share_imports_neither() {
    assert_eq!(imports_across_folders(&our_sources()), [""; 0]);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    assert_eq!(modules_in_circles(&our_sources()), [""; 0]);
}

#[test]
fn an_import_across_the_folders_is_noticed() {
    for (from, line, to) in [
        (
            "export::gap",
            "use crate::coq::formalize::Omission;",
            "formalize",
        ),
        (
            "formalize::grid",
            "use super::super::{export::Export};",
            "export",
        ),
        ("shared", "type T = crate::coq::export::Export;", "export"),
    ] {
        assert_eq!(
            imports_across_folders(&with_line(from, line)),
            [format!("crate::coq::{from} imports crate::coq::{to}")]
        );
    }
}

#[test]
fn a_circle_is_noticed() {
    for (module, line) in [
        ("formalize::grid", "use super::Omission;"),
        ("formalize::bound", "use super::{grid, goal::BoundGoal};"),
        ("export::gap", "use crate::coq::export::draft::ClaimDraft;"),
    ] {
        let found = modules_in_circles(&with_line(module, line));
        assert!(found.contains(&format!("crate::coq::{module}")), "{line}");
    }
}
