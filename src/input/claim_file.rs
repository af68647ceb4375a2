//! A claim file on its way to the kernel: its name, and its text made into TOML.

use crate::input::error::Error;
use crate::input::kind::FileKind;
use crate::input::outline::Outline;
use crate::input::reading::Reading;
use crate::input::stored_trees::EarlierCertificate;
use crate::input::{files, misplaced, warning};
use crate::kernel::enclosure::{Deadline, Term};
use crate::kernel::language::{Assertion, ClaimSet, Layout, Mistake, plain_spelling};
use crate::kernel::limits;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub(crate) struct ClaimFile {
    /// Names it in errors.
    pub(crate) path: PathBuf,
    /// Names its claims and its certificate.
    pub(crate) stem: String,
    /// This is what a certificate holds, and `verify` prints.
    pub(crate) text: String,
    /// Their insertion trees are tried before any is searched for.
    pub(crate) earlier_certificates: Vec<EarlierCertificate>,
    is_windows_1252: bool,
}

impl ClaimFile {
    pub(crate) fn new(name: &str, text: &str) -> Self {
        let earlier_certificates = Vec::new();
        Self {
            path: name.into(),
            stem: name.into(),
            text: repair(text),
            earlier_certificates,
            is_windows_1252: false,
        }
    }

    /// For a path that the user gave as that of a claim file.
    pub(crate) fn open_given(path: &Path) -> Result<Self, Error> {
        let file =
            Self::open(path).and_then(|file| match file.text.trim_start().starts_with('{') {
                true => Err(Error::at_start(
                    path,
                    "this is JSON, and a claim file is TOML",
                )),
                false => Ok(file),
            });
        file.map_err(|error| FileKind::ClaimFile.explain(path, error))
    }

    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let files::Decoded {
            text,
            is_windows_1252,
        } = files::read(path, limits::CLAIM_FILE_BYTES)?;
        let stem = files::stem(path);
        let beside = EarlierCertificate::At(files::certificate_beside(path));
        Ok(Self {
            path: path.into(),
            earlier_certificates: vec![beside],
            is_windows_1252,
            ..Self::new(&stem, &text)
        })
    }

    /// For a file of our own making, which needs neither warnings nor a time limit.
    pub(crate) fn claim_set(&self) -> Result<ClaimSet, Error> {
        ClaimSet::read(&self.text, Deadline::default()).map_err(|mistake| self.error(mistake))
    }

    pub(crate) fn read(&self, time_limit: Duration) -> Result<Reading, Error> {
        Reading::within(time_limit, |deadline| {
            let claim_set =
                ClaimSet::read(&self.text, deadline).map_err(|mistake| self.error(mistake))?;
            // The kernel passes over these tables, so a claim that has slipped under one is caught
            // here.
            self.outline()?;
            Ok((
                warning::in_claim_file(&self.path, &self.text, &claim_set),
                claim_set,
            ))
        })
    }

    pub(crate) fn outline(&self) -> Result<Outline, Error> {
        Outline::read(&self.text).map_err(|mistake| self.error(mistake))
    }

    pub(crate) fn layout_without_claims(&self) -> Result<Layout, Error> {
        Layout::read_without_claims(&self.text).map_err(|mistake| self.error(mistake))
    }

    /// The strategy alone, with the question of its costs.
    pub(crate) fn read_strategy(&self, time_limit: Duration) -> Result<Reading, Error> {
        Reading::within(time_limit, |deadline| {
            let layout = self.layout_without_claims()?;
            let claim_set =
                ClaimSet::of(&layout, deadline).map_err(|mistake| self.error(mistake))?;
            if claim_set.strategy.robots.is_empty() {
                return Err(Error::at_start(&self.path, "the file has no [robots]"));
            }
            let warnings = warning::in_strategy(&self.path, &self.text, &claim_set);
            Ok((
                warnings,
                claim_set.asking("cost", Assertion::Costs, Term::ZERO),
            ))
        })
    }

    fn error(&self, mistake: Mistake) -> Error {
        let mut error = Error::of_mistake(
            &self.path,
            &self.text,
            misplaced::explain(&self.text, mistake),
        );
        if self.is_windows_1252 && error.excerpt.as_ref().is_some_and(|line| !line.is_ascii()) {
            error.cause += " (the file was read as Windows-1252; if this line looks garbled, save \
                            it as UTF-8)";
        }
        error
    }
}

/// Makes TOML of a claim file that a word processor or a PDF has touched: line ends become LF, and
/// outside strings and comments, curly quotes, odd spaces, minus signs and Greek letters become
/// ASCII, and Markdown's code fences are dropped.
fn repair(text: &str) -> String {
    let text = text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n");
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
                let closers: &[char] = if matches!(first, '‘' | '’') {
                    &['‘', '’', '\n']
                } else {
                    &['“', '”', '"', '\n']
                };
                let inside = rest[length..].split(closers).next().unwrap_or_default();
                let closer = rest[length + inside.len()..]
                    .chars()
                    .next()
                    .filter(|&closer| closer != '\n');
                repaired.extend(["\"", inside, if closer.is_some() { "\"" } else { "" }]);
                length += inside.len() + closer.map_or(0, char::len_utf8);
            }
            _ => {
                let continues_number = first.is_numeric()
                    && repaired.ends_with(|c: char| c.is_ascii_digit() || c == '.');
                repaired += plain_spelling(first)
                    .filter(|_| !continues_number)
                    .unwrap_or(&rest[..length]);
            }
        }
        rest = &rest[length..];
    }
    repaired
}

/// The length of the comment or TOML string at the start of `text`.
fn quoted_length(text: &str) -> usize {
    let Some(quote) = ["\"\"\"", "'''", "\"", "'"]
        .into_iter()
        .find(|&quote| text.starts_with(quote))
    else {
        return text.find('\n').unwrap_or(text.len());
    };
    let mut characters = text.char_indices().skip(quote.len());
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' if quote.starts_with('"') => drop(characters.next()),
            '\n' if quote.len() == 1 => return at,
            // A long string may end in quotes of its own.
            _ if text[at..].starts_with(quote)
                && !(quote.len() == 3 && text[at + 1..].starts_with(quote)) =>
            {
                return at + quote.len();
            }
            _ => {}
        }
    }
    text.len()
}
