//! `formalize`: writes a Coq project that proves the bounds of claim files from the problem's
//! definition.

use super::{Common, Status, open_claim_file, warn};
use crate::coq::formalize::{self, Input, Omission, Project, Theorem, folder};
use crate::engine::{self, Options};
use crate::input::bundled;
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::shell;
use crate::input::suite::Suite;
use crate::kernel::parallel::{self, Grain};
use crate::report::columns::align;
use crate::report::inert;
use clap::Args;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Formalize {
    /// Claim files, folders of them, or names of bundled ones. With none, all the bundled ones
    files: Vec<PathBuf>,
    /// The folder for the project
    #[arg(long, value_name = "FOLDER")]
    out: PathBuf,
    /// For a refuted bound on the cost, have Coq check its worst exit. Bundled files always get
    /// this
    #[arg(long)]
    counterexamples: bool,
}

impl Formalize {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        // The waypoints are as exact as the enclosures that they come from.
        let options = common
            .options()
            .with_digits(common.digits.max(Options::default().digits));
        let inputs = parallel::map(self.open()?, Grain::One, |(name, file)| {
            self.decide(name, &file, &options)
        });
        let inputs = inputs.into_iter().collect::<Result<Vec<_>, _>>()?;
        inputs
            .iter()
            .for_each(|input| common.warnings.note(input.checked.warnings()));
        let project = formalize::formalize(&inputs, &options);
        let unwritten = folder::fill(&self.out, &project.files()).err();

        let out = unwritten.is_none().then(|| self.out.display().to_string());
        let text = || summary(&project, out.as_deref(), self.files.is_empty());
        let written =
            common.print_despite(unwritten, || document(&project, out.as_deref()), text)?;
        if written != Status::Success {
            return Ok(written);
        }
        let is_empty = project.theorems.is_empty() && project.counterexamples.is_empty();
        if is_empty {
            warn("undecided: no claim has anything for Coq to prove");
        }
        let is_undecided = project
            .left_out
            .iter()
            .any(|(_, why)| matches!(why, Omission::Undecided(_)));
        if is_undecided {
            warn("undecided: a claim was left undecided or ran out of time");
        }
        Ok(if is_empty || is_undecided {
            Status::Undecided
        } else {
            Status::Success
        })
    }

    /// Each file with a name of its own.
    fn open(&self) -> Result<Vec<(String, ClaimFile)>, Error> {
        if self.files.is_empty() {
            return Ok(bundled::files()
                .into_iter()
                .map(|file| (file.stem.clone(), file))
                .collect());
        }
        let Suite {
            members, errors, ..
        } = Suite::gather(&self.files, None)?;
        let opened = members
            .into_iter()
            .map(|member| Ok((member.name, open_claim_file(&member.path)?)));
        errors.into_iter().map(Err).chain(opened).collect()
    }

    fn decide(&self, name: String, file: &ClaimFile, options: &Options) -> Result<Input, Error> {
        // Counterexamples are not rehearsed, so Coq may fail on one. It is known to accept the
        // bundled ones.
        let is_bundled =
            bundled::named(&file.stem).is_some_and(|bundled| bundled.text == file.text);
        let checked = engine::check_file(file, options)?.renamed(&name);
        Ok(Input {
            name,
            checked,
            wants_counterexamples: self.counterexamples || is_bundled,
        })
    }
}

fn document(project: &Project, out: Option<&str>) -> Value {
    let theorem = |Theorem {
                       id,
                       name,
                       statement,
                   }: &Theorem| json!({ "id": id, "name": name, "statement": statement });
    let left_out = project
        .left_out
        .iter()
        .map(|(id, why)| json!({ "id": id, "reason": why.to_string() }));
    json!({
        "out": out,
        "theorems": project.theorems.iter().map(theorem).collect::<Vec<_>>(),
        "counterexamples": project.counterexamples.iter().map(theorem).collect::<Vec<_>>(),
        "left_out": left_out.collect::<Vec<_>>(),
    })
}

/// The bundled files have hundreds of claims that are no bounds, so those are only counted.
fn summary(project: &Project, out: Option<&str>, is_bundled: bool) -> String {
    let (counted, named): (Vec<_>, Vec<_>) = project
        .left_out
        .iter()
        .partition(|(_, why)| is_bundled && *why == Omission::NotABound);
    let mut text = String::new();
    for (heading, theorems) in [
        ("Theorems", &project.theorems),
        ("Counterexamples", &project.counterexamples),
    ] {
        let rows = theorems.iter().map(
            |Theorem {
                 id,
                 name,
                 statement,
             }| (id, format!("{name} : {statement}")),
        );
        text += &section(heading, rows.collect());
    }
    text += &section(
        "Left out",
        named
            .iter()
            .map(|(id, why)| (id, why.to_string()))
            .collect(),
    );
    if !counted.is_empty() {
        text += &format!(
            "{} other claims are not bounds; --json names them.\n",
            counted.len()
        );
    }
    let Some(out) = out else { return text };
    text + &inert(&format!(
        "Wrote the project to {out}. Coq has not run: use `make -C {}`.",
        shell::word(out)
    )) + "\n"
}

/// Each row is a claim's id, and what is said of it.
fn section(heading: &str, rows: Vec<(&String, String)>) -> String {
    let cells: Vec<Vec<String>> = rows
        .into_iter()
        .map(|(id, said)| vec![id.clone(), said])
        .collect();
    if cells.is_empty() {
        String::new()
    } else {
        format!("{heading}\n{}", align(&cells).concat())
    }
}
