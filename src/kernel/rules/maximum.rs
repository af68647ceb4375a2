//! The rule for a supremum: a witness from below, and a cover from above.

use super::cube::{self, CubeTask, Searches, Witness};
use super::{cover, taylor_model, tie};
use crate::kernel::certificate::{CoverStep, Exact};
use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Interval, OutOfDomain, Stop, Subbox, Tape, TaylorModeller,
};
use crate::kernel::enclosure::{Terms, rejected};
use rug::float::Round;
use rug::{Float, Rational};

#[derive(Clone, Debug)]
pub(crate) struct Maximum {
    pub(crate) range: Interval,
    /// A point of the unit cube whose value lies in the range.
    pub(crate) witness: Vec<Rational>,
    /// Whether a tie shows the maximum to be exactly the value at the witness.
    pub(crate) is_attained: bool,
}

/// What a step shows of the output on its box, beside that it is defined there.
enum SubboxBound {
    AtMost(Float),
    /// It is nowhere above its value at the witness.
    AtWitness,
    /// It is nowhere above its highest value on a face, whose cover comes next.
    OnFace,
}

/// Shows that the output is defined on the whole cube, and encloses its maximum.
pub(in crate::kernel) fn check(
    task: CubeTask,
    witness: &[Exact],
    steps: &[CoverStep],
) -> Result<Maximum, Stop> {
    let CubeTask {
        tape,
        terms,
        dimension,
        ..
    } = task;
    let witness = cover::inside(witness, &cover::unit_cube(dimension))?;
    let mut at_witness = value_at(&witness, tape, terms)?;
    let (mut at_most, mut is_tied) = (at_witness.lo().clone(), false);
    let modeller = TaylorModeller::new(tape);
    let by_numbers = |subbox: &Subbox, step: &CoverStep| bound_by_numbers(subbox, step, &modeller);
    cover::walk(dimension, steps, by_numbers, |subbox, step, bound| {
        match bound
            .transpose()
            .unwrap_or_else(|| bound_by_terms(subbox, step, &witness, tape, terms))?
        {
            SubboxBound::AtMost(bound) if bound > at_most => at_most = bound,
            SubboxBound::AtWitness => is_tied = true,
            SubboxBound::AtMost(_) | SubboxBound::OnFace => {}
        }
        Ok(())
    })?;
    // A model's bound has a precision of its own.
    at_most.set_prec_round(tape.bits, Round::Up);
    if !is_tied {
        return Ok(Maximum {
            range: Interval::new(at_witness.lo().clone(), at_most),
            witness,
            is_attained: false,
        });
    }
    at_witness = exact_value_at(&witness, tape, terms)?.meet(&at_witness);
    let is_attained = at_most <= *at_witness.lo();
    let range = Interval::new(at_witness.lo().clone(), at_most.max(at_witness.hi()));
    Ok(Maximum {
        range,
        witness,
        is_attained,
    })
}

/// Encloses the value at a point, if there is one. It is for the cover to show that there is.
fn value_at(
    point: &[Rational],
    tape: &Tape<Interval>,
    terms: &mut Terms,
) -> Result<Interval, Stop> {
    let mut values = tape.evaluate(&tape.point(point))?;
    if values.out_of_domain.is_some() {
        values = tape.evaluate_exactly(point, terms)?;
    }
    Ok(tape.output(&values, 0, 0))
}

/// The same for a point at which the output is defined, as tightly as can be if the value is
/// rational.
pub(crate) fn exact_value_at(
    point: &[Rational],
    tape: &Tape<Interval>,
    terms: &mut Terms,
) -> Result<Interval, Stop> {
    let value = terms.at_point(tape.output_term(0), point)?;
    match terms.multiplied_out(value) {
        Some(value) => Ok(Interval::rational(&value, tape.bits)),
        None => value_at(point, tape, terms),
    }
}

