//! The rule for the cost-preserving curve: validated Taylor steps of a scalar differential
//! equation.

use super::cube::{self, Searches};
use crate::kernel::certificate::{CurveStep, Exact};
use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Interval, Numbers, Spline, SplinePiece, Stop, Tape, Term,
};
use crate::kernel::enclosure::{check_memory, decimal, rejected, undecided};
use crate::kernel::limits;
use crate::kernel::model::{Curve, Point};
use rug::Rational;

/// The interval `B` of a step is wider by this on each side than the range of its Taylor
/// polynomial.
const MARGIN: (u32, u32) = (1, 1024);

/// An initial value problem for a curve's bearing `b`, in the time since its start.
pub(crate) struct Equation {
    curve: u32,
    /// Its output is the bearing, whose higher coefficients follow from its value by the equation.
    pub(crate) tape: Tape<Interval>,
    pub(crate) start: Interval,
}

impl Equation {
    pub(in crate::kernel) fn of(curve: &Curve, numbers: &mut impl Numbers) -> Result<Self, Stop> {
        let elapsed = numbers.terms().variable(0);
        let bearing = curve.bearing(elapsed, numbers.terms());
        let tape = Tape::compile(&[bearing], Term::ZERO, numbers)?;
        Ok(Self {
            curve: curve.id,
            tape,
            start: numbers.enclose(curve.first_bearing)?,
        })
    }

    /// Encloses the Taylor coefficients, up to `order`, of every solution through the given times
    /// and values.
    fn series(
        &mut self,
        times: Interval,
        values: Interval,
        order: usize,
    ) -> Result<Vec<Interval>, Stop> {
        self.tape
            .splines
            .insert(self.curve, Spline::constant(values));
        let expansion = self.tape.expand(&[times], 0, order, &[])?;
        Ok((0..=order)
            .map(|k| self.tape.output(&expansion, 0, k))
            .collect())
    }

    /// If it gives a piece, the solution with this `value` at `from` lasts until `to`, and lies in
    /// that piece.
    ///
    /// While the solution stays in `tube`, which the proof calls `B`, Taylor's theorem puts it in
    /// the polynomial. If that is strictly inside `tube`, it never leaves. The remainder is then
    /// bounded, and bounded coefficients imply smoothness (see [`Interval::mul`]), so the equation
    /// has only this one solution.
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
        let enclose = |value: &Rational| Interval::rational(value, bits);
        let (start, length) = (enclose(from), enclose(&(to - from).into()));
        let times = start.hull(&enclose(to));
        let offsets = length.hull(&Interval::integer(0, bits));

        let mut coefficients = self.series(start.clone(), value.clone(), order - 1)?;
        let tube = offsets
            .horner(&coefficients)
            .add(&enclose(&MARGIN.into()).symmetric());
        let remainder = self.series(times, tube.clone(), order)?.swap_remove(order);
        coefficients.push(remainder);

        let reached = offsets.horner(&coefficients);
        let stays_inside = tube.lo() < reached.lo() && reached.hi() < tube.hi();
        Ok(stays_inside.then_some(SplinePiece {
            from: start,
            length,
            coefficients,
        }))
    }
}

/// Encloses the solution from time zero to the end of the last step.
pub(in crate::kernel) fn check(
    mut equation: Equation,
    steps: &[CurveStep],
) -> Result<Spline<Interval>, Stop> {
    let (mut time, mut value) = (&Rational::new(), equation.start.clone());
    let (mut pieces, mut bytes) = (Vec::new(), 0);
    for &CurveStep {
        to: Exact(ref end),
        order,
    } in steps
    {
        let Some(piece) = equation.step([time, end], &value, order)? else {
            return undecided("a step of the curve is too long");
        };
        time = end;
        value = piece.at_end();
        bytes += piece.intervals() * Interval::bytes(value.bits());
        check_memory(bytes, limits::CURVE_BYTES)?;
        pieces.push(piece);
    }
    Ok(Spline(pieces))
}

/// A time since its start up to which a curve is solved.
pub(in crate::kernel) fn horizon(solution: &Spline<Interval>) -> Rational {
    let last_end = solution.0.last().map(|last| last.from.add(&last.length));
    last_end
        .and_then(|end| end.lo().to_rational())
        .unwrap_or_default()
}

/// Encloses the `count`-th zero of a solved curve's event function, having found all zeros up to
/// `horizon`.
pub(in crate::kernel) fn event_time(
    label: &str,
    curve: &Curve,
    horizon: &Rational,
    count: usize,
    searches: &mut impl Searches,
) -> Result<Interval, Stop> {
    let terms = searches.terms();
    let fraction = terms.variable(0);
    let elapsed = terms.scale(fraction, horizon);
    let event = CubeFunctions {
        coordinates: vec![("the time on the curve".into(), elapsed)],
        outputs: curve.event(elapsed, terms).into_iter().collect(),
        guard: Term::ZERO,
    };
    let roots = searches.roots(label, &event, usize::MAX)?;
    if let Some(doubt) = roots.doubt {
        return Err(cube::explain(doubt, label, &event, searches));
    }
    // A cover of an interval lists its boxes from left to right, but two of them may share a root.
    let mut latest = Interval::integer(0, searches.bits());
    for root in roots.found.iter().take(count) {
        let time = cube::locate(&event, root, searches)?.remove(0);
        if !time.sub(&latest).is_positive() {
            return undecided("two events, or an event and the start, cannot be told apart");
        }
        latest = time;
    }
    if roots.found.len() < count {
        undecided(ended_early(horizon))
    } else {
        Ok(latest)
    }
}

/// Shows that a solved curve lasts for its whole duration, which must be known by now, and encloses
/// its end.
pub(in crate::kernel) fn end_place(
    curve: &Curve,
    horizon: &Rational,
    numbers: &mut impl Numbers,
) -> Result<[Interval; 2], Stop> {
    let last_bearing = curve.bearing(curve.duration, numbers.terms());
    numbers
        .enclose(last_bearing)
        .map_err(|stop| stop.inconclusive_because(&ended_early(horizon)))?;
    curve.check_duration(numbers)?;

    let Point([x, y]) = curve.place_after(curve.duration, numbers.terms());
    let not_known = |stop: Stop| stop.inconclusive_because("the end of the curve is not known");
    Ok([
        numbers.enclose(x).map_err(not_known)?,
        numbers.enclose(y).map_err(not_known)?,
    ])
}

fn ended_early(horizon: &Rational) -> String {
    let time = decimal::about(&Interval::rational(horizon, 64), 4);
    format!(
        "the curve could be followed only for time {time}; it lasts only while the followed robot \
         approaches"
    )
}

#[cfg(test)]
mod tests;
