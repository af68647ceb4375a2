//! Branch-and-bound for a supremum: always refine the boxes with the highest bounds.
//!
//! `BranchAndBound` keeps the best point so far, which becomes the witness, and a queue of boxes
//! ordered by their upper bounds. Its `SearchGoal` says how low those bounds must get: first below
//! a claim's threshold, and then within the digits asked for.
//!
//! In one variable it begins with Taylor forms (`forms`), which are quickest for a few boxes. Flat
//! functions and those of several variables get Taylor models (`taylor_models`), in batches on all
//! cores (`refine`). The `peak` of a Taylor model suggests its hints, and where to cut.
//!
//! Now and then a local search improves the best point (`climb`). If its value seems to equal a
//! threshold, no interval can decide the claim, and `tie` looks for an equality case.

mod climb;
mod forms;
mod goal;
mod peak;
mod refine;
mod taylor_models;
mod tie;

use super::back_end::BackEnd;
use super::probe::{Found, Probe, Shortage, exact};
use super::simple::simplest_cut;
use super::tree::CoverTree;
use crate::kernel::certificate::{CoverStep, Evidence, Exact};
use crate::kernel::enclosure::{Function, Interval, Operation, Stop, TaylorModeller};
use crate::kernel::rules::cover;
use crate::kernel::rules::maximum::Maximum;
use goal::{SearchGoal, Tightening};
use rug::float::{OrdFloat, Special};
use rug::{Float, Rational};
use std::collections::BinaryHeap;

/// With more boxes of one size, a function of one variable is flat enough for Taylor models.
const CROWDED: usize = 6;
/// The most boxes that are refined together. It is fixed, so that the evidence is the same on any
/// number of threads.
const LARGEST_BATCH: usize = 32;
/// With this many cells the best point climbs, and again each time that there are four times as
/// many.
const FIRST_CLIMB: usize = 64;

/// A box that may still be cut. The highest bound comes first, and then the smallest box.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedSubbox {
    upper: OrdFloat,
    depth: usize,
    cell: usize,
    /// Where to cut it, if its bound tells.
    axis: Option<usize>,
    /// Its bound is as tight as this precision allows.
    is_at_noise: bool,
    /// That of its Taylor model, for its halves to start from.
    degree: Option<usize>,
}

/// Why a search ends before its cover is good enough.
enum Interruption {
    /// These points show the function to be undefined.
    Undefined(Vec<Vec<Exact>>),
    Stop(Stop),
}

impl From<Stop> for Interruption {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

struct BranchAndBound<'a, A> {
    probe: Probe<'a, A>,
    modeller: TaylorModeller<'a>,
    tree: CoverTree,
    queue: BinaryHeap<QueuedSubbox>,
    goal: SearchGoal,
    /// Where the goal's best value was seen.
    witness: Vec<Rational>,
    uses_taylor_models: bool,
    /// How many boxes were bounded by forms, whose replay is much slower than their search.
    forms_tried: usize,
    /// Once an equality case is seen, this many boxes may be refined although their bounds are at
    /// the noise.
    cuts_for_equality_cases: Option<usize>,
}

pub(super) fn search<A: BackEnd>(
    probe: Probe<A>,
    dimension: usize,
) -> Result<Found<Maximum>, Stop> {
    let tape = probe.kernel_tape;
    // The error of an approximation is flat, and has many kinks.
    let is_error = matches!(
        tape.steps[tape.outputs[0]].operation,
        Operation::Apply {
            function: Function::Abs,
            ..
        }
    );
    let mut search = BranchAndBound {
        modeller: TaylorModeller::new(tape),
        tree: CoverTree::new(dimension),
        queue: BinaryHeap::new(),
        goal: SearchGoal::new(probe.precision(), probe.effort.digits, dimension),
        witness: vec![Rational::new(); dimension],
        uses_taylor_models: dimension > 1
            || (is_error
                && !probe.context.thresholds.is_empty()
                && taylor_models::are_applicable(tape)),
        forms_tried: 0,
        cuts_for_equality_cases: None,
        probe,
    };
    match search.run() {
        Ok(()) => search.finish(),
        Err(Interruption::Undefined(points)) => Ok(search.probe.undefined(dimension, points)),
        Err(Interruption::Stop(stop)) => Err(stop),
    }
}

