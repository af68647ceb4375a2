//! Covers of the unit cube. The checker makes the pieces itself, so none can be left out.

use super::Halt;
use crate::certificate::{CoverStep, Exact, Form};
use crate::enclosure::{Arithmetic, Bounds, Fault, Piece, Stop, Tape, Terms, rejected};
use crate::limits;
use rug::Rational;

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
    Ok(point.iter().map(|x| x.0.clone()).collect())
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

/// Says that nothing was shown on a piece.
pub(crate) fn left_open(piece: &Piece, fault: Option<Fault>) -> Halt {
    let doubt = fault.map(|fault| Stop::from(Fault { is_certain: false, ..fault }));
    Halt { stop: doubt.unwrap_or_else(|| Stop::Undecided("the search did not finish".into())), at: Some(middle(piece)) }
}
