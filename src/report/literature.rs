//! The paper that the bundled claims are about, our answer to it, and the best bounds found in
//! print.

use super::Row;
use super::standings::{Standing, Standings};
use crate::kernel::certificate::Verdict;
use serde::Deserialize;

#[derive(Deserialize)]
pub(crate) struct Paper {
    pub(crate) title: String,
    pub(crate) citation: String,
    /// The problem, for a newcomer.
    pub(crate) model: String,
    /// Who wrote what no machine has checked.
    pub(crate) caveat: String,
}

/// A slip of notation, which no claim shows.
#[derive(Deserialize)]
pub(crate) struct Slip {
    pub(crate) source: String,
    pub(crate) says: String,
}

/// The main result in plain words, and the ids of the claims that bear them out.
#[derive(Deserialize)]
pub(crate) struct Answer {
    says: String,
    refuted: Vec<String>,
    proved: Vec<String>,
}

impl Answer {
    /// `None` unless the verdicts of this run bear it out.
    pub(crate) fn text(&self, rows: &[Row], standings: &Standings) -> Option<String> {
        let all_have = |ids: &[String], verdict| {
            ids.iter().all(|id| {
                rows.iter()
                    .any(|row| row.outcome.id() == id && row.outcome.verdict() == verdict)
            })
        };
        if !all_have(&self.refuted, Verdict::Refuted) || !all_have(&self.proved, Verdict::Proved) {
            return None;
        }
        let theorems = standings.theorems();
        let true_ones = theorems
            .iter()
            .filter(|theorem| theorem.standing.is_true())
            .count();
        let repaired = theorems
            .iter()
            .filter(|theorem| theorem.standing == Standing::Repaired)
            .count();
        Some(match true_ones > 1 && true_ones + 1 == theorems.len() {
            true => format!(
                "{} The other {true_ones} theorems are true; {repaired} need a repaired proof.",
                self.says
            ),
            false => self.says.clone(),
        })
    }
}

#[derive(Deserialize)]
pub(crate) struct Quote {
    pub(crate) value: String,
    pub(crate) credit: String,
}

#[derive(Deserialize)]
pub(crate) struct Best {
    pub(crate) servants: usize,
    pub(crate) lower: Option<Quote>,
    pub(crate) upper: Option<Quote>,
}

#[derive(Deserialize)]
pub(crate) struct Literature {
    pub(crate) paper: Paper,
    pub(crate) answer: Answer,
    pub(crate) slips: Vec<Slip>,
    pub(crate) best: Vec<Best>,
}

impl Literature {
    pub(crate) fn bundled() -> Self {
        toml::from_str(include_str!("../../proofs/published/bounds.toml"))
            .expect("the bundled literature is valid")
    }
}
