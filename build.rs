//! Lists the claim files of `proofs/`, so that the program carries them wherever it runs.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=proofs");
    let mut entries = Vec::new();
    for entry in fs::read_dir("proofs")? {
        if let Some(stem) = entry?.file_name().to_string_lossy().strip_suffix(".toml") {
            let path = format!("/proofs/{stem}.toml");
            entries.push(format!("({stem:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n"));
        }
    }
    entries.sort();
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(Path::new(&folder).join("bundled.rs"), format!("&[\n{}]", entries.concat()))
}
