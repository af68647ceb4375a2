//! Looks for an equality case: a simple point at which the function meets a threshold exactly.

use super::{BranchAndBound, Interruption, QueuedSubbox};
use crate::kernel::certificate::{CoverStep, TieHint};
use crate::kernel::enclosure::{Arithmetic, Interval, Stop, Subbox};
use crate::kernel::rules::{maximum, tie};
use crate::prove::back_end::BackEnd;
use crate::prove::probe::{exact, tie_orders};
use crate::prove::simple::simplest_points;
use rug::Rational;

/// An equality case is suspected when a bound is down to rounding noise, or when the best value is
/// within this many bits of the threshold, or of 1 if that is larger.
const NEAR_BITS: u32 = 34;
/// It is looked for within `2^-ROUGH_BITS` of the best point, and its value must be known to as
/// many bits.
const ROUGH_BITS: u32 = 20;
/// Times the square of the dimension, this many boxes at the noise are refined in the hope of an
/// equality case.
const CUTS_FOR_EQUALITY_CASES: usize = 48;

impl<A: BackEnd> BranchAndBound<'_, A> {
    /// Settles a box by the step `tie`, or cuts it at an equality case. Says whether it did either.
    pub(super) fn refine_at_equality_case(
        &mut self,
        queued: &QueuedSubbox,
    ) -> Result<bool, Interruption> {
        let Some((point, value)) = self.find_equality_case(queued)? else {
            return Ok(false);
        };
        self.cuts_for_equality_cases
            .get_or_insert(CUTS_FOR_EQUALITY_CASES * self.tree.dimension.pow(2));
        let subbox = self.tree.cells[queued.cell].subbox.clone();
        for order in tie_orders(queued.depth) {
            let hint = TieHint {
                at: exact(&point),
                order,
            };
            self.probe.effort.spend(self.probe.tape, order);
            if tie::is_maximiser(self.modeller.tape, self.probe.terms, &subbox, &hint)? {
                // The kernel finds the witness's value exactly only if the cover has a step `tie`.
                if *value.hi() >= self.goal.best {
                    (self.goal.best, self.witness) = (value.lo().clone(), point);
                }
                self.tree.set(queued.cell, CoverStep::Tie(hint));
                self.queue.push(QueuedSubbox {
                    upper: value.lo().clone().into(),
                    is_at_noise: true,
                    ..*queued
                });
                return Ok(true);
            }
        }
        // One side at a time has no kink, and leaves no box that ends just short of the point.
        let ([(lo, hi)], [at]) = (&subbox[..], &point[..]) else {
            return Ok(false);
        };
        let is_inside = lo < at && at < hi;
        if is_inside {
            self.cut(queued, 0, at.clone())?;
        }
        Ok(is_inside)
    }

    /// A point of the cell whose value cannot be told from the threshold, with that value.
    fn find_equality_case(
        &mut self,
        queued: &QueuedSubbox,
    ) -> Result<Option<(Vec<Rational>, Interval)>, Stop> {
        let Some(threshold) = self
            .goal
            .threshold
            .as_ref()
            .map(|threshold| &threshold.value)
        else {
            return Ok(None);
        };
        let is_far = (threshold.lo().clone() - &self.goal.best) << NEAR_BITS
            > threshold.lo().clone().abs() + 1u32;
        let cell = &self.tree.cells[queued.cell];
        if (is_far && !queued.is_at_noise)
            || matches!(cell.step, CoverStep::Tie(_) | CoverStep::Open)
        {
            return Ok(None);
        }
        let (tape, is_level) = (self.probe.tape, |value: &Interval| {
            !value.sub(threshold).excludes_zero()
        });
        let radius = Rational::from(1) >> ROUGH_BITS;
        let near = |(x, (lo, hi)): (&Rational, &(Rational, Rational))| {
            let range = (
                Rational::from(x - &radius).max(lo.clone()),
                Rational::from(x + &radius).min(hi.clone()),
            );
            (range.0 <= range.1).then_some(range)
        };
        let near_witness: Option<Subbox> =
            self.witness.iter().zip(&cell.subbox).map(near).collect();
        let subboxes = std::iter::once(&cell.subbox).chain(&near_witness);
        // At a smooth maximiser all points nearby are level, so only a far simpler one than chance
        // gives is taken for an equality case.
        let is_simple = |point: &Vec<Rational>| self.probe.context.is_simple(point);
        for point in subboxes
            .flat_map(|subbox| simplest_points(subbox, self.probe.context))
            .filter(is_simple)
        {
            if is_level(
                &tape
                    .output(&tape.evaluate(&tape.point(&point))?, 0, 0)
                    .to_interval(),
            ) {
                // The cell has a bound, so the function is defined on it.
                let value = maximum::exact_value_at(&point, self.modeller.tape, self.probe.terms)?;
                let is_sharp = value.width() << ROUGH_BITS < value.hi().clone().abs() + 1u32;
                if is_level(&value) && is_sharp {
                    return Ok(Some((point, value)));
                }
            }
        }
        Ok(None)
    }
}
