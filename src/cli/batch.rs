//! Several files checked side by side, and what is printed of them.

use super::{Common, Status, complain, warn};
use crate::engine::{self, Checked};
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::stored_trees::{EarlierCertificate, trees_of};
use crate::input::{files, spare};
use crate::kernel::certificate::{Certificate, Verdict};
use crate::kernel::check::Outcome;
use crate::kernel::parallel::{self, Grain};
use crate::report::changes::Change;
use crate::report::standings::Standings;
use crate::report::{Row, inert, json, selection};
use std::path::{Path, PathBuf};

/// Checked files with the paths of their certificates, and what went wrong.
pub(super) struct Batch {
    /// The path is empty for a file that has no certificate on the disk.
    pub(super) done: Vec<(Checked, String)>,
    pub(super) errors: Vec<Error>,
    /// What a claim counts as, towards the exit code.
    pub(super) status_of: fn(&Row) -> Status,
    /// Since a baseline, if there is one.
    pub(super) changes: Option<Vec<Change>>,
    /// Files of a folder that make no claims.
    pub(super) skipped: Vec<PathBuf>,
}

/// A file's verdicts, which stand whatever became of its certificate.
pub(super) struct Decided {
    pub(super) checked: Checked,
    /// Where it is, if it is to be on the disk, or why it is not there.
    pub(super) certificate: Result<Option<PathBuf>, Error>,
}

#[derive(Clone, Copy)]
pub(super) enum Pace {
    SideBySide,
    /// A search for a tree keeps all cores busy, so two at once would only use up each other's time
    /// limits.
    InTurn,
}

impl Pace {
    pub(super) fn for_trees(are_fresh: bool) -> Self {
        if are_fresh {
            Self::InTurn
        } else {
            Self::SideBySide
        }
    }
}

impl From<(Checked, PathBuf)> for Decided {
    fn from((checked, path): (Checked, PathBuf)) -> Self {
        Self {
            checked,
            certificate: Ok(Some(path)),
        }
    }
}

impl Batch {
    fn empty() -> Self {
        Self {
            done: Vec::new(),
            errors: Vec::new(),
            status_of: Status::of_reported,
            changes: None,
            skipped: Vec::new(),
        }
    }

    /// A batch that could not start.
    pub(super) fn failed(error: Error) -> Self {
        Self {
            errors: vec![error],
            ..Self::empty()
        }
    }

    /// Runs one job for each item, on all cores, and keeps their order.
    pub(super) fn run<T: Sync, D: Into<Decided>>(
        items: &[T],
        job: impl Fn(&T) -> Result<D, Error> + Sync,
    ) -> Self {
        Self::run_at(Pace::SideBySide, items, job)
    }

    pub(super) fn run_at<T: Sync, D: Into<Decided>>(
        pace: Pace,
        items: &[T],
        job: impl Fn(&T) -> Result<D, Error> + Sync,
    ) -> Self {
        let job = |item: &T| job(item).map(D::into);
        let results: Vec<_> = if let [only] = items {
            vec![job(only)]
        } else {
            // The bar draws on standard error, and only on a terminal.
            let bar = indicatif::ProgressBar::new(items.len() as u64)
                .with_finish(indicatif::ProgressFinish::AndClear);
            let counted = |item: &T| {
                let result = job(item);
                bar.inc(1);
                result
            };
            match pace {
                Pace::SideBySide => parallel::map(items, Grain::One, counted),
                Pace::InTurn => items.iter().map(counted).collect(),
            }
        };
        let mut batch = Self::empty();
        for result in results {
            match result {
                Ok(Decided {
                    checked,
                    certificate,
                }) => {
                    let path = certificate
                        .map_err(|error| batch.errors.push(error))
                        .unwrap_or_default();
                    batch
                        .done
                        .push((checked, path.unwrap_or_default().display().to_string()));
                }
                Err(error) => batch.errors.push(error),
            }
        }
        batch
    }

