//! The obligations that need evidence. The kernel meets them from a certificate, and the prover by
//! search.

use super::Evaluator;
use crate::kernel::enclosure::{CubeFunctions, Deadline, Interval, Spline, Stop, Tape};
use crate::kernel::model::Curve;
use crate::kernel::rules::cube::{self, CubeTask, Searches};
use crate::kernel::rules::curve::Equation;
use crate::kernel::rules::insertion::InsertionGoal;
use crate::kernel::rules::maximum::Maximum;
use crate::kernel::rules::perimeter::Times;
use crate::kernel::rules::polygon::Game;
use crate::kernel::rules::root::Roots;

/// An [`Outcome`](super::Outcome) comes only from the one in the kernel, [`Hints`](super::Hints).
pub(crate) trait Solver: Sized {
    /// Shows that the output is defined on the whole cube, and encloses its maximum.
    fn maximum(&mut self, task: CubeTask) -> Result<Maximum, Stop>;

    /// Finds the roots on the cube. `enough` of them settle the question, so that a search may end
    /// there.
    fn roots(&mut self, task: CubeTask, enough: usize) -> Result<Roots, Stop>;

    /// Solves the equation from time zero on. The caller checks that this goes far enough.
    fn curve(
        of: &mut Evaluator<Self>,
        label: &str,
        curve: &Curve,
        equation: Equation,
    ) -> Result<Spline<Interval>, Stop>;

    /// Hints, which the caller checks.
    fn perimeter(&mut self, label: &str, servants: usize, bound: &Interval) -> Result<Times, Stop>;

    /// Succeeds if a tree shows the goal.
    fn insertion(
        &mut self,
        label: &str,
        goal: InsertionGoal,
        deadline: Deadline,
    ) -> Result<(), Stop>;

    /// Succeeds if no order of visits meets the game's limit.
    fn polygon(&mut self, game: &Game) -> Result<(), Stop>;
}

impl<S: Solver> Searches for Evaluator<'_, S> {
    fn maximum(&mut self, label: &str, functions: &CubeFunctions) -> Result<Maximum, Stop> {
        self.solve(label, functions, S::maximum)
    }

    fn roots(
        &mut self,
        label: &str,
        functions: &CubeFunctions,
        enough: usize,
    ) -> Result<Roots, Stop> {
        self.solve(label, functions, |solver, task| solver.roots(task, enough))
    }
}

impl<S: Solver> Evaluator<'_, S> {
    /// Compiles the functions, which encloses the constants in them, and hands them to the solver.
    fn solve<T>(
        &mut self,
        label: &str,
        functions: &CubeFunctions,
        ask: impl FnOnce(&mut S, CubeTask) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let tape = Tape::compile(&functions.outputs, functions.guard, self)?;
        let task = CubeTask {
            label,
            dimension: functions.coordinates.len(),
            tape: &tape,
            terms: &mut self.terms,
        };
        ask(&mut self.solver, task).map_err(|stop| cube::explain(stop, label, functions, self))
    }
}
