//! Rounds the kernel's samples of a strategy to doubles, and keeps a bound on the error.

use super::omission::Omission;
use crate::engine::Options;
use crate::kernel::check::{Evaluator, FindSample, Hints, LegSample, Sampler};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Numbers, Term, Unknown};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Strategy;
use crate::sampling::{SolvedStrategy, Xy};
use rug::Rational;

pub(super) struct RoundingSampler<'a> {
    pub(super) strategy: &'a Strategy,
    pub(super) cost: Interval,
    pub(super) finds: Vec<FindSample>,
    /// No number that was rounded so far is off by more.
    pub(super) error: f64,
    kernel: Evaluator<'a, Hints<'a>>,
}

/// Works out the cost, which solves every root and curve, and lends the result to `work`.
pub(super) fn with_sampler<T>(
    claim_set: &ClaimSet,
    options: &Options,
    work: impl FnOnce(&mut RoundingSampler) -> Result<T, Omission>,
) -> Result<T, Omission> {
    let solved = SolvedStrategy::new(
        claim_set,
        Unknown::Cost(None),
        options.digits,
        options.time_limit,
    );
    if solved.pass.is_none() {
        return Err(Omission::Undecided(Deadline::REASON.into()));
    }
    let mut kernel = solved.sampler();
    work(&mut RoundingSampler {
        strategy: &claim_set.strategy,
        cost: kernel.enclose(solved.question)?,
        finds: kernel.finds()?,
        error: 0.0,
        kernel,
    })
}

impl RoundingSampler<'_> {
    /// A robot's leg of this index, not yet rounded.
    pub(super) fn leg(&mut self, robot: usize, index: usize) -> Result<LegSample, Omission> {
        Ok(self.kernel.leg(robot, index)?)
    }

    /// The midpoint.
    pub(super) fn round(&mut self, value: &Interval) -> f64 {
        let [lo, hi] = [value.lo(), value.hi()].map(|end| end.to_f64());
        self.error = self.error.max((hi - lo) / 2.0 + hi.abs() * f64::EPSILON);
        lo.midpoint(hi)
    }

    pub(super) fn point(&mut self, [x, y]: &[Interval; 2]) -> Xy {
        [self.round(x), self.round(y)]
    }

    pub(super) fn number(&mut self, term: Term) -> Result<f64, Omission> {
        let value = self.kernel.enclose(term)?;
        Ok(self.round(&value))
    }

    /// A time, or `limit` if that is surely earlier. So a time far beyond the limit adds no error.
    pub(super) fn time_up_to(&mut self, time: &Interval, limit: f64) -> f64 {
        if *time.lo() > limit {
            limit
        } else {
            self.round(time).min(limit)
        }
    }

    /// An angle in full turns, without its integer part.
    pub(super) fn turns(&mut self, angle: &Interval) -> f64 {
        let full_turn = Interval::pi(self.kernel.bits()).scale(2, 1);
        let turns = angle.mul(&full_turn.recip());
        self.round(&turns.sub(&Interval::point(turns.lo().clone().trunc())))
    }

    /// A robot's place at the time `elapsed` after the start of its leg of this index.
    pub(super) fn place(
        &mut self,
        robot: usize,
        index: usize,
        elapsed: f64,
    ) -> Result<Xy, Omission> {
        let elapsed = Rational::from_f64(elapsed).unwrap_or_default();
        let place = self.kernel.place_after(robot, index, elapsed)?;
        Ok(self.point(&place))
    }
}
