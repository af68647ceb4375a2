//! Searches for an insertion tree, in floating point.
//!
//! A [`TreeSearch`] first grows a [`TreePlan`], which holds only a tree's insertions. At each node
//! `choose` picks the next points, by how much of the node's `slack` their children would use up.
//! `shorten` then drops the insertions that proved needless. Last, `write` turns the plan into the
//! text of a tree: it adds the chains and splits that close each leaf (`refute`), and tries each on
//! the kernel's own rule.
//!
//! All of them ask a `Relaxation` whether the queen can meet a node. It gives the servants their
//! earliest times, which leaves the queen with *calls*, the points that she must visit, and
//! *events*, disks that she must be in at given times. `tour` looks for a path through those, and
//! `reach` keeps the set of places where she can be.
//!
//! If the bound is false, some node survives every insertion. `scout` looks for one before a long
//! search, and [`outline`](fn@outline) reads it as a strategy. `stored_plan` lets an unfinished
//! plan wait in a progress file.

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
