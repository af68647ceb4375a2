//! Joins the two halves: the prover writes a certificate, and the kernel reads it back.

use crate::input::claim_file::ClaimFile;
use crate::input::error::Error;
use crate::input::kind::FileKind;
use crate::input::reading::Reading;
use crate::input::stored_trees::StoredTrees;
use crate::input::warning::{self, Warning};
use crate::kernel::certificate::{Certificate, Pass, Verdict};
use crate::kernel::check::{self, Clocks, Outcome, Refusal};
use crate::kernel::language::ClaimSet;
use crate::kernel::limits;
use crate::prove::{self, EnclosureSource, Proof};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How closely and for how long to work. The default is 12 digits and 60 seconds for each claim.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub(crate) digits: u32,
    pub(crate) time_limit: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            digits: 12,
            time_limit: Duration::from_secs(60),
        }
    }
}

impl Options {
    /// Asks for `hi - lo <= 10^-digits * max(1, |value|)`. More than 10,000 count as 10,000.
    #[must_use]
    pub fn with_digits(self, digits: u32) -> Self {
        Self {
            digits: digits.min(limits::DIGITS),
            ..self
        }
    }

    /// A claim that takes longer than this to read, prove and replay is undecided.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }
}

/// The claims of one file with the kernel's verdicts, and the certificate that they come from.
#[derive(Clone, Debug)]
pub struct Checked {
    /// The claim file or the certificate, as errors name it.
    pub(crate) path: PathBuf,
    pub(crate) claim_set: ClaimSet,
    pub(crate) certificate: Certificate,
    outcomes: Vec<Outcome>,
    json: String,
    warnings: Vec<Warning>,
    /// What each claim has left of the time limit, for further work on it.
    pub(crate) clocks: Clocks,
}

