//! A system on a box as linear equations with a blur, and the weights that make most of them.

use crate::kernel::certificate::Exact;
use crate::kernel::enclosure::{Interval, Tape, TaylorModelled};
use crate::prove::float_polynomial::FloatPolynomial;
use crate::prove::matrix::{self, Matrix};
use crate::prove::probe::midpoint;
use crate::prove::simple::short;
use rug::{Float, Rational};

/// Least squares with weights from the last answer come near to least absolute values in this many
/// rounds.
const REWEIGHTINGS: usize = 6;
/// The kernel also cancels terms that are not linear, so a sum is worth trying at this share of its
/// spread.
const PROMISING: f64 = 0.8;

/// Each equation is scaled so that its slopes and its blur have the length 1 together.
#[derive(Default)]
pub(super) struct Linearised {
    slopes: Matrix,
    /// With the middle of what is not linear.
    constants: Vec<f64>,
    /// The radius of what is not linear.
    pub(super) blurs: Vec<f64>,
    /// What each equation was divided by.
    scales: Vec<Float>,
}

impl Linearised {
    pub(super) fn of(tape: &Tape<Interval>, modelled: &TaylorModelled) -> Option<Self> {
        let (space, mut linearised) = (&modelled.space, Self::default());
        for &output in &tape.outputs {
            let model = modelled.models[output].as_ref()?;
            let (polynomial, nonlinear) = (
                FloatPolynomial::of(model, space),
                space.nonlinear_part(model),
            );
            let in_units = |value: Float| (value >> polynomial.unit).to_f64();
            let (slopes, blur) = (polynomial.slopes(), in_units(nonlinear.width()) / 2.0);
            let length = (matrix::dot(&slopes, &slopes) + blur * blur)
                .sqrt()
                .max(f64::MIN_POSITIVE);
            linearised
                .slopes
                .push(slopes.iter().map(|slope| slope / length).collect());
            linearised
                .constants
                .push(in_units(midpoint(&nonlinear) + space.coefficient(model, 0).lo()) / length);
            linearised.blurs.push(blur / length);
            linearised
                .scales
                .push(Float::with_val(53, length) << polynomial.unit);
        }
        Some(linearised)
    }

    /// For each variable, the weights that leave least of the other variables and of the blurs, by
    /// least squares. Without blurs these are the rows of the inverse.
    pub(super) fn solving_rows(&self) -> Option<Vec<Vec<Exact>>> {
        let ones = vec![1.0; self.slopes.len()];
        let factor = self.normal_equations(&ones, &ones)?;
        (0..self.slopes.len())
            .map(|variable| self.written(&matrix::solve(&factor, &self.column(variable))))
            .collect()
    }

    /// Weights whose sum of the equations has a constant that outweighs all else, or nearly, if
    /// such are found.
    pub(super) fn excluding_row(&self) -> Option<Vec<Exact>> {
        let size = self.slopes.len();
        let (mut of_variables, mut of_blurs) = (vec![1.0; size], vec![1.0; size]);
        for _ in 0..REWEIGHTINGS {
            let weights = matrix::solve(
                &self.normal_equations(&of_variables, &of_blurs)?,
                &self.constants,
            );
            let slopes: Vec<f64> = (0..size)
                .map(|variable| matrix::dot(&weights, &self.column(variable)).abs())
                .collect();
            let blurs: Vec<f64> = weights
                .iter()
                .zip(&self.blurs)
                .map(|(weight, blur)| weight.abs() * blur)
                .collect();
            let spread: f64 = slopes.iter().chain(&blurs).sum();
            if matrix::dot(&weights, &self.constants) > spread * PROMISING {
                return self.written(
                    &weights
                        .iter()
                        .map(|weight| weight / spread)
                        .collect::<Vec<_>>(),
                );
            }
            let reweighted = |sizes: Vec<f64>| {
                sizes
                    .into_iter()
                    .map(|size| 1.0 / (size / spread + 0.01))
                    .collect()
            };
            (of_variables, of_blurs) = (reweighted(slopes), reweighted(blurs));
        }
        None
    }

    fn column(&self, variable: usize) -> Vec<f64> {
        self.slopes.iter().map(|slopes| slopes[variable]).collect()
    }

    /// The Cholesky factor of the form that squares, and so weights, a sum's slopes and blurs.
    fn normal_equations(&self, of_variables: &[f64], of_blurs: &[f64]) -> Option<Matrix> {
        let size = self.slopes.len();
        let entry = |i: usize, j: usize| {
            let of_slopes: f64 = (0..size)
                .map(|k| self.slopes[i][k] * self.slopes[j][k] * of_variables[k])
                .sum();
            of_slopes
                + if i == j {
                    (self.blurs[i].powi(2) + 1e-14) * of_blurs[i]
                } else {
                    0.0
                }
        };
        matrix::cholesky(
            &(0..size)
                .map(|i| (0..size).map(|j| entry(i, j)).collect())
                .collect(),
        )
    }

    /// Weights for the equations as they were, with as many digits as their cancelling needs.
    fn written(&self, weights: &[f64]) -> Option<Vec<Exact>> {
        let largest = weights
            .iter()
            .fold(1.0, |largest: f64, weight| largest.max(weight.abs()));
        let digits = 4 + libm::log10(largest).min(13.0) as u32;
        let written = |(weight, scale): (&f64, &Float)| match weight.abs() < 1e-5 {
            true => Some(Exact(Rational::new())),
            false => short(&(Float::with_val(53, weight) / scale), digits),
        };
        weights.iter().zip(&self.scales).map(written).collect()
    }
}
