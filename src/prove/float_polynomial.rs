//! A Taylor model's polynomial in doubles, for guesses: where it is highest, and where it bends
//! most.

use super::matrix::{self, Matrix};
use super::simple::short;
use crate::kernel::certificate::Exact;
use crate::kernel::enclosure::{HybridInteger, TaylorModel, TaylorModelSpace};
use rug::Float;

/// Without the constant term, and in units of `2^unit`.
pub(super) struct FloatPolynomial<'a> {
    powers: &'a [Vec<usize>],
    variables: usize,
    coefficients: Vec<f64>,
    pub(super) error: f64,
    pub(super) unit: i32,
}

/// An integer over `2^places`.
fn scaled(number: &HybridInteger, places: i32) -> f64 {
    match number {
        HybridInteger::Short(value) => libm::scalbn(*value as f64, -places),
        HybridInteger::Long(value) => {
            let (fraction, exponent) = value.to_f64_exp();
            libm::scalbn(fraction, exponent as i32 - places)
        }
    }
}

impl<'a> FloatPolynomial<'a> {
    pub(super) fn of(model: &TaylorModel, space: &'a TaylorModelSpace) -> Self {
        let sizes = model
            .coefficients
            .iter()
            .skip(1)
            .chain([&model.error])
            .map(HybridInteger::bit_length);
        // An even unit has a square root.
        let unit = (model.unit + sizes.max().unwrap_or(0) as i32) & !1;
        let mut coefficients: Vec<f64> = model
            .coefficients
            .iter()
            .map(|x| scaled(x, unit - model.unit))
            .collect();
        coefficients[0] = 0.0;
        let (powers, variables) = (&space.monomials.powers[..], space.monomials.variables);
        Self {
            powers,
            variables,
            coefficients,
            error: scaled(&model.error, unit - model.unit),
            unit,
        }
    }

    fn terms(&self) -> impl Iterator<Item = (f64, &[usize])> {
        let all = self
            .coefficients
            .iter()
            .zip(self.powers)
            .map(|(&coefficient, powers)| (coefficient, &powers[..]));
        all.filter(|&(coefficient, _)| coefficient != 0.0)
    }

    pub(super) fn value(&self, h: &[f64]) -> f64 {
        if let [x] = h {
            return self
                .coefficients
                .iter()
                .rfold(0.0, |sum, coefficient| sum * x + coefficient);
        }
        let times_power = |product, (&x, &power): (&f64, &usize)| {
            (0..power).fold(product, |product, _| product * x)
        };
        self.terms()
            .map(|(coefficient, powers)| h.iter().zip(powers).fold(coefficient, times_power))
            .sum()
    }

    pub(super) fn slopes(&self) -> Vec<f64> {
        (1..=self.variables)
            .map(|monomial| self.coefficients.get(monomial).copied().unwrap_or(0.0))
            .collect()
    }

    /// For each variable, its share of the terms of at least this degree.
    pub(super) fn weights_from(&self, degree: usize) -> Vec<f64> {
        let mut weights = vec![0.0; self.variables];
        for (coefficient, powers) in self.terms() {
            let total: usize = powers.iter().sum();
            if total >= degree {
                let share = |power: usize| coefficient.abs() * power as f64 / total as f64;
                weights
                    .iter_mut()
                    .zip(powers)
                    .for_each(|(weight, &power)| *weight += share(power));
            }
        }
        weights
    }

    /// The symmetric `M` for which the quadratic terms are `-h M h`.
    fn curvature(&self) -> Matrix {
        let mut matrix = vec![vec![0.0; self.variables]; self.variables];
        let pairs = (0..self.variables).flat_map(|i| (i..self.variables).map(move |j| (i, j)));
        for ((i, j), coefficient) in pairs.zip(self.coefficients.iter().skip(1 + self.variables)) {
            matrix[i][j] -= coefficient / 2.0;
            matrix[j][i] -= coefficient / 2.0;
        }
        matrix
    }

    /// A high point of `[-1, 1]^n`.
    pub(super) fn maximiser(&self) -> Vec<f64> {
        if self.variables == 1 {
            vec![self.maximiser_of_line()]
        } else {
            self.maximiser_of_quadratic()
        }
    }

