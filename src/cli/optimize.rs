//! `optimize`: a better strategy near a given one.

use super::{Common, ExpectedValue, Status, open_claim_file, warn};
use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::kind::FileKind;
use crate::input::{files, spare};
use crate::kernel::certificate::Verdict;
use crate::kernel::check::Outcome;
use crate::optimize::{
    self, ConstantState, HoldReason, NoStrategy, OptimizeRequest, Optimized, TunedConstant,
};
use crate::report::inert;
use clap::Args;
use indicatif::{ProgressBar, ProgressFinish};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Args)]
pub(super) struct Optimize {
    /// A claim file with [robots], or the name of a bundled one
    file: PathBuf,
    /// The claim file to write
    #[arg(long, value_name = "NEW")]
    out: PathBuf,
    /// The constants to tune [default: every plain number in [let]]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    tune: Option<Vec<String>>,
    /// Tune no constant, and change only the paths of the robots that must leave
    #[arg(long, conflicts_with_all = ["tune", "keep_paths"])]
    keep_constants: bool,
    /// Keep every move as written, and change only constants
    #[arg(long)]
    keep_paths: bool,
    /// How much cost to give up for fewer corners and shorter decimals
    #[arg(long, value_name = "COST", default_value = "1e-5", value_parser = tolerance)]
    tolerance: f64,
}

pub(super) fn tolerance(text: &str) -> Result<f64, ExpectedValue> {
    text.parse()
        .ok()
        .filter(|value| (1e-7..=1.0).contains(value))
        .ok_or(ExpectedValue::Tolerance)
}

/// What a command prints, in both forms.
pub(super) struct Output {
    pub(super) status: Status,
    pub(super) document: Value,
    pub(super) text: String,
    /// Why its file could not be written.
    pub(super) unwritten: Option<Error>,
}

impl Output {
    pub(super) fn print(self, common: &Common) -> Result<Status, Error> {
        Ok(common
            .print_despite(self.unwritten, || self.document, || self.text)?
            .max(self.status))
    }
}

impl Optimize {
    pub(super) fn run(&self, common: &Common) -> Result<Status, Error> {
        spare::other_kinds(
            &self.out,
            Some(FileKind::ClaimFile),
            std::slice::from_ref(&self.file),
        )?;
        let tune = if self.keep_constants {
            Some(Vec::new())
        } else {
            self.tune.clone()
        };
        let request = OptimizeRequest {
            tune,
            frees_paths: !self.keep_paths,
            tolerance: self.tolerance,
        };
        improve(
            &open_claim_file(&self.file)?,
            &request,
            &self.out,
            common.time_limit,
            common,
            text_of,
        )?
        .print(common)
    }
}

/// Optimizes a claim file, and writes the result to `out`.
pub(super) fn improve(
    file: &ClaimFile,
    request: &OptimizeRequest,
    out: &Path,
    time_limit: Duration,
    common: &Common,
    describe: fn(&Optimized) -> String,
) -> Result<Output, Error> {
    let spinner = ProgressBar::new_spinner()
        .with_message("optimizing")
        .with_finish(ProgressFinish::AndClear);
    spinner.enable_steady_tick(Duration::from_millis(100));
    let options = common.options().with_time_limit(time_limit);
    let result = optimize::optimize(file, request, &options, |warnings| {
        common.warnings.note(warnings)
    });
    drop(spinner);
    let optimized = match result {
        Ok(optimized) => optimized,
        Err(NoStrategy::BadInput(error)) => return Err(error),
        Err(NoStrategy::Unproved(verdict, reason)) => {
            let reason = reason.to_string();
            let kind = if verdict == Verdict::Undecided {
                "undecided: "
            } else {
                ""
            };
            warn(&format!("{kind}{}; nothing was written", inert(&reason)));
            let document = json!({ "verdict": verdict, "improved": false, "reason": reason });
            return Ok(Output {
                status: Status::of(verdict),
                document,
                text: String::new(),
                unwritten: None,
            });
        }
    };
    let unwritten = keep_a_copy(out)
        .and_then(|()| files::write(out, &optimized.file.text))
        .err();
    let out = out.display().to_string();
    let mut status = Status::Success;
    if optimized.ran_out_of_time && optimized.no_gain.is_some() {
        warn("undecided: the time limit was reached before any gain; raise --time-limit");
        status = Status::Undecided;
    } else if optimized.ran_out_of_time {
        warn(
            "the time limit cut the search short; raise --time-limit for a better or shorter \
             result",
        );
    }
    let mut document = document_of(&optimized);
    let mut text = format!(
        "{}proved: {}, in ",
        describe(&optimized),
        optimized.file.claim.statement()
    );
    if unwritten.is_none() {
        text += &format!("{}\n", inert(&out));
        document["file"] = out.into();
    } else {
        // The strategy is the result, and the search may have been long.
        text += "this claim file:\n\n";
        text.extend(optimized.file.text.lines().map(|line| inert(line) + "\n"));
        document["text"] = optimized.file.text.into();
    }
    Ok(Output {
        status,
        document,
        text,
        unwritten,
    })
}