impl<A: BackEnd> BranchAndBound<'_, A> {
    fn run(&mut self) -> Result<(), Interruption> {
        self.goal.aim(
            &self.probe.context.thresholds,
            &Float::with_val(2, Special::Infinity),
        );
        if self.uses_taylor_models {
            self.assess_by_taylor_models(0, None)?
        } else {
            self.assess_by_forms(0)?
        }
        let work_at_start = self.probe.effort.work;
        let (mut tightening, mut next_climb) = (Tightening::default(), FIRST_CLIMB);
        loop {
            if self.tree.dimension > 1 && self.tree.cells.len() >= next_climb {
                self.climb(next_climb / 4)?;
                next_climb *= 4;
            }
            let upper = self.top().upper.as_float().clone();
            let is_decided = self.goal.aim(&self.probe.context.thresholds, &upper);
            if upper <= self.goal.value() {
                return Ok(());
            }
            let may_stall = is_decided && self.tree.dimension > 1 && !self.probe.effort.insists;
            if may_stall
                && tightening.has_stalled(
                    upper - &self.goal.best,
                    work_at_start - self.probe.effort.work,
                )
            {
                self.probe.effort.shortage = Some(Shortage::Stalled);
                return Ok(());
            }
            let is_quick_to_replay = self.forms_tried * 8 < self.tree.cells.len();
            if self
                .probe
                .must_end(&self.tree, is_quick_to_replay && !is_decided)
                || !self.refine_highest()?
            {
                return Ok(());
            }
        }
    }

    fn top(&self) -> &QueuedSubbox {
        self.queue
            .peek()
            .expect("a box that is refined leaves boxes")
    }

    /// Says whether the highest box could be refined.
    fn refine_highest(&mut self) -> Result<bool, Interruption> {
        let size = if self.uses_taylor_models {
            (self.tree.cells.len() / 16).clamp(1, LARGEST_BATCH)
        } else {
            1
        };
        let (mut batch, mut has_refined) = (Vec::new(), false);
        for _ in 0..size {
            let goal = self.goal.value();
            let Some(queued) = self.queue.pop() else {
                break;
            };
            let is_high = *queued.upper.as_float() > goal;
            if is_high && self.refine_at_equality_case(&queued)? {
                has_refined = true;
            } else if is_high && self.is_worth_refining(&queued) {
                batch.push(queued);
            } else {
                self.queue.push(queued);
                break;
            }
        }
        has_refined |= !batch.is_empty();
        match &batch[..] {
            [queued] if !self.uses_taylor_models => {
                let axis = queued.axis.unwrap_or(0);
                let at = cut_for(queued, &self.tree.cells[queued.cell].subbox[axis]);
                self.cut(queued, axis, at)?;
            }
            _ => self.refine_by_taylor_models(batch)?,
        }
        Ok(has_refined)
    }

    fn is_worth_refining(&mut self, queued: &QueuedSubbox) -> bool {
        let is_open_to_ties =
            queued.is_at_noise && !matches!(self.tree.cells[queued.cell].step, CoverStep::Tie(_));
        let may_hold_tie = is_open_to_ties
            && self.goal.threshold.is_some()
            && self.cuts_for_equality_cases.is_some_and(|left| left > 0);
        self.cuts_for_equality_cases = self
            .cuts_for_equality_cases
            .map(|left| left - usize::from(may_hold_tie));
        (!queued.is_at_noise || may_hold_tie)
            && self.probe.can_cut(&self.tree, queued.cell, queued.axis)
    }

    /// Cuts one box, and bounds its halves.
    fn cut(
        &mut self,
        queued: &QueuedSubbox,
        axis: usize,
        at: Rational,
    ) -> Result<(), Interruption> {
        let halves = self.tree.cut(queued.cell, axis, at);
        self.uses_taylor_models = self.uses_taylor_models
            || (self.tree.crowding(halves[0]) > CROWDED
                && taylor_models::are_applicable(self.modeller.tape));
        halves
            .into_iter()
            .try_for_each(|half| match self.uses_taylor_models {
                true => self.assess_by_taylor_models(half, queued.degree),
                false => self.assess_by_forms(half),
            })
    }

    /// Keeps a point if its value is the best so far.
    fn consider(&mut self, value: &Interval, point: impl FnOnce() -> Vec<Rational>) {
        if *value.lo() > self.goal.best {
            (self.goal.best, self.witness) = (value.lo().clone(), point());
        }
    }

    fn finish(self) -> Result<Found<Maximum>, Stop> {
        let (tape, top) = (self.probe.tape, self.top());
        let cells = &self.tree.cells;
        let result = match std::iter::once(&cells[top.cell])
            .chain(cells)
            .find(|cell| cell.step == CoverStep::Open)
        {
            Some(open) => Err(cover::left_open(
                &open.subbox,
                tape.evaluate(&tape.spans(&open.subbox))?.out_of_domain,
            )),
            None => {
                let range = Interval::new(self.goal.best.clone(), top.upper.as_float().clone());
                Ok(Maximum {
                    range,
                    witness: self.witness.clone(),
                    is_attained: false,
                })
            }
        };
        Ok((
            Evidence::Maximum {
                witness: exact(&self.witness),
                cover: self.tree.into_steps(),
            },
            result,
        ))
    }
}

/// The middle of a range, unless the box has no bound and so may hold the edge of a domain.
fn cut_for(queued: &QueuedSubbox, range: &(Rational, Rational)) -> Rational {
    if queued.upper.as_float().is_finite() {
        Rational::from(&range.0 + &range.1) / 2
    } else {
        simplest_cut(range)
    }
}
