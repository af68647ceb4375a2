//! Lists the claim files of `proofs/` and `records/`, so that the program carries them wherever it runs.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    for folder in ["proofs", "records"] {
        println!("cargo::rerun-if-changed={folder}");
        fs::write(Path::new(&out).join(format!("{folder}.rs")), claim_files(folder)?)?;
    }
    Ok(())
}

/// A Rust slice of each file's stem and text.
fn claim_files(folder: &str) -> io::Result<String> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        if let Some(stem) = entry?.file_name().to_string_lossy().strip_suffix(".toml") {
            let path = format!("/{folder}/{stem}.toml");
            entries.push(format!("({stem:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n"));
        }
    }
    entries.sort();
    Ok(format!("&[\n{}]", entries.concat()))
}
