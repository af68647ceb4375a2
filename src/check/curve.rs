//! The rule for the cost-preserving curve: validated Taylor steps of a scalar differential equation.

use super::{Evaluator, Solver};
use crate::certificate::CurveStep;
use crate::enclosure::{Arithmetic, Interval, Numbers, Problem, Spline, SplinePiece, Stop, Tape, Term};
use crate::enclosure::{check_memory, decimal, rejected, undecided};
use crate::limits;
use crate::model::{Curve, CurveEnd, Motion};
use rug::Rational;

/// `horizon` is the time since its start for which the curve was solved.
fn ended_early(horizon: &Rational) -> String {
    let time = decimal::about(&Interval::rational(horizon, 64), 4);
    format!("the curve could be followed only for time {time}; it lasts only while the followed robot approaches")
}

/// An initial value problem for a curve's bearing, in the time since its start.
pub(crate) struct Equation {
    id: u32,
    /// Its output is the bearing, whose higher coefficients follow from its value by the equation.
    pub(crate) tape: Tape<Interval>,
    pub(crate) start: Interval,
}

impl Equation {
    /// Taylor coefficients of every solution through the given times and values.
    fn series(&mut self, time: Interval, value: Interval, order: usize) -> Result<Vec<Interval>, Stop> {
        self.tape.splines.insert(self.id, Spline::constant(value));
        let expansion = self.tape.expand(&[time], 0, order, &[])?;
        Ok((0..=order).map(|k| self.tape.output(&expansion, 0, k)).collect())
    }

    /// Shows that the solution with this `value` at `from` lasts until `to`, and encloses it.
    ///
    /// While it stays in `guess`, Taylor's theorem puts it in the polynomial. If that is strictly
    /// inside `guess`, it never leaves.
    pub(crate) fn step(
        &mut self,
        [from, to]: [&Rational; 2],
        value: &Interval,
        order: usize,
    ) -> Result<Option<SplinePiece<Interval>>, Stop> {
        if from >= to || !(2..=limits::TAYLOR_ORDER).contains(&order) {
            return rejected("a step of a curve goes backwards, or its order is out of range");
        }
        let bits = self.tape.bits;
        let exact = |value: &Rational| Interval::rational(value, bits);
        let (start, length) = (exact(from), exact(&(to - from).into()));
        let (times, offsets) = (start.hull(&exact(to)), length.hull(&exact(&Rational::new())));
        let margin = exact(&(1, 1024).into()).symmetric();
        let mut coefficients = self.series(start.clone(), value.clone(), order - 1)?;
        let guess = offsets.horner(&coefficients).add(&margin);
        coefficients.extend(self.series(times, guess.clone(), order)?.pop());
        let reached = offsets.horner(&coefficients);
        let stays_inside = guess.lo() < reached.lo() && reached.hi() < guess.hi();
        Ok(stays_inside.then_some(SplinePiece { from: start, length, coefficients }))
    }
}

/// Encloses the solution up to the end of the last step.
pub(super) fn check(mut equation: Equation, steps: &[CurveStep]) -> Result<Spline<Interval>, Stop> {
    let (mut time, mut value, mut pieces) = (&Rational::new(), equation.start.clone(), Vec::new());
    let mut bytes = 0;
    for step in steps {
        let Some(piece) = equation.step([time, &step.to.0], &value, step.order)? else {
            return undecided("a step of the curve is too long");
        };
        (time, value) = (&step.to.0, piece.length.horner(&piece.coefficients));
        bytes += (step.order + 3) * Interval::bytes(value.bits());
        check_memory(bytes, limits::CURVE_BYTES)?;
        pieces.push(piece);
    }
    Ok(Spline(pieces))
}

impl<S: Solver> Evaluator<'_, S> {
    /// Solves the curve of a leg, if it has one, and stores where and when it ends. Earlier legs must have been checked.
    pub(super) fn solve_curve(&mut self, robot: usize, index: usize) -> Result<(), Stop> {
        let strategy = &self.statement.strategy;
        let (leg, label) = (strategy.robots[robot].leg(index), strategy.robots[robot].describe(index));
        let Motion::Curve(step) = leg.motion else { return Ok(()) };
        let curve = Curve::start(self.memo.splines.len() as u32, &leg, step, strategy, self)?;
        let bearing = curve.bearing(self.terms.variable(0), &mut self.terms);
        let (tape, start) = (Tape::compile(&[bearing], Term::ZERO, self)?, self.enclose(curve.first_bearing)?);
        let spline = S::curve(self, &label, &curve, Equation { id: curve.id, tape, start })?;
        let horizon =
            spline.0.last().and_then(|last| last.from.add(&last.length).lo().to_rational()).unwrap_or_default();
        self.reserve(spline.0.iter().map(|piece| piece.coefficients.len() + 2).sum())?;
        self.memo.splines.push(spline);
        if let CurveEnd::Equidistant { count, .. } = step.end {
            let duration = self.event_time(&format!("{label} event"), &curve, &horizon, count)?;
            self.store(leg.duration, duration)?;
        }
        let last_bearing = curve.bearing(leg.duration, &mut self.terms);
        self.enclose(last_bearing).map_err(|stop| stop.shows_only(&ended_early(&horizon)))?;
        curve.check_duration(self)?;
        let end = curve.place_after(leg.duration, &mut self.terms);
        for (unknown, coordinate) in leg.to.0.into_iter().zip(end.0) {
            let value =
                self.enclose(coordinate).map_err(|stop| stop.shows_only("the end of the curve is not known"))?;
            self.store(unknown, value)?;
        }
        self.memo.curves.insert((robot, index), curve);
        Ok(())
    }

    /// Encloses the `count`-th zero of the event function, having found all zeros up to `horizon`.
    fn event_time(&mut self, label: &str, curve: &Curve, horizon: &Rational, count: usize) -> Result<Interval, Stop> {
        let unit = self.terms.variable(0);
        let elapsed = self.terms.scale(unit, horizon);
        let outputs = curve.event(elapsed, &mut self.terms).into_iter().collect();
        let coordinates = vec![("the time on the curve".into(), elapsed)];
        let problem = Problem { coordinates, outputs, guard: Term::ZERO };
        let roots = self.solve(label, &problem, |solver, task| solver.roots(task, usize::MAX))?;
        if let Some(doubt) = roots.doubt {
            return Err(self.explain(label, &problem, doubt));
        }
        // A cover of an interval lists its pieces from left to right.
        let mut previous = Interval::integer(0, self.bits());
        for root in roots.found.iter().take(count) {
            let time = self.locate(&problem, root)?.remove(0);
            if !time.sub(&previous).is_positive() {
                return undecided("two events, or an event and the start, nearly coincide");
            }
            previous = time;
        }
        if roots.found.len() < count { undecided(ended_early(horizon)) } else { Ok(previous) }
    }
}
