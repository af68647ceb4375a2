//! Where a Taylor model is highest, and what that says about hints and cuts.

use crate::kernel::enclosure::{Interval, Subbox, Tape, TaylorModelled, free_axes};
use crate::kernel::rules::taylor_model;
use crate::prove::float_polynomial::{FloatPolynomial, heaviest};
use crate::prove::simple::point_in;
use rug::{Float, Rational};

/// An error below this share of the largest term is taken to be only rounding.
const ROUNDING: f64 = 1e-12;

/// The highest point found of a Taylor model's polynomial.
pub(super) struct Peak<'a> {
    pub(super) polynomial: FloatPolynomial<'a>,
    pub(super) at: Vec<f64>,
    /// With the error added. No bound from this Taylor model is lower.
    pub(super) height: Float,
}

impl<'a> Peak<'a> {
    pub(super) fn of(tape: &Tape<Interval>, modelled: &'a TaylorModelled) -> Option<Self> {
        let space = &*modelled.space;
        let peaks = taylor_model::branches(tape, modelled)?
            .into_iter()
            .map(|branch| {
                let polynomial = FloatPolynomial::of(&branch, space);
                let at = if branch.coefficients.len() > 1 {
                    polynomial.maximiser()
                } else {
                    vec![0.0; space.monomials.variables]
                };
                let rise = Float::with_val(space.bits, polynomial.value(&at) + polynomial.error)
                    << polynomial.unit;
                Self {
                    height: rise + space.coefficient(&branch, 0).lo(),
                    polynomial,
                    at,
                }
            });
        peaks.max_by(|first, second| first.height.total_cmp(&second.height))
    }

    /// Where it is in the box that was modelled.
    pub(super) fn point_in(&self, subbox: &Subbox) -> Vec<Rational> {
        let mut point: Vec<Rational> = subbox.iter().map(|(lo, _)| lo.clone()).collect();
        free_axes(subbox)
            .into_iter()
            .zip(&self.at)
            .for_each(|(axis, &h)| point[axis] = point_in(&subbox[axis], h));
        point
    }

    /// The digits that squares need, for their rounding to use little of the room below the goal.
    pub(super) fn digits_for(&self, goal: &Float) -> u32 {
        let room = (goal.clone() - &self.height)
            .get_exp()
            .unwrap_or(i32::MIN / 2);
        (3 + (i64::from(self.polynomial.unit) - i64::from(room)) * 3 / 10).clamp(3, 17) as u32
    }

    /// The variable that is most to blame for the bound, unless the polynomial does not explain the
    /// error.
    pub(super) fn axis(&self, modelled: &TaylorModelled, can_reach: bool) -> Option<usize> {
        let degree = modelled.space.monomials.degree;
        let highest_terms = self
            .polynomial
            .weights_from(degree.saturating_sub(1).max(2));
        if self.polynomial.error > 2.0 * highest_terms.iter().sum::<f64>()
            && self.polynomial.error > ROUNDING
        {
            return None;
        }
        heaviest(&highest_terms)
            .filter(|_| !can_reach && self.polynomial.error > ROUNDING)
            .or_else(|| heaviest(&self.polynomial.weights_from(2)))
    }
}
