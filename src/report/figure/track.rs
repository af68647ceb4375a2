//! A robot's path in floating point, for drawing.

use std::f64::consts::TAU;

pub(super) type Xy = [f64; 2];

/// A point, and the time at which it is reached.
pub(super) type Timed = (f64, Xy);

/// Bent legs are outlined at points this far apart, unless a track would get more than so many.
const OUTLINE_STEP: f64 = 0.01;
const MOST_OUTLINE_POINTS: usize = 100_000;

pub(super) fn on_circle(angle: f64) -> Xy {
    [libm::cos(angle), libm::sin(angle)]
}

pub(super) fn distance(a: Xy, b: Xy) -> f64 {
    libm::hypot(a[0] - b[0], a[1] - b[1])
}

pub(super) fn between(a: Xy, b: Xy, share: f64) -> Xy {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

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

#[derive(Clone, Debug, PartialEq)]
pub(super) enum TrackShape {
    Line(Xy, Xy),
    Arc {
        angle: f64,
        turn: f64,
    },
    /// At least four places, at evenly spaced times.
    Curve(Vec<Xy>),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct TrackSegment {
    pub(super) start: f64,
    pub(super) duration: f64,
    pub(super) shape: TrackShape,
}

impl TrackSegment {
    pub(super) fn end(&self) -> f64 {
        self.start + self.duration
    }

    pub(super) fn after(&self, elapsed: f64) -> Xy {
        let share = if self.duration > 0.0 {
            (elapsed / self.duration).clamp(0.0, 1.0)
        } else {
            1.0
        };
        match &self.shape {
            TrackShape::Line(from, to) => between(*from, *to, share),
            TrackShape::Arc { angle, turn } => on_circle(angle + turn * share * self.duration),
            // The cubic through the four nearest places, by Neville's scheme: zooms need nine digits.
            TrackShape::Curve(places) => {
                let position = share * (places.len() - 1) as f64;
                let first = (position as usize).saturating_sub(1).min(places.len() - 4);
                let mut near = [0, 1, 2, 3].map(|i| places[first + i]);
                for reach in 1..4 {
                    for i in 0..4 - reach {
                        near[i] = between(
                            near[i],
                            near[i + 1],
                            (position - (first + i) as f64) / reach as f64,
                        );
                    }
                }
                near[0]
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Track {
    pub(super) name: String,
    /// The moves up to the first that cannot be made.
    pub(super) strides: Vec<TrackSegment>,
}

impl Track {
    pub(super) fn end(&self) -> f64 {
        self.strides.last().map_or(0.0, TrackSegment::end)
    }

    pub(super) fn at(&self, time: f64) -> Xy {
        let begun = self.strides.partition_point(|stride| stride.start <= time);
        self.strides[..begun]
            .last()
            .map_or([0.0; 2], |stride| stride.after(time - stride.start))
    }

    /// The strides that overlap these times.
    pub(super) fn during(&self, [from, to]: [f64; 2]) -> &[TrackSegment] {
        let begun = &self.strides[..self.strides.partition_point(|stride| stride.start <= to)];
        &begun[begun.partition_point(|stride| stride.end() < from)..]
    }

    /// Points that straight lines may join. Of an arc of many laps, the middle ones are left out.
    pub(super) fn outline(&self) -> Vec<Timed> {
        let most_steps = (MOST_OUTLINE_POINTS / self.strides.len().max(1)).max(2);
        let mut points = vec![(0.0, [0.0; 2])];
        for stride in &self.strides {
            let (shown, steps) = match stride.shape {
                TrackShape::Line(..) => (stride.duration, 1),
                TrackShape::Arc { .. } if stride.duration > 3.0 * TAU => {
                    (2.0 * TAU + stride.duration % TAU, most_steps)
                }
                _ => (stride.duration, most_steps),
            };
            let skipped = |elapsed: f64| {
                if elapsed > 2.0 * TAU {
                    stride.duration - shown
                } else {
                    0.0
                }
            };
            let times = spaced(
                [0.0, shown],
                ((shown / OUTLINE_STEP) as usize).clamp(1, steps),
            )
            .skip(1);
            points.extend(times.map(|elapsed| {
                (
                    stride.start + elapsed + skipped(elapsed),
                    stride.after(elapsed),
                )
            }));
        }
        points
    }
}
