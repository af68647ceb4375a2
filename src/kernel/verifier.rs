//! The `certify-verify` command: the kernel as a program of its own.

use crate::kernel::certificate::{Certificate, Verdict};
use crate::kernel::check::{self, Outcome, Refusal};
use crate::kernel::enclosure::decimal;
use crate::kernel::files::{self, CERTIFICATE_SUFFIX};
use crate::kernel::limits;
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

const HELP: &str = "\
Replays certificates with the kernel alone, and prints the claim file that each establishes.

Usage: certify-verify [--time-limit SECONDS] <PATHS>...

  <PATHS>...              Certificates, or folders of them
  --time-limit SECONDS    Give up on a claim after this long [default: 3600]
  -h, --help              Print help
  -V, --version           Print version

Exit codes: 0 verified; 1 rejected; 2 bad input; 3 undecided.
";

const NOT_A_CERTIFICATE: &str =
    "not a certificate; `certify check` decides a claim file, and writes its certificate";

/// Ample for the long searches of `records/`.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(3600);
/// Enclosures are printed to this many digits.
const DIGITS: u32 = 12;

/// How a command ends, in rising order of precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success,
    Undecided,
    /// A claim is refuted, or a certificate does not show what it says.
    ShownFalse,
    BadInput,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Success => 0,
            Status::ShownFalse => 1,
            Status::BadInput => 2,
            Status::Undecided => 3,
        })
    }
}

/// Text from a claim file cannot start a line of its own, move the cursor or reorder what is shown.
pub(crate) fn inert(text: &str) -> String {
    let is_active = |c: char| {
        c.is_control()
            || matches!(c, '\u{2028}' | '\u{2029}')
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    text.replace(is_active, " ")
}

/// What goes to standard error, and how the command ends for it.
struct Complaint {
    status: Status,
    message: String,
}

impl Complaint {
    fn bad_input(about: impl AsRef<Path>, cause: impl std::fmt::Display) -> Self {
        Self {
            status: Status::BadInput,
            message: format!("{}: {cause}", about.as_ref().display()),
        }
    }

    fn report(self) -> Status {
        // If standard error is closed, there is nowhere left to say so.
        let _ = writeln!(io::stderr(), "error: {}", inert(&self.message));
        self.status
    }
}

enum VerifyRequest {
    Help,
    Version,
    Replay {
        paths: Vec<PathBuf>,
        time_limit: Duration,
    },
}

/// Runs the `certify-verify` command on the arguments of this process.
pub fn run() -> ExitCode {
    let result = read_arguments(std::env::args_os().skip(1)).and_then(|request| match request {
        VerifyRequest::Help => print(HELP).map(|()| Status::Success),
        VerifyRequest::Version => {
            print(concat!("certify-verify ", env!("CARGO_PKG_VERSION"), "\n"))
                .map(|()| Status::Success)
        }
        VerifyRequest::Replay { paths, time_limit } => replay_all(&paths, time_limit),
    });
    result.unwrap_or_else(Complaint::report).into()
}

fn read_arguments(
    mut arguments: impl Iterator<Item = OsString>,
) -> Result<VerifyRequest, Complaint> {
    let (mut paths, mut time_limit) = (Vec::new(), DEFAULT_TIME_LIMIT);
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Ok(VerifyRequest::Help),
            "-V" | "--version" => return Ok(VerifyRequest::Version),
            "--" => paths.extend(arguments.by_ref().map(PathBuf::from)),
            "--time-limit" => {
                time_limit = seconds(&arguments.next().unwrap_or_default().to_string_lossy())?
            }
            option if let Some(value) = option.strip_prefix("--time-limit=") => {
                time_limit = seconds(value)?
            }
            option if option.starts_with('-') => {
                return Err(Complaint::bad_input(option, "unknown option; see --help"));
            }
            _ => paths.push(PathBuf::from(&argument)),
        }
    }
    if paths.is_empty() {
        return Err(Complaint::bad_input(
            "certify-verify",
            "name a certificate, or a folder of them; see --help",
        ));
    }
    Ok(VerifyRequest::Replay { paths, time_limit })
}

fn seconds(text: &str) -> Result<Duration, Complaint> {
    let seconds = decimal::parse(text, limits::LITERAL_DIGITS)
        .map_err(|_| Complaint::bad_input("--time-limit", "expected seconds, such as 60 or 0.5"))?;
    let nanoseconds = (seconds.value() * 1_000_000_000u32).floor();
    Ok(nanoseconds
        .numer()
        .to_u64()
        .map_or(Duration::MAX, Duration::from_nanos))
}

