//! The polygon argument: the exit is a vertex of a regular polygon, and no order of visits meets
//! the limit. `docs/polygon.md` proves each rule and lemma that these files name.

mod game;
mod search;

pub(crate) use game::Game;
pub(crate) use search::{Case, Failure};

use super::{Evaluator, Hints};
use crate::enclosure::{Deadline, Numbers, Stop};
use crate::statement::{Claim, Statement};

/// The game whose exhaustion proves `claim`, for callers that run the search in parts.
/// The bound must need no evidence.
pub(crate) fn game_for(statement: &Statement, claim: &Claim, deadline: Deadline) -> Result<Game, Stop> {
    let mut evaluator = Evaluator::new(statement, game::BITS, Hints::default());
    evaluator.enclose(claim.guard)?;
    Ok(Game { deadline, ..Game::of(&claim.assertion, &mut evaluator)? })
}
