//! Replays a certificate: the only way to an [`Outcome`].

use super::hints::NO_EVIDENCE;
use super::watch::{Unwatched, Watch};
use super::{Clocks, Evaluator, Finding, Hints, Outcome, reading_deadline};
use crate::kernel::certificate::{Certificate, Pass, Verdict};
use crate::kernel::enclosure::Deadline;
use crate::kernel::limits;
use crate::kernel::statement::{Claim, Mistake, Statement};
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Below this, a pass could not even hold small whole numbers exactly.
const FEWEST_BITS: u32 = 32;

/// Why a certificate of a known format is not accepted.
pub(crate) enum Refusal {
    /// The statement is not a claim file, or was not read in time.
    Statement(Mistake),
    /// The evidence is malformed, or does not show the recorded verdicts.
    Evidence(String),
}

/// Reads a certificate's statement, replays its evidence, and confirms its verdicts.
pub(crate) fn verify(
    certificate: &Certificate,
    digits: u32,
    time_limit: Duration,
) -> Result<(Statement, Vec<Outcome>, Clocks), Refusal> {
    let began = Instant::now();
    let statement = Statement::read(&certificate.source(), reading_deadline(time_limit)).map_err(Refusal::Statement)?;
    let mut clocks = Clocks::new(statement.claims.len(), time_limit.saturating_sub(began.elapsed()));
    let outcomes =
        replay(&certificate.name, &statement, &certificate.passes, digits, &mut clocks).map_err(Refusal::Evidence)?;
    confirm(certificate, &outcomes).map_err(Refusal::Evidence)?;
    Ok((statement, outcomes, clocks))
}

/// One outcome for each claim, or what is malformed in the evidence.
/// Enclosures print to `digits`, and a claim whose clock runs out is undecided.
pub(crate) fn replay(
    name: &str,
    statement: &Statement,
    passes: &[Pass],
    digits: u32,
    clocks: &mut Clocks,
) -> Result<Vec<Outcome>, String> {
    replay_watched(name, statement, passes, digits, clocks, &Unwatched)
}

/// The same, for a caller that follows its progress.
pub(crate) fn replay_watched(
    name: &str,
    statement: &Statement,
    passes: &[Pass],
    digits: u32,
    clocks: &mut Clocks,
    watch: &dyn Watch,
) -> Result<Vec<Outcome>, String> {
    if passes.len() > limits::PASSES || name.len() > limits::NAME_BYTES {
        return Err(format!("the limits are {} passes and a name of {} bytes", limits::PASSES, limits::NAME_BYTES));
    }
    let mut findings = vec![Finding::undecided(NO_EVIDENCE); statement.claims.len()];
    let positions: HashMap<&str, usize> =
        statement.claims.iter().enumerate().map(|(position, claim)| (&claim.key[..], position)).collect();
    for pass in passes {
        for (position, finding) in replay_pass(statement, &positions, pass, clocks, watch)? {
            findings[position].improve(finding);
        }
    }
    let robots: Arc<[String]> = statement.strategy.robots.iter().map(|robot| robot.name.clone()).collect();
    let outcome = |(claim, finding): (&Claim, _)| Outcome::new(name, claim.clone(), finding, digits, robots.clone());
    Ok(statement.claims.iter().zip(findings).map(outcome).collect())
}

/// What one pass, on its own, finds for each claim that it names. `positions` gives the claims by their keys.
fn replay_pass(
    statement: &Statement,
    positions: &HashMap<&str, usize>,
    pass: &Pass,
    clocks: &mut Clocks,
    watch: &dyn Watch,
) -> Result<Vec<(usize, Finding)>, String> {
    if !(FEWEST_BITS..=limits::BITS).contains(&pass.bits) || pass.claims.len() > statement.claims.len() {
        return Err(format!(
            "a pass has {FEWEST_BITS} to {} bits, and no more claims than the statement",
            limits::BITS
        ));
    }
    let mut evaluator = Evaluator::new(statement, pass.bits, Hints::new(&pass.evidence).watched_by(watch));
    let mut findings = Vec::new();
    for key in &pass.claims {
        let &position = positions.get(&key[..]).ok_or_else(|| format!("the statement has no claim `{key}`"))?;
        let claim = &statement.claims[position];
        findings.push((position, clocks.run(position, |left| evaluator.judge(claim, Deadline::after(left)))?));
    }
    // A claim that was left undecided may not have come to all of its evidence.
    if findings.iter().all(|(_, finding)| finding.is_decided())
        && let Some(label) = evaluator.solver.first_unused()
    {
        return Err(format!("nothing in the statement asks for the evidence `{label}`"));
    }
    Ok(findings)
}

/// Whether the evidence showed the verdicts that the certificate records.
/// The verdicts that count are those of the outcomes, so this only tells a forgery from an honest failure.
fn confirm(certificate: &Certificate, outcomes: &[Outcome]) -> Result<(), String> {
    if outcomes.is_empty() || outcomes.len() != certificate.verdicts.len() {
        return Err("it must have claims, and one verdict for each".into());
    }
    for outcome in outcomes {
        let (key, found) = (&outcome.claim().key, outcome.verdict());
        let &said = certificate.verdicts.get(key).ok_or_else(|| format!("it has no verdict for `{key}`"))?;
        let is_excused = said == Verdict::Undecided || outcome.finding().is_out_of_time;
        if said != found && !is_excused {
            let reason = outcome.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
            let claim = outcome.statement();
            return Err(format!("it calls `{claim}` {said}, but its evidence leaves that {found}{reason}"));
        }
    }
    Ok(())
}
