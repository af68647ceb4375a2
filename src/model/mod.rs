//! Moves, coverage and cost: what a claim about a strategy obliges. Trusted.

mod cost;
mod coverage;
mod curve;
mod path;
mod point;

pub(crate) use cost::{Phase, Stretch, phases};
pub(crate) use coverage::{Find, first_visits};
pub(crate) use curve::{Curve, CurveEnd, CurveMove};
pub(crate) use path::{Leg, Motion, Move, Robot, Strategy};
pub(crate) use point::Point;
