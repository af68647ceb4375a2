//! Meets each obligation by search, and records the evidence.

use super::back_end::fast;
use super::context::SearchContext;
use super::probe::{Effort, FAST_DIGITS, Found, Probe, Shortage};
use super::root::RootCover;
use super::{EnclosureSource, curve, insertion, maximum, perimeter, root};
use crate::input::stored_trees::StoredTrees;
use crate::kernel::certificate::{CoverStep, Evidence, Exact};
use crate::kernel::check::{Evaluator, Hints, Solver};
use crate::kernel::enclosure::{Deadline, Interval, Spline, Stop};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Curve;
use crate::kernel::rules::cube::CubeTask;
use crate::kernel::rules::curve::Equation;
use crate::kernel::rules::insertion::InsertionGoal;
use crate::kernel::rules::maximum::Maximum;
use crate::kernel::rules::perimeter::Times;
use crate::kernel::rules::polygon::Game;
use crate::kernel::rules::root::Roots;
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Prover {
    pub(super) effort: Effort,
    enclosure_source: EnclosureSource,
    stored: StoredTrees,
    /// This and the rest go by label.
    pub(super) evidence: BTreeMap<String, Evidence>,
    pub(super) contexts: BTreeMap<String, SearchContext>,
    /// The suprema whose enclosures were left wide, once their thresholds were settled.
    pub(super) stalled: BTreeSet<String>,
    /// The finished covers of systems, which the next pass can use again.
    pub(super) root_covers: BTreeMap<String, Option<RootCover>>,
}

impl Prover {
    pub(super) fn new(
        effort: Effort,
        enclosure_source: EnclosureSource,
        claim_set: &ClaimSet,
        stored: StoredTrees,
    ) -> Self {
        let contexts = claim_set.searches().map(|(label, functions)| {
            (label.into(), SearchContext::of(functions, &claim_set.terms))
        });
        let (evidence, stalled, root_covers) = Default::default();
        Self {
            effort,
            enclosure_source,
            stored,
            evidence,
            contexts: contexts.collect(),
            stalled,
            root_covers,
        }
    }

    /// Records evidence, and returns what is expected of it, or else what the kernel makes of it.
    fn record<T>(
        &mut self,
        task: CubeTask,
        (evidence, expected): Found<T>,
        check: impl FnOnce(&mut Hints, CubeTask) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        // Only the kernel tells whether equality cases make a maximum exact.
        let has_tie = match &evidence {
            Evidence::Maximum { cover, .. } => {
                cover.iter().any(|step| matches!(step, CoverStep::Tie(_)))
            }
            _ => false,
        };
        let mut evidence = BTreeMap::from([(task.label.to_owned(), evidence)]);
        let result = match self.enclosure_source {
            EnclosureSource::Prover if !has_tie => expected,
            _ => check(&mut Hints::new(&evidence), task),
        };
        self.evidence.extend(evidence.pop_first());
        result
    }
}

impl Solver for Prover {
    fn maximum(&mut self, task: CubeTask) -> Result<Maximum, Stop> {
        let context = &self.contexts.get(task.label).cloned().unwrap_or_default();
        let (terms, effort, kernel_tape) = (&mut *task.terms, &mut self.effort, task.tape);
        let found = match effort.digits <= FAST_DIGITS {
            true => maximum::search(
                Probe {
                    tape: &fast(task.tape),
                    kernel_tape,
                    context,
                    terms,
                    effort,
                },
                task.dimension,
            ),
            false => maximum::search(
                Probe {
                    tape: task.tape,
                    kernel_tape,
                    context,
                    terms,
                    effort,
                },
                task.dimension,
            ),
        };
        if self
            .effort
            .shortage
            .take_if(|shortage| matches!(shortage, Shortage::Stalled))
            .is_some()
        {
            self.stalled.insert(task.label.into());
        }
        self.record(task, found?, |hints, task| hints.maximum(task))
    }

    fn roots(&mut self, task: CubeTask, enough: usize) -> Result<Roots, Stop> {
        let context = &self.contexts.get(task.label).cloned().unwrap_or_default();
        let (terms, effort, kernel_tape) = (&mut *task.terms, &mut self.effort, task.tape);
        let (dimension, settled) = (
            task.dimension,
            self.root_covers.entry(task.label.into()).or_default(),
        );
        let found = match effort.digits <= FAST_DIGITS {
            true => root::search(
                Probe {
                    tape: &fast(task.tape),
                    kernel_tape,
                    context,
                    terms,
                    effort,
                },
                dimension,
                enough,
                settled,
            ),
            false => root::search(
                Probe {
                    tape: task.tape,
                    kernel_tape,
                    context,
                    terms,
                    effort,
                },
                dimension,
                enough,
                settled,
            ),
        };
        self.record(task, found?, |hints, task| hints.roots(task, enough))
    }

    fn curve(
        of: &mut Evaluator<Self>,
        label: &str,
        curve: &Curve,
        equation: Equation,
    ) -> Result<Spline<Interval>, Stop> {
        let (steps, spline) = curve::search(
            equation,
            curve::StoppingRule::of(curve, of)?,
            &mut of.solver.effort,
        )?;
        of.solver
            .evidence
            .insert(label.into(), Evidence::Curve(steps));
        Ok(spline)
    }

    fn perimeter(&mut self, label: &str, servants: usize, bound: &Interval) -> Result<Times, Stop> {
        let times = perimeter::choose(servants, bound, self.effort.digits);
        let [cost, leave, finish] =
            [&times.cost, &times.leave, &times.finish].map(|time| Exact(time.clone()));
        self.evidence.insert(
            label.into(),
            Evidence::Perimeter {
                cost,
                leave,
                finish,
            },
        );
        Ok(times)
    }

    /// Replaying a tree is quick beside finding it, so the search may have all the prover's time.
    fn insertion(
        &mut self,
        label: &str,
        goal: InsertionGoal,
        deadline: Deadline,
    ) -> Result<(), Stop> {
        let found = insertion::stored_or_found(self.stored.to_try_for(label), goal, deadline);
        let tree = found.inspect_err(|stop| self.effort.shortage = Some(Shortage::of(stop)))?;
        self.evidence
            .insert(label.into(), Evidence::Insertion(tree));
        Ok(())
    }

    /// The kernel's search needs no evidence, so it is not run twice.
    fn polygon(&mut self, _: &Game) -> Result<(), Stop> {
        Ok(())
    }
}
