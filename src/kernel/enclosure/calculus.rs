//! Substitution and derivatives of terms.

use super::Function::*;
use super::{Node, Stop, Term, Terms, check_memory};
use crate::kernel::limits;
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

enum Replacement {
    By(Term),
    /// By the image of an operand, times 1 or -1.
    Operand(Term, i32),
}

impl Terms {
    /// Replaces variable `first + i` by `values[i]`. Maps each part that changes to its image.
    pub(crate) fn substitute(
        &mut self,
        roots: &[Term],
        first: usize,
        values: &[Term],
    ) -> Result<BTreeMap<Term, Term>, Stop> {
        let replaced = ((1 << values.len()) - 1) << first;
        let parts = self.parts_of(roots, |term| self.variables(term) & replaced != 0);
        self.rebuild(parts, |terms, term| match *terms.node(term) {
            Node::Variable(index) => Some(Replacement::By(values[index - first])),
            _ => None,
        })
    }

    /// Equal to `root` wherever each `Sign(x)` in `signs` is that of `x`, or `x` is zero.
    pub(crate) fn without_kinks(
        &mut self,
        root: Term,
        signs: &BTreeMap<Term, i32>,
    ) -> Result<Term, Stop> {
        let parts = self.parts_of(&[root], |term| !self.is_constant(term));
        let images = self.rebuild(parts, |terms, term| {
            let Node::Apply(function @ (Abs | Max), x, y) = *terms.node(term) else {
                return None;
            };
            let lead = if function == Abs { x } else { terms.sub(x, y) };
            Some(match (function, *signs.get(&terms.unary(Sign, lead))?) {
                (Max, -1) => Replacement::Operand(y, 1),
                (_, sign) => Replacement::Operand(x, sign),
            })
        })?;
        Ok(*images.get(&root).unwrap_or(&root))
    }

    /// Maps each of the `parts` to its replacement, or else to the same operation on the images of
    /// its operands.
    fn rebuild(
        &mut self,
        parts: BTreeSet<Term>,
        replacement: impl Fn(&mut Self, Term) -> Option<Replacement>,
    ) -> Result<BTreeMap<Term, Term>, Stop> {
        let mut images = BTreeMap::new();
        for term in parts {
            check_memory(self.bytes(), limits::TERM_BYTES)?;
            let image = |operand| *images.get(&operand).unwrap_or(&operand);
            let image = match (replacement(self, term), self.node(term).clone()) {
                (Some(Replacement::By(value)), _) => value,
                (Some(Replacement::Operand(operand, sign)), _) => self.scale(image(operand), sign),
                (None, Node::Sum(constant, parts)) => self.sum(
                    constant,
                    parts.into_iter().map(|(x, weight)| (image(x), weight)),
                ),
                (None, Node::Apply(function, x, y)) => self.apply(function, image(x), image(y)),
                (None, Node::Pi | Node::Unknown(_) | Node::Variable(_)) => term,
            };
            images.insert(term, image);
        }
        Ok(images)
    }

    /// The derivative by the chain rule. It is right wherever all the `guards` it adds are defined.
    pub(crate) fn derivative(
        &mut self,
        root: Term,
        variable: usize,
        guards: &mut Vec<Term>,
    ) -> Result<Term, Stop> {
        // The derivative of each part that has the variable in it. That of the others is zero.
        let mut rates: BTreeMap<Term, Term> = BTreeMap::new();
        for term in self.parts_of(&[root], |term| self.variables(term) >> variable & 1 == 1) {
            check_memory(self.bytes(), limits::TERM_BYTES)?;
            let rate = match self.node(term).clone() {
                Node::Sum(_, parts) => {
                    let moving = parts
                        .into_iter()
                        .filter_map(|(atom, weight)| Some((*rates.get(&atom)?, weight)));
                    self.sum(Rational::new(), moving)
                }
                Node::Apply(function, x, y) => {
                    if function == Atan2 {
                        guards.push(self.off_the_cut(x, y));
                    }
                    self.chain_rule(
                        term,
                        [x, y].map(|operand| rates.get(&operand).copied()),
                        guards,
                    )
                }
                Node::Variable(_) => Term::ONE,
                Node::Pi | Node::Unknown(_) => Term::ZERO,
            };
            rates.insert(term, rate);
        }
        Ok(*rates.get(&root).unwrap_or(&Term::ZERO))
    }

