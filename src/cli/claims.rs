//! `all`, `check` and `verify`: commands that give verdicts on claims.

use super::format::Format;
use super::{Common, Status, complain, shard};
use crate::certificate::Verdict;
use crate::engine::{self, Checked};
use crate::report::{Row, json, terminal};
use crate::shard::Shard;
use crate::statement::{Claim, Error, Statement, unknown_name};
use crate::{bundled, files, limits};
use clap::Args;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

pub(super) const SUFFIX: &str = ".cert.json";

#[derive(Args)]
pub(super) struct All {
    /// Only these, in full: a file (theorem-3-7), a claim (theorem-3-7/bound) or a source ("Lemma 3.2")
    names: Vec<String>,
    /// The folder for the certificates
    #[arg(long, value_name = "DIR", default_value = "proofs")]
    out: PathBuf,
    /// List every claim, not only the headlines and findings
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    format: Format,
}

#[derive(Args)]
pub(super) struct Check {
    /// Claim files
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// The folder for the certificates [default: beside each claim file]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

#[derive(Args)]
pub(super) struct Verify {
    /// Certificates, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print each certificate's whole claim file [default: only for a single certificate]
    #[arg(long)]
    full: bool,
    /// Run only part I of N of one certificate's polygon searches, and keep a receipt for `merge`
    #[arg(long, value_name = "I/N", value_parser = shard::parse, conflicts_with = "full")]
    shard: Option<Shard>,
    /// The folder for the shard's receipt [default: beside the certificate]
    #[arg(long, value_name = "DIR", requires = "shard")]
    out: Option<PathBuf>,
}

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
        self.done.iter().flat_map(|(checked, certificate)| rows_of(checked, certificate)).collect()
    }

    /// Prints the rows and the errors. `refuted` is what a refutation counts as.
    fn finish(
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

    fn closing_line(&self, rows: &[Row]) -> String {
        let written = match &self.done[..] {
            [(_, path)] => format!("The certificate is {}", terminal::inert(path)),
            several => format!("{} certificates were written", several.len()),
        };
        format!("{}. {written}, and replayed by the checker.\n", terminal::tally(rows))
    }
}

fn rows_of<'a>(checked: &'a Checked, certificate: &'a str) -> Vec<Row<'a>> {
    checked.claims().iter().map(|outcome| Row { outcome, strategy: &checked.statement.strategy, certificate }).collect()
}

fn check_and_write(stem: &str, text: &str, path: PathBuf, common: &Common) -> Result<(Checked, PathBuf), Error> {
    let checked = engine::check(stem, text, &common.options())?;
    files::write(&path, checked.certificate())?;
    Ok((checked, path))
}

/// Whether `name` is the claim's id, its file, a part of that such as `theorem-3`, or in its source.
fn is_named(name: &str, stem: &str, claim: &Claim) -> bool {
    let words = |text: &str| format!(" {} ", text.to_lowercase().replace(['-', '.', ',', ';'], " "));
    let source = claim.remarks.source.as_deref().unwrap_or_default();
    match name.split_once('/') {
        Some(id) => id == (stem, &claim.key[..]),
        None => words(stem).starts_with(&words(name)) || words(source).contains(&words(name)),
    }
}

