//! Bounds one box by the best of several Taylor forms. These cope with kinks, and with the edges of
//! domains.

use super::{BranchAndBound, Interruption, QueuedSubbox};
use crate::kernel::certificate::{CoverStep, TaylorHint};
use crate::kernel::enclosure::{Arithmetic, Interval, Stop, Subbox, free_axes};
use crate::kernel::rules::cover;
use crate::prove::back_end::BackEnd;
use crate::prove::probe::{corners, hint, midpoint, noise, widest_axis, width};
use rug::float::{OrdFloat, Special};
use rug::{Float, Rational};

/// A Taylor hint for a box, with what it gives.
struct TriedHint {
    hint: TaylorHint,
    upper: Float,
    at_centre: Interval,
}

impl<A: BackEnd> BranchAndBound<'_, A> {
    pub(super) fn assess_by_forms(&mut self, cell: usize) -> Result<(), Interruption> {
        let (step, queued) = self.bound_by_forms(cell)?;
        self.tree.set(cell, step);
        self.queue.push(queued);
        Ok(())
    }

    fn attempt(
        &mut self,
        subbox: &Subbox,
        hint: TaylorHint,
        so_far: &mut Option<TriedHint>,
    ) -> Result<(), Stop> {
        let Some(bounds) = self.probe.bound(subbox, &hint)? else {
            return Ok(());
        };
        let (upper, at_centre) = (
            bounds.on_subbox[0].to_interval().hi().clone(),
            bounds.at_centre[0].to_interval(),
        );
        self.consider(&at_centre, || {
            hint.centre.iter().map(|x| x.0.clone()).collect()
        });
        if so_far.as_ref().is_none_or(|known| upper < known.upper) {
            *so_far = Some(TriedHint {
                hint,
                upper,
                at_centre,
            });
        }
        Ok(())
    }

    fn is_enough(&self, attempt: Option<&TriedHint>) -> bool {
        attempt.is_some_and(|attempt| attempt.upper <= self.goal.value())
    }

    /// The bound is infinite, and the step open, if the function may be undefined.
    pub(super) fn bound_by_forms(
        &mut self,
        cell: usize,
    ) -> Result<(CoverStep, QueuedSubbox), Interruption> {
        self.forms_tried += 1;
        let subbox = self.tree.cells[cell].subbox.clone();
        let (tape, spans) = (self.probe.tape, self.probe.tape.spans(&subbox));
        let (mut slopes, mut may_be_undefined, mut is_low) = (Vec::new(), false, false);
        for axis in 0..subbox.len() {
            let expansion = tape.expand(&spans, axis, 1, &[])?;
            may_be_undefined |= expansion.out_of_domain.is_some();
            is_low = *tape.output(&expansion, 0, 0).to_interval().hi() <= self.goal.value();
            slopes.push(tape.output(&expansion, 0, 1).to_interval());
        }
        let is_smooth = !may_be_undefined && slopes.iter().all(Interval::is_bounded);
        let is_monotone = |slope: &Interval| slope.is_non_negative() || slope.is_non_positive();
        let mut uphill = cover::middle(&subbox);
        for ((x, (lo, hi)), slope) in uphill
            .iter_mut()
            .zip(&subbox)
            .zip(&slopes)
            .filter(|item| is_monotone(item.1))
        {
            x.clone_from(if slope.is_non_negative() { hi } else { lo });
        }
        let mut best = None;
        let needs_curvature = is_smooth && !is_low && subbox.len() == 1 && !is_monotone(&slopes[0]);
        if needs_curvature {
            self.higher_orders(cell, &subbox, &mut best)?;
        } else {
            self.attempt(&subbox, hint(&uphill, 1, false), &mut best)?;
            // A value that cancels to exactly zero there settles `sup(...) <= 0`.
            if best.as_ref().is_some_and(|best| {
                best.at_centre.sign().is_none() && best.upper == *best.at_centre.hi()
            }) {
                self.attempt(&subbox, hint(&uphill, 1, true), &mut best)?;
            }
        }
        if !is_smooth {
            let at_corners =
                |order| corners(&subbox).map(move |corner| hint(&corner, order, may_be_undefined));
            let flat = hint(
                &cover::middle(&subbox),
                self.probe.order_for(&self.tree, cell),
                false,
            );
            for hint in at_corners(1)
                .chain([flat])
                .chain(at_corners(2).filter(|_| may_be_undefined))
            {
                if !self.is_enough(best.as_ref()) {
                    self.attempt(&subbox, hint, &mut best)?;
                }
            }
        }
        let depth = self.tree.cells[cell].depth;
        let Some(TriedHint {
            hint,
            upper,
            at_centre,
        }) = best
        else {
            if let Some(points) = self.probe.find_undefined(&subbox)? {
                return Err(Interruption::Undefined(points));
            }
            let (upper, axis) = (
                Float::with_val(2, Special::Infinity).into(),
                Some(widest_axis(&subbox)),
            );
            return Ok((
                CoverStep::Open,
                QueuedSubbox {
                    upper,
                    depth,
                    cell,
                    axis,
                    is_at_noise: false,
                    degree: None,
                },
            ));
        };
        // Cut where the function may change most. Along a monotone axis it loses nothing, but
        // that axis still blurs the slopes along the others.
        let change = |axis: &usize| {
            let slope = &slopes[*axis];
            let weight = if is_monotone(slope) {
                slope.width() / 4
            } else {
                slope.width()
            };
            OrdFloat::from(weight * width(&subbox[*axis]))
        };
        let axis = free_axes(&subbox)
            .into_iter()
            .max_by_key(change)
            .filter(|_| is_smooth);
        let is_at_noise = upper <= noise(&at_centre) * 3u32 + at_centre.hi();
        Ok((
            CoverStep::Taylor(hint),
            QueuedSubbox {
                upper: upper.into(),
                depth,
                cell,
                axis,
                is_at_noise,
                degree: None,
            },
        ))
    }

    /// Tries a Taylor form about the middle, and one about the maximiser unless the box is far too
    /// wide for it.
    fn higher_orders(
        &mut self,
        cell: usize,
        subbox: &Subbox,
        best: &mut Option<TriedHint>,
    ) -> Result<(), Stop> {
        let order = self.probe.order_for(&self.tree, cell);
        // Second order is much cheaper to replay, and enough unless the function is flat.
        let first_order = if self.tree.crowding(cell) > 6 {
            order
        } else {
            2
        };
        self.attempt(
            subbox,
            hint(&cover::middle(subbox), first_order, false),
            best,
        )?;
        let is_close = |attempt: &TriedHint| {
            (attempt.upper.clone() - attempt.at_centre.lo()) * 16u32
                < attempt.upper.clone().abs() + 1u32
        };
        if !self.is_enough(best.as_ref()) && best.as_ref().is_some_and(is_close) {
            let maximiser = self.maximiser(&subbox[0])?;
            self.attempt(subbox, hint(&[maximiser], order, false), best)?;
        }
        Ok(())
    }

    /// A guess at the highest point of a range, by Newton's method on the slope.
    fn maximiser(&mut self, range: &(Rational, Rational)) -> Result<Rational, Stop> {
        let (tape, bits) = (self.probe.tape, self.probe.precision());
        let [lo, hi] = [&range.0, &range.1].map(|end| Float::with_val(bits, end));
        let mut x = Float::with_val(bits, &lo + &hi) / 2u32;
        for _ in 0..bits.ilog2() + 3 {
            self.probe.effort.spend(tape, 1);
            let expansion =
                tape.expand(&[A::from_interval(&Interval::point(x.clone()))], 0, 2, &[])?;
            let (slope, bend) = (tape.output(&expansion, 0, 1), tape.output(&expansion, 0, 2));
            if !slope.excludes_zero() {
                break;
            }
            let next = match bend.is_negative() {
                true => x.clone() - midpoint(&slope) / midpoint(&bend) / 2u32,
                false if slope.is_positive() => hi.clone(),
                false => lo.clone(),
            };
            if next.is_nan() {
                break;
            }
            let before = std::mem::replace(&mut x, next.clamp(&lo, &hi));
            // The error after a step is about the square of the step.
            if (before - &x).square() * 100u32 < self.goal.tolerance {
                break;
            }
        }
        Ok(match x {
            _ if x == lo => range.0.clone(),
            _ if x == hi => range.1.clone(),
            _ => self.probe.snap(&x, range),
        })
    }
}
