//! The rule for a supremum: a witness from below, and a cover from above. The proof is in
//! `docs/rules.md#suprema`.
//!
//! As there, `f` is the output of the tape, `w` the witness, `X` a box of the cover, `b` an upper
//! bound on a box, and `c` the point of an equality case.

use super::cube::{self, CubeTask, Searches, Witness};
use super::{cover, taylor_model, tie};
use crate::kernel::certificate::{CoverStep, Exact, TaylorHint, TaylorModelHint, TieHint};
use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Interval, OutOfDomain, Stop, Subbox, Tape, TaylorModeller,
};
use crate::kernel::enclosure::{Terms, rejected};
use rug::float::Round;
use rug::{Float, Rational};

#[derive(Clone, Debug)]
pub(crate) struct Maximum {
    /// Encloses `sup f`.
    pub(crate) range: Interval,
    /// `w`: a point of the unit cube whose value lies in the range.
    pub(crate) witness: Vec<Rational>,
    /// Whether `sup f = f(w)` exactly.
    pub(crate) is_attained: bool,
}

/// What a step shows on its box `X`, besides that `f` is defined there.
enum SubboxBound {
    /// `f <= b` on `X`.
    AtMost(Float),
    /// `f <= f(w)` on `X`.
    AtWitness,
    /// The supremum on `X` is that on a face of `X`, whose cover comes next.
    OnFace,
}

/// What a whole cover shows: `f` is defined on the cube, and at each point `f <= largest_b`, or
/// `f <= f(w)` if `has_box_at_witness`.
struct CoverBound {
    largest_b: Float,
    has_box_at_witness: bool,
}

/// **The rule.** Shows that `f` is defined on the whole cube, and encloses its supremum:
/// `f(w) <= sup f <= max(f(w), the largest b)`.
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
    // From below: `w` lies in the cube, so `f(w) <= sup f`.
    let witness = cover::inside(witness, &cover::unit_cube(dimension))?;
    let at_witness = value_at(&witness, tape, terms)?;

    // From above.
    let CoverBound {
        largest_b,
        has_box_at_witness,
    } = bound_by_cover(steps, &witness, at_witness.lo(), tape, terms)?;
    if !has_box_at_witness {
        // Then `f` is at most the largest `b` on the whole cube.
        return Ok(Maximum {
            range: Interval::new(at_witness.lo().clone(), largest_b),
            witness,
            is_attained: false,
        });
    }

    // An exact supremum: if also every `b <= f(w)`, then `f <= f(w)` on the whole cube.
    let at_witness = exact_value_at(&witness, tape, terms)?.meet(&at_witness);
    let is_attained = largest_b <= *at_witness.lo();
    let range = Interval::new(at_witness.lo().clone(), largest_b.max(at_witness.hi()));
    Ok(Maximum {
        range,
        witness,
        is_attained,
    })
}

/// Applies every step of a cover, and fails if one does. The largest `b` is taken to be at least
/// `floor`.
///
/// [`cover::walk`] sees to it that each point is in a box with a step, or in what a step `face` has
/// left out, where `f` is no higher than on the face.
fn bound_by_cover(
    steps: &[CoverStep],
    witness: &[Rational],
    floor: &Float,
    tape: &Tape<Interval>,
    terms: &mut Terms,
) -> Result<CoverBound, Stop> {
    let (mut largest_b, mut has_box_at_witness) = (floor.clone(), false);
    let modeller = TaylorModeller::new(tape);
    let by_numbers = |subbox: &Subbox, step: &CoverStep| bound_by_numbers(subbox, step, &modeller);
    cover::walk(
        witness.len(),
        steps,
        by_numbers,
        |subbox, step, by_numbers| {
            let bound = match by_numbers? {
                Some(bound) => bound,
                None => bound_by_terms(subbox, step, witness, tape, terms)?,
            };
            match bound {
                SubboxBound::AtMost(b) if b > largest_b => largest_b = b,
                SubboxBound::AtWitness => has_box_at_witness = true,
                SubboxBound::AtMost(_) | SubboxBound::OnFace => {}
            }
            Ok(())
        },
    )?;
    // The bound of a Taylor model has a precision of its own.
    largest_b.set_prec_round(tape.bits, Round::Up);
    Ok(CoverBound {
        largest_b,
        has_box_at_witness,
    })
}

/// Applies a step that makes no terms, and so can run on any thread. `None` for the others.
fn bound_by_numbers(
    subbox: &Subbox,
    step: &CoverStep,
    modeller: &TaylorModeller,
) -> Result<Option<SubboxBound>, Stop> {
    Ok(Some(match step {
        CoverStep::Plain => by_plain_intervals(modeller.tape, subbox)?,
        CoverStep::Model(hint) => by_taylor_model(modeller, subbox, hint)?,
        CoverStep::Face { axis, upper } => by_face(modeller.tape, subbox, *axis, *upper)?,
        _ => return Ok(None),
    }))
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
        CoverStep::Taylor(hint) => by_taylor_form(tape, terms, subbox, hint),
        CoverStep::Tie(hint) => by_equality_case(tape, terms, subbox, hint, witness),
        CoverStep::Open => nothing_shown(tape, subbox),
        _ => rejected("a supremum has no steps for roots"),
    }
}

