//! Taylor models, and their sums and products.

use super::hybrid_integer::HybridInteger;
use super::monomials::Monomials;
use crate::kernel::enclosure::{Arithmetic, Deadline, Interval};
use rug::float::Round;
use rug::{Float, Integer};
use std::borrow::Cow;
use std::cmp::Ordering::{Greater, Less};

/// With this many bits, sums of products stay in machine words.
pub(crate) const SHORT_BITS: u32 = 60;
/// Units lie between `2^-LARGEST_UNIT` and `2^LARGEST_UNIT`. Smaller values become error, and
/// larger ones have no Taylor model.
const LARGEST_UNIT: i32 = 1 << 20;

/// Encloses a function of `h` in `[-1, 1]^n`: at each point it is within `error` of the polynomial,
/// in units of `2^unit`.
#[derive(Clone, Debug)]
pub(crate) struct TaylorModel {
    /// By monomial. There is at least one, and those left off the end are zero.
    pub(crate) coefficients: Vec<HybridInteger>,
    /// Not negative.
    pub(crate) error: HybridInteger,
    pub(crate) unit: i32,
}

/// The Taylor models of one degree, number of variables and precision.
#[derive(Debug)]
pub(crate) struct TaylorModelSpace {
    pub(crate) monomials: Monomials,
    /// The binary digits that a Taylor model's norm is rounded to.
    pub(crate) bits: u32,
    /// Past it, a product of long numbers gives no Taylor model.
    pub(super) deadline: Deadline,
}

impl TaylorModel {
    pub(crate) fn neg(&self) -> Self {
        let coefficients = self
            .coefficients
            .iter()
            .map(|coefficient| coefficient.signed(Less))
            .collect();
        Self {
            coefficients,
            error: self.error.clone(),
            unit: self.unit,
        }
    }

    /// The sum of the absolute values of all coefficients and the error.
    fn norm(&self) -> HybridInteger {
        let mut norm = self.error.clone();
        self.coefficients
            .iter()
            .for_each(|coefficient| norm.add_size(coefficient));
        norm
    }

    /// Changes the unit of a Taylor model with this `norm`. Coefficients shrink toward zero and the
    /// norm does not, so the error takes up all that they lose.
    fn in_unit(mut self, unit: i32, mut norm: HybridInteger) -> Self {
        let places = self.unit - unit;
        norm.shift(places);
        if places < 0 {
            norm.add_size(&HybridInteger::Short(1));
        }
        for coefficient in self
            .coefficients
            .iter_mut()
            .filter(|coefficient| !coefficient.is_zero())
        {
            coefficient.shift(places);
            norm.add_signed(coefficient, coefficient.sign().reverse());
        }
        Self {
            coefficients: self.coefficients,
            error: norm,
            unit,
        }
    }
}

impl TaylorModelSpace {
    /// Encloses this many of a Taylor model's units.
    pub(super) fn enclose(&self, units: &HybridInteger, model: &TaylorModel) -> Interval {
        Interval::new(
            self.rounded(units, model, Round::Down),
            self.rounded(units, model, Round::Up),
        )
    }

    /// The shift is exact, as units are far inside MPFR's range.
    pub(super) fn rounded(
        &self,
        units: &HybridInteger,
        model: &TaylorModel,
        direction: Round,
    ) -> Float {
        units.rounded(self.bits + 3, direction) << model.unit
    }

    pub(crate) fn coefficient(&self, model: &TaylorModel, monomial: usize) -> Interval {
        self.enclose(
            model
                .coefficients
                .get(monomial)
                .unwrap_or(&HybridInteger::ZERO),
            model,
        )
    }

    pub(crate) fn error(&self, model: &TaylorModel) -> Float {
        self.rounded(&model.error, model, Round::Up)
    }

    /// The Taylor model of anything that stays in this interval, unless that is too large.
    pub(crate) fn constant(&self, range: &Interval) -> Option<TaylorModel> {
        let top = [range.lo(), range.hi()]
            .iter()
            .filter_map(|end| end.get_exp())
            .max()
            .unwrap_or(-LARGEST_UNIT);
        let unit = (top - self.bits as i32).max(-LARGEST_UNIT);
        if unit > LARGEST_UNIT {
            return None;
        }
        // In half units, the sum of the ends is the middle, and their difference the radius.
        let halves = range.mul(&Interval::point(Float::with_val(2, 1) >> (unit + 1)));
        let (lo, hi) = (
            halves.lo().to_integer_round(Round::Down)?.0,
            halves.hi().to_integer_round(Round::Up)?.0,
        );
        let whole = |value: Integer| {
            if self.bits > SHORT_BITS {
                HybridInteger::Long(value)
            } else {
                HybridInteger::shortest(value)
            }
        };
        Some(TaylorModel {
            coefficients: vec![whole((&hi + &lo).into())],
            error: whole(hi - lo),
            unit,
        })
    }

