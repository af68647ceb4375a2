//! The standings of a batch of files.

use super::Common;
use super::batch::Batch;
use crate::engine::{self, Checked};
use crate::input::bundled;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::report::standings::Standings;

impl Batch {
    pub(super) fn files(&self) -> Vec<&Checked> {
        self.done.iter().map(|(checked, _)| checked).collect()
    }

    /// The standings that the files declare. What is wrong with the declarations joins the errors.
    pub(super) fn standings(&mut self) -> Standings {
        self.standings_with(&[])
    }

    /// The same, for a batch in which `stems` are bundled. The other bundled files that these refer
    /// to are decided as well, so that a standing does not depend on how much of the paper was
    /// asked for.
    pub(super) fn bundled_standings(
        &mut self,
        stems: &[String],
        common: &Common,
    ) -> Result<Standings, Error> {
        let mut files = bundled::needed_by(stems)?;
        files.retain(|file| {
            self.files()
                .iter()
                .all(|checked| checked.certificate.name != file.stem)
        });
        let decide = |file: &ClaimFile| {
            Ok((
                engine::check_file(file, &common.options())?,
                file.path.clone(),
            ))
        };
        let mut supporting = Batch::run(&files, decide);
        self.errors.append(&mut supporting.errors);
        Ok(self.standings_with(&supporting.files()))
    }

    fn standings_with(&mut self, supporting: &[&Checked]) -> Standings {
        let (standings, errors) = Standings::of(&self.files(), supporting);
        self.errors.extend(errors);
        standings
    }
}
