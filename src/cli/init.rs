//! `init`: a claim file to start from.

use super::{Common, Status};
use crate::input::error::Error;
use crate::input::kind::FileKind;
use crate::input::warning::Warning;
use crate::input::{files, shell};
use crate::report::inert;
use clap::Args;
use std::path::PathBuf;

/// `--help` shows it too.
pub(super) const STARTER: &str = include_str!("starter.toml");

#[derive(Args)]
pub(super) struct Init {
    /// The claim file to write, such as mine.toml. It must not exist
    file: PathBuf,
}

impl Init {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        if self.file.symlink_metadata().is_ok() {
            return Err(Error::new(
                &self.file,
                "this exists already, and stays as it is; choose another name",
            ));
        }
        files::write(&self.file, STARTER)?;
        if FileKind::by_name(&self.file) != Some(FileKind::ClaimFile) {
            let cause = "the name does not end in .toml, so `certify check FOLDER` will pass over \
                         this file";
            common
                .warnings
                .note(&[Warning(Error::new(&self.file, cause))]);
        }
        let path = self.file.display().to_string();
        let next = format!(
            "Wrote {path}. Edit it, and run `certify check {}`.",
            shell::word(&self.file)
        );
        common.print(
            || serde_json::json!({ "out": path }),
            || inert(&next) + "\n",
        )?;
        Ok(Status::Success)
    }
}
