//! The rule for a supremum: a witness from below, and a cover from above.

use super::{Evaluator, Halt, Solver, Task, Witness, cover};
use crate::certificate::{CoverStep, Exact};
use crate::enclosure::{Interval, Stop, Term, rejected};
use rug::Rational;

#[derive(Clone, Debug)]
pub(crate) struct Maximum {
    pub(crate) range: Interval,
    /// A point of the unit cube whose value lies in the range.
    pub(crate) witness: Vec<Rational>,
}

/// Shows that the output is defined on the whole cube, and encloses its maximum.
pub(super) fn check(task: Task, witness: &[Exact], steps: &[CoverStep]) -> Result<Maximum, Halt> {
    let Task { tape, terms, dimension, .. } = task;
    let witness = cover::inside(witness, &cover::unit_cube(dimension))?;
    let mut at_witness = tape.evaluate(&tape.point(&witness))?;
    if at_witness.fault.is_some() {
        at_witness = tape.evaluate_exactly(&witness, terms)?;
    }
    // The cover shows that the value exists, so this encloses it even after a fault.
    let lowest = tape.output(&at_witness, 0, 0).lo().clone();
    let mut highest = lowest.clone();
    cover::walk(dimension, steps, |piece, step| {
        let bounds = match step {
            CoverStep::Taylor(form) => cover::bound(tape, terms, piece, form)?,
            CoverStep::Open => return Err(cover::left_open(piece, tape.evaluate(&tape.spans(piece))?.fault)),
            _ => return rejected("a supremum has no Newton steps"),
        };
        let bounds = bounds.map_err(|fault| cover::left_open(piece, Some(fault)))?;
        highest.max_mut(bounds.on_piece[0].hi());
        Ok(())
    })?;
    Ok(Maximum { range: Interval::new(lowest, highest), witness })
}

impl<S: Solver> Evaluator<'_, S> {
    /// Encloses a supremum of the statement, and records its witness for `term`.
    pub(super) fn supremum(&mut self, term: Term, search: usize) -> Result<Interval, Stop> {
        let (label, problem) = self.statement.search(search);
        let Maximum { range, witness } = self.solve(label, problem, S::maximum)?;
        let names = problem.coordinates.iter().map(|coordinate| coordinate.0.clone());
        let point = names.zip(self.locate_point(problem, &witness)?).collect();
        self.memo.witnesses.insert(term, Witness::Point(point));
        Ok(range)
    }
}
