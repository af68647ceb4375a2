//! The rule that shows an expression to be undefined somewhere on the unit cube.

use super::{Halt, cover};
use crate::certificate::Exact;
use crate::enclosure::{Arithmetic, Expansion, Function, Operation, Stop, Tape, Terms, rejected, undecided};
use std::cmp::Ordering;

/// The signs of the divisors, where they are known and the divisors are continuous on their
/// domains. A power with a moving exponent is not, at `0^0`.
pub(crate) fn divisor_signs<A: Arithmetic>(tape: &Tape<A>, at_point: &Expansion<A>) -> Vec<Option<Ordering>> {
    let (mut signs, mut is_continuous) = (Vec::new(), true);
    let is_constant = |step: usize| tape.steps[step].degree == 0;
    for step in tape.steps.iter().filter(|step| step.is_required) {
        match step.operation {
            Operation::Apply { function: Function::Recip, x, .. } => {
                signs.push(at_point.values[x].sign().filter(|_| is_continuous));
            }
            Operation::Apply { function: Function::Pow, x, y, .. } => {
                is_continuous &= is_constant(y) || (is_constant(x) && at_point.values[x].is_positive());
            }
            _ => {}
        }
    }
    signs
}

/// Gives [`Stop::False`] only if the function is undefined at one of the points, or between two of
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
                return Ok(Halt { stop: Stop::False("undefined: a pole".into()), at: Some(point) });
            }
            earlier_signs = signs;
        }
        undecided("the evidence does not show that the expression is undefined")
    };
    show().unwrap_or_else(Halt::from)
}
