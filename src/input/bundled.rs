//! The claim files of `proofs/` and `records/`, carried in the program.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::natural_order;
use indexmap::IndexSet;

const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/proofs.rs"));
const RECORDS: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/records.rs"));

/// With `theorem-4-6` before `theorem-4-10`.
pub(crate) fn files() -> Vec<ClaimFile> {
    let mut files: Vec<_> = FILES.iter().map(|(stem, text)| ClaimFile::new(stem, text)).collect();
    files.sort_by_cached_key(|file| natural_order(&file.stem));
    files
}

pub(crate) fn named(name: &str) -> Option<ClaimFile> {
    FILES.iter().find(|(stem, _)| *stem == name).map(|(stem, text)| ClaimFile::new(stem, text))
}

/// The other bundled files whose claims these name, directly or not.
pub(crate) fn needed_by(stems: &[String]) -> Result<Vec<ClaimFile>, Error> {
    let mut reached: IndexSet<String> = stems.iter().cloned().collect();
    let (given, mut next) = (reached.len(), 0);
    while let Some(stem) = reached.get_index(next) {
        if let Some(file) = named(stem) {
            let mut references: Vec<String> = file.outline()?.references().map(|name| name.get_ref().clone()).collect();
            references.extend(file.statement()?.claims.into_iter().flat_map(|claim| claim.remarks.rests_on));
            reached.extend(references.iter().filter_map(|name| Some(name.split_once('/')?.0.to_owned())));
        }
        next += 1;
    }
    Ok(reached.iter().skip(given).filter_map(|stem| named(stem)).collect())
}

/// The claims whose certificates are too large to carry, and too slow for `all`.
pub(crate) fn records() -> Vec<ClaimFile> {
    RECORDS.iter().map(|(stem, text)| ClaimFile::new(stem, text)).collect()
}
