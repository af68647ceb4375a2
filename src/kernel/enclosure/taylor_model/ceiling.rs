//! Upper bounds on a Taylor model over `[-1, 1]^n`. The proof is in
//! `docs/rules.md#bounding-a-taylor-model`.
//!
//! As there, `p` is the polynomial, `e` the error and `h_i` a variable. This file has facts 2 to 4:
//! monotone variables, splitting and the termwise bound. Fact 1, adding squares, is in
//! `rules/taylor_model.rs`.

use super::hybrid_integer::HybridInteger;
use super::monomials::Occurrence;
use super::polynomial::{TaylorModel, TaylorModelSpace};
use crate::kernel::enclosure::Interval;
use rug::Float;
use rug::float::{OrdFloat, Round};
use std::cmp::Ordering::{self, Greater, Less};
use std::collections::BTreeMap;

/// An upper bound on the largest of some Taylor models, the *branches*. Each split may lower it.
///
/// Invariant: there is a part, and the maximum of `p + e` for each branch is at most that for some
/// part. So it is at most the highest bound of a part.
pub(crate) struct Ceiling<'a> {
    space: &'a TaylorModelSpace,
    /// Each under its termwise bound, and a serial number that tells equal bounds apart.
    parts: BTreeMap<(OrdFloat, usize), TaylorModel>,
    parts_made: usize,
}

impl<'a> Ceiling<'a> {
    /// At first the parts are the branches. `None` if there are none.
    pub(crate) fn over(branches: Vec<TaylorModel>, space: &'a TaylorModelSpace) -> Option<Self> {
        let mut ceiling = Self {
            space,
            parts: BTreeMap::new(),
            parts_made: 0,
        };
        branches
            .into_iter()
            .for_each(|branch| ceiling.add_part(branch));
        (ceiling.parts_made > 0).then_some(ceiling)
    }

    /// The ceiling itself, and the part that sets it.
    pub(crate) fn highest(&self) -> (&Float, &TaylorModel) {
        let ((bound, _), part) = self.parts.last_key_value().expect("a split leaves parts");
        (bound.as_float(), part)
    }

    /// Replaces the highest part by its two halves. By fact 3, that keeps the invariant.
    pub(crate) fn split(&mut self) {
        let (space, part) = (self.space, self.highest().1);
        let Some(variable) = space.most_bent_variable(part) else {
            return;
        };
        // If a half is too large for a Taylor model, the part stays as it is.
        let halves = [Less, Greater].map(|side| space.half(part, variable, side));
        if let [Some(lower), Some(upper)] = halves {
            self.parts.pop_last();
            self.add_part(lower);
            self.add_part(upper);
        }
    }

    /// Simplifies a part by fact 2, and bounds it by fact 4.
    fn add_part(&mut self, part: TaylorModel) {
        let part = self.space.without_monotone_variables(part);
        let bound = self.space.termwise_bound(&part, 0);
        self.parts.insert((bound.into(), self.parts_made), part);
        self.parts_made += 1;
    }
}

/// Enclosures. A lower bound on a Taylor model is minus an upper bound on its negative.
impl TaylorModelSpace {
    /// Encloses all values of a Taylor model, by facts 2 and 4.
    pub(crate) fn range(&self, model: &TaylorModel) -> Interval {
        let upper_bound = |model| self.termwise_bound(&self.without_monotone_variables(model), 0);
        Interval::new(-upper_bound(model.neg()), upper_bound(model.clone()))
    }

    /// Encloses what a Taylor model has besides its constant and linear terms, by fact 4.
    pub(crate) fn nonlinear_part(&self, model: &TaylorModel) -> Interval {
        let first = 1 + self.monomials.variables;
        Interval::new(
            -self.termwise_bound(&model.neg(), first),
            self.termwise_bound(model, first),
        )
    }
}

