//! The claim files of `proofs/`, carried in the program.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::natural_order;
use crate::input::stored_trees::EarlierCertificate;
use crate::sorting::SharedSort;
use indexmap::IndexSet;

struct BundledFile {
    stem: &'static str,
    text: &'static str,
    /// Only one with an insertion tree is carried. All other evidence is quick to find.
    certificate: Option<&'static str>,
}

const FILES: &[BundledFile] = include!(concat!(env!("OUT_DIR"), "/proofs.rs"));

impl BundledFile {
    fn open(&self) -> ClaimFile {
        let mut file = ClaimFile::new(self.stem, self.text);
        file.earlier_certificates
            .extend(self.certificate.map(EarlierCertificate::Bundled));
        file
    }
}

pub(crate) const COUNT: usize = FILES.len();

/// With `theorem-4-6` before `theorem-4-10`.
pub(crate) fn files() -> Vec<ClaimFile> {
    let mut files: Vec<_> = FILES.iter().map(BundledFile::open).collect();
    files.shared_sort_by_key(|file| natural_order(&file.stem));
    files
}

pub(crate) fn named(name: &str) -> Option<ClaimFile> {
    FILES
        .iter()
        .find(|file| file.stem == name)
        .map(BundledFile::open)
}

/// The other bundled files whose claims these name, directly or not.
pub(crate) fn needed_by(stems: &[String]) -> Result<Vec<ClaimFile>, Error> {
    let mut reached: IndexSet<String> = stems.iter().cloned().collect();
    let (given, mut next) = (reached.len(), 0);
    while let Some(stem) = reached.get_index(next) {
        if let Some(file) = named(stem) {
            let mut references: Vec<String> = file
                .outline()?
                .references()
                .map(|name| name.get_ref().clone())
                .collect();
            references.extend(
                file.claim_set()?
                    .claims
                    .into_iter()
                    .flat_map(|claim| claim.remarks.rests_on),
            );
            reached.extend(
                references
                    .iter()
                    .filter_map(|name| Some(name.split_once('/')?.0.to_owned())),
            );
        }
        next += 1;
    }
    Ok(reached
        .iter()
        .skip(given)
        .filter_map(|stem| named(stem))
        .collect())
}
