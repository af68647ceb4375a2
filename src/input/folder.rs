//! Finds the claim files below a folder, among whatever else a project keeps there.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files;
use crate::sorting::SharedSort;
use std::collections::{HashSet, VecDeque};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::time::Duration;
use toml::de::DeTable;

/// Cargo and other tools mark the folders of their output with a file of this name.
const CACHE_MARK: &str = "CACHEDIR.TAG";

/// What a walk below a folder met.
#[derive(Default)]
pub(crate) struct Contents {
    /// In natural order, with a folder's own files before those of its subfolders.
    pub(crate) claim_files: Vec<PathBuf>,
    /// TOML files that make no claims.
    pub(crate) others: Vec<PathBuf>,
    certificates: Vec<PathBuf>,
    /// Folders that could not be read.
    pub(crate) errors: Vec<Error>,
}

/// Leaves out hidden files and folders, and caches. Follows symbolic links, but enters no folder
/// twice, and none that lies above `top` or above the link.
pub(crate) fn contents(top: &Path) -> Contents {
    let mut contents = Contents::default();
    let mut entered = HashSet::new();
    // Links wait at the back, so that a folder goes by its own name if it has one below `top`.
    let mut waiting = VecDeque::from([top.to_owned()]);
    while let Some(folder) = waiting.pop_front() {
        if !entered.insert(files::resolved(&folder)) {
            continue;
        }
        let entries = files::list(&folder, |name| !name.starts_with('.')).unwrap_or_else(|error| {
            contents.errors.push(error);
            Vec::new()
        });
        for path in entries {
            if !path.is_dir() {
                contents.add_file(path);
            } else if path.join(CACHE_MARK).exists() {
                continue;
            } else if !path.is_symlink() {
                waiting.push_front(path);
            } else if !lies_above(&path, top) && !lies_above(&path, &folder) {
                waiting.push_back(path);
            }
        }
    }
    contents.claim_files.shared_sort_by_key(|path| order(path));
    contents.others.shared_sort_by_key(|path| order(path));
    contents.certificates.shared_sort_by_key(|path| order(path));
    contents
}

impl Contents {
    /// Those without a claim file of their name beside them.
    pub(crate) fn lone_certificates(&self) -> Vec<PathBuf> {
        let owned: HashSet<PathBuf> = self
            .claim_files
            .iter()
            .map(|file| files::certificate_beside(file))
            .collect();
        self.certificates
            .iter()
            .filter(|certificate| !owned.contains(*certificate))
            .cloned()
            .collect()
    }

    fn add_file(&mut self, path: PathBuf) {
        if files::is_certificate(&path) {
            return self.certificates.push(path);
        }
        if !path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))
        {
            return;
        }
        // Reading a pipe or a device might never end. A dangling link is kept, so that it is
        // reported.
        let is_special = path.metadata().is_ok_and(|metadata| !metadata.is_file());
        match !is_special && may_be_claim_file(&path) {
            true => self.claim_files.push(path),
            false => self.others.push(path),
        }
    }
}

/// A test that is passed over fails nobody. So a file counts unless it plainly makes no claims:
/// it is sound TOML with nothing like `[claims]`, and is another program's or a sound strategy.
fn may_be_claim_file(path: &Path) -> bool {
    let Ok(file) = ClaimFile::open(path) else {
        return true;
    };
    let Ok(table) = DeTable::parse(&file.text) else {
        return true;
    };
    let (mut has_claims, mut has_our_tables) = (false, false);
    for (key, value) in table.get_ref() {
        let key = key.get_ref().to_lowercase();
        has_claims |= strsim::osa_distance(&key, "claims") <= 1;
        has_our_tables |= value.get_ref().is_table() && ["let", "robots"].contains(&&key[..]);
    }
    // Nothing in such a file is checked, so it gets only the least time to read.
    let is_unsound = || {
        file.read_strategy(Duration::ZERO)
            .is_err_and(|error| !error.is_out_of_time())
    };
    has_claims || (has_our_tables && is_unsound())
}

fn lies_above(folder: &Path, other: &Path) -> bool {
    files::resolved(other).starts_with(files::resolved(folder))
}

fn order(file: &Path) -> (Vec<Vec<String>>, Vec<String>) {
    let natural = |name: &OsStr| files::natural_order(&name.to_string_lossy());
    (
        files::folder_of(file).iter().map(natural).collect(),
        files::natural_order(&files::stem(file)),
    )
}
