//! A strategy's times and places in floating point, read off the kernel's own model.

use super::Omission;
use crate::engine::Options;
use crate::kernel::check::{Clocks, Evaluator, Hints, Sampler};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Numbers, Term, Unknown};
use crate::kernel::language::{Assertion, ClaimSet};
use crate::kernel::model::{self, Find, Point};
use crate::prove::{self, EnclosureSource};
use rug::Rational;

pub(super) type Xy = [f64; 2];

pub(super) fn distance(p: Xy, q: Xy) -> f64 {
    libm::hypot(p[0] - q[0], p[1] - q[1])
}

pub(super) struct Survey<'a> {
    pub(super) claim_set: &'a ClaimSet,
    pub(super) cost: Interval,
    pub(super) finds: Vec<Find>,
    /// No number that was read so far is off by more.
    pub(super) error: f64,
    evaluator: Evaluator<'a, Hints<'a>>,
}

/// Works out the cost, which solves every root and curve, and lends the result to `work`.
pub(super) fn with_survey<T>(
    claim_set: &ClaimSet,
    options: &Options,
    work: impl FnOnce(&mut Survey) -> Result<T, Omission>,
) -> Result<T, Omission> {
    let mut claim_set = claim_set.clone();
    let cost = claim_set.terms.unknown(Unknown::Cost(None));
    let claim_set = claim_set.asking("cost", Assertion::Value(cost), Term::ZERO);
    let mut clocks = Clocks::new(1, options.time_limit);
    let proof = prove::prove(
        &claim_set,
        &Default::default(),
        options.digits,
        &mut clocks,
        EnclosureSource::Kernel,
    );
    let pass = proof
        .passes
        .last()
        .ok_or_else(|| Omission::Undecided(Deadline::REASON.into()))?;
    let mut evaluator = Evaluator::new(&claim_set, pass.bits, Hints::new(&pass.evidence));
    evaluator.deadline = Deadline::after(clocks.left(0));
    let cost = evaluator.enclose(cost)?;
    let finds = model::first_visits(&claim_set.strategy, &mut evaluator)?;
    work(&mut Survey {
        claim_set: &claim_set,
        cost,
        finds,
        error: 0.0,
        evaluator,
    })
}

impl Survey<'_> {
    fn middle(&mut self, value: &Interval) -> f64 {
        let [lo, hi] = [value.lo(), value.hi()].map(|end| end.to_f64());
        self.error = self.error.max((hi - lo) / 2.0 + hi.abs() * f64::EPSILON);
        lo.midpoint(hi)
    }

    pub(super) fn number(&mut self, term: Term) -> Result<f64, Omission> {
        let value = self.evaluator.enclose(term)?;
        Ok(self.middle(&value))
    }

    /// A time, or `limit` if that is surely earlier. A time far beyond the limit so adds no error.
    pub(super) fn time_up_to(&mut self, time: Term, limit: f64) -> Result<f64, Omission> {
        let time = self.evaluator.enclose(time)?;
        Ok(if *time.lo() > limit {
            limit
        } else {
            self.middle(&time).min(limit)
        })
    }

    pub(super) fn point(&mut self, Point([x, y]): Point) -> Result<Xy, Omission> {
        Ok([self.number(x)?, self.number(y)?])
    }

    /// An angle in full turns, without its whole laps.
    pub(super) fn turns(&mut self, angle: Term) -> Result<f64, Omission> {
        let full_turn = Interval::pi(self.evaluator.bits()).scale(2, 1);
        let turns = self.evaluator.enclose(angle)?.mul(&full_turn.recip());
        Ok(self.middle(&turns.sub(&Interval::point(turns.lo().clone().trunc()))))
    }

    /// Where a robot is on its leg of this index, so long after the leg's start.
    pub(super) fn place(
        &mut self,
        robot: usize,
        index: usize,
        elapsed: f64,
    ) -> Result<Xy, Omission> {
        let elapsed = Rational::from_f64(elapsed).unwrap_or_default();
        let place = self.evaluator.place_after(robot, index, elapsed)?;
        Ok(place.map(|coordinate| self.middle(&coordinate)))
    }
}
