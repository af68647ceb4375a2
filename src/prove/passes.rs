//! Tries the claims at rising precision until each is settled.

use super::context;
use super::probe::{Effort, FAST_DIGITS, Shortage};
use super::prover::Prover;
use crate::input::stored_trees::StoredTrees;
use crate::kernel::certificate::{Pass, Verdict};
use crate::kernel::check::{ClaimResult, Clocks, Evaluator};
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval, Node, Term, decimal};
use crate::kernel::language::{Assertion, Claim, ClaimSet};
use crate::kernel::limits;
use std::time::Duration;

/// Passes far beyond the digits asked for are guesses that two sides are very close but not equal.
/// They get this much work.
const SPECULATIVE_WORK: usize = 6_000_000;
/// The most digits that such guesses go to, where there are searches.
const SPECULATIVE_DIGITS: u32 = 400;
/// Where there are none, the most terms times bits.
const SPECULATIVE_SIZE: usize = 4_000_000;

/// Where the prover takes its enclosures from, to know when to stop.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EnclosureSource {
    /// Its own arithmetic, which the kernel nearly always matches.
    Prover,
    /// The kernel, at the price of replaying everything twice.
    Kernel,
}

/// The evidence for a claim set, on the prover's word until it is replayed.
pub(crate) struct Proof {
    pub(crate) passes: Vec<Pass>,
    /// What the kernel is expected to find for each claim.
    pub(crate) expected: Vec<ClaimResult>,
    /// For each claim, the limit that its search ran into.
    pub(crate) shortages: Vec<Option<String>>,
}

/// Whether the width is at most `10^-digits * max(1, |value|)`, with room for printing.
fn has_digits(value: &Interval, digits: u32) -> bool {
    let tolerance = Interval::rational(
        &(decimal::power_of_ten(-1 - digits as i32) * 9),
        value.bits(),
    );
    value.width()
        <= *value
            .abs()
            .max(&Interval::integer(1, value.bits()))
            .mul(&tolerance)
            .lo()
}

/// Whether more precision has nothing to add.
pub(crate) fn is_settled(result: &ClaimResult, digits: u32) -> bool {
    let mut enclosures = result
        .value
        .iter()
        .chain(result.phases.iter().map(|phase| &phase.1));
    result.verdict != Verdict::Undecided
        && enclosures.all(|enclosure| has_digits(enclosure, digits))
        && result
            .rounding
            .is_none_or(|rounding| rounding.is_rounded.and(rounding.is_truncated).is_some())
}

/// MPFR is fastest just under an integer number of machine words.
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

fn is_worth_trying(claim_set: &ClaimSet, claim: &Claim, digits: u32, asked: u32) -> bool {
    if digits <= SPECULATIVE_DIGITS + asked {
        return bits_for(digits) <= limits::BITS;
    }
    let sides = match claim.assertion {
        Assertion::Compare { left, right, .. } => vec![left, right],
        Assertion::Chain(ref links) => links
            .iter()
            .flat_map(|link| [link.left, link.right])
            .collect(),
        Assertion::Printed { left, .. } | Assertion::Value(left) => vec![left, Term::ZERO],
        _ => return false,
    };
    let parts = claim_set
        .terms
        .parts_of(&[sides, vec![claim.guard]].concat(), |_| true);
    let has_search = parts
        .iter()
        .any(|&part| matches!(claim_set.terms.node(part), Node::Unknown(_)));
    !has_search
        && bits_for(digits) <= limits::BITS
        && parts.len() * bits_for(digits) as usize <= SPECULATIVE_SIZE
}

