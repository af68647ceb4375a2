//! Rough values of a claim set's terms, for searches, which need no evidence.

use super::EnclosureSource;
use super::probe::{Effort, FAST_DIGITS};
use super::prover::Prover;
use crate::kernel::check::{Evaluator, Sampler};
use crate::kernel::enclosure::Deadline;
use crate::kernel::language::ClaimSet;

/// Encloses constant terms to about a double's precision, on the prover's word alone.
pub(crate) fn estimator(claim_set: &ClaimSet, deadline: Deadline) -> impl Sampler {
    Evaluator::new(
        claim_set,
        63,
        Prover::new(
            Effort::new(FAST_DIGITS, deadline),
            EnclosureSource::Prover,
            claim_set,
            Default::default(),
        ),
    )
}
