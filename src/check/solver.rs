//! The obligations that need evidence. The checker meets them from a certificate, and the prover by search.

use super::curve::Equation;
use super::maximum::Maximum;
use super::polygon::Game;
use super::root::Roots;
use crate::enclosure::{Interval, Spline, Stop, Tape, Terms};
use rug::Rational;

/// Functions on a unit cube, ready to be evaluated.
pub(crate) struct Task<'a> {
    /// Names the evidence.
    pub(crate) label: &'a str,
    pub(crate) dimension: usize,
    pub(crate) tape: &'a Tape<Interval>,
    pub(crate) terms: &'a mut Terms,
}

/// A stop, and the point of the unit cube that caused it.
#[derive(Clone, Debug)]
pub(crate) struct Halt {
    pub(crate) stop: Stop,
    pub(crate) at: Option<Vec<Rational>>,
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self { stop, at: None }
    }
}

pub(crate) trait Solver {
    fn maximum(&mut self, task: Task) -> Result<Maximum, Halt>;
    /// `enough` roots settle the question, so that a search may end there.
    fn roots(&mut self, task: Task, enough: usize) -> Result<Roots, Halt>;
    fn curve(&mut self, label: &str, equation: Equation) -> Result<Spline<Interval>, Stop>;
    /// The three times of the perimeter argument. They are hints, which the caller checks.
    fn perimeter(&mut self, label: &str, servants: usize, bound: &Interval) -> Result<[Rational; 3], Stop>;
    /// Succeeds if no order of visits meets the game's limit.
    fn polygon(&mut self, game: &Game) -> Result<(), Stop>;
}
