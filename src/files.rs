//! Reads files as people save them, and writes files whole or not at all.

use crate::statement::{Error, plain_spelling};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

pub(crate) fn io_error(path: &Path, action: &str, error: &io::Error) -> Error {
    Error::new(&path.display().to_string(), None, format!("cannot {action}: {error}"))
}

/// The text of a file of at most `limit` bytes, in UTF-8, UTF-16 or Windows-1252.
pub(crate) fn read(path: &Path, limit: usize) -> Result<String, Error> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    read.map_err(|error| io_error(path, "read the file", &error))?;
    let text = if bytes.len() > limit {
        Err(format!("the file is over the limit of {} MiB", limit >> 20))
    } else {
        decode(&bytes)
    };
    text.map_err(|cause| Error::new(&path.display().to_string(), Some((1, 1)), cause))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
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
        (text, _, false) => Ok(text.into_owned()),
        (_, encoding, true) => Err(format!("the file is not valid {}; save it as UTF-8", encoding.name())),
    }
}

/// Makes TOML of a claim file that a word processor or a PDF has touched: line ends become LF, and
/// outside strings and comments, curly quotes, odd spaces, minus signs and Greek letters become ASCII,
/// and Markdown's code fences are dropped.
pub(crate) fn repair(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let (mut repaired, mut rest) = (String::with_capacity(text.len()), &text[..]);
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        match first {
            '#' | '"' | '\'' => {
                length = quoted_length(rest);
                repaired += &rest[..length];
            }
            '`' if rest.starts_with("```") && (repaired.is_empty() || repaired.ends_with('\n')) => {
                length = rest.find('\n').unwrap_or(rest.len());
            }
            '“' | '”' | '„' | '‘' | '’' => {
                let closers: &[char] =
                    if matches!(first, '‘' | '’') { &['‘', '’', '\n'] } else { &['“', '”', '"', '\n'] };
                let inside = rest[length..].split(closers).next().unwrap_or_default();
                let closer = rest[length + inside.len()..].chars().next().filter(|&closer| closer != '\n');
                repaired.extend(["\"", inside, if closer.is_some() { "\"" } else { "" }]);
                length += inside.len() + closer.map_or(0, char::len_utf8);
            }
            _ => {
                let continues_number =
                    first.is_numeric() && repaired.ends_with(|c: char| c.is_ascii_digit() || c == '.');
                repaired += plain_spelling(first).filter(|_| !continues_number).unwrap_or(&rest[..length]);
            }
        }
        rest = &rest[length..];
    }
    repaired
}

/// The length of the comment or TOML string at the start of `text`.
fn quoted_length(text: &str) -> usize {
    let Some(quote) = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|&quote| text.starts_with(quote)) else {
        return text.find('\n').unwrap_or(text.len());
    };
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' if quote.starts_with('"') => drop(characters.next()),
            '\n' if quote.len() == 1 => return at,
            // A long string may end in quotes of its own.
            _ if text[at..].starts_with(quote) && !(quote.len() == 3 && text[at + 1..].starts_with(quote)) => {
                return at + quote.len();
            }
            _ => {}
        }
    }
    text.len()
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
