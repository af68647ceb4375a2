//! The ways in which a computation ends without a value.

use Stop::{False, OutOfTime, Rejected, Undecided, Undefined};
use std::time::{Duration, Instant};

/// Each holds the reason, in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// A term was shown to be undefined.
    Undefined(String),
    /// Otherwise shown to have no value: a strategy infeasible, a root missing or not unique.
    False(String),
    /// Neither a value nor its absence was shown.
    Undecided(String),
    /// The same, but more time may change that.
    OutOfTime(String),
    /// The evidence is malformed.
    Rejected(String),
}

pub(crate) fn undecided<T>(reason: impl Into<String>) -> Result<T, Stop> {
    Err(Undecided(reason.into()))
}

pub(crate) fn rejected<T, E: From<Stop>>(reason: &str) -> Result<T, E> {
    Err(Rejected(reason.into()).into())
}

pub(crate) fn check_memory(bytes: usize, limit: usize) -> Result<(), Stop> {
    if bytes <= limit { Ok(()) } else { undecided("the memory limit was reached; lower --digits or split the problem") }
}

impl Stop {
    pub(crate) fn reason(&self) -> &str {
        let (Undefined(reason) | False(reason) | Undecided(reason) | OutOfTime(reason) | Rejected(reason)) = self;
        reason
    }

    /// Says where it happened.
    pub(crate) fn within(mut self, place: &str) -> Self {
        let (Undefined(text) | False(text) | Undecided(text) | OutOfTime(text) | Rejected(text)) = &mut self;
        *text = format!("{place}: {text}");
        self
    }

    /// For a step whose failure shows nothing: undecided for this reason, unless time or evidence is to blame.
    pub(crate) fn shows_only(self, reason: &str) -> Self {
        if let Undefined(_) | False(_) | Undecided(_) = self { Undecided(reason.into()) } else { self }
    }
}

/// The moment at which work on a claim stops. The default is never.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) const REASON: &str = "the time limit was reached; raise --time-limit";

    pub(crate) fn after(duration: Duration) -> Self {
        Self(Instant::now().checked_add(duration))
    }

    pub(crate) fn check(self) -> Result<(), Stop> {
        match self.0 {
            Some(end) if Instant::now() >= end => Err(OutOfTime(Self::REASON.into())),
            _ => Ok(()),
        }
    }
}