impl All {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let batch = Batch::run(&self.chosen_files()?, |&(stem, text)| {
            check_and_write(stem, text, self.out.join(format!("{stem}{SUFFIX}")), common)
        });
        let mut rows = batch.rows();
        rows.retain(|row| {
            self.names.is_empty() || self.names.iter().any(|name| is_named(name, row.file(), row.outcome.claim()))
        });
        let is_full = self.full || !self.names.is_empty();
        let text = || match is_full {
            true => terminal::claims(&rows) + &batch.closing_line(&rows),
            false => {
                terminal::summary(&rows)
                    + &batch.closing_line(&rows)
                    + "Add --full to see every claim, or a name to see one theorem or claim.\n"
            }
        };
        batch.finish(&rows, Status::Success, common, || self.format.table(&rows, is_full, text))
    }

    fn chosen_files(&self) -> Result<Vec<(&'static str, &'static str)>, Error> {
        let mut files = bundled::files();
        if self.names.is_empty() {
            return Ok(files);
        }
        let mut claims = Vec::new();
        for &(stem, text) in &files {
            claims.extend(Statement::read(stem, text)?.claims.into_iter().map(|claim| (stem, claim)));
        }
        let mut chosen = BTreeSet::new();
        for name in &self.names {
            let stems: Vec<_> =
                claims.iter().filter(|(stem, claim)| is_named(name, stem, claim)).map(|named| named.0).collect();
            if stems.is_empty() {
                let ids: Vec<String> = claims.iter().map(|(stem, claim)| format!("{stem}/{}", claim.key)).collect();
                let known = ids.iter().map(String::as_str).chain(files.iter().map(|file| file.0));
                return Err(Error::new("all", None, unknown_name("claim or theorem", name, known)));
            }
            chosen.extend(stems);
        }
        files.retain(|file| chosen.contains(file.0));
        Ok(files)
    }
}

pub(super) fn stem_of(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

impl Check {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let mut jobs: Vec<(&PathBuf, PathBuf)> = Vec::new();
        for file in &self.files {
            let folder = self.out.as_deref().or(file.parent()).unwrap_or(Path::new(""));
            let path = folder.join(stem_of(file) + SUFFIX);
            match jobs.iter().find(|job| job.1 == path) {
                Some((other, _)) if *other == file => {}
                Some((other, _)) => {
                    let cause = format!("its certificate {} would replace that of {}", path.display(), other.display());
                    return Err(Error::new(&file.display().to_string(), None, cause));
                }
                None => jobs.push((file, path)),
            }
        }
        let batch = Batch::run(&jobs, |(file, path)| {
            let (stem, text) = (stem_of(file), files::read(file, limits::CLAIM_FILE_BYTES)?);
            check_and_write(&stem, &text, path.clone(), common)
                .map_err(|error| if error.file == stem { error.in_file(file) } else { error })
        });
        let rows = batch.rows();
        let text = || terminal::claims(&rows) + &batch.closing_line(&rows);
        batch.finish(&rows, Status::ShownFalse, common, || self.format.table(&rows, true, text))
    }
}

/// The certificates in a folder, or the path itself.
fn certificates_at(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }
    let entries = path.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut found: Vec<PathBuf> = entries.map_err(|error| files::io_error(path, "read the folder", &error))?;
    found.retain(|file| file.to_string_lossy().ends_with(SUFFIX));
    found.sort_by_cached_key(|file| bundled::natural_order(&file.to_string_lossy()));
    if found.is_empty() {
        return Err(Error::new(&path.display().to_string(), None, format!("the folder has no *{SUFFIX} files")));
    }
    Ok(found)
}

impl Verify {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        if let Some(shard) = self.shard {
            return shard::verify(&self.paths, shard, self.out.as_deref(), common);
        }
        let paths = self.paths.iter().map(|path| certificates_at(path)).collect::<Result<Vec<_>, _>>()?.concat();
        let batch = Batch::run(&paths, |path| {
            let json = files::read(path, limits::CERTIFICATE_BYTES)?;
            Ok((engine::verify(&json, &common.options()).map_err(|error| error.in_file(path))?, path.clone()))
        });
        let rows = batch.rows();
        batch.finish(&rows, Status::Success, common, || {
            let mut text = String::new();
            for (checked, path) in &batch.done {
                text += &format!("{}\n", terminal::inert(path));
                if self.full || paths.len() == 1 {
                    text.extend(
                        checked
                            .certificate
                            .statement
                            .iter()
                            .flat_map(|lines| lines.split('\n'))
                            .map(|line| format!("  | {}\n", terminal::inert(line))),
                    );
                }
                text += &terminal::claims(&rows_of(checked, path));
            }
            format!(
                "{text}{}. Replayed {} of {} certificates.\n",
                terminal::tally(&rows),
                batch.done.len(),
                paths.len()
            )
        })
    }
}
