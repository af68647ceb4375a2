//! The kernel's solver: it looks up each obligation's evidence, and applies the rule.

use super::watch::{Unwatched, Watch};
use super::{Evaluator, Solver};
use crate::kernel::certificate::Evidence;
use crate::kernel::enclosure::{Deadline, Interval, Spline, Stop, rejected, undecided};
use crate::kernel::model::Curve;
use crate::kernel::rules::cube::CubeTask;
use crate::kernel::rules::curve::{self, Equation};
use crate::kernel::rules::domain;
use crate::kernel::rules::insertion::{InsertionGoal, close_branches};
use crate::kernel::rules::maximum::{self, Maximum};
use crate::kernel::rules::perimeter::Times;
use crate::kernel::rules::polygon::Game;
use crate::kernel::rules::root::{self, Roots};
use std::collections::BTreeMap;

pub(crate) struct Hints<'a> {
    /// The evidence of one pass that has not been used yet.
    unused: BTreeMap<&'a str, &'a Evidence>,
    watch: &'a dyn Watch,
}

impl Default for Hints<'_> {
    fn default() -> Self {
        Self {
            unused: BTreeMap::new(),
            watch: &Unwatched,
        }
    }
}

impl<'a> Hints<'a> {
    pub(crate) fn new(evidence: &'a BTreeMap<String, Evidence>) -> Self {
        Self {
            unused: evidence
                .iter()
                .map(|(label, evidence)| (&label[..], evidence))
                .collect(),
            watch: &Unwatched,
        }
    }

    pub(super) fn watched_by(self, watch: &'a dyn Watch) -> Self {
        Self { watch, ..self }
    }

    pub(super) fn first_unused(&self) -> Option<&str> {
        self.unused.keys().next().copied()
    }

    /// Each item of evidence serves one obligation.
    fn take(&mut self, label: &str) -> Result<&'a Evidence, Stop> {
        self.unused
            .remove(label)
            .map_or_else(|| undecided(NO_EVIDENCE), Ok)
    }
}

pub(super) const NO_EVIDENCE: &str = "the certificate has no evidence for this";
const WRONG_KIND: &str = "the evidence is of the wrong kind";

impl Solver for Hints<'_> {
    fn maximum(&mut self, task: CubeTask) -> Result<Maximum, Stop> {
        match self.take(task.label)? {
            Evidence::Maximum { witness, cover } => maximum::check(task, witness, cover),
            Evidence::Undefined(points) => Err(domain::undefined(
                task.tape,
                task.terms,
                task.dimension,
                points,
            )),
            _ => rejected(WRONG_KIND),
        }
    }

    fn roots(&mut self, task: CubeTask, _: usize) -> Result<Roots, Stop> {
        match self.take(task.label)? {
            Evidence::Roots(cover) => root::check(task, cover),
            Evidence::Undefined(points) => Err(domain::undefined(
                task.tape,
                task.terms,
                task.dimension,
                points,
            )),
            _ => rejected(WRONG_KIND),
        }
    }

    fn curve(
        of: &mut Evaluator<Self>,
        label: &str,
        _: &Curve,
        equation: Equation,
    ) -> Result<Spline<Interval>, Stop> {
        let Evidence::Curve(steps) = of.solver.take(label)? else {
            return rejected(WRONG_KIND);
        };
        curve::check(equation, steps)
    }

    fn perimeter(&mut self, label: &str, _: usize, _: &Interval) -> Result<Times, Stop> {
        let Evidence::Perimeter {
            cost,
            leave,
            finish,
        } = self.take(label)?
        else {
            return rejected(WRONG_KIND);
        };
        Ok(Times {
            cost: cost.0.clone(),
            leave: leave.0.clone(),
            finish: finish.0.clone(),
        })
    }

    fn insertion(
        &mut self,
        label: &str,
        goal: InsertionGoal,
        deadline: Deadline,
    ) -> Result<(), Stop> {
        let Evidence::Insertion(tree) = self.take(label)? else {
            return rejected(WRONG_KIND);
        };
        let branches = goal.branches(tree, deadline)?;
        self.watch.cases(branches.len());
        close_branches(branches, deadline, || self.watch.case_closed())
    }

    fn polygon(&mut self, game: &Game) -> Result<(), Stop> {
        let cases = game.cases();
        self.watch.cases(cases.len());
        let Some(survivor) = game.find_survivor(cases, || self.watch.case_closed())? else {
            return Ok(());
        };
        self.watch.survivor(&survivor);
        Err(survivor.into())
    }
}
