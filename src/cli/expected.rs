//! The errors of the options that have parsers of their own.

use crate::lower::shard::MOST_SHARDS;
use std::fmt;

/// What the value of an option should have been. `clap` adds the option and the value.
#[derive(Clone, Copy, Debug)]
pub(super) enum ExpectedValue {
    Seconds,
    Tolerance,
    Bound,
    Share,
    Shard,
}

impl fmt::Display for ExpectedValue {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Seconds => f.write_str("expected seconds, such as 60 or 0.5"),
            Self::Tolerance => f.write_str("expected a number from 1e-7 to 1"),
            Self::Bound => f.write_str("expected a decimal of at most 20 digits, such as 2.5"),
            Self::Share => f.write_str("expected a short decimal from 0 to 1, or `best`"),
            Self::Shard => write!(
                f,
                "expected I/N with 1 <= I <= N <= {MOST_SHARDS}, such as 3/8"
            ),
        }
    }
}

impl std::error::Error for ExpectedValue {}
