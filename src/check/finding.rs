//! What a pass finds out about a claim.

use crate::certificate::Verdict;
use crate::enclosure::Interval;
use crate::model::Phase;
use rug::Rational;

/// Where a supremum or a cost comes within its enclosure.
#[derive(Clone, Debug)]
pub(crate) enum Witness {
    Point(Vec<(String, Interval)>),
    Exit { finder: usize, leaver: usize, time: Interval, angle: Interval },
}

/// How a printed decimal stands to the true value. `None` is a tie that was not settled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounding {
    pub(crate) is_exact: bool,
    pub(crate) is_rounded: Option<bool>,
    pub(crate) is_truncated: Option<bool>,
}

/// What one pass found out about a claim. It counts only as part of an [`super::Outcome`].
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub(crate) verdict: Verdict,
    /// The left side, or the bound of a claim about a game.
    pub(crate) value: Option<Interval>,
    /// The same, if it is rational.
    pub(crate) exact: Option<Rational>,
    /// By how much an inequality holds: negative if it fails.
    pub(crate) margin: Option<Interval>,
    pub(crate) reason: Option<String>,
    /// Whether it is undecided because time ran out.
    pub(crate) is_out_of_time: bool,
    pub(crate) witness: Option<Witness>,
    /// Whether the witness alone violates the claim.
    pub(crate) is_counterexample: bool,
    pub(crate) rounding: Option<Rounding>,
    /// The answer to [`Assertion::Costs`].
    pub(crate) phases: Vec<(Phase, Interval, Witness)>,
}

impl Finding {
    pub(crate) fn undecided(reason: &str) -> Self {
        let (value, exact, margin, witness, rounding, phases) = Default::default();
        let (verdict, reason, is_out_of_time, is_counterexample) =
            (Verdict::Undecided, Some(reason.into()), false, false);
        Self { verdict, value, exact, margin, reason, is_out_of_time, witness, is_counterexample, rounding, phases }
    }

    /// Keeps the better of two findings, and says whether that is `other`: decided, or else no wider.
    pub(crate) fn improve(&mut self, other: Self) -> bool {
        let standing = |finding: &Self| (finding.verdict != Verdict::Undecided, finding.value.is_some());
        let is_wider = other.value.as_ref().map(Interval::width) > self.value.as_ref().map(Interval::width);
        let is_better = standing(&other) > standing(self) || (standing(&other) == standing(self) && !is_wider);
        let late = [&*self, &other].into_iter().find(|finding| finding.is_out_of_time).map(|late| late.reason.clone());
        if is_better {
            *self = other;
        }
        // The pass that ran out of time might have decided it.
        if let Some(reason) = late.filter(|_| self.verdict == Verdict::Undecided) {
            (self.is_out_of_time, self.reason) = (true, reason);
        }
        is_better
    }

    /// `None` is a tie.
    pub(super) fn decide(&mut self, holds: Option<bool>) {
        (self.verdict, self.reason) = match holds {
            Some(holds) => (if holds { Verdict::Proved } else { Verdict::Refuted }, None),
            None => (Verdict::Undecided, Some("the two sides are too close to tell apart; they may be equal".into())),
        };
    }
}

#[cfg(test)]
mod tests;
