//! The Coq files of a project.

use rug::Rational;

/// The name of the module that lists all theorems.
pub(super) const INDEX: &str = "Theorems";

/// The Coq file `NAME.v`. A line that starts with `From Certify Require` brings in the library
/// files that it names.
#[derive(Clone)]
pub(super) struct CoqModule {
    pub(super) name: String,
    pub(super) text: String,
}

/// The proof of an upper or a lower bound.
pub(super) struct BoundProof {
    /// In the order of compiling. The last has `Theorem proved`.
    pub(super) modules: Vec<CoqModule>,
    /// The bound in `proved`, which is at least as strong as the claim's.
    pub(super) decimal: Rational,
}
