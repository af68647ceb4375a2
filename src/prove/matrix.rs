//! The little linear algebra that hints need, in doubles.

pub(super) type Matrix = Vec<Vec<f64>>;

pub(super) fn dot(x: &[f64], y: &[f64]) -> f64 {
    x.iter().zip(y).map(|(x, y)| x * y).sum()
}

/// The rows of the lower triangle `L` with `L L^T = matrix`, if the matrix is positive definite.
pub(super) fn cholesky(matrix: &Matrix) -> Option<Matrix> {
    let mut rows: Matrix = Vec::new();
    for (i, entries) in matrix.iter().enumerate() {
        let mut row = Vec::new();
        for (j, above) in rows.iter().enumerate() {
            row.push((entries[j] - dot(&row, above)) / above[j]);
        }
        let pivot =
            Some(entries[i] - dot(&row, &row)).filter(|&pivot| pivot > 1e-15 * entries[i].abs())?;
        row.push(pivot.sqrt());
        rows.push(row);
    }
    Some(rows)
}

/// Solves `L L^T x = right_side`.
pub(super) fn solve(factor: &Matrix, right_side: &[f64]) -> Vec<f64> {
    let mut x = Vec::new();
    for (row, entry) in factor.iter().zip(right_side) {
        x.push((entry - dot(row, &x)) / row[x.len()]);
    }
    for i in (0..x.len()).rev() {
        x[i] = (x[i] - (i + 1..x.len()).map(|j| factor[j][i] * x[j]).sum::<f64>()) / factor[i][i];
    }
    x
}
