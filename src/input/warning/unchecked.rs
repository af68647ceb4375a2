//! What lies in a folder of claim files, looks like a test, and would never be checked.

use super::Warning;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::shell;
use crate::kernel::language::{Sentence, Text};
use std::path::Path;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// Claims are looked for at the top of a file, and this many tables down.
const DEEPEST_TABLE: usize = 2;

/// For a certificate that belongs to no claim file.
pub(crate) fn orphan(certificate: &Path) -> Warning {
    let cause = format!(
        "no claim file has this certificate, so its claims are not checked; restore the file, \
         whose text `certify verify {}` prints, or delete the certificate",
        shell::word(certificate)
    );
    Warning(Error::new(certificate, cause))
}

/// For a TOML file without `[claims]`, if an entry of it reads as a claim.
pub(crate) fn claims_without_header(path: &Path) -> Option<Warning> {
    // Opening a pipe would wait for its writer.
    let text = ClaimFile::open(Some(path).filter(|path| path.is_file())?)
        .ok()?
        .text;
    let at = first_claim(DeTable::parse(&text).ok()?.get_ref(), 0)?;
    let cause = "this looks like a claim, but the file has no [claims], so it is not checked; \
                 write `[claims]` above it";
    Some(Warning(Error::located(path, &text, at, cause.into())))
}

/// The offset of its key. Lists of text are passed over, since other programs keep
/// `name >= version` in them.
fn first_claim(table: &DeTable, depth: usize) -> Option<usize> {
    let has_that = |value: &Spanned<DeValue>| value.get_ref().get("that").is_some();
    let offsets = table.iter().filter_map(|(key, value)| {
        let is_claim = match value.get_ref() {
            DeValue::String(text) if depth == 0 => key.get_ref() != "title" && has_relation(text),
            DeValue::String(text) => is_about_numbers(text),
            DeValue::Array(items) => items.iter().any(has_that),
            DeValue::Table(_) if has_that(value) => true,
            DeValue::Table(inner) if depth < DEEPEST_TABLE => return first_claim(inner, depth + 1),
            _ => false,
        };
        is_claim.then(|| key.span().start)
    });
    offsets.min()
}

/// Whether a relation stands between two sides, though one may be mistyped.
fn has_relation(text: &str) -> bool {
    let is_side = |side: &str| side.contains(char::is_alphanumeric);
    let sides = text
        .split_once(" = ")
        .or_else(|| text.split_once(['<', '>', '~', '≤', '≥', '≈']));
    sides.is_some_and(|(left, right)| is_side(left) && is_side(right)) && !is_other_programs(text)
}

fn is_about_numbers(text: &str) -> bool {
    Sentence::parse(&Text::alone(text)).is_ok() && !is_other_programs(text)
}

/// Such as `numpy >= 1.2`, `make > log` or `Name <address>`: it begins with a word that means
/// nothing without `[let]`.
fn is_other_programs(text: &str) -> bool {
    let text = text.trim_start();
    let (word, rest) = text.split_at(
        text.find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len()),
    );
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.len() > 1
        && !["pi", "cost"].contains(&word)
        && !rest.starts_with('(')
}
