//! The kernel. It works out from the claim set what must be shown, takes only hints from the
//! certificate, applies the rules, and turns their enclosures into verdicts. Begin with `replay`.

mod claim;
mod claim_result;
mod clocks;
mod doubt;
mod evaluator;
mod hints;
mod outcome;
mod rejection;
mod replay;
mod sampler;
mod solver;
mod strategy;
mod watch;

pub(crate) use super::rules::cube::Witness;
pub(crate) use claim::{game_for, goal_for};
pub(crate) use claim_result::{ClaimResult, Rounding};
pub(crate) use clocks::{Clocks, reading_deadline};
pub(crate) use evaluator::Evaluator;
pub(crate) use hints::Hints;
pub use outcome::Outcome;
pub(crate) use rejection::Rejection;
pub(crate) use replay::{Refusal, replay, replay_watched, verify};
pub(crate) use sampler::{FindSample, LegSample, LegShape, Sampler};
pub(crate) use solver::Solver;
pub(crate) use watch::Watch;
