//! Compiles terms with variables into a list of steps for Taylor arithmetic.
//!
//! The *required* steps are the parts of the outputs and the guard, which must be defined. The others
//! are *slopes*: the derivatives of functions, for the chain rule. A slope may be undefined where its
//! function is not smooth, and then only the higher coefficients are lost.

use super::{Arithmetic, Deadline, Function, Interval, Node, Numbers, Spline, Stop, Term, Terms, check_memory};
use crate::limits;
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

impl Problem {
    /// One function of the time, which is a term in variable 0.
    pub(crate) fn over_time(time: Term, output: Term) -> Self {
        Self { coordinates: vec![("t".into(), time)], outputs: vec![output], guard: Term::ZERO }
    }
}

/// Operands are positions on the tape. In a sum, a weight of `None` is one.
/// `chain` pairs each moving operand with its slope, for functions that need the chain rule.
#[derive(Clone, Debug)]
pub(crate) enum Operation<A> {
    Variable(usize),
    Sum(A, Vec<(usize, Option<A>)>),
    Apply { function: Function, x: usize, y: usize, chain: Vec<(usize, usize)> },
}

#[derive(Clone, Debug)]
pub(crate) struct Step<A> {
    pub(crate) term: Term,
    pub(crate) operation: Operation<A>,
    /// Coefficients above this order are zero.
    pub(crate) degree: usize,
    /// False for steps that only serve as slopes, and so need not be defined.
    pub(crate) is_required: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Tape<A> {
    /// In the order of their terms, so operands come first.
    pub(crate) steps: Vec<Step<A>>,
    pub(crate) outputs: Vec<usize>,
    pub(crate) splines: BTreeMap<u32, Spline<A>>,
    pub(crate) bits: u32,
    pub(crate) deadline: Deadline,
}

/// The moving operands of a function without a recurrence of its own, each with its slope.
fn chain_of(terms: &mut Terms, term: Term) -> Vec<(Term, Term)> {
    use Function::{Both, Group, Mul, Ordered, Recip, Sign, Sqrt, Square};
    let Node::Apply(function, x, y) = *terms.node(term) else { return Vec::new() };
    let needs_chain = !matches!(function, Group | Mul | Square | Recip | Sqrt | Sign | Ordered | Both);
    let link =
        |(side, operand)| (needs_chain && !terms.is_constant(operand)).then(|| (operand, terms.slope(term, side)));
    [x, y].into_iter().enumerate().filter_map(link).collect()
}

/// Adds `roots` and the terms that they need to `found`, and gives those of them that are new and
/// not constant. A sum absorbs its constant parts.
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
    /// Fails unless the constants in `outputs` and `guard` are defined.
    pub(crate) fn compile(outputs: &[Term], guard: Term, numbers: &mut impl Numbers) -> Result<Self, Stop> {
        let (bits, deadline, terms) = (numbers.bits(), numbers.deadline(), numbers.terms());
        let (mut found, mut chains) = (BTreeSet::new(), BTreeMap::new());
        let mut pending = gather(terms, [outputs, &[guard]].concat(), &mut found);
        let required = found.clone();
        while let Some(term) = pending.pop() {
            check_memory(terms.bytes(), limits::PASS_BYTES)?;
            check_memory(found.len() * Interval::bytes(bits), limits::EXPANSION_BYTES)?;
            let chain = chain_of(terms, term);
            pending.extend(gather(terms, chain.iter().map(|link| link.1).collect(), &mut found));
            chains.insert(term, chain);
        }
        let order: Vec<Term> = found.into_iter().collect();
        let position = |term: Term| order.partition_point(|&other| other < term);
        let outputs = outputs.iter().map(|&term| position(term)).collect();
        let mut tape = Self { steps: Vec::new(), outputs, splines: BTreeMap::new(), bits, deadline };
        for &term in &order {
            let is_required = required.contains(&term);
            let operation = match (numbers.terms().node(term), chains.get(&term)) {
                (&Node::Variable(index), _) => Operation::Variable(index),
                (_, None) => Operation::Sum(constant(term, is_required, numbers)?, Vec::new()),
                (&Node::Apply(function, x, y), Some(chain)) => {
                    if let Function::Bearing { curve, .. } = function {
                        tape.splines.extend(numbers.spline(curve).map(|found| (curve, found.clone())));
                    }
                    let chain = chain.iter().map(|&(x, slope)| (position(x), position(slope))).collect();
                    Operation::Apply { function, x: position(x), y: position(y), chain }
                }
                _ => {
                    let (offset, parts) = numbers.terms().linear_form(term);
                    let (mut offset, mut moving) = (Interval::rational(&offset, bits), Vec::new());
                    for (atom, weight) in parts {
                        let enclosed = || Interval::rational(&weight, bits);
                        match numbers.terms().is_constant(atom) {
                            true => offset = offset.plus(&constant(atom, is_required, numbers)?.mul(&enclosed())),
                            false => moving.push((position(atom), (weight != 1).then(enclosed))),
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
            Operation::Apply { function: Function::Group, x, .. } => degree(x),
            Operation::Apply { function: Function::Mul, x, y, .. } => degree(x).saturating_add(degree(y)),
            Operation::Apply { function: Function::Square, x, .. } => degree(x).saturating_mul(2),
            Operation::Apply { .. } => usize::MAX,
        }
    }
}

/// A constant in a slope may be undefined. Then nothing is known of that slope.
fn constant(term: Term, is_required: bool, numbers: &mut impl Numbers) -> Result<Interval, Stop> {
    match numbers.enclose(term) {
        Err(Stop::Undefined(_) | Stop::False(_) | Stop::Undecided(_)) if !is_required => {
            Ok(Interval::whole_line(numbers.bits()))
        }
        result => result,
    }
}
