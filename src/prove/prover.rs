//! Meets each obligation by search, and records the evidence.

use super::back_end::fast;
use super::probe::{Effort, Found, Probe, Shortage};
use super::{Rigour, curve, insertion, maximum, perimeter, root};
use crate::kernel::certificate::{Evidence, Exact};
use crate::kernel::check::{Evaluator, Hints, Solver};
use crate::kernel::enclosure::{Deadline, Interval, Spline, Stop};
use crate::kernel::model::Curve;
use crate::kernel::rules::cube::CubeTask;
use crate::kernel::rules::curve::Equation;
use crate::kernel::rules::insertion::Goal;
use crate::kernel::rules::maximum::Maximum;
use crate::kernel::rules::perimeter::Times;
use crate::kernel::rules::polygon::Game;
use crate::kernel::rules::root::Roots;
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
        task: CubeTask,
        (evidence, expected): Found<T>,
        check: impl FnOnce(&mut Hints, CubeTask) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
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
    fn maximum(&mut self, task: CubeTask) -> Result<Maximum, Stop> {
        let (terms, effort) = (&mut *task.terms, &mut self.effort);
        let found = match effort.digits <= FAST_DIGITS {
            true => maximum::search(Probe { tape: &fast(task.tape), terms, effort }, task.dimension),
            false => maximum::search(Probe { tape: task.tape, terms, effort }, task.dimension),
        };
        self.record(task, found?, |hints, task| hints.maximum(task))
    }

    fn roots(&mut self, task: CubeTask, enough: usize) -> Result<Roots, Stop> {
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

    /// Replaying a tree is quick beside finding it, so the search may have all the prover's time.
    fn insertion(&mut self, label: &str, goal: Goal, deadline: Deadline) -> Result<(), Stop> {
        let found = insertion::find_tree(goal, deadline);
        let tree = found.inspect_err(|stop| self.effort.shortage = Some(Shortage::of(stop)))?;
        self.evidence.insert(label.into(), Evidence::Insertion(tree));
        Ok(())
    }

    /// The checker's search needs no evidence, so it is not run twice.
    fn polygon(&mut self, _: &Game) -> Result<(), Stop> {
        Ok(())
    }
}
