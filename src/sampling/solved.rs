//! Finds the evidence that the kernel needs to sample a strategy.

use crate::kernel::certificate::Pass;
use crate::kernel::check::{Clocks, Evaluator, Hints};
use crate::kernel::enclosure::{Deadline, Term, Unknown};
use crate::kernel::language::{Assertion, ClaimSet};
use crate::prove::{self, EnclosureSource};
use std::time::Duration;

/// The precision of a sampler that has no evidence.
const BITS_WITHOUT_EVIDENCE: u32 = 64;

/// A strategy, with the prover's evidence for one question about it.
pub(crate) struct SolvedStrategy {
    /// The same robots. Its only claim asks the question.
    pub(crate) claim_set: ClaimSet,
    /// The term whose value is asked for.
    pub(crate) question: Term,
    /// The prover's most precise pass, unless its time ran out before the first.
    pub(crate) pass: Option<Pass>,
    clocks: Clocks,
}

impl SolvedStrategy {
    /// `question` is [`Unknown::Feasible`] or [`Unknown::Cost`]. Answering either solves every root
    /// and curve of the strategy.
    pub(crate) fn new(
        claim_set: &ClaimSet,
        question: Unknown,
        digits: u32,
        time_limit: Duration,
    ) -> Self {
        let mut claim_set = claim_set.clone();
        let question = claim_set.terms.unknown(question);
        let claim_set = claim_set.asking("strategy", Assertion::Value(question), Term::ZERO);
        let mut clocks = Clocks::new(1, time_limit);
        let mut proof = prove::prove(
            &claim_set,
            &Default::default(),
            digits,
            &mut clocks,
            EnclosureSource::Kernel,
        );
        Self {
            claim_set,
            question,
            pass: proof.passes.pop(),
            clocks,
        }
    }

    /// The kernel, with that evidence and the time that the prover has left over.
    pub(crate) fn sampler(&self) -> Evaluator<'_, Hints<'_>> {
        let (bits, hints) = match &self.pass {
            Some(pass) => (pass.bits, Hints::new(&pass.evidence)),
            None => (BITS_WITHOUT_EVIDENCE, Hints::default()),
        };
        let mut evaluator = Evaluator::new(&self.claim_set, bits, hints);
        evaluator.deadline = Deadline::after(self.clocks.left(0));
        evaluator
    }
}
