//! What a pass finds out about a claim.

use super::Witness;
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::Interval;
use crate::kernel::model::Phase;
use rug::{Float, Rational};

/// How a printed decimal stands to the true value. `None` means that the enclosure does not tell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounding {
    pub(crate) is_exact: bool,
    pub(crate) is_rounded: Option<bool>,
    pub(crate) is_truncated: Option<bool>,
}

/// What one pass found out about a claim. It counts only as part of an [`super::Outcome`].
#[derive(Clone, Debug)]
pub(crate) struct ClaimResult {
    pub(crate) verdict: Verdict,
    /// The left side, or the bound of a claim about a game.
    pub(crate) value: Option<Interval>,
    /// The same, if it is rational.
    pub(crate) exact: Option<Rational>,
    /// By how much an inequality holds: negative if it fails.
    pub(crate) margin: Option<Interval>,
    /// Why the claim is undecided, or what in it has no value.
    pub(crate) reason: Option<String>,
    /// Whether it is undecided because time ran out.
    pub(crate) is_out_of_time: bool,
    pub(crate) witness: Option<Witness>,
    /// Whether the witness alone violates the claim.
    pub(crate) is_counterexample: bool,
    pub(crate) rounding: Option<Rounding>,
    /// For the question of `cost`: each phase, with its worst cost and an exit for that.
    pub(crate) phases: Vec<(Phase, Interval, Witness)>,
}

/// Nothing is known.
impl Default for ClaimResult {
    fn default() -> Self {
        Self {
            verdict: Verdict::Undecided,
            value: None,
            exact: None,
            margin: None,
            reason: None,
            is_out_of_time: false,
            witness: None,
            is_counterexample: false,
            rounding: None,
            phases: Vec::new(),
        }
    }
}

impl ClaimResult {
    pub(crate) fn undecided(reason: &str) -> Self {
        Self {
            reason: Some(reason.into()),
            ..Self::default()
        }
    }

    /// A part of the claim has been shown to have no value.
    pub(super) fn refuted(reason: &str) -> Self {
        Self {
            verdict: Verdict::Refuted,
            reason: Some(reason.into()),
            ..Self::default()
        }
    }

    /// Gives the verdict for whether the claim `holds`, or else the reason for the `doubt`.
    pub(super) fn decide(&mut self, holds: Option<bool>, doubt: impl FnOnce() -> String) {
        (self.verdict, self.reason) = match holds {
            Some(true) => (Verdict::Proved, None),
            Some(false) => (Verdict::Refuted, None),
            None => (Verdict::Undecided, Some(doubt())),
        };
    }

    /// Keeps the better of this result and that of a `later` pass, and says whether that is the
    /// later one.
    ///
    /// If the claim stays undecided and either pass ran out of time, that is the reason: it might
    /// have decided it.
    pub(crate) fn improve(&mut self, later: Self) -> bool {
        let time_out = self.time_out().or(later.time_out()).map(String::from);
        let is_replaced = later.is_as_good_as(self);
        if is_replaced {
            *self = later;
        }
        if time_out.is_some() && !self.is_decided() {
            self.is_out_of_time = true;
            self.reason = time_out;
        }
        is_replaced
    }

    /// A verdict counts first, then having an enclosure, and then its width.
    fn is_as_good_as(&self, other: &Self) -> bool {
        if self.is_decided() != other.is_decided() {
            return self.is_decided();
        }
        match (self.width(), other.width()) {
            (Some(width), Some(other_width)) => width <= other_width,
            (None, Some(_)) => false,
            (_, None) => true,
        }
    }

    pub(super) fn is_decided(&self) -> bool {
        self.verdict != Verdict::Undecided
    }

    fn width(&self) -> Option<Float> {
        self.value.as_ref().map(Interval::width)
    }

    /// The reason, if it is that time ran out.
    fn time_out(&self) -> Option<&str> {
        self.reason.as_deref().filter(|_| self.is_out_of_time)
    }
}

#[cfg(test)]
mod tests;
