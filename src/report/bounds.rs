//! Bounds on `optimum(n)`: those that the claims state, and what they show of each other.

use super::Row;
use crate::engine::Checked;
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::{Arithmetic, Interval, Node, Term, Terms, Unknown, decimal};
use crate::kernel::language::{Argument, Assertion};
use rug::float::Round;
use rug::{Float, Rational};

/// A larger bound has no place in a chart.
const LARGEST: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    fn shown_by(argument: Argument) -> Self {
        if argument == Argument::Strategy {
            Self::Upper
        } else {
            Self::Lower
        }
    }
}

/// The number in a bound, enclosed between two rationals.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BoundValue([Rational; 2]);

impl BoundValue {
    pub(super) fn exact(value: &Rational) -> Self {
        Self([value.clone(), value.clone()])
    }

    fn within(value: &Interval) -> Option<Self> {
        let exact = |end: &Float| {
            end.get_exp()
                .is_none_or(|exponent| exponent.abs() < 1000)
                .then(|| end.to_rational())?
        };
        Some(Self([exact(value.lo())?, exact(value.hi())?]))
    }

    pub(crate) fn to_f64(&self) -> f64 {
        self.0[0].to_f64()
    }

    /// The decimal that it equals, if that is short.
    pub(crate) fn short(&self) -> Option<String> {
        decimal::exact(&self.0[0]).filter(|exact| self.0[0] == self.0[1] && exact.len() <= 14)
    }

    /// The decimal itself if it is short, and else rounded so that the bound only gets weaker.
    pub(super) fn text(&self, side: Side) -> String {
        let (end, round) = if side == Side::Lower {
            (&self.0[0], Round::Down)
        } else {
            (&self.0[1], Round::Up)
        };
        self.short().unwrap_or_else(|| {
            decimal::rounded(&Float::with_val_round(128, end, round).0, 7, round)
        })
    }

    /// Orders bounds from the strongest.
    fn weakness(&self, side: Side) -> Rational {
        if side == Side::Lower {
            -self.0[0].clone()
        } else {
            self.0[1].clone()
        }
    }

    /// Whether this bound is surely at least as strong as the other.
    pub(super) fn implies(&self, other: &Self, side: Side) -> bool {
        if side == Side::Lower {
            self.0[0] >= other.0[1]
        } else {
            self.0[1] <= other.0[0]
        }
    }
}

/// A claim that bounds a strategy's cost from above, or the optimum from either side.
#[derive(Clone)]
pub(crate) struct ClaimedBound<'a> {
    pub(crate) row: Row<'a>,
    pub(crate) side: Side,
    pub(crate) level: BoundValue,
    /// The `n` of the `optimum(n)` that it bounds. A cost with several leavers is of another
    /// problem.
    pub(crate) servants: Option<usize>,
}

/// Whether the term is the worst-case cost of the file's robots.
pub(crate) fn is_cost(term: Term, terms: &Terms) -> bool {
    *terms.node(term) == Node::Unknown(Unknown::Cost(None))
}

impl<'a> ClaimedBound<'a> {
    /// `terms` are those of the claim's file.
    pub(crate) fn of(row: Row<'a>, terms: &Terms) -> Option<Self> {
        let result = row.outcome.result();
        let of_strategy = row
            .strategy
            .robots
            .len()
            .checked_sub(1)
            .filter(|_| row.strategy.leavers.len() == 1);
        let (side, servants, term, enclosure) = match row.outcome.claim().assertion {
            Assertion::Optimum {
                servants,
                bound,
                argument,
            } => (
                Side::shown_by(argument),
                Some(servants),
                bound,
                result.value.clone(),
            ),
            Assertion::Attainable { servants, bound } => {
                (Side::Upper, Some(servants), bound, result.value.clone())
            }
            Assertion::Compare {
                left,
                relation,
                right,
            } if relation.is_below && is_cost(left, terms) => {
                let sum = result
                    .value
                    .as_ref()
                    .zip(result.margin.as_ref())
                    .map(|(cost, margin)| cost.add(margin));
                (Side::Upper, of_strategy, right, sum)
            }
            Assertion::Compare {
                left,
                relation,
                right,
            } if !relation.is_below && is_cost(right, terms) => {
                (Side::Upper, of_strategy, left, result.value.clone())
            }
            _ => return None,
        };
        let level = terms
            .as_rational(term)
            .map(BoundValue::exact)
            .or_else(|| BoundValue::within(&enclosure?))?;
        (level.to_f64().abs() <= LARGEST).then_some(Self {
            row,
            side,
            level,
            servants,
        })
    }

