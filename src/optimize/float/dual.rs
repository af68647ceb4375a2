//! Numbers that carry a sparse gradient.
//!
//! The search differentiates its geometry in doubles, by hundreds of variables at once. The
//! kernel's derivatives are exact terms in one variable, which would be far too slow for that.

use std::ops::{Add, Mul, Sub};

/// Slopes below this are what rounding leaves of a cancellation.
const NEGLIGIBLE: f64 = 1e-12;

/// A value and its first derivatives with respect to the variables of one step.
#[derive(Clone, Debug, Default)]
pub(super) struct Dual {
    pub value: f64,
    /// `(variable, derivative)`, sorted by variable.
    pub slopes: Vec<(usize, f64)>,
}

impl Dual {
    pub fn constant(value: f64) -> Self {
        let slopes = Vec::new();
        Self { value, slopes }
    }

    pub fn variable(index: usize, value: f64) -> Self {
        let slopes = vec![(index, 1.0)];
        Self { value, slopes }
    }

    /// The linear prediction of the value once the variables have changed by `change`.
    pub fn after(&self, change: &[f64]) -> f64 {
        let terms = self.slopes.iter().map(|&(i, slope)| slope * change[i]);
        self.value + terms.sum::<f64>()
    }

    /// The chain rule for a function of `a` and `b` with partial derivatives `da` and `db`.
    pub fn chain(value: f64, (a, da): (&Self, f64), (b, db): (&Self, f64)) -> Self {
        let mut slopes = Vec::with_capacity(a.slopes.len() + b.slopes.len());
        slopes.extend(a.slopes.iter().map(|&(i, slope)| (i, slope * da)));
        slopes.extend(b.slopes.iter().map(|&(i, slope)| (i, slope * db)));
        slopes.sort_by_key(|&(i, _)| i);
        slopes.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        slopes.retain(|(_, slope)| slope.abs() > NEGLIGIBLE);
        Self { value, slopes }
    }

    fn map(&self, value: f64, derivative: f64) -> Self {
        Self::chain(value, (self, derivative), (&Self::default(), 0.0))
    }

    pub fn over(&self, divisor: &Self) -> Self {
        let ratio = self.value / divisor.value;
        let inverse = divisor.value.recip();
        Self::chain(ratio, (self, inverse), (divisor, -ratio * inverse))
    }

    /// The point `share` of the way from `self` to `end`.
    pub fn towards(&self, end: &Self, share: f64) -> Self {
        let value = self.value + share * (end.value - self.value);
        Self::chain(value, (self, 1.0 - share), (end, share))
    }

    pub fn min(self, other: Self) -> Self {
        if other.value < self.value {
            other
        } else {
            self
        }
    }

    pub fn max(self, other: Self) -> Self {
        if other.value > self.value {
            other
        } else {
            self
        }
    }
}

impl Add for &Dual {
    type Output = Dual;
    fn add(self, other: Self) -> Dual {
        Dual::chain(self.value + other.value, (self, 1.0), (other, 1.0))
    }
}

impl Sub for &Dual {
    type Output = Dual;
    fn sub(self, other: Self) -> Dual {
        Dual::chain(self.value - other.value, (self, 1.0), (other, -1.0))
    }
}

impl Mul for &Dual {
    type Output = Dual;
    fn mul(self, other: Self) -> Dual {
        let value = self.value * other.value;
        Dual::chain(value, (self, other.value), (other, self.value))
    }
}

impl Add<f64> for Dual {
    type Output = Dual;
    fn add(mut self, shift: f64) -> Dual {
        self.value += shift;
        self
    }
}

impl Mul<f64> for &Dual {
    type Output = Dual;
    fn mul(self, factor: f64) -> Dual {
        self.map(self.value * factor, factor)
    }
}

/// A point of the plane, or a difference of two.
#[derive(Clone, Debug, Default)]
pub(super) struct DualPoint(pub [Dual; 2]);

impl DualPoint {
    pub fn on_circle(angle: &Dual) -> Self {
        let (sin, cos) = angle.value.sin_cos();
        Self([angle.map(cos, -sin), angle.map(sin, cos)])
    }

    pub fn value(&self) -> [f64; 2] {
        [self.0[0].value, self.0[1].value]
    }

    /// The length. At zero, where it has no gradient, it counts as constant.
    pub fn norm(&self) -> Dual {
        let [x, y] = &self.0;
        let norm = x.value.hypot(y.value);
        if norm < NEGLIGIBLE {
            return Dual::constant(norm);
        }
        Dual::chain(norm, (x, x.value / norm), (y, y.value / norm))
    }

    /// The polar angle of a point of the unit circle.
    pub fn angle(&self) -> Dual {
        let [x, y] = &self.0;
        Dual::chain(y.value.atan2(x.value), (x, -y.value), (y, x.value))
    }
}

impl Sub for &DualPoint {
    type Output = DualPoint;
    fn sub(self, other: Self) -> DualPoint {
        DualPoint([0, 1].map(|axis| &self.0[axis] - &other.0[axis]))
    }
}
