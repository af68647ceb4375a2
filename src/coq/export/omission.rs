//! Why a goal is not exported.

use crate::kernel::enclosure::{Deadline, Stop, StopKind};
use crate::kernel::language::Mistake;
use std::fmt;

pub(super) type Attempt<T> = Result<T, Omission>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Omission {
    /// More precision, or narrower enclosures, may still settle it.
    Tie,
    SlowInCoq,
    LargeFormula,
    LongExpression,
    LongNumber,
    OnCurve,
    NoEnclosure,
    Unmatched,
    Untranslatable,
    OutOfTime,
}

impl fmt::Display for Omission {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Tie => "it is a tie, touches the edge of a domain, or is finer than Coq Interval can settle",
            Self::SlowInCoq => "Coq Interval would take too long over it",
            Self::LargeFormula => "a formula is too large for Coq",
            Self::LongExpression => "an expression is too long for Coq",
            Self::LongNumber => "a number has too many digits for Coq",
            Self::OnCurve => "the robot is on a cost-preserving curve, which solves an ODE",
            Self::NoEnclosure => "the kernel has no enclosure for a part of it",
            Self::Unmatched => "the export cannot match a supremum, root or cost with the kernel's",
            Self::Untranslatable => "the export cannot translate an expression",
            Self::OutOfTime => Deadline::REASON,
        })
    }
}

impl From<Stop> for Omission {
    fn from(stop: Stop) -> Self {
        if stop.kind() == StopKind::OutOfTime {
            Self::OutOfTime
        } else {
            Self::NoEnclosure
        }
    }
}

impl From<Mistake> for Omission {
    fn from(mistake: Mistake) -> Self {
        if mistake.is_out_of_time() {
            Self::OutOfTime
        } else {
            Self::Untranslatable
        }
    }
}
