//! Errors as the user sees them: with the file, the place, an excerpt and advice.

use crate::input::advice::{self, line_around, line_number};
use crate::input::shell;
use crate::kernel::language::Mistake;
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
    pub(crate) kind: ErrorKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ErrorKind {
    BadInput,
    /// A well-formed certificate does not show what it says.
    Rejection,
    /// The time limit was reached while the text was read.
    OutOfTime,
}

impl Error {
    /// `file` may also name a command or an option.
    pub(crate) fn new(file: impl AsRef<Path>, cause: impl Into<String>) -> Self {
        let file = file.as_ref().display().to_string();
        Self {
            file,
            place: None,
            cause: cause.into(),
            excerpt: None,
            kind: ErrorKind::BadInput,
        }
    }

    /// For what is wrong with the contents of a file as a whole.
    pub(crate) fn at_start(file: impl AsRef<Path>, cause: impl Into<String>) -> Self {
        Self {
            place: Some((1, 1)),
            ..Self::new(file, cause)
        }
    }

    pub(crate) fn rejection(file: impl AsRef<Path>, cause: &str) -> Self {
        Self {
            kind: ErrorKind::Rejection,
            ..Self::new(file, format!("rejected: {cause}"))
        }
    }

    /// `expected` is what the file should have been, such as "a certificate".
    pub(crate) fn of_json(
        file: impl AsRef<Path>,
        expected: &str,
        error: &serde_json::Error,
    ) -> Self {
        let cause: String = error.to_string().chars().take(300).collect();
        if error.line() == 0 {
            return Self::at_start(file, cause);
        }
        let cause = format!(
            "not {expected}: {}",
            cause.split(" at line ").next().unwrap_or_default()
        );
        Self {
            place: Some((error.line(), error.column().max(1))),
            ..Self::new(file, cause)
        }
    }

    pub(crate) fn of_mistake(file: impl AsRef<Path>, source: &str, mistake: Mistake) -> Self {
        let kind = if mistake.is_out_of_time() {
            ErrorKind::OutOfTime
        } else {
            ErrorKind::BadInput
        };
        let advice = advice::on(&mistake, source);
        Self {
            kind,
            ..Self::located(file, source, mistake.at, mistake.cause + &advice)
        }
    }

    /// With the line and column of the offset `at`, and an excerpt.
    pub(crate) fn located(file: impl AsRef<Path>, source: &str, at: usize, cause: String) -> Self {
        let (before, after) = line_around(source, at);
        let column = before.chars().count();
        let shown = before
            .chars()
            .skip(column.saturating_sub(CONTEXT))
            .chain(after.chars().take(CONTEXT));
        let line: String = shown
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let excerpt = Some(format!("  {line}\n  {}^", " ".repeat(column.min(CONTEXT))));
        Self {
            place: Some((line_number(source, at), column + 1)),
            excerpt,
            ..Self::new(file, cause)
        }
    }

    /// For a damaged file that holds only work which can be done again. `then` says what follows.
    pub(crate) fn advising_removal(self, path: &Path, then: &str) -> Self {
        if !path.is_file() {
            return self;
        }
        let advice = format!(
            "If it is damaged, it can be deleted with `rm {}`; {then}",
            shell::word(path)
        );
        Self {
            cause: format!("{}. {advice}", self.cause),
            ..self
        }
    }

    /// The place counts the lines of the claim file, which are not those of the certificate.
    pub(crate) fn in_stored_claim_file(self) -> Self {
        let (line, column) = self.place.unwrap_or((1, 1));
        Self {
            place: None,
            cause: format!(
                "in its claim file, line {line}, column {column}: {}",
                self.cause
            ),
            ..self
        }
    }

    /// Whether a well-formed certificate was rejected, because it does not show what it says.
    pub fn is_rejection(&self) -> bool {
        self.kind == ErrorKind::Rejection
    }

    /// Whether the time limit was reached before the text was read to its end. It may have no
    /// fault.
    pub fn is_out_of_time(&self) -> bool {
        self.kind == ErrorKind::OutOfTime
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let place = self
            .place
            .map(|(line, column)| format!(":{line}:{column}"))
            .unwrap_or_default();
        write!(f, "{}{place}: {}", self.file, self.cause)?;
        self.excerpt
            .iter()
            .try_for_each(|excerpt| write!(f, "\n{excerpt}"))
    }
}

impl std::error::Error for Error {}
