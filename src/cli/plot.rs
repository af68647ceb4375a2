//! `plot`: one of the report's figures, as SVG, PDF or PNG.

use super::report::{decide_all, give_up, write};
use super::{Common, Status, open_claim_file, warn};
use crate::engine;
use crate::input::error::Error;
use crate::input::files::is_certificate;
use crate::input::spare;
use crate::input::warning::Warning;
use crate::kernel::certificate::Verdict;
use crate::kernel::language::ClaimSet;
use crate::report::bounds::Bounds;
use crate::report::comparison::Subject;
use crate::report::figure::{self, Figure, ImageFormat, View};
use crate::report::{Row, inert};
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
    /// Draw only these panels, with no title or caption, as a paper needs them
    #[arg(
        long,
        value_enum,
        value_delimiter = ',',
        ignore_case = true,
        conflicts_with = "bounds"
    )]
    panel: Vec<View>,
    /// The figure to write. Its extension gives the format: .svg, .pdf or .png
    #[arg(long, value_name = "FIGURE")]
    out: PathBuf,
}

impl Plot {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        spare::other_kinds(&self.out, None, self.file.as_slice())?;
        spare::other_documents(&self.out, &["svg", "pdf", "png"])?;
        match &self.file {
            Some(file) if !self.bounds => self.strategy(file, common),
            _ => self.chart(common),
        }
    }

    fn strategy(&self, path: &Path, common: &Common) -> Result<Status, Error> {
        let no_robots = || {
            Error::at_start(
                path,
                "the file has no [robots], so there is no strategy to draw",
            )
        };
        let draw = |claim_set: &ClaimSet, stem: &str, rows: &[Row]| {
            let figure = Figure::of(claim_set, rows, &common.options()).ok_or_else(no_robots)?;
            let (title, (verdict, reason)) = (
                claim_set.title.as_deref().unwrap_or(stem),
                figure.feasibility(),
            );
            reason.into_iter().for_each(|reason| warn(&inert(reason)));
            match self.panel.iter().find(|&&view| !figure.has(view)) {
                None if self.panel.is_empty() => {
                    self.save(&figure.draw(title, false).to_svg(), common)?
                }
                None => self.save(
                    &figure.draw_only(&self.panel, title, false).to_bare_svg(),
                    common,
                )?,
                Some(view) if verdict == Verdict::Proved => {
                    return Err(Error::new(
                        path,
                        format!("that panel needs {}", view.need()),
                    ));
                }
                Some(_) => {
                    let errors = [Error::new(
                        path,
                        format!("that panel needs {}", View::Cost.need()),
                    )];
                    give_up(&errors, common)?;
                }
            }
            Ok(Status::of(verdict))
        };
        let checked = if is_certificate(path) {
            engine::verify_file(path, &common.options())?
        } else {
            let file = open_claim_file(path)?;
            let reading = file.read(common.time_limit)?;
            if reading.claim_set.claims.is_empty() || reading.claim_set.strategy.robots.is_empty() {
                common.warnings.note(&reading.warnings);
                return draw(&reading.claim_set, &file.stem, &[]);
            }
            engine::check_read(&file, reading, common.digits)?
        };
        common.warnings.note(checked.warnings());
        draw(
            &checked.claim_set,
            &checked.certificate.name,
            &Row::all(&checked, ""),
        )
    }

    fn chart(&self, common: &Common) -> Result<Status, Error> {
        let mut batch = decide_all(self.file.as_slice(), common);
        let standings = batch.standings();
        if !batch.errors.is_empty() {
            return give_up(&batch.errors, common);
        }
        let subject = match self.file {
            Some(_) => Subject::OwnFiles,
            None => Subject::Bundled(&standings),
        };
        let comparisons = Bounds::of(batch.files()).comparisons(subject);
        if let (Some(file), []) = (&self.file, &comparisons[..]) {
            let cause =
                "no claim bounds optimum(n), or the cost of a strategy that one robot must leave";
            return Err(Error::at_start(file, cause));
        }
        self.save(&figure::bounds_chart(&comparisons).to_svg(), common)
            .map(|()| Status::Success)
    }

    fn save(&self, svg: &str, common: &Common) -> Result<(), Error> {
        let format = self
            .out
            .extension()
            .map_or(Some(ImageFormat::Svg), ImageFormat::of_extension);
        let exported = format.unwrap_or(ImageFormat::Svg).export(svg);
        let exported = exported
            .map_err(|cause| Error::new(&self.out, format!("cannot draw the figure: {cause}")))?;
        let caution = |text: &str| {
            common
                .warnings
                .note(&[Warning(Error::new(&self.out, text))])
        };
        if format.is_none() {
            caution(
                "the file holds SVG, whatever its name; the extensions that give a format are \
                 .svg, .pdf and .png",
            );
        }
        if let Some(character) = exported.missing.first() {
            caution(&format!(
                "characters that the typeface lacks, such as `{character}`, are boxes; SVG keeps \
                 them"
            ));
        }
        write(&self.out, &exported.bytes, common)
    }
}
