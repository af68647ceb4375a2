//! The table of claims in Markdown and LaTeX, to paste into a review.

use super::{Row, terminal};
use crate::certificate::Verdict;
use crate::statement::plain_spelling;
use std::collections::HashSet;

const HEADINGS: [&str; 4] = ["Claim", "Statement", "Verdict", "Enclosure and remarks"];
/// Shares of the line for the LaTeX columns, and about how many characters a line holds in each.
const COLUMNS: [(f64, usize); 4] = [(0.21, 16), (0.27, 19), (0.11, 10), (0.41, 32)];
/// A `tabular` cannot cross a page, so a new one starts after about this many lines.
const LINES_IN_A_TABULAR: usize = 30;

enum Span {
    Words(String),
    Code(String),
}

/// Each span is a line of its cell.
fn cells(row: &Row) -> [Vec<Span>; 4] {
    let words = |text: &str| Span::Words(terminal::inert(text));
    let code = |text: &str| Span::Code(terminal::inert(text));
    let statement = row.outcome.statement();
    let enclosure = Some(row.enclosure()).filter(|enclosure| !enclosure.is_empty());
    let remarks = row.rounding().map(String::from).into_iter().chain(row.details()).map(|remark| words(&remark));
    [
        row.source().map(words).into_iter().chain([code(row.outcome.id())]).collect(),
        vec![if row.argument().is_some() { words(statement) } else { code(statement) }],
        vec![words(&row.outcome.verdict().to_string())],
        enclosure.as_deref().map(code).into_iter().chain(remarks).collect(),
    ]
}

/// The headlines, then the ranked findings, then whatever is undecided: each claim once.
pub(crate) fn highlights<'a>(rows: &[Row<'a>]) -> Vec<Row<'a>> {
    let findings = terminal::findings(rows).into_iter().filter(|row| row.outcome.claim().remarks.rank.is_some());
    let undecided = rows.iter().copied().filter(|row| row.outcome.verdict() == Verdict::Undecided);
    let mut seen = HashSet::new();
    let chosen = terminal::headlines(rows).into_iter().chain(findings).chain(undecided);
    chosen.filter(|row| seen.insert(row.outcome.id())).collect()
}

fn markdown_span(span: &Span) -> String {
    match span {
        Span::Code(text) if !text.contains(['`', '|', '\\']) && !text.trim().is_empty() => format!("`{text}`"),
        Span::Code(text) | Span::Words(text) => {
            let escape = |c: char| match c {
                '<' => "&lt;".into(),
                '>' => "&gt;".into(),
                '&' => "&amp;".into(),
                '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{c}"),
                _ => c.to_string(),
            };
            // An address would otherwise become a link.
            text.chars().map(escape).collect::<String>().replace("://", "\\://").replace("www.", "www\\.")
        }
    }
}

/// A GitHub-flavoured table of `rows`, above the sentence `tally`.
pub(crate) fn markdown(rows: &[Row], tally: &str) -> String {
    let line = |cells: [String; 4]| format!("| {} |\n", cells.join(" | "));
    let cell = |spans: Vec<Span>| spans.iter().map(markdown_span).collect::<Vec<_>>().join("; ");
    let body: String = rows.iter().map(|row| line(cells(row).map(cell))).collect();
    format!("{}|---|---|---|---|\n{body}\n{tally}.\n", line(HEADINGS.map(String::from)))
}

/// Text that any LaTeX engine sets as it stands, with no package.
fn latex_text(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '#' | '$' | '%' | '&' => escaped.extend(['\\', c]),
            // Only the typewriter font has these in every encoding.
            '\\' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"' => {
                escaped += &format!("\\texttt{{\\symbol{{{}}}}}", u32::from(c));
            }
            // The braces keep a ligature from forming.
            '`' => escaped += "{}`{}",
            '-' | '/' | '*' | '+' | '(' | ',' => escaped += &format!("{c}\\hspace{{0pt}}"),
            ' '..='~' => escaped.push(c),
            'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => escaped.push(c),
            _ => escaped += &plain_spelling(c).map_or_else(|| format!("[U+{:04X}]", u32::from(c)), latex_text),
        }
    }
    escaped
}

fn latex_cell(spans: &[Span]) -> String {
    let lines = spans.iter().map(|span| match span {
        Span::Words(text) => latex_text(text),
        Span::Code(text) => format!("\\texttt{{{}}}", latex_text(text)),
    });
    format!("\\raggedright {}", lines.collect::<Vec<_>>().join("\\par "))
}

fn height(cells: &[Vec<Span>; 4]) -> usize {
    let lines = |spans: &[Span], width: usize| -> usize {
        spans.iter().map(|(Span::Words(text) | Span::Code(text))| text.len().div_ceil(width)).sum()
    };
    cells.iter().zip(COLUMNS).map(|(spans, (_, width))| lines(spans, width)).max().unwrap_or(0)
}

/// Tables of `rows` as wide as the line, above the sentence `tally`.
pub(crate) fn latex(rows: &[Row], tally: &str) -> String {
    let columns = COLUMNS.map(|(share, _)| format!("p{{\\dimexpr{share}\\linewidth-2\\tabcolsep\\relax}}")).concat();
    let headings = HEADINGS.map(|heading| format!("\\textbf{{{heading}}}")).join(" & ");
    let begin = format!("\\noindent\\begin{{tabular}}{{{columns}}}\n\\hline\n{headings} \\tabularnewline\n\\hline\n");
    let end = "\\end{tabular}\\par\\medskip\n";
    let (mut text, mut lines) = (format!("\\begingroup\\footnotesize\n{begin}"), 0);
    for cells in rows.iter().map(cells) {
        if lines > 0 && lines + height(&cells) > LINES_IN_A_TABULAR {
            (text, lines) = (text + end + &begin, 0);
        }
        lines += height(&cells);
        text += &format!("{} \\tabularnewline\n\\hline\n", cells.map(|spans| latex_cell(&spans)).join(" &\n  "));
    }
    format!("{text}{end}\\noindent {tally}.\\par\n\\endgroup\n")
}
