//! Derivatives of formulas, and the conditions under which a formula means what it says.
//!
//! Coq sees only the derivative that is written here. It is worked out apart from the kernel's, so
//! that a wrong rule in either shows as a disagreement.

use super::inequality::{AT_MOST, Inequality, LESS};
use super::store::{Formula, Formulas, Shape, Unary};
use crate::coq::shared::Infix;
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

impl Formulas {
    fn times(&mut self, x: Formula, y: Formula) -> Formula {
        let one = self.integer(1);
        if x == one || y == one {
            if x == one { y } else { x }
        } else {
            self.binary(x, Infix::Times, y)
        }
    }

    /// A sum or a difference, in which `None` stands for zero.
    pub(crate) fn add_or_subtract(
        &mut self,
        x: Option<Formula>,
        operator: Infix,
        y: Option<Formula>,
    ) -> Option<Formula> {
        match (x, y) {
            (Some(x), Some(y)) => Some(self.binary(x, operator, y)),
            (None, Some(y)) if operator == Infix::Minus => Some(self.unary(Unary::Neg, y)),
            _ => x.or(y),
        }
    }

    pub(crate) fn derivative(&mut self, root: Formula, variable: Formula) -> Formula {
        let mut derivatives = HashMap::from([(variable, self.integer(1))]);
        for part in self.parts(&[root], Shape::evaluated_operands) {
            let derivative = match *self.shape(part) {
                Shape::Named { value, .. } => derivatives.get(&value).copied(),
                Shape::Unary(function, x) => derivatives
                    .get(&x)
                    .map(|&inner| self.chain_rule(function, x, inner)),
                Shape::Binary(operator, x, y) => {
                    let (dx, dy) = (derivatives.get(&x).copied(), derivatives.get(&y).copied());
                    match operator {
                        Infix::Times => {
                            let (first, second) = (
                                dx.map(|dx| self.times(dx, y)),
                                dy.map(|dy| self.times(x, dy)),
                            );
                            self.add_or_subtract(first, Infix::Plus, second)
                        }
                        Infix::Over => {
                            let second = dy.map(|dy| self.times(part, dy));
                            self.add_or_subtract(dx, Infix::Minus, second)
                                .map(|numerator| self.binary(numerator, Infix::Over, y))
                        }
                        _ => self.add_or_subtract(dx, operator, dy),
                    }
                }
                _ => None,
            };
            derivatives.extend(derivative.map(|found| (part, self.named_if_long("slope", found))));
        }
        derivatives
            .get(&root)
            .copied()
            .unwrap_or_else(|| self.integer(0))
    }

    fn chain_rule(&mut self, function: Unary, x: Formula, inner: Formula) -> Formula {
        let value = self.unary(function, x);
        let (factor, divisor) = match function {
            Unary::Neg => return self.unary(Unary::Neg, inner),
            Unary::Power(0) => return self.integer(0),
            Unary::Power(n) => {
                let (weight, lower) = (
                    self.integer(n),
                    if n == 2 {
                        x
                    } else {
                        self.unary(Unary::Power(n - 1), x)
                    },
                );
                (self.times(weight, lower), None)
            }
            Unary::Abs => (x, Some(value)),
            Unary::Sqrt => {
                let two = self.integer(2);
                (self.integer(1), Some(self.times(two, value)))
            }
            Unary::Sin => (self.unary(Unary::Cos, x), None),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, x);
                (self.unary(Unary::Neg, sine), None)
            }
            Unary::Atan => {
                let (one, square) = (self.integer(1), self.unary(Unary::Power(2), x));
                (one, Some(self.binary(one, Infix::Plus, square)))
            }
            Unary::Exp => (value, None),
            Unary::Ln => (self.integer(1), Some(x)),
        };
        let product = self.times(factor, inner);
        divisor.map_or(product, |divisor| {
            self.binary(product, Infix::Over, divisor)
        })
    }

    /// What keeps each root, logarithm and division in these formulas inside its domain, unless
    /// that is evident.
    pub(crate) fn domain(&mut self, roots: &[Formula]) -> Vec<Inequality> {
        let (mut non_negative, mut positive) = (HashSet::new(), HashSet::new());
        let (zero, mut conditions) = (self.integer(0), IndexSet::new());
        for part in self.parts(roots, Shape::evaluated_operands) {
            let signs = |x| (non_negative.contains(&x), positive.contains(&x));
            let (is_non_negative, is_positive) = match (self.exact(part), self.shape(part)) {
                (Some(value), _) => (*value >= 0, *value > 0),
                (_, Shape::Pi | Shape::Unary(Unary::Exp, _)) => (true, true),
                (_, &Shape::Unary(Unary::Sqrt | Unary::Abs, x)) => (true, signs(x).1),
                (_, &Shape::Unary(Unary::Power(n), x)) => (n % 2 == 0 || signs(x).0, signs(x).1),
                (_, &Shape::Named { value, .. }) => signs(value),
                (_, &Shape::Binary(operator, x, y))
                    if operator != Infix::Minus && signs(x).0 && signs(y).0 =>
                {
                    (
                        true,
                        if operator == Infix::Plus {
                            signs(x).1 || signs(y).1
                        } else {
                            signs(x).1 && signs(y).1
                        },
                    )
                }
                _ => (false, false),
            };
            match *self.shape(part) {
                Shape::Unary(Unary::Sqrt, x) if !signs(x).0 => drop(conditions.insert((false, x))),
                Shape::Unary(Unary::Ln, x) if !signs(x).1 => drop(conditions.insert((true, x))),
                Shape::Binary(Infix::Over, _, y)
                    if !signs(y).1 && self.exact(y).is_none_or(|y| *y == 0) =>
                {
                    let size = if signs(y).0 {
                        y
                    } else {
                        self.unary(Unary::Abs, y)
                    };
                    conditions.insert((true, size));
                }
                _ => {}
            }
            non_negative.extend(is_non_negative.then_some(part));
            positive.extend(is_positive.then_some(part));
        }
        conditions
            .into_iter()
            .map(|(is_strict, x)| Inequality(zero, if is_strict { LESS } else { AT_MOST }, x))
            .collect()
    }
}
