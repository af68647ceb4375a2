//! From a strategy to a local minimum, on finer and finer grids.

use super::descent::{Candidate, Descent};

/// The grids, as times between corners, on which the constants find their region.
const COARSE_GRIDS: [f64; 3] = [0.4, 0.2, 0.1];
const COARSE_GAIN: f64 = 1e-5;

/// A descent can stall at a kink that a new grid removes, so the coarse grids are gone through
/// again.
const MAX_COARSE_ROUNDS: usize = 20;

/// A given path with more corners than this is only a first guess for the grids.
const MAX_GIVEN_CORNERS: usize = 300;

/// Each round of refinement halves the hops, and so quarters what a polyline loses to a curve.
const MAX_REFINEMENTS: usize = 8;

impl Descent<'_> {
    /// A local minimum, to well within `tolerance`, with as many corners as that takes.
    pub fn refine(&self, start: Candidate, tolerance: f64) -> Candidate {
        let fine = tolerance / 50.0;
        if start.design.stretches.is_empty() {
            return self.settle(start, fine);
        }
        let mut current = self.on_coarse_grids(start.clone());
        for _ in 1..MAX_COARSE_ROUNDS {
            let before = current.cost;
            current = self.on_coarse_grids(current.clone()).or_better(current);
            if before - current.cost < COARSE_GAIN {
                break;
            }
        }
        if start.design.corners() <= MAX_GIVEN_CORNERS {
            current = current.or_better(start);
        }
        let mut stalled = 0;
        for _ in (0..MAX_REFINEMENTS).take_while(|_| !self.out_of_time()) {
            let before = current.cost;
            let pruned = self.prune(current.clone(), before + fine);
            let Some(finer) = self.subdivide(&pruned.design) else {
                break;
            };
            current = self.descend(finer, fine).or_better(current);
            stalled += u32::from(before - current.cost < tolerance / 5.0);
            if stalled == 2 {
                break;
            }
        }
        current
    }

    fn on_coarse_grids(&self, mut current: Candidate) -> Candidate {
        for spacing in COARSE_GRIDS.into_iter().take_while(|_| !self.out_of_time()) {
            if let Some(grid) = self.regrid(&current.design, spacing) {
                current = self.descend(grid, COARSE_GAIN);
            }
        }
        current
    }

    /// Descends again, with the damping reset, for as long as that helps.
    pub(super) fn settle(&self, mut best: Candidate, gain: f64) -> Candidate {
        loop {
            let before = best.cost;
            best = self.descend(best, gain);
            if before - best.cost <= gain {
                return best;
            }
        }
    }
}
