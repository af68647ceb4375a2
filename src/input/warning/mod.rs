//! Warnings: text that has a meaning, but probably not the one that its author had in mind.
//!
//! Once the kernel has read a text, `walk` parses it again and goes through its expressions with
//! the names that are in scope. It finds the slips among names itself, with `dependence` to tell
//! which definitions a hidden constant reaches. It asks `degrees` about each angle, and `exponents`
//! about numbers and raised digits. Each slip becomes a [`Warning`] at its place in the source.
//! `unchecked` warns instead of files in a folder that look like tests but would never be checked.
//!
//! Warnings are found apart from the kernel's reading, so none of this can change a verdict.

mod degrees;
mod dependence;
mod exponents;
pub(crate) mod unchecked;
mod walk;

use crate::input::error::Error;
use crate::input::misplaced;
use crate::kernel::language::{ClaimSet, Layout, Text};
use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;
use walk::Walk;

/// More than this many in one file would only bury the first.
const MOST_WARNINGS: usize = 100;

/// A likely slip, as in a claim file or an expression. It prints as `file:line:column: cause`, with
/// an excerpt.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(pub(crate) Error);

impl Warning {
    /// How the text is read, and what may have been meant.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The first cause for each offset in the source.
#[derive(Default)]
struct Slips(BTreeMap<usize, String>);

impl Slips {
    fn add(&mut self, at: usize, cause: String) {
        if self.0.len() < MOST_WARNINGS {
            self.0.entry(at).or_insert(cause);
        }
    }

    fn located(self, file: &Path, source: &str) -> Vec<Warning> {
        self.0
            .into_iter()
            .map(|(at, cause)| Warning(Error::located(file, source, at, cause)))
            .collect()
    }
}

/// `claim_set` must have been read from `source`.
pub(crate) fn in_claim_file(file: &Path, source: &str, claim_set: &ClaimSet) -> Vec<Warning> {
    let layout = Layout::read(source).unwrap_or_default();
    Walk::new(source, claim_set)
        .file(&layout)
        .located(file, source)
}

/// The same, for a claim set that was read without `[claims]`.
pub(crate) fn in_strategy(file: &Path, source: &str, claim_set: &ClaimSet) -> Vec<Warning> {
    let layout = Layout::read_without_claims(source).unwrap_or_default();
    let mut slips = Walk::new(source, claim_set).file(&layout);
    if let Some(ignored) = misplaced::leavers(source) {
        slips.add(ignored.at, ignored.cause);
    }
    slips.located(file, source)
}

pub(crate) fn in_expression(file: &Path, source: &str, claim_set: &ClaimSet) -> Vec<Warning> {
    Walk::new(source, claim_set)
        .lone_expression(&Text::alone(source))
        .located(file, source)
}
