//! Values of a claim set's terms in doubles, for searches and figures, which need no evidence.

use super::EnclosureSource;
use super::probe::{Effort, FAST_DIGITS};
use super::prover::Prover;
use crate::kernel::check::{Evaluator, Sampler};
use crate::kernel::enclosure::{Deadline, Numbers, Term};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Point;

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

pub(crate) fn estimate(term: Term, numbers: &mut impl Numbers) -> Option<f64> {
    let value = numbers.enclose(term).ok()?;
    Some(value.lo().to_f64().midpoint(value.hi().to_f64())).filter(|middle| middle.is_finite())
}

pub(crate) fn estimate_point(Point([x, y]): Point, numbers: &mut impl Numbers) -> Option<[f64; 2]> {
    Some([estimate(x, numbers)?, estimate(y, numbers)?])
}
