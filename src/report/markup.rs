//! The tables of claims and of standings in Markdown and LaTeX, to paste into a review.

use super::standings::{self, Standings, StatementResult};
use super::{Row, inert};
use crate::kernel::language::plain_spelling;

/// About how many characters fill a line of the page.
const LINE_WIDTH: f64 = 76.0;
const LONGEST_WORD: usize = 22;
/// A `tabular` cannot cross a page, so a new one starts after about this many lines.
const LINES_IN_A_TABULAR: usize = 44;

enum Span {
    Words(String),
    Code(String),
}

/// Four cells, in each of which a span is a line, and remarks on them.
struct Entry {
    cells: [Vec<Span>; 4],
    remarks: Vec<String>,
}

pub(crate) struct Table {
    /// The last is that of the remarks.
    headings: [&'static str; 5],
    /// Of the line, for the columns in LaTeX.
    shares: [f64; 4],
    entries: Vec<Entry>,
    /// A sentence beneath the table, with no text from a claim file.
    footer: String,
}

impl Table {
    pub(crate) fn of_claims(rows: &[Row], footer: String) -> Self {
        Self {
            headings: ["Claim", "Says", "Verdict", "Enclosure", "Remarks"],
            shares: [0.29, 0.29, 0.13, 0.29],
            entries: rows
                .iter()
                .map(|row| Entry {
                    cells: cells(row),
                    remarks: remarks(row),
                })
                .collect(),
            footer,
        }
    }

    /// One for the theorems and one for the lemmas, if there are any.
    pub(crate) fn of_standings(standings: &Standings) -> Vec<Self> {
        let entry = |statement: &StatementResult| {
            let [cells @ .., why] = statement.cells().map(inert);
            Entry {
                cells: cells.map(|text| vec![Span::Words(text)]),
                remarks: vec![why],
            }
        };
        let table = |(kind, statements): (&str, &[StatementResult])| Self {
            headings: StatementResult::HEADINGS,
            shares: [0.2, 0.52, 0.15, 0.13],
            entries: statements.iter().map(entry).collect(),
            footer: format!("{kind}: {}", standings::tally(statements)),
        };
        let kinds = [
            ("Theorems", standings.theorems()),
            ("Lemmas", standings.lemmas()),
        ];
        kinds
            .into_iter()
            .filter(|(_, statements)| !statements.is_empty())
            .map(table)
            .collect()
    }
}

fn cells(row: &Row) -> [Vec<Span>; 4] {
    let words = |text: &str| Span::Words(inert(text));
    let code = |text: &str| Span::Code(inert(text));
    let claim_text = row.outcome.statement();
    let enclosure = Some(row.enclosure()).filter(|enclosure| !enclosure.is_empty());
    [
        row.source()
            .map(words)
            .into_iter()
            .chain([code(row.outcome.id())])
            .collect(),
        vec![if row.argument().is_some() {
            words(claim_text)
        } else {
            code(claim_text)
        }],
        vec![words(&row.outcome.verdict().to_string())],
        enclosure.as_deref().map(code).into_iter().collect(),
    ]
}

fn remarks(row: &Row) -> Vec<String> {
    let remarks = row
        .rounding()
        .map(String::from)
        .into_iter()
        .chain(row.details());
    remarks
        .map(|remark| inert(remark.trim_end_matches('.')))
        .collect()
}

fn markdown_span(span: &Span) -> String {
    match span {
        Span::Code(text) if !text.contains(['`', '|', '\\']) && !text.trim().is_empty() => {
            format!("`{text}`")
        }
        Span::Code(text) | Span::Words(text) => {
            let escape = |c: char| match c {
                '<' => "&lt;".into(),
                '>' => "&gt;".into(),
                '&' => "&amp;".into(),
                '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{c}"),
                _ => c.to_string(),
            };
            // An address would otherwise become a link.
            text.chars()
                .map(escape)
                .collect::<String>()
                .replace("://", "\\://")
                .replace("www.", "www\\.")
        }
    }
}

/// GitHub's flavour.
pub(crate) fn markdown(
    Table {
        headings,
        entries,
        footer,
        ..
    }: &Table,
) -> String {
    let line = |Entry { cells, remarks }: &Entry| {
        let remarks: Vec<Span> = remarks.iter().cloned().map(Span::Words).collect();
        let cell = |spans: &Vec<Span>| {
            spans
                .iter()
                .map(markdown_span)
                .collect::<Vec<_>>()
                .join("; ")
        };
        format!(
            "| {} | {} |\n",
            cells.each_ref().map(cell).join(" | "),
            cell(&remarks)
        )
    };
    let body: String = entries.iter().map(line).collect();
    format!(
        "| {} |\n|---|---|---|---|---|\n{body}\n{footer}.\n",
        headings.join(" | ")
    )
}

/// A character that LaTeX sets as it stands, with no package.
fn latex_character(c: char) -> String {
    match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        '"' | '“' | '”' => r"\texttt{\symbol{34}}".into(),
        '`' => "{}`{}".into(),
        '‘' | '’' => "'".into(),
        ' '..='~' => c.into(),
        'À'..='ÿ' if !"ÐðÞþ×÷".contains(c) => c.into(),
        _ => plain_spelling(c).map_or_else(|| format!("[U+{:04X}]", u32::from(c)), latex_text),
    }
}

