//! The command line: arguments, output and exit codes.
//!
//! [`run`] parses the arguments, and calls one command. Each command has a struct for its own
//! options, whose doc comments are its `--help`, and gets those that all share as [`Common`]. It
//! leaves the work to `engine`, `lower`, `optimize`, `coq` or `report`, and prints the result
//! through `Common::print`, as text or as one JSON document.
//!
//! A command ends with a `Status`, which is its exit code, or with an `Error`. Those that take many
//! files, such as `all`, `check` and `verify`, collect them in a `Batch`, so that one bad file does
//! not stop the others, and end with the gravest status of any. Warnings are gathered on the way,
//! and printed last.

mod all;
mod batch;
mod check;
mod coq;
mod expected;
mod explore;
mod formalize;
mod format;
mod init;
mod locked;
mod lower_bound;
mod optimize;
mod plot;
mod report;
mod shard;
mod standings;
mod value;
mod verify;
mod warnings;

use crate::engine::Options;
use crate::input::bundled;
use crate::input::claim_file::ClaimFile;
use crate::input::error::{Error, ErrorKind};
use crate::input::interrupts;
use crate::kernel::certificate::Verdict;
use crate::kernel::limits;
use crate::kernel::verifier::Status;
use crate::prove;
use crate::report::{Row, inert, json};
use clap::{Args, Parser, Subcommand};
use expected::ExpectedValue;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

const EXIT_CODES: &str =
    "Exit codes: 0 proved, enclosed or verified; 1 shown false; 2 bad input; 3 undecided.";

/// Checks claims about evacuating robots from the unit disk, with interval arithmetic.
#[derive(Parser)]
#[command(name = "certify", version = version(), after_help = closing_help())]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
struct Common {
    /// Print one JSON document on standard output
    #[arg(long, global = true)]
    json: bool,
    /// Ask for hi - lo <= 10^-N * max(1, |value|)
    #[arg(
        long,
        global = true,
        value_name = "N",
        default_value_t = 12,
        value_parser = clap::value_parser!(u32).range(..=i64::from(limits::DIGITS))
    )]
    digits: u32,
    /// Give up on a claim, or end a search, after this long
    #[arg(
        long,
        global = true,
        value_name = "SECONDS",
        default_value = "60",
        value_parser = seconds
    )]
    time_limit: Duration,
    #[command(flatten)]
    warnings: warnings::Warnings,
}

#[derive(Subcommand)]
enum Command {
    /// Decide every bundled claim, write the certificates and verify them
    All(all::All),
    /// Do the same for your own claim files, or folders of them
    #[command(after_help = closing_help())]
    Check(check::Check),
    /// Write a small claim file to start from
    Init(init::Init),
    /// Replay certificates, and print the claim files that they establish
    Verify(verify::Verify),
    /// Check that the receipts of `verify --shard` cover a whole search
    Merge(shard::Merge),
    /// Certify a lower bound for any number of servants, by insertion or by a polygon
    LowerBound(lower_bound::LowerBound),
    /// Enclose a strategy's worst-case cost, overall and for each finder and phase
    Cost {
        /// A claim file with [robots], or the name of a bundled one
        file: PathBuf,
    },
    /// Improve a strategy, and write it as a claim file with a proved bound
    Optimize(optimize::Optimize),
    /// Search over the ways to share the circle's arcs among the robots
    Explore(explore::Explore),
    /// Write the referee's report, as one HTML file
    Report(report::Report),
    /// Draw a strategy's paths and cost curves, as SVG, PDF or PNG
    Plot(plot::Plot),
    /// Enclose an expression
    Eval {
        /// Such as "sup(t + 2*sin(t), t, 0, pi)"
        #[arg(allow_hyphen_values = true)]
        expression: String,
    },
    /// Write a claim file's inequalities as theorems that Coq Interval proves
    ExportCoq(coq::ExportCoq),
    /// Write a Coq project that proves bounds from the definition of the problem
    Formalize(formalize::Formalize),
}

fn version() -> &'static str {
    format!(
        "{} (prover on {})",
        env!("CARGO_PKG_VERSION"),
        prove::BACK_END
    )
    .leak()
}

fn closing_help() -> String {
    let example: String = init::STARTER
        .lines()
        .map(|line| format!("  {line}").trim_end().to_owned() + "\n")
        .collect();
    format!(
        "A claim file, as `certify init mine.toml` writes it for `certify check mine.toml`:\n\n\
         {example}\n{EXIT_CODES}"
    )
}