/// Uses at most two thirds of what each claim has left on its clock. The rest is for the kernel.
pub(crate) fn prove(
    claim_set: &ClaimSet,
    stored: &StoredTrees,
    asked: u32,
    clocks: &mut Clocks,
    enclosure_source: EnclosureSource,
) -> Proof {
    let mut claims: Vec<ClaimProgress> = (0..claim_set.claims.len())
        .map(|index| ClaimProgress::new(index, clocks))
        .collect();
    let mut passes = Vec::new();
    let (mut digits, mut root_covers) = (asked.min(FAST_DIGITS), Default::default());
    while claims.iter().any(|progress| progress.is_pending) && passes.len() < limits::PASSES {
        let effort = Effort {
            insists: asked > FAST_DIGITS,
            ..Effort::new(digits, Deadline::default())
        };
        let bits = bits_for(digits);
        let mut evaluator = Evaluator::new(
            claim_set,
            bits,
            Prover::new(effort, enclosure_source, claim_set, stored.clone()),
        );
        evaluator.solver.root_covers = root_covers;
        for progress in claims.iter_mut().filter(|progress| progress.is_pending) {
            progress.pass_on_thresholds(claim_set, &mut evaluator, clocks);
        }
        let is_speculative = digits > asked.max(FAST_DIGITS) + 40;
        let next = next_digits(digits, asked);
        let mut keys = Vec::new();
        for (progress, claim) in claims
            .iter_mut()
            .zip(&claim_set.claims)
            .filter(|(progress, _)| progress.is_pending)
        {
            if progress.skips_pass {
                continue;
            }
            keys.push(claim.key.clone());
            evaluator.solver.effort.work = if is_speculative {
                SPECULATIVE_WORK
            } else {
                usize::MAX
            };
            progress.try_in_pass(passes.len(), claim, &mut evaluator, clocks);
            progress.is_pending = progress.shortage.is_none()
                && !is_settled(&progress.best, asked)
                && is_worth_trying(claim_set, claim, next, asked);
        }
        passes.push(Pass {
            bits,
            claims: keys,
            evidence: evaluator.solver.evidence,
        });
        (digits, root_covers) = (next, evaluator.solver.root_covers);
    }
    let is_useful = |number: usize| claims.iter().any(|progress| progress.best_pass == number);
    let passes = passes
        .into_iter()
        .enumerate()
        .filter_map(|(number, pass)| is_useful(number).then_some(pass))
        .collect();
    let (expected, shortages) = claims
        .into_iter()
        .map(|progress| (progress.best, progress.shortage.and_then(Shortage::advice)))
        .unzip();
    Proof {
        passes,
        expected,
        shortages,
    }
}

/// How far the passes have come with one claim.
struct ClaimProgress {
    /// The claim's position in the claim set.
    index: usize,
    /// The time that is kept for the kernel.
    reserve: Duration,
    best: ClaimResult,
    /// The number of the pass that found `best`.
    best_pass: usize,
    /// What its latest pass ran out of.
    shortage: Option<Shortage>,
    /// Whether it is to be in the next pass.
    is_pending: bool,
    /// Whether this pass is too coarse for it.
    skips_pass: bool,
    /// The labels of the searches whose thresholds decide it.
    searches: Vec<String>,
}

impl ClaimProgress {
    fn new(index: usize, clocks: &Clocks) -> Self {
        let reserve = clocks.left(index) / 3;
        Self {
            index,
            reserve,
            best: ClaimResult::default(),
            best_pass: 0,
            shortage: None,
            is_pending: true,
            skips_pass: false,
            searches: Vec::new(),
        }
    }

    /// Tells the searches of a pass which thresholds decide this claim.
    fn pass_on_thresholds(
        &mut self,
        claim_set: &ClaimSet,
        evaluator: &mut Evaluator<Prover>,
        clocks: &mut Clocks,
    ) {
        let thresholds = clocks.run(self.index, |left| {
            evaluator.deadline = Deadline::after(left.saturating_sub(self.reserve));
            context::thresholds(&claim_set.claims[self.index], claim_set, evaluator)
        });
        self.searches = thresholds.iter().map(|&(label, _)| label.into()).collect();
        // In several variables more bits cost much more, so few are tried first.
        let is_of_line = |label: &str| {
            evaluator
                .solver
                .contexts
                .get(label)
                .is_some_and(|context| context.ranges.len() == 1)
        };
        self.skips_pass = match &thresholds[..] {
            [(label, threshold)] => threshold.needs_more_bits() && is_of_line(label),
            _ => false,
        };
        for (label, threshold) in thresholds.into_iter().filter(|_| !self.skips_pass) {
            evaluator
                .solver
                .contexts
                .entry(label.into())
                .or_default()
                .thresholds
                .push(threshold);
        }
    }

    /// Searches for the claim's evidence in the pass of this number, and keeps the result if it is
    /// better.
    fn try_in_pass(
        &mut self,
        pass: usize,
        claim: &Claim,
        evaluator: &mut Evaluator<Prover>,
        clocks: &mut Clocks,
    ) {
        let judged = clocks.run(self.index, |left| {
            let own = left.saturating_sub(self.reserve);
            // The kernel is slower than a search in doubles, so it is left three times as long.
            evaluator.solver.effort.deadline = Deadline::after(own / 8 * 3);
            evaluator.solver.effort.late_deadline = Deadline::after(own / 10 * 9);
            evaluator.judge(claim, Deadline::after(own))
        });
        let result =
            judged.unwrap_or_else(|rejection| ClaimResult::undecided(&rejection.to_string()));
        self.shortage = evaluator.solver.effort.shortage.take();
        if result.verdict != Verdict::Undecided
            && self
                .searches
                .iter()
                .any(|label| evaluator.solver.stalled.contains(label))
        {
            self.shortage.get_or_insert(Shortage::Stalled);
        }
        if clocks.left(self.index) <= self.reserve {
            self.shortage = Some(Shortage::Limit(Deadline::REASON.into()));
        }
        let has_nothing_new = self.shortage.is_some() && result.value.is_none() && pass > 0;
        if !has_nothing_new && self.best.improve(result) {
            self.best_pass = pass;
        }
    }
}
