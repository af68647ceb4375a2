//! Joins the two halves: the prover writes a certificate, and the checker reads it back.

use crate::certificate::{Certificate, FORMAT, Pass, Verdict};
use crate::check::{self, Outcome, Replayed};
use crate::prove::{self, Proof, Rigour};
use crate::statement::{Error, Statement};
use crate::{files, limits};
use std::time::Duration;

/// How closely and for how long to work. The default is 12 digits and 60 seconds for each claim.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub(crate) digits: u32,
    pub(crate) time_limit: Duration,
}

impl Default for Options {
    fn default() -> Self {
        Self { digits: 12, time_limit: Duration::from_secs(60) }
    }
}

impl Options {
    /// Asks for `hi - lo <= 10^-digits * max(1, |value|)`. More than 10,000 count as 10,000.
    #[must_use]
    pub fn with_digits(self, digits: u32) -> Self {
        Self { digits: digits.min(limits::DIGITS), ..self }
    }

    /// A claim that takes longer than this is undecided.
    #[must_use]
    pub fn with_time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }
}

/// The claims of one file with the checker's verdicts, and the certificate that they come from.
#[derive(Clone, Debug)]
pub struct Checked {
    pub(crate) statement: Statement,
    pub(crate) certificate: Certificate,
    outcomes: Vec<Outcome>,
    json: String,
}

impl Checked {
    /// Every claim, in the order of the file.
    pub fn claims(&self) -> &[Outcome] {
        &self.outcomes
    }

    /// The claim with this key in `[claims]`.
    pub fn claim(&self, key: &str) -> Option<&Outcome> {
        self.outcomes.iter().find(|outcome| outcome.claim().key == key)
    }

    /// The certificate, as JSON for [`verify`].
    pub fn certificate(&self) -> &str {
        &self.json
    }
}

/// Decides the claims in `text`, a claim file whose stem is `name`.
///
/// # Errors
/// If the text is not a claim file, or has no claims.
pub fn check(name: &str, text: &str, options: &Options) -> Result<Checked, Error> {
    let text = files::repair(text);
    let statement = Statement::read(name, &text)?;
    if statement.claims.is_empty() {
        return Err(Error::new(name, Some((1, 1)), "the file has no [claims], so there is nothing to check"));
    }
    let lines: Vec<String> = text.lines().map(String::from).collect();
    let keys = || statement.claims.iter().map(|claim| claim.key.clone());
    let (outcomes, (mut certificate, mut json)) = prove_and_replay(name, &statement, options, |passes, expected| {
        let verdicts = keys().zip(expected).collect();
        let json = prove::to_json(&Certificate {
            format: FORMAT,
            name: name.into(),
            statement: lines.clone(),
            verdicts,
            passes,
        });
        let certificate = Certificate::read(&json).map_err(|(_, _, cause)| cause)?;
        let replayed = check::replay(&certificate, options.digits, options.time_limit).map_err(|error| error.cause)?;
        Ok((replayed.outcomes?, (certificate, json)))
    })?;
    let verdicts = keys().zip(outcomes.iter().map(Outcome::verdict)).collect();
    if certificate.verdicts != verdicts {
        certificate.verdicts = verdicts;
        json = prove::to_json(&certificate);
    }
    Ok(Checked { statement, certificate, outcomes, json })
}

/// Replays a certificate, without the prover.
///
/// # Errors
/// If the text is not a certificate of a known format, or its evidence does not show what it says.
/// [`Error::is_rejection`] tells the two apart.
pub fn verify(json: &str, options: &Options) -> Result<Checked, Error> {
    const FILE: &str = "certificate";
    let certificate = Certificate::read(json.trim_start_matches('\u{feff}'));
    let certificate = certificate.map_err(|(line, column, cause)| Error::new(FILE, Some((line, column)), cause))?;
    let Replayed { statement, outcomes } =
        check::replay(&certificate, options.digits, options.time_limit).map_err(|error| error.in_statement_of(FILE))?;
    let outcomes = outcomes.and_then(|outcomes| check::confirm(&certificate, &outcomes).map(|()| outcomes));
    let outcomes = outcomes.map_err(|cause| Error::rejection(FILE, &cause))?;
    Ok(Checked { statement, certificate, outcomes, json: json.into() })
}

