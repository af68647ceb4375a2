//! A local optimiser for the best point: Newton's method in a trust region, on Taylor models of the
//! second degree.

use super::BranchAndBound;
use super::peak::Peak;
use crate::kernel::enclosure::{Stop, Subbox};
use crate::prove::back_end::BackEnd;
use crate::prove::probe::affordable_degree;
use crate::prove::simple::grain;
use rug::Rational;

const MOST_STEPS: usize = 200;
/// Half the width of the region is `2^-level`. The climb starts at the first level, and ends past
/// the last.
const FIRST_LEVEL: u32 = 4;
const LAST_LEVEL: u32 = 30;

impl<A: BackEnd> BranchAndBound<'_, A> {
    /// Climbs from the witness, in at most this many steps.
    pub(super) fn climb(&mut self, steps: usize) -> Result<(), Stop> {
        let (tape, mut level) = (self.probe.tape, FIRST_LEVEL);
        if affordable_degree(self.modeller.tape, self.tree.dimension, 2) != Some(2) {
            return Ok(());
        }
        for _ in 0..steps.min(MOST_STEPS) {
            let region = region(&self.witness, level);
            let before = self.goal.best.clone();
            let modelled = self.modeller.model(&region, 2, false)?.ok();
            if let Some(peak) = modelled
                .as_ref()
                .and_then(|modelled| Peak::of(self.modeller.tape, modelled))
            {
                let point = peak.point_in(&region);
                let values = tape.evaluate(&tape.point(&point))?;
                if values.out_of_domain.is_none() {
                    self.consider(&tape.output(&values, 0, 0).to_interval(), || point);
                }
            }
            level = if self.goal.best > before {
                (level - 1).max(FIRST_LEVEL)
            } else {
                level + 3
            };
            if level > LAST_LEVEL {
                break;
            }
        }
        Ok(())
    }
}

/// The part of the cube within about `2^-level` of a point, with short decimals for ends.
fn region(point: &[Rational], level: u32) -> Subbox {
    let radius = Rational::from(1) >> level;
    let grain = grain(&radius, 2);
    let end = |x: Rational| ((x / &grain).round() * &grain).clamp(&0, &1);
    point
        .iter()
        .map(|x| (end((x - &radius).into()), end((x + &radius).into())))
        .collect()
}
