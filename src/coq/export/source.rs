//! The claim file's entries as written, and the engine's term for an expression in it.

use super::{Attempt, Omission};
use crate::kernel::enclosure::{Deadline, Term};
use crate::kernel::language::{Assertion, ClaimSet, Layout, OwnNames, Text, WrittenClaim};

pub(super) struct Source<'a> {
    pub(super) layout: Layout,
    pub(super) own_names: OwnNames,
    pub(super) claim_set: &'a ClaimSet,
}

impl<'a> Source<'a> {
    /// `statement` must have been read from `text`.
    pub(super) fn new(text: &str, claim_set: &'a ClaimSet) -> Self {
        let layout = Layout::read(text).unwrap_or_default();
        Self {
            own_names: OwnNames::of(&layout),
            layout,
            claim_set,
        }
    }

    /// The term of a number that the file mentions, found by reading the file with one more claim.
    pub(super) fn term_of(&mut self, expression: &str, deadline: Deadline) -> Attempt<Term> {
        let that = Text {
            value: format!("{expression} <= 0"),
            at: 0,
        };
        self.layout.claims.push(WrittenClaim {
            that,
            ..WrittenClaim::default()
        });
        let read = ClaimSet::of(&self.layout, deadline);
        self.layout.claims.pop();
        // Terms are stored once, and the new claim is read last: both readings number the file's terms alike.
        match read?.claims.pop().map(|claim| claim.assertion) {
            Some(Assertion::Compare { left, .. })
                if left.index() < self.claim_set.terms.mark().0 =>
            {
                Ok(left)
            }
            _ => Err(Omission::Unmatched),
        }
    }
}