    pub(super) fn rows(&self) -> Vec<Row<'_>> {
        self.done
            .iter()
            .flat_map(|(checked, certificate)| Row::all(checked, certificate))
            .collect()
    }

    pub(super) fn note_warnings(&self, common: &Common) {
        self.done
            .iter()
            .for_each(|(checked, _)| common.warnings.note(checked.warnings()));
    }

    /// Prints the rows, and then the changes and the errors.
    pub(super) fn finish(
        &self,
        rows: &[Row],
        standings: Option<&Standings>,
        common: &Common,
        text: impl FnOnce() -> String,
    ) -> Result<Status, Error> {
        self.note_warnings(common);
        let document = || {
            let (claims, errors): (Vec<_>, Vec<_>) = (
                rows.iter().map(json::claim).collect(),
                self.errors.iter().map(json::error).collect(),
            );
            let mut document = serde_json::json!({ "claims": claims, "errors": errors });
            standings
                .into_iter()
                .for_each(|standings| json::add_standings(&mut document, standings));
            if let Some(changes) = &self.changes {
                document["changes"] = serde_json::json!(changes);
            }
            if !self.skipped.is_empty() {
                document["skipped"] = self
                    .skipped
                    .iter()
                    .map(|path| path.display().to_string())
                    .collect();
            }
            document
        };
        common.print(document, text)?;
        let changes = self
            .changes
            .iter()
            .flatten()
            .map(|Change { id, difference }| {
                warn(&inert(&format!("changed: {id}: {difference}")));
                Status::ShownFalse
            });
        let statuses = rows
            .iter()
            .map(self.status_of)
            .chain(changes)
            .chain(self.errors.iter().map(complain));
        Ok(statuses.fold(Status::Success, Ord::max))
    }

    /// The paths of those that are on the disk.
    pub(super) fn certificates(&self) -> Vec<&str> {
        self.done
            .iter()
            .map(|(_, path)| &path[..])
            .filter(|path| !path.is_empty())
            .collect()
    }

    pub(super) fn closing_line(&self, rows: &[Row]) -> String {
        format!("{}. {}", selection::tally(rows), self.what_was_written())
    }

    pub(super) fn what_was_written(&self) -> String {
        match self.certificates()[..] {
            [] => "The kernel replayed the evidence, and nothing was written.\n".into(),
            [path] => format!("Wrote {}, and the kernel replayed it.\n", inert(path)),
            ref several => format!(
                "Wrote {} certificates, and the kernel replayed them.\n",
                several.len()
            ),
        }
    }
}

/// A tree may have taken hours to find, so a run that lacks it does not just write over it.
pub(super) fn check_and_write(
    file: &ClaimFile,
    path: PathBuf,
    common: &Common,
) -> Result<Decided, Error> {
    let checked = engine::check_file(file, &common.options())?;
    let note = |words: &str, path: &Path| {
        warn(&format!(
            "note: {words} {}, since it has a tree that this run lacks",
            inert(&path.display().to_string())
        ));
    };
    if let Err(error) = spare::others_certificate(&path, file) {
        return Ok(Decided {
            checked,
            certificate: Err(error),
        });
    }
    let spared = match with_missing_tree(&path, &checked) {
        Some(earlier) if earlier.claim_file == checked.certificate.claim_file => {
            note("kept", &path);
            return Ok(Decided {
                checked,
                certificate: Ok(None),
            });
        }
        Some(earlier) => {
            let copy = path.with_added_extension("old");
            files::write(&copy, &format!("{}\n", serde_json::json!(earlier)))
                .inspect(|()| note("saved the earlier certificate as", &copy))
        }
        None => Ok(()),
    };
    let written = spared.and_then(|()| files::write(&path, checked.certificate()));
    Ok(Decided {
        checked,
        certificate: written.map(|()| Some(path)),
    })
}

/// The certificate at `path`, if this run has left a claim by insertion undecided, and lacks one of
/// its trees.
fn with_missing_tree(path: &Path, checked: &Checked) -> Option<Certificate> {
    let is_missed = |outcome: &Outcome| {
        outcome.claim().assertion.is_by_insertion() && outcome.verdict() == Verdict::Undecided
    };
    let earlier = checked
        .claims()
        .iter()
        .any(is_missed)
        .then(|| EarlierCertificate::At(path.into()).read())??;
    let is_missing = |(_, tree)| !trees_of(&checked.certificate).any(|(_, found)| found == tree);
    let has_missing = trees_of(&earlier).any(is_missing);
    has_missing.then_some(earlier)
}
