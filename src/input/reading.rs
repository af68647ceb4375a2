//! A user's text, read against the clock.

use crate::input::error::Error;
use crate::input::warning::{self, Warning};
use crate::kernel::check::{Clocks, reading_deadline};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::ClaimSet;
use std::path::Path;
use std::time::{Duration, Instant};

pub(crate) struct Reading {
    pub(crate) claim_set: ClaimSet,
    pub(crate) warnings: Vec<Warning>,
    /// What reading has left of the time limit, for each claim.
    time_left: Duration,
}

impl Reading {
    pub(super) fn within(
        time_limit: Duration,
        read: impl FnOnce(Deadline) -> Result<(Vec<Warning>, ClaimSet), Error>,
    ) -> Result<Self, Error> {
        let began = Instant::now();
        let (warnings, claim_set) = read(reading_deadline(time_limit))?;
        Ok(Self {
            claim_set,
            warnings,
            time_left: time_limit.saturating_sub(began.elapsed()),
        })
    }

    /// With the question of its value.
    pub(crate) fn of_expression(text: &str, time_limit: Duration) -> Result<Self, Error> {
        let name = Path::new("expression");
        Self::within(time_limit, |deadline| {
            let claim_set = ClaimSet::read_expression(text, deadline);
            let claim_set = claim_set.map_err(|mistake| Error::of_mistake(name, text, mistake))?;
            Ok((warning::in_expression(name, text, &claim_set), claim_set))
        })
    }

    pub(crate) fn clocks(&self) -> Clocks {
        Clocks::new(self.claim_set.claims.len(), self.time_left)
    }
}
