//! Claim files: from text to exact terms, with mistakes that point at the source.
//!
//! [`ClaimSet::read`] works in three stages. First `layout` reads the TOML tables, and keeps each
//! key and value as text with its offset. Then each text is parsed: `spelling` turns symbols pasted
//! from a PDF into ASCII, `token` splits the result, and `parser` and `phrase` build the trees that
//! `syntax` defines. Text that has two readings is refused.
//!
//! Last, the `Reader` gives the trees their meaning. It looks up names, expands the file's own
//! functions, and builds a term for each expression. Beside each term it collects a guard: the
//! parts that must be defined, even if they cancel. A `sup`, `inf` or `root` becomes a numbered
//! search on the unit cube, and `[robots]` becomes a strategy.
//!
//! The result is a [`ClaimSet`], in which each [`Claim`] has an [`Assertion`] about terms. No claim
//! is decided here. A text that is refused gives a [`Mistake`], to which `input` adds advice.

mod assertion;
mod binder;
mod builtin;
mod call;
mod claim;
mod expression;
mod layout;
mod lookup;
mod mistake;
mod names;
mod own_names;
mod parser;
mod phrase;
mod reader;
mod robots;
mod spelling;
mod syntax;
mod token;
mod unquoted;

pub(crate) use builtin::{Builtin, Elementary};
pub(crate) use claim::{Argument, Assertion, Claim, Comparison, Expectation, Relation, Remarks};
pub(crate) use layout::{Layout, Text, WrittenClaim};
pub(crate) use lookup::{LookedUp, TermLookup};
pub(crate) use mistake::{Circumstance, Mistake};
pub(crate) use own_names::OwnNames;
pub(crate) use phrase::{Head, Sentence, WrittenMove};
pub(crate) use spelling::{lowered, plain_spelling};
pub(crate) use syntax::{Expression, Literal, Name, Operator, Syntax};
pub(crate) use token::words;

use crate::kernel::enclosure::{CubeFunctions, Deadline, Term, Terms};
use crate::kernel::model::Strategy;
use indexmap::IndexMap;
use reader::{LetNames, Reader};
use std::collections::BTreeSet;
use std::sync::Arc;

/// What a search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Sought {
    Maximum,
    Root,
}

/// What a claim file means.
#[derive(Clone, Debug, Default)]
pub(crate) struct ClaimSet {
    pub(crate) title: Option<String>,
    pub(crate) terms: Terms,
    /// Each `sup`, `inf` and `root`, with the label of its evidence.
    searches: IndexMap<(Sought, CubeFunctions), String>,
    pub(crate) strategy: Strategy,
    pub(crate) claims: Vec<Claim>,
    /// Whether a `deriv` goes through a function that has no slope somewhere in its domain. There
    /// the chain rule gives an undefined term although the derivative may exist, as for `abs(x^3)`
    /// at 0.
    pub(crate) has_rough_derivative: bool,
    /// Each value that stands for an angle, after the offset of its expression. Only warnings use
    /// these.
    pub(crate) angles: BTreeSet<(usize, Term)>,
    /// Only `lookup` uses these.
    let_names: Arc<LetNames>,
}

impl ClaimSet {
    /// Reads a claim file, unless the deadline comes first.
    pub(crate) fn read(source: &str, deadline: Deadline) -> Result<Self, Mistake> {
        Self::of(&Layout::read(source)?, deadline)
    }

    pub(crate) fn of(layout: &Layout, deadline: Deadline) -> Result<Self, Mistake> {
        let mut reader = Reader::new(OwnNames::of(layout), deadline);
        let mut has_read_robots = false;
        for (key, body) in &layout.definitions {
            let body = Expression::parse(body)?;
            // The moves see the constants above the first one that speaks of the robots.
            if !has_read_robots && robots::are_mentioned(&body) {
                reader.read_robots(layout)?;
                has_read_robots = true;
            }
            reader.define(Head::parse(key)?, body)?;
        }
        if !has_read_robots {
            reader.read_robots(layout)?;
        }
        for claim in &layout.claims {
            reader.read_claim(claim)?;
        }
        Ok(Self {
            title: layout.title.clone(),
            let_names: Arc::new(LetNames {
                own_names: reader.own_names,
                constants: reader.constants,
                functions: reader.functions,
            }),
            ..reader.claim_set
        })
    }

    /// Reads an expression, and asks for its value.
    pub(crate) fn read_expression(source: &str, deadline: Deadline) -> Result<Self, Mistake> {
        layout::check_size(source)?;
        let expression = Expression::parse(&Text::alone(source))?;
        let mut reader = Reader::new(OwnNames::default(), deadline);
        let (value, guard) =
            reader.entry("expression".into(), |reader| reader.number(&expression))?;
        Ok(reader
            .claim_set
            .asking(source, Assertion::Value(value), guard))
    }

    /// The label and the problem of each search.
    pub(crate) fn searches(&self) -> impl Iterator<Item = (&str, &CubeFunctions)> {
        self.searches
            .iter()
            .map(|((_, problem), label)| (&label[..], problem))
    }

    /// The label and the problem of a search.
    pub(crate) fn search(&self, number: usize) -> (&str, &CubeFunctions) {
        let ((_, problem), label) = self
            .searches
            .get_index(number)
            .expect("the reader numbers the searches");
        (label, problem)
    }

    /// The same definitions and robots, with one question in place of the claims.
    pub(crate) fn asking(self, text: &str, assertion: Assertion, guard: Term) -> Self {
        let claim = Claim {
            key: "value".into(),
            text: text.into(),
            assertion,
            guard,
            remarks: Remarks::default(),
        };
        Self {
            claims: vec![claim],
            ..self
        }
    }
}
