//! The prover searches for evidence. It may be clever, because nobody has to trust it.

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
pub(crate) use estimate::{estimate, estimate_point, estimator};
pub(crate) use passes::{EnclosureSource, Proof, is_settled, prove};
pub(crate) use writer::{certificate, to_json};
