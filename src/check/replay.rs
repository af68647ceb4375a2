//! Replays a certificate: the only way to an [`Outcome`].

use super::hints::NO_EVIDENCE;
use super::{Evaluator, Finding, Hints, Outcome};
use crate::certificate::{Certificate, Pass, Verdict};
use crate::enclosure::Deadline;
use crate::limits;
use crate::statement::{Mistake, Statement};
use std::collections::HashMap;
use std::time::{Duration, Instant};

pub(crate) enum Refusal {
    /// The statement is not a claim file.
    Statement(Mistake),
    /// The evidence is malformed, or does not show the recorded verdicts.
    Evidence(String),
}

/// Reads a certificate's statement, replays its evidence, and confirms its verdicts.
pub(crate) fn verify(
    certificate: &Certificate,
    digits: u32,
    time_limit: Duration,
) -> Result<(Statement, Vec<Outcome>), Refusal> {
    let statement = Statement::read(&certificate.source()).map_err(Refusal::Statement)?;
    let outcomes =
        replay(&certificate.name, &statement, &certificate.passes, digits, time_limit).map_err(Refusal::Evidence)?;
    confirm(certificate, &outcomes).map_err(Refusal::Evidence)?;
    Ok((statement, outcomes))
}

/// One outcome for each claim, or what is malformed in the evidence.
/// Enclosures print to `digits`, and each claim has `time_limit` in all.
pub(crate) fn replay(
    name: &str,
    statement: &Statement,
    passes: &[Pass],
    digits: u32,
    time_limit: Duration,
) -> Result<Vec<Outcome>, String> {
    if passes.len() > limits::PASSES || name.len() > limits::NAME_BYTES {
        return Err(format!("the limits are {} passes and a name of {} bytes", limits::PASSES, limits::NAME_BYTES));
    }
    let claims = &statement.claims;
    let indices: HashMap<&str, usize> = claims.iter().enumerate().map(|(i, claim)| (&claim.key[..], i)).collect();
    let mut findings = vec![Finding::undecided(NO_EVIDENCE); claims.len()];
    let mut time_left = vec![time_limit; claims.len()];
    for pass in passes {
        if !(32..=limits::BITS).contains(&pass.bits) || pass.claims.len() > claims.len() {
            return Err(format!("a pass has 32 to {} bits, and no more claims than the statement", limits::BITS));
        }
        let mut evaluator = Evaluator::new(statement, pass.bits, Hints::new(&pass.evidence));
        let mut is_complete = true;
        for key in &pass.claims {
            let &index = indices.get(&key[..]).ok_or_else(|| format!("the statement has no claim `{key}`"))?;
            let began = Instant::now();
            let finding = evaluator.judge(&claims[index], Deadline::after(time_left[index]))?;
            time_left[index] = time_left[index].saturating_sub(began.elapsed());
            is_complete &= finding.verdict != Verdict::Undecided;
            findings[index].improve(finding);
        }
        if let Some(label) = evaluator.solver.first_unused().filter(|_| is_complete) {
            return Err(format!("nothing in the statement asks for the evidence `{label}`"));
        }
    }
    let paired = claims.iter().zip(findings);
    Ok(paired.map(|(claim, finding)| Outcome::new(name, claim.clone(), finding, digits)).collect())
}

/// Whether the evidence showed the verdicts that the certificate records.
fn confirm(certificate: &Certificate, outcomes: &[Outcome]) -> Result<(), String> {
    if outcomes.is_empty() || outcomes.len() != certificate.verdicts.len() {
        return Err("it must have claims, and one verdict for each".into());
    }
    for outcome in outcomes {
        let (key, found, reason) = (&outcome.claim().key, outcome.verdict(), outcome.reason().unwrap_or_default());
        match certificate.verdicts.get(key) {
            Some(&said) if said == found || said == Verdict::Undecided || outcome.finding().is_out_of_time => {}
            Some(said) => {
                let (text, colon) = (outcome.statement(), if reason.is_empty() { "" } else { ": " });
                return Err(format!("it calls `{text}` {said}, but its evidence leaves that {found}{colon}{reason}"));
            }
            None => return Err(format!("it has no verdict for `{key}`")),
        }
    }
    Ok(())
}
