//! Formulas just as Coq will see them.
//!
//! [`Formulas`] stores each distinct formula once, together with the definitions that the Coq file
//! will have. A [`Formula`] is an index into it, and its [`Shape`] is one operation on earlier
//! formulas. Nothing is simplified, for two reasons: Coq is to be a second opinion on the kernel's
//! algebra, and the simulation of a proof must do the very operations that Coq will do.
//!
//! The store can also differentiate a formula, list each [`Inequality`] that must hold for it to be
//! defined, and print it.

mod calculus;
mod inequality;
mod print;
mod store;

pub(super) use inequality::{AT_MOST, Inequality, LESS, VariableRange};
pub(super) use store::{Formula, Formulas, Shape, Unary};