    /// `Σ slope * rate`, over the operands of a term that have a rate. Each of those slopes joins
    /// the `guards`.
    fn chain_rule(
        &mut self,
        term: Term,
        operand_rates: [Option<Term>; 2],
        guards: &mut Vec<Term>,
    ) -> Term {
        let mut total = Term::ZERO;
        for (side, rate) in operand_rates.into_iter().enumerate() {
            let Some(rate) = rate else { continue };
            let slope = self.slope(term, side);
            guards.push(slope);
            let part = self.mul(slope, rate);
            total = self.add(total, part);
        }
        total
    }

    /// A guard that is defined unless the point is on the negative axis, where its angle jumps.
    fn off_the_cut(&mut self, height: Term, abscissa: Term) -> Term {
        let size = self.unary(Abs, height);
        let clearance = self.max(size, abscissa);
        self.unary(Sign, clearance)
    }

    /// Whether the chain rule may fail for the term's own function at a point where the term is
    /// defined.
    pub(crate) fn is_rough(&self, term: Term) -> bool {
        matches!(
            self.node(term),
            Node::Apply(Sqrt | Asin | Acos | Atan2 | Pow | Abs | Max, ..)
        )
    }

    /// The partial derivative of `f(x, y)` by `x` (side 0) or `y` (side 1).
    pub(super) fn slope(&mut self, term: Term, side: usize) -> Term {
        let Node::Apply(function, x, y) = *self.node(term) else {
            return Term::ZERO;
        };
        match function {
            Group => Term::ONE,
            Mul => [y, x][side],
            Square => self.scale(x, 2),
            // -1/x^2
            Recip => {
                let square = self.mul(term, term);
                self.scale(square, -1)
            }
            // 1/(2 sqrt(x))
            Sqrt => {
                let twice = self.scale(term, 2);
                self.unary(Recip, twice)
            }
            Sin => self.unary(Cos, x),
            Cos => {
                let sine = self.unary(Sin, x);
                self.scale(sine, -1)
            }
            // ±1/sqrt(1 - x^2)
            Asin | Acos => {
                let root = self.sqrt_of_one_minus_square(x);
                let signed = self.scale(root, if function == Asin { 1 } else { -1 });
                self.unary(Recip, signed)
            }
            // 1/(1 + x^2)
            Atan => {
                let square = self.mul(x, x);
                let sum = self.add(Term::ONE, square);
                self.unary(Recip, sum)
            }
            // y/(x^2 + y^2), and -x/(x^2 + y^2)
            Atan2 => {
                let (x_squared, y_squared) = (self.mul(x, x), self.mul(y, y));
                let radius_squared = self.add(x_squared, y_squared);
                let across = if side == 0 { y } else { self.scale(x, -1) };
                self.div(across, radius_squared)
            }
            Exp => term,
            Log => self.unary(Recip, x),
            // x^y y/x, and x^y log(x)
            Pow => {
                let factor = if side == 0 {
                    self.div(y, x)
                } else {
                    self.unary(Log, x)
                };
                self.mul(term, factor)
            }
            Abs => self.unary(Sign, x),
            // 1 for the larger operand, and 0 for the other. They share one sign, so that they
            // always add up to 1.
            Max => {
                let lead = self.sub(x, y);
                let sign = self.unary(Sign, lead);
                self.sum((1, 2).into(), [(sign, ([1, -1][side], 2).into())])
            }
            Sign | Ordered | Both => Term::ZERO,
            // b' = (±sqrt(1 - (1 - cos b)^2) + sin b) / (y - x) - curvature; `y` is a constant.
            Bearing {
                curvature, branch, ..
            } => {
                let (sin, cos) = (self.unary(Sin, term), self.unary(Cos, term));
                let inward = self.sub(Term::ONE, cos);
                let sideways = self.sqrt_of_one_minus_square(inward);
                let across = self.add_multiple(sin, branch, sideways);
                let distance = self.sub(y, x);
                let swing = self.div(across, distance);
                self.sum((-curvature).into(), [(swing, 1.into())])
            }
        }
    }

    /// `sqrt(1 - x^2)`.
    fn sqrt_of_one_minus_square(&mut self, x: Term) -> Term {
        let square = self.mul(x, x);
        let rest = self.sub(Term::ONE, square);
        self.unary(Sqrt, rest)
    }
}
