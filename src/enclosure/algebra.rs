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
        if weight == 0 || y == Term::ZERO { x } else { self.sum(Rational::new(), [(x, 1.into()), (y, weight)]) }
    }

    pub(crate) fn add(&mut self, x: Term, y: Term) -> Term {
        self.add_multiple(x, 1, y)
    }

    pub(crate) fn sub(&mut self, x: Term, y: Term) -> Term {
        self.add_multiple(x, -1, y)
    }

    pub(crate) fn scale(&mut self, x: Term, factor: impl Into<Rational>) -> Term {
        let factor = factor.into();
        if factor == 1 { x } else { self.sum(Rational::new(), [(x, factor)]) }
    }

    pub(crate) fn mul(&mut self, x: Term, y: Term) -> Term {
        let ((a, x), (b, y)) = (self.factor(x), self.factor(y));
        let product = match (x.min(y), x.max(y)) {
            (Term::ONE, other) => other,
            (x, y) if x == y => self.square_of_factor(x),
            (x, y) if self.operand_of(Recip, y) == Some(x) => Term::ONE,
            (Term::PI, y) if matches!(self.node(y), Node::Sum(..)) => {
                let (constant, parts) = self.linear_form(y);
                let products: Vec<_> =
                    parts.into_iter().map(|(atom, weight)| (self.mul(Term::PI, atom), weight)).collect();
                self.sum(Rational::new(), products.into_iter().chain([(Term::PI, constant)]))
            }
            (x, y) => self.intern(Node::Apply(Mul, x, y)),
        };
        self.scale(product, a * b)
    }

    /// Defined only if `y` is not zero, which the caller must guard.
    pub(crate) fn div(&mut self, x: Term, y: Term) -> Term {
        let inverse = self.unary(Recip, y);
        self.mul(x, inverse)
    }

    pub(crate) fn max(&mut self, x: Term, y: Term) -> Term {
        let difference = self.sub(x, y);
        match self.as_rational(difference) {
            Some(difference) if *difference > 0 => x,
            Some(_) => y,
            None => self.intern(Node::Apply(Max, x.min(y), x.max(y))),
        }
    }

    pub(crate) fn min(&mut self, x: Term, y: Term) -> Term {
        let (x, y) = (self.scale(x, -1), self.scale(y, -1));
        let larger = self.max(x, y);
        self.scale(larger, -1)
    }

    /// By repeated squaring, so that any base is allowed.
    pub(crate) fn whole_power(&mut self, x: Term, exponent: &Integer) -> Term {
        if let (Some(base), Some(exponent)) = (self.as_rational(x), exponent.to_u32())
            && bit_length(base).saturating_mul(exponent) <= MOST_EXACT_BITS
        {
            return self.number(base.clone().pow(exponent));
        }
        let Some(top) = exponent.significant_bits().checked_sub(1) else { return Term::ONE };
        (0..top).rev().fold(x, |power, bit| {
            let square = self.mul(power, power);
            if exponent.get_bit(bit) { self.mul(square, x) } else { square }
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

    /// The result is undefined wherever `x` is outside the function's domain.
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
            Atan => self.as_rational(x).cloned().map(|tangent| self.arctangent(tangent)),
            Log if let Some(exponent) = self.operand_of(Exp, x) => Some(exponent),
            Exp if let Some(power) = self.operand_of(Log, x) => Some(power),
            _ => self.special_value(function, x),
        };
        simplified.unwrap_or_else(|| self.intern(Node::Apply(function, x, y)))
    }

    /// Splits off a rational factor, so that `x`, `-x` and multiples of an atom share the rest.
    fn factor(&mut self, term: Term) -> (Rational, Term) {
        let Node::Sum(constant, parts) = self.node(term) else { return (1.into(), term) };
        match parts.as_slice() {
            [] => (constant.clone(), Term::ONE),
            [(atom, weight)] if *constant == 0 => (weight.clone(), *atom),
            [(_, weight), ..] if *weight < 0 => ((-1).into(), self.scale(term, -1)),
            _ => (1.into(), term),
        }
    }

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
        let radicand = self.operand_of(Sqrt, rest).and_then(|inside| self.as_rational(inside));
        let value = match radicand {
            _ if rest == Term::ONE => rest,
            // 1/sqrt(q) = sqrt(q)/q
            Some(radicand) if function == Recip && *radicand > 0 => self.scale(rest, radicand.clone().recip()),
            _ => self.intern(Node::Apply(function, rest, Term::ZERO)),
        };
        Some(self.scale(value, factor))
    }

    /// `sqrt(c x^2) = sqrt(c) |x|`, with the squares of small numbers taken out of `c`.
    fn simplified_root(&mut self, x: Term) -> Option<Term> {
        let (factor, rest) = self.factor(x);
        let base = if rest == Term::ONE { rest } else { self.operand_of(Square, rest)? };
        if factor < 0 {
            return None;
        }
        let (numerator, denominator) = factor.into_numer_denom();
        let mut inside = numerator * &denominator;
        let mut outside = Rational::from((1, denominator));
        if inside.is_perfect_square() {
            outside *= std::mem::replace(&mut inside, 1.into()).sqrt();
        }
        for prime in [2u32, 3, 5, 7] {
            let times = inside.remove_factor_mut(&(prime * prime).into());
            outside *= Integer::from(prime).pow(times);
        }
        let root = match self.number(inside) {
            Term::ONE => Term::ONE,
            inside => self.intern(Node::Apply(Sqrt, inside, Term::ZERO)),
        };
        let size = self.unary(Abs, base);
        let product = self.mul(root, size);
        Some(self.scale(product, outside))
    }

    /// `sin(angle + quarters * pi/2)`, with the multiple of pi in the angle brought below 1/2.
    fn wave(&mut self, quarters: i32, angle: Term) -> Term {
        let parts = self.linear_form(angle).1;
        let pi_weight = parts.into_iter().find(|part| part.0 == Term::PI).map(|part| part.1);
        let pi_weight = pi_weight.unwrap_or_default();
        let mut rest = self.add_multiple(angle, -pi_weight.clone(), Term::PI);
        let mut in_quarters: Rational = pi_weight * 2 + quarters;
        if self.factor(rest).0 < 0 {
            // sin(a) = sin(pi - a)
            rest = self.scale(rest, -1);
            in_quarters = 2 - in_quarters;
        }
        let (mut fraction, quadrant) = in_quarters.fract_floor(Integer::new());
        let mut is_cosine = quadrant.is_odd();
        if rest == Term::ZERO && fraction > Rational::from((1, 2)) {
            // sin(a) = cos(pi/2 - a)
            fraction = 1 - fraction;
            is_cosine = !is_cosine;
        }
        let exact_square = match (fraction.numer().to_u8(), fraction.denom().to_u8()) {
            _ if rest != Term::ZERO => None,
            (Some(0), _) => Some(Rational::new()),
            (Some(1), Some(3)) => Some(Rational::from((1, 4))),
            (Some(1), Some(2)) => Some(Rational::from((1, 2))),
            _ => None,
        };
        let value = if let Some(sine_squared) = exact_square {
            let square = self.number(if is_cosine { 1 - sine_squared } else { sine_squared });
            self.unary(Sqrt, square)
        } else {
            let reduced = self.add_multiple(rest, fraction / 2, Term::PI);
            self.intern(Node::Apply(if is_cosine { Cos } else { Sin }, reduced, Term::ZERO))
        };
        self.scale(value, if quadrant.mod_u(4) < 2 { 1 } else { -1 })
    }

    /// With the tangent brought into `[0, tan(pi/8)]`, so that mirror images and quarter turns share an atom.
    fn arctangent(&mut self, tangent: Rational) -> Term {
        if tangent < 0 {
            let mirrored = self.arctangent(-tangent);
            return self.scale(mirrored, -1);
        }
        if (tangent.clone() + 1u32).square() > 2 {
            // atan(q) = pi/4 + atan((q - 1)/(q + 1)), for q > -1
            let rest = self.arctangent((tangent.clone() - 1u32) / (tangent + 1u32));
            return self.add_multiple(rest, (1, 4), Term::PI);
        }
        match self.number(tangent) {
            Term::ZERO => Term::ZERO,
            tangent => self.intern(Node::Apply(Atan, tangent, Term::ZERO)),
        }
    }

    /// Values at small whole numbers and halves.
    fn special_value(&mut self, function: Function, x: Term) -> Option<Term> {
        let value = self.as_rational(x)?;
        if function == Ordered && *value >= 0 {
            return Some(Term::ZERO);
        }
        let halves = Rational::from(value * 2u32);
        let halves = halves.numer().to_i32().filter(|_| halves.is_integer())?;
        let asin_in_twelfths = [-6, -2, 0, 2, 6];
        let twelfths_of_pi = match (function, halves) {
            (Exp, 0) => return Some(Term::ONE),
            (Log, 2) => 0,
            (Asin, -2..=2) => asin_in_twelfths[(halves + 2) as usize],
            (Acos, -2..=2) => 6 - asin_in_twelfths[(halves + 2) as usize],

            _ => return None,
        };
        Some(self.scale(Term::PI, (twelfths_of_pi, 12)))
    }
}
