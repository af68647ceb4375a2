//! Second-order cone programmes over linear forms, solved by `clarabel`.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT};
use std::time::Instant;

use super::dual::{Dual, DualPoint};

/// Constraints on the changes of the variables. Each `Dual` stands for its linear prediction.
#[derive(Default)]
pub(super) struct Programme {
    rows: Vec<usize>,
    columns: Vec<usize>,
    entries: Vec<f64>,
    values: Vec<f64>,
    cones: Vec<SupportedConeT<f64>>,
}

impl Programme {
    fn row(&mut self, form: &Dual) {
        for &(column, slope) in &form.slopes {
            self.rows.push(self.values.len());
            self.columns.push(column);
            self.entries.push(-slope);
        }
        self.values.push(form.value);
    }

    /// Requires `form >= 0`.
    pub fn nonnegative(&mut self, form: &Dual) {
        self.row(form);
        self.cones.push(SupportedConeT::NonnegativeConeT(1));
    }

    /// Requires `|vector| <= limit`.
    pub fn within(&mut self, vector: &DualPoint, limit: &Dual) {
        self.row(limit);
        self.row(&vector.0[0]);
        self.row(&vector.0[1]);
        self.cones.push(SupportedConeT::SecondOrderConeT(3));
    }

    /// The changes `x` that minimise `x[objective] + sum(damping[i] * x[i]^2) / 2` to `accuracy`.
    pub fn minimise(
        self,
        objective: usize,
        damping: Vec<f64>,
        accuracy: f64,
        deadline: Option<Instant>,
    ) -> Option<Vec<f64>> {
        let (height, width) = (self.values.len(), damping.len());
        let diagonal = (0..width).collect();
        let quadratic = CscMatrix::new(width, width, (0..=width).collect(), diagonal, damping);
        let mut linear = vec![0.0; width];
        linear[objective] = 1.0;
        let matrix =
            CscMatrix::new_from_triplets(height, width, self.rows, self.columns, self.entries);
        let settings = DefaultSettings {
            verbose: false,
            max_iter: 60,
            time_limit: deadline.map_or(f64::INFINITY, |end| {
                end.saturating_duration_since(Instant::now()).as_secs_f64()
            }),
            tol_gap_abs: accuracy,
            tol_feas: accuracy,
            equilibrate_enable: false,
            iterative_refinement_enable: accuracy < 1e-6,
            ..DefaultSettings::default()
        };
        let (values, cones) = (&self.values, &self.cones);
        let mut solver =
            DefaultSolver::new(&quadratic, &linear, &matrix, values, cones, settings).ok()?;
        solver.solve();
        // A solution short of full accuracy may still be a good step, and its cost will tell.
        let usable = !matches!(
            solver.solution.status,
            SolverStatus::PrimalInfeasible | SolverStatus::AlmostPrimalInfeasible
        );
        let changes = solver.solution.x;
        (usable && changes.iter().all(|x| x.is_finite())).then_some(changes)
    }
}
