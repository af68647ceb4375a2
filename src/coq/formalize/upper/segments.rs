//! A robot's path as lines and arcs, in floating point.

use crate::coq::formalize::omission::Omission;
use crate::coq::formalize::sampler::RoundingSampler;
use crate::kernel::check::LegShape;
use crate::sampling::{Xy, distance};
use crate::sorting::SharedSort;

/// The limits on the number of lines that stand for a curve.
const FEWEST_LINES: u32 = 8;
const MOST_LINES: usize = 20_000;

/// A stretch of a robot's path. Angles count full turns.
pub(super) enum PathSegment {
    Line {
        end: f64,
        to: Xy,
    },
    Arc {
        start: f64,
        end: f64,
        from: f64,
        sign: i8,
        /// The intervals of time in which the robot is on new ground.
        searched: Vec<[f64; 2]>,
    },
}

/// The robot's path until `horizon`. Its curves become lines that stray by about `tolerance`, which
/// may be infinite.
pub(super) fn up_to(
    sampler: &mut RoundingSampler,
    robot: usize,
    horizon: f64,
    tolerance: f64,
) -> Result<Vec<PathSegment>, Omission> {
    let mut searched = vec![Vec::new(); sampler.strategy.robots[robot].legs.len()];
    for find in sampler
        .finds
        .clone()
        .into_iter()
        .filter(|find| find.robot == robot)
    {
        searched[find.leg].push([sampler.round(&find.from), sampler.round(&find.to)]);
    }
    let mut segments = Vec::new();
    for (index, mut searched) in searched.into_iter().enumerate() {
        let leg = sampler.leg(robot, index)?;
        let start = sampler.time_up_to(&leg.start, horizon);
        let end = sampler.time_up_to(&leg.end, horizon);
        if start == horizon && searched.is_empty() {
            continue;
        }
        if let LegShape::Arc { angle, turn, .. } = &leg.shape {
            searched.shared_sort_by(|a, b| a[0].total_cmp(&b[0]));
            segments.push(PathSegment::Arc {
                start,
                end,
                from: sampler.turns(angle),
                sign: turn.sign(),
                searched,
            });
            continue;
        }
        // Close to the horizon, the move may be over by a rounding error, and its formula not hold.
        let is_cut = sampler.time_up_to(&leg.end, horizon.next_up() + 4.0 * sampler.error)
            > horizon + 2.0 * sampler.error;
        let to = if is_cut {
            sampler.place(robot, index, end - start)?
        } else {
            sampler.point(&leg.to)
        };
        if matches!(leg.shape, LegShape::Curve(_)) && end - start > tolerance {
            let ends = [(0.0, sampler.point(&leg.from)), (end - start, to)];
            let corners = corners(ends, tolerance, |elapsed| {
                sampler.place(robot, index, elapsed)
            })?;
            segments.extend(corners.into_iter().map(|(elapsed, to)| PathSegment::Line {
                end: start + elapsed,
                to,
            }));
        } else {
            segments.push(PathSegment::Line { end, to });
        }
    }
    Ok(segments)
}

/// Timed points of a curve, after the first, such that the middle of each line between them is near
/// the curve.
fn corners(
    [first, last]: [(f64, Xy); 2],
    tolerance: f64,
    mut place: impl FnMut(f64) -> Result<Xy, Omission>,
) -> Result<Vec<(f64, Xy)>, Omission> {
    let longest = (last.0 - first.0) / f64::from(FEWEST_LINES);
    let (mut done, mut pending, mut from) = (Vec::new(), vec![last], first);
    while let Some(&to) = pending.last() {
        let time = from.0.midpoint(to.0);
        let middle = place(time)?;
        let strays = distance(middle, [0, 1].map(|axis| from.1[axis].midpoint(to.1[axis])));
        if strays <= tolerance && to.0 - from.0 <= longest {
            done.extend(pending.pop());
            from = to;
        } else {
            pending.push((time, middle));
        }
        if done.len() + pending.len() > MOST_LINES {
            let reason = format!(
                "the bound is so close to the cost that a curve would need over {MOST_LINES} lines"
            );
            return Err(Omission::OutOfReach(reason));
        }
    }
    Ok(done)
}
