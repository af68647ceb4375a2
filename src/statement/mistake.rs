//! Why a text is refused.

#[derive(Clone, Debug)]
pub(crate) struct Mistake {
    /// A byte offset in the source.
    pub(crate) at: usize,
    pub(crate) cause: String,
    /// A name that is not known, and those that are, from which to suggest one.
    pub(crate) misspelling: Option<(String, Vec<String>)>,
}

pub(super) fn mistake<T>(at: usize, cause: impl Into<String>) -> Result<T, Mistake> {
    Err(Mistake { at, cause: cause.into(), misspelling: None })
}

pub(super) fn misspelt<T>(
    at: usize,
    cause: String,
    name: &str,
    known: impl IntoIterator<Item: ToString>,
) -> Result<T, Mistake> {
    Err(Mistake { at, cause, misspelling: Some((name.into(), known.into_iter().map(|x| x.to_string()).collect())) })
}

pub(super) fn unknown<T>(
    at: usize,
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item: ToString>,
) -> Result<T, Mistake> {
    misspelt(at, format!("unknown {kind} `{name:.60}`"), name, known)
}

pub(super) fn check_limit(at: usize, things: &str, count: usize, limit: usize) -> Result<(), Mistake> {
    if count <= limit { Ok(()) } else { mistake(at, format!("more {things} than the limit of {limit}")) }
}
