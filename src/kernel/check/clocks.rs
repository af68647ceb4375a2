//! The time limit, as a clock for each claim that runs whenever that claim is worked on.

use crate::kernel::enclosure::Deadline;
use std::time::{Duration, Instant};

/// Reading may take this long under any time limit, so that the claims of an ordinary file can be
/// listed.
const LEAST_READING_TIME: Duration = Duration::from_millis(250);

/// When to give up reading a text, if that starts now. Every claim waits for it.
pub(crate) fn reading_deadline(time_limit: Duration) -> Deadline {
    Deadline::after(time_limit.max(LEAST_READING_TIME))
}

/// The time that is left, by the position of the claim.
#[derive(Clone, Debug)]
pub(crate) struct Clocks(Vec<Duration>);

impl Clocks {
    pub(crate) fn new(claims: usize, time_limit: Duration) -> Self {
        Self(vec![time_limit; claims])
    }

    pub(crate) fn left(&self, claim: usize) -> Duration {
        self.0[claim]
    }

    /// Gives `work` the time that the claim has left, and takes off what it used.
    pub(crate) fn run<T>(&mut self, claim: usize, work: impl FnOnce(Duration) -> T) -> T {
        let began = Instant::now();
        let result = work(self.0[claim]);
        self.0[claim] = self.0[claim].saturating_sub(began.elapsed());
        result
    }

    /// The same, for work that every claim waits for. It is given the most that any has left.
    pub(crate) fn run_for_all<T>(&mut self, work: impl FnOnce(Duration) -> T) -> T {
        let began = Instant::now();
        let result = work(self.0.iter().copied().max().unwrap_or_default());
        let used = began.elapsed();
        self.0
            .iter_mut()
            .for_each(|left| *left = left.saturating_sub(used));
        result
    }
}