/// Applies a step that makes no terms, and so can run on any thread. `None` for the others.
fn bound_by_numbers(
    subbox: &Subbox,
    step: &CoverStep,
    modeller: &TaylorModeller,
) -> Result<Option<SubboxBound>, Stop> {
    let tape = modeller.tape;
    let shown = match step {
        CoverStep::Plain => plain_bound(tape, subbox)?,
        CoverStep::Model(hint) => taylor_model::upper_bound(modeller, subbox, hint)?,
        CoverStep::Face { axis, upper } if rises_to_face(tape, subbox, *axis, *upper)? => {
            return Ok(Some(SubboxBound::OnFace));
        }
        CoverStep::Face { .. } => return Err(cover::left_open(subbox, None)),
        _ => return Ok(None),
    };
    shown
        .map(|bound| Some(SubboxBound::AtMost(bound)))
        .map_err(|outside| cover::left_open(subbox, Some(outside)))
}

/// Bounds the output on a box by plain intervals, or else says what may be undefined.
pub(crate) fn plain_bound<A: Arithmetic>(
    tape: &Tape<A>,
    subbox: &Subbox,
) -> Result<Result<Float, OutOfDomain>, Stop> {
    let values = tape.evaluate(&tape.spans(subbox))?;
    Ok(values.out_of_domain.map_or_else(
        || Ok(tape.output(&values, 0, 0).to_interval().hi().clone()),
        Err,
    ))
}

/// Whether the output is shown to be defined on the box, and never to fall on the way to a face.
pub(crate) fn rises_to_face(
    tape: &Tape<Interval>,
    subbox: &Subbox,
    axis: usize,
    is_upper: bool,
) -> Result<bool, Stop> {
    let expansion = tape.expand(&tape.spans(subbox), axis, 1, &[])?;
    let slope = tape.output(&expansion, 0, 1);
    Ok(expansion.out_of_domain.is_none()
        && if is_upper {
            slope.is_non_negative()
        } else {
            slope.is_non_positive()
        })
}

/// Applies any other step.
fn bound_by_terms(
    subbox: &Subbox,
    step: &CoverStep,
    witness: &[Rational],
    tape: &Tape<Interval>,
    terms: &mut Terms,
) -> Result<SubboxBound, Stop> {
    match step {
        CoverStep::Taylor(hint) => match cover::bound(tape, terms, subbox, hint)? {
            Ok(bounds) => Ok(SubboxBound::AtMost(bounds.on_subbox[0].hi().clone())),
            Err(out_of_domain) => Err(cover::left_open(subbox, Some(out_of_domain))),
        },
        CoverStep::Tie(hint) if tie::is_highest(tape, terms, subbox, hint)? => {
            let maximiser = cover::inside(&hint.at, subbox)?;
            let output = tape.output_term(0);
            let (at_maximiser, at_witness) = (
                terms.at_point(output, &maximiser)?,
                terms.at_point(output, witness)?,
            );
            let difference = terms.sub(at_maximiser, at_witness);
            match terms.multiplied_out(difference) {
                Some(difference) if difference <= 0 => Ok(SubboxBound::AtWitness),
                _ => Ok(SubboxBound::AtMost(
                    exact_value_at(&maximiser, tape, terms)?.hi().clone(),
                )),
            }
        }
        CoverStep::Tie(_) | CoverStep::Open => Err(cover::left_open(
            subbox,
            tape.evaluate(&tape.spans(subbox))?.out_of_domain,
        )),
        _ => rejected("a supremum has no steps for roots"),
    }
}

/// Encloses a supremum that the user wrote, and gives its witness in the user's coordinates too.
pub(in crate::kernel) fn supremum(
    label: &str,
    functions: &CubeFunctions,
    searches: &mut impl Searches,
) -> Result<(Maximum, Witness), Stop> {
    let maximum = searches.maximum(label, functions)?;
    let point = cube::locate_point(functions, &maximum.witness, searches)?;
    let names = functions.coordinates.iter().map(|(name, _)| name.clone());
    Ok((maximum, Witness::Point(names.zip(point).collect())))
}
