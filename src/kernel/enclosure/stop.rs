//! The ways in which a computation ends without a value.

use super::Subbox;
use rug::Rational;
use std::time::{Duration, Instant};

/// What a [`Stop`] shows. Only the first two can refute a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StopKind {
    /// A term was shown to be undefined.
    Undefined,
    /// Otherwise shown to have no value: a strategy infeasible, a root missing or not unique.
    False,
    /// Neither a value nor its absence was shown.
    Undecided,
    /// The same, but more time may change that.
    OutOfTime,
    /// The evidence is malformed.
    Rejected,
}

/// Why a computation gave no value. Decisions go by its kind: the rest is only for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Stop {
    kind: StopKind,
    reason: String,
    /// The part of a search's unit cube that caused it, until that is put in words.
    place: Option<Subbox>,
}

pub(crate) fn undecided<T>(reason: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::new(StopKind::Undecided, reason))
}

pub(crate) fn shown_false<T>(reason: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::new(StopKind::False, reason))
}

pub(crate) fn rejected<T>(reason: impl Into<String>) -> Result<T, Stop> {
    Err(Stop::new(StopKind::Rejected, reason))
}

pub(crate) fn check_memory(bytes: usize, limit: usize) -> Result<(), Stop> {
    if bytes <= limit {
        Ok(())
    } else {
        undecided("the memory limit was reached; lower --digits or split the problem")
    }
}

impl Stop {
    pub(crate) fn new(kind: StopKind, reason: impl Into<String>) -> Self {
        Self {
            kind,
            reason: reason.into(),
            place: None,
        }
    }

    pub(crate) fn kind(&self) -> StopKind {
        self.kind
    }

    pub(crate) fn reason(&self) -> &str {
        &self.reason
    }

    /// Whether it comes from the mathematics, and not from the clock or from malformed evidence.
    pub(crate) fn is_mathematical(&self) -> bool {
        matches!(
            self.kind,
            StopKind::Undefined | StopKind::False | StopKind::Undecided
        )
    }

    /// Names the point of the unit cube that caused it.
    pub(crate) fn at(self, point: Vec<Rational>) -> Self {
        self.on(point.into_iter().map(|x| (x.clone(), x)).collect())
    }

    /// Names the box of the unit cube on which it arose.
    pub(crate) fn on(self, subbox: Subbox) -> Self {
        Self {
            place: Some(subbox),
            ..self
        }
    }

    pub(crate) fn take_place(&mut self) -> Option<Subbox> {
        self.place.take()
    }

    /// Says where it happened.
    pub(crate) fn within(self, place: &str) -> Self {
        Self {
            reason: format!("{place}: {}", self.reason),
            ..self
        }
    }

    /// For a step whose failure refutes nothing, such as an argument for a claim. The reason stays.
    pub(crate) fn inconclusive(self) -> Self {
        if self.is_mathematical() {
            Self {
                kind: StopKind::Undecided,
                ..self
            }
        } else {
            self
        }
    }

    /// The same, with a reason that says more to the user.
    pub(crate) fn inconclusive_because(self, reason: &str) -> Self {
        if self.is_mathematical() {
            Self::new(StopKind::Undecided, reason)
        } else {
            self
        }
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
            Some(end) if Instant::now() >= end => Err(Stop::new(StopKind::OutOfTime, Self::REASON)),
            _ => Ok(()),
        }
    }
}