    /// The best of a grid that is finest near the ends, and then of ever closer neighbours.
    fn maximiser_of_line(&self) -> f64 {
        let highest = |points: &mut dyn Iterator<Item = f64>| {
            points
                .map(|x| (self.value(&[x]), x))
                .max_by(|first, second| first.0.total_cmp(&second.0))
                .map_or(0.0, |top| top.1)
        };
        let count = 4 * self.coefficients.len();
        let spacing = std::f64::consts::PI / count as f64;
        let start = highest(&mut (0..=count).map(|k| libm::cos(k as f64 * spacing)));
        (0..26).fold(start, |x, round| {
            let step = libm::scalbn(spacing, -round);
            highest(
                &mut [x - step, x + step, x]
                    .into_iter()
                    .map(|x| x.clamp(-1.0, 1.0)),
            )
        })
    }

    /// Climbs the terms up to the second degree: along each axis, and then by Newton's step for
    /// those not at an end.
    fn maximiser_of_quadratic(&self) -> Vec<f64> {
        let (slopes, curvature) = (self.slopes(), self.curvature());
        let half_slope = |i: usize, h: &[f64]| slopes[i] / 2.0 - matrix::dot(&curvature[i], h);
        let mut h = vec![0.0; self.variables];
        for _ in 0..self.variables + 2 {
            let before = h.clone();
            for i in 0..self.variables {
                h[i] = 0.0;
                let slope = half_slope(i, &h);
                h[i] = if curvature[i][i] > slope.abs() {
                    slope / curvature[i][i]
                } else {
                    1f64.copysign(slope)
                };
            }
            let inner = inner_variables(&h);
            if let Some(factor) = matrix::cholesky(&restricted(&curvature, &inner, 0.0)) {
                let step = matrix::solve(
                    &factor,
                    &inner.iter().map(|&i| half_slope(i, &h)).collect::<Vec<_>>(),
                );
                let room =
                    |(&i, step): (&usize, &f64)| ((1f64.copysign(*step) - h[i]) / step).abs();
                let fraction = inner.iter().zip(&step).map(room).fold(1.0, f64::min);
                inner
                    .iter()
                    .zip(step)
                    .for_each(|(&i, step)| h[i] = (h[i] + fraction * step).clamp(-1.0, 1.0));
            }
            if h.iter()
                .zip(before)
                .all(|(now, before)| (now - before).abs() < 1e-12)
            {
                break;
            }
        }
        h
    }

    /// Linear forms that are zero at the `maximiser`, and whose squares cancel as much of the
    /// quadratic terms as is concave.
    pub(super) fn squares(&self, maximiser: &[f64], digits: u32) -> Option<Vec<Vec<Exact>>> {
        let curvature = self.curvature();
        let size = curvature
            .iter()
            .flatten()
            .fold(0.0, |size: f64, entry| size.max(entry.abs()));
        let (all, inner): (Vec<usize>, _) =
            ((0..self.variables).collect(), inner_variables(maximiser));
        let choices = [
            (&all, 0.0),
            (&inner, 0.0),
            (&inner, 1e-6),
            (&inner, 1e-3),
            (&inner, 0.03),
        ];
        let (variables, factor) = choices.into_iter().find_map(|(variables, shift)| {
            Some((
                variables,
                matrix::cholesky(&restricted(&curvature, variables, shift * size))?,
            ))
        })?;
        let form = |column: usize| {
            let mut weights = vec![0.0; self.variables];
            (column..variables.len()).for_each(|row| weights[variables[row]] = factor[row][column]);
            let numbers = [-matrix::dot(&weights, maximiser)]
                .into_iter()
                .chain(weights);
            numbers
                .map(|number| short(&(Float::with_val(53, number) << (self.unit / 2)), digits))
                .collect()
        };
        (0..variables.len())
            .map(form)
            .collect::<Option<Vec<_>>>()
            .filter(|forms| !forms.is_empty())
    }
}

fn inner_variables(h: &[f64]) -> Vec<usize> {
    (0..h.len()).filter(|&i| h[i].abs() < 1.0).collect()
}

/// These rows and columns, with `shift` added to the diagonal.
fn restricted(matrix: &Matrix, kept: &[usize], shift: f64) -> Matrix {
    let entry = |i: usize, j: usize| matrix[i][j] + if i == j { shift } else { 0.0 };
    kept.iter()
        .map(|&i| kept.iter().map(|&j| entry(i, j)).collect())
        .collect()
}

/// The position of the largest weight, if any is positive.
pub(super) fn heaviest(weights: &[f64]) -> Option<usize> {
    (0..weights.len())
        .filter(|&i| weights[i] > 0.0)
        .max_by(|&i, &j| weights[i].total_cmp(&weights[j]))
}
