//! Lays out tables and paragraphs for the width of the terminal.

use super::inert;
use crate::input::wrap::{self, PAGE_WIDTH};
use console::{Term, measure_text_width};
use std::sync::LazyLock;

/// A longer cell pushes its own row along, instead of widening the column.
const WIDEST_COLUMN: usize = 44;
/// Cells that do not fit are wrapped beside the others if that leaves them a wide column, and else
/// go below them.
const BELOW_INDENT: usize = 6;
const GAP: &str = "  ";
/// No layout is of use in fewer columns.
const NARROWEST: usize = 40;

/// `COLUMNS`, or else the terminal's. Output to a pipe or a file has no width, and keeps each row
/// on one line.
static WIDTH: LazyLock<usize> = LazyLock::new(|| {
    let asked = std::env::var("COLUMNS")
        .ok()
        .and_then(|columns| columns.parse().ok())
        .filter(|&columns| columns > 0);
    let of_terminal = || {
        Term::stdout()
            .size_checked()
            .map(|(_, columns)| usize::from(columns))
    };
    asked
        .or_else(of_terminal)
        .map_or(usize::MAX, |columns| columns.max(NARROWEST))
});

/// The text of each row, with aligned columns. It is one line, if that fits.
pub(crate) fn align(rows: &[Vec<String>]) -> Vec<String> {
    let rows: Vec<Vec<String>> = rows
        .iter()
        .map(|row| row.iter().map(|cell| inert(cell)).collect())
        .collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| measure_text_width(&row[column]))
            .filter(|&width| width <= WIDEST_COLUMN)
            .max()
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len))
        .map(|column| width(column).unwrap_or(0))
        .collect();
    let fitting = (1..=widths.len())
        .rfind(|&count| widths[..count].iter().sum::<usize>() + count * GAP.len() <= *WIDTH);
    rows.iter()
        .map(|row| lay_out(row, &widths[..fitting.unwrap_or(0)]))
        .collect()
}

/// Puts as many cells side by side as have a width and fit, and wraps each of the others.
fn lay_out(row: &[String], widths: &[usize]) -> String {
    let (mut line, mut placed) = (String::new(), 0);
    for (cell, &width) in row.iter().zip(widths) {
        let length = measure_text_width(cell);
        if measure_text_width(&line) + GAP.len() + length > *WIDTH {
            break;
        }
        line.extend([GAP, cell, &" ".repeat(width.saturating_sub(length))]);
        placed += 1;
    }
    let rest = || row[placed..].iter().filter(|cell| !cell.is_empty());
    let beside = measure_text_width(&line) + GAP.len();
    let longest = rest()
        .map(|cell| measure_text_width(cell))
        .max()
        .unwrap_or(0);
    let is_beside = placed == 0 || beside + longest.min(WIDEST_COLUMN) <= *WIDTH;
    let indent = if is_beside { beside } else { BELOW_INDENT };
    let mut wrapped = rest().flat_map(|cell| wrap::paragraph_within(*WIDTH, cell, indent, 0));
    if let Some(first) = is_beside.then(|| wrapped.next()).flatten() {
        line.extend([GAP, first.trim_start()]);
    }
    std::iter::once(line)
        .chain(wrapped)
        .map(|line| line.trim_end().to_owned() + "\n")
        .collect()
}

/// Lines that begin so far in, and after the first by `hang` more.
pub(crate) fn paragraph(text: &str, indent: usize, hang: usize) -> String {
    wrap::paragraph_within(PAGE_WIDTH.min(*WIDTH), text, indent, hang).join("\n") + "\n"
}

/// Lines of prose, each broken only if the terminal is too narrow for it.
pub(crate) fn fitted(text: &str) -> String {
    let fit = |line: &str| match measure_text_width(line) <= *WIDTH {
        true => format!("{line}\n"),
        false => wrap::paragraph_within(*WIDTH, line, 0, 0).join("\n") + "\n",
    };
    text.lines().map(fit).collect()
}
