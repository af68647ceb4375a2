//! The number in a bound: as Coq writes it, and between two decimals.

use super::Omission;
use crate::kernel::enclosure::{Deadline, Function, Node, Numbers, Term, Terms, decimal};
use crate::kernel::language::ClaimSet;
use crate::prove;
use rug::Rational;

/// A longer formula is replaced by a decimal.
const LONGEST: usize = 200;

/// A bound that is no short decimal is enclosed by decimals of so many places.
const PLACES: i32 = 15;

/// A bound that is no short decimal must be below this power of ten, so that its decimals are short.
const LARGEST_EXPONENT: i32 = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Bound {
    /// A Coq expression that can stand as an argument. Missing if the bound has no short formula, as a root has not.
    pub(super) formula: Option<String>,
    /// The bound itself if it is a short decimal, and else a decimal strictly below it.
    pub(super) below: Rational,
    /// The same, from above.
    pub(super) above: Rational,
}

impl Bound {
    pub(super) fn of(
        term: Term,
        claim_set: &ClaimSet,
        deadline: Deadline,
    ) -> Result<Self, Omission> {
        let formula = argument(term, &claim_set.terms, LONGEST);
        let exact = claim_set
            .terms
            .as_rational(term)
            .filter(|&value| decimal::exact(value).is_some());
        if let Some(value) = exact.filter(|_| formula.is_some()) {
            return Ok(Self {
                formula,
                below: value.clone(),
                above: value.clone(),
            });
        }
        let enclosure = prove::estimator(claim_set, deadline).enclose(term)?;
        let (unit, largest) = (
            decimal::power_of_ten(-PLACES),
            decimal::power_of_ten(LARGEST_EXPONENT),
        );
        let ends = [enclosure.lo(), enclosure.hi()]
            .map(|end| Some(end).filter(|end| *end.as_abs() < largest));
        let [Some(lo), Some(hi)] = ends.map(|end| end?.to_rational()) else {
            return Err(Omission::OutOfReach(format!(
                "the bound is not shown to be within 1e{LARGEST_EXPONENT} of 0"
            )));
        };
        Ok(Self {
            formula,
            below: ((lo / &unit).floor() - 1u8) * &unit,
            above: ((hi / &unit).ceil() + 1u8) * &unit,
        })
    }
}

/// A rational that can stand as an argument, as a real or as a `Q`.
pub(super) fn literal(value: &Rational) -> String {
    let text = decimal::written(value);
    if text.contains(['-', '/']) {
        format!("({text})")
    } else {
        text
    }
}

/// The term as an argument, if it takes at most `room` characters and only functions that Interval knows.
fn argument(term: Term, terms: &Terms, room: usize) -> Option<String> {
    let text = formula(term, terms, room)?;
    Some(if text.contains([' ', '-', '/']) {
        format!("({text})")
    } else {
        text
    })
}

fn formula(term: Term, terms: &Terms, room: usize) -> Option<String> {
    // Every level takes some room, which bounds the depth.
    let inner = room.checked_sub(20)?;
    let text = match *terms.node(term) {
        Node::Pi => "PI".into(),
        Node::Sum(ref constant, ref parts) => {
            let mut text = if *constant == 0 && !parts.is_empty() {
                String::new()
            } else {
                decimal::written(constant)
            };
            for (atom, weight) in parts {
                let sign = if *weight < 0 { " - " } else { " + " };
                text += if text.is_empty() {
                    sign.trim_start_matches([' ', '+'])
                } else {
                    sign
                };
                text += &multiple(
                    &formula(*atom, terms, inner.checked_sub(text.len())?)?,
                    weight,
                );
            }
            text
        }
        Node::Apply(function, x, y) => {
            let x = argument(x, terms, inner)?;
            match function {
                Function::Group => x,
                Function::Mul => {
                    format!("{x} * {}", argument(y, terms, inner.checked_sub(x.len())?)?)
                }
                Function::Square => format!("{x} ^ 2"),
                Function::Recip => format!("1 / {x}"),
                Function::Sqrt => format!("sqrt {x}"),
                Function::Sin => format!("sin {x}"),
                Function::Cos => format!("cos {x}"),
                Function::Atan => format!("atan {x}"),
                Function::Exp => format!("exp {x}"),
                Function::Log => format!("ln {x}"),
                Function::Abs => format!("Rabs {x}"),
                _ => return None,
            }
        }
        Node::Variable(_) | Node::Unknown(_) => return None,
    };
    (text.len() <= room).then_some(text)
}

/// `2 * PI / 3`, without the weight's sign.
fn multiple(product: &str, weight: &Rational) -> String {
    let times = if *weight.numer().as_abs() == 1 {
        String::new()
    } else {
        format!("{} * ", *weight.numer().as_abs())
    };
    let over = if *weight.denom() == 1 {
        String::new()
    } else {
        format!(" / {}", weight.denom())
    };
    format!("{times}{product}{over}")
}
