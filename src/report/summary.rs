//! The first screen: which statements stand, what is at fault, and the bounds.

use super::columns::{align, fitted, paragraph};
use super::comparison::{self, BoundComparison, BoundRange, BoundSource, BoundStatus, RangeEnd};
use super::literature::Literature;
use super::standings::{self, Finding, Standing, Standings, StatementResult};
use super::{Row, selection};
use crate::input::outline::Fault;
use crate::sorting::SharedSort;

/// Past so many, claims are counted instead of listed.
const MOST_LISTED: usize = 4;

/// A table of theorems and one of lemmas, in the same columns. With `is_brief`, lemmas that hold
/// are only named.
fn statements(standings: &Standings, is_brief: bool) -> String {
    let (theorems, lemmas) = (standings.theorems(), standings.lemmas());
    let (named, listed): (Vec<&StatementResult>, Vec<&StatementResult>) =
        lemmas.iter().partition(|lemma| {
            is_brief && matches!(lemma.standing, Standing::Holds | Standing::Undecided)
        });
    let rows = [StatementResult::HEADINGS]
        .into_iter()
        .chain(theorems.iter().chain(listed).map(StatementResult::cells));
    let lines = align(
        &rows
            .map(|cells| cells.map(String::from).to_vec())
            .collect::<Vec<_>>(),
    );
    let (of_theorems, of_lemmas) = lines.split_at(1 + theorems.len());
    let mut text = String::new();
    if !theorems.is_empty() {
        text += &format!(
            "Theorems: {}\n{}\n",
            standings::tally(theorems),
            of_theorems.concat()
        );
    }
    if !lemmas.is_empty() {
        let headings = if theorems.is_empty() {
            &lines[0][..]
        } else {
            ""
        };
        text += &format!(
            "Lemmas: {}\n{headings}{}",
            standings::tally(lemmas),
            of_lemmas.concat()
        );
        for group in groups(named) {
            let names: Vec<&str> = group.iter().map(|lemma| &lemma.name[..]).collect();
            let basis = group[0]
                .shown_basis()
                .map(|basis| format!(", {}", basis.word()))
                .unwrap_or_default();
            text += &paragraph(
                &format!("{}{basis}: {}", group[0].standing.word(), abridged(&names)),
                2,
                2,
            );
        }
        text += "\n";
    }
    let legend: Vec<_> = standings
        .legend()
        .iter()
        .map(|entry| entry.map(String::from).to_vec())
        .collect();
    if legend.is_empty() {
        text
    } else {
        text + &align(&legend).concat() + "\n"
    }
}

/// Those with the same standing and basis together.
fn groups(mut statements: Vec<&StatementResult>) -> Vec<Vec<&StatementResult>> {
    let key = |statement: &&StatementResult| (statement.standing, statement.shown_basis());
    statements.shared_sort_by_key(key);
    statements
        .chunk_by(|a, b| key(a) == key(b))
        .map(<[_]>::to_vec)
        .collect()
}

/// A list in which a first word is not repeated, such as `Lemma 1, 2, 5`.
fn abridged(names: &[&str]) -> String {
    let mut previous = None;
    let short = names.iter().map(|name| {
        let (kind, number) = name.split_once(' ').unzip();
        number
            .filter(|_| std::mem::replace(&mut previous, kind) == kind)
            .unwrap_or(name)
    });
    short.collect::<Vec<_>>().join(", ")
}

