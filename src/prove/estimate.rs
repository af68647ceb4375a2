//! Values of a statement's terms for searches, which need no evidence.

use super::Rigour;
use super::probe::Effort;
use super::prover::{FAST_DIGITS, Prover};
use crate::check::Evaluator;
use crate::enclosure::{Deadline, Numbers};
use crate::statement::Statement;

/// Encloses constant terms to about a double's precision, on the prover's word alone.
pub(crate) fn estimator(statement: &Statement, deadline: Deadline) -> impl Numbers {
    let effort = Effort { digits: FAST_DIGITS, work: usize::MAX, deadline, shortage: None };
    Evaluator::new(statement, 63, Prover { effort, rigour: Rigour::Expect, evidence: Default::default() })
}
