//! What the verdicts mean for a paper: the standing of each theorem and lemma, and its faults.
//!
//! A claim file declares statements and findings, and names the claims that bear on each. That
//! choice is the file's word, and is not checked. [`Standings::of`] reads these declarations, and
//! weighs them against the verdicts of the run.
//!
//! A claim counts only as far as the claims that it rests on do. [`ClaimsById`] follows those
//! [`Links`], and gives each claim its [`Support`](support::Support): checked, argued, open or
//! failing. From the support of a statement's claims comes a [`StatementResult`], with its
//! [`Standing`] and its [`Basis`]. A declared [`Finding`] is kept only if the verdicts bear it out.

mod finding;
mod premises;
mod statement;
mod support;

pub(crate) use finding::Finding;
pub(crate) use statement::{Basis, Standing, StatementResult};

use super::Row;
use crate::engine::Checked;
use crate::input::error::Error;
use crate::input::files::is_certificate;
use crate::input::outline::{Fault, Outline, unknown_claim};
use crate::kernel::certificate::Verdict;
use crate::kernel::language::Mistake;
use crate::sorting::SharedSort;
use premises::Links;
use std::collections::{HashMap, HashSet};
use support::ClaimsById;

#[derive(Default)]
pub(crate) struct Standings {
    /// Theorems before lemmas, each in the order of their numbers.
    pub(crate) statements: Vec<StatementResult>,
    /// The gravest first.
    pub(crate) findings: Vec<Finding>,
    premises: Links,
}

/// The numbers in a name such as `Lemma 4.10`.
fn numbers(name: &str) -> Vec<u64> {
    name.split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok())
        .collect()
}

fn folder(file: &str) -> Option<&str> {
    file.rsplit_once('/').map(|(folder, _)| folder)
}

fn error(checked: &Checked, mistake: Mistake) -> Error {
    let error = Error::of_mistake(&checked.path, &checked.certificate.source(), mistake);
    if is_certificate(&checked.path) {
        error.in_stored_claim_file()
    } else {
        error
    }
}

impl Standings {
    /// Those that `files` declare, from their own claims and those of the `supporting` files.
    /// An error names a claim that a file of the run does not have.
    pub(crate) fn of(files: &[&Checked], supporting: &[&Checked]) -> (Self, Vec<Error>) {
        let rows: Vec<Row> = files
            .iter()
            .chain(supporting)
            .flat_map(|checked| Row::all(checked, ""))
            .collect();
        let claims = ClaimsById::of(&rows);
        let mut keys: HashMap<&str, Vec<&str>> = HashMap::new();
        rows.iter().for_each(|row| {
            keys.entry(row.file())
                .or_default()
                .push(&row.outcome.claim().key)
        });
        let (mut standings, mut errors) = (Self::default(), Vec::new());
        for checked in files {
            let Some(file) = Row::all(checked, "").first().map(Row::file) else {
                continue;
            };
            let outline = Outline::read(&checked.certificate.source()).unwrap_or_else(|mistake| {
                errors.push(error(checked, mistake));
                Outline::default()
            });
            let unknown = outline.references().find_map(|reference| {
                let id = claims.id(file, reference.get_ref());
                let keys = keys
                    .get(id.rsplit_once('/')?.0)
                    .filter(|_| claims.row(&id).is_none())?;
                let (named_file, _) = reference.get_ref().rsplit_once('/')?;
                Some(unknown_claim(
                    reference,
                    keys.iter()
                        .map(|key| format!("{named_file}/{key}"))
                        .collect(),
                ))
            });
            errors.extend(unknown.map(|mistake| error(checked, mistake)));
            standings.add(&outline, file, &claims);
        }
        standings.premises = claims.premises;
        standings.tell_papers_apart();
        let order = |statement: &StatementResult| {
            (
                statement.is_lemma,
                folder(&statement.file).map(String::from),
                numbers(&statement.name),
            )
        };
        standings.statements.shared_sort_by_key(order);
        let gravity = |finding: &Finding| {
            (
                finding.rank.unwrap_or(u32::MAX),
                finding.fault,
                numbers(&finding.source),
            )
        };
        standings.findings.shared_sort_by_key(gravity);
        (standings, errors)
    }

    fn add(&mut self, outline: &Outline, file: &str, claims: &ClaimsById) {
        let mut declared: Vec<_> = outline.statements.iter().collect();
        declared.shared_sort_by_key(|(name, _)| name.span().start);
        let statements = declared
            .into_iter()
            .map(|(name, declared)| StatementResult::of(name.get_ref(), declared, file, claims));
        self.statements.extend(statements);
        let mut findings: Vec<_> = outline.findings.iter().collect();
        findings.shared_sort_by_key(|(key, _)| key.span().start);
        self.findings.extend(
            findings
                .into_iter()
                .filter_map(|(_, declared)| Finding::of(declared, file, claims)),
        );
    }

