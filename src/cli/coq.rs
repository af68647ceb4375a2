//! `export-coq`: writes a claim file's inequalities as theorems for Coq.

use super::{Common, Status, open_claim_file, warn};
use crate::coq::export::{Export, ExportedClaim, export};
use crate::engine;
use crate::input::error::Error;
use crate::input::{files, shell, spare};
use crate::report::columns::align;
use crate::report::inert;
use clap::Args;
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct ExportCoq {
    /// A claim file, or the name of a bundled one
    file: PathBuf,
    /// The Coq file to write; coqc wants only letters, digits and _ before the .v
    #[arg(long, value_name = "GOALS.v")]
    out: PathBuf,
}

impl ExportCoq {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        spare::other_kinds(&self.out, None, std::slice::from_ref(&self.file))?;
        spare::other_documents(&self.out, &["v"])?;
        let (file, out) = (open_claim_file(&self.file)?, self.out.display().to_string());
        let checked = engine::check_file(&file, &common.options())?;
        common.warnings.note(checked.warnings());
        let export = export(&checked);
        let unwritten = files::write(&self.out, &export.text).err();
        let out = unwritten.is_none().then_some(&out[..]);
        let written = common.print_despite(
            unwritten,
            || document(&export, out),
            || summary(&export, out),
        )?;
        if written != Status::Success {
            return Ok(written);
        }
        if !self.is_named_for_coq() {
            warn(
                "note: coqc needs a file name of letters, digits and _ that starts with a letter \
                 and ends in .v",
            );
        }
        if export.goals == 0 {
            warn("undecided: no claim has anything for Coq to prove; the file's header says why");
        }
        let is_undecided = export.claims.iter().any(ExportedClaim::is_unfinished);
        if is_undecided {
            warn(
                "undecided: a claim was left undecided or ran out of time; the file's header says \
                 which",
            );
        }
        Ok(if is_undecided || export.goals == 0 {
            Status::Undecided
        } else {
            Status::Success
        })
    }

    fn is_named_for_coq(&self) -> bool {
        let stem = files::stem(&self.out);
        self.out
            .extension()
            .is_some_and(|extension| extension == "v")
            && stem.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && stem
                .chars()
                .all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
    }
}

fn document(export: &Export, out: Option<&str>) -> serde_json::Value {
    let claims = export.claims.iter().map(|claim| {
        json!({
            "key": claim.key,
            "verdict": claim.verdict,
            "extent": claim.extent(),
            "theorems": claim.theorems,
            "left_out": claim.left_out,
        })
    });
    json!({ "out": out, "goals": export.goals, "claims": claims.collect::<Vec<_>>() })
}

fn summary(export: &Export, out: Option<&str>) -> String {
    let cells = |claim: &ExportedClaim| {
        vec![
            format!("{:9}", claim.verdict),
            format!("{:15}", claim.extent()),
            claim.key.clone(),
        ]
    };
    let text = align(&export.claims.iter().map(cells).collect::<Vec<_>>()).concat();
    let Some(out) = out else { return text };
    let goals = if export.goals == 1 {
        "1 goal".into()
    } else {
        format!("{} goals", export.goals)
    };
    let next = format!("Coq has not run: use `coqc {}`.", shell::word(out));
    text + &inert(&format!(
        "Wrote {goals} to {out}. Its header says what is left out. {next}"
    )) + "\n"
}
