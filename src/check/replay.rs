//! Replays a certificate: the only way to an [`Outcome`].

use super::cover::{self, rejected};
use super::curve::{self, Equation};
use super::maximum::{self, Maximum};
use super::polygon::Game;
use super::root::{self, Roots};
use super::{Evaluator, Finding, Halt, Outcome, Solver, Task};
use crate::certificate::{Certificate, Evidence, Pass, Verdict};
use crate::enclosure::{Deadline, Interval, Spline, Stop};
use crate::limits;
use crate::statement::{Error, Statement};
use rug::Rational;
use std::collections::{BTreeMap, HashMap};
use std::time::{Duration, Instant};

/// A certificate's statement, and what its evidence shows.
pub(crate) struct Replayed {
    pub(crate) statement: Statement,
    /// One for each claim, or what is malformed in the evidence.
    pub(crate) outcomes: Result<Vec<Outcome>, String>,
}

/// The evidence of one pass that has not been used yet.
pub(crate) struct Hints<'a>(BTreeMap<&'a str, &'a Evidence>);

impl<'a> Hints<'a> {
    pub(crate) fn new(evidence: impl IntoIterator<Item = (&'a str, &'a Evidence)>) -> Self {
        Self(evidence.into_iter().collect())
    }

    fn take(&mut self, label: &str) -> Result<&'a Evidence, Stop> {
        self.0.remove(label).ok_or_else(|| Stop::Undecided("the certificate has no evidence for this".into()))
    }
}

const WRONG_KIND: &str = "the evidence is of the wrong kind";

impl Solver for Hints<'_> {
    fn maximum(&mut self, task: Task) -> Result<Maximum, Halt> {
        match self.take(task.label)? {
            Evidence::Maximum { witness, cover } => maximum::check(task, witness, cover),
            Evidence::Undefined(points) => Err(cover::undefined(task.tape, task.terms, task.dimension, points)),
            _ => rejected(WRONG_KIND),
        }
    }

    fn roots(&mut self, task: Task, _: usize) -> Result<Roots, Halt> {
        match self.take(task.label)? {
            Evidence::Roots(cover) => root::check(task, cover),
            Evidence::Undefined(points) => Err(cover::undefined(task.tape, task.terms, task.dimension, points)),
            _ => rejected(WRONG_KIND),
        }
    }

    fn curve(&mut self, label: &str, equation: Equation) -> Result<Spline<Interval>, Stop> {
        let Evidence::Curve(steps) = self.take(label)? else { return rejected(WRONG_KIND) };
        curve::check(equation, steps)
    }

    fn perimeter(&mut self, label: &str, _: usize, _: &Interval) -> Result<[Rational; 3], Stop> {
        let Evidence::Perimeter { cost, leave, finish } = self.take(label)? else { return rejected(WRONG_KIND) };
        Ok([cost, leave, finish].map(|time| time.0.clone()))
    }

    fn polygon(&mut self, game: &Game) -> Result<(), Stop> {
        game.exhaust()
    }
}

/// Reads the statement afresh from the certificate, and replays the evidence for it.
/// Enclosures print to `digits`, and each claim has `time_limit` in all.
pub(crate) fn replay(certificate: &Certificate, digits: u32, time_limit: Duration) -> Result<Replayed, Error> {
    let statement = Statement::read(&certificate.name, &certificate.statement.join("\n"))?;
    let outcomes = replay_statement(&certificate.name, &statement, &certificate.passes, digits, time_limit);
    Ok(Replayed { statement, outcomes })
}

pub(crate) fn replay_statement(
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
    let mut findings = vec![Finding::undecided("the certificate has no evidence for this"); claims.len()];
    let mut time_left = vec![time_limit; claims.len()];
    for pass in passes {
        if !(32..=limits::BITS).contains(&pass.bits) || pass.claims.len() > claims.len() {
            return Err(format!("a pass has 32 to {} bits, and no more claims than the statement", limits::BITS));
        }
        let hints = Hints::new(pass.evidence.iter().map(|(label, evidence)| (&label[..], evidence)));
        let mut evaluator = Evaluator::new(statement, pass.bits, hints);
        let mut is_complete = true;
        for key in &pass.claims {
            let &index = indices.get(&key[..]).ok_or_else(|| format!("the statement has no claim `{key}`"))?;
            let began = Instant::now();
            let finding = evaluator.judge(&claims[index], Deadline::after(time_left[index]))?;
            time_left[index] = time_left[index].saturating_sub(began.elapsed());
            is_complete &= finding.verdict != Verdict::Undecided;
            findings[index].improve(finding);
        }
        if let Some(label) = evaluator.solver.0.keys().next().filter(|_| is_complete) {
            return Err(format!("nothing in the statement asks for the evidence `{label}`"));
        }
    }
    let paired = claims.iter().zip(findings);
    Ok(paired.map(|(claim, finding)| Outcome::new(name, claim.clone(), finding, digits)).collect())
}

/// Whether the evidence showed the verdicts that the certificate records.
pub(crate) fn confirm(certificate: &Certificate, outcomes: &[Outcome]) -> Result<(), String> {
    if outcomes.is_empty() || outcomes.len() != certificate.verdicts.len() {
        return Err("it must have claims, and one verdict for each".into());
    }
    for outcome in outcomes {
        let (key, found, reason) = (&outcome.claim().key, outcome.verdict(), outcome.reason().unwrap_or_default());
        match certificate.verdicts.get(key) {
            Some(&said) if said == found || said == Verdict::Undecided || outcome.is_out_of_time() => {}
            Some(said) => {
                let (text, colon) = (outcome.statement(), if reason.is_empty() { "" } else { ": " });
                return Err(format!("it calls `{text}` {said}, but its evidence leaves that {found}{colon}{reason}"));
            }
            None => return Err(format!("it has no verdict for `{key}`")),
        }
    }
    Ok(())
}
