//! `report` and `plot`: commands that write a page or a figure.

use super::claims::{Batch, SUFFIX, stem_of};
use super::{Common, Status, complain, warn};
use crate::certificate::Verdict;
use crate::engine::{self, Checked};
use crate::report::bounds::Bounds;
use crate::report::figure::{self, Figure};
use crate::report::page::{self, Chapter, Origin};
use crate::report::{Row, json, terminal};
use crate::statement::{Error, Statement};
use crate::{bundled, files, limits};
use clap::Args;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Report {
    /// Claim files or certificates [default: the bundled claims]
    files: Vec<PathBuf>,
    /// The page to write
    #[arg(long, value_name = "PAGE.html")]
    out: PathBuf,
}

#[derive(Args)]
pub(super) struct Plot {
    /// A claim file with [robots], its certificate, or the name of a bundled file
    #[arg(required_unless_present = "bounds")]
    file: Option<PathBuf>,
    /// Draw the chart of lower and upper bounds instead: those of FILE, or else the bundled ones
    #[arg(long)]
    bounds: bool,
    /// The figure to write
    #[arg(long, value_name = "FIG.svg")]
    out: PathBuf,
}

fn is_certificate(file: &Path) -> bool {
    file.to_string_lossy().ends_with(SUFFIX)
}

/// The text of a claim file, or of the bundled file of that name if there is no such file.
fn read(file: &Path) -> Result<String, Error> {
    match bundled::files().into_iter().find(|(stem, _)| Path::new(stem) == file && !file.exists()) {
        Some((_, text)) => Ok(text.into()),
        None => files::read(file, limits::CLAIM_FILE_BYTES),
    }
}

/// Has the checker decide a claim file or replay a certificate. Nothing is written.
fn decide(file: &Path, common: &Common) -> Result<Checked, Error> {
    let checked = match is_certificate(file) {
        true => engine::verify(&files::read(file, limits::CERTIFICATE_BYTES)?, &common.options()),
        false => engine::check(&stem_of(file), &read(file)?, &common.options()),
    };
    checked.map_err(|error| error.in_file(file))
}

/// The given files, each once, or else the bundled ones.
fn decide_all(given: &[PathBuf], common: &Common) -> Batch {
    if given.is_empty() {
        let decide = |&(stem, text): &(&str, &str)| Ok((engine::check(stem, text, &common.options())?, stem.into()));
        let mut files = bundled::files();
        // In the paper's order, whether theorem, lemma or section. Bounds of our own come last.
        files.sort_by_cached_key(|(stem, _)| match stem.split_once('-') {
            Some(("section" | "lemma" | "theorem", number)) => (false, bundled::natural_order(number)),
            _ => (true, bundled::natural_order(stem)),
        });
        return Batch::run(&files, decide);
    }
    let distinct: Vec<&PathBuf> = given.iter().collect::<indexmap::IndexSet<_>>().into_iter().collect();
    let mut batch = Batch::run(&distinct, |&file| Ok((decide(file, common)?, file.clone())));
    let mut paths = HashMap::new();
    for (checked, path) in &batch.done {
        if let Some(other) = paths.insert(&checked.certificate.name, path) {
            batch.errors.push(Error::new(
                path,
                None,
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
    batch.done.iter().map(|(checked, path)| Chapter::new(checked, origin(path))).collect()
}

fn refuse_to_replace(inputs: &[PathBuf], out: &Path) -> Result<(), Error> {
    match inputs.iter().any(|input| files::are_same(out, input)) {
        true => Err(Error::new(&out.display().to_string(), None, "--out would replace this input file")),
        false => Ok(()),
    }
}

/// A report that silently lacked a file would mislead, so after any error nothing is written.
fn give_up(errors: &[Error], common: &Common) -> Result<Status, Error> {
    let document = || serde_json::json!({ "errors": errors.iter().map(json::error).collect::<Vec<_>>() });
    common.print(document, String::new)?;
    Ok(errors.iter().map(complain).fold(Status::Success, Ord::max))
}

fn write(out: &Path, text: &str, summary: &str, common: &Common) -> Result<(), Error> {
    files::write(out, text)?;
    let path = out.display().to_string();
    common.print(|| serde_json::json!({ "out": path }), || format!("{summary}Wrote {}\n", terminal::inert(&path)))
}

impl Report {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        refuse_to_replace(&self.files, &self.out)?;
        let batch = decide_all(&self.files, common);
        if !batch.errors.is_empty() {
            return give_up(&batch.errors, common);
        }
        let (chapters, rows) = (chapters(&batch, self.files.is_empty()), batch.rows());
        write(
            &self.out,
            &page::render(&chapters, &common.options()),
            &format!("{}. ", terminal::tally(&rows)),
            common,
        )?;
        // As for `all`, `check` and `verify`: a refutation is a failure only in the user's own claim file.
        let status = |chapter: &Chapter, row: &Row| match (row.outcome.verdict(), &chapter.origin) {
            (Verdict::Refuted, Origin::Bundled | Origin::Certificate(_)) => Status::Success,
            (verdict, _) => Status::of(verdict),
        };
        let statuses = chapters.iter().flat_map(|chapter| chapter.rows().iter().map(|row| status(chapter, row)));
        Ok(statuses.fold(Status::Success, Ord::max))
    }
}

impl Plot {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        refuse_to_replace(self.file.as_slice(), &self.out)?;
        match &self.file {
            Some(file) if !self.bounds => self.strategy(file, common),
            _ => self.chart(common),
        }
    }

    fn strategy(&self, file: &Path, common: &Common) -> Result<Status, Error> {
        let name = file.display().to_string();
        let no_robots = || Error::new(&name, Some((1, 1)), "the file has no [robots], so there is no strategy to draw");
        let unchecked = (!is_certificate(file)).then(|| Statement::read(&name, &files::repair(&read(file)?)));
        let unchecked = unchecked.transpose()?;
        let checked;
        let (statement, stem, chapter) = match &unchecked {
            Some(statement) if statement.strategy.robots.is_empty() => return Err(no_robots()),
            Some(statement) if statement.claims.is_empty() => (statement, stem_of(file), None),
            _ => {
                checked = decide(file, common)?;
                (&checked.statement, checked.certificate.name.clone(), Some(Chapter::new(&checked, Origin::Bundled)))
            }
        };
        let rows = chapter.as_ref().map_or(&[][..], Chapter::rows);
        let figure = Figure::of(statement, rows, &common.options()).ok_or_else(no_robots)?;
        write(&self.out, &figure.draw(statement.title.as_ref().unwrap_or(&stem), false).to_svg(), "", common)?;
        let (verdict, reason) = figure.feasibility();
        reason.into_iter().for_each(|reason| warn(&terminal::inert(reason)));
        Ok(Status::of(verdict))
    }

    fn chart(&self, common: &Common) -> Result<Status, Error> {
        let batch = decide_all(self.file.as_slice(), common);
        if !batch.errors.is_empty() {
            return give_up(&batch.errors, common);
        }
        let chapters = chapters(&batch, self.file.is_none());
        let comparisons = Bounds(chapters.iter().flat_map(Chapter::bounds).collect()).comparisons(self.file.is_none());
        if let (Some(file), []) = (&self.file, &comparisons[..]) {
            let cause = "no claim bounds optimum(n), or the cost of a strategy that one robot must leave";
            return Err(Error::new(&file.display().to_string(), Some((1, 1)), cause));
        }
        write(&self.out, &figure::bounds_chart(&comparisons).to_svg(), "", common).map(|()| Status::Success)
    }
}
