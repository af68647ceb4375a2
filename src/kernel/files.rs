//! Finds and reads files as people save them: in UTF-8, UTF-16 or Windows-1252.
//!
//! The encodings are decoded here, because `encoding_rs` would add seven packages to the kernel.

use std::ffi::OsString;
use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub(crate) const CERTIFICATE_SUFFIX: &str = ".cert.json";

/// What the bytes from 0x80 to 0x9f mean in Windows-1252. Every other byte is its own code point.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];

pub(crate) struct Decoded {
    pub(crate) text: String,
    /// Any bytes are valid Windows-1252, so the file may be in another code page.
    pub(crate) is_windows_1252: bool,
}

/// Why a file gives no text.
#[derive(Debug)]
pub(crate) enum Unreadable {
    Io(io::Error),
    TooLong { limit: usize },
    Binary,
    Invalid { encoding: &'static str },
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Io(error) => write!(f, "cannot read the file: {error}"),
            Self::TooLong { limit } => {
                write!(f, "the file is over the limit of {} MiB", limit >> 20)
            }
            Self::Binary => write!(f, "the file is UTF-32 or binary; save it as UTF-8"),
            Self::Invalid { encoding } => {
                write!(f, "the file is not valid {encoding}; save it as UTF-8")
            }
        }
    }
}

/// Reads a file of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: usize) -> Result<Decoded, Unreadable> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes))
        .map_err(Unreadable::Io)?;
    if bytes.len() > limit {
        return Err(Unreadable::TooLong { limit });
    }
    decode(&bytes)
}

/// Goes by the byte-order mark, and without one by where the first zero byte stands.
fn decode(bytes: &[u8]) -> Result<Decoded, Unreadable> {
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => Err(Unreadable::Binary),
        [0xef, 0xbb, 0xbf, rest @ ..] => utf_8(rest),
        [0xfe, 0xff, rest @ ..] | rest @ [0, _, ..] => utf_16(rest, u16::from_be_bytes, "UTF-16BE"),
        [0xff, 0xfe, rest @ ..] | rest @ [_, 0, ..] => utf_16(rest, u16::from_le_bytes, "UTF-16LE"),
        _ => match utf_8(bytes) {
            Err(_) => {
                return Ok(Decoded {
                    text: windows_1252(bytes),
                    is_windows_1252: true,
                });
            }
            valid => valid,
        },
    };
    Ok(Decoded {
        text: text?,
        is_windows_1252: false,
    })
}

fn utf_8(bytes: &[u8]) -> Result<String, Unreadable> {
    std::str::from_utf8(bytes)
        .map(String::from)
        .map_err(|_| Unreadable::Invalid { encoding: "UTF-8" })
}

fn utf_16(
    bytes: &[u8],
    unit: fn([u8; 2]) -> u16,
    encoding: &'static str,
) -> Result<String, Unreadable> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(Unreadable::Invalid { encoding });
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(unit));
    characters
        .collect::<Result<_, _>>()
        .map_err(|_| Unreadable::Invalid { encoding })
}

fn windows_1252(bytes: &[u8]) -> String {
    let character = |&byte: &u8| match byte {
        0x80..=0x9f => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    bytes.iter().map(character).collect()
}

/// The files in a folder whose names are wanted, in natural order, or else the path itself.
pub(crate) fn list(path: &Path, is_wanted: impl Fn(&str) -> bool) -> io::Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let mut names: Vec<OsString> = path
        .read_dir()?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<io::Result<_>>()?;
    names.retain(|name| is_wanted(&name.to_string_lossy()));
    names.sort_by_cached_key(|name| natural_order(&name.to_string_lossy()));
    Ok(names.iter().map(|name| path.join(name)).collect())
}

/// A key that orders the numbers in a name by value.
pub(crate) fn natural_order(name: &str) -> Vec<String> {
    let pad = |part: &str| {
        part.parse::<u32>()
            .map_or_else(|_| part.to_owned(), |number| format!("{number:010}"))
    };
    name.split(['-', '.', ' ']).map(pad).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn windows_1252_is_as_the_encoding_standard_has_it() {
        let bytes: Vec<u8> = (0..=255).collect();
        assert_eq!(
            super::windows_1252(&bytes),
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(&bytes)
                .0
        );
    }

    #[test]
    fn a_file_is_read_whole_or_not_at_all() {
        let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml");
        let text = std::fs::read_to_string(&path).unwrap();
        assert_eq!(super::read(&path, text.len()).unwrap().text, text);
        assert!(matches!(
            super::read(&path, text.len() - 1),
            Err(super::Unreadable::TooLong { .. })
        ));
    }
}
