//! The rule for roots: each box of a cover holds none, or exactly one by Krawczyk's test or as an
//! equality case.
//!
//! As in the proof, `f` is the outputs, `J` their Jacobian, `c` the centre and `Y` the hinted
//! inverse.

use super::cube::{self, CubeTask, MESSAGE_DIGITS, Searches};
use super::{contraction, cover, tie};
use crate::kernel::certificate::{CoverStep, Exact, TaylorHint};
use crate::kernel::enclosure::{
    Arithmetic, CubeFunctions, Interval, Stop, StopKind, Subbox, Tape, TaylorModeller, Terms,
};
use crate::kernel::enclosure::{check_memory, rejected, shown_false, undecided};
use crate::kernel::limits;
use rug::Rational;

/// This many roots are compared, to find two that differ.
const MOST_COMPARED: usize = 64;

/// An interval for each variable.
type RootBox = Vec<Interval>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Roots {
    /// Boxes of the unit cube that hold a root each, in the order of the cover. Two that overlap
    /// may hold the same one.
    pub(crate) found: Vec<RootBox>,
    /// Set unless the function is defined on the whole cube and has no other roots.
    pub(crate) doubt: Option<Stop>,
}

/// What a step shows of its box.
enum Count {
    /// `f` is defined there, and has no root outside what the step narrows it to.
    NoRoot,
    /// `f` is defined there, and has exactly one root, which this encloses.
    One(RootBox),
    /// This encloses a root, and the rest of the box may hold anything.
    AtLeastOne(RootBox),
    Unknown,
}

/// Finds what each box of a cover holds.
pub(in crate::kernel) fn check(task: CubeTask, steps: &[CoverStep]) -> Result<Roots, Stop> {
    let CubeTask {
        tape,
        terms,
        dimension,
        ..
    } = task;
    let mut roots = Roots::default();
    let modeller = TaylorModeller::new(tape);
    let by_numbers = |subbox: &Subbox, step: &CoverStep| count_by_numbers(subbox, step, &modeller);
    cover::walk(dimension, steps, by_numbers, |subbox, step, count| {
        let count = count
            .transpose()
            .unwrap_or_else(|| count_by_terms(subbox, step, tape, terms))?;
        if matches!(count, Count::AtLeastOne(_) | Count::Unknown) {
            roots.doubt.get_or_insert_with(|| unsettled(subbox));
        }
        if let Count::One(root) | Count::AtLeastOne(root) = count {
            check_memory(
                roots.found.len() * dimension * Interval::bytes(tape.bits),
                limits::EXPANSION_BYTES,
            )?;
            roots.found.push(root);
        }
        Ok(())
    })?;
    Ok(roots)
}

/// Applies a step that makes no terms, and so can run on any thread. `None` for the others.
fn count_by_numbers(
    subbox: &Subbox,
    step: &CoverStep,
    modeller: &TaylorModeller,
) -> Result<Option<Count>, Stop> {
    let confined = match step {
        CoverStep::Propagate { rounds, .. } => {
            contraction::propagate(modeller.tape, modeller.tape.spans(subbox), *rounds)?
        }
        CoverStep::Combine(hint) => contraction::combine(modeller, subbox, hint)?,
        _ => return Ok(None),
    };
    let is_shown = confined.is_inside(cover::narrowed(subbox, step)?.as_ref(), subbox);
    Ok(Some(if is_shown {
        Count::NoRoot
    } else {
        Count::Unknown
    }))
}

