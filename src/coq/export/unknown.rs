//! Constants without a formula: suprema, roots, costs and the ends of curves. Each becomes a variable.

use super::formula::{Formula, Shape, Unary};
use super::goal::Range;
use super::translate::Translator;
use super::written;
use super::{Attempt, Omission};
use crate::kernel::enclosure::{Function, Node, Term, Terms, Unknown, Window};
use crate::kernel::language::{Expression, Syntax};
use rug::Rational;
use std::collections::HashMap;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Meaning {
    /// `maximum` is the engine's term for the supremum of the body, or of its negative.
    Extremum {
        is_infimum: bool,
        maximum: Term,
        ranges: Vec<Range>,
        body: Formula,
    },
    Root(Range, Formula),
    /// One unknown of a system, with all its equations.
    System(Vec<Formula>),
    /// Of all exits, or of those that one robot finds between two times.
    Cost(Option<(usize, [(Term, Formula); 2])>),
    CurveEnd,
}

#[derive(Default)]
pub(super) struct Unknowns {
    /// Each variable, with its term in the engine.
    pub(super) meanings: HashMap<Formula, (Term, Meaning)>,
    /// Expressions that the engine finds equal keep apart here, so that each is exported as written.
    declared: HashMap<(String, Term, Meaning), Formula>,
    /// The first variable for each term.
    variables: HashMap<Term, Formula>,
    terms: HashMap<String, Term>,
}

