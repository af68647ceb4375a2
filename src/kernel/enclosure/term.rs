//! Exact real terms, each stored once.
//!
//! A term is a rational combination of pi and opaque atoms. Equal atoms cancel, which shows
//! equalities that no interval can. Cancelling also hides undefined parts, as in `0/x`, so a term
//! is meaningful only beside a *guard*: a term that is defined exactly where the written expression
//! is. Only that of a `deriv` may ask for more: see `ClaimSet::has_rough_derivative`.

use super::Function;
use super::sum::bit_length;
use indexmap::IndexSet;
use rug::Rational;
use std::collections::BTreeSet;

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

/// The exits that one robot finds between two times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Window {
    pub(crate) robot: usize,
    pub(crate) from: Term,
    pub(crate) to: Term,
}

/// A constant that has no formula, and that a rule of the kernel encloses.
/// `search` numbers the claim file's searches. `Feasible` is zero, if the strategy is feasible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unknown {
    Maximum {
        search: usize,
    },
    Root {
        search: usize,
        variable: usize,
    },
    Feasible,
    Cost(Option<Window>),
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

impl Node {
    /// Roughly its memory.
    fn bytes(&self) -> usize {
        const OVERHEAD: usize = 96;
        let Self::Sum(constant, parts) = self else {
            return OVERHEAD;
        };
        let numbers = parts.iter().map(|(_, weight)| weight).chain([constant]);
        OVERHEAD
            + numbers
                .map(|number| OVERHEAD + bit_length(number) as usize / 8)
                .sum::<usize>()
    }
}

/// All terms of a claim set or a pass. Two that are built alike are the same [`Term`].
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    nodes: IndexSet<Node, foldhash::fast::RandomState>,
    /// For each term, a bit for each variable in it.
    variables: Vec<u64>,
    /// Roughly the memory in use. Arithmetic on long numbers is charged here too, so that the
    /// limit on memory also bounds the time spent on terms.
    pub(super) bytes: usize,
}

impl Default for Terms {
    /// Holds [`Term::ZERO`], [`Term::ONE`] and [`Term::PI`].
    fn default() -> Self {
        let mut terms = Self {
            nodes: IndexSet::default(),
            variables: Vec::new(),
            bytes: 0,
        };
        terms.number(0);
        terms.number(1);
        terms.intern(Node::Pi);
        terms
    }
}

impl Terms {
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.nodes[term.index()]
    }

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

    /// A bit for each variable in the term.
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

    /// The term of a node as it stands, without any rewriting.
    pub(super) fn intern(&mut self, node: Node) -> Term {
        let (variables, bytes) = (self.variables_in(&node), node.bytes());
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            self.variables.push(variables);
            self.bytes += bytes;
        }
        Term(index as u32)
    }

    fn variables_in(&self, node: &Node) -> u64 {
        match node {
            Node::Sum(_, parts) => parts
                .iter()
                .fold(0, |all, &(atom, _)| all | self.variables(atom)),
            Node::Variable(index) => 1 << index,
            Node::Apply(_, x, y) => self.variables(*x) | self.variables(*y),
            Node::Pi | Node::Unknown(_) => 0,
        }
    }

    pub(crate) fn variable(&mut self, index: usize) -> Term {
        self.intern(Node::Variable(index))
    }

    pub(crate) fn unknown(&mut self, unknown: Unknown) -> Term {
        self.intern(Node::Unknown(unknown))
    }

    /// The `x` of a term that is `function(x)`.
    pub(crate) fn operand_of(&self, function: Function, term: Term) -> Option<Term> {
        match self.node(term) {
            Node::Apply(found, x, _) if *found == function => Some(*x),
            _ => None,
        }
    }
}
