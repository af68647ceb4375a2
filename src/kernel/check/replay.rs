//! Replays a certificate: the only way to an [`Outcome`].

use super::hints::NO_EVIDENCE;
use super::watch::{Unwatched, Watch};
use super::{ClaimResult, Clocks, Evaluator, Hints, Outcome, Rejection, reading_deadline};
use crate::kernel::certificate::{Certificate, Pass, Verdict};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::{Claim, ClaimSet, Mistake};
use crate::kernel::limits;
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// Why a certificate of a known format is not accepted.
pub(crate) enum Refusal {
    /// Its claim file has a mistake, or was not read in time.
    ClaimFile(Mistake),
    Evidence(Rejection),
}

/// Reads a certificate's claim file, replays its evidence, and confirms its verdicts.
pub(crate) fn verify(
    certificate: &Certificate,
    digits: u32,
    time_limit: Duration,
) -> Result<(ClaimSet, Vec<Outcome>, Clocks), Refusal> {
    let began = Instant::now();
    let claim_set = ClaimSet::read(&certificate.source(), reading_deadline(time_limit))
        .map_err(Refusal::ClaimFile)?;
    let mut clocks = Clocks::new(
        claim_set.claims.len(),
        time_limit.saturating_sub(began.elapsed()),
    );
    let outcomes = replay(
        &certificate.name,
        &claim_set,
        &certificate.passes,
        digits,
        &mut clocks,
    )
    .map_err(Refusal::Evidence)?;
    confirm(certificate, &outcomes).map_err(Refusal::Evidence)?;
    Ok((claim_set, outcomes, clocks))
}

/// One outcome for each claim, or what is malformed in the evidence.
/// Enclosures print to `digits`, and a claim whose clock runs out is undecided.
pub(crate) fn replay(
    name: &str,
    claim_set: &ClaimSet,
    passes: &[Pass],
    digits: u32,
    clocks: &mut Clocks,
) -> Result<Vec<Outcome>, Rejection> {
    replay_watched(name, claim_set, passes, digits, clocks, &Unwatched)
}

/// The same, for a caller that follows its progress.
pub(crate) fn replay_watched(
    name: &str,
    claim_set: &ClaimSet,
    passes: &[Pass],
    digits: u32,
    clocks: &mut Clocks,
    watch: &dyn Watch,
) -> Result<Vec<Outcome>, Rejection> {
    if passes.len() > limits::PASSES || name.len() > limits::NAME_BYTES {
        return Err(Rejection::OverLimits);
    }
    let mut results = vec![ClaimResult::undecided(NO_EVIDENCE); claim_set.claims.len()];
    let positions: HashMap<&str, usize> = claim_set
        .claims
        .iter()
        .enumerate()
        .map(|(position, claim)| (&claim.key[..], position))
        .collect();
    for pass in passes {
        for (position, result) in replay_pass(claim_set, &positions, pass, clocks, watch)? {
            results[position].improve(result);
        }
    }
    let robots: Arc<[String]> = claim_set
        .strategy
        .robots
        .iter()
        .map(|robot| robot.name.clone())
        .collect();
    let outcome = |(claim, result): (&Claim, _)| {
        Outcome::new(name, claim.clone(), result, digits, robots.clone())
    };
    Ok(claim_set.claims.iter().zip(results).map(outcome).collect())
}

/// What one pass, on its own, finds for each claim that it names. `positions` gives the claims by
/// their keys.
fn replay_pass(
    claim_set: &ClaimSet,
    positions: &HashMap<&str, usize>,
    pass: &Pass,
    clocks: &mut Clocks,
    watch: &dyn Watch,
) -> Result<Vec<(usize, ClaimResult)>, Rejection> {
    if !(limits::FEWEST_BITS..=limits::BITS).contains(&pass.bits)
        || pass.claims.len() > claim_set.claims.len()
    {
        return Err(Rejection::PassOutOfRange);
    }
    let mut evaluator = Evaluator::new(
        claim_set,
        pass.bits,
        Hints::new(&pass.evidence).watched_by(watch),
    );
    let mut results = Vec::new();
    for key in &pass.claims {
        let &position = positions
            .get(&key[..])
            .ok_or_else(|| Rejection::UnknownClaim { key: key.clone() })?;
        let claim = &claim_set.claims[position];
        results.push((
            position,
            clocks.run(position, |left| {
                evaluator.judge(claim, Deadline::after(left))
            })?,
        ));
    }
    // A claim that was left undecided may not have come to all of its evidence.
    if results.iter().all(|(_, result)| result.is_decided())
        && let Some(label) = evaluator.solver.first_unused()
    {
        return Err(Rejection::UnusedEvidence {
            label: label.into(),
        });
    }
    Ok(results)
}

/// Whether the evidence showed the verdicts that the certificate records.
/// The verdicts that count are those of the outcomes, so this only tells a forgery from an honest
/// failure.
fn confirm(certificate: &Certificate, outcomes: &[Outcome]) -> Result<(), Rejection> {
    if outcomes.is_empty() || outcomes.len() != certificate.verdicts.len() {
        return Err(Rejection::WrongNumberOfVerdicts);
    }
    for outcome in outcomes {
        let (key, found) = (&outcome.claim().key, outcome.verdict());
        let &recorded = certificate
            .verdicts
            .get(key)
            .ok_or_else(|| Rejection::MissingVerdict { key: key.clone() })?;
        let is_excused = recorded == Verdict::Undecided || outcome.result().is_out_of_time;
        if recorded != found && !is_excused {
            return Err(Rejection::VerdictNotShown {
                claim: outcome.statement().into(),
                recorded,
                found,
                reason: outcome.reason().map(String::from),
            });
        }
    }
    Ok(())
}
