//! Why a goal is not exported.

use crate::kernel::enclosure::{Deadline, Stop, StopKind};
use crate::kernel::language::Mistake;
use std::fmt;

pub(crate) type OrGap<T> = Result<T, GapReason>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GapReason {
    /// The two sides are too close. More precision, or narrower enclosures, may still settle it.
    TooClose,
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

impl fmt::Display for GapReason {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::TooClose => {
                "it is an equality case, touches the edge of a domain, or is finer than Coq \
                 Interval can settle"
            }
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

impl From<Stop> for GapReason {
    fn from(stop: Stop) -> Self {
        if stop.kind() == StopKind::OutOfTime {
            Self::OutOfTime
        } else {
            Self::NoEnclosure
        }
    }
}

impl From<Mistake> for GapReason {
    fn from(mistake: Mistake) -> Self {
        if mistake.is_out_of_time() {
            Self::OutOfTime
        } else {
            Self::Untranslatable
        }
    }
}
