//! Angles that look like degrees.

use crate::kernel::enclosure::{Node, Term, Terms, decimal};
use crate::kernel::language::{ClaimSet, Expression};
use rug::Rational;

/// Just over two turns, in radians. An arc may overshoot a turn on purpose.
const MOST_RADIANS: u32 = 13;
/// Two turns, in degrees.
const MOST_DEGREES: u32 = 720;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// A place or a length on the circle, for which a large number has no other use.
    OnCircle,
    /// The argument of `sin`, `cos` or `tan`, which may well be large.
    Argument,
}

/// The cause, if this angle is likely to be in degrees.
/// In the body of a function it has a value for each call, and at least half of those must look so.
pub(super) fn check(angle: &Expression, role: Role, claim_set: &ClaimSet) -> Option<String> {
    let values = claim_set
        .angles
        .range((angle.at, Term::ZERO)..(angle.at + 1, Term::ZERO));
    let values: Vec<Term> = values
        .map(|&(_, value)| value)
        .filter(|&value| value != Term::ZERO)
        .collect();
    let suspects: Vec<Rational> = values
        .iter()
        .filter_map(|&value| degrees_in(value, angle, role, &claim_set.terms))
        .collect();
    let suspect = suspects
        .first()
        .filter(|_| 2 * suspects.len() >= values.len())?;
    let number = Some(decimal::written(suspect))
        .filter(|number| number.len() <= 30)
        .unwrap_or("this number".into());
    Some(format!(
        "{number} looks like degrees, but angles and arcs are in radians; multiply degrees by \
         pi/180"
    ))
}

/// The number in `value` that looks like degrees.
fn degrees_in(value: Term, written: &Expression, role: Role, terms: &Terms) -> Option<Rational> {
    let (offset, parts) = terms.linear_form(value);
    if terms.is_constant(value) {
        let is_many_turns =
            role == Role::OnCircle && parts.is_empty() && *offset.as_abs() > MOST_RADIANS;
        let is_familiar = [(15, 1), (18, 1), (45, 2)]
            .into_iter()
            .any(|step| is_multiple(&offset, step));
        return (is_many_turns || is_familiar).then_some(offset);
    }
    // A search variable is `LO + u (HI - LO)`, so `offset` is where the angle starts.
    let end = match &parts[..] {
        [(unit, length)]
            if written.as_name().is_some() && matches!(terms.node(*unit), Node::Variable(_)) =>
        {
            Some(Rational::from(&offset + length))
        }
        _ => None,
    };
    end.into_iter()
        .chain([offset])
        .find(|number| is_multiple(number, (45, 1)))
}

/// Whether `number` is a multiple of the fraction `step`, other than zero, within two turns in
/// degrees.
fn is_multiple(number: &Rational, step: (u32, u32)) -> bool {
    *number != 0 && *number.as_abs() <= MOST_DEGREES && (number / Rational::from(step)).is_integer()
}
