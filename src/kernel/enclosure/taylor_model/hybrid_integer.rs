//! Integers of any size, which stay in a machine word while they fit.

use rug::float::Round;
use rug::ops::NegAssign;
use rug::{Float, Integer};
use std::borrow::Cow;
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// Every operation is exact. One that would overflow a `Short` is done on a `Long`.
#[derive(Clone, Debug)]
pub(crate) enum HybridInteger {
    Short(i128),
    Long(Integer),
}

impl HybridInteger {
    pub(super) const ZERO: Self = Self::Short(0);

    pub(super) fn shortest(value: Integer) -> Self {
        value.to_i128().map_or(Self::Long(value), Self::Short)
    }

    #[inline(always)]
    pub(super) fn sign(&self) -> Ordering {
        match self {
            Self::Short(value) => value.cmp(&0),
            Self::Long(value) => value.cmp0(),
        }
    }

    #[inline(always)]
    pub(super) fn is_zero(&self) -> bool {
        self.sign() == Equal
    }

    /// The binary digits of its absolute value.
    pub(crate) fn bit_length(&self) -> i64 {
        match self {
            Self::Short(value) => (i128::BITS - value.unsigned_abs().leading_zeros()).into(),
            Self::Long(value) => value.significant_bits().into(),
        }
    }

    pub(super) fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Short(own), Self::Short(other)) => own.cmp(other),
            _ => self.long().cmp(&other.long()),
        }
    }

    pub(super) fn rounded(&self, bits: u32, direction: Round) -> Float {
        match self {
            Self::Short(value) => Float::with_val_round(bits, *value, direction).0,
            Self::Long(value) => Float::with_val_round(bits, value, direction).0,
        }
    }

    /// Adds `x y`.
    #[inline(always)]
    pub(super) fn add_product(&mut self, x: &Self, y: &Self) {
        if let (Self::Short(sum), Self::Short(x), Self::Short(y)) = (&mut *self, x, y)
            && let (Ok(x), Ok(y)) = (i64::try_from(*x), i64::try_from(*y))
            && let Some(total) = sum.checked_add(i128::from(x) * i128::from(y))
        {
            *sum = total;
        } else {
            self.add_long_product(x, y);
        }
    }

    #[cold]
    fn add_long_product(&mut self, x: &Self, y: &Self) {
        match (x, y) {
            _ if x.is_zero() || y.is_zero() => {}
            (Self::Long(x), Self::Short(y)) if let Ok(y) = i64::try_from(*y) => {
                *self.long_mut() += x * y
            }
            _ => *self.long_mut() += &*x.long() * &*y.long(),
        }
    }

    /// Adds `x` times -1, 0 or 1.
    #[inline(always)]
    pub(super) fn add_signed(&mut self, x: &Self, sign: Ordering) {
        if let (Self::Short(sum), Self::Short(x)) = (&mut *self, x)
            && let Some(total) = match sign {
                Greater => sum.checked_add(*x),
                Less => sum.checked_sub(*x),
                Equal => Some(*sum),
            }
        {
            *sum = total;
        } else {
            self.add_long_product(x, &Self::Short(sign as i128));
        }
    }

    /// Adds `|x|`.
    #[inline(always)]
    pub(super) fn add_size(&mut self, x: &Self) {
        self.add_signed(x, x.sign());
    }

    /// This times -1, 0 or 1.
    #[inline(always)]
    pub(super) fn signed(&self, sign: Ordering) -> Self {
        let mut product = Self::ZERO;
        product.add_signed(self, sign);
        product
    }

    /// Multiplies by `2^places`, and drops the fraction: it rounds toward zero.
    #[inline(always)]
    pub(super) fn shift(&mut self, places: i32) {
        if let Self::Short(value) = self
            && let Some(size) = value.checked_abs()
            && places < size.leading_zeros() as i32
        {
            let size = if places < 0 {
                size.unbounded_shr(places.unsigned_abs())
            } else {
                size << places
            };
            *value = if *value < 0 { -size } else { size };
        } else {
            self.shift_long(places);
        }
    }

    #[cold]
    fn shift_long(&mut self, places: i32) {
        if self.is_zero() {
            return;
        }
        let is_negative = self.sign() == Less;
        let value = self.long_mut();
        value.abs_mut();
        *value <<= places;
        if is_negative {
            value.neg_assign();
        }
    }

    fn long(&self) -> Cow<'_, Integer> {
        match self {
            Self::Short(value) => Cow::Owned((*value).into()),
            Self::Long(value) => Cow::Borrowed(value),
        }
    }

    fn long_mut(&mut self) -> &mut Integer {
        match self {
            Self::Long(value) => value,
            Self::Short(value) => {
                *self = Self::Long((*value).into());
                self.long_mut()
            }
        }
    }
}
