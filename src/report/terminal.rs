//! Tables for a terminal.

use super::digits::{bracket, ends};
use super::exit::phase_rows;
use super::selection::{findings, headlines, tally, undecided};
use super::{Row, inert, text};
use crate::enclosure::decimal;
use crate::files::natural_order;
use std::collections::BTreeMap;

/// A longer cell pushes its own row along, instead of widening the column.
const WIDEST_COLUMN: usize = 44;

/// One line for each row, with aligned columns.
fn align(rows: &[Vec<String>]) -> Vec<String> {
    let length = |cell: &String| cell.chars().count();
    let width = |column: usize| rows.iter().map(|row| length(&row[column])).filter(|&n| n <= WIDEST_COLUMN).max();
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(|column| width(column).unwrap_or(0)).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("  {:width$}", inert(cell)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

fn paragraph(text: &str, indent: usize) -> String {
    text::paragraph(text, indent, 2).join("\n") + "\n"
}

fn cells(row: &Row) -> Vec<String> {
    let outcome = row.outcome;
    let enclosure = row.enclosure() + &row.rounding().map(|how| format!("  ({how})")).unwrap_or_default();
    vec![outcome.id().into(), outcome.verdict().to_string(), outcome.statement().into(), enclosure]
}

fn table(rows: &[Row], details: impl Fn(&Row) -> Vec<String>) -> String {
    let lines = align(&rows.iter().map(cells).collect::<Vec<_>>());
    let with_details =
        |(line, row): (String, &Row)| details(row).iter().fold(line, |all, detail| all + &paragraph(detail, 6));
    lines.into_iter().zip(rows).map(with_details).collect()
}

/// Every claim, with all its details.
pub(crate) fn claims(rows: &[Row]) -> String {
    rows.chunk_by(|a, b| a.file() == b.file()).map(|file| table(file, |row| row.details()) + "\n").collect()
}

/// The section of the first number in a claim's source.
fn section(row: &Row) -> String {
    let source = row.source().unwrap_or_default();
    let words: Vec<&str> = source.split([' ', ',', ';']).collect();
    let numbered = words.windows(2).find(|pair| ["Theorem", "Lemma", "Section", "Definition"].contains(&pair[0]));
    numbered
        .and_then(|pair| pair[1].split('.').next())
        .map_or_else(|| "Other".into(), |number| format!("Section {number}"))
}

/// Headlines and findings, and the rest in counts.
pub(crate) fn summary(rows: &[Row]) -> String {
    let mut text = format!("Results\n{}", table(&headlines(rows), |_| Vec::new()));
    let (ranked, minor): (Vec<Row>, Vec<Row>) = findings(rows).into_iter().partition(Row::is_ranked);
    if !ranked.is_empty() {
        text += "\nFindings, gravest first\n";
    }
    for row in ranked {
        let source = row.source().map(|source| format!(" ({source})")).unwrap_or_default();
        text += &paragraph(&format!("{}{source}: {} is refuted", row.outcome.id(), row.outcome.statement()), 2);
        text.extend(
            row.details().iter().filter(|detail| !detail.starts_with("rests on")).map(|detail| paragraph(detail, 6)),
        );
    }
    if !minor.is_empty() {
        text += "\nAlso refuted\n";
        text += &paragraph(&minor.iter().map(|row| row.outcome.id()).collect::<Vec<_>>().join(", "), 2);
    }
    let undecided = undecided(rows);
    if !undecided.is_empty() {
        text += &format!("\nUndecided\n{}", table(&undecided, |row| row.details()));
    }
    let mut sections: BTreeMap<_, (String, Vec<Row>)> = BTreeMap::new();
    for row in rows {
        let name = section(row);
        sections.entry((name == "Other", natural_order(&name))).or_insert((name, Vec::new())).1.push(*row);
    }
    let counts: Vec<_> = sections.into_values().map(|(name, rows)| vec![name, tally(&rows)]).collect();
    text + "\nBy section\n" + &align(&counts).concat() + "\n"
}

/// The answer of `eval` or `cost`.
pub(crate) fn value(row: &Row) -> String {
    let (enclosure, phases) = (row.enclosure(), phase_rows(row.outcome, row.strategy));
    let Some(worst) = row.exit() else { return if enclosure.is_empty() { enclosure } else { enclosure + "\n" } };
    let mut rows = vec![["finder", "leaver", "phase", "worst cost", "at time"].map(String::from).to_vec()];
    rows.extend(phases.iter().map(|phase| {
        let number = if phase.is_resting { "at rest".into() } else { phase.phase.to_string() };
        let cost = bracket(ends(&phase.cost, row.outcome.digits() + 3));
        vec![phase.exit.finder.into(), phase.exit.leaver.into(), number, cost, decimal::about(&phase.exit.time, 12)]
    }));
    format!("cost   {enclosure}\nworst  {}\n\n{}", worst.describe(row.outcome), align(&rows).concat())
}
