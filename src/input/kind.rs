//! Which of our files a path holds, whatever it was given as.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::{self, CERTIFICATE_SUFFIX};
use crate::input::shell;
use std::path::Path;
use toml::de::DeTable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    ClaimFile,
    Certificate,
    /// Such as a receipt, a progress file or a baseline.
    OtherJson,
}

impl FileKind {
    /// By its contents, and for a damaged file by its name. `None` for any other file, or none.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        // Opening a pipe would wait for its writer.
        if !path.is_file() {
            return None;
        }
        Self::by_contents(path)
            .or_else(|| Self::by_name(path))
            .or_else(|| Self::by_name(&files::resolved(path)))
    }

    pub(crate) fn by_name(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let suffixes = [
            (".toml", Self::ClaimFile),
            (CERTIFICATE_SUFFIX, Self::Certificate),
            (".json", Self::OtherJson),
        ];
        suffixes
            .into_iter()
            .find(|(suffix, _)| name.ends_with(suffix))
            .map(|(_, kind)| kind)
    }

    fn by_contents(path: &Path) -> Option<Self> {
        let opening = files::opening(path).ok()?;
        // So a byte-order mark and UTF-16 make no difference.
        let opening: String = opening
            .into_iter()
            .filter(u8::is_ascii_graphic)
            .map(char::from)
            .collect();
        if opening.starts_with('{') {
            let is_certificate = opening.contains("\"format\":") && opening.contains("\"name\":");
            return Some(if is_certificate {
                Self::Certificate
            } else {
                Self::OtherJson
            });
        }
        let text = ClaimFile::open(path).ok()?.text;
        let (table, _) = DeTable::parse_recoverable(&text);
        let has_our_table = ["claims", "robots", "let"]
            .into_iter()
            .any(|key| table.get_ref().contains_key(key));
        (has_our_table && !opening.starts_with(['<', '('])).then_some(Self::ClaimFile)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::ClaimFile => "a claim file",
            Self::Certificate => "a certificate",
            Self::OtherJson => "a JSON file",
        }
    }

    /// An error from reading `path` as a file of this kind, or a better one if it is of the other
    /// kind.
    pub(crate) fn explain(self, path: &Path, error: Error) -> Error {
        let word = shell::word(path);
        let cause = match (self, Self::of(path)) {
            (Self::ClaimFile, Some(Self::Certificate)) => {
                format!(
                    "this is a certificate, not a claim file; to replay it, run `certify verify \
                     {word}`"
                )
            }
            (Self::Certificate, Some(Self::ClaimFile)) => {
                format!(
                    "this is a claim file, not a certificate; to decide it and write one, run \
                     `certify check {word}`"
                )
            }
            _ => return error,
        };
        Error::at_start(path, cause)
    }
}