    fn text(&self) -> String {
        self.level.text(self.side)
    }

    pub(super) fn is_proved(&self) -> bool {
        self.row.outcome.verdict() == Verdict::Proved
    }
}

/// All bounds among the claims of a report.
pub(crate) struct Bounds<'a>(pub(super) Vec<ClaimedBound<'a>>);

impl<'a> Bounds<'a> {
    pub(crate) fn of(files: impl IntoIterator<Item = &'a Checked>) -> Self {
        let bounds = |file: &'a Checked| {
            Row::all(file, "")
                .into_iter()
                .filter_map(|row| ClaimedBound::of(row, &file.claim_set.terms))
        };
        Self(files.into_iter().flat_map(bounds).collect())
    }

    /// Among equals, a proved claim is preferred, and then the first.
    pub(super) fn strongest(
        &self,
        servants: usize,
        side: Side,
        wanted: impl Fn(&ClaimedBound) -> bool,
    ) -> Option<&ClaimedBound<'a>> {
        let candidates = self
            .0
            .iter()
            .filter(|b| b.servants == Some(servants) && b.side == side && wanted(b));
        candidates.min_by_key(|bound| (bound.level.weakness(side), !bound.is_proved()))
    }

    /// A claim whose verdict shows that no strategy meets this upper bound.
    pub(super) fn excluding(
        &self,
        servants: usize,
        level: &BoundValue,
    ) -> Option<&ClaimedBound<'a>> {
        let is_above = |floor: &ClaimedBound| floor.is_proved() && floor.level.0[0] > level.0[1];
        let is_unmet = |bound: &ClaimedBound| {
            bound.row.outcome.is_refuted_by_tree() && level.implies(&bound.level, Side::Upper)
        };
        self.strongest(servants, Side::Upper, is_unmet)
            .or_else(|| self.strongest(servants, Side::Lower, is_above))
    }

    fn stated_by(&self, row: &Row) -> Option<&ClaimedBound<'a>> {
        self.0
            .iter()
            .find(|bound| bound.row.outcome.id() == row.outcome.id())
    }

    /// Whether the claim says that the cost of its file's strategy is at most something.
    pub(crate) fn is_on_cost(&self, row: &Row) -> bool {
        self.stated_by(row).is_some() && row.method().is_none()
    }

    /// What the other claims show of a bound that its own strategy misses: a sentence, and the
    /// claim that it cites.
    pub(crate) fn bound_by_other_claims(&self, row: &Row) -> Option<(String, Row<'a>)> {
        let bound = self.stated_by(row)?;
        let servants = bound
            .servants
            .filter(|_| row.outcome.verdict() == Verdict::Refuted)?;
        if !self.is_on_cost(row) {
            return None;
        }
        if let Some(obstacle) = self.excluding(servants, &bound.level) {
            let least = if obstacle.side == Side::Lower {
                "at least"
            } else {
                "more than"
            };
            return Some((
                format!(
                    "No strategy meets it: each costs {least} {}",
                    obstacle.level.text(Side::Lower)
                ),
                obstacle.row,
            ));
        }
        let best = self.strongest(servants, Side::Upper, |other| other.is_proved())?;
        let same = self.strongest(servants, Side::Upper, |other| {
            other.is_proved() && other.level == bound.level
        });
        Some(match best.level.implies(&bound.level, Side::Upper) {
            true => {
                let other = same
                    .filter(|same| same.level.implies(&bound.level, Side::Upper))
                    .unwrap_or(best);
                (
                    "The bound itself holds, by another strategy".into(),
                    other.row,
                )
            }
            false => {
                let text = best.text();
                (
                    format!(
                        "The bound is unproved, not shown impossible; the best proved here is \
                         {text}"
                    ),
                    best.row,
                )
            }
        })
    }
}
