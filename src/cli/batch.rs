//! Several files checked side by side, and what is printed of them.

use super::{Common, Status, complain};
use crate::certificate::Verdict;
use crate::claim_file::ClaimFile;
use crate::engine::{self, Checked};
use crate::error::Error;
use crate::files;
use crate::report::{Row, inert, json, selection};
use rayon::prelude::*;
use std::path::PathBuf;

/// Checked files with the paths of their certificates, and the errors of the others.
pub(super) struct Batch {
    pub(super) done: Vec<(Checked, String)>,
    pub(super) errors: Vec<Error>,
}

impl Batch {
    /// Runs one job for each item, on all cores, and keeps their order.
    pub(super) fn run<T: Sync>(items: &[T], job: impl Fn(&T) -> Result<(Checked, PathBuf), Error> + Sync) -> Self {
        let results: Vec<_> = if let [only] = items {
            vec![job(only)]
        } else {
            // The bar draws on standard error, and only on a terminal.
            let bar = indicatif::ProgressBar::new(items.len() as u64).with_finish(indicatif::ProgressFinish::AndClear);
            items.par_iter().with_max_len(1).map(&job).inspect(|_| bar.inc(1)).collect()
        };
        let mut batch = Self { done: Vec::new(), errors: Vec::new() };
        for result in results {
            match result {
                Ok((checked, path)) => batch.done.push((checked, path.display().to_string())),
                Err(error) => batch.errors.push(error),
            }
        }
        batch
    }

    pub(super) fn rows(&self) -> Vec<Row<'_>> {
        self.done.iter().flat_map(|(checked, certificate)| Row::all(checked, certificate)).collect()
    }

    /// Prints the rows and the errors. `refuted` is what a refutation counts as.
    pub(super) fn finish(
        &self,
        rows: &[Row],
        refuted: Status,
        common: &Common,
        text: impl FnOnce() -> String,
    ) -> Result<Status, Error> {
        let document = || {
            let (claims, errors): (Vec<_>, Vec<_>) =
                (rows.iter().map(json::claim).collect(), self.errors.iter().map(json::error).collect());
            serde_json::json!({ "claims": claims, "errors": errors })
        };
        common.print(document, || if rows.is_empty() { String::new() } else { text() })?;
        let status = |row: &Row| {
            if row.outcome.verdict() == Verdict::Refuted { refuted } else { Status::of(row.outcome.verdict()) }
        };
        Ok(rows.iter().map(status).chain(self.errors.iter().map(complain)).fold(Status::Success, Ord::max))
    }

    pub(super) fn closing_line(&self, rows: &[Row]) -> String {
        let written = match &self.done[..] {
            [(_, path)] => format!("{}, and the checker replayed it", inert(path)),
            several => format!("{} certificates, and the checker replayed them", several.len()),
        };
        format!("{}. Wrote {written}.\n", selection::tally(rows))
    }
}

pub(super) fn check_and_write(file: &ClaimFile, path: PathBuf, common: &Common) -> Result<(Checked, PathBuf), Error> {
    let checked = engine::check_file(file, &common.options())?;
    files::write(&path, checked.certificate())?;
    Ok((checked, path))
}
