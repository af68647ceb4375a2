//! Branch-and-bound for a supremum: always cut the piece with the highest bound.

use super::back_end::BackEnd;
use super::probe::{Found, Probe, corners, exact, hint, midpoint, noise, simplest_cut, widest_axis, width};
use super::tree::Tree;
use crate::kernel::certificate::{CoverStep, Evidence, Exact, TaylorHint};
use crate::kernel::enclosure::{Arithmetic, Interval, Piece, Stop, decimal};
use crate::kernel::rules::cover;
use crate::kernel::rules::maximum::Maximum;
use rug::float::{OrdFloat, Special};
use rug::{Float, Rational};
use std::collections::BinaryHeap;

/// A Taylor hint for a piece, with what it gives.
struct TriedHint {
    hint: TaylorHint,
    upper: Float,
    at_centre: Interval,
}

/// A piece that may still be cut. The highest bound comes first, and then the smallest piece.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedPiece {
    upper: OrdFloat,
    depth: usize,
    cell: usize,
    axis: usize,
    /// Its bound is as tight as this precision allows.
    is_at_noise: bool,
}

struct BranchAndBound<'a, A> {
    probe: Probe<'a, A>,
    tree: Tree,
    /// The highest value seen, rounded down, and where.
    best: (Float, Vec<Rational>),
    tolerance: Float,
}

/// A piece has a bound, perhaps infinite, or else points that show the function to be undefined.
enum PieceBound {
    Queued(QueuedPiece),
    Undefined(Vec<Vec<Exact>>),
}

pub(super) fn search<A: BackEnd>(probe: Probe<A>, dimension: usize) -> Result<Found<Maximum>, Stop> {
    let bits = probe.precision();
    let tolerance = Float::with_val(bits, decimal::power_of_ten(-(probe.effort.digits as i32))) / 5;
    let best = (Float::with_val(bits, Special::NegInfinity), vec![Rational::new(); dimension]);
    let mut search = BranchAndBound { probe, tree: Tree::new(dimension), best, tolerance };
    let (mut queue, mut fresh) = (BinaryHeap::new(), vec![0]);
    let top = loop {
        for cell in fresh {
            match search.assess(cell)? {
                PieceBound::Queued(candidate) => queue.push(candidate),
                PieceBound::Undefined(points) => return Ok(search.probe.undefined(dimension, points)),
            }
        }
        let top = queue.pop().expect("a cut leaves two pieces");
        let is_stuck = top.is_at_noise || !search.probe.can_cut(&search.tree, top.cell, top.axis);
        if *top.upper.as_float() <= search.goal() || is_stuck || search.probe.must_end(&search.tree) {
            break top;
        }
        let cell = &search.tree.cells[top.cell];
        let at = match top.upper.as_float().is_finite() {
            true => cover::middle(&cell.piece).swap_remove(top.axis),
            false => simplest_cut(&cell.piece[top.axis]),
        };
        fresh = search.tree.cut(top.cell, top.axis, at).to_vec();
    };
    let BranchAndBound { probe, tree, best: (lowest, witness), .. } = search;
    let open = [&tree.cells[top.cell]].into_iter().chain(&tree.cells).find(|cell| cell.step == CoverStep::Open);
    let result = match open {
        Some(open) => {
            let values = probe.tape.evaluate(&probe.tape.spans(&open.piece))?;
            Err(cover::left_open(&open.piece, values.out_of_domain))
        }
        None => Ok(Maximum { range: Interval::new(lowest, top.upper.into()), witness: witness.clone() }),
    };
    Ok((Evidence::Maximum { witness: exact(&witness), cover: tree.into_steps() }, result))
}

