//! A cost-preserving curve in floating point, by the formulas of `library/Curve.v`.
//!
//! Let e be the unit vector from the followed robot to the curve. The *radial part* is the
//! component of e along the radius to that robot. It determines the curve's place, and obeys a
//! differential equation of its own.

use crate::coq::formalize::omission::Omission;
use crate::coq::formalize::sampler::RoundingSampler;
use crate::kernel::check::LegShape;
use crate::sampling::{Xy, on_circle};

/// The start of a curve is known at least this well.
pub(super) const START_ERROR: f64 = 1e-10;

/// A robot's search, while a curve lasts.
#[derive(Clone, Copy)]
pub(super) struct Orbit {
    pub(super) robot: usize,
    pub(super) leg: usize,
    /// The angle that it would have had at time 0.
    phase: f64,
    sign: f64,
    pub(super) until: f64,
}

impl Orbit {
    pub(super) fn of(
        sampler: &mut RoundingSampler,
        robot: usize,
        time: f64,
    ) -> Result<Self, Omission> {
        for index in 0..sampler.strategy.robots[robot].legs.len() {
            let leg = sampler.leg(robot, index)?;
            let (start, until) = (sampler.round(&leg.start), sampler.round(&leg.end));
            if let LegShape::Arc { angle, turn, .. } = &leg.shape
                && start + START_ERROR < time
                && time < until
            {
                let sign = f64::from(turn.sign());
                return Ok(Self {
                    robot,
                    leg: index,
                    phase: sampler.round(angle) - sign * start,
                    sign,
                    until,
                });
            }
        }
        Err(Omission::OutOfReach(
            "a robot that a curve names is not already searching when the curve starts".into(),
        ))
    }

    pub(super) fn place(self, time: f64) -> Xy {
        on_circle(self.phase + self.sign * time)
    }
}

#[derive(Clone, Copy)]
pub(super) struct CurveFormulas {
    pub(super) followed: Orbit,
    pub(super) branch: f64,
    pub(super) cost: f64,
}

impl CurveFormulas {
    pub(super) fn radial_part(self, time: f64, [x, y]: Xy) -> f64 {
        let radius = self.followed.place(time);
        (radius[0] * x + radius[1] * y - 1.0) / (self.cost - time)
    }

    pub(super) fn place(self, time: f64, radial_part: f64) -> Xy {
        let ([x, y], reach) = (self.followed.place(time), self.cost - time);
        let (out, along) = (
            1.0 + reach * radial_part,
            reach * self.followed.sign * (1.0 - radial_part * radial_part).sqrt(),
        );
        [out * x - along * y, out * y + along * x]
    }

    pub(super) fn radial_slope(self, time: f64, radial_part: f64) -> f64 {
        let tangential_part = (1.0 - radial_part * radial_part).sqrt();
        let transverse_speed = (tangential_part * (2.0 - tangential_part)).sqrt();
        tangential_part
            * (1.0
                + (radial_part - self.branch * self.followed.sign * transverse_speed)
                    / (self.cost - time))
    }
}
