//! Constants multiplied out into polynomials in their atoms, so that products cancel too.

use super::sum::bit_length;
use super::{Function, Node, Term, Terms};
use rug::Rational;
use rug::ops::Pow as _;
use std::collections::BTreeMap;

/// Past these a constant is too long to be worth multiplying out.
const MOST_MONOMIALS: usize = 64;
const MOST_ATOMS: usize = 8;
const HIGHEST_POWER: i32 = 256;
const MOST_BITS: u32 = 4096;
/// The monomials that are added, in all, to multiply out one constant. It bounds both time and
/// memory.
const MOST_WORK: usize = 50_000;

/// The power of each atom, which may be negative but is not zero.
type Monomial = BTreeMap<Term, i32>;

/// A sum of monomials with weights, none of which is zero. An operation gives `None` if that grows
/// too long.
#[derive(Clone, Debug, Default)]
pub(super) struct Multiplied(BTreeMap<Monomial, Rational>);

impl Multiplied {
    pub(super) fn number(value: Rational) -> Self {
        Self(
            (value != 0)
                .then(|| (Monomial::new(), value))
                .into_iter()
                .collect(),
        )
    }

    /// Equal to a term without variables, if that is defined.
    pub(super) fn of(constant: Term, terms: &Terms) -> Option<Self> {
        let is_arithmetic = |term| {
            use Function::{Group, Mul, Pow, Recip, Square};
            matches!(
                terms.node(term),
                Node::Sum(..) | Node::Apply(Group | Mul | Square | Recip | Pow, ..)
            )
        };
        let mut known: BTreeMap<Term, Self> = BTreeMap::new();
        let value = |term, known: &BTreeMap<Term, Self>| {
            known
                .get(&term)
                .cloned()
                .unwrap_or_else(|| Self::atom(term))
        };
        let mut work_left = MOST_WORK;
        for term in terms.parts_of(&[constant], is_arithmetic) {
            let lengths = terms
                .operands(term)
                .into_iter()
                .map(|operand| known.get(&operand).map_or(1, Self::length));
            let is_sum = matches!(terms.node(term), Node::Sum(..));
            work_left = work_left.checked_sub(if is_sum {
                lengths.sum()
            } else {
                lengths.max()?.pow(2)
            })?;
            let multiplied = match *terms.node(term) {
                Node::Sum(ref offset, ref parts) => parts
                    .iter()
                    .try_fold(Self::number(offset.clone()), |sum, (x, weight)| {
                        sum.plus(&value(*x, &known), weight)
                    })?,
                Node::Apply(Function::Group, x, _) => value(x, &known),
                Node::Apply(Function::Mul, x, y) => {
                    value(x, &known).times(&value(y, &known), terms)?
                }
                Node::Apply(Function::Square, x, _) => {
                    value(x, &known).times(&value(x, &known), terms)?
                }
                Node::Apply(Function::Recip, x, _) => {
                    value(x, &known).inverse(terms).unwrap_or(Self::atom(term))
                }
                Node::Apply(Function::Pow, Term::ONE, _)
                | Node::Apply(Function::Pow, _, Term::ZERO) => Self::number(1.into()),
                _ => Self::atom(term),
            };
            known.insert(term, multiplied);
        }
        Some(value(constant, &known))
    }

    fn atom(term: Term) -> Self {
        Self([([(term, 1)].into(), 1.into())].into())
    }

    /// The number of its monomials, and at least 1.
    pub(super) fn length(&self) -> usize {
        self.0.len().max(1)
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn as_rational(&self) -> Option<Rational> {
        self.0
            .keys()
            .all(Monomial::is_empty)
            .then(|| self.0.values().sum())
    }

    /// Adds `weight * other`.
    pub(super) fn plus(mut self, other: &Self, weight: &Rational) -> Option<Self> {
        other
            .0
            .iter()
            .try_for_each(|(monomial, own)| self.add(monomial.clone(), (own * weight).into()))?;
        Some(self)
    }

    pub(super) fn times(&self, other: &Self, terms: &Terms) -> Option<Self> {
        let mut product = Self::default();
        for (first, first_weight) in &self.0 {
            for (second, second_weight) in &other.0 {
                let mut powers = first.clone();
                second
                    .iter()
                    .for_each(|(&atom, power)| *powers.entry(atom).or_default() += power);
                product.add_reduced(powers, (first_weight * second_weight).into(), terms)?;
            }
        }
        Some(product)
    }

    /// Of a single monomial. It must not be zero, and then none of its atoms is.
    fn inverse(&self, terms: &Terms) -> Option<Self> {
        let (powers, weight) = self.0.first_key_value().filter(|_| self.0.len() == 1)?;
        let mut inverse = Self::default();
        inverse.add_reduced(
            powers.iter().map(|(&atom, power)| (atom, -power)).collect(),
            weight.clone().recip(),
            terms,
        )?;
        Some(inverse)
    }

    /// Adds a monomial, in which `sqrt(q)^2` becomes `q` for a positive rational.
    fn add_reduced(
        &mut self,
        mut powers: Monomial,
        mut weight: Rational,
        terms: &Terms,
    ) -> Option<()> {
        for (&atom, power) in &mut powers {
            let radicand = terms
                .operand_of(Function::Sqrt, atom)
                .and_then(|inside| terms.as_rational(inside));
            if power.abs() > HIGHEST_POWER {
                return None;
            } else if let Some(radicand) = radicand.filter(|&radicand| *radicand > 0) {
                weight *= radicand.clone().pow(power.div_euclid(2));
                *power = power.rem_euclid(2);
            }
        }
        powers.retain(|_, power| *power != 0);
        self.add(powers, weight)
    }

    fn add(&mut self, monomial: Monomial, weight: Rational) -> Option<()> {
        let total = self.0.remove(&monomial).unwrap_or_default() + weight;
        let is_short = bit_length(&total) <= MOST_BITS
            && monomial.len() <= MOST_ATOMS
            && self.0.len() < MOST_MONOMIALS;
        if total != 0 {
            self.0.insert(monomial, total);
        }
        is_short.then_some(())
    }
}

impl Terms {
    /// The value of a constant, if it is rational once multiplied out. The constant must be
    /// defined.
    pub(crate) fn multiplied_out(&self, constant: Term) -> Option<Rational> {
        Multiplied::of(constant, self)?.as_rational()
    }
}

#[cfg(test)]
mod tests;
