//! Hints for a cost-preserving curve, as in `library/Course.v`: a tube for its lean, and windows for its events.

use crate::coq::formalize::Omission;
use crate::coq::formalize::grid::Grid;
use crate::coq::formalize::survey::{Survey, Xy, distance};
use crate::kernel::model::{CurveEnd, CurveMove, Motion};
use std::f64::consts::PI;

/// The hints are tried at so many times.
const SAMPLES: u32 = 1000;
const MOST_DEGREE: u32 = 24;

/// The start of a curve is known at least this well.
const START_ERROR: f64 = 1e-10;

/// A tube is so many times as wide as it must be, and a window so many times the tube's error over the gap's slope.
const TUBE_SAFETY: f64 = 4.0;
const WINDOW_SAFETY: f64 = 50.0;

/// As in `library/Barrier.v`.
const UNIT: f64 = 1e-12;

/// A robot's search, while a curve lasts.
#[derive(Clone, Copy)]
pub(super) struct Orbit {
    pub(super) robot: usize,
    pub(super) leg: usize,
    /// The angle that it would have had at time 0.
    phase: f64,
    sign: f64,
    until: f64,
}

impl Orbit {
    fn of(survey: &mut Survey, robot: usize, time: f64) -> Result<Self, Omission> {
        for (index, leg) in survey.claim_set.strategy.robots[robot]
            .legs
            .iter()
            .enumerate()
        {
            let (start, until) = (survey.number(leg.start)?, survey.number(leg.end)?);
            if let Motion::Arc {
                angle: Some(angle),
                turn,
            } = leg.motion
                && start + START_ERROR < time
                && time < until
            {
                let sign = f64::from(turn.sign());
                return Ok(Self {
                    robot,
                    leg: index,
                    phase: survey.number(angle)? - sign * start,
                    sign,
                    until,
                });
            }
        }
        Err(Omission::OutOfReach(
            "a robot that a curve names is not already searching when the curve starts".into(),
        ))
    }

    fn place(self, time: f64) -> Xy {
        [libm::cos, libm::sin].map(|wave| wave(self.phase + self.sign * time))
    }
}

/// The formulas of `library/Curve.v`.
#[derive(Clone, Copy)]
struct Curve {
    followed: Orbit,
    branch: f64,
    cost: f64,
}

impl Curve {
    fn lean(self, time: f64, [x, y]: Xy) -> f64 {
        let radius = self.followed.place(time);
        (radius[0] * x + radius[1] * y - 1.0) / (self.cost - time)
    }

    fn place(self, time: f64, lean: f64) -> Xy {
        let ([x, y], reach) = (self.followed.place(time), self.cost - time);
        let (out, along) = (
            1.0 + reach * lean,
            reach * self.followed.sign * (1.0 - lean * lean).sqrt(),
        );
        [out * x - along * y, out * y + along * x]
    }

    fn lean_slope(self, time: f64, lean: f64) -> f64 {
        let ahead = (1.0 - lean * lean).sqrt();
        let aside = (ahead * (2.0 - ahead)).sqrt();
        ahead * (1.0 + (lean - self.branch * self.followed.sign * aside) / (self.cost - time))
    }
}

pub(super) struct Tube {
    pub(super) centre: f64,
    /// The polynomial's variable is this many times the time since the centre.
    pub(super) pace: f64,
    /// Whole numbers of [`UNIT`], the constant one first.
    pub(super) coefficients: Vec<f64>,
    pub(super) radius: f64,
    pub(super) growth: f64,
    /// More than its greatest width.
    pub(super) error: f64,
}

fn spaced([from, to]: [f64; 2]) -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(move |step| from + (to - from) * f64::from(step) / f64::from(SAMPLES))
}

/// The polynomial through these points, by Newton's divided differences.
fn interpolate(mut points: Vec<[f64; 2]>) -> Vec<f64> {
    for order in 1..points.len() {
        for i in (order..points.len()).rev() {
            points[i][1] =
                (points[i][1] - points[i - 1][1]) / (points[i][0] - points[i - order][0]);
        }
    }
    let mut coefficients = Vec::new();
    for &[x, difference] in points.iter().rev() {
        coefficients.insert(0, difference);
        for i in 1..coefficients.len() {
            coefficients[i - 1] -= x * coefficients[i];
        }
    }
    coefficients
}

