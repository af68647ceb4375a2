//! The one interface for reading a strategy as numbers: its legs, its robots' places, and who finds
//! what when. [`Evacuation`](crate::kernel::model::Evacuation) turns places into the cost of an
//! exit.
//!
//! Figures, the optimiser and the Coq proofs see a strategy through it, so they need no formulas of
//! their own for how robots move. No verdict depends on this file.

use super::{Evaluator, Solver};
use crate::kernel::enclosure::{Interval, Numbers, Stop, Term, undecided};
use crate::kernel::model::{CurveMove, Motion, Point, Turn};
use rug::Rational;

/// A leg whose move can be made, with enclosures of its times and places.
#[derive(Clone, Debug)]
pub(crate) struct LegSample {
    pub(crate) start: Interval,
    pub(crate) duration: Interval,
    pub(crate) end: Interval,
    pub(crate) from: [Interval; 2],
    pub(crate) to: [Interval; 2],
    pub(crate) shape: LegShape,
}

/// A line or an arc is travelled at a constant speed.
#[derive(Clone, Debug)]
pub(crate) enum LegShape {
    Rest,
    Line,
    /// `angle` is that of the start, and may lie outside `[0, 2 pi]`.
    Arc {
        angle: Interval,
        turn: Turn,
        length: Interval,
    },
    Curve(CurveMove),
}

/// A robot is on new ground, on one of its legs, at all times strictly between `from` and `to`.
#[derive(Clone, Debug)]
pub(crate) struct FindSample {
    pub(crate) robot: usize,
    pub(crate) leg: usize,
    pub(crate) from: Interval,
    pub(crate) to: Interval,
}

/// Robots and legs are numbered from zero. The leg after a robot's last is its rest, with no
/// duration.
///
/// A leg's numbers mean nothing unless [`Sampler::leg`] succeeds for it and for the legs before it,
/// or [`Sampler::finds`] succeeds. So an infeasible strategy can be read up to its first bad move.
pub(crate) trait Sampler: Numbers {
    /// Fails unless the move is shown to be possible.
    fn leg(&mut self, robot: usize, leg: usize) -> Result<LegSample, Stop>;

    /// The robot's place at the time `elapsed` after the start of a leg, which must last that long.
    fn place_after(
        &mut self,
        robot: usize,
        leg: usize,
        elapsed: Rational,
    ) -> Result<[Interval; 2], Stop>;

    /// The robot's place when this `fraction` of a leg's duration, from 0 to 1, has passed.
    fn place_at_fraction(
        &mut self,
        robot: usize,
        leg: usize,
        fraction: Rational,
    ) -> Result<[Interval; 2], Stop>;

    /// All first visits. Fails unless the strategy is shown to be feasible.
    fn finds(&mut self) -> Result<Vec<FindSample>, Stop>;
}

impl<S: Solver> Sampler for Evaluator<'_, S> {
    fn leg(&mut self, robot: usize, leg: usize) -> Result<LegSample, Stop> {
        let leg = self.claim_set.strategy.robots[robot].leg(leg);
        leg.check(self)?;
        let shape = match leg.motion {
            Motion::Rest => LegShape::Rest,
            Motion::Line { .. } => LegShape::Line,
            Motion::Arc { angle, turn } => LegShape::Arc {
                angle: self.enclose(angle.expect("a checked arc starts on the circle"))?,
                turn,
                length: self.enclose(leg.duration)?,
            },
            Motion::Curve(written) => LegShape::Curve(written),
        };
        Ok(LegSample {
            start: self.enclose(leg.start)?,
            duration: self.enclose(leg.duration)?,
            end: self.enclose(leg.end)?,
            from: self.enclose_point(leg.from)?,
            to: self.enclose_point(leg.to)?,
            shape,
        })
    }

    fn place_after(
        &mut self,
        robot: usize,
        leg: usize,
        elapsed: Rational,
    ) -> Result<[Interval; 2], Stop> {
        let elapsed = self.terms.number(elapsed);
        self.enclose_place(robot, leg, elapsed)
    }

    fn place_at_fraction(
        &mut self,
        robot: usize,
        leg: usize,
        fraction: Rational,
    ) -> Result<[Interval; 2], Stop> {
        let duration = self.claim_set.strategy.robots[robot].leg(leg).duration;
        let elapsed = self.terms.scale(duration, fraction);
        self.enclose_place(robot, leg, elapsed)
    }

    fn finds(&mut self) -> Result<Vec<FindSample>, Stop> {
        let mut samples = Vec::new();
        for find in self.first_visits()? {
            samples.push(FindSample {
                robot: find.robot,
                leg: find.leg,
                from: self.enclose(find.from)?,
                to: self.enclose(find.to)?,
            });
        }
        Ok(samples)
    }
}

impl<S: Solver> Evaluator<'_, S> {
    fn enclose_point(&mut self, Point([x, y]): Point) -> Result<[Interval; 2], Stop> {
        Ok([self.enclose(x)?, self.enclose(y)?])
    }

    fn enclose_place(
        &mut self,
        robot: usize,
        index: usize,
        elapsed: Term,
    ) -> Result<[Interval; 2], Stop> {
        let leg = self.claim_set.strategy.robots[robot].leg(index);
        let place = match leg.motion {
            Motion::Curve(_) => {
                // The end of a curve has an enclosure only once the curve is solved.
                self.enclose_point(leg.to)?;
                let Some(curve) = self.memo.curves.get(&(robot, index)) else {
                    return undecided("a curve was not solved");
                };
                curve.place_after(elapsed, &mut self.terms)
            }
            // A line of length zero has no direction.
            Motion::Line { .. } if leg.from == leg.to => leg.from,
            _ => leg.place_after(elapsed, &mut self.terms),
        };
        self.enclose_point(place)
    }
}

#[cfg(test)]
mod tests;
