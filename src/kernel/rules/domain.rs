//! The rule that shows an expression to be undefined somewhere on the unit cube.

use super::cover;
use crate::kernel::certificate::Exact;
use crate::kernel::enclosure::{
    Arithmetic, Expansion, Function, Operation, Stop, StopKind, Tape, Terms, rejected,
};
use rug::Rational;
use std::cmp::Ordering;

/// This many cuts place a pole for a message.
const PLACING_CUTS: usize = 256;

/// Gives [`StopKind::Undefined`] only if the function is undefined at one of the points, or between
/// two of them at which a divisor has different signs.
pub(crate) fn undefined<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    dimension: usize,
    points: &[Vec<Exact>],
) -> Stop {
    match show_undefined(tape, terms, dimension, points) {
        Ok(Some(stop)) | Err(stop) => stop,
        Ok(None) => Stop::new(
            StopKind::Undecided,
            "the evidence does not show that the expression is undefined",
        ),
    }
}

/// What the points show to be undefined, and where, if anything.
fn show_undefined<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    dimension: usize,
    points: &[Vec<Exact>],
) -> Result<Option<Stop>, Stop> {
    if !(1..=2).contains(&points.len()) {
        return rejected("evidence of being undefined is one point or two");
    }
    let mut samples = Vec::new();
    for point in points {
        let point = cover::inside(point, &cover::unit_cube(dimension))?;
        let values = tape.evaluate_exactly(&point, terms)?;
        if let Some(outside) = values.out_of_domain.filter(|outside| outside.is_certain) {
            return Ok(Some(Stop::from(outside).at(point)));
        }
        samples.push((point, divisor_signs(tape, &values)));
    }
    let Ok([(first, first_signs), (second, second_signs)]) = <[_; 2]>::try_from(samples) else {
        return Ok(None);
    };
    let Some(divisor) = changed_sign(&first_signs, &second_signs) else {
        return Ok(None);
    };
    // Were everything defined between the points, the divisor would be continuous there, and so
    // zero somewhere.
    let sides = close_in(
        tape,
        [first, second],
        divisor,
        first_signs[divisor],
        PLACING_CUTS,
    )?;
    Ok(Some(
        Stop::new(StopKind::Undefined, "undefined: a pole").at(between(&sides, &(1, 2).into())),
    ))
}

/// The first divisor whose sign is known at two points, and differs.
pub(crate) fn changed_sign(
    first: &[Option<Ordering>],
    second: &[Option<Ordering>],
) -> Option<usize> {
    first
        .iter()
        .zip(second)
        .position(|signs| matches!(signs, (Some(a), Some(b)) if a != b))
}

/// For each *divisor*, a step that must not vanish, its sign at a point. That is `None` if it is
/// not known, or if the divisor may jump.
pub(crate) fn divisor_signs<A: Arithmetic>(
    tape: &Tape<A>,
    at_point: &Expansion<A>,
) -> Vec<Option<Ordering>> {
    let is_divisor = must_not_vanish(tape);
    let mut signs = Vec::new();
    // A step depends only on earlier ones.
    let mut is_continuous_so_far = true;
    for (index, step) in tape.steps.iter().enumerate() {
        is_continuous_so_far &= is_continuous(&step.operation, tape, at_point);
        if is_divisor[index] {
            signs.push(
                at_point.values[index]
                    .sign()
                    .filter(|_| is_continuous_so_far),
            );
        }
    }
    signs
}

/// Whether an operation is continuous on its domain. A power with a moving exponent is not, at
/// `0^0`, nor is `atan2`.
fn is_continuous<A: Arithmetic>(
    operation: &Operation<A>,
    tape: &Tape<A>,
    at_point: &Expansion<A>,
) -> bool {
    let is_constant = |step: usize| tape.steps[step].degree == 0;
    match *operation {
        Operation::Apply {
            function: Function::Pow,
            x: base,
            y: exponent,
            ..
        } => is_constant(exponent) || (is_constant(base) && at_point.values[base].is_positive()),
        Operation::Apply {
            function: Function::Atan2,
            ..
        } => false,
        _ => true,
    }
}

/// For each step, whether the tape is undefined wherever that step is zero: the operand of a
/// reciprocal or a logarithm, or a factor of such.
fn must_not_vanish<A: Arithmetic>(tape: &Tape<A>) -> Vec<bool> {
    use Function::{Abs, Log, Mul, Recip, Sqrt, Square};
    let mut marks = vec![false; tape.steps.len()];
    // Backwards, so that a step is marked before its operands are looked at.
    for (index, step) in tape
        .steps
        .iter()
        .enumerate()
        .rev()
        .filter(|(_, step)| step.is_required)
    {
        let is_marked = marks[index];
        match step.operation {
            Operation::Apply {
                function: Recip | Log,
                x,
                ..
            } => marks[x] = true,
            Operation::Apply {
                function: Square | Abs | Sqrt,
                x,
                ..
            } if is_marked => marks[x] = true,
            Operation::Apply {
                function: Mul,
                x,
                y,
                ..
            } if is_marked => (marks[x], marks[y]) = (true, true),
            Operation::Sum(ref offset, ref parts) if is_marked && offset.is_zero() => {
                if let [(only, _)] = parts[..] {
                    marks[only] = true;
                }
            }
            _ => {}
        }
    }
    marks
}

/// Brings together two points between which `divisor` changes sign, by at most this many `cuts`.
/// No verdict depends on this: it tells where the pole is.
pub(crate) fn close_in<A: Arithmetic>(
    tape: &Tape<A>,
    mut sides: [Vec<Rational>; 2],
    divisor: usize,
    first_sign: Option<Ordering>,
    cuts: usize,
) -> Result<[Vec<Rational>; 2], Stop> {
    'narrowing: for _ in 0..cuts {
        // A cut that falls on a zero of the divisor shows no sign, so others are tried beside it.
        for fraction in [(1, 2), (1, 4), (3, 4)] {
            let cut = between(&sides, &fraction.into());
            let sign = divisor_signs(tape, &tape.evaluate(&tape.point(&cut))?)[divisor];
            if sign.is_some() {
                sides[usize::from(sign != first_sign)] = cut;
                continue 'narrowing;
            }
        }
        break;
    }
    Ok(sides)
}

/// The point that is this fraction of the way from the first to the second.
fn between([from, to]: &[Vec<Rational>; 2], fraction: &Rational) -> Vec<Rational> {
    from.iter()
        .zip(to)
        .map(|(from, to)| Rational::from(to - from) * fraction + from)
        .collect()
}

#[cfg(test)]
mod tests;
