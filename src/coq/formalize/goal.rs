//! What a claim becomes in Coq.

use super::bound::CoqBound;
use super::omission::Omission;
use crate::coq::shared::CoqExpression;
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::kernel::enclosure::{Deadline, Node, Term, Unknown};
use crate::kernel::language::{Argument, Assertion, ClaimSet, Comparison};
use crate::kernel::model::Strategy;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BoundKind {
    /// So many robots must reach the exit.
    Upper {
        leavers: usize,
    },
    Lower,
    /// No strategy meets the bound.
    Unachievable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct BoundGoal {
    pub(super) kind: BoundKind,
    pub(super) servants: usize,
    pub(super) bound: CoqBound,
}

impl BoundGoal {
    /// Only a bound that the kernel has proved, or has refuted by a tree, is a goal.
    pub(super) fn of(
        outcome: &Outcome,
        claim_set: &ClaimSet,
        deadline: Deadline,
    ) -> Result<Self, Omission> {
        match (
            outcome.verdict(),
            form(&outcome.claim().assertion, claim_set),
        ) {
            (Verdict::Undecided, _) => Err(Omission::Undecided(
                outcome.reason().unwrap_or_default().into(),
            )),
            (verdict, Some((kind, servants, bound)))
                if verdict == Verdict::Proved || outcome.is_refuted_by_tree() =>
            {
                Ok(Self {
                    kind,
                    servants,
                    bound: CoqBound::of(bound, claim_set, deadline)?,
                })
            }
            _ => Err(Omission::NotABound),
        }
    }

    /// The proposition, with this Coq expression for the bound.
    pub(super) fn proposition(&self, bound: &CoqExpression) -> String {
        let servants = self.servants;
        match self.kind {
            BoundKind::Upper { leavers: 1 } => format!("achievable {servants} {bound}"),
            BoundKind::Upper { leavers } => format!("achievable_for {leavers} {servants} {bound}"),
            BoundKind::Lower => format!("lower_bound {servants} {bound}"),
            BoundKind::Unachievable => format!("~ achievable {servants} {bound}"),
        }
    }

    /// The lemma that passes from a stronger bound to this one.
    pub(super) fn weakening(&self) -> &'static str {
        match self.kind {
            BoundKind::Upper { leavers: 1 } => "Sanity.achievable_weaken",
            BoundKind::Upper { .. } => "Sanity.achievable_for_weaken",
            BoundKind::Lower => "Sanity.lower_bound_weaken",
            BoundKind::Unachievable => "Sanity.unachievable_weaken",
        }
    }
}

/// The kind, the number of servants and the bound.
fn form(assertion: &Assertion, claim_set: &ClaimSet) -> Option<(BoundKind, usize, Term)> {
    match *assertion {
        // The optimum is the queen's, and any robot that must leave will do for a queen.
        Assertion::Optimum {
            servants,
            bound,
            argument: Argument::Strategy,
        } => Some((BoundKind::Upper { leavers: 1 }, servants, bound)),
        Assertion::Optimum {
            servants, bound, ..
        } => Some((BoundKind::Lower, servants, bound)),
        Assertion::Attainable { servants, bound } => {
            Some((BoundKind::Unachievable, servants, bound))
        }
        _ => {
            let Strategy { robots, leavers } = &claim_set.strategy;
            above_cost(assertion, claim_set).map(|bound| {
                (
                    BoundKind::Upper {
                        leavers: leavers.len(),
                    },
                    robots.len() - 1,
                    bound,
                )
            })
        }
    }
}

/// The B of `cost <= B`, which may be strict, mirrored, or a link of a chain.
fn above_cost(assertion: &Assertion, claim_set: &ClaimSet) -> Option<Term> {
    let of_link = |link: &Comparison| {
        let Comparison {
            left,
            relation,
            right,
        } = *link;
        let (lower, upper) = if relation.is_below {
            (left, right)
        } else {
            (right, left)
        };
        (*claim_set.terms.node(lower) == Node::Unknown(Unknown::Cost(None))).then_some(upper)
    };
    match *assertion {
        Assertion::Compare {
            left,
            relation,
            right,
        } => of_link(&Comparison {
            left,
            relation,
            right,
        }),
        Assertion::Chain(ref links) => links.iter().find_map(of_link),
        _ => None,
    }
}

pub(super) fn is_bound(outcome: &Outcome, claim_set: &ClaimSet) -> bool {
    form(&outcome.claim().assertion, claim_set).is_some()
}

pub(super) fn limit_of_cost(outcome: &Outcome, claim_set: &ClaimSet) -> Option<Term> {
    above_cost(&outcome.claim().assertion, claim_set)
}
