//! Covers of the unit cube. The checker makes the pieces itself, so none can be left out.

use crate::kernel::certificate::{CoverStep, Exact, TaylorHint};
use crate::kernel::enclosure::{Arithmetic, OutOfDomain, Piece, Stop, StopKind, Tape, TaylorBounds, Terms, rejected};
use crate::kernel::limits;
use rug::Rational;

pub(crate) fn unit_cube(dimension: usize) -> Piece {
    vec![(Rational::new(), 1.into()); dimension]
}

pub(crate) fn middle(piece: &Piece) -> Vec<Rational> {
    piece.iter().map(|(lo, hi)| Rational::from(lo + hi) / 2).collect()
}

/// The lower and the upper part of a piece that is cut across `axis`.
pub(crate) fn halves(piece: Piece, axis: usize, at: &Rational) -> [Piece; 2] {
    let (mut lower, mut upper) = (piece.clone(), piece);
    lower[axis].1 = at.clone();
    upper[axis].0 = at.clone();
    [lower, upper]
}

/// The point of a hint, if it lies in the piece.
pub(super) fn inside(point: &[Exact], piece: &Piece) -> Result<Vec<Rational>, Stop> {
    let is_inside =
        point.len() == piece.len() && point.iter().zip(piece).all(|(Exact(x), (lo, hi))| lo <= x && x <= hi);
    if !is_inside {
        return rejected("a point lies outside its piece");
    }
    Ok(point.iter().map(|Exact(x)| x.clone()).collect())
}

/// Calls `visit` with each piece that is not cut, and its step, lower halves first.
/// If it returns `Ok`, those pieces cover the cube.
pub(super) fn walk(
    dimension: usize,
    steps: &[CoverStep],
    mut visit: impl FnMut(&Piece, &CoverStep) -> Result<(), Stop>,
) -> Result<(), Stop> {
    // At all times, the pending pieces and those visited cover the cube.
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
        let [lower, upper] = halves(piece, *axis, at);
        pending.extend([upper, lower]);
    }
    if pending.is_empty() { Ok(()) } else { rejected("the cover leaves out a piece") }
}

/// Bounds the outputs on a piece by the Taylor form of the hint, unless they may be undefined there.
pub(crate) fn bound<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    piece: &Piece,
    hint: &TaylorHint,
) -> Result<Result<TaylorBounds<A>, OutOfDomain>, Stop> {
    let centre = inside(&hint.centre, piece)?;
    if !(1..=limits::TAYLOR_ORDER).contains(&hint.order) {
        return rejected("a Taylor order is out of range");
    }
    let exact_at_centre = if hint.exact { tape.exact_values(&centre, terms)? } else { Vec::new() };
    tape.bound(piece, &centre, hint.order, &exact_at_centre)
}

/// Says that nothing was shown on a piece. It is always undecided: only the rule in `domain` shows a
/// function to be undefined.
pub(crate) fn left_open(piece: &Piece, obstacle: Option<OutOfDomain>) -> Stop {
    let stop = match obstacle {
        Some(obstacle) => OutOfDomain { is_certain: false, ..obstacle }.into(),
        None => Stop::new(StopKind::Undecided, "the search did not finish"),
    };
    stop.at(middle(piece))
}
