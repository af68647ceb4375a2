//! What Taylor arithmetic needs from an interval type.

use super::Interval;
use rug::Rational;
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// A non-empty closed interval of reals, possibly unbounded.
///
/// Each operation encloses its result at every point of its operands. `sqrt`, `asin`, `acos`,
/// `log` and `pow` need operands inside their domains, which [`super::Function::apply`] checks.
/// The whole line stands for "nothing is known": it must absorb sums and products, even by zero,
/// for the reason given at [`Interval::mul`].
pub(crate) trait Arithmetic: Clone {
    fn rational(value: &Rational, bits: u32) -> Self;
    fn integer(value: i32, bits: u32) -> Self;
    fn whole_line(bits: u32) -> Self;

    fn to_interval(&self) -> Interval;
    fn bits(&self) -> u32;
    /// The signs of the lower and the upper end.
    fn signs(&self) -> (Ordering, Ordering);

    fn neg(&self) -> Self;
    fn add(&self, other: &Self) -> Self;
    fn sub(&self, other: &Self) -> Self;
    fn mul(&self, other: &Self) -> Self;
    /// Multiplies by `numerator / denominator`, both positive.
    fn scale(self, numerator: u32, denominator: u32) -> Self;
    /// The whole line if the interval holds zero.
    fn recip(&self) -> Self;
    fn square(&self) -> Self;
    fn abs(&self) -> Self;
    fn max(&self, other: &Self) -> Self;
    fn hull(&self, other: &Self) -> Self;
    /// The common part of two enclosures of one quantity.
    fn meet(&self, other: &Self) -> Self;

    fn sqrt(&self) -> Self;
    fn sin_cos(&self) -> (Self, Self);
    fn asin(&self) -> Self;
    fn acos(&self) -> Self;
    fn atan(&self) -> Self;
    fn exp(&self) -> Self;
    fn log(&self) -> Self;
    fn pow(&self, exponent: &Self) -> Self;

    /// The same as `add`, for types that can reuse their memory.
    fn plus(self, other: &Self) -> Self {
        self.add(other)
    }

    /// The sign that all points share, if they do.
    fn sign(&self) -> Option<Ordering> {
        let (lower, upper) = self.signs();
        (lower == upper).then_some(lower)
    }

    fn is_positive(&self) -> bool {
        self.signs().0 == Greater
    }

    fn is_negative(&self) -> bool {
        self.signs().1 == Less
    }

    fn is_non_negative(&self) -> bool {
        self.signs().0 != Less
    }

    fn is_non_positive(&self) -> bool {
        self.signs().1 != Greater
    }

    fn is_zero(&self) -> bool {
        self.sign() == Some(Equal)
    }

    fn excludes_zero(&self) -> bool {
        self.is_positive() || self.is_negative()
    }

    /// The polynomial with these coefficients, constant first, at `self`.
    fn horner(&self, coefficients: &[Self]) -> Self {
        let Some((top, rest)) = coefficients.split_last() else {
            return Self::integer(0, self.bits());
        };
        rest.iter().rfold(top.clone(), |sum, coefficient| {
            sum.mul(self).plus(coefficient)
        })
    }
}
