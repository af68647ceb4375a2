//! `verify`: certificates, replayed without the prover.

use super::batch::Batch;
use super::{Common, Status, shard};
use crate::engine;
use crate::input::error::Error;
use crate::input::files::{self, CERTIFICATE_SUFFIX};
use crate::input::shell;
use crate::lower::shard::Shard;
use crate::report::columns::fitted;
use crate::report::{Row, inert, selection, terminal};
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub(super) struct Verify {
    /// Certificates, or folders of them
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print each certificate's whole claim file [default: only for a single certificate]
    #[arg(long)]
    full: bool,
    /// Run only part I of N of one certificate's polygon searches and trees, and keep a receipt for
    /// `merge`
    #[arg(long, value_name = "I/N", value_parser = shard::parse, conflicts_with = "full")]
    shard: Option<Shard>,
    /// The folder for the shard's receipt [default: beside the certificate]
    #[arg(long, value_name = "DIR", requires = "shard")]
    out: Option<PathBuf>,
}

/// The certificates in a folder, or the path itself.
fn certificates_at(path: &Path) -> Result<Vec<PathBuf>, Error> {
    match files::list(path, |name| name.ends_with(CERTIFICATE_SUFFIX))? {
        none if none.is_empty() => {
            let advice = format!(
                "to decide claim files and write them, run `certify check {}`",
                shell::word(path)
            );
            Err(Error::new(
                path,
                format!("the folder has no *{CERTIFICATE_SUFFIX} files; {advice}"),
            ))
        }
        found => Ok(found),
    }
}

impl Verify {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        if let Some(shard) = self.shard {
            return shard::verify(&self.paths, shard, self.out.as_deref(), common);
        }
        let paths = self
            .paths
            .iter()
            .map(|path| certificates_at(path))
            .collect::<Result<Vec<_>, _>>()?
            .concat();
        let batch = Batch::run(&paths, |path| {
            Ok((engine::verify_file(path, &common.options())?, path.clone()))
        });
        let rows = batch.rows();
        batch.finish(&rows, None, common, || {
            if rows.is_empty() {
                return String::new();
            }
            let mut text = String::new();
            for (checked, path) in &batch.done {
                text += &format!("{}\n", inert(path));
                if self.full || paths.len() == 1 {
                    text.extend(
                        checked
                            .certificate
                            .source()
                            .split('\n')
                            .map(|line| format!("  | {}\n", inert(line))),
                    );
                }
                text += &terminal::claims(&Row::all(checked, path));
            }
            let (tally, replayed) = (selection::tally(&rows), batch.done.len());
            text + &fitted(&format!(
                "{tally}. Replayed {replayed} of {} certificates.",
                paths.len()
            ))
        })
    }
}
