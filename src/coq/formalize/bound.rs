//! The number in a bound: as Coq writes it, and between two decimals.

use super::omission::Omission;
use crate::coq::shared::{CoqExpression, Infix};
use crate::kernel::enclosure::{Deadline, Function, Node, Numbers, Term, Terms, decimal};
use crate::kernel::language::ClaimSet;
use crate::prove;
use rug::Rational;

/// A formula with more characters is replaced by a decimal.
const LONGEST: usize = 200;

/// Each level of a formula counts as this many characters, which bounds its depth.
const ROOM_FOR_A_LEVEL: usize = 20;

/// A bound that is no short decimal is enclosed by decimals of this many places.
const PLACES: i32 = 15;

/// A bound that is no short decimal must be below this power of ten, so that its decimals are
/// short.
const LARGEST_EXPONENT: i32 = 30;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct CoqBound {
    /// A Coq expression that can stand as an argument. Missing if the bound has no short formula,
    /// as a root has not.
    pub(super) formula: Option<CoqExpression>,
    pub(super) is_rational: bool,
    /// The bound itself if it is a short decimal, and else a decimal strictly below it.
    pub(super) below: Rational,
    /// The same, from above.
    pub(super) above: Rational,
}

impl CoqBound {
    pub(super) fn of(
        term: Term,
        claim_set: &ClaimSet,
        deadline: Deadline,
    ) -> Result<Self, Omission> {
        let formula = argument(term, &claim_set.terms, LONGEST);
        let is_rational = claim_set.terms.as_rational(term).is_some();
        let exact = claim_set
            .terms
            .as_rational(term)
            .filter(|&value| decimal::exact(value).is_some());
        if let Some(value) = exact.filter(|_| formula.is_some()) {
            return Ok(Self {
                formula,
                is_rational,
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
            is_rational,
            below: ((lo / &unit).floor() - 1u8) * &unit,
            above: ((hi / &unit).ceil() + 1u8) * &unit,
        })
    }
}

/// The term as an argument, if it takes at most `room` characters and only functions that Interval
/// knows.
fn argument(term: Term, terms: &Terms, room: usize) -> Option<CoqExpression> {
    let formula = match *terms.node(term) {
        Node::Sum(ref constant, ref parts) => sum(constant, parts, terms, room)?,
        _ => factors(term, terms, room)?.product(),
    };
    (formula.text().len() <= room).then(|| formula.enclosed())
}

/// `3 + 2 * PI / 3 - sqrt 2`.
fn sum(
    constant: &Rational,
    parts: &[(Term, Rational)],
    terms: &Terms,
    room: usize,
) -> Option<CoqExpression> {
    let room = room.checked_sub(ROOM_FOR_A_LEVEL)?;
    let mut sum = (*constant != 0 || parts.is_empty()).then(|| CoqExpression::rational(constant));
    for (atom, weight) in parts {
        let used = sum.as_ref().map_or(0, |sum| sum.text().len() + " + ".len());
        let mut part = factors(*atom, terms, room.checked_sub(used)?)?.times_size_of(weight);
        sum = Some(match sum {
            Some(sum) if *weight < 0 => sum.infix(Infix::Minus, part.product()),
            Some(sum) => sum.infix(Infix::Plus, part.product()),
            None => {
                if *weight < 0 {
                    part.first = part.first.negative();
                }
                part.product()
            }
        });
    }
    sum
}

/// A term that is not a sum.
fn factors(term: Term, terms: &Terms, room: usize) -> Option<Factors> {
    let inner = room.checked_sub(ROOM_FOR_A_LEVEL)?;
    let (first, last) = match *terms.node(term) {
        Node::Pi => (CoqExpression::atom("PI"), None),
        Node::Apply(function, x, y) => {
            let x = argument(x, terms, inner)?;
            match function {
                Function::Mul => {
                    let y = argument(y, terms, inner.checked_sub(x.text().len())?)?;
                    (x, Some((Infix::Times, y)))
                }
                Function::Recip => (CoqExpression::atom("1"), Some((Infix::Over, x))),
                Function::Group => (x, None),
                Function::Square => (x.power(2), None),
                _ => (CoqExpression::apply(name_in_coq(function)?, [x]), None),
            }
        }
        Node::Sum(..) | Node::Variable(_) | Node::Unknown(_) => return None,
    };
    let rest = last.into_iter().collect();
    Some(Factors { first, rest })
}

fn name_in_coq(function: Function) -> Option<&'static str> {
    Some(match function {
        Function::Sqrt => "sqrt",
        Function::Sin => "sin",
        Function::Cos => "cos",
        Function::Atan => "atan",
        Function::Exp => "exp",
        Function::Log => "ln",
        Function::Abs => "Rabs",
        _ => return None,
    })
}

/// A product that can still take factors at either end.
struct Factors {
    first: CoqExpression,
    /// Each with [`Infix::Times`] or [`Infix::Over`].
    rest: Vec<(Infix, CoqExpression)>,
}

impl Factors {
    /// Puts the weight's numerator first and its denominator last, and leaves out its sign.
    fn times_size_of(mut self, weight: &Rational) -> Self {
        let numerator = weight.numer().as_abs();
        if *numerator != 1 {
            let numerator = CoqExpression::atom(numerator.to_string());
            let second = std::mem::replace(&mut self.first, numerator);
            self.rest.insert(0, (Infix::Times, second));
        }
        if *weight.denom() != 1 {
            let denominator = CoqExpression::atom(weight.denom().to_string());
            self.rest.push((Infix::Over, denominator));
        }
        self
    }

    fn product(self) -> CoqExpression {
        let join = |left: CoqExpression, (operator, right)| left.infix(operator, right);
        self.rest.into_iter().fold(self.first, join)
    }
}
