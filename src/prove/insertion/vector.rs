//! The plane in floating point.

use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction, IntegerPoint, ONE, Units};
use std::ops::{Add, Mul, Sub};

pub(crate) fn real(units: Units) -> f64 {
    units as f64 / ONE as f64
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vector {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

impl Vector {
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub(crate) fn squared_length(self) -> f64 {
        self.dot(self)
    }

    pub(crate) fn length(self) -> f64 {
        self.squared_length().sqrt()
    }

    /// A quarter turn to the left.
    pub(crate) fn turned(self) -> Self {
        Self {
            x: -self.y,
            y: self.x,
        }
    }
}

impl From<IntegerPoint> for Vector {
    fn from(point: IntegerPoint) -> Self {
        Self {
            x: real(point.x),
            y: real(point.y),
        }
    }
}

impl From<CirclePoint> for Vector {
    fn from(point: CirclePoint) -> Self {
        point.rounded().into()
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            x: self.x + other.x,
            y: self.y + other.y,
        }
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self {
            x: self.x - other.x,
            y: self.y - other.y,
        }
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            x: self.x * factor,
            y: self.y * factor,
        }
    }
}

/// The numerator of the fraction that names a point of the circle, and zero for the anchor.
pub(crate) fn numerator_of(point: Vector) -> i64 {
    let (a, b) = match (point.x > 0.0, point.y < 0.0) {
        (true, true) => (-1.0 - point.x, -point.y),
        (true, false) => (1.0 + point.x, point.y),
        (false, _) => (point.y, 1.0 - point.x),
    };
    ((0.5 - 0.5 * a / (a.abs() + b)) * Fraction::DENOMINATOR as f64).round() as i64
}

/// The point that [`numerator_of`] maps to this number.
pub(crate) fn point_at(numerator: i64) -> Vector {
    let a = 0.5 - numerator as f64 / Fraction::DENOMINATOR as f64;
    let b = 0.5 - a.abs();
    Vector {
        x: a * a - b * b,
        y: 2.0 * a * b,
    } * (1.0 / (a * a + b * b))
}
