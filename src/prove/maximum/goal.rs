//! How low the bounds on the boxes must get: first below a claim's threshold, then within the
//! digits asked for.

use crate::kernel::enclosure::decimal;
use crate::prove::context::Threshold;
use rug::Float;
use rug::float::Special;

/// Tightening gets at least so much work, in interval operations, before it is judged: about a
/// fifth of a second.
const FIRST_ROUND: usize = 2_000_000;
/// Each round doubles the work, and must divide the width by this.
const LEAST_GAIN: u32 = 16;

#[derive(Clone)]
pub(super) struct SearchGoal {
    /// The highest value seen, rounded down.
    pub(super) best: Float,
    /// Relative to the best value, or to 1 if that is smaller.
    pub(super) tolerance: Float,
    /// The highest threshold that is still open.
    pub(super) threshold: Option<Threshold>,
    /// In one variable digits are cheap, and boxes are bounded to them at once.
    wants_digits_at_once: bool,
}

impl SearchGoal {
    pub(super) fn new(bits: u32, digits: u32, dimension: usize) -> Self {
        Self {
            best: Float::with_val(bits, Special::NegInfinity),
            tolerance: Float::with_val(bits, decimal::power_of_ten(-(digits as i32))) / 5,
            threshold: None,
            wants_digits_at_once: dimension == 1,
        }
    }

    /// Picks the threshold for a maximum of at most `upper`, and says whether all the claims are
    /// decided.
    pub(super) fn aim(&mut self, thresholds: &[Threshold], upper: &Float) -> bool {
        let open = thresholds
            .iter()
            .filter(|threshold| threshold.is_open(&self.best, upper));
        self.threshold = open
            .max_by(|first, second| first.goal().total_cmp(&second.goal()))
            .cloned();
        !thresholds.is_empty() && self.threshold.is_none() && upper.is_finite()
    }

    /// A box whose bound is at most this needs no more work for now.
    pub(super) fn value(&self) -> Float {
        let best = &self.best;
        let by_digits = match best.is_finite() {
            true => best.clone().abs().max(&Float::with_val(2, 1)) * &self.tolerance + best,
            false => best.clone(),
        };
        match self.threshold.as_ref().map(Threshold::goal) {
            Some(goal) if goal < *best => best.clone(),
            Some(goal) if goal < by_digits || !self.wants_digits_at_once => goal,
            _ => by_digits,
        }
    }
}

/// Watches an enclosure narrow once its claims are decided. On a ridge it never reaches the digits.
#[derive(Default)]
pub(super) struct Tightening {
    /// The work at which this round ends, and the width at which it began.
    round: Option<(usize, Float)>,
}

impl Tightening {
    pub(super) fn has_stalled(&mut self, width: Float, work: usize) -> bool {
        match &self.round {
            Some((end, _)) if work < *end => return false,
            Some((_, earlier)) if width.clone() * LEAST_GAIN >= *earlier => return true,
            _ => self.round = Some((work + work.max(FIRST_ROUND), width)),
        }
        false
    }
}
