//! The rule that shows an expression to be undefined somewhere on the unit cube.

use super::{Halt, cover};
use crate::certificate::Exact;
use crate::enclosure::{Arithmetic, Expansion, Function, Operation, Stop, Tape, Terms, rejected, undecided};
use std::cmp::Ordering;

/// For each step, whether the tape is undefined wherever that step is zero: a divisor, the operand
/// of a logarithm, or a factor of such.
fn must_not_vanish<A: Arithmetic>(tape: &Tape<A>) -> Vec<bool> {
    use Function::{Abs, Log, Mul, Recip, Sqrt, Square};
    let mut marks = vec![false; tape.steps.len()];
    for (index, step) in tape.steps.iter().enumerate().rev().filter(|(_, step)| step.is_required) {
        match step.operation {
            Operation::Apply { function: Recip | Log, x, .. } => marks[x] = true,
            _ if !marks[index] => {}
            Operation::Apply { function: Square | Abs | Sqrt, x, .. } => marks[x] = true,
            Operation::Apply { function: Mul, x, y, .. } => (marks[x], marks[y]) = (true, true),
            Operation::Sum(ref offset, ref parts) if offset.is_zero() && parts.len() == 1 => marks[parts[0].0] = true,
            _ => {}
        }
    }
    marks
}

/// The signs of the steps that must not vanish, where they are known and the steps are continuous on
/// their domains. A power with a moving exponent is not, at `0^0`.
pub(crate) fn divisor_signs<A: Arithmetic>(tape: &Tape<A>, at_point: &Expansion<A>) -> Vec<Option<Ordering>> {
    let (mut signs, mut is_continuous) = (Vec::new(), true);
    let is_constant = |step: usize| tape.steps[step].degree == 0;
    for ((step, value), is_divisor) in tape.steps.iter().zip(&at_point.values).zip(must_not_vanish(tape)) {
        if let Operation::Apply { function: Function::Pow, x, y, .. } = step.operation {
            is_continuous &= is_constant(y) || (is_constant(x) && at_point.values[x].is_positive());
        }
        signs.extend(is_divisor.then(|| value.sign().filter(|_| is_continuous)));
    }
    signs
}

/// Gives [`Stop::Undefined`] only if the function is undefined at one of the points, or between two of
/// them at which a divisor has opposite signs.
pub(crate) fn undefined<A: Arithmetic>(
    tape: &Tape<A>,
    terms: &mut Terms,
    dimension: usize,
    points: &[Vec<Exact>],
) -> Halt {
    let mut show = || {
        if !(1..=2).contains(&points.len()) {
            return rejected("evidence of being undefined is one point or two");
        }
        let mut earlier_signs = Vec::new();
        for point in points {
            let point = cover::inside(point, &cover::unit_cube(dimension))?;
            let values = tape.evaluate_exactly(&point, terms)?;
            let signs = divisor_signs(tape, &values);
            if let Some(fault) = values.fault.filter(|fault| fault.is_certain) {
                return Ok(Halt { stop: fault.into(), at: Some(point) });
            }
            if signs.iter().zip(&earlier_signs).any(|pair| matches!(pair, (Some(a), Some(b)) if a != b)) {
                return Ok(Halt { stop: Stop::Undefined("undefined: a pole".into()), at: Some(point) });
            }
            earlier_signs = signs;
        }
        undecided("the evidence does not show that the expression is undefined")
    };
    show().unwrap_or_else(Halt::from)
}
