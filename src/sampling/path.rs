//! A robot's legs in floating point, and its place at any time.

use super::plane::{Xy, between, on_circle, to_double, to_xy};
use crate::kernel::check::{LegShape, Sampler};
use crate::kernel::model::{CurveMove, Turn};

/// The kernel is asked for places on a curve about this far apart in time, within these limits on
/// the number of steps. Interpolation needs at least three.
const CURVE_STEP: f64 = 0.002;
const FEWEST_CURVE_STEPS: u32 = 3;
const MOST_CURVE_STEPS: u32 = 2000;

/// A [`LegShape`] in doubles.
#[derive(Clone, Debug)]
pub(crate) enum FloatShape {
    Rest,
    Line,
    Arc {
        angle: f64,
        turn: Turn,
        length: f64,
    },
    Curve {
        written: CurveMove,
        /// At evenly spaced times, from the start of the leg to its end.
        places: Vec<Xy>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct FloatLeg {
    pub(crate) start: f64,
    pub(crate) duration: f64,
    pub(crate) from: Xy,
    pub(crate) to: Xy,
    pub(crate) shape: FloatShape,
}

impl FloatLeg {
    /// `None` unless the move is shown to be possible, and its numbers fit in doubles.
    pub(crate) fn sample(sampler: &mut impl Sampler, robot: usize, index: usize) -> Option<Self> {
        let leg = sampler.leg(robot, index).ok()?;
        let duration = to_double(&leg.duration)?;
        let shape = match leg.shape {
            LegShape::Rest => FloatShape::Rest,
            LegShape::Line => FloatShape::Line,
            LegShape::Arc {
                angle,
                turn,
                length,
            } => FloatShape::Arc {
                angle: to_double(&angle)?,
                turn,
                length: to_double(&length)?,
            },
            LegShape::Curve(written) => {
                let steps =
                    ((duration / CURVE_STEP) as u32).clamp(FEWEST_CURVE_STEPS, MOST_CURVE_STEPS);
                let place = |step| {
                    let place = sampler.place_at_fraction(robot, index, (step, steps).into());
                    to_xy(&place.ok()?)
                };
                let places = (0..=steps).map(place).collect::<Option<_>>()?;
                FloatShape::Curve { written, places }
            }
        };
        Some(Self {
            start: to_double(&leg.start)?,
            duration,
            from: to_xy(&leg.from)?,
            to: to_xy(&leg.to)?,
            shape,
        })
    }

    pub(crate) fn end(&self) -> f64 {
        self.start + self.duration
    }

    /// The place at the time `elapsed` after the start. Outside the leg, that of its nearer end.
    pub(crate) fn place_after(&self, elapsed: f64) -> Xy {
        let fraction = if self.duration > 0.0 {
            (elapsed / self.duration).clamp(0.0, 1.0)
        } else {
            1.0
        };
        match self.shape {
            FloatShape::Rest | FloatShape::Line => between(self.from, self.to, fraction),
            FloatShape::Arc {
                angle,
                turn,
                length,
            } => on_circle(angle + f64::from(turn.sign()) * fraction * length),
            FloatShape::Curve { ref places, .. } => interpolate(places, fraction),
        }
    }
}

/// The cubic through the nearest four of some evenly spaced places, by Neville's scheme. A line
/// would not give the nine digits that a figure's zoom needs.
fn interpolate(places: &[Xy], fraction: f64) -> Xy {
    let position = fraction * (places.len() - 1) as f64;
    let first = (position as usize).saturating_sub(1).min(places.len() - 4);
    let mut near = [0, 1, 2, 3].map(|i| places[first + i]);
    for degree in 1..4 {
        for i in 0..4 - degree {
            let weight = (position - (first + i) as f64) / degree as f64;
            near[i] = between(near[i], near[i + 1], weight);
        }
    }
    near[0]
}

/// The first legs of a robot, in order. It rests after the last of them.
#[derive(Clone, Debug)]
pub(crate) struct FloatPath {
    pub(crate) name: String,
    pub(crate) legs: Vec<FloatLeg>,
}

impl FloatPath {
    pub(crate) fn end(&self) -> f64 {
        self.legs.last().map_or(0.0, FloatLeg::end)
    }

    pub(crate) fn place_at(&self, time: f64) -> Xy {
        self.begun_by(time)
            .last()
            .map_or([0.0; 2], |leg| leg.place_after(time - leg.start))
    }

    /// The legs that overlap these times.
    pub(crate) fn during(&self, [from, to]: [f64; 2]) -> &[FloatLeg] {
        let begun = self.begun_by(to);
        &begun[begun.partition_point(|leg| leg.end() < from)..]
    }

    fn begun_by(&self, time: f64) -> &[FloatLeg] {
        &self.legs[..self.legs.partition_point(|leg| leg.start <= time)]
    }
}