/// Also lets a line break within a long word, and keeps `--` from becoming a dash.
fn latex_text(text: &str) -> String {
    let (mut escaped, mut previous, mut unbroken) = (String::new(), ' ', 0);
    for c in text.chars() {
        unbroken = if c == ' ' { 0 } else { unbroken + 1 };
        let is_joint = (previous == '-' && c == '-')
            || (unbroken > 8 && "/-".contains(previous) && c.is_alphabetic());
        if is_joint || unbroken > LONGEST_WORD {
            (escaped, unbroken) = (escaped + r"\hspace{0pt}", 1);
        }
        (escaped, previous) = (escaped + &latex_character(c), c);
    }
    escaped
}

fn latex_span(span: &Span) -> String {
    match span {
        Span::Words(text) => latex_text(text),
        Span::Code(text) => format!("\\texttt{{{}}}", latex_text(text)),
    }
}

/// A row with its remarks beneath it, and about how many lines they take.
fn latex_row(Entry { cells, remarks }: &Entry, shares: [f64; 4]) -> (String, usize) {
    let remarks = remarks.join("; ");
    let lines = |text: &str, share: f64| text.len().div_ceil((share * LINE_WIDTH) as usize);
    let height = |(spans, share): (&Vec<Span>, f64)| -> usize {
        spans
            .iter()
            .map(|(Span::Words(text) | Span::Code(text))| lines(text, share))
            .sum()
    };
    let height = cells.iter().zip(shares).map(height).max().unwrap_or(0);
    let cell = |spans: &Vec<Span>| {
        spans
            .iter()
            .map(latex_span)
            .collect::<Vec<_>>()
            .join("\\par ")
    };
    let mut text = format!(
        "\\raggedright {} \\tabularnewline\n",
        cells.each_ref().map(cell).join(" &\n  \\raggedright ")
    );
    if !remarks.is_empty() {
        let (column, remarks) = (latex_column(1.0), latex_text(&remarks));
        text += &format!(
            "\\multicolumn{{4}}{{{column}}}{{\\raggedright\\itshape {remarks}}} \\tabularnewline\n"
        );
    }
    (text + "\\hline\n", height + lines(&remarks, 1.0))
}

fn latex_column(share: f64) -> String {
    format!("p{{\\dimexpr{share}\\linewidth-2\\tabcolsep\\relax}}")
}

/// As wide as the line.
pub(crate) fn latex(
    Table {
        headings: [headings @ .., _],
        shares,
        entries,
        footer,
    }: &Table,
) -> String {
    let columns = shares.map(latex_column).concat();
    let headings = headings
        .map(|heading| format!("\\textbf{{{heading}}}"))
        .join(" & ");
    let begin = format!(
        "\\noindent\\begin{{tabular}}{{{columns}}}\n\\hline\n{headings} \\tabularnewline\n\\hline\n"
    );
    let end = "\\end{tabular}\\par\\medskip\n";
    let spacing = r"\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}";
    let mut text = format!("\\begingroup\\footnotesize{spacing}\n{begin}");
    let mut lines = 0;
    for (row, height) in entries.iter().map(|entry| latex_row(entry, *shares)) {
        if lines > 0 && lines + height > LINES_IN_A_TABULAR {
            (text, lines) = (text + end + &begin, 0);
        }
        (text, lines) = (text + &row, lines + height);
    }
    format!("{text}{end}\\noindent {footer}.\\par\n\\endgroup\n")
}
