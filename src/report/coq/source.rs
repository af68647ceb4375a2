//! The claim file's entries as written, and the engine's term for an expression in it.

use super::Attempt;
use crate::enclosure::Term;
use crate::statement::{Assertion, Layout, Statement, Text, WrittenClaim};

pub(super) struct Source<'a> {
    pub(super) layout: Layout,
    pub(super) statement: &'a Statement,
}

impl<'a> Source<'a> {
    /// `statement` must have been read from `text`.
    pub(super) fn new(text: &str, statement: &'a Statement) -> Self {
        Self { layout: Layout::read(text).unwrap_or_default(), statement }
    }

    /// The term of a number that the file mentions, found by reading the file with one more claim.
    pub(super) fn term_of(&mut self, expression: &str) -> Attempt<Term> {
        let that = Text { value: format!("{expression} <= 0"), at: 0 };
        self.layout.claims.push(WrittenClaim { that, ..WrittenClaim::default() });
        let read = Statement::of(&self.layout);
        self.layout.claims.pop();
        // Terms are stored once, and the new claim is read last: both readings number the file's terms alike.
        match read.ok().and_then(|mut read| read.claims.pop()).map(|claim| claim.assertion) {
            Some(Assertion::Compare { left, .. }) if left.index() < self.statement.terms.mark().0 => Ok(left),
            _ => Err("the export cannot match a supremum, root or cost with the checker's"),
        }
    }
}
