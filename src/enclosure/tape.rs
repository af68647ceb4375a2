//! Compiles terms with variables into a list of steps for Taylor arithmetic.

use super::{Arithmetic, Deadline, Function, Interval, Node, Spline, Stop, Term, Terms};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

/// Functions on the unit cube. Variable `i` runs over `[0, 1]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Problem {
    /// The name and value of each variable as the user wrote it.
    pub(crate) coordinates: Vec<(String, Term)>,
    pub(crate) outputs: Vec<Term>,
    /// Must be defined on the whole cube.
    pub(crate) guard: Term,
}

/// A source of enclosures for terms without variables.
pub(crate) trait Numbers {
    fn terms(&mut self) -> &mut Terms;
    fn enclose(&mut self, constant: Term) -> Result<Interval, Stop>;
    fn bits(&self) -> u32;
    fn deadline(&self) -> Deadline;
    fn spline(&self, curve: u32) -> Option<&Spline<Interval>>;

    /// `None` if neither cancellation nor intervals settle it.
    fn compare(&mut self, x: Term, y: Term) -> Result<Option<Ordering>, Stop> {
        self.deadline().check()?;
        if x == y {
            return Ok(Some(Ordering::Equal));
        }
        if let Some(order) = self.enclose(x)?.sub(&self.enclose(y)?).sign() {
            return Ok(Some(order));
        }
        let difference = self.terms().sub(x, y);
        Ok(self.enclose(difference)?.sign())
    }
}

/// Operands are positions on the tape.
#[derive(Clone, Debug)]
pub(super) enum Operation<A> {
    Variable(usize),
    /// A weight of `None` is one.
    Sum(A, Vec<(usize, Option<A>)>),
    /// `chain` pairs each moving operand with its slope, for functions that need the chain rule.
    Apply {
        function: Function,
        x: usize,
        y: usize,
        chain: Vec<(usize, usize)>,
    },
}

#[derive(Clone, Debug)]
pub(super) struct Step<A> {
    pub(super) term: Term,
    pub(super) operation: Operation<A>,
    /// Coefficients above this order are zero.
    pub(super) degree: usize,
    /// False for steps that only serve as slopes, and so need not be defined.
    pub(super) is_required: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Tape<A> {
    /// In the order of their terms.
    pub(super) steps: Vec<Step<A>>,
    pub(super) outputs: Vec<usize>,
    pub(crate) splines: BTreeMap<u32, Spline<A>>,
    pub(crate) bits: u32,
    pub(crate) deadline: Deadline,
}

/// The moving operands of a function without a recurrence of its own, each with its slope.
fn chain_of(terms: &mut Terms, term: Term) -> Vec<(Term, Term)> {
    use Function::{Both, Group, Mul, Ordered, Recip, Sign, Sqrt, Square};
    let operands = match *terms.node(term) {
        Node::Apply(Group | Mul | Square | Recip | Sqrt | Sign | Ordered | Both, ..) => vec![],
        Node::Apply(_, x, y) => vec![x, y],
        _ => vec![],
    };
    let mut chain = Vec::new();
    for (side, operand) in operands.into_iter().enumerate() {
        if !terms.is_constant(operand) {
            chain.push((operand, terms.slope(term, side)));
        }
    }
    chain
}

/// Adds `roots` and the terms that they need on the tape. A sum absorbs its constant parts.
fn gather(terms: &Terms, roots: Vec<Term>, found: &mut BTreeSet<Term>) -> Vec<Term> {
    let (mut pending, mut added) = (roots, Vec::new());
    while let Some(term) = pending.pop() {
        if found.insert(term) && !terms.is_constant(term) {
            added.push(term);
            let is_sum = matches!(terms.node(term), Node::Sum(..));
            pending.extend(terms.operands(term).iter().filter(|&&x| !is_sum || !terms.is_constant(x)));
        }
    }
    added
}

impl Tape<Interval> {
    pub(crate) fn compile(problem: &Problem, numbers: &mut impl Numbers) -> Result<Self, Stop> {
        let (bits, terms) = (numbers.bits(), numbers.terms());
        let mut found = BTreeSet::new();
        let mut pending = gather(terms, [&problem.outputs[..], &[problem.guard]].concat(), &mut found);
        let required = found.clone();
        let mut chains = BTreeMap::new();
        while let Some(term) = pending.pop() {
            Stop::if_over_memory((terms.bytes() / 2).max(2 * found.len() * Interval::bytes(bits)))?;
            let chain = chain_of(terms, term);
            pending.extend(gather(terms, chain.iter().map(|link| link.1).collect(), &mut found));
            chains.insert(term, chain);
        }
        let order: Vec<Term> = found.into_iter().collect();
        let position = |term: Term| order.partition_point(|&other| other < term);
        let outputs = problem.outputs.iter().map(|&term| position(term)).collect();
        let deadline = numbers.deadline();
        let mut tape = Self { steps: Vec::new(), outputs, splines: BTreeMap::new(), bits, deadline };
        for &term in &order {
            let is_required = required.contains(&term);
            let constant = |numbers: &mut dyn Numbers, term| match numbers.enclose(term) {
                Err(Stop::False(_) | Stop::Undecided(_)) if !is_required => Ok(Interval::whole_line(bits)),
                result => result,
            };
            let operation = match numbers.terms().node(term).clone() {
                Node::Variable(index) => Operation::Variable(index),
                _ if !chains.contains_key(&term) => Operation::Sum(constant(numbers, term)?, vec![]),
                Node::Apply(function, x, y) => {
                    if let Function::Bearing { curve, .. } = function {
                        tape.splines.extend(numbers.spline(curve).map(|found| (curve, found.clone())));
                    }
                    let chain = chains[&term].iter().map(|&(x, slope)| (position(x), position(slope)));
                    Operation::Apply { function, x: position(x), y: position(y), chain: chain.collect() }
                }
                _ => {
                    let (offset, parts) = numbers.terms().linear_form(term);
                    let (mut offset, mut moving) = (Interval::rational(&offset, bits), Vec::new());
                    for (atom, exact_weight) in parts {
                        let weight = Interval::rational(&exact_weight, bits);
                        if numbers.terms().is_constant(atom) {
                            offset = offset.add(&constant(numbers, atom)?.mul(&weight));
                        } else {
                            moving.push((position(atom), Some(weight).filter(|_| exact_weight != 1)));
                        }
                    }
                    Operation::Sum(offset, moving)
                }
            };
            let degree = tape.degree_of(&operation);
            tape.steps.push(Step { term, operation, degree, is_required });
        }
        Ok(tape)
    }

