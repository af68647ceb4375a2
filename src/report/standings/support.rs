//! How far the verdicts of a run bear out a claim, together with all that it rests on.

use super::premises::Links;
use crate::kernel::certificate::Verdict;
use crate::report::Row;
use std::collections::{HashMap, HashSet};
use std::fmt;

/// Why a claim neither stands nor fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Doubt {
    Undecided,
    Circular,
    NotInRun,
}

/// From best to worst, so that several claims together have the greatest of their supports.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Support {
    Checked,
    Argued,
    /// With the id of the claim in doubt.
    Open(Doubt, String),
    /// With the id of the refuted claim.
    Fails(String),
}

impl Support {
    pub(super) fn stands(&self) -> bool {
        *self <= Self::Argued
    }

    pub(super) fn is_open(&self) -> bool {
        matches!(self, Self::Open(..))
    }
}

impl fmt::Display for Support {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Checked => write!(f, "its claims are proved"),
            Self::Argued => write!(f, "its claims are proved or argued"),
            Self::Open(Doubt::Undecided, id) => write!(f, "{id} is undecided"),
            Self::Open(Doubt::Circular, id) => write!(f, "{id} rests on a circular argument"),
            Self::Open(Doubt::NotInRun, id) => write!(f, "{id} is not in this run"),
            Self::Fails(id) => write!(f, "{id} is refuted"),
        }
    }
}

/// The claims of a run, by id.
pub(super) struct ClaimsById<'a> {
    rows: HashMap<&'a str, Row<'a>>,
    /// The support of all that a claim rests on. A claim is absent if those premises are circular.
    premise_support: HashMap<&'a str, Support>,
    pub(super) premises: Links,
    /// The argued claims, and all that rest on one.
    needing_argument: HashSet<String>,
}

impl<'a> ClaimsById<'a> {
    pub(super) fn of(rows: &[Row<'a>]) -> Self {
        let rows = rows.iter().map(|&row| (row.outcome.id(), row)).collect();
        let (premise_support, premises, needing_argument) = Default::default();
        let mut claims = Self {
            rows,
            premise_support,
            premises,
            needing_argument,
        };
        let named = |row: &Row| {
            row.outcome
                .claim()
                .remarks
                .rests_on
                .iter()
                .map(|name| claims.id(row.file(), name))
                .collect()
        };
        claims.premises = Links(
            claims
                .rows
                .iter()
                .map(|(&id, row)| (id.into(), named(row)))
                .collect(),
        );
        let users = claims.premises.reversed();
        let argued = claims
            .premises
            .0
            .keys()
            .filter(|id| claims.has_verdict(id, Verdict::Argued));
        claims.needing_argument = users.closure(argued).map(String::from).collect();

        // A claim is ready once each of its premises in the run has been dealt with.
        let in_run = |id: &str| {
            claims
                .premises
                .of(id)
                .iter()
                .filter(|premise| claims.row(premise).is_some())
                .count()
        };
        let mut waiting_for: HashMap<&str, usize> =
            claims.rows.keys().map(|&id| (id, in_run(id))).collect();
        let mut ready: Vec<&str> = claims
            .rows
            .keys()
            .copied()
            .filter(|id| waiting_for[id] == 0)
            .collect();
        while let Some(id) = ready.pop() {
            claims
                .premise_support
                .insert(id, claims.support_of_all(claims.premises.of(id)));
            for user in users.of(id) {
                let user = claims.rows[&user[..]].outcome.id();
                waiting_for.entry(user).and_modify(|count| *count -= 1);
                ready.extend((waiting_for[user] == 0).then_some(user));
            }
        }
        claims
    }

    pub(super) fn row(&self, id: &str) -> Option<Row<'a>> {
        self.rows.get(id).copied()
    }

    pub(super) fn has_verdict(&self, id: &str, verdict: Verdict) -> bool {
        self.row(id)
            .is_some_and(|row| row.outcome.verdict() == verdict)
    }

    /// The id that `reference` means in `file`. Another file is looked for in the same folder.
    pub(super) fn id(&self, file: &str, reference: &str) -> String {
        let in_file = format!("{file}/{reference}");
        if !reference.contains('/') || self.row(&in_file).is_some() {
            return in_file;
        }
        file.rsplit_once('/').map_or_else(
            || reference.into(),
            |(folder, _)| format!("{folder}/{reference}"),
        )
    }

    /// Whether the claim is argued, or rests on one that is.
    pub(super) fn needs_argument(&self, id: &str) -> bool {
        self.needing_argument.contains(id)
    }

    /// The support of what the claim rests on, whatever its own verdict.
    pub(super) fn premise_support(&self, id: &str) -> Support {
        self.premise_support
            .get(id)
            .cloned()
            .unwrap_or_else(|| Support::Open(Doubt::Circular, id.into()))
    }

    pub(super) fn support(&self, id: &str) -> Support {
        let own = match self.row(id).map(|row| row.outcome.verdict()) {
            None => return Support::Open(Doubt::NotInRun, id.into()),
            Some(Verdict::Refuted) => return Support::Fails(id.into()),
            Some(Verdict::Undecided) => Support::Open(Doubt::Undecided, id.into()),
            Some(Verdict::Argued) => Support::Argued,
            Some(Verdict::Proved) => Support::Checked,
        };
        own.max(self.premise_support(id))
    }

    /// Among equally bad claims, it names the first.
    pub(super) fn support_of_all(&self, ids: &[String]) -> Support {
        let supports = ids.iter().map(|id| self.support(id));
        let is_worse = |next: &Support, worst: &Support| match (next, worst) {
            (Support::Open(..), Support::Open(..)) | (Support::Fails(_), Support::Fails(_)) => {
                false
            }
            _ => next > worst,
        };
        supports.fold(Support::Checked, |worst, next| {
            if is_worse(&next, &worst) { next } else { worst }
        })
    }
}
