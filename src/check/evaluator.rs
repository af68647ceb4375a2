//! Encloses terms without variables, each once, calling on the rules for the unknowns in them.

use super::maximum::Maximum;
use super::{Solver, Witness};
use crate::enclosure::{Arithmetic, Deadline, Interval, Node, Numbers, Spline, Stop, Term, Terms, Unknown};
use crate::enclosure::{check_memory, rejected, undecided};
use crate::limits;
use crate::model::{Curve, Find, Phase};
use crate::statement::Statement;
use std::collections::HashMap;

/// One pass over a statement, at one precision.
pub(crate) struct Evaluator<'a, S> {
    pub(super) statement: &'a Statement,
    /// The statement's terms, and those that the rules add.
    pub(super) terms: Terms,
    pub(crate) solver: S,
    pub(crate) deadline: Deadline,
    pub(crate) memo: Memo,
    bits: u32,
}

/// What a pass has found so far. Each piece of evidence is used once, so failures are kept too.
#[derive(Default)]
pub(crate) struct Memo {
    /// By the index of the term.
    values: Vec<Option<Interval>>,
    failures: HashMap<Unknown, Stop>,
    bytes: usize,
    /// How many unknowns wait for the one at hand.
    depth: usize,
    /// By the number of the search.
    pub(super) roots: HashMap<usize, Result<Vec<Interval>, Stop>>,
    /// For suprema and costs.
    pub(crate) witnesses: HashMap<Term, Witness>,
    pub(super) finds: Option<Result<Vec<Find>, Stop>>,
    pub(super) phases: HashMap<Phase, Result<Maximum, Stop>>,
    /// How often each pair of legs has been costed, to tell their labels apart.
    pub(super) labels: HashMap<String, usize>,
    /// By robot and leg.
    pub(crate) curves: HashMap<(usize, usize), Curve>,
    /// By the id of the curve.
    pub(super) splines: Vec<Spline<Interval>>,
}

impl<S: Solver> Numbers for Evaluator<'_, S> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.terms
    }

    fn bits(&self) -> u32 {
        self.bits
    }

    fn deadline(&self) -> Deadline {
        self.deadline
    }

    fn spline(&self, curve: u32) -> Option<&Spline<Interval>> {
        self.memo.splines.get(curve as usize)
    }

    fn enclose(&mut self, constant: Term) -> Result<Interval, Stop> {
        for term in self.terms.parts_of(&[constant], |term| self.known(term).is_none()) {
            // Solving an unknown may have enclosed later terms already.
            if self.known(term).is_none() {
                self.deadline.check()?;
                let value = self.compute(term)?;
                self.store(term, value)?;
            }
        }
        Ok(self.operand(constant).clone())
    }
}

impl<'a, S: Solver> Evaluator<'a, S> {
    pub(crate) fn new(statement: &'a Statement, bits: u32, solver: S) -> Self {
        let (terms, deadline, memo) = (statement.terms.clone(), Deadline::default(), Memo::default());
        Self { statement, terms, solver, deadline, memo, bits }
    }

    fn known(&self, term: Term) -> Option<&Interval> {
        self.memo.values.get(term.index())?.as_ref()
    }

    fn operand(&self, term: Term) -> &Interval {
        self.known(term).expect("operands are enclosed first")
    }

    pub(super) fn store(&mut self, term: Term, value: Interval) -> Result<(), Stop> {
        self.reserve(1)?;
        let values = &mut self.memo.values;
        values.resize(values.len().max(term.index() + 1), None);
        values[term.index()] = Some(value);
        Ok(())
    }

    /// Accounts for the memory of so many intervals.
    pub(super) fn reserve(&mut self, intervals: usize) -> Result<(), Stop> {
        self.memo.bytes += intervals * Interval::bytes(self.bits);
        check_memory(self.memo.bytes.max(self.terms.bytes()), limits::PASS_BYTES)
    }

    /// Runs `work`, and then frees the terms and values that it made. Its result must hold no new term.
    pub(super) fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, bytes) = (self.terms.mark(), self.memo.bytes);
        let result = work(self);
        self.terms.forget_since(mark);
        self.memo.values.truncate(mark.0);
        self.memo.bytes = bytes;
        result
    }

    /// Encloses a term whose operands are known.
    fn compute(&mut self, term: Term) -> Result<Interval, Stop> {
        let exact = |value| Interval::rational(value, self.bits);
        match *self.terms.node(term) {
            Node::Sum(ref constant, ref parts) => {
                let products = parts.iter().map(|(x, weight)| self.operand(*x).mul(&exact(weight)));
                Ok(products.fold(exact(constant), |sum, product| sum.plus(&product)))
            }
            Node::Pi => Ok(Interval::pi(self.bits)),
            Node::Variable(_) => rejected("a variable stands outside its range"),
            Node::Apply(function, x, y) => Ok(function.apply(self.operand(x), self.operand(y), |id| self.spline(id))?),
            Node::Unknown(unknown) if self.memo.failures.contains_key(&unknown) => {
                Err(self.memo.failures[&unknown].clone())
            }
            Node::Unknown(_) if self.memo.depth > limits::SEARCH_DEPTH => {
                undecided("suprema and roots depend on one another too deeply")
            }
            Node::Unknown(unknown) => {
                self.memo.depth += 1;
                let result = self.settle(term, unknown);
                self.memo.depth -= 1;
                self.memo.failures.extend(result.as_ref().err().map(|stop| (unknown, stop.clone())));
                result
            }
        }
    }

    fn settle(&mut self, term: Term, unknown: Unknown) -> Result<Interval, Stop> {
        match unknown {
            Unknown::Maximum { search } => self.supremum(term, search),
            Unknown::Root { search, variable } => Ok(self.root(search)?.swap_remove(variable)),
            Unknown::Feasible => self.first_visits().map(|_| Interval::integer(0, self.bits)),
            Unknown::Cost(window) => self.cost(term, window),
            // Showing feasibility stores these.
            Unknown::CurveDuration { .. } | Unknown::CurveEnd { .. } => {
                self.first_visits()?;
                self.known(term).cloned().map_or_else(|| undecided("a curve was not solved"), Ok)
            }
        }
    }
}