/// Applies any other step.
fn count_by_terms(
    subbox: &Subbox,
    step: &CoverStep,
    tape: &Tape<Interval>,
    terms: &mut Terms,
) -> Result<Count, Stop> {
    let box_of = |point: &[Exact]| {
        point
            .iter()
            .map(|Exact(x)| Interval::rational(x, tape.bits))
            .collect()
    };
    Ok(match step {
        CoverStep::Taylor(hint) if has_no_root(tape, terms, subbox, hint)? => Count::NoRoot,
        CoverStep::Newton { centre, inverse } => {
            krawczyk(tape, terms, subbox, centre, inverse)?.map_or(Count::Unknown, Count::One)
        }
        CoverStep::Tie(hint) if tie::is_only_root(tape, terms, subbox, hint)? => {
            Count::One(box_of(&hint.at))
        }
        CoverStep::Zero(point) if tie::is_root(tape, terms, subbox, point)? => {
            Count::AtLeastOne(box_of(point))
        }
        CoverStep::Plain | CoverStep::Model(_) | CoverStep::Face { .. } => {
            return rejected("a search for roots has no steps for suprema");
        }
        _ => Count::Unknown,
    })
}

/// The doubt that is left by a box on which nothing was shown.
pub(crate) fn unsettled(subbox: &Subbox) -> Stop {
    let reason = "cannot count the roots: there may be a multiple root, a pole or the edge of a \
                  domain, or the range may be too wide";
    Stop::new(StopKind::Undecided, reason).on(subbox.clone())
}

/// Whether the Taylor form shows that `f` is defined on the box, and that one output is nowhere
/// zero.
fn has_no_root(
    tape: &Tape<Interval>,
    terms: &mut Terms,
    subbox: &Subbox,
    hint: &TaylorHint,
) -> Result<bool, Stop> {
    let bounds = cover::bound(tape, terms, subbox, hint)?;
    Ok(bounds.is_ok_and(|bounds| bounds.on_subbox.iter().any(Interval::excludes_zero)))
}

/// Krawczyk's test. If it succeeds, `f` is defined on `subbox` and has exactly one root there,
/// which the result encloses.
///
/// `x - Y f(x)` contracts the box by a factor `q < 1`, so there is at most one root. It maps the
/// ball of radius `r = |Y f(c)| / (1 - q)` about `c` into itself, so one is there. The mean value
/// theorem applies because `q < 1` makes `J` bounded, and bounded coefficients imply smoothness
/// (see [`Interval::mul`]), here in the sense that `f` is Lipschitz.
pub(crate) fn krawczyk<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    subbox: &Subbox,
    centre: &[Exact],
    inverse: &[Vec<Exact>],
) -> Result<Option<RootBox>, Stop> {
    let centre = cover::inside(centre, subbox)?;
    if inverse.len() != subbox.len() || inverse.iter().any(|row| row.len() != subbox.len()) {
        return rejected("a matrix has the wrong size");
    }
    let Some(jacobian) = jacobian(tape, &tape.spans(subbox))? else {
        return Ok(None);
    };
    let f_at_centre = tape.all_outputs(&tape.evaluate_exactly(&centre, terms)?, 0);

    let q = contraction(&jacobian, inverse, tape.bits);
    let one_minus_q = A::integer(1, tape.bits).sub(&q);
    if !one_minus_q.is_positive() {
        return Ok(None);
    }
    let newton_step = inverse
        .iter()
        .map(|row| dot(row, &f_at_centre, tape.bits).abs());
    let r = largest(newton_step, tape.bits).mul(&one_minus_q.recip());
    if !holds_ball(subbox, &centre, &r, tape.bits) {
        return Ok(None);
    }
    let offsets = r.to_interval().symmetric();
    Ok(Some(
        centre
            .iter()
            .map(|c| Interval::rational(c, tape.bits).add(&offsets))
            .collect(),
    ))
}

/// Encloses `J` over a box, a column for each variable, if `f` is shown to be defined there.
pub(crate) fn jacobian<A: Arithmetic>(
    tape: &Tape<A>,
    variables: &[A],
) -> Result<Option<Vec<Vec<A>>>, Stop> {
    let mut columns = Vec::new();
    for axis in 0..variables.len() {
        let expansion = tape.expand(variables, axis, 1, &[])?;
        if expansion.out_of_domain.is_some() {
            return Ok(None);
        }
        columns.push(tape.all_outputs(&expansion, 1));
    }
    Ok(Some(columns))
}