    /// `offset + Σ weights[i] h_i`. There are at most as many weights as variables, and the degree
    /// is at least 1.
    pub(crate) fn linear(
        &self,
        offset: &Interval,
        weights: &[(usize, Interval)],
    ) -> Option<TaylorModel> {
        let monomial = |number: usize| {
            let mut coefficients = vec![HybridInteger::ZERO; number + 1];
            coefficients[number] = HybridInteger::Short(1 << SHORT_BITS);
            self.normalised(TaylorModel {
                coefficients,
                error: HybridInteger::ZERO,
                unit: -(SHORT_BITS as i32),
            })
        };
        let mut factors = vec![(self.constant(offset)?, monomial(0)?)];
        for (variable, weight) in weights {
            factors.push((self.constant(weight)?, monomial(1 + variable)?));
        }
        self.sum_of_products(
            &factors
                .iter()
                .map(|(weight, monomial)| (weight, monomial))
                .collect::<Vec<_>>(),
        )
    }

    /// `Σ x y`, for at least one pair. It is quickest with the simpler factor first.
    pub(crate) fn sum_of_products(
        &self,
        pairs: &[(&TaylorModel, &TaylorModel)],
    ) -> Option<TaylorModel> {
        let degree = |model: &TaylorModel| self.monomials.degrees[model.coefficients.len() - 1];
        let length = self
            .monomials
            .up_to(pairs.iter().map(|(x, y)| degree(x) + degree(y)).max()?);
        let unit = pairs.iter().map(|(x, y)| x.unit + y.unit).max()?;
        let mut sum = TaylorModel {
            coefficients: vec![HybridInteger::ZERO; length],
            error: HybridInteger::ZERO,
            unit,
        };
        for &(x, y) in pairs {
            let is_aligned = x.unit + y.unit == unit;
            let x = if is_aligned {
                Cow::Borrowed(x)
            } else {
                Cow::Owned(x.clone().in_unit(unit - y.unit, x.norm()))
            };
            self.add_product(&mut sum, &x, y)?;
        }
        self.normalised(sum)
    }

    /// Adds `x y`, whose unit is that of the sum. No monomial exceeds 1 in size, so a product of
    /// two that passes the degree adds at most the size of its coefficient to the error.
    fn add_product(&self, sum: &mut TaylorModel, x: &TaylorModel, y: &TaylorModel) -> Option<()> {
        let Monomials {
            degree,
            ref degrees,
            ref products,
            ..
        } = self.monomials;
        // `tails[k]` is the error of `y`, and the sizes of its coefficients from degree `k` on.
        let y_degree = degrees[y.coefficients.len() - 1];
        let mut tails = vec![HybridInteger::ZERO; y_degree + 2];
        y.coefficients
            .iter()
            .zip(degrees)
            .for_each(|(coefficient, &k)| tails[k].add_size(coefficient));
        tails[y_degree + 1] = y.error.clone();
        for k in (0..=y_degree).rev() {
            let (lower, higher) = tails.split_at_mut(k + 1);
            lower[k].add_signed(&higher[0], Greater);
        }

        for (i, a) in x
            .coefficients
            .iter()
            .enumerate()
            .filter(|(_, a)| !a.is_zero())
        {
            if self.bits > SHORT_BITS {
                self.deadline.check().ok()?;
            }
            for (b, &product) in y.coefficients.iter().zip(&products[i]) {
                sum.coefficients[product].add_product(a, b);
            }
            let first_dropped = (degree - degrees[i]).min(y_degree) + 1;
            sum.error
                .add_product(&a.signed(a.sign()), &tails[first_dropped]);
        }
        sum.error.add_product(&x.error, &tails[0]);
        Some(())
    }

    /// Rounds a Taylor model to the bits of this space, unless it is too large.
    pub(super) fn normalised(&self, model: TaylorModel) -> Option<TaylorModel> {
        let norm = model.norm();
        if norm.is_zero() {
            return Some(TaylorModel {
                coefficients: vec![HybridInteger::ZERO],
                error: HybridInteger::ZERO,
                unit: -LARGEST_UNIT,
            });
        }
        let unit = (i64::from(model.unit) + norm.bit_length() - i64::from(self.bits))
            .max((-LARGEST_UNIT).into());
        Some(
            model.in_unit(
                i32::try_from(unit)
                    .ok()
                    .filter(|&unit| unit <= LARGEST_UNIT)?,
                norm,
            ),
        )
    }
}
