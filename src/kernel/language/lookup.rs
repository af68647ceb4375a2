//! Finds the terms of names and expressions in a claim file that has been read, for the Coq
//! commands. No verdict depends on this file.

use super::reader::{LetNames, Reader, Value};
use super::{ClaimSet, Expression, Mistake};
use crate::kernel::enclosure::{Deadline, Term};

impl ClaimSet {
    /// The term of a number that `[let]` names.
    pub(crate) fn constant(&self, name: &str) -> Option<Term> {
        match self.let_names.constants.get(name)? {
            (Value::Number(term), _) => Some(*term),
            (Value::Point(_), _) => None,
        }
    }
}

/// Reads expressions with all of `[let]` in scope. It works on a copy of the claim set, so the
/// original gains no terms and no searches.
pub(crate) struct TermLookup {
    reader: Reader,
    /// The copy starts with this many terms, which are the original's.
    original_terms: usize,
}

/// The value of an expression. It means something only to the [`TermLookup`] that gave it.
#[derive(Clone, Copy)]
pub(crate) struct LookedUp(Value);

impl TermLookup {
    pub(crate) fn new(claim_set: &ClaimSet) -> Self {
        let names = LetNames::clone(&claim_set.let_names);
        let mut reader = Reader::new(names.own_names, Deadline::default());
        (reader.constants, reader.functions) = (names.constants, names.functions);
        reader.claim_set = claim_set.clone();
        Self {
            reader,
            original_terms: claim_set.terms.mark().0,
        }
    }

    /// `parameters` are those of the function in whose body the expression stands, if any.
    pub(crate) fn value(
        &mut self,
        expression: &Expression,
        parameters: Vec<(String, LookedUp)>,
        deadline: Deadline,
    ) -> Result<LookedUp, Mistake> {
        let locals = parameters.into_iter().map(|(name, value)| (name, value.0));
        self.reader.restart(locals.collect(), deadline);
        self.reader.value(expression).map(LookedUp)
    }

    /// The claim set's term for a value, if that is a number which its file contains.
    pub(crate) fn term(&self, value: LookedUp) -> Option<Term> {
        match value.0 {
            Value::Number(term) if term.index() < self.original_terms => Some(term),
            _ => None,
        }
    }
}