/// Copies a file that is about to be replaced, unless it is empty or an earlier result as we wrote
/// it.
fn keep_a_copy(out: &Path) -> Result<(), Error> {
    if !out.is_file() {
        return Ok(());
    }
    let old = std::fs::read(out)
        .map_err(|error| Error::new(out, format!("cannot keep a copy of the file: {error}")))?;
    if old.is_empty() || str::from_utf8(&old).is_ok_and(optimize::is_as_written) {
        return Ok(());
    }
    let extensions =
        std::iter::once("old".into()).chain((2..).map(|number| format!("old{number}")));
    let mut copies = extensions.map(|extension: String| out.with_added_extension(extension));
    let copy = copies
        .find(|copy| copy.symlink_metadata().is_err())
        .expect("the names do not end");
    files::write(&copy, &old)?;
    warn(&inert(&format!(
        "note: saved the earlier file as {}",
        copy.display()
    )));
    Ok(())
}

fn held_because(reason: HoldReason) -> &'static str {
    match reason {
        HoldReason::Idle => "a small change alters no move",
        HoldReason::Moves => "any change makes a move impossible",
        HoldReason::Coverage => {
            "any change leaves an arc unsearched; write the neighbouring arcs in terms of it"
        }
    }
}

fn document_of(optimized: &Optimized) -> Value {
    let Optimized {
        before,
        file,
        no_gain,
        constants,
        corners,
        ran_out_of_time,
    } = optimized;
    let constant = |TunedConstant { name, state }: &TunedConstant| match state {
        ConstantState::Tuned { from, to } => {
            json!({
                "name": name,
                "state": "tuned",
                "from": from.to_string(),
                "to": to.to_string(),
            })
        }
        ConstantState::Held(reason) => {
            json!({ "name": name, "state": "held", "reason": held_because(*reason) })
        }
        ConstantState::Dropped => json!({ "name": name, "state": "dropped" }),
    };
    let mut document = json!({
        "lo": file.claim.lo(), "hi": file.claim.hi(), "verdict": file.claim.verdict(),
        "statement": file.claim.statement(), "improved": no_gain.is_none(),
        "before": { "lo": before.lo(), "hi": before.hi() },
        "constants": constants.iter().map(constant).collect::<Value>(), "corners": corners,
        "time_limit_reached": ran_out_of_time,
    });
    if let Some(reason) = no_gain {
        document["reason"] = reason.to_string().into();
    }
    document
}

fn enclosure(cost: &Outcome) -> String {
    format!(
        "[{}, {}]",
        cost.lo().unwrap_or_default(),
        cost.hi().unwrap_or_default()
    )
}

fn text_of(optimized: &Optimized) -> String {
    let mut text = format!("before  {}\n", enclosure(&optimized.before));
    text += &match &optimized.no_gain {
        Some(reason) => format!("no gain: {}\n", inert(&reason.to_string())),
        None => format!("after   {}\n", enclosure(&optimized.file.claim)),
    };
    for TunedConstant { name, state } in &optimized.constants {
        text += &match state {
            ConstantState::Tuned { from, to } => format!("  {name}: {from} -> {to}\n"),
            ConstantState::Held(reason) => {
                format!("  {name}: held, because {}\n", held_because(*reason))
            }
            ConstantState::Dropped => format!("  {name}: dropped, because no move uses it now\n"),
        };
    }
    if optimized.corners > 0 {
        text += &format!("  corners on the freed paths: {}\n", optimized.corners);
    }
    text
}
