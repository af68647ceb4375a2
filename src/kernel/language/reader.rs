//! The state in which a file is read: the names in scope, and what must be defined.

use super::mistake::{Circumstance, Mistake, mistake, mistake_in};
use super::names::Definition;
use super::{ClaimSet, OwnNames};
use crate::kernel::enclosure::{Deadline, Function, Term, Terms, Unknown};
use crate::kernel::limits;
use crate::kernel::model::{Estimates, Estimator, Point};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Number(Term),
    Point(Point),
}

/// What was read, and a term that is defined exactly where the written expression is.
pub(super) type Guarded<T> = (T, Term);

/// All that the value of a call of a function of `[let]` depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Call {
    pub(super) function: String,
    pub(super) arguments: Vec<Value>,
    /// Variables in the body are numbered from here on.
    pub(super) bound_variables: usize,
}

/// The names of `[let]`, as a [`Reader`] has them at the end of a file.
#[derive(Clone, Debug, Default)]
pub(super) struct LetNames {
    pub(super) own_names: OwnNames,
    pub(super) constants: HashMap<String, Guarded<Value>>,
    pub(super) functions: HashMap<String, Arc<Definition>>,
}

#[derive(Default)]
pub(super) struct Reader {
    pub(super) claim_set: ClaimSet,
    pub(super) own_names: OwnNames,
    /// The names of `[let]` so far.
    pub(super) constants: HashMap<String, Guarded<Value>>,
    pub(super) functions: HashMap<String, Arc<Definition>>,
    pub(super) expanded: HashMap<Call, Guarded<Value>>,
    /// Parameters and bound variables, the innermost last.
    pub(super) locals: Vec<(String, Value)>,
    pub(super) bound_variables: usize,
    /// The terms that must be defined for the expression being read to be.
    pub(super) guards: Vec<Term>,
    /// How many expressions are open, with functions expanded.
    pub(super) depth: usize,
    pub(super) is_in_moves: bool,
    entry: String,
    searches_in_entry: usize,
    operations: usize,
    estimates: Estimates,
    deadline: Deadline,
}

impl Reader {
    pub(super) fn new(own_names: OwnNames, deadline: Deadline) -> Self {
        Self {
            own_names,
            deadline,
            ..Self::default()
        }
    }

    /// Gets ready for an expression by itself, even if the last one failed halfway.
    pub(super) fn restart(&mut self, locals: Vec<(String, Value)>, deadline: Deadline) {
        (self.locals, self.deadline) = (locals, deadline);
        (self.bound_variables, self.depth, self.operations) = (0, 0, 0);
        self.guards.clear();
    }

    pub(super) fn terms(&mut self) -> &mut Terms {
        &mut self.claim_set.terms
    }

    /// Gives `work` the terms, with a way to guess their values.
    pub(super) fn estimating(&mut self, work: impl FnOnce(&mut Estimator)) {
        let ClaimSet {
            terms, searches, ..
        } = &mut self.claim_set;
        let search = &|number| {
            &searches
                .get_index(number)
                .expect("the reader numbers the searches")
                .0
                .1
        };
        work(&mut Estimator {
            terms,
            search,
            estimates: &mut self.estimates,
            deadline: self.deadline,
            depth: 0,
        });
    }

    /// Reads a definition, a move or a claim. The labels of its searches begin with `name`.
    pub(super) fn entry<T>(
        &mut self,
        name: String,
        read: impl FnOnce(&mut Self) -> Result<T, Mistake>,
    ) -> Result<Guarded<T>, Mistake> {
        (self.entry, self.searches_in_entry) = (name, 0);
        self.guarded(read)
    }

    pub(super) fn next_label(&mut self) -> String {
        self.searches_in_entry += 1;
        format!("{} #{}", self.entry, self.searches_in_entry)
    }

    /// Runs `read`, and returns the guard of what it read instead of keeping it.
    pub(super) fn guarded<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Mistake>,
    ) -> Result<Guarded<T>, Mistake> {
        let before = self.guards.len();
        let result = read(self)?;
        let guards = self.guards.split_off(before);
        Ok((result, self.terms().all_defined(&guards)))
    }

    /// Notes that `term` must be defined, even if it cancels.
    pub(super) fn required(&mut self, term: Term) -> Term {
        self.guards.push(term);
        term
    }

    /// The term of an unknown, which must exist even if it cancels.
    pub(super) fn unknown(&mut self, unknown: Unknown) -> Term {
        let term = self.terms().unknown(unknown);
        self.required(term)
    }

    /// Applies a function that is not defined everywhere.
    pub(super) fn partial(&mut self, function: Function, x: Term) -> Term {
        let term = self.terms().unary(function, x);
        self.required(term)
    }

    /// Counts one operation against the limits on size and on time.
    pub(super) fn spend(&mut self, at: usize) -> Result<(), Mistake> {
        self.operations += 1;
        if self.operations > limits::OPERATIONS || self.terms().bytes() > limits::TERM_BYTES {
            return mistake(
                at,
                "with its functions expanded, the file is over the limit on operations or memory",
            );
        }
        if self.deadline.check().is_err() {
            return mistake_in(
                Circumstance::OutOfTime,
                at,
                format!("while this was read, {}", Deadline::REASON),
            );
        }
        Ok(())
    }
}
