//! `report`: the referee's page.

use super::batch::Batch;
use super::{Common, Status, complain, open_claim_file};
use crate::engine::{self, Checked};
use crate::input::bundled;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::files::is_certificate;
use crate::input::warning::Warning;
use crate::input::{files, spare};
use crate::report::page::{self, Chapter, Origin};
use crate::report::standings::{Standings, tally};
use crate::report::{Row, inert, json, selection, summary, terminal};
use crate::sorting::SharedSort;
use clap::Args;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

const EXTENSIONS: [&str; 2] = ["html", "htm"];

#[derive(Args)]
pub(super) struct Report {
    /// Claim files or certificates [default: the bundled claims]
    files: Vec<PathBuf>,
    /// The page to write
    #[arg(long, value_name = "PAGE.html")]
    out: PathBuf,
    /// The title of the paper [default: that in a claim file's [paper], or the `title` that all
    /// files have]
    #[arg(long, value_name = "TEXT")]
    title: Option<String>,
}

/// Has the kernel decide a claim file or replay a certificate. Nothing is written.
fn decide(file: &Path, common: &Common) -> Result<Checked, Error> {
    match is_certificate(file) {
        true => engine::verify_file(file, &common.options()),
        false => engine::check_file(&open_claim_file(file)?, &common.options()),
    }
}

/// The given files, each once, or else the bundled ones.
pub(super) fn decide_all(given: &[PathBuf], common: &Common) -> Batch {
    if given.is_empty() {
        let decide = |file: &ClaimFile| {
            Ok((
                engine::check_file(file, &common.options())?,
                file.path.clone(),
            ))
        };
        let mut files = bundled::files();
        // In the paper's order, whether theorem, lemma or section. Bounds of our own come last.
        files.shared_sort_by_key(|ClaimFile { stem, .. }| match stem.split_once('-') {
            Some(("section" | "lemma" | "theorem", number)) => {
                (false, files::natural_order(number))
            }
            _ => (true, files::natural_order(stem)),
        });
        return Batch::run(&files, decide);
    }
    let distinct: Vec<&PathBuf> = given
        .iter()
        .collect::<indexmap::IndexSet<_>>()
        .into_iter()
        .collect();
    let mut batch = Batch::run(&distinct, |&file| Ok((decide(file, common)?, file.clone())));
    batch.note_warnings(common);
    let mut paths = HashMap::new();
    for (checked, path) in &batch.done {
        if let Some(other) = paths.insert(&checked.certificate.name, path) {
            batch.errors.push(Error::new(
                path,
                format!("its claims would have the same ids as those of {other}"),
            ));
        }
    }
    batch
}

fn chapters(batch: &Batch, is_bundled: bool) -> Vec<Chapter<'_>> {
    let origin = |path: &str| match Path::new(path) {
        file if is_bundled || !file.exists() => Origin::Bundled,
        file if is_certificate(file) => Origin::Certificate(path.into()),
        _ => Origin::ClaimFile(path.into()),
    };
    batch
        .done
        .iter()
        .map(|(checked, path)| Chapter::new(checked, origin(path)))
        .collect()
}

/// `is_bundled` says that no file was named.
fn standings(batch: &mut Batch, is_bundled: bool, common: &Common) -> Result<Standings, Error> {
    let chapters = chapters(batch, is_bundled);
    let bundled = chapters
        .iter()
        .filter(|chapter| matches!(chapter.origin, Origin::Bundled));
    let stems: Vec<String> = bundled.map(|chapter| chapter.name().into()).collect();
    batch.bundled_standings(&stems, common)
}

/// A report that silently lacked a file would mislead, so after any error nothing is written.
pub(super) fn give_up(errors: &[Error], common: &Common) -> Result<Status, Error> {
    let document =
        || serde_json::json!({ "errors": errors.iter().map(json::error).collect::<Vec<_>>() });
    common.print(document, String::new)?;
    Ok(errors.iter().map(complain).fold(Status::Success, Ord::max))
}

pub(super) fn write(out: &Path, contents: &[u8], common: &Common) -> Result<(), Error> {
    files::write(out, contents)?;
    announce(out, "", common)
}

fn announce(out: &Path, summary: &str, common: &Common) -> Result<(), Error> {
    let path = out.display().to_string();
    common.print(
        || serde_json::json!({ "out": path }),
        || format!("{summary}Wrote {}\n", inert(&path)),
    )
}

impl Report {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        spare::other_kinds(&self.out, None, &self.files)?;
        spare::other_documents(&self.out, &EXTENSIONS)?;
        if !spare::has_extension(&self.out, &EXTENSIONS) {
            let cause = "the file holds HTML, whatever its name; for a PDF, write PAGE.html and \
                         print it from a browser";
            common
                .warnings
                .note(&[Warning(Error::new(&self.out, cause))]);
        }
        let mut batch = decide_all(&self.files, common);
        let standings = standings(&mut batch, self.files.is_empty(), common)?;
        if !batch.errors.is_empty() {
            return give_up(&batch.errors, common);
        }
        let (chapters, rows) = (chapters(&batch, self.files.is_empty()), batch.rows());
        let page = page::render(
            &chapters,
            &standings,
            self.title.as_deref(),
            &common.options(),
        );
        if let Err(error) = files::write(&self.out, &page) {
            let document = || {
                serde_json::json!({
                    "claims": rows.iter().map(json::claim).collect::<Vec<_>>(),
                })
            };
            let text = || terminal::claims(&rows) + &summary::in_full(&standings);
            return common.print_despite(Some(error), document, text);
        }
        let summary = match standings.theorems() {
            [] => selection::tally(&rows),
            theorems => format!("Theorems: {}", tally(theorems)),
        };
        announce(&self.out, &format!("{summary}. "), common)?;
        // As for `all`, `check` and `verify`: a refutation is a failure only in the user's own
        // claim file.
        let status = |chapter: &Chapter, row: &Row| match chapter.origin {
            Origin::Bundled | Origin::Certificate(_) => Status::of_reported(row),
            Origin::ClaimFile(_) => Status::of_test(row),
        };
        let statuses = chapters
            .iter()
            .flat_map(|chapter| chapter.rows().iter().map(|row| status(chapter, row)));
        Ok(statuses.fold(Status::Success, Ord::max))
    }
}
