//! Builds terms in a normal form. Every rewrite is an identity wherever its operands are defined.

use super::Function::{self, *};
use super::sum::{MOST_EXACT_BITS, bit_length};
use super::{Node, Term, Terms};
use rug::ops::Pow as _;
use rug::{Integer, Rational};

impl Terms {
    /// `x + weight * y`.
    pub(crate) fn add_multiple(&mut self, x: Term, weight: impl Into<Rational>, y: Term) -> Term {
        let weight = weight.into();
        if weight == 0 || y == Term::ZERO {
            x
        } else {
            self.sum(Rational::new(), [(x, 1.into()), (y, weight)])
        }
    }

    pub(crate) fn add(&mut self, x: Term, y: Term) -> Term {
        self.add_multiple(x, 1, y)
    }

    pub(crate) fn sub(&mut self, x: Term, y: Term) -> Term {
        self.add_multiple(x, -1, y)
    }

    pub(crate) fn scale(&mut self, x: Term, factor: impl Into<Rational>) -> Term {
        let factor = factor.into();
        if factor == 1 {
            x
        } else {
            self.sum(Rational::new(), [(x, factor)])
        }
    }

    /// `x y`. Rational factors come to the front, and nothing but pi is multiplied into a sum.
    pub(crate) fn mul(&mut self, x: Term, y: Term) -> Term {
        let ((a, x), (b, y)) = (self.factor(x), self.factor(y));
        let product = match (x.min(y), x.max(y)) {
            (Term::ONE, other) => other,
            (x, y) if x == y => self.square_of_factor(x),
            // An operand comes before its reciprocal.
            (x, y) if self.operand_of(Recip, y) == Some(x) => Term::ONE,
            (Term::PI, y) if matches!(self.node(y), Node::Sum(..)) => self.pi_times_sum(y),
            (x, y) => self.intern(Node::Apply(Mul, x, y)),
        };
        self.scale(product, a * b)
    }

    fn pi_times_sum(&mut self, sum: Term) -> Term {
        let (constant, parts) = self.linear_form(sum);
        let products: Vec<_> = parts
            .into_iter()
            .map(|(atom, weight)| (self.mul(Term::PI, atom), weight))
            .collect();
        self.sum(
            Rational::new(),
            products.into_iter().chain([(Term::PI, constant)]),
        )
    }

    /// Defined only if `y` is not zero, which the caller must guard.
    pub(crate) fn div(&mut self, x: Term, y: Term) -> Term {
        let inverse = self.unary(Recip, y);
        self.mul(x, inverse)
    }

    /// The larger term, if they differ by a rational.
    pub(crate) fn max(&mut self, x: Term, y: Term) -> Term {
        let difference = self.sub(x, y);
        match self.as_rational(difference) {
            Some(difference) if *difference > 0 => x,
            Some(_) => y,
            None => self.intern(Node::Apply(Max, x.min(y), x.max(y))),
        }
    }

    /// `-max(-x, -y)`.
    pub(crate) fn min(&mut self, x: Term, y: Term) -> Term {
        let (x, y) = (self.scale(x, -1), self.scale(y, -1));
        let larger = self.max(x, y);
        self.scale(larger, -1)
    }

    /// `x^exponent`, for an exponent that is not negative. By repeated squaring, so that any base
    /// is allowed.
    pub(crate) fn integer_power(&mut self, x: Term, exponent: &Integer) -> Term {
        if let (Some(base), Some(exponent)) = (self.as_rational(x), exponent.to_u32())
            && bit_length(base).saturating_mul(exponent) <= MOST_EXACT_BITS
        {
            return self.number(base.clone().pow(exponent));
        }
        let Some(top) = exponent.significant_bits().checked_sub(1) else {
            return Term::ONE;
        };
        (0..top).rev().fold(x, |power, bit| {
            let square = self.mul(power, power);
            if exponent.get_bit(bit) {
                self.mul(square, x)
            } else {
                square
            }
        })
    }

    /// A guard that is defined where all of these are.
    pub(crate) fn all_defined(&mut self, guards: &[Term]) -> Term {
        guards.iter().fold(Term::ZERO, |all, &guard| match all {
            _ if all == guard || self.as_rational(guard).is_some() => all,
            Term::ZERO => guard,
            _ => self.intern(Node::Apply(Both, all, guard)),
        })
    }

    pub(crate) fn unary(&mut self, function: Function, x: Term) -> Term {
        self.apply(function, x, Term::ZERO)
    }