/// **The step `plain`.** `f <= b` on `X`, by interval arithmetic.
fn by_plain_intervals(tape: &Tape<Interval>, subbox: &Subbox) -> Result<SubboxBound, Stop> {
    at_most_if_defined(plain_bound(tape, subbox)?, subbox)
}

/// **The step `taylor`.** `f <= b` on `X`, by a Taylor form.
fn by_taylor_form(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TaylorHint,
) -> Result<SubboxBound, Stop> {
    let bounds = cover::bound(tape, terms, subbox, hint)?;
    at_most_if_defined(
        bounds.map(|bounds| bounds.on_subbox[0].hi().clone()),
        subbox,
    )
}

/// **The step `model`.** `f <= b` on `X`, by a Taylor model.
fn by_taylor_model(
    modeller: &TaylorModeller,
    subbox: &Subbox,
    hint: &TaylorModelHint,
) -> Result<SubboxBound, Stop> {
    at_most_if_defined(taylor_model::upper_bound(modeller, subbox, hint)?, subbox)
}

/// **The step `tie`.** `f <= f(c)` on `X`, and so `f <= f(w)` or else `f <= b` there.
fn by_equality_case(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TieHint,
    witness: &[Rational],
) -> Result<SubboxBound, Stop> {
    if !tie::is_maximiser(tape, terms, subbox, hint)? {
        return nothing_shown(tape, subbox);
    }
    let c = cover::inside(&hint.at, subbox)?;
    let f = tape.output_term(0);
    let (at_c, at_witness) = (terms.at_point(f, &c)?, terms.at_point(f, witness)?);
    let difference = terms.sub(at_c, at_witness);
    Ok(match terms.multiplied_out(difference) {
        // `f(c) - f(w)` is exactly this rational, so `f <= f(c) <= f(w)`.
        Some(difference) if difference <= 0 => SubboxBound::AtWitness,
        // `f <= f(c) <= b`, for the upper end `b` of an enclosure of `f(c)`.
        _ => SubboxBound::AtMost(exact_value_at(&c, tape, terms)?.hi().clone()),
    })
}

/// **The step `face`.** The supremum on `X` is that on its face at one end of an axis.
fn by_face(
    tape: &Tape<Interval>,
    subbox: &Subbox,
    axis: usize,
    is_upper: bool,
) -> Result<SubboxBound, Stop> {
    if rises_to_face(tape, subbox, axis, is_upper)? {
        Ok(SubboxBound::OnFace)
    } else {
        Err(cover::left_open(subbox, None))
    }
}

/// A bound counts only if `f` was shown to be defined on the box. Otherwise the box is left open.
fn at_most_if_defined(b: Result<Float, OutOfDomain>, subbox: &Subbox) -> Result<SubboxBound, Stop> {
    b.map(SubboxBound::AtMost)
        .map_err(|outside| cover::left_open(subbox, Some(outside)))
}

/// Always fails: the box is left open. The reason names what may be undefined there, if anything.
fn nothing_shown(tape: &Tape<Interval>, subbox: &Subbox) -> Result<SubboxBound, Stop> {
    let obstacle = tape.evaluate(&tape.spans(subbox))?.out_of_domain;
    Err(cover::left_open(subbox, obstacle))
}

/// Shows that `f` is defined on a box and bounds it there, by plain intervals, or else says what
/// may be undefined.
pub(crate) fn plain_bound<A: Arithmetic>(
    tape: &Tape<A>,
    subbox: &Subbox,
) -> Result<Result<Float, OutOfDomain>, Stop> {
    let values = tape.evaluate(&tape.spans(subbox))?;
    Ok(match values.out_of_domain {
        Some(outside) => Err(outside),
        None => Ok(tape.output(&values, 0, 0).to_interval().hi().clone()),
    })
}

/// Whether `f` is shown to be defined on the box, and never to decrease on the way to a face.
///
/// If the first coefficient `A_1` along the axis has one sign, it is not the whole line. Then `f`
/// is Lipschitz (see [`Interval::mul`]), and `f(x + h) - f(x)` lies in `h A_1`.
pub(crate) fn rises_to_face(
    tape: &Tape<Interval>,
    subbox: &Subbox,
    axis: usize,
    is_upper: bool,
) -> Result<bool, Stop> {
    let expansion = tape.expand(&tape.spans(subbox), axis, 1, &[])?;
    let a_1 = tape.output(&expansion, 0, 1);
    let rises = if is_upper {
        // Towards the upper face `h >= 0`.
        a_1.is_non_negative()
    } else {
        // Towards the lower face `h <= 0`.
        a_1.is_non_positive()
    };
    Ok(expansion.out_of_domain.is_none() && rises)
}

/// Encloses `f` at a point, if it is defined there. It is for the cover to show that it is.
fn value_at(
    point: &[Rational],
    tape: &Tape<Interval>,
    terms: &mut Terms,
) -> Result<Interval, Stop> {
    let mut values = tape.evaluate(&tape.point(point))?;
    if values.out_of_domain.is_some() {
        // The point may be on the edge of a domain, which only exact values can show.
        values = tape.evaluate_exactly(point, terms)?;
    }
    Ok(tape.output(&values, 0, 0))
}

/// Encloses `f` at a point at which it is defined, as tightly as can be if the value is rational.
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
