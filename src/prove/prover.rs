//! Meets each obligation by search, and records the evidence.

use super::probe::{Effort, Probe};
use super::{Fast, Rigour, curve, maximum, perimeter, root};
use crate::certificate::{Evidence, Exact};
use crate::check::curve::Equation;
use crate::check::maximum::Maximum;
use crate::check::polygon::Game;
use crate::check::root::Roots;
use crate::check::{Halt, Hints, Solver, Task};
use crate::enclosure::{Interval, Spline, Stop};
use rug::Rational;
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
        (evidence, expected): super::probe::Found<T>,
        check: impl FnOnce(&mut Hints, Task) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let label = task.label;
        let result = match self.rigour {
            Rigour::Expect => expected,
            Rigour::Replay => check(&mut Hints::new([(label, &evidence)]), task),
        };
        self.evidence.insert(label.into(), evidence);
        result
    }
}

impl Solver for Prover {
    fn maximum(&mut self, task: Task) -> Result<Maximum, Halt> {
        let (terms, effort) = (&mut *task.terms, &mut self.effort);
        let found = match effort.digits <= FAST_DIGITS {
            true => maximum::search(Probe { tape: &task.tape.convert::<Fast>(), terms, effort }, task.dimension),
            false => maximum::search(Probe { tape: task.tape, terms, effort }, task.dimension),
        };
        self.record(task, found?, |hints, task| hints.maximum(task))
    }

    fn roots(&mut self, task: Task, enough: usize) -> Result<Roots, Halt> {
        let (terms, effort) = (&mut *task.terms, &mut self.effort);
        let found = match effort.digits <= FAST_DIGITS {
            true => root::search(Probe { tape: &task.tape.convert::<Fast>(), terms, effort }, task.dimension, enough),
            false => root::search(Probe { tape: task.tape, terms, effort }, task.dimension, enough),
        };
        self.record(task, found?, |hints, task| hints.roots(task, enough))
    }

    fn curve(&mut self, label: &str, equation: Equation) -> Result<Spline<Interval>, Stop> {
        let (steps, spline) = curve::search(equation, &mut self.effort)?;
        self.evidence.insert(label.into(), Evidence::Curve(steps));
        Ok(spline)
    }

    fn perimeter(&mut self, label: &str, servants: usize, bound: &Interval) -> Result<[Rational; 3], Stop> {
        let times = perimeter::choose(servants, bound, self.effort.digits);
        let [cost, leave, finish] = times.clone().map(Exact);
        self.evidence.insert(label.into(), Evidence::Perimeter { cost, leave, finish });
        Ok(times)
    }

    /// The checker's search needs no evidence, so it is not run twice.
    fn polygon(&mut self, _: &Game) -> Result<(), Stop> {
        Ok(())
    }
}
