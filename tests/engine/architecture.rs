//! The trusted code stays apart, and the docs list all of it.

use crate::support::{read, repository};
use std::path::{Path, PathBuf};

/// Each may import only those before it.
const TRUSTED: [&str; 6] = ["limits", "enclosure", "model", "statement", "certificate", "check"];
const TRUSTED_CRATES: [&str; 7] = ["rug", "serde", "serde_json", "toml", "indexmap", "foldhash", "rayon"];

fn sources(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// The files of a module, without those that hold only tests, and their code without comments.
fn code_of(module: &str) -> Vec<(String, String)> {
    let files = sources(&repository("src").join(module)).into_iter().map(|path| {
        let name = path.strip_prefix(repository("src")).unwrap().to_string_lossy().replace('\\', "/");
        let text = std::fs::read_to_string(path).unwrap();
        (name, text.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n"))
    });
    files.filter(|(name, _)| !name.ends_with("tests.rs") && !name.ends_with("itf1788.rs")).collect()
}

#[test]
fn trusted_code_imports_only_earlier_trusted_code() {
    let manifest: toml::Table = read("Cargo.toml").parse().unwrap();
    let crates = manifest["dependencies"].as_table().unwrap().keys().map(|name| name.replace('-', "_"));
    let untrusted: Vec<String> =
        crates.filter(|name| !TRUSTED_CRATES.contains(&&name[..])).chain(["inari".into()]).collect();
    for (layer, module) in TRUSTED.iter().enumerate() {
        for (file, code) in code_of(module) {
            for path in code.split("crate::").skip(1) {
                let first = path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                assert!(TRUSTED[..=layer].contains(&first), "{file} reaches crate::{first}");
            }
            let climbs = file.matches('/').count() + usize::from(!file.ends_with("mod.rs"));
            assert!(!code.contains(&"super::".repeat(climbs)), "{file} climbs out of its module");
            assert!(!untrusted.iter().any(|name| code.contains(&format!("{name}::"))), "{file} uses another crate");
            assert!(!["unsafe", "f64", "f32", "#[path", "include!"].iter().any(|word| code.contains(word)), "{file}");
        }
    }
}

#[test]
fn the_trust_page_lists_every_trusted_file() {
    let page = read("docs/trust.md");
    for (file, _) in TRUSTED.iter().flat_map(|module| code_of(module)) {
        assert!(page.contains(&format!("(../src/{file})")), "docs/trust.md does not list {file}");
    }
}