impl Translator<'_> {
    pub(super) fn declare(&mut self, wish: &str, term: Term, meaning: Meaning) -> Formula {
        let key = (wish.to_owned(), term, meaning.clone());
        let variable = *self
            .unknowns
            .declared
            .entry(key)
            .or_insert_with(|| self.formulas.variable(wish));
        self.unknowns.variables.entry(term).or_insert(variable);
        self.unknowns
            .meanings
            .entry(variable)
            .or_insert((term, meaning));
        variable
    }

    fn term_of(&mut self, text: String) -> Attempt<Term> {
        self.check_time()?;
        let term = self
            .unknowns
            .terms
            .get(&text)
            .copied()
            .map_or_else(|| self.source.term_of(&text, self.deadline), Ok)?;
        Ok(*self.unknowns.terms.entry(text).or_insert(term))
    }

    /// The variables for an entry of `[let]`, if its body is an unknown or a system of them.
    pub(super) fn named_unknowns(
        &mut self,
        names: &[String],
        body: &Expression,
    ) -> Option<Attempt<Vec<Formula>>> {
        matches!(&body.syntax, Syntax::Call(form, _) if ["sup", "inf", "root", "cost"].contains(&&form[..])).then(
            || {
                let variables = names.iter().map(|name| self.unknown(Some(name), body)).collect::<Attempt<Vec<_>>>()?;
                if variables.len() > 1 {
                    self.describe_system(&variables, &body.parts())?;
                }
                Ok(variables)
            },
        )
    }

    fn describe_system(&mut self, variables: &[Formula], arguments: &[&Expression]) -> Attempt<()> {
        let names = arguments[1..]
            .iter()
            .step_by(3)
            .filter_map(|name| name.as_name());
        let named: Vec<_> = names.zip(variables.iter().copied()).collect();
        let equations = arguments[0]
            .parts()
            .into_iter()
            .map(|equation| self.number_with(&named, equation));
        let equations = equations.collect::<Attempt<Vec<_>>>()?;
        for &variable in variables {
            self.unknowns
                .meanings
                .entry(variable)
                .and_modify(|known| known.1 = Meaning::System(equations.clone()));
        }
        Ok(())
    }

    /// The variable for `cost`, or for a call of `sup`, `inf`, `root` or `cost`. `name` is its name in `[let]`.
    pub(super) fn unknown(
        &mut self,
        name: Option<&str>,
        expression: &Expression,
    ) -> Attempt<Formula> {
        let text = name.map_or_else(|| self.closed_text(expression), |name| Ok(name.into()))?;
        let term = self.term_of(text)?;
        let Syntax::Call(form, arguments) = &expression.syntax else {
            return Ok(self.declare("cost", term, Meaning::Cost(None)));
        };
        let claim_set = self.source.claim_set;
        let atom = claim_set
            .terms
            .linear_form(term)
            .1
            .first()
            .ok_or(Omission::Untranslatable)?
            .0;
        let (wish, meaning) = match (claim_set.terms.node(atom), &arguments[..]) {
            (&Node::Unknown(Unknown::Cost(Some(Window { robot, from, to }))), [_, first, last]) => {
                let times = [(from, self.number(first)?), (to, self.number(last)?)];
                (
                    format!("cost_{}", claim_set.strategy.robots[robot].name),
                    Meaning::Cost(Some((robot, times))),
                )
            }
            (Node::Unknown(Unknown::Root { .. }), [equation, _, _, _]) => {
                let equation = if let Syntax::List(only) = &equation.syntax {
                    &only[0]
                } else {
                    equation
                };
                let (ranges, body) = self.search(&[&arguments[1..]], equation)?;
                (form.clone(), Meaning::Root(ranges[0], body))
            }
            (Node::Unknown(Unknown::Root { .. }), _) => (form.clone(), Meaning::System(Vec::new())),
            (Node::Unknown(Unknown::Maximum { .. }), _) => {
                let (mut body, mut ranges) = (expression, Vec::new());
                while let Some(arguments) = body.arguments_of(form) {
                    ranges.extend(arguments[1..].chunks(3));
                    body = &arguments[0];
                }
                let (ranges, body) = self.search(&ranges, body)?;
                (
                    form.clone(),
                    Meaning::Extremum {
                        is_infimum: form == "inf",
                        maximum: atom,
                        ranges,
                        body,
                    },
                )
            }
            _ => return Err(Omission::Untranslatable),
        };
        Ok(self.declare(name.unwrap_or(&wish), term, meaning))
    }

    fn search(
        &mut self,
        ranges: &[&[Expression]],
        body: &Expression,
    ) -> Attempt<(Vec<Range>, Formula)> {
        self.scoped(|this| {
            let mut read = Vec::new();
            for range in ranges {
                let [name, lo, hi] = range else {
                    return Err(Omission::Untranslatable);
                };
                let (lo, hi) = (this.number(lo)?, this.number(hi)?);
                read.push(Range {
                    variable: this.bind(name.as_name().ok_or(Omission::Untranslatable)?),
                    lo,
                    hi,
                });
            }
            Ok((read, this.number(body)?))
        })
    }

    /// A constant that the engine worked out, such as the time at which two robots cross.
    pub(super) fn constant(&mut self, terms: &Terms, root: Term) -> Attempt<Formula> {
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
                    let is_its_negative = |meaning: &Meaning| matches!(meaning, Meaning::Extremum { maximum, .. } if *maximum == term);
                    let infimum = self
                        .unknowns
                        .meanings
                        .iter()
                        .filter(|(_, known)| is_its_negative(&known.1))
                        .map(|known| *known.0)
                        .min();
                    self.formulas
                        .unary(Unary::Neg, infimum.ok_or(Omission::Untranslatable)?)
                }
                Node::Unknown(_) | Node::Variable(_) => return Err(Omission::Untranslatable),
            };
            images.insert(term, self.formulas.shortened("part", image));
        }
        Ok(images[&root])
    }

    fn weighted_sum<'r>(
        &mut self,
        constant: &Rational,
        parts: impl Iterator<Item = (Formula, &'r Rational)>,
    ) -> Attempt<Formula> {
        let formulas = &mut self.formulas;
        let mut sum = Some(formulas.rational(constant)?).filter(|_| *constant != 0);
        for (atom, weight) in parts {
            let size = formulas.rational(&weight.as_abs())?;
            let part = if *weight.as_abs() == 1 {
                atom
            } else {
                formulas.binary(size, '*', atom)
            };
            sum = formulas.joined(sum, if *weight < 0 { '-' } else { '+' }, Some(part));
        }
        Ok(sum.unwrap_or_else(|| formulas.whole(0)))
    }

    fn applied(&mut self, function: Function, x: Formula, y: Formula) -> Attempt<Formula> {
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
            _ => return Err(Omission::Untranslatable),
        };
        self.number_with(&[("x", x), ("y", y)], &written::parse(text)?)
    }
}
