//! Numbers and points of the plane, as doubles.

use crate::kernel::enclosure::{Interval, Numbers, Term};
use crate::kernel::model::{Measure, Point};

pub(crate) type Xy = [f64; 2];

/// The midpoint, unless it is beyond the range of doubles.
pub(crate) fn to_double(value: &Interval) -> Option<f64> {
    Some(value.lo().to_f64().midpoint(value.hi().to_f64())).filter(|middle| middle.is_finite())
}

pub(super) fn to_xy([x, y]: &[Interval; 2]) -> Option<Xy> {
    Some([to_double(x)?, to_double(y)?])
}

/// The value of a constant term, if it is shown to have one that fits in a double.
pub(crate) fn estimate(term: Term, numbers: &mut impl Numbers) -> Option<f64> {
    to_double(&numbers.enclose(term).ok()?)
}

pub(crate) fn estimate_point(Point([x, y]): Point, numbers: &mut impl Numbers) -> Option<Xy> {
    Some([estimate(x, numbers)?, estimate(y, numbers)?])
}

pub(crate) fn on_circle(angle: f64) -> Xy {
    [libm::cos(angle), libm::sin(angle)]
}

pub(crate) fn distance(a: Xy, b: Xy) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}

/// The point at this fraction of the way from `a` to `b`.
pub(crate) fn between(a: Xy, b: Xy, fraction: f64) -> Xy {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * fraction)
}

impl Measure for f64 {
    fn distance(from: &Xy, to: &Xy) -> Self {
        distance(*from, *to)
    }

    fn sum(&self, other: &Self) -> Self {
        self + other
    }

    fn larger(&self, other: &Self) -> Self {
        self.max(*other)
    }

    fn exceeds(&self, other: &Self) -> bool {
        self > other
    }
}
