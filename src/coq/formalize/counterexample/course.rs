//! The hints for a cost-preserving curve, as in `library/Course.v`: a tube, and windows of time.

use super::curve::{CurveFormulas, Orbit, START_ERROR};
use super::tube::{Tube, sample_times, slope};
use crate::coq::formalize::grid::DecimalGrid;
use crate::coq::formalize::omission::Omission;
use crate::coq::formalize::sampler::RoundingSampler;
use crate::kernel::model::{CurveEnd, CurveMove};
use crate::sampling::distance;

/// The highest degree of a tube's polynomial.
const MOST_DEGREE: u32 = 24;

/// A window is this many times the tube's error, divided by the slope of the gap.
const WINDOW_SAFETY: f64 = 50.0;

pub(super) struct CurveHints {
    /// Of the followed robot, and then of the two that the curve is to be equidistant from, if any.
    pub(super) orbits: Vec<Orbit>,
    pub(super) tube: Tube,
    /// A window for each crossing before the one at which the curve ends.
    pub(super) earlier: Vec<[f64; 2]>,
    pub(super) end: [f64; 2],
}

impl CurveHints {
    /// For the curve on a robot's leg of this index. The tube's error is to be at most `tolerance`.
    pub(super) fn of(
        sampler: &mut RoundingSampler,
        (robot, index): (usize, usize),
        step: CurveMove,
        tolerance: f64,
    ) -> Result<Self, Omission> {
        let leg = sampler.leg(robot, index)?;
        let times @ [start, end] = [sampler.round(&leg.start), sampler.round(&leg.end)];
        let named = step
            .named_robots()
            .into_iter()
            .map(|other| Orbit::of(sampler, other, start));
        let orbits = named.collect::<Result<Vec<_>, _>>()?;
        let cost = start + distance(sampler.point(&leg.from), orbits[0].place(start));
        let curve = CurveFormulas {
            followed: orbits[0],
            branch: step.branch.sign().into(),
            cost,
        };
        let mut radial_part =
            |time| Ok(curve.radial_part(time, sampler.place(robot, index, time - start)?));
        let mut tubes = (4..=MOST_DEGREE)
            .step_by(2)
            .map(|degree| Tube::fit(curve, times, degree, &mut radial_part));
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
                    [zero - half, zero + half]
                        .map(|end| DecimalGrid::finer_than(half / 10.0).round(end))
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
    let changes = sample_times(times)
        .zip(sample_times(times).skip(1))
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
