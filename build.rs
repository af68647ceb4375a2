//! Lists the claim files of `proofs/`, so that the program carries them, and their insertion trees,
//! wherever it runs.

use std::{env, fs, io, path::Path};

const FOLDER: &str = "proofs";

fn main() -> io::Result<()> {
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    println!("cargo::rerun-if-changed={FOLDER}");
    let mut entries = Vec::new();
    for entry in fs::read_dir(FOLDER)? {
        if let Some(stem) = entry?.file_name().to_string_lossy().strip_suffix(".toml") {
            entries.push(bundled_file(stem)?);
        }
    }
    entries.sort();
    fs::write(
        Path::new(&out).join("proofs.rs"),
        format!("&[\n{}]", entries.concat()),
    )
}

/// A Rust expression for one claim file, with its certificate if that holds a tree.
fn bundled_file(stem: &str) -> io::Result<String> {
    let included = |path: &str| {
        format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))")
    };
    let (claims, certificate) = (
        format!("{FOLDER}/{stem}.toml"),
        format!("{FOLDER}/{stem}.cert.json"),
    );
    let has_tree = fs::read_to_string(&claims)?.contains("by = \"insertion\"")
        && Path::new(&certificate).is_file();
    let certificate = if has_tree {
        format!("Some({})", included(&certificate))
    } else {
        "None".into()
    };
    Ok(format!(
        "BundledFile {{ stem: {stem:?}, text: {}, certificate: {certificate} }},\n",
        included(&claims)
    ))
}
