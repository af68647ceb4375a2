//! Errors in what the user wrote.

use std::fmt;

/// Bad input or a rejected certificate: where, and why. It prints as `file:line:column: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) file: String,
    /// Line and column, from one.
    pub(crate) place: Option<(usize, usize)>,
    pub(crate) cause: String,
    /// The source around the place, with a pointer under it.
    pub(crate) excerpt: Option<String>,
    pub(crate) is_rejection: bool,
}

/// A cause, at a byte offset of the source.
#[derive(Clone, Debug)]
pub(super) struct Mistake {
    pub(super) at: usize,
    pub(super) cause: String,
}

pub(super) fn mistake<T>(at: usize, cause: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake { at, cause: cause.into() })
}

/// Says that a name is unknown, and suggests the nearest known one.
pub(crate) fn unknown_name<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let name: String = name.chars().take(60).collect();
    let distance = |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
    let near = known.into_iter().filter(|other| other.len() <= 2 * name.len() + 4);
    match near.map(|other| (distance(other), other)).min() {
        Some((distance, other)) if distance <= 1 + name.len() / 3 => {
            format!("unknown {kind} `{name}`; did you mean `{other}`?")
        }
        _ => format!("unknown {kind} `{name}`"),
    }
}

impl Error {
    pub(crate) fn new(file: &str, place: Option<(usize, usize)>, cause: impl Into<String>) -> Self {
        Self { file: file.into(), place, cause: cause.into(), excerpt: None, is_rejection: false }
    }

    pub(crate) fn rejection(file: &str, cause: &str) -> Self {
        Self { is_rejection: true, ..Self::new(file, None, format!("rejected: {cause}")) }
    }

    /// Whether a well-formed certificate was rejected, because it does not show what it says.
    pub fn is_rejection(&self) -> bool {
        self.is_rejection
    }

    pub(crate) fn in_file(self, file: &std::path::Path) -> Self {
        Self { file: file.display().to_string(), ..self }
    }

    /// The place counts the lines of the statement, which are not those of the certificate.
    pub(crate) fn in_statement_of(self, file: &str) -> Self {
        let (line, column) = self.place.unwrap_or((1, 1));
        let cause = format!("in its statement, line {line}, column {column}: {}", self.cause);
        Self { file: file.into(), place: None, cause, ..self }
    }

    pub(super) fn locate(file: &str, source: &str, Mistake { at, mut cause }: Mistake) -> Self {
        const CONTEXT: usize = 60;
        let at = (0..=at.min(source.len())).rfind(|&at| source.is_char_boundary(at)).unwrap_or(0);
        let (before, after) = source.split_at(at);
        let start = &before[before.rfind('\n').map_or(0, |newline| newline + 1)..];
        let column = start.chars().count();
        let shown = start.chars().skip(column.saturating_sub(CONTEXT));
        let shown = shown.chain(after.chars().take_while(|&c| c != '\n').take(CONTEXT));
        let line: String = shown.map(|c| if c.is_control() { ' ' } else { c }).collect();
        if line.as_bytes().windows(3).any(|w| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit()) {
            cause += " (if the comma between digits is a decimal comma, write a decimal point)";
        }
        let excerpt = Some(format!("  {line}\n  {}^", " ".repeat(column.min(CONTEXT))));
        Self { excerpt, ..Self::new(file, Some((before.matches('\n').count() + 1, column + 1)), cause) }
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
