//! Tables for a terminal.

use super::Row;
use super::columns::{align, fitted, paragraph};
use super::digits::{bracket, ends};
use super::exit::phase_rows;
use crate::kernel::enclosure::decimal;

fn cells(row: &Row) -> Vec<String> {
    let outcome = row.outcome;
    let enclosure = row.enclosure()
        + &row
            .rounding()
            .map(|how| format!("  ({how})"))
            .unwrap_or_default();
    vec![
        outcome.id().into(),
        outcome.verdict().to_string(),
        outcome.statement().into(),
        enclosure,
    ]
}

fn table(rows: &[Row]) -> String {
    let lines = align(&rows.iter().map(cells).collect::<Vec<_>>());
    let with_details = |(line, row): (String, &Row)| {
        row.details()
            .iter()
            .fold(line, |all, detail| all + &paragraph(detail, 6, 2))
    };
    lines.into_iter().zip(rows).map(with_details).collect()
}

/// Every claim, with all its details.
pub(crate) fn claims(rows: &[Row]) -> String {
    rows.chunk_by(|a, b| a.file() == b.file())
        .map(|file| table(file) + "\n")
        .collect()
}

/// The answer of `eval` or `cost`. Moves count from 1, as in messages and in `time` and `place`.
pub(crate) fn value(row: &Row) -> String {
    let (enclosure, phases) = (row.enclosure(), phase_rows(row.outcome, row.strategy));
    let Some(worst) = row.exit() else {
        return if enclosure.is_empty() {
            enclosure
        } else {
            enclosure + "\n"
        };
    };
    let mut rows = vec![
        ["finder", "leaver", "move", "worst cost", "at time"]
            .map(String::from)
            .to_vec(),
    ];
    rows.extend(phases.iter().map(|phase| {
        let number = if phase.is_resting {
            "at rest".into()
        } else {
            (phase.leg + 1).to_string()
        };
        let cost = bracket(ends(&phase.cost, row.outcome.digits() + 3));
        vec![
            phase.exit.finder.into(),
            phase.exit.leaver.into(),
            number,
            cost,
            decimal::about(&phase.exit.time, 12),
        ]
    }));
    let worst = fitted(&format!("worst  {}", worst.describe(row.outcome)));
    format!("cost   {enclosure}\n{worst}\n{}", align(&rows).concat())
}
