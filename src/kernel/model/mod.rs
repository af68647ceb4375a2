//! Moves, coverage and cost: what a claim about a strategy obliges. Trusted.

mod coverage;
mod curve;
mod evacuation;
mod laps;
mod leg;
mod order;
mod phase;
mod point;
mod robot;
mod sweep;

pub(crate) use coverage::{Find, first_visits};
pub(crate) use curve::{Curve, CurveEnd, CurveMove};
pub(crate) use evacuation::{Evacuation, Measure};
pub(crate) use laps::{Estimates, Estimator};
pub(crate) use leg::{Leg, Motion, Turn};
pub(crate) use phase::{Phase, Stretch};
pub(crate) use point::Point;
pub(crate) use robot::{Move, Robot, Strategy};
