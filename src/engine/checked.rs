//! What `check` and `verify` give.

use crate::input::warning::Warning;
use crate::kernel::certificate::Certificate;
use crate::kernel::check::{Clocks, Outcome};
use crate::kernel::language::ClaimSet;
use std::path::PathBuf;

/// The claims of one file with the kernel's verdicts, and the certificate that they come from.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The claim file or the certificate, as errors name it.
    pub(crate) path: PathBuf,
    pub(crate) claim_set: ClaimSet,
    pub(crate) certificate: Certificate,
    pub(super) outcomes: Vec<Outcome>,
    pub(super) json: String,
    pub(super) warnings: Vec<Warning>,
    /// What each claim has left of the time limit, for further work on it.
    pub(crate) clocks: Clocks,
}

impl Checked {
    /// Every claim, in the order of the file.
    pub fn claims(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The claim with this key in `[claims]`.
    pub fn claim(&self, key: &str) -> Option<&Outcome> {
        self.outcomes
            .iter()
            .find(|outcome| outcome.claim().key == key)
    }

    /// Likely slips in the claim file. They change no verdict.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The certificate, as JSON for [`verify`](crate::verify).
    pub fn certificate(&self) -> &str {
        &self.json
    }

    /// Begins every id with `name`, in place of the file's stem. The certificate stays as it is.
    pub(crate) fn renamed(mut self, name: &str) -> Self {
        self.outcomes
            .iter_mut()
            .for_each(|outcome| outcome.rename_file(name));
        self
    }
}