impl Checked {
    /// Every claim, in the order of the file.
    pub fn claims(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The claim with this key in `[claims]`.
    pub fn claim(&self, key: &str) -> Option<&Outcome> {
        self.outcomes
            .iter()
            .find(|outcome| outcome.claim().key == key)
    }

    /// Likely slips in the claim file. They change no verdict.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The certificate, as JSON for [`verify`].
    pub fn certificate(&self) -> &str {
        &self.json
    }

    /// Begins every id with `name`, in place of the file's stem. The certificate stays as it is.
    pub(crate) fn renamed(mut self, name: &str) -> Self {
        self.outcomes
            .iter_mut()
            .for_each(|outcome| outcome.rename_file(name));
        self
    }
}

/// In another crate's unoptimised build, nesting up to the limit needs more stack than a test's thread has.
pub(crate) fn on_own_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    let on_thread = || {
        let result = work();
        // MPFR keeps constants and spare integers for each thread, and does not free them when it ends.
        rug::float::free_cache(rug::float::FreeCache::Local);
        result
    };
    std::thread::scope(|scope| {
        match std::thread::Builder::new()
            .stack_size(32 << 20)
            .spawn_scoped(scope, on_thread)
        {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

/// Decides the claims in `text`, a claim file whose stem is `name`.
///
/// # Errors
/// If the text is not a claim file, or has no claims.
pub fn check(name: &str, text: &str, options: &Options) -> Result<Checked, Error> {
    on_own_stack(|| check_file(&ClaimFile::new(name, text), options))
}

pub(crate) fn check_file(file: &ClaimFile, options: &Options) -> Result<Checked, Error> {
    check_read(file, file.read(options.time_limit)?, options.digits)
}

/// The same, for a file that has been read.
pub(crate) fn check_read(
    file: &ClaimFile,
    reading: Reading,
    digits: u32,
) -> Result<Checked, Error> {
    let mut clocks = reading.clocks();
    let Reading {
        claim_set,
        warnings,
        ..
    } = reading;
    if claim_set.claims.is_empty() {
        return Err(Error::at_start(
            &file.path,
            "the file has no [claims], so there is nothing to check",
        ));
    }
    // The evidence is replayed as `verify` will see it: written as JSON, and read back.
    let replay = |passes, expected, clocks: &mut Clocks| {
        let json = prove::to_json(&prove::certificate(file, &claim_set, expected, passes));
        let certificate = Certificate::read(&json).map_err(|error| error.to_string())?;
        let outcomes = check::replay(&file.stem, &claim_set, &certificate.passes, digits, clocks)?;
        Ok((outcomes, (certificate, json)))
    };
    let has_tree = claim_set
        .claims
        .iter()
        .any(|claim| claim.assertion.is_by_insertion());
    let stored = if has_tree {
        StoredTrees::of(&file.earlier_certificates)
    } else {
        StoredTrees::default()
    };
    let (outcomes, (mut certificate, mut json)) =
        prove_and_replay(&claim_set, &stored, digits, &mut clocks, replay)
            .map_err(|cause| Error::new(&file.path, cause))?;
    if outcomes
        .iter()
        .any(|outcome| certificate.verdicts[&outcome.claim().key] != outcome.verdict())
    {
        let verdicts = outcomes.iter().map(Outcome::verdict).collect();
        certificate = prove::certificate(file, &claim_set, verdicts, certificate.passes);
        json = prove::to_json(&certificate);
    }
    Ok(Checked {
        path: file.path.clone(),
        claim_set,
        certificate,
        outcomes,
        json,
        warnings,
        clocks,
    })
}

/// Replays a certificate, without the prover.
///
/// # Errors
/// If the text is not a certificate of a known format, or its evidence does not show what it says.
/// [`Error::is_rejection`] tells the two apart.
pub fn verify(json: &str, options: &Options) -> Result<Checked, Error> {
    let path = Path::new("certificate");
    on_own_stack(|| verify_read(path, read_certificate(path, json)?, json.into(), options))
}

pub(crate) fn read_certificate(path: &Path, json: &str) -> Result<Certificate, Error> {
    Certificate::read(json.trim_start_matches('\u{feff}'))
        .map_err(|error| Error::of_json(path, "a certificate", &error))
}

pub(crate) fn verify_read(
    path: &Path,
    certificate: Certificate,
    json: String,
    options: &Options,
) -> Result<Checked, Error> {
    match check::verify(&certificate, options.digits, options.time_limit) {
        Ok((claim_set, outcomes, clocks)) => {
            let warnings = warning::in_claim_file(path, &certificate.source(), &claim_set);
            let warnings = warnings
                .into_iter()
                .map(|Warning(located)| Warning(located.in_stored_claim_file()))
                .collect();
            Ok(Checked {
                path: path.into(),
                claim_set,
                certificate,
                outcomes,
                json,
                warnings,
                clocks,
            })
        }
        Err(Refusal::ClaimFile(mistake)) => {
            Err(Error::of_mistake(path, &certificate.source(), mistake).in_stored_claim_file())
        }
        Err(Refusal::Evidence(cause)) => Err(Error::rejection(path, &cause)),
    }
}

/// The certificate in a file that the user gave as one, and its text.
pub(crate) fn open_certificate(path: &Path) -> Result<(Certificate, String), Error> {
    let json = crate::input::files::read(path, limits::CERTIFICATE_BYTES)?.text;
    let certificate = read_certificate(path, &json)
        .map_err(|error| FileKind::Certificate.explain(path, error))?;
    Ok((certificate, json))
}

pub(crate) fn verify_file(path: &Path, options: &Options) -> Result<Checked, Error> {
    let (certificate, json) = open_certificate(path)?;
    verify_read(path, certificate, json, options)
}

/// Encloses an expression. The verdict is proved if the enclosure has the digits asked for, and
/// refuted if the expression is undefined.
///
/// # Errors
/// If the text is not an expression.
pub fn eval(expression: &str, options: &Options) -> Result<Outcome, Error> {
    on_own_stack(|| {
        answer(
            &Reading::of_expression(expression, options.time_limit)?,
            options.digits,
        )
    })
}

/// The likely slips in an expression for [`eval`].
///
/// # Errors
/// If the text is not an expression.
pub fn eval_warnings(expression: &str, options: &Options) -> Result<Vec<Warning>, Error> {
    on_own_stack(|| Ok(Reading::of_expression(expression, options.time_limit)?.warnings))
}

/// Encloses the worst-case cost of the strategy in a claim file, as [`eval`] does an expression.
/// The verdict is refuted if the strategy is infeasible.
///
/// # Errors
/// If the text is not a claim file with `[robots]`.
pub fn cost(name: &str, text: &str, options: &Options) -> Result<Outcome, Error> {
    on_own_stack(|| {
        answer(
            &ClaimFile::new(name, text).read_strategy(options.time_limit)?,
            options.digits,
        )
    })
}

/// The likely slips in what [`cost`] reads of a claim file.
///
/// # Errors
/// If the text is not a claim file with `[robots]`.
pub fn cost_warnings(name: &str, text: &str, options: &Options) -> Result<Vec<Warning>, Error> {
    on_own_stack(|| {
        Ok(ClaimFile::new(name, text)
            .read_strategy(options.time_limit)?
            .warnings)
    })
}

/// Answers the one question of a claim set. No certificate is written, but the kernel replays the evidence.
pub(crate) fn answer(reading: &Reading, digits: u32) -> Result<Outcome, Error> {
    let claim_set = &reading.claim_set;
    let replay = |passes: Vec<Pass>, _, clocks: &mut Clocks| {
        Ok((
            check::replay("answer", claim_set, &passes, digits, clocks)?,
            (),
        ))
    };
    let (mut outcomes, ()) = prove_and_replay(
        claim_set,
        &StoredTrees::default(),
        digits,
        &mut reading.clocks(),
        replay,
    )
    .map_err(|cause| Error::new("answer", cause))?;
    let mut outcome = outcomes.remove(0);
    if outcome.verdict() == Verdict::Proved && !prove::is_settled(outcome.result(), digits) {
        let wide = "the enclosure is wider than --digits asks, even at the highest precision tried";
        outcome.withdraw(outcome.reason().unwrap_or(wide).to_owned());
    }
    Ok(outcome)
}

/// Proves, and has `replay` check the passes. Where the kernel falls short of the prover's
/// arithmetic, it tries again with the kernel looking over the prover's shoulder.
fn prove_and_replay<T>(
    claim_set: &ClaimSet,
    stored: &StoredTrees,
    digits: u32,
    clocks: &mut Clocks,
    replay: impl Fn(Vec<Pass>, Vec<Verdict>, &mut Clocks) -> Result<(Vec<Outcome>, T), String>,
) -> Result<(Vec<Outcome>, T), String> {
    let mut attempt = |enclosure_source| {
        let Proof {
            passes,
            expected,
            shortages,
        } = prove::prove(claim_set, stored, digits, clocks, enclosure_source);
        let (mut outcomes, extra) = replay(
            passes,
            expected.iter().map(|result| result.verdict).collect(),
            clocks,
        )?;
        let mut is_worth_retrying = false;
        for ((outcome, expected), shortage) in outcomes.iter_mut().zip(expected).zip(shortages) {
            if prove::is_settled(outcome.result(), digits) {
                continue;
            }
            let is_out_of_time = outcome.result().is_out_of_time;
            let was_expected = prove::is_settled(&expected, digits);
            // The prover only assumes a polygon search, so a second try would end as the first did.
            is_worth_retrying |=
                was_expected && !is_out_of_time && !outcome.claim().assertion.is_by_polygon();
            let why_undecided = expected.reason.filter(|_| {
                outcome.verdict() == Verdict::Undecided && !is_out_of_time && !was_expected
            });
            if let Some(reason) = shortage.or(why_undecided) {
                outcome.explain(reason);
            }
        }
        Ok((outcomes, extra, is_worth_retrying))
    };
    let result: Result<_, String> = match attempt(EnclosureSource::Prover) {
        // The second attempt has only the time that the first has left.
        Ok(first @ (.., true)) => match attempt(EnclosureSource::Kernel) {
            Ok(second) if is_cut_short(&second.0, &first.0) => Ok(first),
            second => second,
        },
        Err(_) => attempt(EnclosureSource::Kernel),
        result => result,
    };
    result
        .map(|(outcomes, extra, _)| (outcomes, extra))
        .or_else(|cause| {
            // Such as a certificate past the limits: nothing is shown, and the reason is given.
            let undecided = vec![Verdict::Undecided; claim_set.claims.len()];
            let (mut outcomes, extra) = replay(Vec::new(), undecided, clocks)?;
            outcomes.iter_mut().for_each(|outcome| {
                outcome.explain(format!("the kernel refused the evidence: {cause}"))
            });
            Ok((outcomes, extra))
        })
}

/// Whether a second attempt has lost a verdict of the first.
fn is_cut_short(second: &[Outcome], first: &[Outcome]) -> bool {
    let is_undecided = |outcome: &Outcome| outcome.verdict() == Verdict::Undecided;
    second
        .iter()
        .zip(first)
        .any(|(second, first)| is_undecided(second) && !is_undecided(first))
}