impl Tube {
    /// The narrowest about the polynomial that meets the lean at Chebyshev's points.
    fn fit(
        curve: Curve,
        times @ [start, end]: [f64; 2],
        degree: u32,
        mut lean: impl FnMut(f64) -> Result<f64, Omission>,
    ) -> Result<Self, Omission> {
        let (middle, half) = (start.midpoint(end), (end - start) / 2.0);
        let (centre, pace) = (
            Grid::finer_than(half / 10.0).round(middle),
            half.recip().floor().max(1.0),
        );
        let nodes = (0..=degree)
            .map(|k| middle + half * libm::cos(PI * (f64::from(k) + 0.5) / f64::from(degree + 1)));
        let points = nodes
            .map(|time| Ok([pace * (time - centre), lean(time)?]))
            .collect::<Result<_, Omission>>()?;
        let coefficients = interpolate(points)
            .into_iter()
            .map(|value| (value / UNIT).round())
            .collect();
        let mut tube = Self {
            centre,
            pace,
            coefficients,
            radius: 0.0,
            growth: 0.0,
            error: 0.0,
        };
        // The walls must part faster than neighbouring solutions do, by more than the polynomial misses the equation.
        let parting = |time| slope(|lean| curve.lean_slope(time, lean), tube.middle(time).0);
        let growth = spaced(times).map(parting).fold(0.0, f64::max).ceil() + 2.0;
        let scale = |time: f64| libm::exp(growth * (time - centre));
        let needed = |time| {
            let (middle, middle_slope) = tube.middle(time);
            (middle_slope - curve.lean_slope(time, middle)).abs()
                / (growth - parting(time))
                / scale(time)
        };
        let at_start = ((lean(start)? - tube.middle(start).0).abs() + START_ERROR) / scale(start);
        let radius = TUBE_SAFETY
            * spaced(times)
                .map(needed)
                .chain([at_start])
                .max_by(f64::total_cmp)
                .unwrap_or_default();
        (tube.radius, tube.growth, tube.error) = (radius, growth, 1.25 * radius * scale(end));
        Ok(tube)
    }

    /// The polynomial's value and slope.
    fn middle(&self, time: f64) -> (f64, f64) {
        let x = self.pace * (time - self.centre);
        let step = |(value, slope): (f64, f64), next: &f64| (value * x + next, slope * x + value);
        let (value, slope) = self.coefficients.iter().rev().fold((0.0, 0.0), step);
        (UNIT * value, UNIT * self.pace * slope)
    }
}

fn slope(f: impl Fn(f64) -> f64, x: f64) -> f64 {
    const STEP: f64 = 1e-6;
    (f(x + STEP) - f(x - STEP)) / (2.0 * STEP)
}

pub(super) struct Course {
    pub(super) orbits: Vec<Orbit>,
    pub(super) tube: Tube,
    /// The crossings before the one at which the curve ends.
    pub(super) earlier: Vec<[f64; 2]>,
    pub(super) end: [f64; 2],
}

impl Course {
    /// For the curve on a robot's leg of this index. The tube's error is to be at most `tolerance`.
    pub(super) fn of(
        survey: &mut Survey,
        (robot, index): (usize, usize),
        step: CurveMove,
        tolerance: f64,
    ) -> Result<Self, Omission> {
        let leg = survey.claim_set.strategy.robots[robot].leg(index);
        let times @ [start, end] = [survey.number(leg.start)?, survey.number(leg.end)?];
        let named = step
            .named_robots()
            .into_iter()
            .map(|other| Orbit::of(survey, other, start));
        let orbits = named.collect::<Result<Vec<_>, _>>()?;
        let cost = start + distance(survey.point(leg.from)?, orbits[0].place(start));
        let curve = Curve {
            followed: orbits[0],
            branch: step.branch.sign().into(),
            cost,
        };
        let mut lean = |time| Ok(curve.lean(time, survey.place(robot, index, time - start)?));
        let mut tubes = (4..=MOST_DEGREE)
            .step_by(2)
            .map(|degree| Tube::fit(curve, times, degree, &mut lean));
        let tube = tubes.find(|tube| tube.as_ref().map_or(true, |tube| tube.error <= tolerance));
        let tube = tube.ok_or_else(|| {
            Omission::OutOfReach("no polynomial is close enough to a curve".into())
        })??;

        let (earlier, end) = match step.end {
            CurveEnd::Time(_) => (Vec::new(), [end - START_ERROR, end + START_ERROR]),
            CurveEnd::Equidistant { count, .. } => {
                let gap = |time| {
                    let place = curve.place(time, tube.middle(time).0);
                    distance(place, orbits[1].place(time)) - distance(place, orbits[2].place(time))
                };
                let window = |zero: f64| {
                    let half = WINDOW_SAFETY * tube.error / slope(gap, zero).abs();
                    [zero - half, zero + half].map(|end| Grid::finer_than(half / 10.0).round(end))
                };
                let last = window(end);
                let earlier: Vec<[f64; 2]> = zeros(gap, [start, last[0]]).map(window).collect();
                let ends = [start]
                    .into_iter()
                    .chain(earlier.iter().chain([&last]).flatten().copied());
                if earlier.len() + 1 != count || !ends.is_sorted_by(|a, b| a < b) {
                    return Err(Omission::OutOfReach(
                        "the crossings of a curve are too close to tell apart".into(),
                    ));
                }
                (earlier, last)
            }
        };
        if orbits
            .iter()
            .any(|orbit| orbit.until <= end[1] + START_ERROR)
        {
            return Err(Omission::OutOfReach(
                "a curve ends together with the search of a robot that it names".into(),
            ));
        }
        Ok(Self {
            orbits,
            tube,
            earlier,
            end,
        })
    }
}

/// Where `f` changes sign between two samples.
fn zeros(f: impl Fn(f64) -> f64 + Copy, times: [f64; 2]) -> impl Iterator<Item = f64> {
    let changes = spaced(times)
        .zip(spaced(times).skip(1))
        .filter(move |&(a, b)| (f(a) < 0.0) != (f(b) < 0.0));
    changes.map(move |(mut a, mut b)| {
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = a.midpoint(b);
            *(if (f(middle) < 0.0) == (f(a) < 0.0) {
                &mut a
            } else {
                &mut b
            }) = middle;
        }
        a
    })
}
