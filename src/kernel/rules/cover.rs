//! Covers of the unit cube. The kernel makes the boxes itself, so none can be left out.

use crate::kernel::certificate::{CombineHint, CoverStep, Exact, TaylorHint};
use crate::kernel::enclosure::{
    Arithmetic, OutOfDomain, Stop, StopKind, Subbox, Tape, TaylorBounds, Terms, rejected,
};
use crate::kernel::enclosure::{bit_length, check_memory};
use crate::kernel::limits;
use crate::kernel::parallel::{self, Grain};
use rug::Rational;

/// This many boxes are looked at together.
const BATCH: usize = 128;
/// Fewer than this are not worth a second thread.
const LEAST_SHARED: usize = 24;

pub(crate) fn unit_cube(dimension: usize) -> Subbox {
    vec![(Rational::new(), 1.into()); dimension]
}

pub(crate) fn middle(subbox: &Subbox) -> Vec<Rational> {
    subbox
        .iter()
        .map(|(lo, hi)| Rational::from(lo + hi) / 2)
        .collect()
}

/// The lower and the upper part of a box that is cut across `axis`.
pub(crate) fn halves(subbox: Subbox, axis: usize, at: &Rational) -> [Subbox; 2] {
    let (mut lower, mut upper) = (subbox.clone(), subbox);
    lower[axis].1 = at.clone();
    upper[axis].0 = at.clone();
    [lower, upper]
}

/// The point of a hint, if it lies in the box.
pub(super) fn inside(point: &[Exact], subbox: &Subbox) -> Result<Vec<Rational>, Stop> {
    let is_inside = point.len() == subbox.len()
        && point
            .iter()
            .zip(subbox)
            .all(|(Exact(x), (lo, hi))| lo <= x && x <= hi);
    if !is_inside {
        return rejected("a point lies outside its box");
    }
    Ok(point.iter().map(|Exact(x)| x.clone()).collect())
}

/// The face of a box at one end of an axis.
pub(crate) fn face(mut subbox: Subbox, axis: usize, is_upper: bool) -> Subbox {
    let (lo, hi) = &mut subbox[axis];
    if is_upper {
        lo.clone_from(hi)
    } else {
        hi.clone_from(lo)
    }
    subbox
}

/// What is left of a box after a step that narrows it.
pub(super) fn narrowed(subbox: &Subbox, step: &CoverStep) -> Result<Option<Subbox>, Stop> {
    match step {
        CoverStep::Face { axis, .. } if *axis >= subbox.len() => {
            rejected("a face has no such axis")
        }
        CoverStep::Face { axis, upper } => Ok(Some(face(subbox.clone(), *axis, *upper))),
        CoverStep::Propagate { to: Some(part), .. }
        | CoverStep::Combine(CombineHint { to: Some(part), .. }) => {
            let part: Subbox = part
                .iter()
                .map(|[Exact(lo), Exact(hi)]| (lo.clone(), hi.clone()))
                .collect();
            let is_inside = |((lo, hi), (start, end)): (&(Rational, _), &(_, _))| {
                start <= lo && lo < hi && hi <= end
            };
            if part.len() != subbox.len() || !part.iter().zip(subbox).all(is_inside) {
                return rejected("a step narrows its box to a part that is flat or not inside it");
            }
            Ok(Some(part))
        }
        _ => Ok(None),
    }
}

/// Calls `visit` with each box that is not cut, and its step, lower halves first. It also gets what
/// `prepare` made of the two, perhaps on another thread.
///
/// If it returns `Ok`, each point of the cube is in a box that was visited and not narrowed, or
/// else in what a step narrowed away.
pub(super) fn walk<T: Send>(
    dimension: usize,
    steps: &[CoverStep],
    prepare: impl Fn(&Subbox, &CoverStep) -> T + Sync,
    mut visit: impl FnMut(&Subbox, &CoverStep, T) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut pending = vec![unit_cube(dimension)];
    for batch in steps.chunks(BATCH) {
        let mut subboxes = Vec::new();
        for step in batch {
            subboxes.extend(take_step(&mut pending, step)?.map(|subbox| (subbox, step)));
        }
        let prepare = |(subbox, step): &(Subbox, &CoverStep)| prepare(subbox, step);
        let prepared: Vec<T> = match subboxes.len() {
            ..LEAST_SHARED => subboxes.iter().map(prepare).collect(),
            count => {
                let grain = Grain::AtLeast(count / limits::SUBBOXES_AT_ONCE);
                parallel::map(&subboxes, grain, prepare)
            }
        };
        subboxes
            .iter()
            .zip(prepared)
            .try_for_each(|((subbox, step), prepared)| visit(subbox, step, prepared))?;
    }
    if pending.is_empty() {
        Ok(())
    } else {
        rejected("the cover leaves out a box")
    }
}

/// Replaces the last pending box by what the step leaves of it. Gives that box, unless it was only
/// cut.
fn take_step(pending: &mut Vec<Subbox>, step: &CoverStep) -> Result<Option<Subbox>, Stop> {
    let Some(subbox) = pending.pop() else {
        return rejected("the cover has steps left over");
    };
    // Each box that waits has passed this test in its turn, so together they take at most four
    // times the limit.
    let bytes: usize = subbox
        .iter()
        .map(|(lo, hi)| 128 + (bit_length(lo) + bit_length(hi)) as usize / 8)
        .sum();
    check_memory((pending.len() + BATCH) * bytes, limits::EXPANSION_BYTES)?;
    let CoverStep::Cut {
        axis,
        at: Exact(at),
    } = step
    else {
        pending.extend(narrowed(&subbox, step)?);
        return Ok(Some(subbox));
    };
    if !subbox.get(*axis).is_some_and(|(lo, hi)| lo < at && at < hi) {
        return rejected("a cut lies outside its box");
    }
    if pending.len() > limits::CUT_DEPTH {
        return rejected("the cuts are deeper than the limit");
    }
    let [lower, upper] = halves(subbox, *axis, at);
    pending.extend([upper, lower]);
    Ok(None)
}

/// Bounds the outputs on a box by the Taylor form of the hint, unless they may be undefined there.
pub(crate) fn bound<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TaylorHint,
) -> Result<Result<TaylorBounds<A>, OutOfDomain>, Stop> {
    let centre = inside(&hint.centre, subbox)?;
    if !(1..=limits::TAYLOR_ORDER).contains(&hint.order) {
        return rejected("a Taylor order is out of range");
    }
    let exact_at_centre = if hint.exact {
        tape.exact_values(&centre, terms)?
    } else {
        Vec::new()
    };
    tape.bound(subbox, &centre, hint.order, &exact_at_centre)
}

/// Says that nothing was shown on a box. It is always undecided: only the rule in `domain` shows a
/// function to be undefined.
pub(crate) fn left_open(subbox: &Subbox, obstacle: Option<OutOfDomain>) -> Stop {
    let stop = match obstacle {
        Some(obstacle) => OutOfDomain {
            is_certain: false,
            ..obstacle
        }
        .into(),
        None => Stop::new(StopKind::Undecided, "the search did not finish"),
    };
    stop.on(subbox.clone())
}
