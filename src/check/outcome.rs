//! A verdict that has passed the checker. Only the checker can make one.

use super::Finding;
use crate::certificate::Verdict;
use crate::enclosure::decimal;
use crate::statement::{Argument, Assertion, Claim};
use rug::float::Round;

/// What the checker found about one claim.
#[derive(Clone, Debug)]
pub struct Outcome {
    id: String,
    claim: Claim,
    finding: Finding,
    digits: u32,
}

impl Outcome {
    pub(super) fn new(file: &str, claim: Claim, finding: Finding, digits: u32) -> Self {
        Self { id: format!("{file}/{}", claim.key), claim, finding, digits }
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
        self.finding.verdict
    }

    /// Why the claim is undecided or its enclosure wide, or what in it is undefined or infeasible.
    pub fn reason(&self) -> Option<&str> {
        self.finding.reason.as_deref()
    }

    /// A decimal that is at most the left side, if a finite one is known.
    pub fn lo(&self) -> Option<String> {
        self.end(Round::Down)
    }

    /// A decimal that is at least the left side, if a finite one is known.
    pub fn hi(&self) -> Option<String> {
        self.end(Round::Up)
    }

    fn end(&self, direction: Round) -> Option<String> {
        // A bound on a game is one-sided, and says nothing until it is proved.
        let only = match self.claim.assertion {
            Assertion::Optimum { argument: Argument::Strategy, .. } => Some(Round::Up),
            Assertion::Optimum { .. } | Assertion::Polygon { .. } => Some(Round::Down),
            _ => None,
        };
        if only.is_some_and(|only| only != direction || self.verdict() != Verdict::Proved) {
            return None;
        }
        let value = self.finding.value.as_ref()?;
        let end = if direction == Round::Down { value.lo() } else { value.hi() };
        let exact = self.finding.exact.as_ref().and_then(decimal::exact);
        let short = exact.filter(|exact| exact.len() <= self.digits as usize + 12);
        short.or_else(|| end.is_finite().then(|| decimal::rounded(end, self.digits + 3, direction)))
    }

    pub(crate) fn claim(&self) -> &Claim {
        &self.claim
    }

    pub(crate) fn finding(&self) -> &Finding {
        &self.finding
    }

    /// The digits that were asked for.
    pub(crate) fn digits(&self) -> u32 {
        self.digits
    }

    /// Says why a claim is undecided, or its enclosure wide. A verdict cannot be changed this way.
    pub(crate) fn explain(&mut self, reason: String) {
        if self.verdict() == Verdict::Undecided || self.finding.reason.is_none() {
            self.finding.reason = Some(reason);
        }
    }

    /// Gives up a verdict.
    pub(crate) fn withdraw(&mut self, reason: String) {
        (self.finding.verdict, self.finding.reason) = (Verdict::Undecided, Some(reason));
    }
}
