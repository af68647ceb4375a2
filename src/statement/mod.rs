//! Claim files: from text to exact terms, with mistakes that point at the source. Trusted.

mod assertion;
mod binder;
mod claim;
mod expression;
mod layout;
mod mistake;
mod names;
mod reader;
mod robots;
mod spelling;
mod syntax;
mod token;

pub(crate) use claim::{Argument, Assertion, Claim, Relation, Remarks};
pub(crate) use layout::{Layout, Text, WrittenClaim};
pub(crate) use mistake::Mistake;
pub(crate) use spelling::plain_spelling;

use crate::enclosure::{Problem, Term, Terms};
use crate::model::Strategy;
use indexmap::IndexMap;
use reader::Reader;
use syntax::Expression;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Goal {
    Maximum,
    Root,
}

/// What a claim file means.
#[derive(Clone, Debug, Default)]
pub(crate) struct Statement {
    pub(crate) title: Option<String>,
    pub(crate) terms: Terms,
    /// Each `sup`, `inf` and `root`, with the label of its evidence.
    searches: IndexMap<(Goal, Problem), String>,
    pub(crate) strategy: Strategy,
    pub(crate) claims: Vec<Claim>,
    /// Whether a `deriv` goes through a function that has no slope somewhere in its domain. There the
    /// chain rule gives an undefined term although the derivative may exist, as for `abs(x^3)` at 0.
    pub(crate) has_rough_derivative: bool,
}

impl Statement {
    pub(crate) fn read(source: &str) -> Result<Self, Mistake> {
        Self::of(&Layout::read(source)?)
    }

    pub(crate) fn of(layout: &Layout) -> Result<Self, Mistake> {
        let (mut reader, mut has_read_robots) = (Reader::default(), false);
        for (key, body) in &layout.definitions {
            let body = Expression::parse(body)?;
            // The moves see the constants above the first one that speaks of the robots.
            if !has_read_robots && robots::are_mentioned(&body) {
                reader.read_robots(layout)?;
                has_read_robots = true;
            }
            reader.define(key, body)?;
        }
        if !has_read_robots {
            reader.read_robots(layout)?;
        }
        layout.claims.iter().try_for_each(|claim| reader.read_claim(claim))?;
        Ok(Self { title: layout.title.clone(), ..reader.statement })
    }

    /// Reads an expression, and asks for its value.
    pub(crate) fn read_expression(source: &str) -> Result<Self, Mistake> {
        layout::check_size(source)?;
        let (mut reader, expression) = (Reader::default(), Expression::parse(&Text { value: source.into(), at: 0 })?);
        let (value, guard) = reader.entry("expression".into(), |reader| reader.number(&expression))?;
        Ok(reader.statement.asking(source, Assertion::Value(value), guard))
    }

    /// The label and the problem of a search.
    pub(crate) fn search(&self, number: usize) -> (&str, &Problem) {
        let ((_, problem), label) = self.searches.get_index(number).expect("the reader numbers the searches");
        (label, problem)
    }

    /// The same definitions and robots, with one question in place of the claims.
    pub(crate) fn asking(self, text: &str, assertion: Assertion, guard: Term) -> Self {
        let claim = Claim { key: "value".into(), text: text.into(), assertion, guard, remarks: Remarks::default() };
        Self { claims: vec![claim], ..self }
    }
}