/// With `is_brief`, misprints are only located.
fn findings(standings: &Standings, is_brief: bool) -> String {
    let cells = |finding: &Finding| {
        [finding.kind(), &finding.place, &finding.says]
            .map(String::from)
            .to_vec()
    };
    let listed = standings
        .findings
        .iter()
        .filter(|finding| !is_brief || finding.is_substantial());
    let mut text = align(&listed.map(cells).collect::<Vec<_>>()).concat();
    let mut places: Vec<&str> = standings
        .findings_of(Fault::Misprint)
        .map(|finding| &finding.place[..])
        .collect();
    places.shared_sort_by_key(|place| place.split(' ').next());
    places.dedup();
    if is_brief && !places.is_empty() {
        text += &paragraph(
            &format!("The misprints are in {}.", abridged(&places)),
            2,
            2,
        );
    }
    match text.is_empty() {
        true => text,
        false => {
            fitted(&format!(
                "Findings: {}",
                standings.tally_of_faults().unwrap_or("no fault".into())
            )) + &text
                + "\n"
        }
    }
}

/// Every statement and finding that the files declare, or nothing if there is none.
pub(crate) fn in_full(standings: &Standings) -> String {
    statements(standings, false) + &findings(standings, false)
}

fn claims(heading: &str, rows: &[Row]) -> String {
    let line = |row: &Row| {
        let reason = row.outcome.reason().unwrap_or(row.outcome.statement());
        paragraph(&format!("{}: {reason}", row.outcome.id()), 2, 2)
    };
    let listed: String = rows.iter().take(MOST_LISTED).map(line).collect();
    match rows.len() {
        0 => String::new(),
        1..=MOST_LISTED => format!("{heading}\n{listed}\n"),
        count => format!("{heading}\n{listed}  and {} more\n\n", count - MOST_LISTED),
    }
}

fn range(range: &BoundRange) -> String {
    let text = |end: &RangeEnd| match end.status {
        BoundStatus::False => format!("{} (false)", end.text),
        BoundStatus::Unproved => format!("{} (unproved)", end.text),
        BoundStatus::Certified | BoundStatus::Quoted => end.text.clone(),
    };
    match range.ends.each_ref().map(|end| end.as_ref().map(text)) {
        [Some(lower), Some(upper)] => format!("{lower} to {upper}"),
        [Some(lower), None] => format!("at least {lower}"),
        [None, Some(upper)] => format!("at most {upper}"),
        [None, None] => "-".into(),
    }
}

/// The paper's own bounds are left to the table of theorems.
fn bounds(comparisons: &[BoundComparison]) -> String {
    let Some(first) = comparisons.first() else {
        return String::new();
    };
    let line = |opening: String, ranges: &[BoundRange], cell: fn(&BoundRange) -> String| {
        [opening]
            .into_iter()
            .chain(
                ranges
                    .iter()
                    .filter(|range| range.source != BoundSource::Paper)
                    .map(cell),
            )
            .collect()
    };
    let mut rows: Vec<Vec<String>> = vec![line("Servants".into(), &first.ranges, |range| {
        range.source.name().into()
    })];
    rows.extend(
        comparisons
            .iter()
            .map(|row| line(row.servants.to_string(), &row.ranges, range)),
    );
    let heading =
        fitted("Bounds on the least cost. Ours are checked in this run, and not peer-reviewed");
    format!(
        "{heading}{}{}\n",
        align(&rows).concat(),
        paragraph(comparison::MORE_IN_RECORDS, 2, 2)
    )
}

/// What `all` prints of the bundled claims, which are `rows`.
pub(crate) fn first_screen(
    standings: &Standings,
    rows: &[Row],
    comparisons: &[BoundComparison],
) -> String {
    let Literature { paper, answer, .. } = Literature::bundled();
    let flush_left = |words: &str| paragraph(words, 0, 0) + "\n";
    [
        format!("{} ({})\n\n", paper.title, paper.citation),
        answer
            .text(rows, standings)
            .as_deref()
            .map(flush_left)
            .unwrap_or_default(),
        flush_left(&paper.model),
        statements(standings, true),
        findings(standings, true),
        claims(
            "Refuted claims that no finding accounts for",
            &standings.unexplained(rows),
        ),
        claims("Undecided claims", &selection::undecided(rows)),
        bounds(comparisons),
    ]
    .concat()
}
