//! The options that every function of the library takes.

use crate::kernel::limits;
use std::time::Duration;

/// How closely and for how long to work. The default is 12 digits and 60 seconds for each claim.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub(crate) digits: u32,
    pub(crate) time_limit: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            digits: 12,
            time_limit: Duration::from_secs(60),
        }
    }
}

impl Options {
    /// Asks for `hi - lo <= 10^-digits * max(1, |value|)`. More than 10,000 count as 10,000.
    #[must_use]
    pub fn with_digits(self, digits: u32) -> Self {
        Self {
            digits: digits.min(limits::DIGITS),
            ..self
        }
    }

    /// A claim that takes longer than this to read, prove and replay is undecided.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }
}
