//! Derivatives of formulas, and the conditions under which a formula means what it says.
//!
//! Coq sees only the derivative that is written here. It is worked out apart from the kernel's, so that
//! a wrong rule in either shows as a disagreement.

use super::formula::{Formula, Formulas, Shape, Unary};
use super::goal::{AT_MOST, Inequality, LESS};
use indexmap::IndexSet;
use std::collections::{HashMap, HashSet};

impl Formulas {
    fn times(&mut self, x: Formula, y: Formula) -> Formula {
        let one = self.whole(1);
        if x == one || y == one {
            if x == one { y } else { x }
        } else {
            self.binary(x, '*', y)
        }
    }

    /// `None` is zero.
    pub(super) fn joined(
        &mut self,
        x: Option<Formula>,
        symbol: char,
        y: Option<Formula>,
    ) -> Option<Formula> {
        match (x, y) {
            (Some(x), Some(y)) => Some(self.binary(x, symbol, y)),
            (None, Some(y)) if symbol == '-' => Some(self.unary(Unary::Neg, y)),
            _ => x.or(y),
        }
    }

    pub(super) fn derivative(&mut self, root: Formula, variable: Formula) -> Formula {
        let mut rates = HashMap::from([(variable, self.whole(1))]);
        for part in self.parts(&[root], Shape::unfolded) {
            let rate = match *self.shape(part) {
                Shape::Named { value, .. } => rates.get(&value).copied(),
                Shape::Unary(function, x) => rates
                    .get(&x)
                    .map(|&rate| self.chain_rule(function, x, rate)),
                Shape::Binary(symbol, x, y) => {
                    let (dx, dy) = (rates.get(&x).copied(), rates.get(&y).copied());
                    match symbol {
                        '*' => {
                            let (first, second) = (
                                dx.map(|dx| self.times(dx, y)),
                                dy.map(|dy| self.times(x, dy)),
                            );
                            self.joined(first, '+', second)
                        }
                        '/' => {
                            let second = dy.map(|dy| self.times(part, dy));
                            self.joined(dx, '-', second)
                                .map(|above| self.binary(above, '/', y))
                        }
                        _ => self.joined(dx, symbol, dy),
                    }
                }
                _ => None,
            };
            rates.extend(rate.map(|rate| (part, self.shortened("slope", rate))));
        }
        rates.get(&root).copied().unwrap_or_else(|| self.whole(0))
    }

    fn chain_rule(&mut self, function: Unary, x: Formula, rate: Formula) -> Formula {
        let value = self.unary(function, x);
        let (factor, divisor) = match function {
            Unary::Neg => return self.unary(Unary::Neg, rate),
            Unary::Power(0) => return self.whole(0),
            Unary::Power(n) => {
                let (weight, lower) = (
                    self.whole(n),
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
                let two = self.whole(2);
                (self.whole(1), Some(self.times(two, value)))
            }
            Unary::Sin => (self.unary(Unary::Cos, x), None),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, x);
                (self.unary(Unary::Neg, sine), None)
            }
            Unary::Atan => {
                let (one, square) = (self.whole(1), self.unary(Unary::Power(2), x));
                (one, Some(self.binary(one, '+', square)))
            }
            Unary::Exp => (value, None),
            Unary::Ln => (self.whole(1), Some(x)),
        };
        let product = self.times(factor, rate);
        divisor.map_or(product, |divisor| self.binary(product, '/', divisor))
    }

    /// What keeps each root, logarithm and division in these formulas inside its domain, unless that is evident.
    pub(super) fn domain(&mut self, roots: &[Formula]) -> Vec<Inequality> {
        let (mut non_negative, mut positive) = (HashSet::new(), HashSet::new());
        let (zero, mut conditions) = (self.whole(0), IndexSet::new());
        for part in self.parts(roots, Shape::unfolded) {
            let signs = |x| (non_negative.contains(&x), positive.contains(&x));
            let (is_non_negative, is_positive) = match (self.exact(part), self.shape(part)) {
                (Some(value), _) => (*value >= 0, *value > 0),
                (_, Shape::Pi | Shape::Unary(Unary::Exp, _)) => (true, true),
                (_, &Shape::Unary(Unary::Sqrt | Unary::Abs, x)) => (true, signs(x).1),
                (_, &Shape::Unary(Unary::Power(n), x)) => (n % 2 == 0 || signs(x).0, signs(x).1),
                (_, &Shape::Named { value, .. }) => signs(value),
                (_, &Shape::Binary(symbol, x, y)) if symbol != '-' && signs(x).0 && signs(y).0 => (
                    true,
                    if symbol == '+' {
                        signs(x).1 || signs(y).1
                    } else {
                        signs(x).1 && signs(y).1
                    },
                ),
                _ => (false, false),
            };
            match *self.shape(part) {
                Shape::Unary(Unary::Sqrt, x) if !signs(x).0 => drop(conditions.insert((false, x))),
                Shape::Unary(Unary::Ln, x) if !signs(x).1 => drop(conditions.insert((true, x))),
                Shape::Binary('/', _, y)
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
