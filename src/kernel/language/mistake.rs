//! Why a text is refused.

#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    /// A byte offset in the source.
    pub(crate) at: usize,
    pub(crate) cause: String,
    pub(crate) circumstance: Option<Circumstance>,
}

/// What else is known of a mistake, from which advice can be given.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Circumstance {
    /// A name is not among those that are known.
    Misspelling { name: String, known: Vec<String> },
    /// The same, for a constant or a variable.
    UnknownConstant { name: String, known: Vec<String> },
    /// The same, for a function. `known` are the file's own.
    UnknownFunction { name: String, known: Vec<String> },
    /// The text is not TOML, or a value is not of a kind that a claim file has. Quotes may be
    /// missing.
    Quoting,
    /// The commas part more or fewer items than are wanted.
    Miscount,
    /// The name is defined, but out of reach, at this offset.
    DefinedAt(usize),
    /// Nothing is wrong so far, but the time limit was reached.
    OutOfTime,
}

impl Mistake {
    pub(crate) fn is_out_of_time(&self) -> bool {
        self.circumstance == Some(Circumstance::OutOfTime)
    }
}

pub(super) fn mistake<T>(at: usize, cause: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake {
        at,
        cause: cause.into(),
        circumstance: None,
    })
}

pub(super) fn mistake_in<T>(
    circumstance: Circumstance,
    at: usize,
    cause: impl Into<String>,
) -> Result<T, Mistake> {
    Err(Mistake {
        at,
        cause: cause.into(),
        circumstance: Some(circumstance),
    })
}

pub(super) fn miscount<T>(at: usize, cause: impl Into<String>) -> Result<T, Mistake> {
    mistake_in(Circumstance::Miscount, at, cause)
}

pub(super) fn misspelt<T>(
    at: usize,
    cause: String,
    name: &str,
    known: impl IntoIterator<Item: ToString>,
) -> Result<T, Mistake> {
    let known = known.into_iter().map(|other| other.to_string()).collect();
    mistake_in(
        Circumstance::Misspelling {
            name: name.into(),
            known,
        },
        at,
        cause,
    )
}

/// `kind` is what the name should have been, such as "robot".
pub(super) fn unknown<T>(
    at: usize,
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item: ToString>,
) -> Result<T, Mistake> {
    misspelt(at, format!("unknown {kind} `{name:.60}`"), name, known)
}

pub(super) fn check_limit(
    at: usize,
    things: &str,
    count: usize,
    limit: usize,
) -> Result<(), Mistake> {
    if count <= limit {
        Ok(())
    } else {
        mistake(at, format!("more {things} than the limit of {limit}"))
    }
}
