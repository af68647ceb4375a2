//! `--strict`, and the warnings that a command meets on its way.

use super::{Status, complaint, warn};
use crate::input::error::Error;
use crate::input::warning::Warning;
use crate::report::json;
use clap::Args;
use std::sync::{Mutex, PoisonError};

#[derive(Args)]
pub(super) struct Warnings {
    /// Exit with 2 if there is a warning
    #[arg(long, global = true)]
    strict: bool,
    #[arg(skip)]
    met: Mutex<Vec<Warning>>,
}

impl Warnings {
    /// A command does this before it prints its result.
    pub(super) fn note(&self, warnings: &[Warning]) {
        self.met
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .extend_from_slice(warnings);
    }

    pub(super) fn to_json(&self) -> serde_json::Value {
        let met = self.met.lock().unwrap_or_else(PoisonError::into_inner);
        met.iter()
            .map(|Warning(located)| json::error(located))
            .collect()
    }

    /// Those that fail the run, which only `--strict` makes them do, and the others.
    pub(super) fn failing_and_other(&self) -> [Vec<Error>; 2] {
        let met = self.met.lock().unwrap_or_else(PoisonError::into_inner);
        let all = met.iter().map(|Warning(located)| located.clone()).collect();
        if self.strict {
            [all, Vec::new()]
        } else {
            [Vec::new(), all]
        }
    }

    /// Prints them last, where a long table cannot hide them, and gives what they count as.
    pub(super) fn finish(self) -> Status {
        let met = self
            .met
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        met.iter()
            .for_each(|Warning(located)| warn(&complaint("warning", located)));
        if self.strict && !met.is_empty() {
            warn("error: with --strict, a warning is bad input");
            return Status::BadInput;
        }
        Status::Success
    }
}
