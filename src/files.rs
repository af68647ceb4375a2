//! Reads files as people save them, and writes files whole or not at all.

use crate::error::Error;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub(crate) const CERTIFICATE_SUFFIX: &str = ".cert.json";

fn io_error(path: &Path, action: &str, error: &io::Error) -> Error {
    Error::new(path, format!("cannot {action}: {error}"))
}

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Any bytes are valid Windows-1252, so the file may be in another code page.
    pub(crate) is_windows_1252: bool,
}

/// Reads a file of at most `limit` bytes, in UTF-8, UTF-16 or Windows-1252.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Decoded, Error> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| io_error(path, "read the file", &error))?;
    let text = if bytes.len() > limit {
        Err(format!("the file is over the limit of {} MiB", limit >> 20))
    } else {
        decode(&bytes)
    };
    text.map_err(|cause| Error::at_start(path, cause))
}

fn decode(bytes: &[u8]) -> Result<Decoded, String> {
    let guess = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err("the file is UTF-32 or binary; save it as UTF-8".into());
        }
        [0, _, ..] => encoding_rs::UTF_16BE,
        [_, 0, ..] => encoding_rs::UTF_16LE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    };
    // A byte-order mark overrules the guess.
    match guess.decode(bytes) {
        (text, encoding, false) => {
            Ok(Decoded { text: text.into_owned(), is_windows_1252: encoding == encoding_rs::WINDOWS_1252 })
        }
        (_, encoding, true) => Err(format!("the file is not valid {}; save it as UTF-8", encoding.name())),
    }
}

/// The files in a folder whose names are wanted, in natural order, or else the path itself.
pub(crate) fn list(path: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let names = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.file_name())).collect());
    let mut names: Vec<std::ffi::OsString> = names.map_err(|error| io_error(path, "read the folder", &error))?;
    names.retain(|name| is_wanted(&name.to_string_lossy()));
    names.sort_by_cached_key(|name| natural_order(&name.to_string_lossy()));
    Ok(names.iter().map(|name| path.join(name)).collect())
}

/// A key that orders the numbers in a name by value.
pub(crate) fn natural_order(name: &str) -> Vec<String> {
    let pad = |part: &str| part.parse::<u32>().map_or_else(|_| part.to_owned(), |number| format!("{number:010}"));
    name.split(['-', '.', ' ']).map(pad).collect()
}

pub(crate) fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Whether both paths lead to one existing file.
pub(crate) fn are_same(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// The folder that holds a file, which is `.` for a bare name.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Replaces a file in one step, so that an interrupted run leaves the old one. Makes its folder.
pub(crate) fn write(path: &Path, text: &str) -> Result<(), Error> {
    let existing = fs::metadata(path).ok();
    let is_same_size = existing.as_ref().is_some_and(|old| old.is_file() && old.len() == text.len() as u64);
    if is_same_size && fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let replace = || {
        if existing.is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("something other than a file is there"));
        }
        let folder = folder_of(path);
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let mut file = builder.prefix(".certify-").tempfile_in(folder)?;
        file.write_all(text.as_bytes())?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(|error| io_error(path, "write the file", &error))
}
