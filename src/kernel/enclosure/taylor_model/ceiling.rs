//! Upper bounds on a Taylor model over `[-1, 1]^n`.

use super::hybrid_integer::HybridInteger;
use super::monomials::Occurrence;
use super::polynomial::{TaylorModel, TaylorModelSpace};
use crate::kernel::enclosure::Interval;
use rug::Float;
use rug::float::{OrdFloat, Round};
use std::cmp::Ordering::{self, Greater, Less};
use std::collections::BTreeMap;

/// An upper bound on the largest of some Taylor models, which each split may lower.
pub(crate) struct Ceiling<'a> {
    space: &'a TaylorModelSpace,
    /// By their bounds, and then by age. At each point, each first Taylor model is at most some
    /// part at some point.
    parts: BTreeMap<(OrdFloat, usize), TaylorModel>,
    parts_made: usize,
}

impl<'a> Ceiling<'a> {
    /// `None` if there are no Taylor models.
    pub(crate) fn over(models: Vec<TaylorModel>, space: &'a TaylorModelSpace) -> Option<Self> {
        let mut ceiling = Self {
            space,
            parts: BTreeMap::new(),
            parts_made: 0,
        };
        models.into_iter().for_each(|model| ceiling.add(model));
        (ceiling.parts_made > 0).then_some(ceiling)
    }

    /// The bound, and the part that sets it.
    pub(crate) fn highest(&self) -> (&Float, &TaylorModel) {
        let ((bound, _), part) = self.parts.last_key_value().expect("a split leaves parts");
        (bound.as_float(), part)
    }

    /// Replaces the highest part by its halves, across the variable in which it is least linear.
    pub(crate) fn split(&mut self) {
        let (space, part) = (self.space, self.highest().1);
        let bends =
            (0..space.monomials.variables).map(|variable| (variable, space.bend(part, variable)));
        let Some((variable, _)) = bends.max_by(|(_, first), (_, second)| first.compare(second))
        else {
            return;
        };
        if let [Some(lower), Some(upper)] =
            [Less, Greater].map(|side| space.half(part, variable, side))
        {
            self.parts.pop_last();
            self.add(lower);
            self.add(upper);
        }
    }

    fn add(&mut self, model: TaylorModel) {
        let part = self.space.on_highest_face(model);
        self.parts.insert(
            (self.space.termwise_bound(&part, 0).into(), self.parts_made),
            part,
        );
        self.parts_made += 1;
    }
}

impl TaylorModelSpace {
    /// Encloses all values of a Taylor model.
    pub(crate) fn range(&self, model: &TaylorModel) -> Interval {
        let upper_bound = |model| self.termwise_bound(&self.on_highest_face(model), 0);
        Interval::new(-upper_bound(model.neg()), upper_bound(model.clone()))
    }

    /// Encloses what a Taylor model has besides its constant and linear terms.
    pub(crate) fn nonlinear_part(&self, model: &TaylorModel) -> Interval {
        let first = 1 + self.monomials.variables;
        Interval::new(
            -self.termwise_bound(&model.neg(), first),
            self.termwise_bound(model, first),
        )
    }

    /// The error, and the largest value of each term from monomial `first` on, summed.
    fn termwise_bound(&self, model: &TaylorModel, first: usize) -> Float {
        let mut sum = model.error.clone();
        for (monomial, coefficient) in model.coefficients.iter().enumerate().skip(first) {
            match monomial {
                0 => sum.add_signed(coefficient, Greater),
                _ if self.monomials.is_square[monomial] && coefficient.sign() == Less => {}
                _ => sum.add_size(coefficient),
            }
        }
        self.rounded(&sum, model, Round::Up)
    }

    /// The monomials of a Taylor model that have a variable, in order.
    fn occurrences(&self, model: &TaylorModel, variable: usize) -> &[Occurrence] {
        let all = &self.monomials.occurrences[variable];
        &all[..all.partition_point(|occurrence| occurrence.monomial < model.coefficients.len())]
    }

    /// At least the difference between the polynomial's slope along a variable and its linear
    /// coefficient.
    fn bend(&self, model: &TaylorModel, variable: usize) -> HybridInteger {
        let mut bend = HybridInteger::ZERO;
        // The first occurrence is the linear term.
        for &Occurrence {
            monomial, power, ..
        } in self.occurrences(model, variable).iter().skip(1)
        {
            let coefficient = &model.coefficients[monomial];
            bend.add_product(
                coefficient,
                &HybridInteger::Short(power as i128 * coefficient.sign() as i128),
            );
        }
        bend
    }

    /// Sets each variable in which the polynomial is monotone to the end at which it is higher. The
    /// maximum stays.
    fn on_highest_face(&self, mut model: TaylorModel) -> TaylorModel {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for variable in 0..self.monomials.variables {
                let Some(slope) = model
                    .coefficients
                    .get(1 + variable)
                    .filter(|slope| !slope.is_zero())
                else {
                    continue;
                };
                let side = slope.sign();
                if slope
                    .signed(side)
                    .compare(&self.bend(&model, variable))
                    .is_ge()
                {
                    self.set_to_end(&mut model, variable, side);
                    has_changed = true;
                }
            }
        }
        model
    }

    /// Puts -1 or 1 for a variable.
    fn set_to_end(&self, model: &mut TaylorModel, variable: usize, side: Ordering) {
        for &Occurrence {
            monomial,
            power,
            without,
            ..
        } in self.occurrences(model, variable)
        {
            let coefficient =
                std::mem::replace(&mut model.coefficients[monomial], HybridInteger::ZERO);
            model.coefficients[without]
                .add_signed(&coefficient, if power % 2 == 0 { Greater } else { side });
        }
    }

    /// Puts `(h - 1)/2` or `(h + 1)/2` for a variable `h`.
    fn half(&self, model: &TaylorModel, variable: usize, side: Ordering) -> Option<TaylorModel> {
        // First `h/2`, in a unit so much smaller that nothing is rounded.
        let degree = self.monomials.degrees[model.coefficients.len() - 1];
        let mut half = model.clone();
        half.unit -= degree as i32;
        half.error.shift(degree as i32);
        for (coefficient, powers) in half.coefficients.iter_mut().zip(&self.monomials.powers) {
            coefficient.shift((degree - powers[variable]) as i32);
        }
        // Then `h ± 1`, by repeated synthetic division. After a round, the terms of that power are
        // final.
        for round in 0..degree {
            let unfinished = self
                .occurrences(model, variable)
                .iter()
                .rev()
                .filter(|term| term.power > round);
            for &Occurrence {
                monomial, lowered, ..
            } in unfinished
            {
                let (before, from_here) = half.coefficients.split_at_mut(monomial);
                before[lowered].add_signed(&from_here[0], side);
            }
        }
        self.normalised(half)
    }
}
