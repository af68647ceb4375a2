//! Compiles terms with variables into a list of steps for Taylor arithmetic.
//!
//! The *required* steps are the parts of the outputs and the guard, which must be defined. The
//! others are *slopes*: the derivatives of functions, for the chain rule. A slope may be undefined
//! where its function is not smooth, and then only the higher coefficients are lost.

use super::{
    Arithmetic, Deadline, Function, Interval, Node, Numbers, Spline, Stop, Term, Terms,
    check_memory,
};
use crate::kernel::limits;
use std::collections::{BTreeMap, BTreeSet};

/// Functions on the unit cube. Variable `i` runs over `[0, 1]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct CubeFunctions {
    /// The name and value of each variable as the user wrote it.
    pub(crate) coordinates: Vec<(String, Term)>,
    pub(crate) outputs: Vec<Term>,
    /// Must be defined on the whole cube.
    pub(crate) guard: Term,
}

impl CubeFunctions {
    /// One function of the time, which is a term in variable 0.
    pub(crate) fn over_time(time: Term, output: Term) -> Self {
        Self {
            coordinates: vec![("t".into(), time)],
            outputs: vec![output],
            guard: Term::ZERO,
        }
    }
}

/// Operands are positions on the tape. In a sum, a weight of `None` is one.
/// `chain` pairs each moving operand with its slope, for functions that need the chain rule.
#[derive(Clone, Debug)]
pub(crate) enum Operation<A> {
    Variable(usize),
    Sum(A, Vec<(usize, Option<A>)>),
    Apply {
        function: Function,
        x: usize,
        y: usize,
        chain: OperandSlopes<usize>,
    },
}

/// One step of a tape.
#[derive(Clone, Debug)]
pub(crate) struct Instruction<A> {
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
    pub(crate) steps: Vec<Instruction<A>>,
    /// Positions on the tape.
    pub(crate) outputs: Vec<usize>,
    /// The bearings of the curves in it, by their ids.
    pub(crate) splines: BTreeMap<u32, Spline<A>>,
    pub(crate) bits: u32,
    pub(crate) deadline: Deadline,
}

/// Each moving operand of a term with its slope, or with the slope's position on the tape.
type OperandSlopes<T> = Vec<(T, T)>;

/// The terms of a tape, before their constants are enclosed.
struct TapeTerms {
    /// In increasing order, so operands come first.
    terms: Vec<Term>,
    required: BTreeSet<Term>,
    /// For each of them that is not constant.
    chains: BTreeMap<Term, OperandSlopes<Term>>,
}

impl TapeTerms {
    /// The `roots` and their parts, and then slopes, and the parts and slopes of those, until
    /// nothing new comes.
    fn of(roots: Vec<Term>, bits: u32, terms: &mut Terms) -> Result<Self, Stop> {
        let (mut found, mut chains) = (BTreeSet::new(), BTreeMap::new());
        let mut pending = gather(terms, roots, &mut found);
        let required = found.clone();
        while let Some(term) = pending.pop() {
            check_memory(terms.bytes(), limits::PASS_BYTES)?;
            check_memory(found.len() * Interval::bytes(bits), limits::EXPANSION_BYTES)?;
            let chain = chain_of(terms, term);
            let slopes = chain.iter().map(|&(_, slope)| slope).collect();
            pending.extend(gather(terms, slopes, &mut found));
            chains.insert(term, chain);
        }
        Ok(Self {
            terms: found.into_iter().collect(),
            required,
            chains,
        })
    }

    fn position(&self, term: Term) -> usize {
        self.terms.partition_point(|&other| other < term)
    }

    /// How to compute one of the terms from earlier ones. A constant is a sum without parts.
    fn operation(
        &self,
        term: Term,
        numbers: &mut impl Numbers,
    ) -> Result<Operation<Interval>, Stop> {
        let Some(chain) = self.chains.get(&term) else {
            return Ok(Operation::Sum(
                constant(term, self.required.contains(&term), numbers)?,
                Vec::new(),
            ));
        };
        match *numbers.terms().node(term) {
            Node::Variable(index) => Ok(Operation::Variable(index)),
            Node::Apply(function, x, y) => {
                let chain = chain
                    .iter()
                    .map(|&(x, slope)| (self.position(x), self.position(slope)))
                    .collect();
                Ok(Operation::Apply {
                    function,
                    x: self.position(x),
                    y: self.position(y),
                    chain,
                })
            }
            _ => self.sum(term, numbers),
        }
    }

