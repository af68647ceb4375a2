//! `plot`: one of the report's figures, as SVG.

use super::report::{chapters, decide_all, give_up, is_certificate, write};
use super::{Common, Status, open_claim_file, refuse_to_replace, warn};
use crate::engine;
use crate::error::Error;
use crate::report::bounds::Bounds;
use crate::report::figure::{self, Figure};
use crate::report::page::Chapter;
use crate::report::{Row, inert};
use crate::statement::Statement;
use clap::Args;
use std::path::{Path, PathBuf};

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

impl Plot {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        refuse_to_replace(self.file.as_slice(), &self.out)?;
        match &self.file {
            Some(file) if !self.bounds => self.strategy(file, common),
            _ => self.chart(common),
        }
    }

    fn strategy(&self, path: &Path, common: &Common) -> Result<Status, Error> {
        let no_robots = || Error::at_start(path, "the file has no [robots], so there is no strategy to draw");
        let draw = |statement: &Statement, stem: &str, rows: &[Row]| {
            let figure = Figure::of(statement, rows, &common.options()).ok_or_else(no_robots)?;
            write(&self.out, &figure.draw(statement.title.as_deref().unwrap_or(stem), false).to_svg(), "", common)?;
            let (verdict, reason) = figure.feasibility();
            reason.into_iter().for_each(|reason| warn(&inert(reason)));
            Ok(Status::of(verdict))
        };
        let checked = if is_certificate(path) {
            engine::verify_file(path, &common.options())?
        } else {
            let file = open_claim_file(path)?;
            let statement = file.statement()?;
            if statement.claims.is_empty() || statement.strategy.robots.is_empty() {
                return draw(&statement, &file.stem, &[]);
            }
            engine::check_file(&file, &common.options())?
        };
        draw(&checked.statement, &checked.certificate.name, &Row::all(&checked, ""))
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
            return Err(Error::at_start(file, cause));
        }
        write(&self.out, &figure::bounds_chart(&comparisons).to_svg(), "", common).map(|()| Status::Success)
    }
}
