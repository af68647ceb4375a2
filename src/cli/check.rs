//! `check`: the user's claim files, and folders of them as regression suites.

use super::batch::{Batch, Decided, Pace, check_and_write};
use super::format::Format;
use super::{Common, Status, locked, warn};
use crate::engine;
use crate::input::baseline::Baseline;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::stored_trees::EarlierCertificate;
use crate::input::suite::{Member, Suite};
use crate::kernel::certificate::Verdict;
use crate::report::columns::fitted;
use crate::report::{Row, changes, inert, selection, summary, terminal};
use clap::Args;
use std::collections::HashMap;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Check {
    /// Claim files, or folders: every claim file below each
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// The folder for the certificates [default: beside each claim file]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Decide and replay, but write no certificate
    #[arg(long)]
    no_write: bool,
    /// Write nothing, and fail if a stored certificate is missing or out of date
    #[arg(long)]
    locked: bool,
    /// Fail if a verdict or a value has changed, a bound is weaker or a claim is gone, since this
    /// --json output
    #[arg(long, value_name = "OLD.json")]
    baseline: Option<PathBuf>,
    /// Search for every insertion tree again, and try no stored one first
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    format: Format,
}

impl Check {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let mut batch = self.decide_all(common).unwrap_or_else(Batch::failed);
        batch.status_of = Status::of_test;
        let standings = batch.standings();
        let rows = batch.rows();
        let text = || {
            terminal::claims(&rows)
                + &summary::in_full(&standings)
                + &self.closing_lines(&batch, &rows)
        };
        let table = || {
            self.format
                .table(&batch, &rows, &standings, true, common, text)
        };
        let status = batch.finish(&rows, Some(&standings), common, table);
        for path in &batch.skipped {
            warn(&format!(
                "note: skipped {}, which has no [claims]",
                inert(&path.display().to_string())
            ));
        }
        status
    }

    fn decide_all(&self, common: &Common) -> Result<Batch, Error> {
        let baseline = self.baseline.as_deref().map(Baseline::read).transpose()?;
        let Suite {
            members,
            skipped,
            errors,
            warnings,
        } = Suite::gather(&self.paths, self.out.as_deref())?;
        common.warnings.note(&warnings);
        let mut batch = Batch::run_at(Pace::for_trees(self.fresh), &members, |member| {
            self.decide(member, common)
        });
        batch
            .errors
            .extend(errors.into_iter().chain(repeated_ids(&batch)));
        batch.changes = baseline.map(|baseline| changes::since(&baseline, &batch.rows(), &members));
        batch.skipped = skipped;
        Ok(batch)
    }

    fn decide(&self, member: &Member, common: &Common) -> Result<Decided, Error> {
        let (mut file, path, options) = (
            ClaimFile::open_given(&member.path)?,
            member.certificate.clone(),
            common.options(),
        );
        if self.fresh {
            file.earlier_certificates.clear();
        } else if self.out.is_some() {
            file.earlier_certificates
                .insert(0, EarlierCertificate::At(path.clone()));
        }
        let decided = if self.locked {
            let checked = engine::check_file(&file, &options)?;
            let stored = locked::confirm(&path, &checked, &options);
            Decided {
                checked,
                certificate: stored.map(|()| Some(path)),
            }
        } else if self.no_write {
            Decided {
                checked: engine::check_file(&file, &options)?,
                certificate: Ok(None),
            }
        } else {
            check_and_write(&file, path, common)?
        };
        Ok(Decided {
            checked: decided.checked.renamed(&member.name),
            ..decided
        })
    }

    fn closing_lines(&self, batch: &Batch, rows: &[Row]) -> String {
        let certificates = if self.locked {
            let (current, all) = (batch.certificates().len(), batch.done.len());
            format!("Certificates up to date: {current} of {all}. Wrote nothing.\n")
        } else {
            batch.what_was_written()
        };
        let baseline = match batch.changes.as_deref() {
            None => String::new(),
            Some([]) => "None of these claims has changed since the baseline.\n".into(),
            Some(changes) => format!("Changes since the baseline: {}.\n", changes.len()),
        };
        fitted(&format!(
            "{}{}. {certificates}{baseline}",
            missed_claims(batch, rows),
            tally(rows)
        ))
    }
}

/// The counts of the verdicts, and of the refutations that pass.
fn tally(rows: &[Row]) -> String {
    let is_expected_refutation =
        |row: &&Row| [row.expected(), Some(row.outcome.verdict())] == [Some(Verdict::Refuted); 2];
    match rows.iter().filter(is_expected_refutation).count() {
        0 => selection::tally(rows),
        1 => format!("{}. 1 refutation was expected", selection::tally(rows)),
        count => format!(
            "{}. {count} refutations were expected",
            selection::tally(rows)
        ),
    }
}

/// Names the claims that fail, which would be hard to find among those of many files.
fn missed_claims(batch: &Batch, rows: &[Row]) -> String {
    let missed = rows
        .iter()
        .filter(|row| Status::of_test(row) != Status::Success);
    let ids: Vec<&str> = missed.map(|row| row.outcome.id()).collect();
    if ids.is_empty() || batch.done.len() == 1 {
        return String::new();
    }
    inert(&format!("Not as expected: {}", ids.join(", "))) + "\n"
}

/// Files have distinct names, but a key with a `/` can still give the id of a claim in a subfolder.
fn repeated_ids(batch: &Batch) -> Vec<Error> {
    let mut owners = HashMap::new();
    let claims = batch
        .files()
        .into_iter()
        .flat_map(|file| file.claims().iter().map(move |claim| (file, claim.id())));
    let repeated = claims.filter_map(|(file, id)| {
        let other = owners.insert(id, &file.path)?;
        Some(Error::new(
            &file.path,
            format!("{} has a claim `{id}` too; rename one", other.display()),
        ))
    });
    repeated.collect()
}