fn seconds(text: &str) -> Result<Duration, ExpectedValue> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|seconds| *seconds >= 0.0)
        .ok_or(ExpectedValue::Seconds)?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Status {
    fn of(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Proved | Verdict::Argued => Self::Success,
            Verdict::Refuted => Self::ShownFalse,
            Verdict::Undecided => Self::Undecided,
        }
    }

    /// For a claim that is reported on, whose refutation is no failure.
    fn of_reported(row: &Row) -> Self {
        if row.outcome.verdict() == Verdict::Undecided {
            Self::Undecided
        } else {
            Self::Success
        }
    }

    /// For the user's own claim, which must have the verdict that it expects.
    fn of_test(row: &Row) -> Self {
        match (row.outcome.verdict(), row.expected()) {
            (Verdict::Refuted, Some(Verdict::Refuted)) => Self::Success,
            (Verdict::Proved, Some(Verdict::Refuted)) => Self::ShownFalse,
            (verdict, _) => Self::of(verdict),
        }
    }
}

impl Common {
    fn options(&self) -> Options {
        Options::default()
            .with_digits(self.digits)
            .with_time_limit(self.time_limit)
    }

    /// Prints the result in the form that was asked for.
    fn print(
        &self,
        document: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce() -> String,
    ) -> Result<(), Error> {
        let with_warnings = |mut document: serde_json::Value| {
            document["warnings"] = self.warnings.to_json();
            document
        };
        let output = if self.json {
            format!("{:#}\n", with_warnings(document()))
        } else {
            text()
        };
        let mut stdout = std::io::stdout().lock();
        match stdout
            .write_all(output.as_bytes())
            .and_then(|()| stdout.flush())
        {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(Error::new(
                "standard output",
                format!("cannot write: {error}"),
            )),
            _ => Ok(()),
        }
    }

    /// Prints a result that outlives the failure to write its file, and then that error, if there
    /// is one.
    fn print_despite(
        &self,
        unwritten: Option<Error>,
        document: impl FnOnce() -> serde_json::Value,
        text: impl FnOnce() -> String,
    ) -> Result<Status, Error> {
        let Some(error) = unwritten else {
            return self.print(document, text).map(|()| Status::Success);
        };
        let with_error = || {
            let mut document = json::without_nulls(document());
            document["errors"] = serde_json::json!([json::error(&error)]);
            document
        };
        self.print(with_error, text)?;
        Ok(complain(&error))
    }
}

/// It draws on standard error, and only on a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len} cases, {elapsed}");
    ProgressBar::new(0)
        .with_style(style.expect("the template is valid"))
        .with_finish(ProgressFinish::AndClear)
}

/// A claim file, or the bundled one of that name if there is no such file.
fn open_claim_file(path: &Path) -> Result<ClaimFile, Error> {
    path.to_str()
        .filter(|_| !path.exists())
        .and_then(bundled::named)
        .map_or_else(|| ClaimFile::open_given(path), Ok)
}

fn warn(message: &str) {
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(std::io::stderr(), "{message}");
}

/// `label` says how grave it is.
fn complaint(label: &str, error: &Error) -> String {
    let safe = Error {
        file: inert(&error.file),
        cause: inert(&error.cause),
        ..error.clone()
    };
    format!("{label}: {safe}")
}

fn complain(error: &Error) -> Status {
    let (label, status) = match error.kind {
        ErrorKind::BadInput => ("error", Status::BadInput),
        ErrorKind::Rejection => ("error", Status::ShownFalse),
        ErrorKind::OutOfTime => ("undecided", Status::Undecided),
    };
    warn(&complaint(label, error));
    status
}

/// Runs the `certify` command on the arguments of this process.
pub fn run() -> ExitCode {
    interrupts::watch();
    let CommandLine { command, common } = CommandLine::parse();
    let result = match command {
        Command::All(all) => all.run(&common),
        Command::Check(check) => check.run(&common),
        Command::Init(init) => init.run(&common),
        Command::Verify(verify) => verify.run(&common),
        Command::Merge(merge) => merge.run(&common),
        Command::LowerBound(lower_bound) => lower_bound.run(&common),
        Command::ExportCoq(export) => export.run(&common),
        Command::Formalize(formalize) => formalize.run(&common),
        Command::Cost { file } => value::cost(&file, &common),
        Command::Optimize(optimize) => optimize.run(&common),
        Command::Explore(explore) => explore.run(&common),
        Command::Report(report) => report.run(&common),
        Command::Plot(plot) => plot.run(&common),
        Command::Eval { expression } => value::eval(&expression, &common),
    };
    let status = result.unwrap_or_else(|error| {
        let _ = common.print(
            || serde_json::json!({ "errors": [json::error(&error)] }),
            String::new,
        );
        complain(&error)
    });
    let status = status.max(common.warnings.finish());
    status.into()
}
