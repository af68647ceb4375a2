//! The claim file's entries as written, and the engine's term for an expression in it.

use super::Attempt;
use crate::enclosure::{Node, Term};
use crate::statement::{Assertion, Statement};
use toml::de::{DeTable, DeValue};

pub(super) struct Source<'a> {
    text: String,
    pub(super) statement: &'a Statement,
    /// The keys and values of `[let]`, in order.
    pub(super) entries: Vec<(String, String)>,
    /// For each robot, its moves.
    pub(super) moves: Vec<Vec<String>>,
    /// Where the brace closes, if the file has `claims = { ... }`.
    inline_claims_end: Option<usize>,
    /// The first term that the statement does not have.
    end_of_terms: Term,
}

fn written(value: &DeValue) -> String {
    match value {
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Integer(number) => number.as_str().into(),
        _ => value.as_str().unwrap_or_default().into(),
    }
}

fn in_order<T>(document: &DeTable, table: &str, read: impl Fn(&str, &DeValue) -> T) -> Vec<T> {
    let table = document.get(table).and_then(|item| item.get_ref().as_table());
    let mut entries: Vec<_> = table.into_iter().flat_map(DeTable::iter).collect();
    entries.sort_by_key(|entry| entry.0.span().start);
    entries.into_iter().map(|(key, item)| read(key.get_ref(), item.get_ref())).collect()
}

impl<'a> Source<'a> {
    /// `statement` must have been read from `text`.
    pub(super) fn new(text: String, statement: &'a Statement) -> Self {
        let document = DeTable::parse(&text).map(toml::Spanned::into_inner).unwrap_or_default();
        let entries = in_order(&document, "let", |key, value| (key.to_owned(), written(value)));
        let moves = in_order(&document, "robots", |_, moves| {
            moves.as_array().into_iter().flatten().map(|step| written(step.get_ref())).collect()
        });
        let inline_claims =
            document.get("claims").map(toml::Spanned::span).filter(|at| text[at.start..].starts_with('{'));
        let inline_claims_end = inline_claims.map(|at| at.end - 1);
        drop(document);
        // No file binds this many variables, so the term is new.
        let end_of_terms = statement.terms.clone().intern(Node::Variable(63));
        Self { text, statement, entries, moves, inline_claims_end, end_of_terms }
    }

    /// The term of a number that the file mentions, found by reading the file with one more claim.
    pub(super) fn term_of(&self, expression: &str) -> Attempt<Term> {
        let (key, claim) = ("\"\\u0000\"", format!("'{expression} <= 0'"));
        let text = match self.inline_claims_end.map(|end| self.text.split_at(end)) {
            Some((before, after)) => {
                let comma = if before.trim_end().ends_with(',') { "" } else { "," };
                format!("{before}{comma} {key} = {claim} {after}")
            }
            None => format!("{}\n[claims.{key}]\nthat = {claim}\n", self.text),
        };
        // Terms are stored once, and the new claim is read last: both readings number the file's terms alike.
        match Statement::read("", &text).ok().and_then(|mut read| read.claims.pop()).map(|claim| claim.assertion) {
            Some(Assertion::Compare { left, .. }) if left < self.end_of_terms => Ok(left),
            _ => Err("the export cannot match a supremum, root or cost with the checker's"),
        }
    }
}
