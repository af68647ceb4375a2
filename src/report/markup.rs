//! The table of claims in Markdown and LaTeX, to paste into a review.

use super::{Row, inert};
use crate::statement::plain_spelling;

const HEADINGS: [&str; 4] = ["Claim", "Statement", "Verdict", "Enclosure"];
/// Shares of the line for the LaTeX columns, and about how many characters a line holds in each.
const COLUMNS: [(f64, usize); 4] = [(0.29, 22), (0.29, 22), (0.13, 9), (0.29, 22)];
const REMARK_WIDTH: usize = 80;
const LONGEST_WORD: usize = 22;
/// A `tabular` cannot cross a page, so a new one starts after about this many lines.
const LINES_IN_A_TABULAR: usize = 44;

enum Span {
    Words(String),
    Code(String),
}

/// Each span is a line of its cell.
fn cells(row: &Row) -> [Vec<Span>; 4] {
    let words = |text: &str| Span::Words(inert(text));
    let code = |text: &str| Span::Code(inert(text));
    let statement = row.outcome.statement();
    let enclosure = Some(row.enclosure()).filter(|enclosure| !enclosure.is_empty());
    [
        row.source().map(words).into_iter().chain([code(row.outcome.id())]).collect(),
        vec![if row.argument().is_some() { words(statement) } else { code(statement) }],
        vec![words(&row.outcome.verdict().to_string())],
        enclosure.as_deref().map(code).into_iter().collect(),
    ]
}

fn remarks(row: &Row) -> Vec<String> {
    let remarks = row.rounding().map(String::from).into_iter().chain(row.details());
    remarks.map(|remark| inert(remark.trim_end_matches('.'))).collect()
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
    let cell = |spans: Vec<Span>| spans.iter().map(markdown_span).collect::<Vec<_>>().join("; ");
    let line = |row: &Row| {
        let remarks = cell(remarks(row).into_iter().map(Span::Words).collect());
        format!("| {} | {remarks} |\n", cells(row).map(cell).join(" | "))
    };
    let body: String = rows.iter().map(line).collect();
    format!("| {} | Remarks |\n|---|---|---|---|---|\n{body}\n{tally}.\n", HEADINGS.join(" | "))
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
        let is_joint = (previous == '-' && c == '-') || (unbroken > 8 && "/-".contains(previous) && c.is_alphabetic());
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
fn latex_row(row: &Row) -> (String, usize) {
    let (cells, remarks) = (cells(row), remarks(row).join("; "));
    let lines = |spans: &[Span], width: usize| -> usize {
        spans.iter().map(|(Span::Words(text) | Span::Code(text))| text.len().div_ceil(width)).sum()
    };
    let height = cells.iter().zip(COLUMNS).map(|(spans, (_, width))| lines(spans, width)).max().unwrap_or(0);
    let cell = |spans: Vec<Span>| spans.iter().map(latex_span).collect::<Vec<_>>().join("\\par ");
    let mut text = format!("\\raggedright {} \\tabularnewline\n", cells.map(cell).join(" &\n  \\raggedright "));
    if !remarks.is_empty() {
        let (column, remarks) = (latex_column(1.0), latex_text(&remarks));
        text += &format!("\\multicolumn{{4}}{{{column}}}{{\\raggedright\\itshape {remarks}}} \\tabularnewline\n");
    }
    (text + "\\hline\n", height + remarks.len().div_ceil(REMARK_WIDTH))
}

fn latex_column(share: f64) -> String {
    format!("p{{\\dimexpr{share}\\linewidth-2\\tabcolsep\\relax}}")
}

/// Tables of `rows` as wide as the line, above the sentence `tally`.
pub(crate) fn latex(rows: &[Row], tally: &str) -> String {
    let columns = COLUMNS.map(|(share, _)| latex_column(share)).concat();
    let headings = HEADINGS.map(|heading| format!("\\textbf{{{heading}}}")).join(" & ");
    let begin = format!("\\noindent\\begin{{tabular}}{{{columns}}}\n\\hline\n{headings} \\tabularnewline\n\\hline\n");
    let end = "\\end{tabular}\\par\\medskip\n";
    let spacing = r"\setlength{\tabcolsep}{3pt}\renewcommand{\arraystretch}{1.25}";
    let mut text = format!("\\begingroup\\footnotesize{spacing}\n{begin}");
    let mut lines = 0;
    for (row, height) in rows.iter().map(latex_row) {
        if lines > 0 && lines + height > LINES_IN_A_TABULAR {
            (text, lines) = (text + end + &begin, 0);
        }
        (text, lines) = (text + &row, lines + height);
    }
    format!("{text}{end}\\noindent {tally}.\\par\n\\endgroup\n")
}
