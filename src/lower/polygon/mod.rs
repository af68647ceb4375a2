//! Looks for the best bound that a polygon gives. Nothing here is trusted, or shared with the
//! kernel: a good order of visits only shows where the kernel's search is worth running.
//!
//! A `Board` is the polygon game with every rounding against the robots, so an order that meets a
//! limit on it caps the bound that the argument can prove. `hunt` looks quickly for a good order.
//! `CandidateGames` keeps the best order known for each share of the queen's that is in question,
//! and picks the share with the highest cap.
//!
//! `bound` then proposes a bound just under that cap, and has the kernel search. If an order
//! survives, the candidates learn it, and a weaker bound is proposed. The result is an enclosure of
//! the best bound, whose lower end the kernel has proved.

mod board;
pub(crate) mod bound;
mod hunt;

use crate::kernel::enclosure::Deadline;
use crate::kernel::parallel::{self, Grain};
use board::Board;
pub(crate) use board::BoardVisit;
use rug::Rational;

/// The queen's share is tuned in steps of one over this.
const SHARE_STEPS: u32 = 1000;

/// Which form of the argument to use.
#[derive(Clone, Debug)]
pub(crate) enum Variant {
    Plain,
    /// The sharp game, with the queen's share of the arc.
    Sharp(Rational),
    /// The sharp game, with the share that gives the best bound.
    Tuned,
}

/// A game, and the best order known for it.
#[derive(Clone)]
pub(crate) struct CandidateGame {
    board: Board,
    /// `None` for the plain game.
    pub(crate) share: Option<Rational>,
    pub(crate) order: Vec<BoardVisit>,
    /// `order` meets this limit, in the board's units.
    limit: i64,
}

impl CandidateGame {
    /// The argument proves no more than this.
    pub(crate) fn ceiling(&self) -> Rational {
        board::exact(self.limit)
    }

    fn learn(&mut self, order: &[BoardVisit]) -> bool {
        let limit = self.board.least_limit(order, self.limit - 1);
        if let Some(limit) = limit {
            (self.limit, self.order) = (limit, order.to_vec());
        }
        limit.is_some()
    }
}

/// One candidate for each share in question. An order found for one lowers the ceilings of all.
pub(crate) struct CandidateGames(Vec<CandidateGame>);

impl CandidateGames {
    pub(crate) fn new(servants: usize, vertices: usize, form: &Variant) -> Self {
        let shares = match form {
            Variant::Plain => vec![None],
            Variant::Sharp(share) => vec![Some(share.clone())],
            Variant::Tuned => (0..=SHARE_STEPS)
                .map(|step| Some((step, SHARE_STEPS).into()))
                .collect(),
        };
        let queen_alone: Vec<_> = (0..vertices)
            .map(|vertex| BoardVisit { robot: 0, vertex })
            .collect();
        let candidate = |share: Option<Rational>| {
            let board = Board::new(servants, vertices, share.as_ref());
            CandidateGame {
                board,
                share,
                order: queen_alone.clone(),
                limit: board::AMPLE,
            }
        };
        let mut candidates = Self(parallel::map(shares, Grain::AtLeast(1), candidate));
        candidates.learn(&queen_alone);
        candidates
    }

    /// Takes note of an order, and says whether that lowered the ceiling of the best candidate.
    pub(crate) fn learn(&mut self, order: &[BoardVisit]) -> bool {
        let best = self.best_index();
        let learned = parallel::map(&mut self.0, Grain::AtLeast(1), |candidate| {
            candidate.learn(order)
        });
        learned[best]
    }

    /// The candidate with the highest ceiling, once a quick search lowers it no further.
    pub(crate) fn best(&mut self, deadline: Deadline) -> &CandidateGame {
        loop {
            let best = self.best_index();
            let better = hunt::better_order(&self.0[best].board, self.0[best].limit, deadline);
            if !better.is_some_and(|order| self.learn(&order)) {
                return &self.0[best];
            }
        }
    }

    fn best_index(&self) -> usize {
        (0..self.0.len())
            .max_by_key(|&index| self.0[index].limit)
            .unwrap_or_default()
    }
}
