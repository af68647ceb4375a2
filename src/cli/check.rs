//! `check`: the user's claim files.

use super::batch::{Batch, check_and_write};
use super::format::Format;
use super::{Common, Status};
use crate::claim_file::ClaimFile;
use crate::error::Error;
use crate::files;
use crate::report::terminal;
use clap::Args;
use std::path::{Path, PathBuf};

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

impl Check {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        let mut jobs: Vec<(&PathBuf, PathBuf)> = Vec::new();
        for file in &self.files {
            let folder = self.out.as_deref().or(file.parent()).unwrap_or(Path::new(""));
            let path = folder.join(files::stem(file) + files::CERTIFICATE_SUFFIX);
            match jobs.iter().find(|job| job.1 == path) {
                Some((other, _)) if *other == file => {}
                Some((other, _)) => {
                    let cause = format!("its certificate {} would replace that of {}", path.display(), other.display());
                    return Err(Error::new(file, cause));
                }
                None => jobs.push((file, path)),
            }
        }
        let batch = Batch::run(&jobs, |(file, path)| check_and_write(&ClaimFile::open(file)?, path.clone(), common));
        let rows = batch.rows();
        let text = || terminal::claims(&rows) + &batch.closing_line(&rows);
        batch.finish(&rows, Status::ShownFalse, common, || self.format.table(&rows, true, text))
    }
}