/// Replays each certificate in turn. One that fails does not stop the others.
fn replay_all(paths: &[PathBuf], time_limit: Duration) -> Result<Status, Complaint> {
    let paths = paths
        .iter()
        .map(|path| certificates_at(path))
        .collect::<Result<Vec<_>, _>>()?
        .concat();
    let (mut status, mut verdicts, mut replayed) = (Status::Success, Vec::new(), 0);
    for path in &paths {
        match replay(path, time_limit) {
            Ok((certificate, outcomes)) => {
                print(&established(path, &certificate, &outcomes))?;
                verdicts.extend(outcomes.iter().map(Outcome::verdict));
                replayed += 1;
            }
            Err(complaint) => status = status.max(complaint.report()),
        }
    }
    if replayed > 0 {
        print(&format!(
            "{}. Replayed {replayed} of {} certificates.\n",
            tally(&verdicts),
            paths.len()
        ))?;
    }
    Ok(if verdicts.contains(&Verdict::Undecided) {
        status.max(Status::Undecided)
    } else {
        status
    })
}

/// The certificates in a folder, or the path itself.
fn certificates_at(path: &Path) -> Result<Vec<PathBuf>, Complaint> {
    let found = files::list(path, |name| name.ends_with(CERTIFICATE_SUFFIX))
        .map_err(|error| Complaint::bad_input(path, format!("cannot read the folder: {error}")))?;
    if found.is_empty() {
        return Err(Complaint::bad_input(
            path,
            format!("the folder has no *{CERTIFICATE_SUFFIX} files"),
        ));
    }
    Ok(found)
}

fn replay(path: &Path, time_limit: Duration) -> Result<(Certificate, Vec<Outcome>), Complaint> {
    let json = files::read(path, limits::CERTIFICATE_BYTES)
        .map_err(|why| Complaint::bad_input(path, why))?
        .text;
    let certificate = Certificate::read(json.trim_start_matches('\u{feff}')).map_err(|error| {
        match path.extension() {
            Some(extension) if extension == "toml" => Complaint::bad_input(path, NOT_A_CERTIFICATE),
            _ => Complaint::bad_input(
                path,
                format!("not a certificate: {:.300}", error.to_string()),
            ),
        }
    })?;
    match check::verify(&certificate, DIGITS, time_limit) {
        Ok((_, outcomes, _)) => Ok((certificate, outcomes)),
        Err(Refusal::ClaimFile(mistake)) => {
            let line = 1 + certificate
                .source()
                .bytes()
                .take(mistake.at)
                .filter(|&byte| byte == b'\n')
                .count();
            let message = format!(
                "{}: in its claim file, line {line}: {}",
                path.display(),
                mistake.cause
            );
            Err(Complaint {
                status: if mistake.is_out_of_time() {
                    Status::Undecided
                } else {
                    Status::BadInput
                },
                message,
            })
        }
        Err(Refusal::Evidence(cause)) => Err(Complaint {
            status: Status::ShownFalse,
            message: format!("{}: rejected: {cause}", path.display()),
        }),
    }
}

/// The whole claim file, since a claim means nothing without its definitions, and then each
/// verdict.
fn established(path: &Path, certificate: &Certificate, outcomes: &[Outcome]) -> String {
    let mut lines = vec![path.display().to_string()];
    lines.extend(
        certificate
            .source()
            .split('\n')
            .map(|line| format!("  | {line}")),
    );
    for outcome in outcomes {
        lines.push(format!(
            "  {:9}  {}: {}{}",
            outcome.verdict(),
            outcome.id(),
            outcome.statement(),
            ends(outcome)
        ));
        if outcome.verdict() == Verdict::Argued {
            lines.push("      its argument is not checked".into());
        }
        lines.extend(
            outcome
                .reason()
                .map(|reason| format!("      reason: {reason}")),
        );
    }
    lines
        .iter()
        .map(|line| inert(line) + "\n")
        .collect::<String>()
        + "\n"
}

/// The enclosure of a claim's left side, if an end is known.
fn ends(outcome: &Outcome) -> String {
    match (outcome.lo(), outcome.hi()) {
        (None, None) => String::new(),
        (lo, hi) => format!(
            "  [{}, {}]",
            lo.as_deref().unwrap_or("-inf"),
            hi.as_deref().unwrap_or("inf")
        ),
    }
}

/// Such as "3 proved, 1 refuted".
fn tally(verdicts: &[Verdict]) -> String {
    let counted = [
        Verdict::Proved,
        Verdict::Refuted,
        Verdict::Undecided,
        Verdict::Argued,
    ]
    .map(|kind| {
        let count = verdicts.iter().filter(|&&verdict| verdict == kind).count();
        (count > 0).then(|| format!("{count} {kind}"))
    });
    counted.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// A reader that has gone, such as `head`, is no error: the exit code still tells the result.
fn print(text: &str) -> Result<(), Complaint> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Complaint::bad_input(
            "standard output",
            format!("cannot write: {error}"),
        )),
        _ => Ok(()),
    }
}
