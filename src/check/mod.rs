//! The checker. It works out from the statement what must be shown, and takes only hints from
//! the certificate. Trusted. `docs/rules.md` proves each rule.

mod claim;
mod cost;
pub(crate) mod cover;
pub(crate) mod curve;
pub(crate) mod domain;
mod evaluator;
mod finding;
mod hints;
pub(crate) mod maximum;
mod outcome;
pub(crate) mod perimeter;
pub(crate) mod polygon;
mod replay;
pub(crate) mod root;
mod solver;

pub(crate) use evaluator::Evaluator;
pub(crate) use finding::{Finding, Rounding, Witness};
pub(crate) use hints::Hints;
pub use outcome::Outcome;
pub(crate) use replay::{Refusal, replay, verify};
pub(crate) use solver::{Halt, Solver, Task};