impl<A: BackEnd> BranchAndBound<'_, A> {
    /// A piece whose bound is below this needs no more work.
    fn goal(&self) -> Float {
        let best = &self.best.0;
        if best.is_finite() {
            best.clone().abs().max(&Float::with_val(2, 1)) * &self.tolerance + best
        } else {
            best.clone()
        }
    }

    fn attempt(&mut self, piece: &Piece, hint: TaylorHint, so_far: &mut Option<TriedHint>) -> Result<(), Stop> {
        let Some(bounds) = self.probe.bound(piece, &hint)? else { return Ok(()) };
        let (upper, at_centre) = (bounds.on_piece[0].to_interval().hi().clone(), bounds.at_centre[0].to_interval());
        if *at_centre.lo() > self.best.0 {
            self.best = (at_centre.lo().clone(), hint.centre.iter().map(|x| x.0.clone()).collect());
        }
        if so_far.as_ref().is_none_or(|known| upper < known.upper) {
            *so_far = Some(TriedHint { hint, upper, at_centre });
        }
        Ok(())
    }

    fn is_enough(&self, attempt: Option<&TriedHint>) -> bool {
        attempt.is_some_and(|attempt| attempt.upper <= self.goal())
    }

    fn assess(&mut self, cell: usize) -> Result<PieceBound, Stop> {
        let piece = self.tree.cells[cell].piece.clone();
        let (tape, spans) = (self.probe.tape, self.probe.tape.spans(&piece));
        let (mut slopes, mut may_be_undefined, mut is_low) = (Vec::new(), false, false);
        for axis in 0..piece.len() {
            let expansion = tape.expand(&spans, axis, 1, &[])?;
            may_be_undefined |= expansion.out_of_domain.is_some();
            is_low = *tape.output(&expansion, 0, 0).to_interval().hi() <= self.goal();
            slopes.push(tape.output(&expansion, 0, 1).to_interval());
        }
        let is_smooth = !may_be_undefined && slopes.iter().all(Interval::is_bounded);
        let is_monotone = |slope: &Interval| slope.is_non_negative() || slope.is_non_positive();
        let mut uphill = cover::middle(&piece);
        for ((x, (lo, hi)), slope) in uphill.iter_mut().zip(&piece).zip(&slopes).filter(|item| is_monotone(item.1)) {
            x.clone_from(if slope.is_non_negative() { hi } else { lo });
        }
        let mut best = None;
        let needs_curvature = is_smooth && !is_low && piece.len() == 1 && !is_monotone(&slopes[0]);
        if needs_curvature {
            self.higher_orders(cell, &piece, &mut best)?;
        } else {
            self.attempt(&piece, hint(&uphill, 1, false), &mut best)?;
            // A value that cancels to exactly zero there settles `sup(...) <= 0`.
            if best.as_ref().is_some_and(|best| best.at_centre.sign().is_none() && best.upper == *best.at_centre.hi()) {
                self.attempt(&piece, hint(&uphill, 1, true), &mut best)?;
            }
        }
        if !is_smooth {
            let at_corners = |order| corners(&piece).map(move |corner| hint(&corner, order, may_be_undefined));
            let flat = hint(&cover::middle(&piece), self.probe.order_for(&self.tree, cell), false);
            for hint in at_corners(1).chain([flat]).chain(at_corners(2).filter(|_| may_be_undefined)) {
                if !self.is_enough(best.as_ref()) {
                    self.attempt(&piece, hint, &mut best)?;
                }
            }
        }
        let depth = self.tree.cells[cell].depth;
        let Some(TriedHint { hint, upper, at_centre }) = best else {
            if let Some(points) = self.probe.find_undefined(&piece)? {
                return Ok(PieceBound::Undefined(points));
            }
            let upper = Float::with_val(2, Special::Infinity).into();
            return Ok(PieceBound::Queued(QueuedPiece {
                upper,
                depth,
                cell,
                axis: widest_axis(&piece),
                is_at_noise: false,
            }));
        };
        // Cut where the function may change most. Along a monotone axis it loses nothing, but
        // that axis still blurs the slopes along the others.
        let change = |axis: &usize| {
            let slope = &slopes[*axis];
            let weight = if is_monotone(slope) { slope.width() / 4 } else { slope.width() };
            OrdFloat::from(weight * width(&piece[*axis]))
        };
        let axis = (0..piece.len()).max_by_key(change).filter(|_| is_smooth).unwrap_or_else(|| widest_axis(&piece));
        let is_at_noise = upper <= noise(&at_centre) * 3u32 + at_centre.hi();
        self.tree.cells[cell].step = CoverStep::Taylor(hint);
        Ok(PieceBound::Queued(QueuedPiece { upper: upper.into(), depth, cell, axis, is_at_noise }))
    }

    /// Tries a Taylor form about the middle, and one about the summit unless the piece is far too wide for it.
    fn higher_orders(&mut self, cell: usize, piece: &Piece, best: &mut Option<TriedHint>) -> Result<(), Stop> {
        let order = self.probe.order_for(&self.tree, cell);
        // Second order is much cheaper to replay, and enough unless the function is flat.
        let first_order = if self.tree.crowding(cell) > 6 { order } else { 2 };
        self.attempt(piece, hint(&cover::middle(piece), first_order, false), best)?;
        let is_close = |attempt: &TriedHint| {
            (attempt.upper.clone() - attempt.at_centre.lo()) * 16u32 < attempt.upper.clone().abs() + 1u32
        };
        if !self.is_enough(best.as_ref()) && best.as_ref().is_some_and(is_close) {
            let summit = self.summit(&piece[0])?;
            self.attempt(piece, hint(&[summit], order, false), best)?;
        }
        Ok(())
    }

    /// A guess at the highest point of a range, by Newton's method on the slope.
    fn summit(&mut self, range: &(Rational, Rational)) -> Result<Rational, Stop> {
        let (tape, bits) = (self.probe.tape, self.probe.precision());
        let [lo, hi] = [&range.0, &range.1].map(|end| Float::with_val(bits, end));
        let mut x = Float::with_val(bits, &lo + &hi) / 2u32;
        for _ in 0..bits.ilog2() + 3 {
            self.probe.effort.spend(tape, 1);
            let expansion = tape.expand(&[A::from_interval(&Interval::point(x.clone()))], 0, 2, &[])?;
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
            if (before - &x).square() * 100u32 < self.tolerance {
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
