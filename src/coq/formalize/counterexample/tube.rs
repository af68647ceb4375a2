//! Fits a tube, as in `library/Barrier.v`, around the radial part of a cost-preserving curve.

use super::curve::{CurveFormulas, START_ERROR};
use crate::coq::formalize::grid::DecimalGrid;
use crate::coq::formalize::omission::Omission;
use std::f64::consts::PI;

/// The hints are tried at this many times.
const SAMPLES: u32 = 1000;

/// A tube is this many times as wide as it must be.
const TUBE_SAFETY: f64 = 4.0;

/// As in `library/Barrier.v`.
const UNIT: f64 = 1e-12;

/// A band around a polynomial in time. Its half-width is `radius` at the time `centre`, and grows
/// exponentially at the rate `growth`.
pub(super) struct Tube {
    pub(super) centre: f64,
    /// The polynomial's variable is this many times the time since the centre.
    pub(super) pace: f64,
    /// In multiples of [`UNIT`], the constant one first.
    pub(super) coefficients: Vec<f64>,
    pub(super) radius: f64,
    pub(super) growth: f64,
    /// More than its greatest width.
    pub(super) error: f64,
}

pub(super) fn sample_times([from, to]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(move |step| from + (to - from) * f64::from(step) / f64::from(SAMPLES))
}

/// The polynomial through these points, by Newton's divided differences.
fn interpolate(mut points: Vec<[f64; 2]>) -> Vec<f64> {
    for order in 1..points.len() {
        for i in (order..points.len()).rev() {
            points[i][1] =
                (points[i][1] - points[i - 1][1]) / (points[i][0] - points[i - order][0]);
        }
    }
    let mut coefficients = Vec::new();
    for &[x, difference] in points.iter().rev() {
        coefficients.insert(0, difference);
        for i in 1..coefficients.len() {
            coefficients[i - 1] -= x * coefficients[i];
        }
    }
    coefficients
}

impl Tube {
    /// The narrowest tube around the polynomial that interpolates the radial part at Chebyshev's
    /// points.
    pub(super) fn fit(
        curve: CurveFormulas,
        times @ [start, end]: [f64; 2],
        degree: u32,
        mut radial_part: impl FnMut(f64) -> Result<f64, Omission>,
    ) -> Result<Self, Omission> {
        let (middle, half) = (start.midpoint(end), (end - start) / 2.0);
        let (centre, pace) = (
            DecimalGrid::finer_than(half / 10.0).round(middle),
            half.recip().floor().max(1.0),
        );
        let nodes = (0..=degree)
            .map(|k| middle + half * libm::cos(PI * (f64::from(k) + 0.5) / f64::from(degree + 1)));
        let points = nodes
            .map(|time| Ok([pace * (time - centre), radial_part(time)?]))
            .collect::<Result<_, Omission>>()?;
        let coefficients = interpolate(points)
            .into_iter()
            .map(|value| (value / UNIT).round())
            .collect();
        let mut tube = Self {
            centre,
            pace,
            coefficients,
            radius: 0.0,
            growth: 0.0,
            error: 0.0,
        };
        // The walls must part faster than neighbouring solutions do, by more than the polynomial
        // misses the equation.
        let divergence = |time| {
            slope(
                |radial_part| curve.radial_slope(time, radial_part),
                tube.middle(time).0,
            )
        };
        let growth = sample_times(times)
            .map(divergence)
            .fold(0.0, f64::max)
            .ceil()
            + 2.0;
        let scale = |time: f64| libm::exp(growth * (time - centre));
        let needed = |time| {
            let (middle, middle_slope) = tube.middle(time);
            (middle_slope - curve.radial_slope(time, middle)).abs()
                / (growth - divergence(time))
                / scale(time)
        };
        let at_start =
            ((radial_part(start)? - tube.middle(start).0).abs() + START_ERROR) / scale(start);
        let radius = TUBE_SAFETY
            * sample_times(times)
                .map(needed)
                .chain([at_start])
                .max_by(f64::total_cmp)
                .unwrap_or_default();
        (tube.radius, tube.growth, tube.error) = (radius, growth, 1.25 * radius * scale(end));
        Ok(tube)
    }

    /// The polynomial's value and slope.
    pub(super) fn middle(&self, time: f64) -> (f64, f64) {
        let x = self.pace * (time - self.centre);
        let step = |(value, slope): (f64, f64), next: &f64| (value * x + next, slope * x + value);
        let (value, slope) = self.coefficients.iter().rev().fold((0.0, 0.0), step);
        (UNIT * value, UNIT * self.pace * slope)
    }
}

pub(super) fn slope(f: impl Fn(f64) -> f64, x: f64) -> f64 {
    const STEP: f64 = 1e-6;
    (f(x + STEP) - f(x - STEP)) / (2.0 * STEP)
}
