//! Encloses terms without variables, each once, calling on the rules for the unknowns in them.

use super::cost::PhaseCost;
use super::{Halt, Solver, Task, Witness};
use crate::enclosure::{
    Arithmetic, Deadline, Fault, Function, Interval, Node, Numbers, Problem, Spline, Stop, Tape, Term, Terms, Unknown,
    decimal,
};
use crate::model::{Curve, Find, Phase};
use crate::statement::Statement;
use std::collections::HashMap;
use std::time::Duration;

/// One pass over a statement, at one precision.
pub(crate) struct Evaluator<'a, S> {
    pub(super) statement: &'a Statement,
    pub(super) terms: Terms,
    pub(crate) solver: S,
    bits: u32,
    pub(crate) deadline: Deadline,
    values: Vec<Option<Interval>>,
    stored_bytes: usize,
    failures: HashMap<Unknown, Stop>,
    depth: usize,
    roots: HashMap<usize, Result<Vec<Interval>, Stop>>,
    pub(crate) witnesses: HashMap<Term, Witness>,
    pub(super) finds: Option<Result<Vec<Find>, Stop>>,
    pub(super) phases: HashMap<Phase, Result<PhaseCost, Stop>>,
    /// How often each pair of legs has been costed, to tell their labels apart.
    pub(super) labels: HashMap<String, usize>,
    /// By robot and leg.
    pub(crate) curves: HashMap<(usize, usize), Curve>,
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
        self.splines.get(curve as usize)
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
        let (values, failures, roots, witnesses, phases, labels, curves, splines) = Default::default();
        let (terms, deadline) = (statement.terms.clone(), Deadline::after(Duration::MAX));
        Self {
            statement,
            terms,
            solver,
            bits,
            deadline,
            values,
            stored_bytes: 0,
            failures,
            depth: 0,
            roots,
            witnesses,
            finds: None,
            phases,
            labels,
            curves,
            splines,
        }
    }

    fn known(&self, term: Term) -> Option<&Interval> {
        self.values.get(term.index())?.as_ref()
    }

    fn operand(&self, term: Term) -> &Interval {
        self.known(term).expect("operands are enclosed first")
    }

    /// Runs `work`, and then frees the terms and values that it made. Its result must hold no new term.
    pub(super) fn with_scratch<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, stored_bytes) = (self.terms.mark(), self.stored_bytes);
        let result = work(self);
        self.terms.forget_since(mark);
        self.values.truncate(mark.0);
        self.stored_bytes = stored_bytes;
        result
    }

    /// Accounts for the memory of so many intervals.
    pub(super) fn reserve(&mut self, intervals: usize) -> Result<(), Stop> {
        self.stored_bytes += intervals * Interval::bytes(self.bits);
        Stop::if_over_memory(self.stored_bytes.max(self.terms.bytes()) / 2)
    }

    pub(super) fn store(&mut self, term: Term, value: Interval) -> Result<(), Stop> {
        self.reserve(1)?;
        if self.values.len() <= term.index() {
            self.values.resize(term.index() + 1, None);
        }
        self.values[term.index()] = Some(value);
        Ok(())
    }

    fn compute(&mut self, term: Term) -> Result<Interval, Stop> {
        let exact = |value| Interval::rational(value, self.bits);
        match *self.terms.node(term) {
            Node::Sum(ref constant, ref parts) => Ok(parts
                .iter()
                .fold(exact(constant), |sum, (x, weight)| sum.add(&self.operand(*x).mul(&exact(weight))))),
            Node::Pi => Ok(Interval::pi(self.bits)),
            Node::Variable(_) => Err(Stop::Rejected("a variable stands outside its range".into())),
            Node::Apply(function, x, y) => {
                let value = match function {
                    Function::Bearing { curve, .. } => {
                        let solved = self.spline(curve).and_then(|spline| spline.at(self.operand(x)));
                        solved.ok_or(Fault { function, certain: false })
                    }
                    _ => function.apply(self.operand(x), self.operand(y)),
                };
                value.map_err(|fault| match fault.certain {
                    true => Stop::False(format!("undefined: {}", fault.cause())),
                    false => Stop::Undecided(format!("cannot exclude {}", fault.cause())),
                })
            }
            Node::Unknown(unknown) => {
                if let Some(stop) = self.failures.get(&unknown) {
                    return Err(stop.clone());
                }
                if self.depth > 32 {
                    return Err(Stop::Undecided("suprema and roots depend on one another too deeply".into()));
                }
                self.depth += 1;
                let result = self.settle(term, unknown);
                self.depth -= 1;
                result.inspect_err(|stop| drop(self.failures.insert(unknown, stop.clone())))
            }
        }
    }

    fn settle(&mut self, term: Term, unknown: Unknown) -> Result<Interval, Stop> {
        let statement = self.statement;
        let search = |index| statement.searches.get_index(index).map(|((_, problem), label)| (label, problem));
        let search = |index| search(index).expect("the reader numbers the searches");
        match unknown {
            Unknown::Maximum { search: index } => {
                let (label, problem) = search(index);
                let maximum = self.solve(label, problem, S::maximum)?;
                let unit: Vec<_> = maximum.witness.iter().map(|u| Interval::rational(u, self.bits)).collect();
                let names = problem.coordinates.iter().map(|coordinate| coordinate.0.clone());
                let witness = Witness::Point(names.zip(self.locate(problem, &unit)?).collect());
                self.witnesses.insert(term, witness);
                Ok(maximum.range)
            }
            Unknown::Root { search: index, variable } => {
                if !self.roots.contains_key(&index) {
                    let (label, problem) = search(index);
                    let root = self.only_root(label, problem);
                    self.roots.insert(index, root);
                }
                self.roots[&index].clone().map(|mut root| root.swap_remove(variable))
            }
            Unknown::Feasible => self.first_visits().map(|_| Interval::integer(0, self.bits)),
            Unknown::Cost => self.cost(term, None),
            Unknown::CostOf { robot, from, to } => self.cost(term, Some((robot, from, to))),
            // Showing feasibility stores these.
            Unknown::CurveDuration { .. } | Unknown::CurveEnd { .. } => {
                self.first_visits()?;
                self.known(term).cloned().ok_or_else(|| Stop::Undecided("a curve was not solved".into()))
            }
        }
    }

    /// Hands a problem to the solver.
    pub(super) fn solve<T>(
        &mut self,
        label: &str,
        problem: &Problem,
        rule: impl FnOnce(&mut S, Task) -> Result<T, Halt>,
    ) -> Result<T, Stop> {
        let tape = Tape::compile(problem, self)?;
        let task = Task { label, dimension: problem.coordinates.len(), tape: &tape, terms: &mut self.terms };
        rule(&mut self.solver, task).map_err(|halt| self.explain(label, problem, halt))
    }

    /// The user's coordinates of a box of the unit cube.
    pub(super) fn locate(&mut self, problem: &Problem, unit: &[Interval]) -> Result<Vec<Interval>, Stop> {
        let outputs = problem.coordinates.iter().map(|coordinate| coordinate.1).collect();
        let tape = Tape::compile(&Problem { coordinates: Vec::new(), outputs, guard: Term::ZERO }, self)?;
        let values = tape.expand(unit, 0, 0, &[])?;
        Ok((0..unit.len()).map(|axis| tape.output(&values, axis, 0)).collect())
    }

    pub(super) fn explain(&mut self, label: &str, problem: &Problem, halt: Halt) -> Stop {
        let unit = halt.at.map(|at| at.iter().map(|u| Interval::rational(u, self.bits)).collect::<Vec<_>>());
        match unit.and_then(|unit| self.locate(problem, &unit).ok()) {
            Some(point) => halt.stop.within(&format!("{label}, near {}", describe(problem, &point, 10))),
            None => halt.stop.within(label),
        }
    }

    fn only_root(&mut self, label: &str, problem: &Problem) -> Result<Vec<Interval>, Stop> {
        let roots = self.solve(label, problem, |solver, task| solver.roots(task, 2))?;
        let mut found: Vec<Vec<Interval>> = Vec::new();
        for root in roots.found.iter().take(64) {
            let root = self.locate(problem, root)?;
            let is_apart = |other: &&Vec<Interval>| root.iter().zip(*other).any(|(x, y)| x.sub(y).excludes_zero());
            if let Some(other) = found.iter().find(is_apart) {
                let are_alike = describe(problem, other, 10) == describe(problem, &root, 10);
                let [first, second] =
                    [other, &root].map(|at| describe(problem, at, if are_alike { self.bits / 4 } else { 10 }));
                return Err(Stop::False(format!(
                    "{label}: the root is not unique: there are roots at {first} and at {second}"
                )));
            }
            found.push(root);
        }
        match (roots.doubt, found.len()) {
            (Some(doubt), _) => Err(self.explain(label, problem, doubt)),
            (None, 0) => Err(Stop::False(format!("{label}: there is no root in the range"))),
            (None, 1) => Ok(found.remove(0)),
            (None, _) => Err(Stop::Undecided(format!("{label}: two roots nearly coincide"))),
        }
    }
}

fn describe(problem: &Problem, point: &[Interval], digits: u32) -> String {
    let named = problem.coordinates.iter().zip(point);
    named.map(|((name, _), value)| format!("{name} = {}", decimal::about(value, digits))).collect::<Vec<_>>().join(", ")
}