    /// `function(x, y)`, in its normal form. If the operands are outside the domain, the result is
    /// undefined.
    pub(crate) fn apply(&mut self, function: Function, x: Term, y: Term) -> Term {
        let simplified = match function {
            Group => Some(x).filter(|&x| self.as_rational(x).is_some()),
            Mul => Some(self.mul(x, y)),
            Square => Some(self.mul(x, x)),
            Max => Some(self.max(x, y)),
            Sin => Some(self.wave(0, x)),
            Cos => Some(self.wave(1, x)),
            Sqrt => self.simplified_root(x),
            Recip | Abs => self.without_factor(function, x),
            Atan => self
                .as_rational(x)
                .cloned()
                .map(|tangent| self.arctangent(tangent)),
            Atan2 => self.simplified_angle(x, y),
            Log if let Some(exponent) = self.operand_of(Exp, x) => Some(exponent),
            Exp if let Some(power) = self.operand_of(Log, x) => Some(power),
            Asin | Acos => self.special_angle(function, x),
            Exp if x == Term::ZERO => Some(Term::ONE),
            Log if x == Term::ONE => Some(Term::ZERO),
            Ordered if self.as_rational(x).is_some_and(|length| *length >= 0) => Some(Term::ZERO),
            _ => None,
        };
        simplified.unwrap_or_else(|| self.intern(Node::Apply(function, x, y)))
    }

    /// Splits off a rational factor, so that `x`, `-x` and multiples of an atom share the rest.
    pub(super) fn factor(&mut self, term: Term) -> (Rational, Term) {
        let Node::Sum(constant, parts) = self.node(term) else {
            return (1.into(), term);
        };
        match parts.as_slice() {
            [] => (constant.clone(), Term::ONE),
            [(atom, weight)] if *constant == 0 => (weight.clone(), *atom),
            [(_, weight), ..] if *weight < 0 => ((-1).into(), self.scale(term, -1)),
            _ => (1.into(), term),
        }
    }

    /// `x^2`, with `|x|^2 = x^2` and `sqrt(x)^2 = x`.
    fn square_of_factor(&mut self, x: Term) -> Term {
        let x = self.operand_of(Abs, x).unwrap_or(x);
        let radicand = self.operand_of(Sqrt, x);
        radicand.unwrap_or_else(|| self.intern(Node::Apply(Square, x, Term::ZERO)))
    }

    /// `f(c x) = f(c) f(x)`, for the reciprocal and the absolute value.
    fn without_factor(&mut self, function: Function, x: Term) -> Option<Term> {
        let (factor, rest) = self.factor(x);
        let factor = match function {
            Abs => factor.abs(),
            _ if factor == 0 => return None,
            _ => factor.recip(),
        };
        let radicand = self
            .operand_of(Sqrt, rest)
            .and_then(|inside| self.as_rational(inside));
        let value = match radicand {
            _ if rest == Term::ONE => rest,
            // 1/sqrt(q) = sqrt(q)/q
            Some(radicand) if function == Recip && *radicand > 0 => {
                self.scale(rest, radicand.clone().recip())
            }
            _ => self.intern(Node::Apply(function, rest, Term::ZERO)),
        };
        Some(self.scale(value, factor))
    }

    /// `sqrt(c x^2) = sqrt(c) |x|`, for a rational `c >= 0`, and with `x = 1` for a rational
    /// radicand.
    fn simplified_root(&mut self, radicand: Term) -> Option<Term> {
        let (factor, rest) = self.factor(radicand);
        let x = if rest == Term::ONE {
            rest
        } else {
            self.operand_of(Square, rest)?
        };
        if factor < 0 {
            return None;
        }
        let (outside, inside) = take_out_squares(factor);
        let root = match self.number(inside) {
            Term::ONE => Term::ONE,
            inside => self.intern(Node::Apply(Sqrt, inside, Term::ZERO)),
        };
        let size = self.unary(Abs, x);
        let product = self.mul(root, size);
        Some(self.scale(product, outside))
    }
}

/// Writes `sqrt(c)` as `outside * sqrt(inside)`, for `c >= 0`. `inside` is an integer, and free of
/// small squares.
fn take_out_squares(c: Rational) -> (Rational, Integer) {
    // sqrt(n/d) = sqrt(n d)/d
    let (numerator, denominator) = c.into_numer_denom();
    let mut inside = numerator * &denominator;
    let mut outside = Rational::from((1, denominator));
    if inside.is_perfect_square() {
        return (outside * inside.sqrt(), 1.into());
    }
    for prime in [2u32, 3, 5, 7] {
        let times = inside.remove_factor_mut(&(prime * prime).into());
        outside *= Integer::from(prime).pow(times);
    }
    (outside, inside)
}

#[cfg(test)]
mod tests;
