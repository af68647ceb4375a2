//! Whether a claim says less than it did in a baseline, though it has the same verdict.

use super::Row;
use super::digits::{bracket, ends};
use super::wording::Wording;
use crate::input::baseline::{EarlierClaim, PrintedEnd, is_below, texts};
use crate::kernel::certificate::Verdict;
use crate::kernel::enclosure::Interval;
use crate::kernel::language::Assertion;

/// What it was and what it is now, if it is weaker. A refutation is weaker if it refutes a stronger
/// claim. `wordings` are the earlier one and the present one, if the text has changed.
pub(super) fn since(
    earlier: &EarlierClaim,
    row: &Row,
    wordings: Option<(Wording, Wording)>,
) -> Option<[String; 2]> {
    let is_proved = match earlier.verdict {
        Verdict::Proved => true,
        Verdict::Refuted => false,
        Verdict::Undecided | Verdict::Argued => return None,
    };
    let now = row.outcome.statement();
    let reworded = earlier.statement.as_deref().filter(|&was| was != now);
    let is_weaker_as_written = wordings.is_some_and(|(was, now)| {
        if is_proved {
            now.says_less_than(&was)
        } else {
            was.says_less_than(&now)
        }
    });
    let by_value = by_claimed_bound(earlier, row).or_else(|| by_margin(earlier, row, is_proved));
    match reworded {
        Some(was) if is_weaker_as_written || by_value.is_some() => Some([was.into(), now.into()]),
        _ => by_value,
    }
}

/// The ends of an enclosure, to as many digits as a baseline of this run would have.
fn printed_ends(value: &Interval, row: &Row) -> [Option<PrintedEnd>; 2] {
    ends(value, row.outcome.digits() + 3).map(|end| PrintedEnd::try_from(end?).ok())
}

/// The enclosure of `optimum(n)` or `polygon(n, m)` is the claimed bound itself, and so must not
/// grow.
fn by_claimed_bound(earlier: &EarlierClaim, row: &Row) -> Option<[String; 2]> {
    let (Assertion::Optimum { .. } | Assertion::Attainable { .. } | Assertion::Polygon { .. }) =
        row.outcome.claim().assertion
    else {
        return None;
    };
    let [least, most] = printed_ends(row.outcome.result().value.as_ref()?, row);
    let has_fallen =
        earlier.lo.is_some() && (row.outcome.lo().is_none() || is_below(&most, &earlier.lo));
    let has_risen =
        earlier.hi.is_some() && (row.outcome.hi().is_none() || is_below(&earlier.hi, &least));
    (has_fallen || has_risen).then(|| [bracket(texts([&earlier.lo, &earlier.hi])), row.enclosure()])
}

/// This finds a bound that is a formula, or has a name in `[let]`.
fn by_margin(earlier: &EarlierClaim, row: &Row, is_proved: bool) -> Option<[String; 2]> {
    let margin = row.outcome.result().margin.as_ref()?;
    let [least, most] = printed_ends(margin, row);
    let has_grown = if is_proved {
        is_below(&earlier.margin.hi, &least)
    } else {
        is_below(&most, &earlier.margin.lo)
    };
    let was = texts([&earlier.margin.lo, &earlier.margin.hi]);
    has_grown.then(|| [was, ends(margin, 6)].map(|ends| format!("a margin of {}", bracket(ends))))
}
