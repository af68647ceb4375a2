//! The rule for a supremum: a witness from below, and a cover from above.

use super::cover;
use super::cube::{self, CubeTask, Searches, Witness};
use crate::kernel::certificate::{CoverStep, Exact};
use crate::kernel::enclosure::{CubeFunctions, Interval, Piece, Stop, Tape, Terms, rejected};
use rug::{Float, Rational};

#[derive(Clone, Debug)]
pub(crate) struct Maximum {
    pub(crate) range: Interval,
    /// A point of the unit cube whose value lies in the range.
    pub(crate) witness: Vec<Rational>,
}

/// Shows that the output is defined on the whole cube, and encloses its maximum.
pub(in crate::kernel) fn check(task: CubeTask, witness: &[Exact], steps: &[CoverStep]) -> Result<Maximum, Stop> {
    let CubeTask { tape, terms, dimension, .. } = task;
    let witness = cover::inside(witness, &cover::unit_cube(dimension))?;
    let at_least = lower_bound_at(&witness, tape, terms)?;
    let mut at_most = at_least.clone();
    cover::walk(dimension, steps, |piece, step| {
        at_most.max_mut(&upper_bound_on(piece, step, tape, terms)?);
        Ok(())
    })?;
    Ok(Maximum { range: Interval::new(at_least, at_most), witness })
}

/// At most the value at a point, if there is one. It is for the cover to show that there is.
fn lower_bound_at(point: &[Rational], tape: &Tape<Interval>, terms: &mut Terms) -> Result<Float, Stop> {
    let mut values = tape.evaluate(&tape.point(point))?;
    if values.out_of_domain.is_some() {
        values = tape.evaluate_exactly(point, terms)?;
    }
    Ok(tape.output(&values, 0, 0).lo().clone())
}

/// Shows that the output is defined on a piece, and is nowhere above the result.
fn upper_bound_on(piece: &Piece, step: &CoverStep, tape: &Tape<Interval>, terms: &mut Terms) -> Result<Float, Stop> {
    match step {
        CoverStep::Taylor(hint) => match cover::bound(tape, terms, piece, hint)? {
            Ok(bounds) => Ok(bounds.on_piece[0].hi().clone()),
            Err(out_of_domain) => Err(cover::left_open(piece, Some(out_of_domain))),
        },
        CoverStep::Open => Err(cover::left_open(piece, tape.evaluate(&tape.spans(piece))?.out_of_domain)),
        CoverStep::Newton { .. } | CoverStep::Cut { .. } => rejected("a supremum has no Newton steps"),
    }
}

/// Encloses a supremum that the user wrote, and gives its witness in the user's coordinates.
pub(in crate::kernel) fn supremum(
    label: &str,
    functions: &CubeFunctions,
    searches: &mut impl Searches,
) -> Result<(Interval, Witness), Stop> {
    let Maximum { range, witness } = searches.maximum(label, functions)?;
    let point = cube::locate_point(functions, &witness, searches)?;
    let names = functions.coordinates.iter().map(|(name, _)| name.clone());
    Ok((range, Witness::Point(names.zip(point).collect())))
}
