//! Exact real terms, each stored once.
//!
//! A term is a rational combination of pi and opaque atoms. Equal atoms cancel, which settles
//! ties that no interval can. Cancelling also hides undefined parts, as in `0/x`, so a term is
//! meaningful only beside a *guard*: a term that is defined just where the written expression is.

use super::Function;
use indexmap::IndexSet;
use rug::Rational;
use std::collections::BTreeSet;

/// Longer sums, and sums with larger numbers, become opaque. This keeps each operation cheap.
const MOST_PARTS: usize = 24;
pub(super) const MOST_EXACT_BITS: u32 = 1 << 16;

/// An index into [`Terms`]. Operands always come before what is made of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(u32);

impl Term {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const ONE: Self = Self(1);
    pub(crate) const PI: Self = Self(2);

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A constant that has no formula, and that a rule of the checker encloses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unknown {
    Maximum {
        search: usize,
    },
    Root {
        search: usize,
        variable: usize,
    },
    /// Zero, if the strategy is feasible.
    Feasible,
    Cost,
    CostOf {
        robot: usize,
        from: Term,
        to: Term,
    },
    CurveDuration {
        robot: usize,
        leg: usize,
    },
    CurveEnd {
        robot: usize,
        leg: usize,
        axis: usize,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// A constant plus weighted atoms. Atoms are in order and no weight is zero.
    Sum(Rational, Vec<(Term, Rational)>),
    Pi,
    Variable(usize),
    Unknown(Unknown),
    Apply(Function, Term, Term),
}

#[derive(Clone, Debug)]
pub(crate) struct Terms {
    nodes: IndexSet<Node, foldhash::fast::RandomState>,
    /// For each term, a bit for each variable in it.
    variables: Vec<u64>,
    bytes: usize,
}

pub(super) fn bit_length(value: &Rational) -> u32 {
    value.numer().significant_bits() + value.denom().significant_bits()
}

impl Terms {
    pub(crate) fn new() -> Self {
        let mut terms = Self { nodes: IndexSet::default(), variables: Vec::new(), bytes: 0 };
        terms.number(0);
        terms.number(1);
        terms.intern(Node::Pi);
        terms
    }

    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

    /// Roughly the memory in use. Arithmetic on long numbers is charged here too, so that the
    /// limit on memory also bounds the time spent on terms.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The state to go back to with [`Self::forget_since`]: the number of terms, and their memory.
    pub(crate) fn mark(&self) -> (usize, usize) {
        (self.nodes.len(), self.bytes)
    }

    /// Drops the terms made since a mark. None of them may be used again.
    pub(crate) fn forget_since(&mut self, (count, bytes): (usize, usize)) {
        self.nodes.truncate(count);
        self.variables.truncate(count);
        self.bytes = bytes;
    }

    pub(crate) fn variables(&self, term: Term) -> u64 {
        self.variables[term.index()]
    }

    pub(crate) fn is_constant(&self, term: Term) -> bool {
        self.variables(term) == 0
    }

    pub(crate) fn as_rational(&self, term: Term) -> Option<&Rational> {
        match self.node(term) {
            Node::Sum(constant, parts) if parts.is_empty() => Some(constant),
            _ => None,
        }
    }

    /// The constant and the weighted atoms of any term.
    pub(crate) fn linear_form(&self, term: Term) -> (Rational, Vec<(Term, Rational)>) {
        match self.node(term) {
            Node::Sum(constant, parts) => (constant.clone(), parts.clone()),
            _ => (Rational::new(), vec![(term, 1.into())]),
        }
    }

    pub(crate) fn operands(&self, term: Term) -> Vec<Term> {
        match self.node(term) {
            Node::Sum(_, parts) => parts.iter().map(|part| part.0).collect(),
            Node::Apply(_, x, y) => vec![*x, *y],
            _ => Vec::new(),
        }
    }

    /// The roots and their parts, operands first, without passing through what `wanted` refuses.
    pub(crate) fn parts_of(&self, roots: &[Term], wanted: impl Fn(Term) -> bool) -> BTreeSet<Term> {
        let mut found = BTreeSet::new();
        let mut pending = roots.to_vec();
        while let Some(term) = pending.pop() {
            if wanted(term) && found.insert(term) {
                pending.extend(self.operands(term));
            }
        }
        found
    }

    pub(crate) fn intern(&mut self, node: Node) -> Term {
        let size = |number| 96 + bit_length(number) as usize / 8;
        let (variables, bytes) = match &node {
            Node::Sum(constant, parts) => parts
                .iter()
                .fold((0, size(constant)), |sum, part| (sum.0 | self.variables(part.0), sum.1 + size(&part.1))),
            Node::Variable(index) => (1 << index, 0),
            Node::Apply(_, x, y) => (self.variables(*x) | self.variables(*y), 0),
            Node::Pi | Node::Unknown(_) => (0, 0),
        };
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.variables.push(variables);
            self.bytes += 96 + bytes;
        }
        Term(index as u32)
    }

    pub(crate) fn number(&mut self, value: impl Into<Rational>) -> Term {
        self.sum(value.into(), [])
    }

    /// `constant + Σ weight * term`, with equal atoms cancelled.
    pub(crate) fn sum(&mut self, mut constant: Rational, weighted: impl IntoIterator<Item = (Term, Rational)>) -> Term {
        let mut parts = Vec::new();
        let mut longest = bit_length(&constant);
        for (term, weight) in weighted {
            longest = longest.max(bit_length(&weight));
            if let Node::Sum(inner_constant, inner) = self.node(term) {
                longest = longest.max(bit_length(inner_constant));
                let is_one = weight == 1;
                let times = |number: &Rational| if is_one { number.clone() } else { (number * &weight).into() };
                if !inner_constant.is_zero() {
                    constant += times(inner_constant);
                }
                parts.extend(inner.iter().map(|(atom, w)| (*atom, times(w))));
            } else {
                parts.push((term, weight));
            }
        }
        let longest = parts.iter().map(|part| bit_length(&part.1)).fold(longest, u32::max);
        self.bytes += (1 + parts.len()) * (longest.min(MOST_EXACT_BITS) as usize / 256).pow(2);
        parts.sort_by_key(|part| part.0);
        parts.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            if is_same {
                kept.1 += &next.1;
            }
            is_same
        });
        self.apply_pythagoras(&mut constant, &mut parts);
        parts.retain(|part| !part.1.is_zero());
        if constant.is_zero() && parts.len() == 1 && parts[0].1 == 1 {
            return parts[0].0;
        }
        let is_long = |number| bit_length(number) > MOST_EXACT_BITS;
        let is_large = parts.len() > MOST_PARTS || is_long(&constant) || parts.iter().any(|part| is_long(&part.1));
        let sum = self.intern(Node::Sum(constant, parts));
        if is_large { self.group(sum) } else { sum }
    }

    /// The same value as one opaque atom.
    pub(crate) fn group(&mut self, term: Term) -> Term {
        self.intern(Node::Apply(Function::Group, term, Term::ZERO))
    }

    /// The `x` of a term that is `function(x)`.
    pub(crate) fn operand_of(&self, function: Function, term: Term) -> Option<Term> {
        match self.node(term) {
            Node::Apply(found, x, _) if *found == function => Some(*x),
            _ => None,
        }
    }

    /// `w sin(a)^2 + w cos(a)^2 = w`.
    fn apply_pythagoras(&self, constant: &mut Rational, parts: &mut [(Term, Rational)]) {
        let angle = |wave, atom| self.operand_of(wave, self.operand_of(Function::Square, atom)?);
        for i in 0..parts.len() {
            let Some(a) = angle(Function::Sin, parts[i].0) else { continue };
            let is_partner =
                |(atom, weight): &(Term, Rational)| angle(Function::Cos, *atom) == Some(a) && *weight == parts[i].1;
            if let Some(j) = parts.iter().position(is_partner) {
                *constant += std::mem::take(&mut parts[i].1);
                parts[j].1 = Rational::new();
            }
        }
    }
}
