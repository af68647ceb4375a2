//! The statement and the proof script of one theorem.
//!
//! An [`InequalityGoal`] is a conjunction of inequalities between formulas, under quantifiers. Its
//! script hands each inequality to the tactic `interval`. That tactic needs the right precision and
//! depth, and fails or takes hours without them. So the tactic is first simulated here, and a goal
//! on which the simulation fails is left out. A wrong prediction cannot make Coq accept anything
//! false.
//!
//! Goals share large constants, such as the times of moves. [`ConstantEnclosures`] has Coq enclose
//! each of them once, and a [`ProofScript`] lists the enclosures that it uses.

mod constants;
mod goal;
mod simulation;

pub(super) use constants::ConstantEnclosures;
pub(super) use goal::{InequalityGoal, ProofScript};
