//! Constants without a formula: suprema, roots, costs and the ends of curves. Each becomes a
//! variable.

use super::translator::{Translator, UnknownMeaning};
use super::written;
use crate::coq::export::formula::{Formula, VariableRange};
use crate::coq::export::gap::{GapReason, OrGap};
use crate::kernel::enclosure::{Node, Term, Unknown, Window};
use crate::kernel::language::{Expression, LookedUp, Syntax};

impl Translator<'_> {
    pub(super) fn declare(
        &mut self,
        preferred_name: &str,
        term: Term,
        meaning: UnknownMeaning,
    ) -> Formula {
        let key = (preferred_name.to_owned(), term, meaning.clone());
        let variable = *self
            .unknowns
            .declared
            .entry(key)
            .or_insert_with(|| self.formulas.variable(preferred_name));
        self.unknowns.variables.entry(term).or_insert(variable);
        self.unknowns
            .meanings
            .entry(variable)
            .or_insert((term, meaning));
        variable
    }

    /// The kernel's value for an expression, which must depend on no variable.
    pub(super) fn look_up(&mut self, expression: &Expression) -> OrGap<LookedUp> {
        let mut parameters = Vec::new();
        for local in &self.locals {
            match local.in_kernel {
                Ok(value) => parameters.push((local.name.clone(), value)),
                Err(why) if written::is_free_in(&local.name, expression) => return Err(why),
                Err(_) => {}
            }
        }
        Ok(self.lookup.value(expression, parameters, self.deadline)?)
    }

    /// The variables for an entry of `[let]`, if its body is an unknown or a system of them.
    pub(super) fn named_unknowns(
        &mut self,
        names: &[String],
        body: &Expression,
    ) -> Option<OrGap<Vec<Formula>>> {
        let is_unknown = ["sup", "inf", "root", "cost"]
            .iter()
            .any(|form| body.arguments_of(form).is_some());
        is_unknown.then(|| {
            let variables = names
                .iter()
                .map(|name| self.unknown(Some(name), body))
                .collect::<OrGap<Vec<_>>>()?;
            if variables.len() > 1 {
                self.describe_system(&variables, &body.parts())?;
            }
            Ok(variables)
        })
    }

    fn describe_system(&mut self, variables: &[Formula], arguments: &[&Expression]) -> OrGap<()> {
        let names = arguments[1..]
            .iter()
            .step_by(3)
            .filter_map(|name| name.as_name());
        let named: Vec<_> = names.zip(variables.iter().copied()).collect();
        let equations = arguments[0]
            .parts()
            .into_iter()
            .map(|equation| self.number_with(&named, equation));
        let equations = equations.collect::<OrGap<Vec<_>>>()?;
        for &variable in variables {
            self.unknowns
                .meanings
                .entry(variable)
                .and_modify(|known| known.1 = UnknownMeaning::System(equations.clone()));
        }
        Ok(())
    }

    /// The variable for `cost`, or for a call of `sup`, `inf`, `root` or `cost`. `name` is its name
    /// in `[let]`.
    pub(super) fn unknown(
        &mut self,
        name: Option<&str>,
        expression: &Expression,
    ) -> OrGap<Formula> {
        self.check_time()?;
        let term = match name {
            Some(name) => self.claim_set.constant(name),
            None => self
                .look_up(expression)
                .map(|value| self.lookup.term(value))?,
        };
        let term = term.ok_or(GapReason::Unmatched)?;
        let Syntax::Call(form, arguments) = &expression.syntax else {
            return Ok(self.declare("cost", term, UnknownMeaning::Cost(None)));
        };
        let claim_set = self.claim_set;
        let atom = claim_set
            .terms
            .linear_form(term)
            .1
            .first()
            .ok_or(GapReason::Untranslatable)?
            .0;
        let (preferred_name, meaning) = match (claim_set.terms.node(atom), &arguments[..]) {
            (&Node::Unknown(Unknown::Cost(Some(Window { robot, from, to }))), [_, first, last]) => {
                let times = [(from, self.number(first)?), (to, self.number(last)?)];
                (
                    format!("cost_{}", claim_set.strategy.robots[robot].name),
                    UnknownMeaning::Cost(Some((robot, times))),
                )
            }
            (Node::Unknown(Unknown::Root { .. }), [equation, _, _, _]) => {
                let equation = if let Syntax::List(only) = &equation.syntax {
                    &only[0]
                } else {
                    equation
                };
                let (ranges, body) = self.search(&[&arguments[1..]], equation)?;
                (form.clone(), UnknownMeaning::Root(ranges[0], body))
            }
            (Node::Unknown(Unknown::Root { .. }), _) => {
                (form.clone(), UnknownMeaning::System(Vec::new()))
            }
            (Node::Unknown(Unknown::Maximum { .. }), _) => {
                let (mut body, mut ranges) = (expression, Vec::new());
                while let Some(arguments) = body.arguments_of(form) {
                    ranges.extend(arguments[1..].chunks(3));
                    body = &arguments[0];
                }
                let (ranges, body) = self.search(&ranges, body)?;
                (
                    form.clone(),
                    UnknownMeaning::Extremum {
                        is_infimum: form == "inf",
                        maximum: atom,
                        ranges,
                        body,
                    },
                )
            }
            _ => return Err(GapReason::Untranslatable),
        };
        Ok(self.declare(name.unwrap_or(&preferred_name), term, meaning))
    }

    /// The ranges of a `sup`, an `inf` or a `root`, and its body in terms of their variables.
    fn search(
        &mut self,
        ranges: &[&[Expression]],
        body: &Expression,
    ) -> OrGap<(Vec<VariableRange>, Formula)> {
        self.scoped(|this| {
            let mut read = Vec::new();
            for range in ranges {
                let [name, lo, hi] = range else {
                    return Err(GapReason::Untranslatable);
                };
                let (lo, hi) = (this.number(lo)?, this.number(hi)?);
                read.push(VariableRange {
                    variable: this.bind(name.as_name().ok_or(GapReason::Untranslatable)?),
                    lo,
                    hi,
                });
            }
            Ok((read, this.number(body)?))
        })
    }
}
