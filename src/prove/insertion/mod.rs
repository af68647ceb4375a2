//! Searches for an insertion tree, in floating point. Begin with `search` and `expand`.

mod choose;
mod expand;
mod gap;
mod outline;
mod reach;
mod refute;
mod relaxation;
mod scout;
mod search;
mod slack;
mod text;
mod tour;
mod vector;

pub(crate) use outline::{SearchedArc, outline};
pub(crate) use search::{Counters, Ending, MOST_CHARACTERS, OUTLIVED, Search, TOO_LARGE, find_tree};
pub(crate) use text::{characters_in, deferrals};

#[cfg(test)]
mod tests;