/// Fact 2: monotone variables.
impl TaylorModelSpace {
    /// Sets each variable in which `p` is monotone to the end at which `p` is higher. The maximum
    /// of `p` stays the same.
    fn without_monotone_variables(&self, mut model: TaylorModel) -> TaylorModel {
        // Setting one variable may make `p` monotone in another. A variable that is set has no
        // terms left, so it is never set again.
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for variable in 0..self.monomials.variables {
                if let Some(end) = self.higher_end(&model, variable) {
                    self.set_to_end(&mut model, variable, end);
                    has_changed = true;
                }
            }
        }
        model
    }

    /// If `p` is shown to be monotone in `h_i`, the sign of the end at which it is higher.
    ///
    /// `dp/dh_i` differs from the linear coefficient `a` by at most the bend. So if `|a|` is at
    /// least the bend, the derivative never has the opposite sign to `a`.
    fn higher_end(&self, model: &TaylorModel, variable: usize) -> Option<Ordering> {
        let a = model
            .coefficients
            .get(1 + variable)
            .filter(|a| !a.is_zero())?;
        let sign = a.sign();
        let size = a.signed(sign);
        size.compare(&self.bend(model, variable))
            .is_ge()
            .then_some(sign)
    }

    /// The *bend* of `p` in `h_i`: over all terms but the linear one, the sum of the absolute value
    /// of the coefficient times the exponent of `h_i`.
    ///
    /// The derivative of a term is its coefficient, times that exponent, times a monomial, which
    /// lies in `[-1, 1]`.
    fn bend(&self, model: &TaylorModel, variable: usize) -> HybridInteger {
        let mut bend = HybridInteger::ZERO;
        // The first occurrence is the linear term.
        for occurrence in self.occurrences(model, variable).iter().skip(1) {
            let coefficient = &model.coefficients[occurrence.monomial];
            // With the coefficient's own sign, the product is `|coefficient| * power`.
            let signed_power = occurrence.power as i128 * coefficient.sign() as i128;
            bend.add_product(coefficient, &HybridInteger::Short(signed_power));
        }
        bend
    }

    /// Substitutes -1 for `h_i` if `end` is `Less`, and 1 if it is `Greater`. This is exact.
    fn set_to_end(&self, model: &mut TaylorModel, variable: usize, end: Ordering) {
        for occurrence in self.occurrences(model, variable) {
            // `h_i^power` becomes 1 if the power is even, and otherwise the end itself.
            let sign = if occurrence.power % 2 == 0 {
                Greater
            } else {
                end
            };
            let term = &mut model.coefficients[occurrence.monomial];
            let coefficient = std::mem::replace(term, HybridInteger::ZERO);
            model.coefficients[occurrence.without].add_signed(&coefficient, sign);
        }
    }

    /// The monomials of `p` that have `h_i` in them, in order.
    fn occurrences(&self, model: &TaylorModel, variable: usize) -> &[Occurrence] {
        let all = &self.monomials.occurrences[variable];
        &all[..all.partition_point(|occurrence| occurrence.monomial < model.coefficients.len())]
    }
}

/// Fact 3: splitting.
impl TaylorModelSpace {
    /// The variable to split, unless there are none. Any choice would be sound.
    fn most_bent_variable(&self, model: &TaylorModel) -> Option<usize> {
        let bends =
            (0..self.monomials.variables).map(|variable| (variable, self.bend(model, variable)));
        let (variable, _) = bends.max_by(|(_, first), (_, second)| first.compare(second))?;
        Some(variable)
    }

    /// A Taylor model on `[-1, 1]^n` for the half `h_i <= 0` if `side` is `Less`, or `h_i >= 0` if
    /// it is `Greater`. `None` if it is too large.
    ///
    /// It substitutes `(h_i - 1)/2` or `(h_i + 1)/2` for `h_i`, in two exact steps, and then
    /// rounds.
    fn half(&self, model: &TaylorModel, variable: usize, side: Ordering) -> Option<TaylorModel> {
        // Monomials are in the order of their degrees, so no exponent in `p` is above this.
        let degree = self.monomials.degrees[model.coefficients.len() - 1];
        let mut half = model.clone();
        self.halve_variable(&mut half, variable, degree);
        self.shift_variable(&mut half, variable, degree, side);
        self.normalised(half)
    }

    /// Substitutes `h_i / 2` for `h_i`, whose exponents are at most `degree`.
    ///
    /// A term with `h_i^power` is divided by `2^power`. In a unit that is `2^degree` times smaller,
    /// it is multiplied by `2^(degree - power)` instead, so nothing is rounded.
    fn halve_variable(&self, model: &mut TaylorModel, variable: usize, degree: usize) {
        model.unit -= degree as i32;
        model.error.shift(degree as i32);
        for (coefficient, powers) in model.coefficients.iter_mut().zip(&self.monomials.powers) {
            coefficient.shift((degree - powers[variable]) as i32);
        }
    }

    /// Substitutes `h_i - 1` or `h_i + 1` for `h_i`, whose exponents are at most `degree`.
    ///
    /// This is repeated synthetic division. A round goes from the highest power down, and adds ±1
    /// times each coefficient to that of the next lower power. After round `r`, the terms with
    /// `h_i^r` are final.
    fn shift_variable(
        &self,
        model: &mut TaylorModel,
        variable: usize,
        degree: usize,
        side: Ordering,
    ) {
        for round in 0..degree {
            let from_highest = self.occurrences(model, variable).iter().rev();
            for occurrence in from_highest.filter(|occurrence| occurrence.power > round) {
                let (before, from_here) = model.coefficients.split_at_mut(occurrence.monomial);
                before[occurrence.lowered].add_signed(&from_here[0], side);
            }
        }
    }
}

/// Fact 4: the termwise bound.
impl TaylorModelSpace {
    /// An upper bound on `e` plus the terms of `p` from monomial `first` on. With `first = 0`, that
    /// is all of `p + e`.
    fn termwise_bound(&self, model: &TaylorModel, first: usize) -> Float {
        let mut sum = model.error.clone();
        for (monomial, coefficient) in model.coefficients.iter().enumerate().skip(first) {
            match monomial {
                // The constant term is its coefficient.
                0 => sum.add_signed(coefficient, Greater),
                // With even exponents the monomial lies in `[0, 1]`, so this term is at most 0.
                _ if self.monomials.is_square[monomial] && coefficient.sign() == Less => {}
                // Any monomial lies in `[-1, 1]`, so the term is at most `|coefficient|`.
                _ => sum.add_size(coefficient),
            }
        }
        self.rounded(&sum, model, Round::Up)
    }
}
