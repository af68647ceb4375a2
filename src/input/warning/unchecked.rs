//! What lies in a folder of claim files, looks like a test, and would never be checked.

use super::Warning;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::shell;
use crate::kernel::statement::{Sentence, Text};
use std::path::Path;
use toml::de::{DeTable, DeValue};

/// Claims are looked for at the top of a file, and so many tables down.
const DEEPEST_TABLE: usize = 2;

/// For a certificate that belongs to no claim file.
pub(crate) fn orphan(certificate: &Path) -> Warning {
    let cause = format!(
        "no claim file has this certificate, so its claims are not checked; restore the file, whose text \
         `certify verify {}` prints, or delete the certificate",
        shell::word(certificate)
    );
    Warning(Error::new(certificate, cause))
}

/// For a TOML file without `[claims]`, if an entry of it reads as a claim.
pub(crate) fn claims_without_header(path: &Path) -> Option<Warning> {
    // Opening a pipe would wait for its writer.
    let text = ClaimFile::open(Some(path).filter(|path| path.is_file())?).ok()?.text;
    let at = first_claim(DeTable::parse(&text).ok()?.get_ref(), 0)?;
    let cause =
        "this looks like a claim, but the file has no [claims], so it is not checked; write `[claims]` above it";
    Some(Warning(Error::located(path, &text, at, cause.into())))
}

/// The offset of its key. Lists are passed over, since other programs keep `name >= version` in them.
fn first_claim(table: &DeTable, depth: usize) -> Option<usize> {
    let offsets = table.iter().filter_map(|(key, value)| {
        let is_claim = match value.get_ref() {
            DeValue::String(text) => Sentence::parse(&Text::alone(text)).is_ok(),
            DeValue::Table(inner) if inner.contains_key("that") => true,
            DeValue::Table(inner) if depth < DEEPEST_TABLE => return first_claim(inner, depth + 1),
            _ => false,
        };
        is_claim.then(|| key.span().start)
    });
    offsets.min()
}