    fn degree_of(&self, operation: &Operation<Interval>) -> usize {
        let degree = |position: usize| self.steps[position].degree;
        match *operation {
            Operation::Variable(_) => 1,
            Operation::Sum(_, ref parts) => parts.iter().map(|part| degree(part.0)).max().unwrap_or(0),
            Operation::Apply { function, x, y, .. } => match function {
                Function::Group => degree(x),
                Function::Mul => degree(x).saturating_add(degree(y)),
                Function::Square => degree(x).saturating_mul(2),
                _ => usize::MAX,
            },
        }
    }

    /// The same tape in another arithmetic.
    pub(crate) fn convert<A: Arithmetic>(&self) -> Tape<A> {
        let steps = self.steps.iter().map(|step| {
            let operation = match &step.operation {
                Operation::Variable(index) => Operation::Variable(*index),
                Operation::Sum(offset, parts) => {
                    let parts = parts.iter().map(|(x, w)| (*x, w.as_ref().map(A::from_interval)));
                    Operation::Sum(A::from_interval(offset), parts.collect())
                }
                &Operation::Apply { function, x, y, ref chain } => {
                    Operation::Apply { function, x, y, chain: chain.clone() }
                }
            };
            Step { operation, term: step.term, degree: step.degree, is_required: step.is_required }
        });
        let splines = self.splines.iter().map(|(curve, s)| (*curve, s.map(A::from_interval)));
        let (outputs, bits, deadline) = (self.outputs.clone(), self.bits, self.deadline);
        Tape { steps: steps.collect(), outputs, splines: splines.collect(), bits, deadline }
    }
}

impl<A: Arithmetic> Tape<A> {
    pub(crate) fn len(&self) -> usize {
        self.steps.len()
    }

    /// The values of those steps that are rational at a point, found by exact substitution.
    pub(crate) fn exact_values(&self, point: &[rug::Rational], terms: &mut Terms) -> Result<Vec<Option<A>>, Stop> {
        let point: Vec<Term> = point.iter().map(|x| terms.number(x)).collect();
        let steps: Vec<Term> = self.steps.iter().map(|step| step.term).collect();
        let images = terms.substitute(&steps, 0, &point)?;
        let exact = |term| Some(A::rational(terms.as_rational(*images.get(term)?)?, self.bits));
        Ok(steps.iter().map(exact).collect())
    }
}
