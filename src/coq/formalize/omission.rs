//! Why a claim is left out of the project.

use crate::kernel::enclosure::{Stop, StopKind};
use crate::kernel::language::Mistake;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Omission {
    NotABound,
    /// With what became of its counterexample.
    Refuted(String),
    /// The kernel's reason, or a lack of time. Another run may do better.
    Undecided(String),
    /// The bound holds, but no evidence was found that Coq would accept.
    OutOfReach(String),
}

impl fmt::Display for Omission {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::NotABound => write!(
                out,
                "it is not of the form cost <= B, optimum(n) <= B or optimum(n) >= B"
            ),
            Self::Refuted(remark) => write!(out, "it is refuted; {remark}"),
            Self::Undecided(reason) => write!(out, "undecided: {reason}"),
            Self::OutOfReach(reason) => write!(out, "{reason}"),
        }
    }
}

impl From<Stop> for Omission {
    fn from(stop: Stop) -> Self {
        match stop.kind() {
            StopKind::OutOfTime => Self::Undecided(stop.reason().into()),
            _ => Self::OutOfReach(stop.reason().into()),
        }
    }
}

impl From<Mistake> for Omission {
    fn from(_: Mistake) -> Self {
        Self::OutOfReach("the claim file could not be read again".into())
    }
}
