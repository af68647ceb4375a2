//! Claim files: from text to exact terms, with errors that point at the source. Trusted.

mod binder;
mod claim;
mod error;
mod expression;
mod file;
mod moves;
mod names;
mod syntax;
mod token;

pub(crate) use claim::{Argument, Assertion, Claim, Relation};
pub use error::Error;
pub(crate) use error::unknown_name;
pub(crate) use token::plain_spelling;

use crate::enclosure::{Problem, Terms};
use crate::model::Strategy;
use indexmap::IndexMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Goal {
    Maximum,
    Root,
}

/// A claim file, read.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) title: Option<String>,
    pub(crate) terms: Terms,
    /// Each `sup`, `inf` and `root`, with the label of its evidence.
    pub(crate) searches: IndexMap<(Goal, Problem), String>,
    pub(crate) strategy: Strategy,
    pub(crate) claims: Vec<Claim>,
}
