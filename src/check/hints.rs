//! The checker's solver: it looks up each obligation's evidence, and applies the rule.

use super::curve::{self, Equation};
use super::maximum::{self, Maximum};
use super::perimeter::Times;
use super::polygon::Game;
use super::root::{self, Roots};
use super::{Evaluator, Halt, Solver, Task, domain};
use crate::certificate::Evidence;
use crate::enclosure::{Interval, Spline, Stop, rejected, undecided};
use crate::model::Curve;
use std::collections::BTreeMap;

/// The evidence of one pass that has not been used yet.
#[derive(Default)]
pub(crate) struct Hints<'a>(BTreeMap<&'a str, &'a Evidence>);

impl<'a> Hints<'a> {
    pub(crate) fn new(evidence: &'a BTreeMap<String, Evidence>) -> Self {
        Self(evidence.iter().map(|(label, evidence)| (&label[..], evidence)).collect())
    }

    pub(super) fn first_unused(&self) -> Option<&str> {
        self.0.keys().next().copied()
    }

    fn take(&mut self, label: &str) -> Result<&'a Evidence, Stop> {
        self.0.remove(label).map_or_else(|| undecided(NO_EVIDENCE), Ok)
    }
}

pub(super) const NO_EVIDENCE: &str = "the certificate has no evidence for this";
const WRONG_KIND: &str = "the evidence is of the wrong kind";

impl Solver for Hints<'_> {
    fn maximum(&mut self, task: Task) -> Result<Maximum, Halt> {
        match self.take(task.label)? {
            Evidence::Maximum { witness, cover } => maximum::check(task, witness, cover),
            Evidence::Undefined(points) => Err(domain::undefined(task.tape, task.terms, task.dimension, points)),
            _ => rejected(WRONG_KIND),
        }
    }

    fn roots(&mut self, task: Task, _: usize) -> Result<Roots, Halt> {
        match self.take(task.label)? {
            Evidence::Roots(cover) => root::check(task, cover),
            Evidence::Undefined(points) => Err(domain::undefined(task.tape, task.terms, task.dimension, points)),
            _ => rejected(WRONG_KIND),
        }
    }

    fn curve(of: &mut Evaluator<Self>, label: &str, _: &Curve, equation: Equation) -> Result<Spline<Interval>, Stop> {
        let Evidence::Curve(steps) = of.solver.take(label)? else { return rejected(WRONG_KIND) };
        curve::check(equation, steps)
    }

    fn perimeter(&mut self, label: &str, _: usize, _: &Interval) -> Result<Times, Stop> {
        let Evidence::Perimeter { cost, leave, finish } = self.take(label)? else { return rejected(WRONG_KIND) };
        Ok(Times { cost: cost.0.clone(), leave: leave.0.clone(), finish: finish.0.clone() })
    }

    fn polygon(&mut self, game: &Game) -> Result<(), Stop> {
        game.exhaust()
    }
}