    /// Each folder is a paper, and two papers may both have a Theorem 1.
    fn tell_papers_apart(&mut self) {
        let of_statements = self
            .statements
            .iter_mut()
            .map(|statement| (folder(&statement.file), &mut statement.label));
        let of_findings = self
            .findings
            .iter_mut()
            .map(|finding| (folder(&finding.file), &mut finding.place));
        let labels: Vec<_> = of_statements.chain(of_findings).collect();
        if labels.windows(2).any(|pair| pair[0].0 != pair[1].0) {
            for (folder, label) in labels {
                folder
                    .into_iter()
                    .for_each(|folder| label.insert_str(0, &format!("{folder}: ")));
            }
        }
    }

    /// Keeps what bears on one of these claims.
    pub(crate) fn keep_those_of(&mut self, rows: &[Row]) {
        let ids: HashSet<&str> = rows.iter().map(|row| row.outcome.id()).collect();
        self.statements.retain(|statement| {
            self.premises
                .closure(&statement.deciding)
                .any(|id| ids.contains(id))
        });
        self.findings
            .retain(|finding| finding.claims().any(|id| ids.contains(&id[..])));
    }

    pub(crate) fn theorems(&self) -> &[StatementResult] {
        &self.statements[..self
            .statements
            .partition_point(|statement| !statement.is_lemma)]
    }

    pub(crate) fn lemmas(&self) -> &[StatementResult] {
        &self.statements[self.theorems().len()..]
    }

    /// The words in the tables, each with its meaning.
    pub(crate) fn legend(&self) -> Vec<[&'static str; 2]> {
        let standings = Standing::ALL.into_iter().filter(|&word| {
            self.statements
                .iter()
                .any(|statement| statement.standing == word)
        });
        let bases = Basis::ALL.into_iter().filter(|&word| {
            self.statements
                .iter()
                .any(|statement| statement.shown_basis() == Some(word))
        });
        let standings = standings.map(|standing| [standing.word(), standing.meaning()]);
        standings
            .chain(bases.map(|basis| [basis.word(), basis.meaning()]))
            .collect()
    }

    /// The faults of the paper, counted by kind.
    pub(crate) fn tally_of_faults(&self) -> Option<String> {
        finding::tally(&self.findings)
    }

    pub(crate) fn findings_of(&self, fault: Fault) -> impl Iterator<Item = &Finding> {
        self.findings
            .iter()
            .filter(move |finding| finding.fault == fault)
    }

    /// The ids of the claims that a standing follows from: its own, and then all that they rest on.
    pub(crate) fn claims_behind<'a>(
        &'a self,
        statement: &'a StatementResult,
    ) -> impl Iterator<Item = &'a str> {
        self.premises.closure(&statement.deciding)
    }

    /// The same, for all standings together.
    pub(crate) fn claims_behind_any(&self) -> HashSet<&str> {
        self.premises
            .closure(
                self.statements
                    .iter()
                    .flat_map(|statement| &statement.deciding),
            )
            .collect()
    }

    /// The refuted claims that no finding accounts for.
    pub(crate) fn unexplained<'a>(&self, rows: &[Row<'a>]) -> Vec<Row<'a>> {
        let explained: HashSet<&str> = self
            .findings
            .iter()
            .flat_map(|finding| &finding.refuted)
            .map(String::as_str)
            .collect();
        let is_unexplained = |row: &Row| {
            row.outcome.verdict() == Verdict::Refuted && !explained.contains(row.outcome.id())
        };
        rows.iter().copied().filter(is_unexplained).collect()
    }
}

/// Such as `4 true (1 of them repaired), 1 false`.
pub(crate) fn tally(statements: &[StatementResult]) -> String {
    let count = |standing| {
        statements
            .iter()
            .filter(|statement| statement.standing == standing)
            .count()
    };
    let (true_ones, repaired) = (
        statements
            .iter()
            .filter(|statement| statement.standing.is_true())
            .count(),
        count(Standing::Repaired),
    );
    let of_true = match repaired {
        0 => format!("{true_ones} true"),
        _ => format!("{true_ones} true ({repaired} of them repaired)"),
    };
    let others = Standing::ALL
        .into_iter()
        .filter(|&standing| !standing.is_true() && count(standing) > 0);
    let others = others.map(|standing| format!("{} {}", count(standing), standing.word()));
    (true_ones > 0)
        .then_some(of_true)
        .into_iter()
        .chain(others)
        .collect::<Vec<_>>()
        .join(", ")
}
