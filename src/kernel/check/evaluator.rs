//! Encloses terms without variables, each once, calling on the rules for the unknowns in them.

use super::{Solver, Witness};
use crate::kernel::enclosure::{
    Arithmetic, Deadline, Interval, Node, Numbers, Spline, Stop, Term, Terms, Unknown,
};
use crate::kernel::enclosure::{check_memory, enclose_sum, rejected, undecided};
use crate::kernel::language::ClaimSet;
use crate::kernel::limits;
use crate::kernel::model::{Curve, Find, Phase};
use crate::kernel::rules::maximum::{self, Maximum};
use crate::kernel::rules::{cost, root};
use rug::Rational;
use std::collections::HashMap;

/// One pass over a claim set, at one precision.
pub(crate) struct Evaluator<'a, S> {
    pub(super) claim_set: &'a ClaimSet,
    /// The claim set's terms, and those that the rules add.
    pub(super) terms: Terms,
    pub(crate) solver: S,
    pub(crate) deadline: Deadline,
    pub(super) memo: Memo,
    bits: u32,
}

/// What a pass has found so far. Each piece of evidence can be used only once, so failures are kept
/// too.
#[derive(Default)]
pub(super) struct Memo {
    /// By the index of the term.
    values: Vec<Option<Interval>>,
    /// For each unknown that has no value, why not.
    stops: HashMap<Unknown, Stop>,
    /// Roughly the memory of all that is kept here.
    bytes: usize,
    /// How many unknowns wait for the one at hand.
    depth: usize,
    /// By the number of the search in the claim set.
    roots: HashMap<usize, Result<Vec<Interval>, Stop>>,
    /// For suprema and costs.
    pub(super) witnesses: HashMap<Term, Witness>,
    /// For a supremum that is exactly a value of its function: that function, and the point of the
    /// cube.
    pub(super) maximisers: HashMap<Term, (Term, Vec<Rational>)>,
    pub(super) finds: Option<Result<Vec<Find>, Stop>>,
    pub(super) phases: HashMap<Phase, Result<Maximum, Stop>>,
    /// By the names of a finder's and a leaver's leg.
    pub(super) phases_searched: HashMap<String, usize>,
    /// By robot and leg.
    pub(super) curves: HashMap<(usize, usize), Curve>,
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
        for term in self
            .terms
            .parts_of(&[constant], |term| self.known(term).is_none())
        {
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
    pub(crate) fn new(claim_set: &'a ClaimSet, bits: u32, solver: S) -> Self {
        let terms = claim_set.terms.clone();
        Self {
            claim_set,
            terms,
            solver,
            deadline: Deadline::default(),
            memo: Memo::default(),
            bits,
        }
    }

    /// The witness of a supremum or a cost, once that term has been enclosed.
    pub(crate) fn witness(&self, term: Term) -> Option<&Witness> {
        self.memo.witnesses.get(&term)
    }

    fn known(&self, term: Term) -> Option<&Interval> {
        self.memo.values.get(term.index())?.as_ref()
    }

    fn operand(&self, term: Term) -> &Interval {
        self.known(term).expect("operands are enclosed first")
    }

    /// Keeps an enclosure of a term that has been shown to be defined.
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

    /// Runs `work`, and then frees the terms and values that it made. Its result must hold no new
    /// term.
    pub(super) fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let ((term_count, term_bytes), memo_bytes) = (self.terms.mark(), self.memo.bytes);
        let result = work(self);
        self.terms.forget_since((term_count, term_bytes));
        self.memo.values.truncate(term_count);
        self.memo.bytes = memo_bytes;
        result
    }

    /// Encloses a term whose operands are known.
    fn compute(&mut self, term: Term) -> Result<Interval, Stop> {
        match *self.terms.node(term) {
            Node::Sum(ref constant, ref parts) => {
                Ok(enclose_sum(constant, parts, self.bits, |atom| {
                    self.operand(atom)
                }))
            }
            Node::Pi => Ok(Interval::pi(self.bits)),
            Node::Variable(_) => rejected("a variable stands outside its range"),
            Node::Apply(function, x, y) => {
                Ok(function.apply(self.operand(x), self.operand(y), |id| self.spline(id))?)
            }
            Node::Unknown(unknown) => self.try_once(term, unknown),
        }
    }

    /// Applies the rule for an unknown, unless that has failed before or would go too deep.
    fn try_once(&mut self, term: Term, unknown: Unknown) -> Result<Interval, Stop> {
        if let Some(stop) = self.memo.stops.get(&unknown) {
            return Err(stop.clone());
        }
        if self.memo.depth > limits::SEARCH_DEPTH {
            return undecided("suprema and roots depend on one another too deeply");
        }
        self.memo.depth += 1;
        let result = self.apply_rule(term, unknown);
        self.memo.depth -= 1;
        if let Err(stop) = &result {
            self.memo.stops.insert(unknown, stop.clone());
        }
        result
    }

    /// Encloses an unknown by its rule. A witness is kept under `term`, the unknown's own.
    fn apply_rule(&mut self, term: Term, unknown: Unknown) -> Result<Interval, Stop> {
        match unknown {
            Unknown::Maximum { search } => {
                let (label, functions) = self.claim_set.search(search);
                let (maximum, witness) = maximum::supremum(label, functions, self)?;
                self.memo.witnesses.insert(term, witness);
                if maximum.is_attained {
                    self.memo
                        .maximisers
                        .insert(term, (functions.outputs[0], maximum.witness));
                }
                Ok(maximum.range)
            }
            Unknown::Root { search, variable } => Ok(self.root(search)?.swap_remove(variable)),
            Unknown::Feasible => self.first_visits().map(|_| Interval::integer(0, self.bits)),
            Unknown::Cost(window) => {
                let (costs, slivers) = self.phase_costs(window)?;
                let (value, witness) =
                    cost::worst_case(&costs, slivers, &self.claim_set.strategy, self)?;
                self.memo.witnesses.insert(term, witness);
                Ok(value)
            }
            // Showing feasibility stores these.
            Unknown::CurveDuration { .. } | Unknown::CurveEnd { .. } => {
                self.first_visits()?;
                self.known(term)
                    .cloned()
                    .map_or_else(|| undecided("a curve was not solved"), Ok)
            }
        }
    }

    /// The one root of a search. Each of its coordinates is an unknown, and they share the
    /// evidence.
    fn root(&mut self, search: usize) -> Result<Vec<Interval>, Stop> {
        if !self.memo.roots.contains_key(&search) {
            let (label, functions) = self.claim_set.search(search);
            let root = root::only_root(label, functions, self);
            self.memo.roots.insert(search, root);
        }
        self.memo.roots[&search].clone()
    }
}
