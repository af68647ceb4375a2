//! Meets each obligation by search, and records the evidence.

use super::back_end::fast;
use super::probe::{Effort, Found, Probe};
use super::{Rigour, curve, maximum, perimeter, root};
use crate::certificate::{Evidence, Exact};
use crate::check::curve::Equation;
use crate::check::maximum::Maximum;
use crate::check::perimeter::Times;
use crate::check::polygon::Game;
use crate::check::root::Roots;
use crate::check::{Evaluator, Halt, Hints, Solver, Task};
use crate::enclosure::{Interval, Spline, Stop};
use crate::model::Curve;
use std::collections::BTreeMap;

/// Doubles are enough for this many digits.
pub(super) const FAST_DIGITS: u32 = 12;

pub(super) struct Prover {
    pub(super) effort: Effort,
    pub(super) rigour: Rigour,
    pub(super) evidence: BTreeMap<String, Evidence>,
}

impl Prover {
    /// Records evidence, and returns what is expected of it, or else what the checker makes of it.
    fn record<T>(
        &mut self,
        task: Task,
        (evidence, expected): Found<T>,
        check: impl FnOnce(&mut Hints, Task) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let mut evidence = BTreeMap::from([(task.label.to_owned(), evidence)]);
        let result = match self.rigour {
            Rigour::Expect => expected,
            Rigour::Replay => check(&mut Hints::new(&evidence), task),
        };
        self.evidence.extend(evidence.pop_first());
        result
    }
}

impl Solver for Prover {
    fn maximum(&mut self, task: Task) -> Result<Maximum, Halt> {
        let (terms, effort) = (&mut *task.terms, &mut self.effort);
        let found = match effort.digits <= FAST_DIGITS {
            true => maximum::search(Probe { tape: &fast(task.tape), terms, effort }, task.dimension),
            false => maximum::search(Probe { tape: task.tape, terms, effort }, task.dimension),
        };
        self.record(task, found?, |hints, task| hints.maximum(task))
    }

    fn roots(&mut self, task: Task, enough: usize) -> Result<Roots, Halt> {
        let (terms, effort) = (&mut *task.terms, &mut self.effort);
        let found = match effort.digits <= FAST_DIGITS {
            true => root::search(Probe { tape: &fast(task.tape), terms, effort }, task.dimension, enough),
            false => root::search(Probe { tape: task.tape, terms, effort }, task.dimension, enough),
        };
        self.record(task, found?, |hints, task| hints.roots(task, enough))
    }

    fn curve(
        of: &mut Evaluator<Self>,
        label: &str,
        curve: &Curve,
        equation: Equation,
    ) -> Result<Spline<Interval>, Stop> {
        let (steps, spline) = curve::search(equation, curve::Finish::of(curve, of)?, &mut of.solver.effort)?;
        of.solver.evidence.insert(label.into(), Evidence::Curve(steps));
        Ok(spline)
    }

    fn perimeter(&mut self, label: &str, servants: usize, bound: &Interval) -> Result<Times, Stop> {
        let times = perimeter::choose(servants, bound, self.effort.digits);
        let [cost, leave, finish] = [&times.cost, &times.leave, &times.finish].map(|time| Exact(time.clone()));
        self.evidence.insert(label.into(), Evidence::Perimeter { cost, leave, finish });
        Ok(times)
    }

    /// The checker's search needs no evidence, so it is not run twice.
    fn polygon(&mut self, _: &Game) -> Result<(), Stop> {
        Ok(())
    }
}
