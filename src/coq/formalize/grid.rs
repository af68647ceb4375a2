//! Rounding to decimals, which Coq reads exactly.

use crate::coq::shared::{CoqExpression, literal};
use crate::kernel::enclosure::decimal;

/// The decimals with this number of places. A *tick* is one unit of the last place.
#[derive(Clone, Copy)]
pub(super) struct DecimalGrid {
    pub(super) places: i32,
}

impl DecimalGrid {
    /// The coarsest whose tick is at most this, unless that is below a double's precision.
    pub(super) fn finer_than(tick: f64) -> Self {
        Self {
            places: ((-libm::log10(tick)).ceil() as i32).clamp(0, f64::DIGITS as i32),
        }
    }

    /// The double that prints as the nearest decimal.
    pub(super) fn round(self, value: f64) -> f64 {
        self.ticks(value) as f64 / libm::exp10(self.places.into())
    }

    pub(super) fn tick(self) -> f64 {
        libm::exp10((-self.places).into())
    }

    pub(super) fn ticks(self, value: f64) -> i64 {
        (value / self.tick()).round() as i64
    }

    pub(super) fn literal(self, ticks: i64) -> CoqExpression {
        literal(&(decimal::power_of_ten(-self.places) * ticks))
    }
}
