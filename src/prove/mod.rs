//! The prover searches for evidence. It may be clever, because nobody has to trust it.

#[cfg(test)]
mod back_ends;
mod curve;
#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
mod double;
mod estimate;
mod layout;
mod maximum;
mod passes;
mod perimeter;
pub(crate) mod polygon;
mod probe;
mod prover;
mod root;
mod tree;

pub(crate) use estimate::estimator;
pub(crate) use layout::to_json;
pub(crate) use passes::{Proof, Rigour, is_settled, prove};

/// The arithmetic of the first pass.
#[cfg(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma")))]
type Fast = double::Double;
#[cfg(not(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma"))))]
type Fast = crate::enclosure::Interval;

/// Certificates are the same, byte for byte, between builds with the same back end.
pub(crate) const BACK_END: &str =
    if cfg!(any(target_arch = "aarch64", all(target_feature = "avx", target_feature = "fma"))) {
        "inari"
    } else {
        "rug"
    };
