//! `all`: the bundled claims.

use super::batch::{Batch, Pace, check_and_write};
use super::format::Format;
use super::{Common, Status};
use crate::input::advice::suggestion;
use crate::input::bundled;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::CERTIFICATE_SUFFIX;
use crate::kernel::language::Claim;
use crate::report::bounds::Bounds;
use crate::report::columns::fitted;
use crate::report::comparison::Subject;
use crate::report::{summary, terminal};
use clap::Args;
use std::path::PathBuf;

const HINT: &str = "Add --full to see every claim and finding, or a name from the table to see \
                    those of one statement.\n";

#[derive(Args)]
pub(super) struct All {
    /// Only these, in full: a file (theorem-3-7), a claim (theorem-3-7/bound) or a source ("Lemma
    /// 3.2")
    names: Vec<String>,
    /// The folder for the certificates
    #[arg(long, value_name = "DIR", default_value = "proofs")]
    out: PathBuf,
    /// List every claim, lemma and misprint, not only the summary
    #[arg(long)]
    full: bool,
    /// Search for every insertion tree again, and try no stored one first
    #[arg(long)]
    fresh: bool,
    #[command(flatten)]
    format: Format,
}

/// Whether `name` is the claim's id, its file, a part of that such as `theorem-3`, or in its
/// source.
fn is_named(name: &str, stem: &str, claim: &Claim) -> bool {
    let words = |text: &str| {
        format!(
            " {} ",
            text.to_lowercase().replace(['-', '.', ',', ';'], " ")
        )
    };
    let source = claim.remarks.source.as_deref().unwrap_or_default();
    match name.split_once('/') {
        Some(id) => id == (stem, &claim.key[..]),
        None => words(stem).starts_with(&words(name)) || words(source).contains(&words(name)),
    }
}

impl All {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let mut files = self.chosen_files()?;
        if self.fresh {
            files
                .iter_mut()
                .for_each(|file| file.earlier_certificates.clear());
        }
        let mut batch = Batch::run_at(Pace::for_trees(self.fresh), &files, |file| {
            check_and_write(
                file,
                self.out.join(file.stem.clone() + CERTIFICATE_SUFFIX),
                common,
            )
        });
        let stems: Vec<String> = files.into_iter().map(|file| file.stem).collect();
        let mut standings = batch.bundled_standings(&stems, common)?;
        let mut rows = batch.rows();
        rows.retain(|row| self.wants(row.file(), row.outcome.claim()));
        standings.keep_those_of(&rows);
        let is_full = self.full || !self.names.is_empty();
        let text = || {
            if is_full {
                return terminal::claims(&rows)
                    + &summary::in_full(&standings)
                    + &fitted(&batch.closing_line(&rows));
            }
            let subject = Subject::Bundled(&standings);
            let screen = summary::first_screen(
                &standings,
                &rows,
                &Bounds::of(batch.files()).comparisons(subject),
            );
            screen
                + &fitted(&format!(
                    "This follows from {} claims. {}{HINT}",
                    rows.len(),
                    batch.what_was_written()
                ))
        };
        let table = || {
            self.format
                .table(&batch, &rows, &standings, is_full, common, text)
        };
        batch.finish(&rows, Some(&standings), common, table)
    }

    fn wants(&self, stem: &str, claim: &Claim) -> bool {
        self.names.is_empty() || self.names.iter().any(|name| is_named(name, stem, claim))
    }

    fn chosen_files(&self) -> Result<Vec<ClaimFile>, Error> {
        let mut files = bundled::files();
        if self.names.is_empty() {
            return Ok(files);
        }
        let mut claims = Vec::new();
        for file in &files {
            claims.extend(
                file.claim_set()?
                    .claims
                    .into_iter()
                    .map(|claim| (file.stem.clone(), claim)),
            );
        }
        let is_unknown = |name: &&String| {
            !claims
                .iter()
                .any(|(stem, claim)| is_named(name, stem, claim))
        };
        if let Some(name) = self.names.iter().find(is_unknown) {
            let ids: Vec<String> = claims
                .iter()
                .map(|(stem, claim)| format!("{stem}/{}", claim.key))
                .collect();
            let known = ids
                .iter()
                .chain(files.iter().map(|file| &file.stem))
                .map(String::as_str);
            return Err(Error::new(
                "all",
                format!(
                    "unknown claim or theorem `{name:.60}`{}",
                    suggestion(name, known)
                ),
            ));
        }
        files.retain(|file| {
            claims
                .iter()
                .any(|(stem, claim)| *stem == file.stem && self.wants(stem, claim))
        });
        Ok(files)
    }
}
