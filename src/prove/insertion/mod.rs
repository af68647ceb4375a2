//! Searches for an insertion tree, in floating point.
//!
//! `search` grows a [`TreePlan`], which holds only a tree's insertions, with the points that `choose` picks. `shorten`
//! drops the insertions that proved needless. `write` then adds the chains and deadlines that the kernel needs.
//! All three ask a `relaxation` whether the queen can meet a node.

mod chain;
mod children;
mod choose;
mod deadlines;
mod gap;
mod outline;
mod plan;
mod reach;
mod refute;
mod relaxation;
mod scout;
mod search;
mod shorten;
mod slack;
mod stored_plan;
mod text;
mod tour;
mod vector;
mod write;

pub(crate) use outline::{SearchedArc, outline};
pub(crate) use plan::TreePlan;
pub(crate) use search::{
    Allowance, Ending, MOST_INSERTIONS, OUTLIVED, Pause, TOO_LARGE, TreeSearch, WORTH_SCOUTING,
    stored_or_found,
};

#[cfg(test)]
mod tests;
