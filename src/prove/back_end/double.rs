//! The fast back end: `inari`'s intervals of doubles.

use super::BackEnd;
use crate::kernel::enclosure::{Arithmetic, Interval};
use rug::float::Round;
use rug::{Float, Rational};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
pub(in crate::prove) struct Double(inari::Interval);

impl Double {
    fn between(lo: f64, hi: f64) -> Self {
        Self(inari::Interval::try_from((lo, hi)).unwrap_or(inari::Interval::ENTIRE))
    }

    /// One of `libm`'s functions, widened by an ulp as the sine is, except at the point where it is
    /// exact.
    fn increasing(&self, function: fn(f64) -> f64, exact_at: f64) -> Self {
        let end = |x: f64, widen: fn(f64) -> f64| {
            if x == exact_at {
                function(x)
            } else {
                widen(function(x))
            }
        };
        Self::between(
            end(self.0.inf(), f64::next_down),
            end(self.0.sup(), f64::next_up),
        )
    }

    /// `inari` answers with the empty set outside a domain.
    fn of(interval: inari::Interval) -> Self {
        Self(if interval.is_empty() {
            inari::Interval::ENTIRE
        } else {
            interval
        })
    }
}

/// `inari` calls MPFR for a sine. `libm` is a hundred times as fast, gives the same bits on every
/// machine, and is within an ulp: good enough for a search whose results are checked.
fn wave(values: [f64; 2], slopes: [f64; 2], is_exact: [bool; 2]) -> Double {
    let widen = |i: usize, step: fn(f64) -> f64| {
        if is_exact[i] {
            values[i]
        } else {
            step(values[i])
        }
    };
    let lo = widen(0, f64::next_down).min(widen(1, f64::next_down));
    let hi = widen(0, f64::next_up).max(widen(1, f64::next_up));
    let lo = if slopes[0] < 0.0 && slopes[1] > 0.0 {
        -1.0
    } else {
        lo.max(-1.0)
    };
    let hi = if slopes[0] > 0.0 && slopes[1] < 0.0 {
        1.0
    } else {
        hi.min(1.0)
    };
    Double::between(lo, hi)
}

impl BackEnd for Double {
    fn from_interval(interval: &Interval) -> Self {
        Self::between(
            interval.lo().to_f64_round(Round::Down),
            interval.hi().to_f64_round(Round::Up),
        )
    }
}

impl Arithmetic for Double {
    fn rational(value: &Rational, _: u32) -> Self {
        match (value.numer().to_i32(), value.denom().to_i32()) {
            (Some(numerator), Some(denominator)) => {
                Self(Self::integer(numerator, 0).0 / Self::integer(denominator, 0).0)
            }
            _ => Self::from_interval(&Interval::rational(value, f64::MANTISSA_DIGITS)),
        }
    }

    fn integer(value: i32, _: u32) -> Self {
        Self::between(value.into(), value.into())
    }

    fn whole_line(_: u32) -> Self {
        Self(inari::Interval::ENTIRE)
    }

    fn to_interval(&self) -> Interval {
        Interval::new(
            Float::with_val(self.bits(), self.0.inf()),
            Float::with_val(self.bits(), self.0.sup()),
        )
    }

    fn bits(&self) -> u32 {
        f64::MANTISSA_DIGITS
    }

    fn signs(&self) -> (Ordering, Ordering) {
        let sign = |end: f64, unknown| end.partial_cmp(&0.0).unwrap_or(unknown);
        (
            sign(self.0.inf(), Ordering::Less),
            sign(self.0.sup(), Ordering::Greater),
        )
    }

    fn neg(&self) -> Self {
        Self(-self.0)
    }

    fn add(&self, other: &Self) -> Self {
        Self(self.0 + other.0)
    }

    fn sub(&self, other: &Self) -> Self {
        Self(self.0 - other.0)
    }

    /// `inari` makes zero times the whole line zero. This follows [`Interval::mul`] instead.
    fn mul(&self, other: &Self) -> Self {
        Self(if self.0.is_entire() || other.0.is_entire() {
            inari::Interval::ENTIRE
        } else {
            self.0 * other.0
        })
    }

    fn scale(self, numerator: u32, denominator: u32) -> Self {
        let exact = |value: u32| Self::between(value.into(), value.into()).0;
        match (numerator, denominator) {
            _ if numerator == denominator => self,
            (2, 1) => self.add(&self),
            (1, _) => Self(self.0 / exact(denominator)),
            _ => Self(self.0 * exact(numerator) / exact(denominator)),
        }
    }

    fn recip(&self) -> Self {
        if self.excludes_zero() {
            Self(self.0.recip())
        } else {
            Self::whole_line(0)
        }
    }

    fn square(&self) -> Self {
        Self(self.0.sqr())
    }

    fn abs(&self) -> Self {
        Self(self.0.abs())
    }

    fn max(&self, other: &Self) -> Self {
        Self(self.0.max(other.0))
    }

    fn hull(&self, other: &Self) -> Self {
        Self(self.0.convex_hull(other.0))
    }

    fn meet(&self, other: &Self) -> Self {
        Self::of(self.0.intersection(other.0))
    }

    fn sqrt(&self) -> Self {
        Self::of(self.0.sqrt())
    }

    fn sin_cos(&self) -> (Self, Self) {
        if self.0.wid() > 3.0 {
            return (Self::between(-1.0, 1.0), Self::between(-1.0, 1.0));
        }
        let ends = [self.0.inf(), self.0.sup()];
        let [(sin_lo, cos_lo), (sin_hi, cos_hi)] = ends.map(libm::sincos);
        let is_exact = ends.map(|end| end == 0.0);
        (
            wave([sin_lo, sin_hi], [cos_lo, cos_hi], is_exact),
            wave([cos_lo, cos_hi], [-sin_lo, -sin_hi], is_exact),
        )
    }

    fn asin(&self) -> Self {
        Self::of(self.0.asin())
    }

    fn acos(&self) -> Self {
        Self::of(self.0.acos())
    }

    fn atan(&self) -> Self {
        self.increasing(libm::atan, 0.0)
    }

    fn exp(&self) -> Self {
        self.increasing(libm::exp, 0.0)
            .meet(&Self::between(0.0, f64::INFINITY))
    }

    fn log(&self) -> Self {
        self.increasing(libm::log, 1.0)
    }

    fn pow(&self, exponent: &Self) -> Self {
        Self::of(self.0.pow(exponent.0))
    }
}
