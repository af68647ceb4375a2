//! Chooses the exit of a counterexample.

use crate::coq::formalize::bound::CoqBound;
use crate::coq::formalize::grid::DecimalGrid;
use crate::coq::formalize::omission::Omission;
use crate::coq::formalize::sampler::RoundingSampler;
use crate::coq::shared::CoqExpression;
use crate::kernel::check::LegShape;

/// With a smaller excess of the cost over the bound, the errors in the roots would decide.
pub(super) const LEAST_EXCESS: f64 = 1e-7;

/// The share of the excess by which the exit may move.
const SHIFT: f64 = 1.0 / 16.0;

pub(super) struct CostlyExit {
    pub(super) angle: CoqExpression,
    /// A time at which nobody has found the exit, and the leaver is already too far from it.
    pub(super) horizon: f64,
    /// By how much the cost exceeds the bound.
    pub(super) excess: f64,
}

/// The kernel's worst exit, moved away from the ends of its arc and rounded.
pub(super) fn choose(
    sampler: &mut RoundingSampler,
    finder: usize,
    time: f64,
    bound: &CoqBound,
) -> Result<CostlyExit, Omission> {
    let excess = (sampler.cost.lo().clone() - &bound.above).to_f64().min(1.0);
    if excess < LEAST_EXCESS {
        return Err(Omission::OutOfReach(format!(
            "the cost exceeds the bound by less than {LEAST_EXCESS:e}"
        )));
    }
    for find in sampler
        .finds
        .clone()
        .into_iter()
        .filter(|find| find.robot == finder)
    {
        let leg = sampler.leg(finder, find.leg)?;
        let (from, to) = (sampler.round(&find.from), sampler.round(&find.to));
        let shift = (SHIFT * excess).min((to - from) / 4.0);
        if let LegShape::Arc {
            angle: first, turn, ..
        } = &leg.shape
            && (from - shift..to + shift).contains(&time)
            && shift >= SHIFT * LEAST_EXCESS
        {
            let time = time.clamp(from + shift, to - shift);
            let angle =
                sampler.round(first) + f64::from(turn.sign()) * (time - sampler.round(&leg.start));
            let grid = DecimalGrid::finer_than(shift / 4.0);
            let horizon = grid.round(time - shift / 2.0);
            return Ok(CostlyExit {
                angle: grid.literal(grid.ticks(angle.rem_euclid(std::f64::consts::TAU))),
                horizon,
                excess,
            });
        }
    }
    Err(Omission::OutOfReach(
        "the exit lies on too short an arc".into(),
    ))
}
