//! The checker. It works out from the statement what must be shown, and takes only hints from
//! the certificate. Trusted. `docs/rules.md` proves each rule.

mod claim;
mod cost;
pub(crate) mod cover;
pub(crate) mod curve;
mod evaluate;
pub(crate) mod maximum;
mod outcome;
pub(crate) mod perimeter;
pub(crate) mod polygon;
mod replay;
pub(crate) mod root;
mod solver;

pub(crate) use claim::{Finding, Rounding, Witness};
pub(crate) use evaluate::Evaluator;
pub use outcome::Outcome;
pub(crate) use replay::{Hints, Replayed, confirm, replay, replay_statement};
pub(crate) use solver::{Halt, Solver, Task};
