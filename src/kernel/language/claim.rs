//! Claims: what each asserts, and what is said about it.

use crate::kernel::enclosure::Term;
use crate::kernel::enclosure::decimal::Decimal;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Relation {
    /// Whether the left side is said to be the lower one.
    pub(crate) is_below: bool,
    pub(crate) is_strict: bool,
}

impl Relation {
    /// The same relation with its sides exchanged.
    pub(crate) fn mirrored(self) -> Self {
        Self {
            is_below: !self.is_below,
            ..self
        }
    }
}

/// `left relation right`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison {
    pub(crate) left: Term,
    pub(crate) relation: Relation,
    pub(crate) right: Term,
}

/// How a bound on `optimum(n)` is to be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    /// A lower bound, from a tree of cases: who finds each point, and in what order.
    Insertion,
    /// A lower bound, from how little of the circle the queen can search.
    Perimeter,
    /// A lower bound, from all orders of visits to a regular polygon.
    /// With the queen's `share`, a rational from 0 to 1, it is the sharp game.
    Polygon {
        vertices: usize,
        share: Option<Term>,
    },
    /// An upper bound, from the robots of this file.
    Strategy,
}

/// | Variant | As written |
/// |---|---|
/// | `Compare` | `left <= right`, and so on |
/// | `Chain` | `a < b <= c`, and so on: two or more comparisons, which all hold |
/// | `Printed` | `left ~ printed` |
/// | `Optimum` | `optimum(servants) >= bound`, or `<=` by [`Argument::Strategy`] |
/// | `Attainable` | `optimum(servants) <= bound` or `<`, by insertion, which can only refute it |
/// | `Polygon` | `polygon(servants, vertices) >= bound` |
/// | `Argued` | Prose, with its written argument |
/// | `Value`, `Costs` | Not claims of a file, but the questions of `eval` and `cost` |
///
/// In the game of `Polygon`, the exit is a vertex, and the robots start anywhere.
#[derive(Clone, Debug)]
pub(crate) enum Assertion {
    Compare {
        left: Term,
        relation: Relation,
        right: Term,
    },
    Chain(Vec<Comparison>),
    Printed {
        left: Term,
        printed: Decimal,
    },
    Optimum {
        servants: usize,
        bound: Term,
        argument: Argument,
    },
    Attainable {
        servants: usize,
        bound: Term,
    },
    Polygon {
        servants: usize,
        vertices: usize,
        bound: Term,
    },
    Argued(String),
    Value(Term),
    Costs,
}

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub(crate) key: String,
    /// As written.
    pub(crate) text: String,
    pub(crate) assertion: Assertion,
    /// Defined if and only if every expression in the claim is.
    pub(crate) guard: Term,
    pub(crate) remarks: Remarks,
}

impl Claim {
    /// How the labels of its evidence begin.
    pub(crate) fn label(key: &str) -> String {
        format!("claim {key}")
    }
}

/// What the author says about a claim. None of it bears on the verdict.
#[derive(Clone, Debug, Default)]
pub(crate) struct Remarks {
    pub(crate) source: Option<String>,
    pub(crate) note: Option<String>,
    /// The place of a finding in the list, from 1 for the gravest.
    pub(crate) rank: Option<u32>,
    pub(crate) rests_on: Vec<String>,
    pub(crate) expect: Option<Expectation>,
}

/// The verdict that the author expects, as in a regression test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expectation {
    Proved,
    Refuted,
}

impl Assertion {
    pub(crate) fn is_by_insertion(&self) -> bool {
        matches!(
            self,
            Self::Attainable { .. }
                | Self::Optimum {
                    argument: Argument::Insertion,
                    ..
                }
        )
    }

    pub(crate) fn is_by_polygon(&self) -> bool {
        matches!(
            self,
            Self::Polygon { .. }
                | Self::Optimum {
                    argument: Argument::Polygon { .. },
                    ..
                }
        )
    }
}
