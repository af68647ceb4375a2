//! The prover searches for evidence. It may be clever, because nobody has to trust it.
//!
//! [`prove`] tries the claims in passes of rising precision, until each is settled. A pass runs the
//! kernel's own `Evaluator`, but with a `Prover` as its solver. Where the kernel would look up
//! evidence for a supremum, a root, a curve or an argument, the `Prover` searches for it, records
//! it under the same label, and answers with what it expects the kernel to find. So the prover
//! meets the same obligations as the kernel will.
//!
//! The searches for suprema (`maximum`) and roots (`root`) both grow a `CoverTree`, and share their
//! tools in `probe`. A `SearchContext` tells them which thresholds decide the claims, so that they
//! can stop early. At low precision they run in the doubles of `back_end`. `curve`, `perimeter` and
//! [`insertion`] find the hints for the rules of those names.
//!
//! The result is a [`Proof`], which `writer` turns into a certificate. It counts for nothing until
//! the kernel has replayed it.

mod back_end;
mod context;
mod curve;
mod estimate;
mod float_polynomial;
pub(crate) mod insertion;
mod matrix;
mod maximum;
mod passes;
mod perimeter;
mod probe;
mod prover;
mod root;
mod simple;
mod tree;
mod writer;

pub(crate) use back_end::BACK_END;
pub(crate) use estimate::estimator;
pub(crate) use passes::{EnclosureSource, Proof, is_settled, prove};
pub(crate) use writer::{certificate, to_json};
