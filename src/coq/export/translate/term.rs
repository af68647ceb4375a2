//! Turns a term of the kernel into a formula, for a constant that the claim file does not write.

use super::translator::{Translator, UnknownMeaning};
use super::written;
use crate::coq::export::formula::{Formula, Shape, Unary};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::shared::Infix;
use crate::kernel::enclosure::{Function, Node, Term, Terms, Unknown};
use rug::Rational;

impl Translator<'_> {
    /// A constant that the kernel worked out, such as the time at which two robots cross.
    pub(super) fn constant(&mut self, terms: &Terms, root: Term) -> OrGap<Formula> {
        let mut images = self.unknowns.variables.clone();
        for term in terms.parts_of(&[root], |term| !images.contains_key(&term)) {
            let image = match *terms.node(term) {
                Node::Pi => self.formulas.make(Shape::Pi),
                Node::Sum(ref constant, ref parts) => self.weighted_sum(
                    constant,
                    parts.iter().map(|(atom, weight)| (images[atom], weight)),
                )?,
                Node::Apply(function, x, y) => self.applied(function, images[&x], images[&y])?,
                Node::Unknown(Unknown::Maximum { .. }) => {
                    // A supremum that has no variable of its own is minus an infimum.
                    let is_its_negative = |meaning: &UnknownMeaning| match meaning {
                        UnknownMeaning::Extremum { maximum, .. } => *maximum == term,
                        _ => false,
                    };
                    let infimum = self
                        .unknowns
                        .meanings
                        .iter()
                        .filter(|(_, known)| is_its_negative(&known.1))
                        .map(|known| *known.0)
                        .min();
                    self.formulas
                        .unary(Unary::Neg, infimum.ok_or(GapReason::Untranslatable)?)
                }
                Node::Unknown(_) | Node::Variable(_) => return Err(GapReason::Untranslatable),
            };
            images.insert(term, self.formulas.named_if_long("part", image));
        }
        Ok(images[&root])
    }

    fn weighted_sum<'r>(
        &mut self,
        constant: &Rational,
        parts: impl Iterator<Item = (Formula, &'r Rational)>,
    ) -> OrGap<Formula> {
        let formulas = &mut self.formulas;
        let mut sum = Some(formulas.rational(constant)?).filter(|_| *constant != 0);
        for (atom, weight) in parts {
            let size = formulas.rational(&weight.as_abs())?;
            let part = if *weight.as_abs() == 1 {
                atom
            } else {
                formulas.binary(size, Infix::Times, atom)
            };
            sum = formulas.add_or_subtract(
                sum,
                if *weight < 0 {
                    Infix::Minus
                } else {
                    Infix::Plus
                },
                Some(part),
            );
        }
        Ok(sum.unwrap_or_else(|| formulas.integer(0)))
    }

    fn applied(&mut self, function: Function, x: Formula, y: Formula) -> OrGap<Formula> {
        let text = match function {
            Function::Group => "x",
            Function::Mul => "x*y",
            Function::Square => "x^2",
            Function::Recip => "1/x",
            Function::Sqrt => "sqrt(x)",
            Function::Sin => "sin(x)",
            Function::Cos => "cos(x)",
            Function::Asin => "asin(x)",
            Function::Acos => "acos(x)",
            Function::Atan => "atan(x)",
            Function::Atan2 => return self.atan2(x, y),
            Function::Exp => "exp(x)",
            Function::Log => "log(x)",
            Function::Pow => "x^y",
            Function::Abs => "abs(x)",
            Function::Sign => "x/abs(x)",
            Function::Max => "max(x, y)",
            _ => return Err(GapReason::Untranslatable),
        };
        self.number_with(&[("x", x), ("y", y)], &written::parse(text)?)
    }
}
