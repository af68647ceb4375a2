//! Why `optimize` gives no strategy, or no better one.

use super::propose::{MOST_CONSTANTS, MOST_FIXED_MOVES};
use crate::input::error::Error;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::kernel::enclosure::Deadline;
use std::fmt;

/// Why there is no file to write.
pub(crate) enum NoStrategy {
    BadInput(Error),
    /// The given strategy is infeasible, or its cost undecided.
    Unproved(Verdict, Uncertified),
}

impl From<Error> for NoStrategy {
    fn from(error: Error) -> Self {
        Self::BadInput(error)
    }
}

/// Why the search cannot take a strategy, or the constants that were named.
pub(super) enum Untunable {
    UnknownConstant {
        name: String,
        /// The end of the message, which may be empty.
        suggestion: String,
    },
    NotANumber {
        name: String,
    },
    TooManyConstants,
    TooManyFixedMoves,
    /// A curve lies outside the freed paths.
    FixedCurve {
        robot: String,
    },
    BeyondDoubles,
}

impl fmt::Display for Untunable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::UnknownConstant { name, suggestion } => {
                write!(f, "--tune: unknown constant `{name:.60}`{suggestion}")
            }
            Self::NotANumber { name } => write!(f, "--tune: `{name}` is not a number"),
            Self::TooManyConstants => write!(
                f,
                "more constants than the limit of {MOST_CONSTANTS}; name some with --tune"
            ),
            Self::TooManyFixedMoves => write!(
                f,
                "outside the freed paths there are more moves than the limit of {MOST_FIXED_MOVES}"
            ),
            Self::FixedCurve { robot } => write!(
                f,
                "a `preserve` move of `{robot}` can be replaced in a freed path, but cannot be \
                 tuned"
            ),
            Self::BeyondDoubles => write!(f, "the moves cannot be worked out in double precision"),
        }
    }
}

/// Why the given strategy is kept.
pub(crate) enum NoGain {
    OutOfTime,
    /// The kernel shows that the circle is searched, but rounding opens a gap.
    GapInDoubles,
    NothingIsFree,
    BelowTolerance(f64),
    /// The search saw a gain in doubles, and the kernel's enclosures show none.
    NoBetter,
    Uncertified(Uncertified),
}

impl From<Uncertified> for NoGain {
    fn from(cause: Uncertified) -> Self {
        Self::Uncertified(cause)
    }
}

impl fmt::Display for NoGain {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OutOfTime => f.write_str(Deadline::REASON),
            Self::GapInDoubles => {
                f.write_str("the strategy does not search the whole circle in double precision")
            }
            Self::NothingIsFree => f.write_str("no constant and no path is free to change"),
            Self::BelowTolerance(tolerance) => write!(
                f,
                "nothing nearby was found that is better by more than the tolerance of \
                 {tolerance:e}"
            ),
            Self::NoBetter => {
                f.write_str("the kernel finds that what the search proposed is no better")
            }
            Self::Uncertified(cause) => write!(
                f,
                "the strategy that the search found was not certified: {cause}"
            ),
        }
    }
}

/// Why no bound on a strategy's cost was proved.
pub(crate) enum Uncertified {
    /// The claim file that we wrote was not accepted.
    Refused(Error),
    /// The kernel's answer gives no bound.
    Answer(Box<Outcome>),
    OutOfTime,
}

impl Uncertified {
    pub(super) fn by(answer: &Outcome) -> Self {
        Self::Answer(Box::new(answer.clone()))
    }
}

impl fmt::Display for Uncertified {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Refused(error) => &error.cause,
            Self::Answer(answer) => answer.reason().unwrap_or("the cost has no enclosure"),
            Self::OutOfTime => Deadline::REASON,
        })
    }
}
