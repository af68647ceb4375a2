//! The obligations that need evidence. The checker meets them from a certificate, and the prover by search.

use super::Evaluator;
use super::curve::Equation;
use super::maximum::Maximum;
use super::perimeter::Times;
use super::polygon::Game;
use super::root::Roots;
use crate::enclosure::{Arithmetic, Interval, Numbers, Problem, Spline, Stop, Tape, Term, Terms, decimal};
use crate::model::Curve;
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

pub(crate) trait Solver: Sized {
    fn maximum(&mut self, task: Task) -> Result<Maximum, Halt>;
    /// `enough` roots settle the question, so that a search may end there.
    fn roots(&mut self, task: Task, enough: usize) -> Result<Roots, Halt>;
    /// Solves the equation from time zero on. The caller checks that this goes far enough.
    fn curve(
        of: &mut Evaluator<Self>,
        label: &str,
        curve: &Curve,
        equation: Equation,
    ) -> Result<Spline<Interval>, Stop>;
    /// Hints, which the caller checks.
    fn perimeter(&mut self, label: &str, servants: usize, bound: &Interval) -> Result<Times, Stop>;
    /// Succeeds if no order of visits meets the game's limit.
    fn polygon(&mut self, game: &Game) -> Result<(), Stop>;
}

impl<S: Solver> Evaluator<'_, S> {
    /// Hands a problem to the solver.
    pub(super) fn solve<T>(
        &mut self,
        label: &str,
        problem: &Problem,
        rule: impl FnOnce(&mut S, Task) -> Result<T, Halt>,
    ) -> Result<T, Stop> {
        let tape = Tape::compile(&problem.outputs, problem.guard, self)?;
        let task = Task { label, dimension: problem.coordinates.len(), tape: &tape, terms: &mut self.terms };
        rule(&mut self.solver, task).map_err(|halt| self.explain(label, problem, halt))
    }

    /// The user's coordinates of a box of the unit cube.
    pub(super) fn locate(&mut self, problem: &Problem, unit: &[Interval]) -> Result<Vec<Interval>, Stop> {
        let coordinates: Vec<Term> = problem.coordinates.iter().map(|coordinate| coordinate.1).collect();
        let tape = Tape::compile(&coordinates, Term::ZERO, self)?;
        let values = tape.evaluate(unit)?;
        Ok((0..unit.len()).map(|axis| tape.output(&values, axis, 0)).collect())
    }

    pub(super) fn locate_point(&mut self, problem: &Problem, unit: &[Rational]) -> Result<Vec<Interval>, Stop> {
        self.locate(problem, &unit.iter().map(|u| Interval::rational(u, self.bits())).collect::<Vec<_>>())
    }

    pub(super) fn explain(&mut self, label: &str, problem: &Problem, halt: Halt) -> Stop {
        match halt.at.and_then(|unit| self.locate_point(problem, &unit).ok()) {
            Some(point) => halt.stop.within(&format!("{label}, near {}", describe(problem, &point, 10))),
            None => halt.stop.within(label),
        }
    }
}

/// A point in the user's coordinates, for a message.
pub(super) fn describe(problem: &Problem, point: &[Interval], digits: u32) -> String {
    let named = problem.coordinates.iter().zip(point);
    named.map(|((name, _), value)| format!("{name} = {}", decimal::about(value, digits))).collect::<Vec<_>>().join(", ")
}