/// Encloses an expression. The verdict is proved if the enclosure has the digits asked for, and
/// refuted if the expression is undefined.
///
/// # Errors
/// If the text is not an expression.
pub fn eval(expression: &str, options: &Options) -> Result<Outcome, Error> {
    answer("expression", &Statement::read_expression(expression)?, options)
}

/// Encloses the worst-case cost of the strategy in a claim file, as [`eval`] does an expression.
/// The verdict is refuted if the strategy is infeasible.
///
/// # Errors
/// If the text is not a claim file with `[robots]`.
pub fn cost(name: &str, text: &str, options: &Options) -> Result<Outcome, Error> {
    answer(name, &Statement::read_strategy(name, &files::repair(text))?, options)
}

/// Answers the one question of a statement. No certificate is written, but the checker replays the evidence.
pub(crate) fn answer(name: &str, statement: &Statement, options: &Options) -> Result<Outcome, Error> {
    let (mut outcomes, ()) = prove_and_replay(name, statement, options, |passes, _| {
        Ok((check::replay_statement("answer", statement, &passes, options.digits, options.time_limit)?, ()))
    })?;
    let mut outcome = outcomes.remove(0);
    if outcome.verdict() == Verdict::Proved && !prove::is_settled(outcome.finding(), options.digits) {
        let wide = "the enclosure is wider than --digits asks, even at the highest precision tried";
        outcome.withdraw(outcome.reason().unwrap_or(wide).to_owned());
    }
    Ok(outcome)
}

/// Proves, and has `replay` check the passes. Where the checker falls short of the prover's
/// arithmetic, it tries again with the checker looking over the prover's shoulder.
fn prove_and_replay<T>(
    name: &str,
    statement: &Statement,
    options: &Options,
    replay: impl Fn(Vec<Pass>, Vec<Verdict>) -> Result<(Vec<Outcome>, T), String>,
) -> Result<(Vec<Outcome>, T), Error> {
    let attempt = |rigour| {
        let Proof { passes, expected, shortages } = prove::prove(statement, options.digits, options.time_limit, rigour);
        let (mut outcomes, extra) = replay(passes, expected.iter().map(|finding| finding.verdict).collect())?;
        let mut is_worth_retrying = false;
        for ((outcome, expected), shortage) in outcomes.iter_mut().zip(expected).zip(shortages) {
            if prove::is_settled(outcome.finding(), options.digits) {
                continue;
            }
            let is_out_of_time = outcome.is_out_of_time();
            let was_expected = prove::is_settled(&expected, options.digits);
            // The prover only assumes a polygon search, so a second try would end as the first did.
            is_worth_retrying |= was_expected && !is_out_of_time && !outcome.claim().assertion.is_by_polygon();
            let why_undecided =
                expected.reason.filter(|_| outcome.verdict() == Verdict::Undecided && !is_out_of_time && !was_expected);
            if let Some(reason) = shortage.or(why_undecided) {
                outcome.explain(reason);
            }
        }
        Ok((outcomes, extra, is_worth_retrying))
    };
    let result: Result<_, String> = match attempt(Rigour::Expect) {
        Ok((.., true)) | Err(_) => attempt(Rigour::Replay),
        result => result,
    };
    result.map(|(outcomes, extra, _)| (outcomes, extra)).or_else(|cause| {
        // Such as a certificate past the limits: nothing is shown, and the reason is given.
        let undecided = vec![Verdict::Undecided; statement.claims.len()];
        let (mut outcomes, extra) = replay(Vec::new(), undecided).map_err(|cause| Error::new(name, None, cause))?;
        outcomes.iter_mut().for_each(|outcome| outcome.explain(format!("the checker refused the evidence: {cause}")));
        Ok((outcomes, extra))
    })
}
