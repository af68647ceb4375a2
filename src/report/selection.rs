//! Which claims a summary shows, and in what order.

use super::Row;
use crate::kernel::certificate::Verdict;
use crate::sorting::SharedSort;
use std::collections::HashSet;

const VERDICTS: [Verdict; 4] = [
    Verdict::Proved,
    Verdict::Refuted,
    Verdict::Undecided,
    Verdict::Argued,
];

fn with_verdict<'a>(rows: &[Row<'a>], verdict: Verdict) -> Vec<Row<'a>> {
    rows.iter()
        .copied()
        .filter(|row| row.outcome.verdict() == verdict)
        .collect()
}

pub(crate) fn tally(rows: &[Row]) -> String {
    let counts = VERDICTS.map(|verdict| (verdict, with_verdict(rows, verdict).len()));
    let counts: Vec<_> = counts
        .iter()
        .filter(|count| count.1 > 0)
        .map(|(verdict, count)| format!("{count} {verdict}"))
        .collect();
    format!(
        "{} claim{}: {}",
        rows.len(),
        if rows.len() == 1 { "" } else { "s" },
        counts.join(", ")
    )
}

/// A headline is a claim whose key is `bound`: the main result of its file.
pub(super) fn headlines<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    rows.iter().copied().filter(Row::is_headline).collect()
}

/// The refuted claims, gravest first. Those without a rank come last.
pub(super) fn refuted<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    let mut refuted = with_verdict(rows, Verdict::Refuted);
    refuted.shared_sort_by_key(|row| row.outcome.claim().remarks.rank.unwrap_or(u32::MAX));
    refuted
}

pub(super) fn undecided<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    with_verdict(rows, Verdict::Undecided)
}

/// The headlines, then the ranked refutations, then whatever is undecided: each claim once.
pub(crate) fn highlights<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    let ranked = refuted(rows).into_iter().filter(Row::is_ranked);
    let mut seen = HashSet::new();
    headlines(rows)
        .into_iter()
        .chain(ranked)
        .chain(undecided(rows))
        .filter(|row| seen.insert(row.outcome.id()))
        .collect()
}
