//! Covers of the unit cube, and evidence that a function is undefined somewhere on it.

use super::Halt;
use crate::certificate::{CoverStep, Exact, Form};
use crate::enclosure::{Arithmetic, Bounds, Expansion, Fault, Piece, Stop, Tape, Terms};
use crate::limits;
use rug::Rational;

pub(super) fn rejected<T, E: From<Stop>>(reason: &str) -> Result<T, E> {
    Err(Stop::Rejected(reason.into()).into())
}

pub(crate) fn unit_cube(dimension: usize) -> Piece {
    vec![(Rational::new(), 1.into()); dimension]
}

pub(crate) fn middle(piece: &Piece) -> Vec<Rational> {
    piece.iter().map(|(lo, hi)| Rational::from(lo + hi) / 2).collect()
}

pub(crate) fn halves(piece: Piece, axis: usize, at: &Rational) -> [Piece; 2] {
    let mut halves = [piece.clone(), piece];
    (halves[0][axis].1, halves[1][axis].0) = (at.clone(), at.clone());
    halves
}

/// The point, if it lies in the piece.
pub(super) fn inside(point: &[Exact], piece: &Piece) -> Result<Vec<Rational>, Stop> {
    if point.len() != piece.len() || point.iter().zip(piece).any(|(x, (lo, hi))| x.0 < *lo || x.0 > *hi) {
        return rejected("a point lies outside its piece");
    }
    Ok(Exact::values(point))
}

/// Calls `visit` with each leaf and its piece. If it returns `Ok`, those pieces cover the cube.
pub(super) fn walk(
    dimension: usize,
    steps: &[CoverStep],
    mut visit: impl FnMut(&Piece, &CoverStep) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut pending = vec![unit_cube(dimension)];
    for step in steps {
        let Some(piece) = pending.pop() else { return rejected("the cover has steps left over") };
        let CoverStep::Cut { axis, at: Exact(at) } = step else {
            visit(&piece, step)?;
            continue;
        };
        if !piece.get(*axis).is_some_and(|(lo, hi)| lo < at && at < hi) {
            return rejected("a cut lies outside its piece");
        }
        if pending.len() > limits::CUT_DEPTH {
            return rejected("the cuts are deeper than the limit");
        }
        pending.extend(halves(piece, *axis, at).into_iter().rev());
    }
    if pending.is_empty() { Ok(()) } else { rejected("the cover leaves out a piece") }
}

/// Bounds the outputs on a piece by the given Taylor form, unless they may be undefined there.
pub(crate) fn bound<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    piece: &Piece,
    form: &Form,
) -> Result<Result<Bounds<A>, Fault>, Stop> {
    let centre = inside(&form.centre, piece)?;
    if !(1..=limits::TAYLOR_ORDER).contains(&form.order) {
        return rejected("a Taylor order is out of range");
    }
    let exact = if form.exact { tape.exact_values(&centre, terms)? } else { Vec::new() };
    tape.bound(piece, &centre, form.order, &exact)
}

/// The values at a point, found by exact substitution too.
pub(crate) fn exactly_at<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    point: &[Rational],
) -> Result<Expansion<A>, Stop> {
    tape.expand(&tape.point(point), 0, 0, &tape.exact_values(point, terms)?)
}

/// Says that nothing was shown on a piece.
pub(crate) fn left_open(piece: &Piece, fault: Option<Fault>) -> Halt {
    let reason = match fault {
        Some(fault) => format!("cannot exclude {}", fault.cause()),
        None => "the search did not finish".into(),
    };
    Halt { stop: Stop::Undecided(reason), at: Some(middle(piece)) }
}

/// Gives [`Stop::False`] only if the function is undefined somewhere on the cube: at one of the
/// points, or between two of them at which a divisor has opposite signs.
pub(crate) fn undefined<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    dimension: usize,
    points: &[Vec<Exact>],
) -> Halt {
    let mut show = || {
        let mut signs = Vec::new();
        if !(1..=2).contains(&points.len()) {
            return rejected("evidence of being undefined is one point or two");
        }
        for point in points {
            let point = inside(point, &unit_cube(dimension))?;
            let values = exactly_at(tape, terms, &point)?;
            signs.push(tape.divisor_signs(&values));
            let mut pairs = signs[0].iter().zip(&signs[signs.len() - 1]);
            let has_pole = pairs.any(|pair| matches!(pair, (Some(a), Some(b)) if a != b));
            let cause = values.fault.filter(|fault| fault.certain).map(Fault::cause);
            if let Some(cause) = cause.or(has_pole.then_some("a pole")) {
                return Ok(Halt { stop: Stop::False(format!("undefined: {cause}")), at: Some(point) });
            }
        }
        Err(Stop::Undecided("the evidence does not show that the expression is undefined".into()))
    };
    show().unwrap_or_else(Halt::from)
}
