//! The ways in which a computation ends without a value.

use crate::limits;
use std::time::{Duration, Instant};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// Shown to have no value: undefined, infeasible, a root missing or not unique.
    False(String),
    /// Neither a value nor its absence was shown.
    Undecided(String),
    /// The evidence is malformed.
    Rejected(String),
}

impl Stop {
    pub(crate) fn reason(&self) -> &str {
        let (Self::False(reason) | Self::Undecided(reason) | Self::Rejected(reason)) = self;
        reason
    }

    /// Says where it happened.
    pub(crate) fn within(mut self, place: &str) -> Self {
        let (Self::False(reason) | Self::Undecided(reason) | Self::Rejected(reason)) = &mut self;
        *reason = format!("{place}: {reason}");
        self
    }

    /// Stops if a working store has outgrown its share of memory.
    pub(crate) fn if_over_memory(bytes: usize) -> Result<(), Self> {
        if bytes > limits::WORKING_BYTES {
            let reason = "the memory limit was reached; lower --digits or split the problem";
            return Err(Self::Undecided(reason.into()));
        }
        Ok(())
    }
}

/// The moment at which work on a claim stops. `None` is never.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Deadline(Option<Instant>);

impl Deadline {
    pub(crate) const REASON: &str = "the time limit was reached; raise --time-limit";

    pub(crate) fn after(duration: Duration) -> Self {
        Self(Instant::now().checked_add(duration))
    }

    pub(crate) fn check(self) -> Result<(), Stop> {
        match self.0 {
            Some(end) if Instant::now() >= end => Err(Stop::Undecided(Self::REASON.into())),
            _ => Ok(()),
        }
    }
}
