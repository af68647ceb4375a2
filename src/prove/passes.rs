//! Tries the claims at rising precision until each is settled.

use super::probe::Effort;
use super::prover::{FAST_DIGITS, Prover};
use crate::certificate::{Pass, Verdict};
use crate::check::{Evaluator, Finding};
use crate::enclosure::{Arithmetic, Deadline, Interval, Node, Term, decimal};
use crate::limits;
use crate::statement::{Assertion, Claim, Statement};
use std::time::{Duration, Instant};

/// Passes far beyond the digits asked for are guesses that a tie is only near. They get this much work.
const SPECULATIVE_WORK: usize = 6_000_000;
/// The most digits that such guesses go to, where there are searches.
const SPECULATIVE_DIGITS: u32 = 400;
/// Where there are none, the most terms times bits.
const SPECULATIVE_SIZE: usize = 4_000_000;

/// Where the prover takes its enclosures from, to know when to stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rigour {
    /// Its own arithmetic, which the checker nearly always matches.
    Expect,
    /// The checker, at the price of replaying everything twice.
    Replay,
}

pub(crate) struct Proof {
    pub(crate) passes: Vec<Pass>,
    /// What the checker is expected to find for each claim.
    pub(crate) expected: Vec<Finding>,
    /// For each claim, the limit that its search ran into.
    pub(crate) shortages: Vec<Option<String>>,
}

/// Whether the width is at most `10^-digits * max(1, |value|)`, with room for printing.
fn has_digits(value: &Interval, digits: u32) -> bool {
    let tolerance = Interval::rational(&(decimal::power_of_ten(-1 - digits as i32) * 9), value.bits());
    value.width() <= *value.abs().max(&Interval::integer(1, value.bits())).mul(&tolerance).lo()
}

/// Whether more precision has nothing to add.
pub(crate) fn is_settled(finding: &Finding, digits: u32) -> bool {
    let mut enclosures = finding.value.iter().chain(finding.phases.iter().map(|phase| &phase.1));
    finding.verdict != Verdict::Undecided
        && enclosures.all(|enclosure| has_digits(enclosure, digits))
        && finding.rounding.is_none_or(|rounding| rounding.is_rounded.and(rounding.is_truncated).is_some())
}

/// MPFR is fastest just under a whole number of machine words.
fn bits_for(digits: u32) -> u32 {
    ((digits + 6) * 10 / 3 + 1).next_multiple_of(64) - 1
}

fn next_digits(tried: u32, asked: u32) -> u32 {
    match tried {
        _ if tried < asked.max(FAST_DIGITS) => asked.max(FAST_DIGITS),
        _ if tried < asked.max(FAST_DIGITS) + 6 => tried + 6,
        _ => (tried * 3 / 2 + 12).max(tried.min(SPECULATIVE_DIGITS * 10) * 5 / 2),
    }
}

fn is_worth_trying(statement: &Statement, claim: &Claim, digits: u32, asked: u32) -> bool {
    if digits <= SPECULATIVE_DIGITS + asked {
        return bits_for(digits) <= limits::BITS;
    }
    let sides = match claim.assertion {
        Assertion::Compare { left, right, .. } => [left, right],
        Assertion::Printed { left, .. } | Assertion::Value(left) => [left, Term::ZERO],
        _ => return false,
    };
    let parts = statement.terms.parts_of(&[sides[0], sides[1], claim.guard], |_| true);
    let has_search = parts.iter().any(|&part| matches!(statement.terms.node(part), Node::Unknown(_)));
    !has_search && bits_for(digits) <= limits::BITS && parts.len() * bits_for(digits) as usize <= SPECULATIVE_SIZE
}

/// Each claim has `time_limit` in all.
pub(crate) fn prove(statement: &Statement, asked: u32, time_limit: Duration, rigour: Rigour) -> Proof {
    let claims = &statement.claims;
    let mut expected = vec![Finding::undecided(""); claims.len()];
    let (mut shortages, mut best_pass) = (vec![None; claims.len()], vec![0; claims.len()]);
    let mut time_left = vec![time_limit; claims.len()];
    let (mut pending, mut passes): (Vec<usize>, _) = ((0..claims.len()).collect(), Vec::new());
    let mut digits = asked.min(FAST_DIGITS);
    while !pending.is_empty() && passes.len() < limits::PASSES {
        let effort = Effort { digits, work: 0, deadline: Deadline::after(time_limit), shortage: None };
        let bits = bits_for(digits);
        let mut evaluator = Evaluator::new(statement, bits, Prover { effort, rigour, evidence: Default::default() });
        let keys = pending.iter().map(|&index| claims[index].key.clone()).collect();
        let next = next_digits(digits, asked);
        pending.retain(|&index| {
            let began = Instant::now();
            let effort = &mut evaluator.solver.effort;
            effort.work = if digits > asked.max(FAST_DIGITS) + 40 { SPECULATIVE_WORK } else { usize::MAX };
            // The checker is the slower half, and has the same time limit for the same evidence.
            (effort.deadline, effort.shortage) = (Deadline::after(time_left[index] / 3), None);
            let judged = evaluator.judge(&claims[index], Deadline::after(time_left[index]));
            time_left[index] = time_left[index].saturating_sub(began.elapsed());
            let finding = judged.unwrap_or_else(|reason| Finding::undecided(&reason));
            let shortage = evaluator.solver.effort.shortage.take();
            let is_out_of_time = time_left[index].is_zero().then(|| Deadline::REASON.to_owned());
            let ran_short = shortage.is_some() || is_out_of_time.is_some();
            shortages[index] = is_out_of_time.or(shortage).filter(|reason| !reason.is_empty());
            let has_nothing_new = ran_short && finding.value.is_none() && !passes.is_empty();
            if !has_nothing_new && expected[index].improve(finding) {
                best_pass[index] = passes.len();
            }
            !ran_short
                && !is_settled(&expected[index], asked)
                && is_worth_trying(statement, &claims[index], next, asked)
        });
        passes.push(Pass { bits, claims: keys, evidence: evaluator.solver.evidence });
        digits = next;
    }
    let useful = passes.into_iter().enumerate().filter(|(number, _)| best_pass.contains(number));
    Proof { passes: useful.map(|numbered| numbered.1).collect(), expected, shortages }
}
