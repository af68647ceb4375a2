//! From a claim set and its evidence to verdicts. What must be shown is worked out from the claim
//! set alone, and the certificate gives only hints. Trusted.
//!
//! Begin with [`replay`](fn@replay). For each pass of a certificate it makes an [`Evaluator`],
//! which encloses terms at that pass's precision and keeps what it has found. A supremum, a root or
//! the cost of a strategy is an *unknown* in a term, and the evaluator encloses it by calling its
//! rule. [`Evaluator::judge`] then decides a claim from the signs of enclosures, and gives a
//! [`ClaimResult`]. The best result of all passes becomes the claim's [`Outcome`], which only this
//! folder can make. [`Clocks`] keeps each claim to the time limit, and a [`Watch`] follows a long
//! replay.
//!
//! Where a rule needs evidence, the evaluator asks its [`Solver`]. In a replay that is [`Hints`],
//! which looks the evidence up and has the rule check it. The prover runs the same evaluator with a
//! solver that searches, so both meet the same obligations under the same labels. What the prover's
//! solver says never becomes an outcome.
//!
//! Code outside the kernel reads a strategy as numbers through [`Sampler`], which every evaluator
//! implements.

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
