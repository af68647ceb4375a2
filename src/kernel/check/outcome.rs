//! A verdict that has passed the kernel. Only the kernel can make one.

use super::ClaimResult;
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::decimal;
use crate::kernel::language::{Argument, Assertion, Claim};
use rug::float::Round;
use std::sync::Arc;

/// Ends are printed with this many more digits than were asked for, so that rounding them costs
/// little.
const SPARE_DIGITS: u32 = 3;
/// An exact value may take this many more characters.
const MORE_IF_EXACT: usize = 12;

/// What the kernel found about one claim.
#[derive(Clone, Debug)]
pub struct Outcome {
    id: String,
    claim: Claim,
    result: ClaimResult,
    digits: u32,
    /// The names of the robots, which a witness gives by number.
    robots: Arc<[String]>,
}

impl Outcome {
    pub(super) fn new(
        file: &str,
        claim: Claim,
        result: ClaimResult,
        digits: u32,
        robots: Arc<[String]>,
    ) -> Self {
        Self {
            id: format!("{file}/{}", claim.key),
            claim,
            result,
            digits,
            robots,
        }
    }

    /// `<file stem>/<key>`, such as `theorem-3-1/bound`.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The claim as written.
    pub fn statement(&self) -> &str {
        &self.claim.text
    }

    /// Whether the claim was proved, refuted, left undecided or only argued.
    pub fn verdict(&self) -> Verdict {
        self.result.verdict
    }

    /// Why the claim is undecided or its enclosure wide, or what in it is undefined or infeasible.
    pub fn reason(&self) -> Option<&str> {
        self.result.reason.as_deref()
    }

    /// A decimal that is at most the left side, if a finite one is known.
    pub fn lo(&self) -> Option<String> {
        self.end(Round::Down)
    }

    /// A decimal that is at least the left side, if a finite one is known.
    pub fn hi(&self) -> Option<String> {
        self.end(Round::Up)
    }

    /// An end of the enclosure, rounded outward. A rational value is written in full, if that is
    /// not much longer.
    fn end(&self, direction: Round) -> Option<String> {
        if !self.has_end(direction) {
            return None;
        }
        let value = self.result.value.as_ref()?;
        if let Some(exact) = self.result.exact.as_ref().and_then(decimal::exact)
            && exact.len() <= self.digits as usize + MORE_IF_EXACT
        {
            return Some(exact);
        }
        let end = if direction == Round::Down {
            value.lo()
        } else {
            value.hi()
        };
        end.is_finite()
            .then(|| decimal::rounded(end, self.digits + SPARE_DIGITS, direction))
    }

    /// For a claim about a game the result's value is the bound. That is one end only, and none
    /// until it is shown.
    fn has_end(&self, direction: Round) -> bool {
        let only_end = match self.claim.assertion {
            Assertion::Optimum {
                argument: Argument::Strategy,
                ..
            } => Round::Up,
            Assertion::Optimum { .. } | Assertion::Polygon { .. } => Round::Down,
            Assertion::Attainable { .. } => {
                return direction == Round::Down && self.is_refuted_by_tree();
            }
            _ => return true,
        };
        direction == only_end && self.verdict() == Verdict::Proved
    }

    /// Whether the claim is an upper bound that no strategy meets. One that is merely undefined has
    /// no value.
    pub(crate) fn is_refuted_by_tree(&self) -> bool {
        matches!(self.claim.assertion, Assertion::Attainable { .. })
            && self.verdict() == Verdict::Refuted
            && self.result.value.is_some()
    }

    pub(crate) fn claim(&self) -> &Claim {
        &self.claim
    }

    pub(crate) fn result(&self) -> &ClaimResult {
        &self.result
    }

    pub(crate) fn robot_name(&self, robot: usize) -> &str {
        &self.robots[robot]
    }

    /// Puts `name` for the file's stem in the id, to tell files of one stem apart.
    pub(crate) fn rename_file(&mut self, name: &str) {
        self.id = format!("{name}/{}", self.claim.key);
    }

    /// The digits that were asked for.
    pub(crate) fn digits(&self) -> u32 {
        self.digits
    }

    /// Says why a claim is undecided, or its enclosure wide. A verdict cannot be changed this way.
    pub(crate) fn explain(&mut self, reason: String) {
        if self.verdict() == Verdict::Undecided || self.result.reason.is_none() {
            self.result.reason = Some(reason);
        }
    }

    /// Gives up a verdict.
    pub(crate) fn withdraw(&mut self, reason: String) {
        (self.result.verdict, self.result.reason) = (Verdict::Undecided, Some(reason));
    }
}

#[cfg(test)]
mod tests;
