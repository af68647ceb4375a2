//! Covers of the unit cube. The checker makes the pieces itself, so none can be left out.

use crate::kernel::certificate::{CombineHint, CoverStep, Exact, TaylorHint};
use crate::kernel::enclosure::{Arithmetic, OutOfDomain, Piece, Stop, StopKind, Tape, TaylorBounds, Terms, rejected};
use crate::kernel::enclosure::{bit_length, check_memory};
use crate::kernel::limits;
use rayon::prelude::*;
use rug::Rational;

/// So many pieces are looked at together.
const BATCH: usize = 128;
/// Fewer than this are not worth a second thread.
const LEAST_SHARED: usize = 24;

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

/// The face of a piece at one end of an axis.
pub(crate) fn face(mut piece: Piece, axis: usize, is_upper: bool) -> Piece {
    let (lo, hi) = &mut piece[axis];
    if is_upper {
        lo.clone_from(hi)
    } else {
        hi.clone_from(lo)
    }
    piece
}

/// What is left of a piece after a step that narrows it.
pub(super) fn narrowed(piece: &Piece, step: &CoverStep) -> Result<Option<Piece>, Stop> {
    match step {
        CoverStep::Face { axis, .. } if *axis >= piece.len() => rejected("a face has no such axis"),
        CoverStep::Face { axis, upper } => Ok(Some(face(piece.clone(), *axis, *upper))),
        CoverStep::Propagate { to: Some(part), .. } | CoverStep::Combine(CombineHint { to: Some(part), .. }) => {
            let part: Piece = part.iter().map(|[Exact(lo), Exact(hi)]| (lo.clone(), hi.clone())).collect();
            let is_inside = |((lo, hi), (start, end)): (&(Rational, _), &(_, _))| start <= lo && lo < hi && hi <= end;
            if part.len() != piece.len() || !part.iter().zip(piece).all(is_inside) {
                return rejected("a box lies outside its piece, or is flat");
            }
            Ok(Some(part))
        }
        _ => Ok(None),
    }
}

/// Calls `visit` with each piece that is not cut, and its step, lower halves first. It also gets what
/// `prepare` made of the two, perhaps on another thread.
///
/// If it returns `Ok`, each point of the cube is in a piece that was visited and not narrowed, or else in what a step narrowed away.
pub(super) fn walk<T: Send>(
    dimension: usize,
    steps: &[CoverStep],
    prepare: impl Fn(&Piece, &CoverStep) -> T + Sync,
    mut visit: impl FnMut(&Piece, &CoverStep, T) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut pending = vec![unit_cube(dimension)];
    for batch in steps.chunks(BATCH) {
        let mut pieces = Vec::new();
        for step in batch {
            pieces.extend(take_step(&mut pending, step)?.map(|piece| (piece, step)));
        }
        let prepare = |(piece, step): &(Piece, &CoverStep)| prepare(piece, step);
        let prepared: Vec<T> = match pieces.len() {
            ..LEAST_SHARED => pieces.iter().map(prepare).collect(),
            _ => pieces.par_iter().with_min_len(pieces.len() / limits::PIECES_AT_ONCE).map(prepare).collect(),
        };
        pieces.iter().zip(prepared).try_for_each(|((piece, step), prepared)| visit(piece, step, prepared))?;
    }
    if pending.is_empty() { Ok(()) } else { rejected("the cover leaves out a piece") }
}

/// Replaces the last pending piece by what the step leaves of it. Gives that piece, unless it was only cut.
fn take_step(pending: &mut Vec<Piece>, step: &CoverStep) -> Result<Option<Piece>, Stop> {
    let Some(piece) = pending.pop() else { return rejected("the cover has steps left over") };
    // Each piece that waits has passed this test in its turn, so together they take at most four times the limit.
    let bytes: usize = piece.iter().map(|(lo, hi)| 128 + (bit_length(lo) + bit_length(hi)) as usize / 8).sum();
    check_memory((pending.len() + BATCH) * bytes, limits::EXPANSION_BYTES)?;
    let CoverStep::Cut { axis, at: Exact(at) } = step else {
        pending.extend(narrowed(&piece, step)?);
        return Ok(Some(piece));
    };
    if !piece.get(*axis).is_some_and(|(lo, hi)| lo < at && at < hi) {
        return rejected("a cut lies outside its piece");
    }
    if pending.len() > limits::CUT_DEPTH {
        return rejected("the cuts are deeper than the limit");
    }
    let [lower, upper] = halves(piece, *axis, at);
    pending.extend([upper, lower]);
    Ok(None)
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
    stop.on(piece.clone())
}