    /// A sum, with all its constant parts in one offset.
    fn sum(&self, term: Term, numbers: &mut impl Numbers) -> Result<Operation<Interval>, Stop> {
        let (bits, is_required) = (numbers.bits(), self.required.contains(&term));
        let (rational_part, parts) = numbers.terms().linear_form(term);
        let mut offset = Interval::rational(&rational_part, bits);
        let mut moving = Vec::new();
        for (atom, weight) in parts {
            let enclosed_weight = || Interval::rational(&weight, bits);
            if numbers.terms().is_constant(atom) {
                offset =
                    offset.plus(&constant(atom, is_required, numbers)?.mul(&enclosed_weight()));
            } else {
                moving.push((self.position(atom), (weight != 1).then(enclosed_weight)));
            }
        }
        Ok(Operation::Sum(offset, moving))
    }
}

/// The chain of a term. It is empty for the functions that have a recurrence of their own, or are
/// locally constant.
fn chain_of(terms: &mut Terms, term: Term) -> OperandSlopes<Term> {
    use Function::{Both, Group, Mul, Ordered, Recip, Sign, Sqrt, Square};
    let Node::Apply(function, x, y) = *terms.node(term) else {
        return Vec::new();
    };
    if matches!(
        function,
        Group | Mul | Square | Recip | Sqrt | Sign | Ordered | Both
    ) {
        return Vec::new();
    }
    let mut chain = Vec::new();
    for (side, operand) in [x, y].into_iter().enumerate() {
        if !terms.is_constant(operand) {
            chain.push((operand, terms.slope(term, side)));
        }
    }
    chain
}

/// Adds `roots` and the terms that they need to `found`, and gives those of them that are new and
/// not constant. A sum absorbs its constant parts.
fn gather(terms: &Terms, roots: Vec<Term>, found: &mut BTreeSet<Term>) -> Vec<Term> {
    let (mut pending, mut added) = (roots, Vec::new());
    while let Some(term) = pending.pop() {
        if found.insert(term) && !terms.is_constant(term) {
            added.push(term);
            let is_sum = matches!(terms.node(term), Node::Sum(..));
            pending.extend(
                terms
                    .operands(term)
                    .iter()
                    .filter(|&&x| !is_sum || !terms.is_constant(x)),
            );
        }
    }
    added
}

/// Encloses a constant. One in a slope may be undefined, and then nothing is known of that slope.
fn constant(term: Term, is_required: bool, numbers: &mut impl Numbers) -> Result<Interval, Stop> {
    match numbers.enclose(term) {
        Err(stop) if stop.is_mathematical() && !is_required => {
            Ok(Interval::whole_line(numbers.bits()))
        }
        result => result,
    }
}

impl Tape<Interval> {
    /// Fails unless the constants in `outputs` and `guard` are defined.
    pub(crate) fn compile(
        outputs: &[Term],
        guard: Term,
        numbers: &mut impl Numbers,
    ) -> Result<Self, Stop> {
        let (bits, deadline) = (numbers.bits(), numbers.deadline());
        let tape_terms = TapeTerms::of([outputs, &[guard]].concat(), bits, numbers.terms())?;
        let outputs = outputs
            .iter()
            .map(|&term| tape_terms.position(term))
            .collect();
        let mut tape = Self {
            steps: Vec::new(),
            outputs,
            splines: BTreeMap::new(),
            bits,
            deadline,
        };
        for &term in &tape_terms.terms {
            let operation = tape_terms.operation(term, numbers)?;
            if let Operation::Apply {
                function: Function::Bearing { curve, .. },
                ..
            } = operation
                && let Some(spline) = numbers.spline(curve)
            {
                tape.splines.insert(curve, spline.clone());
            }
            let (degree, is_required) = (
                tape.degree_of(&operation),
                tape_terms.required.contains(&term),
            );
            tape.steps.push(Instruction {
                term,
                operation,
                degree,
                is_required,
            });
        }
        Ok(tape)
    }

    /// At least the degree of the operation as a polynomial in the variables, and `usize::MAX` if
    /// it is none.
    fn degree_of(&self, operation: &Operation<Interval>) -> usize {
        let degree = |position: usize| self.steps[position].degree;
        match *operation {
            Operation::Variable(_) => 1,
            Operation::Sum(_, ref parts) => parts
                .iter()
                .map(|&(part, _)| degree(part))
                .max()
                .unwrap_or(0),
            Operation::Apply {
                function: Function::Group,
                x,
                ..
            } => degree(x),
            Operation::Apply {
                function: Function::Mul,
                x,
                y,
                ..
            } => degree(x).saturating_add(degree(y)),
            Operation::Apply {
                function: Function::Square,
                x,
                ..
            } => degree(x).saturating_mul(2),
            Operation::Apply { .. } => usize::MAX,
        }
    }
}
