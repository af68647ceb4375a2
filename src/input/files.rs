//! Reads files as people save them, and writes files whole or not at all.

use crate::input::error::Error;
use crate::input::writing;
use crate::kernel::files::{self, Unreadable};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) use crate::kernel::files::{CERTIFICATE_SUFFIX, Decoded, natural_order};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

fn io_error(path: &Path, action: &str, error: &io::Error) -> Error {
    Error::new(path, format!("cannot {action}: {error}"))
}

/// Reads a file of at most `limit` bytes, in UTF-8, UTF-16 or Windows-1252.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Decoded, Error> {
    files::read(path, limit).map_err(|why| match why {
        Unreadable::Io(_) => Error::new(path, why.to_string()),
        _ => Error::at_start(path, why.to_string()),
    })
}

/// The first few thousand bytes of a file, by which its format is known.
pub(super) fn opening(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(4096).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The files in a folder whose names are wanted, in natural order, or else the path itself.
pub(crate) fn list(path: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<PathBuf>, Error> {
    files::list(path, is_wanted).map_err(|error| io_error(path, "read the folder", &error))
}

pub(crate) fn stem(file: &Path) -> String {
    file.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// Where the certificate of a claim file goes, unless `--out` says otherwise.
pub(super) fn certificate_beside(claim_file: &Path) -> PathBuf {
    claim_file.with_file_name(stem(claim_file) + CERTIFICATE_SUFFIX)
}

/// By its name alone.
pub(crate) fn is_certificate(file: &Path) -> bool {
    file.to_string_lossy().ends_with(CERTIFICATE_SUFFIX)
}

/// Whether both paths lead to one existing file.
pub(crate) fn are_same(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// Where a chain of symbolic links ends, whether or not a file is there.
pub(super) fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        if !path.is_symlink() {
            return Ok(path);
        }
        path = folder_of(&path).join(path.read_link()?);
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// The path without links or dots, as far as that can be had for a file that may not exist.
pub(super) fn resolved(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| {
        let end = end_of_links(path).unwrap_or_else(|_| path.to_owned());
        match (folder_of(&end).canonicalize(), end.file_name()) {
            (Ok(folder), Some(name)) => folder.join(name),
            _ => end,
        }
    })
}

/// The folder that holds a file, which is `.` for a bare name.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent()
        .filter(|folder| *folder != Path::new(""))
        .unwrap_or(Path::new("."))
}

/// Replaces a file in one step, as [`writing::replace`] says. Makes its folder.
pub(crate) fn write(path: &Path, contents: &(impl AsRef<[u8]> + ?Sized)) -> Result<(), Error> {
    writing::replace(path, contents.as_ref())
        .map_err(|error| io_error(path, "write the file", &error))
}