/// Encloses `q`: the largest row sum of `|I - Y J|`.
pub(crate) fn contraction<A: Arithmetic>(
    jacobian: &[Vec<A>],
    inverse: &[Vec<Exact>],
    bits: u32,
) -> A {
    let entry = |i: usize, j: usize| {
        let identity = A::integer((i == j).into(), bits);
        identity.sub(&dot(&inverse[i], &jacobian[j], bits))
    };
    let row_sum = |i| sum((0..jacobian.len()).map(|j| entry(i, j).abs()), bits);
    largest((0..inverse.len()).map(row_sum), bits)
}

/// Whether the box holds every point within `radius` of the centre, in the maximum norm.
fn holds_ball<A: Arithmetic>(subbox: &Subbox, centre: &[Rational], radius: &A, bits: u32) -> bool {
    let is_enough = |room: Rational| A::rational(&room, bits).sub(radius).is_non_negative();
    subbox
        .iter()
        .zip(centre)
        .all(|((lo, hi), c)| is_enough((c - lo).into()) && is_enough((hi - c).into()))
}

fn dot<A: Arithmetic>(row: &[Exact], column: &[A], bits: u32) -> A {
    sum(
        row.iter()
            .zip(column)
            .map(|(Exact(y), x)| A::rational(y, bits).mul(x)),
        bits,
    )
}

fn sum<A: Arithmetic>(values: impl Iterator<Item = A>, bits: u32) -> A {
    values.fold(A::integer(0, bits), |sum, value| sum.add(&value))
}

/// The largest of some sizes, which are not negative.
fn largest<A: Arithmetic>(sizes: impl Iterator<Item = A>, bits: u32) -> A {
    sizes.fold(A::integer(0, bits), |largest, size| largest.max(&size))
}

/// Shows that the functions have exactly one root, and encloses it in the user's coordinates.
/// It is shown false if there is none, or if two differ.
pub(in crate::kernel) fn only_root(
    label: &str,
    functions: &CubeFunctions,
    searches: &mut impl Searches,
) -> Result<RootBox, Stop> {
    let roots = searches.roots(label, functions, 2)?;
    // Two roots that differ settle the matter, whatever the rest of the cube holds.
    let mut located: Vec<RootBox> = Vec::new();
    for unit_box in roots.found.iter().take(MOST_COMPARED) {
        let root = cube::locate(functions, unit_box, searches)?;
        if let Some(other) = located.iter().find(|other| are_disjoint(&root, other)) {
            let [first, second] = tell_apart(functions, [other, &root], searches.bits());
            return shown_false(format!(
                "{label}: the root is not unique: there are roots at {first} and at {second}"
            ));
        }
        located.push(root);
    }
    if let Some(doubt) = roots.doubt {
        return Err(cube::explain(doubt, label, functions, searches));
    }
    match located.len() {
        0 => shown_false(format!("{label}: there is no root in the range")),
        1 => Ok(located.remove(0)),
        _ => undecided(format!(
            "{label}: two roots were found that cannot be told apart"
        )),
    }
}

fn are_disjoint(first: &RootBox, second: &RootBox) -> bool {
    first
        .iter()
        .zip(second)
        .any(|(x, y)| x.sub(y).excludes_zero())
}

/// Two roots for a message, with more digits if they would read the same.
fn tell_apart(functions: &CubeFunctions, roots: [&RootBox; 2], bits: u32) -> [String; 2] {
    let with_digits = |digits| roots.map(|root| cube::describe(functions, root, digits));
    match with_digits(MESSAGE_DIGITS) {
        [first, second] if first == second => with_digits(bits / 4),
        different => different,
    }
}

#[cfg(test)]
mod tests;
