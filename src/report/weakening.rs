//! Whether a claim says less than it did in a baseline, though it has the same verdict.

use super::Row;
use super::digits::{bracket, ends};
use crate::input::baseline::{EarlierClaim, End};
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::Interval;
use crate::kernel::enclosure::decimal::Decimal;
use crate::kernel::statement::{Assertion, Expression, Sentence, Syntax, Text};
use rug::Rational;

/// What it was and what it is now, if it is weaker. A refutation is weaker if it refutes a stronger claim.
pub(super) fn since(earlier: &EarlierClaim, row: &Row) -> Option<[String; 2]> {
    let is_proved = match earlier.verdict {
        Verdict::Proved => true,
        Verdict::Refuted => false,
        Verdict::Undecided | Verdict::Argued => return None,
    };
    let now = row.outcome.statement();
    let reworded = earlier.statement.as_deref().filter(|&was| was != now);
    let is_weaker_as_written =
        reworded.is_some_and(|was| if is_proved { says_less(now, was) } else { says_less(was, now) });
    let by_value = by_bound_on_game(earlier, row).or_else(|| by_margin(earlier, row, is_proved));
    match reworded {
        Some(was) if is_weaker_as_written || by_value.is_some() => Some([was.into(), now.into()]),
        _ => by_value,
    }
}

/// The ends of an enclosure, to as many digits as a baseline of this run would have.
fn printed_ends(value: &Interval, row: &Row) -> [Option<End>; 2] {
    ends(value, row.outcome.digits() + 3).map(|end| End::try_from(end?).ok())
}

fn is_below(low: &Option<End>, high: &Option<End>) -> bool {
    matches!((low, high), (Some(low), Some(high)) if low.is_below(high))
}

fn texts(ends: [&Option<End>; 2]) -> [Option<String>; 2] {
    ends.map(|end| end.as_ref().map(|end| end.text.clone()))
}

/// The enclosure of `optimum(n)` or `polygon(n, m)` is the claimed bound itself, and so must not grow.
fn by_bound_on_game(earlier: &EarlierClaim, row: &Row) -> Option<[String; 2]> {
    let (Assertion::Optimum { .. } | Assertion::Attainable { .. } | Assertion::Polygon { .. }) =
        row.outcome.claim().assertion
    else {
        return None;
    };
    let [least, most] = printed_ends(row.outcome.finding().value.as_ref()?, row);
    let has_fallen = earlier.lo.is_some() && (row.outcome.lo().is_none() || is_below(&most, &earlier.lo));
    let has_risen = earlier.hi.is_some() && (row.outcome.hi().is_none() || is_below(&earlier.hi, &least));
    (has_fallen || has_risen).then(|| [bracket(texts([&earlier.lo, &earlier.hi])), row.enclosure()])
}

/// This finds a bound that is a formula, or has a name in `[let]`.
fn by_margin(earlier: &EarlierClaim, row: &Row, is_proved: bool) -> Option<[String; 2]> {
    let margin = row.outcome.finding().margin.as_ref()?;
    let [least, most] = printed_ends(margin, row);
    let has_grown = if is_proved { is_below(&earlier.margin.hi, &least) } else { is_below(&most, &earlier.margin.lo) };
    let was = texts([&earlier.margin.lo, &earlier.margin.hi]);
    has_grown.then(|| [was, ends(margin, 6)].map(|ends| format!("a margin of {}", bracket(ends))))
}

/// What a claim's text says of a quantity from one side.
enum Limit {
    Absent,
    Formula,
    Number { value: Rational, is_strict: bool },
}

/// Whether `claim` drops a limit that `other` has, or has a looser number for it.
fn says_less(claim: &str, other: &str) -> bool {
    let (Some([lower, upper]), Some([other_lower, other_upper])) = (limits(claim), limits(other)) else { return false };
    is_looser(lower, other_lower, -1) || is_looser(upper, other_upper, 1)
}

/// `outward` is 1 for upper limits, and -1 for lower ones.
fn is_looser(limit: Limit, other: Limit, outward: i32) -> bool {
    match (limit, other) {
        (Limit::Absent, Limit::Formula | Limit::Number { .. }) => true,
        (Limit::Number { value, is_strict }, Limit::Number { value: other_value, is_strict: is_other_strict }) => {
            (value * outward, !is_strict) > (other_value * outward, !is_other_strict)
        }
        _ => false,
    }
}

/// The lower and the upper limit. `None` unless a side is a plain number, or the claim is a chain.
fn limits(claim: &str) -> Option<[Limit; 2]> {
    let (mut sides, mut relations) = match Sentence::parse(&Text::alone(claim)).ok()? {
        Sentence::Inequalities { sides, relations } => (sides, relations),
        Sentence::Printed { printed, .. } => {
            let printed = literal(&printed)?;
            let limit =
                |side: i32| Limit::Number { value: printed.value() + printed.last_place() * side, is_strict: true };
            return Some([-1, 1].map(limit));
        }
    };
    if !relations[0].is_below {
        sides.reverse();
        relations.reverse();
    }
    let limit = |side: &Expression, is_strict| {
        literal(side).map_or(Limit::Formula, |number| Limit::Number { value: number.value(), is_strict })
    };
    let lower = limit(sides.first()?, relations.first()?.is_strict);
    let upper = limit(sides.last()?, relations.last()?.is_strict);
    match (lower, upper) {
        (lower, upper) if sides.len() > 2 => Some([lower, upper]),
        (Limit::Formula, upper @ Limit::Number { .. }) => Some([Limit::Absent, upper]),
        (lower @ Limit::Number { .. }, Limit::Formula) => Some([lower, Limit::Absent]),
        _ => None,
    }
}

fn literal(side: &Expression) -> Option<Decimal> {
    match &side.syntax {
        Syntax::Number(literal) => Some(literal.decimal.clone()),
        Syntax::Negative(size) => literal(size).map(|size| Decimal { digits: -size.digits, ..size }),
        _ => None,
    }
}
