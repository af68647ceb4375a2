//! The polygon argument: the exit is a vertex of a regular polygon, and no order of visits meets
//! the limit. `docs/polygon.md` proves each rule and lemma that these files name.

mod game;
mod search;

pub(in crate::kernel) use game::BITS;
pub(crate) use game::Game;
pub(crate) use search::{PolygonCase, Survivor};
