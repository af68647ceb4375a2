//! The polygon argument: the exit is a vertex of a regular polygon, and no order of visits meets
//! the limit. `docs/polygon.md` proves each condition and lemma that these files name.
//!
//! A claim is first turned into a [`Game`]: the chords, the starting times and the limit as
//! integers, each rounded in the robots' favour. `search` then tries every order in which the
//! robots could visit the vertices, and drops an order as soon as it breaks a condition. The claim
//! holds if every order is dropped. One that is not is a [`Survivor`], which leaves the claim
//! undecided.
//!
//! The argument needs no evidence: the kernel does the whole search. It divides it into
//! [`PolygonCase`]s that depend on the game alone, so that threads and shards can share them.

mod game;
mod search;

pub(in crate::kernel) use game::BITS;
pub(crate) use game::Game;
pub(crate) use search::{PolygonCase, Survivor};
