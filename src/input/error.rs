//! Errors as the user sees them: with the file, the place, an excerpt and advice.

use crate::kernel::statement::{Circumstance, Mistake};
use std::fmt;
use std::path::Path;

/// Characters of the source shown on either side of a mistake.
const CONTEXT: usize = 60;

/// Bad input or a rejected certificate: where, and why. It prints as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) file: String,
    /// Line and column, from one.
    pub(crate) place: Option<(usize, usize)>,
    pub(crate) cause: String,
    /// The source around the place, with a pointer under it.
    pub(crate) excerpt: Option<String>,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    BadInput,
    /// A well-formed certificate does not show what it says.
    Rejection,
    /// The time limit was reached while the text was read.
    OutOfTime,
}

/// A question that names the nearest known name, or nothing if none is near.
pub(crate) fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let name: String = name.chars().take(60).collect();
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let near = known.into_iter().filter(|other| other.len() <= 2 * name.len() + 4);
    // A name that shares no letter is no misspelling.
    let most = (1 + name.len() / 3).min(name.len().saturating_sub(1));
    let nearest = near.map(|other| (distance(other), other)).min().filter(|nearest| nearest.0 <= most);
    nearest.map(|(_, other)| format!("; did you mean `{other}`?")).unwrap_or_default()
}

/// The parts of a line before and after an offset.
fn line_around(source: &str, at: usize) -> (&str, &str) {
    let (above, below) = source.split_at(source.floor_char_boundary(at));
    (above.rsplit('\n').next().unwrap_or_default(), below.split('\n').next().unwrap_or_default())
}

/// From one.
fn line_number(source: &str, at: usize) -> usize {
    source[..source.floor_char_boundary(at)].matches('\n').count() + 1
}

/// Whether a decimal comma would explain a mistake between these two parts of a line.
fn may_be_decimal_comma(is_miscount: bool, before: &str, after: &str) -> bool {
    let has_one = |text: &str| {
        text.as_bytes().array_windows().any(|[a, comma, b]| a.is_ascii_digit() && *comma == b',' && b.is_ascii_digit())
    };
    let is_at_comma = before.ends_with(|c: char| c.is_ascii_digit()) && after.starts_with(',');
    (is_miscount || is_at_comma) && has_one(&format!("{before}{after}"))
}

impl Error {
    /// `file` may also name a command or an option.
    pub(crate) fn new(file: impl AsRef<Path>, cause: impl Into<String>) -> Self {
        let file = file.as_ref().display().to_string();
        Self { file, place: None, cause: cause.into(), excerpt: None, kind: Kind::BadInput }
    }

    /// For what is wrong with the contents of a file as a whole.
    pub(crate) fn at_start(file: impl AsRef<Path>, cause: impl Into<String>) -> Self {
        Self { place: Some((1, 1)), ..Self::new(file, cause) }
    }

    pub(crate) fn rejection(file: impl AsRef<Path>, cause: &str) -> Self {
        Self { kind: Kind::Rejection, ..Self::new(file, format!("rejected: {cause}")) }
    }

    /// `expected` is what the file should have been, such as "a certificate".
    pub(crate) fn of_json(file: impl AsRef<Path>, expected: &str, error: &serde_json::Error) -> Self {
        let cause: String = error.to_string().chars().take(300).collect();
        if error.line() == 0 {
            return Self::at_start(file, cause);
        }
        let cause = format!("not {expected}: {}", cause.split(" at line ").next().unwrap_or_default());
        Self { place: Some((error.line(), error.column().max(1))), ..Self::new(file, cause) }
    }

    pub(crate) fn of_mistake(file: impl AsRef<Path>, source: &str, mistake: Mistake) -> Self {
        let kind = if mistake.is_out_of_time() { Kind::OutOfTime } else { Kind::BadInput };
        let Mistake { at, cause, circumstance } = mistake;
        let (before, after) = line_around(source, at);
        let advice = match circumstance {
            Some(Circumstance::Misspelling { name, known }) => suggestion(&name, known.iter().map(String::as_str)),
            Some(Circumstance::DefinedAt(at)) => format!(", and it is defined on line {}", line_number(source, at)),
            Some(Circumstance::OutOfTime) => String::new(),
            _ if may_be_decimal_comma(circumstance == Some(Circumstance::Miscount), before, after) => {
                " (if the comma between digits is a decimal comma, write a decimal point)".into()
            }
            _ => String::new(),
        };
        Self { kind, ..Self::located(file, source, at, cause + &advice) }
    }

    /// With the line and column of the offset `at`, and an excerpt.
    pub(crate) fn located(file: impl AsRef<Path>, source: &str, at: usize, cause: String) -> Self {
        let (before, after) = line_around(source, at);
        let column = before.chars().count();
        let shown = before.chars().skip(column.saturating_sub(CONTEXT)).chain(after.chars().take(CONTEXT));
        let line: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        let excerpt = Some(format!("  {line}\n  {}^", " ".repeat(column.min(CONTEXT))));
        Self { place: Some((line_number(source, at), column + 1)), excerpt, ..Self::new(file, cause) }
    }

    /// The place counts the lines of the statement, which are not those of the certificate.
    pub(crate) fn in_statement(self) -> Self {
        let (line, column) = self.place.unwrap_or((1, 1));
        Self { place: None, cause: format!("in its statement, line {line}, column {column}: {}", self.cause), ..self }
    }

    /// Whether a well-formed certificate was rejected, because it does not show what it says.
    pub fn is_rejection(&self) -> bool {
        self.kind == Kind::Rejection
    }

    /// Whether the time limit was reached before the text was read to its end. It may have no fault.
    pub fn is_out_of_time(&self) -> bool {
        self.kind == Kind::OutOfTime
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let place = self.place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        write!(f, "{}{place}: {}", self.file, self.cause)?;
        self.excerpt.iter().try_for_each(|excerpt| write!(f, "\n{excerpt}"))
    }
}

impl std::error::Error for Error {}
