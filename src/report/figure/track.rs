//! The line that a robot leaves in a figure, as points with their times.

use crate::sampling::{FloatPath, FloatShape, Xy};
use std::f64::consts::TAU;

/// A point, and the time at which it is reached.
pub(super) type Timed = (f64, Xy);

/// Arcs and curves get points this far apart in time, unless a path would get more than so many.
const OUTLINE_STEP: f64 = 0.01;
const MOST_OUTLINE_POINTS: usize = 100_000;

/// `steps + 1` evenly spaced values, both ends among them.
pub(super) fn spaced([from, to]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> {
    (0..=steps).map(move |step| {
        if step == steps {
            to
        } else {
            from + (to - from) * step as f64 / steps as f64
        }
    })
}

/// Points that straight lines may join. Of an arc of many laps, the middle laps are left out.
pub(super) fn outline(path: &FloatPath) -> Vec<Timed> {
    let most_steps = (MOST_OUTLINE_POINTS / path.legs.len().max(1)).max(2);
    let mut points = vec![(0.0, [0.0; 2])];
    for leg in &path.legs {
        let (shown, steps) = match leg.shape {
            FloatShape::Rest | FloatShape::Line => (leg.duration, 1),
            FloatShape::Arc { .. } if leg.duration > 3.0 * TAU => {
                (2.0 * TAU + leg.duration % TAU, most_steps)
            }
            _ => (leg.duration, most_steps),
        };
        let skipped = |elapsed: f64| {
            if elapsed > 2.0 * TAU {
                leg.duration - shown
            } else {
                0.0
            }
        };
        let steps = ((shown / OUTLINE_STEP) as usize).clamp(1, steps);
        points.extend(spaced([0.0, shown], steps).skip(1).map(|elapsed| {
            let time = leg.start + elapsed + skipped(elapsed);
            (time, leg.place_after(elapsed))
        }));
    }
    points
}
