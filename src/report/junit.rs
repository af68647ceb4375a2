//! JUnit XML, which CI servers show as test results.

use super::changes::{Change, Difference};
use super::{Row, inert};
use crate::input::error::Error;
use crate::kernel::certificate::Verdict;
use indexmap::IndexMap;
use maud::{Markup, PreEscaped, html};
use std::collections::{HashMap, HashSet};

struct TestCase {
    name: String,
    result: CaseResult,
    /// Lines that say more.
    details: Vec<String>,
}

enum CaseResult {
    Passed,
    Skipped,
    Failure { kind: String, message: String },
    Error { message: String },
}

/// A `testsuite` for each file and a `testcase` for each claim. A claim fails if it `is_missed` or
/// has changed. Claims that are gone and errors get cases too, so that no failed run looks clean.
/// `warnings` fail nothing, and go in the `system-err` of their files.
pub(crate) fn document(
    rows: &[Row],
    is_missed: impl Fn(&Row) -> bool,
    changes: &[Change],
    errors: &[Error],
    warnings: &[Error],
) -> String {
    let mut changed: IndexMap<&str, &Difference> = changes
        .iter()
        .map(|change| (&change.id[..], &change.difference))
        .collect();
    let mut suites: IndexMap<&str, Vec<TestCase>> = IndexMap::new();
    for row in rows {
        let case = claim_case(row, is_missed(row), changed.swap_remove(row.outcome.id()));
        suites.entry(row.file()).or_default().push(case);
    }
    for (id, difference) in changed {
        let result = CaseResult::Failure {
            kind: "changed".into(),
            message: difference.to_string(),
        };
        let file = id.rsplit_once('/').map_or(id, |(file, _)| file);
        suites.entry(file).or_default().push(TestCase {
            name: id.into(),
            result,
            details: Vec::new(),
        });
    }
    for error in errors {
        suites
            .entry(&error.file)
            .or_default()
            .push(error_case(error));
    }
    let mut remarks: HashMap<&str, Vec<String>> = HashMap::new();
    for warning in warnings {
        suites.entry(&warning.file).or_default();
        let text = format!(
            "warning: {}",
            Error {
                excerpt: None,
                ..warning.clone()
            }
        );
        remarks
            .entry(&warning.file)
            .or_default()
            .push(xml_text(&text));
    }
    make_names_distinct(suites.values_mut().flatten());
    let all = Counts::of(suites.values().flatten());
    let root = html! {
        testsuites name="certify" tests=(all.tests) failures=(all.failures) errors=(all.errors) {
            @for (name, cases) in &suites { "\n  " (suite_element(name, cases, remarks.get(name))) }
            "\n"
        }
    };
    html! { (PreEscaped(r#"<?xml version="1.0" encoding="UTF-8"?>"#)) "\n" (root) "\n" }
        .into_string()
}

/// CI servers keep only one of the cases that share a name, so the later ones are numbered.
fn make_names_distinct<'a>(cases: impl Iterator<Item = &'a mut TestCase>) {
    let mut taken = HashSet::new();
    for case in cases {
        let name = xml_text(&case.name);
        let mut candidates =
            std::iter::once(name.clone()).chain((2..).map(|number| format!("{name} ({number})")));
        case.name = candidates
            .find(|candidate| taken.insert(candidate.clone()))
            .unwrap_or_default();
    }
}

fn claim_case(row: &Row, is_missed: bool, difference: Option<&Difference>) -> TestCase {
    let (outcome, verdict) = (row.outcome, row.outcome.verdict());
    let miss = is_missed.then(|| {
        format!(
            "{verdict}, but expected to be {}",
            row.expected().unwrap_or(Verdict::Proved)
        )
    });
    let complaints: Vec<String> = miss
        .into_iter()
        .chain(difference.map(Difference::to_string))
        .collect();
    let result = if !complaints.is_empty() {
        let kind = if is_missed {
            verdict.to_string()
        } else {
            "changed".into()
        };
        CaseResult::Failure {
            kind,
            message: complaints.join("; "),
        }
    } else if verdict == Verdict::Argued {
        CaseResult::Skipped
    } else {
        CaseResult::Passed
    };
    let mut details = vec![format!("{verdict}: {}", outcome.statement())];
    details.extend(
        Some(row.enclosure())
            .filter(|ends| !ends.is_empty())
            .map(|ends| format!("enclosure: {ends}")),
    );
    details.extend(row.details());
    TestCase {
        name: outcome.id().into(),
        result,
        details,
    }
}

fn error_case(error: &Error) -> TestCase {
    let message = error.cause.clone();
    let result = match error.is_rejection() {
        true => CaseResult::Failure {
            kind: "certificate".into(),
            message,
        },
        false => CaseResult::Error { message },
    };
    TestCase {
        name: error.file.clone(),
        result,
        details: error.to_string().lines().map(String::from).collect(),
    }
}

#[derive(Default)]
struct Counts {
    tests: usize,
    failures: usize,
    errors: usize,
    skipped: usize,
}

impl Counts {
    fn of<'a>(cases: impl IntoIterator<Item = &'a TestCase>) -> Self {
        let mut counts = Self::default();
        for case in cases {
            counts.tests += 1;
            match case.result {
                CaseResult::Passed => {}
                CaseResult::Skipped => counts.skipped += 1,
                CaseResult::Failure { .. } => counts.failures += 1,
                CaseResult::Error { .. } => counts.errors += 1,
            }
        }
        counts
    }
}

fn suite_element(name: &str, cases: &[TestCase], remarks: Option<&Vec<String>>) -> Markup {
    let Counts {
        tests,
        failures,
        errors,
        skipped,
    } = Counts::of(cases);
    html! {
        testsuite name=(xml_text(name)) tests=(tests) failures=(failures)
            errors=(errors) skipped=(skipped) {
            @for case in cases { "\n    " (case_element(name, case)) }
            @if let Some(remarks) = remarks { "\n    " system-err { (remarks.join("\n")) } }
            "\n  "
        }
    }
}

fn case_element(suite: &str, case: &TestCase) -> Markup {
    let details = case
        .details
        .iter()
        .map(|line| xml_text(line))
        .collect::<Vec<_>>()
        .join("\n");
    html! {
        testcase classname=(xml_text(suite)) name=(xml_text(&case.name)) {
            @match &case.result {
                CaseResult::Passed => { system-out { (details) } }
                CaseResult::Skipped => {
                    skipped message="argued in words, and not checked" { (details) }
                }
                CaseResult::Failure { kind, message } => {
                    failure type=(kind) message=(xml_text(message)) { (details) }
                }
                CaseResult::Error { message } => { error message=(xml_text(message)) { (details) } }
            }
        }
    }
}

/// XML has no way to write most control characters, or these two. Markup is escaped by `html!`.
fn xml_text(text: &str) -> String {
    inert(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
