//! The claim files of `proofs/`, carried in the program.

use crate::claim_file::ClaimFile;
use crate::files::natural_order;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/bundled.rs"));

/// With `theorem-4-6` before `theorem-4-10`.
pub(crate) fn files() -> Vec<ClaimFile> {
    let mut files: Vec<_> = FILES.iter().map(|(stem, text)| ClaimFile::new(stem, text)).collect();
    files.sort_by_cached_key(|file| natural_order(&file.stem));
    files
}

pub(crate) fn named(name: &str) -> Option<ClaimFile> {
    FILES.iter().find(|(stem, _)| *stem == name).map(|(stem, text)| ClaimFile::new(stem, text))
}
