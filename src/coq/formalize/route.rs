//! Turns a robot's moves into timed waypoints of few digits, with enough slack that nothing needs to tie.

use super::Omission;
use super::grid::Grid;
use super::survey::{Survey, Xy, distance};
use crate::kernel::model::Motion;
use std::f64::consts::TAU;

/// A searched arc is widened by so many ticks at each end, so that arcs which meet come to overlap.
const WIDENING: i64 = 2;

/// A curve is cut into at least the first so many lines, and at most the second.
const FEWEST_LINES: u32 = 8;
const MOST_LINES: usize = 20_000;

/// A stretch of a robot's path. Angles count full turns.
pub(super) enum Stride {
    Line {
        end: f64,
        to: Xy,
    },
    Arc {
        start: f64,
        end: f64,
        from: f64,
        sign: i8,
        searched: Vec<[f64; 2]>,
    },
}

/// The robot's path until `horizon`. Its curves become lines that stray by about `tolerance`, which may be infinite.
pub(super) fn strides(
    survey: &mut Survey,
    robot: usize,
    horizon: f64,
    tolerance: f64,
) -> Result<Vec<Stride>, Omission> {
    let legs = &survey.claim_set.strategy.robots[robot].legs;
    let mut searched = vec![Vec::new(); legs.len()];
    for find in survey
        .finds
        .clone()
        .into_iter()
        .filter(|find| find.robot == robot)
    {
        searched[find.leg].push([survey.number(find.from)?, survey.number(find.to)?]);
    }
    let mut strides = Vec::new();
    for (index, (leg, mut searched)) in legs.iter().zip(searched).enumerate() {
        let (start, end) = (
            survey.time_up_to(leg.start, horizon)?,
            survey.time_up_to(leg.end, horizon)?,
        );
        if start == horizon && searched.is_empty() {
            continue;
        }
        if let Motion::Arc {
            angle: Some(angle),
            turn,
        } = leg.motion
        {
            searched.sort_by(|a, b| a[0].total_cmp(&b[0]));
            strides.push(Stride::Arc {
                start,
                end,
                from: survey.turns(angle)?,
                sign: turn.sign(),
                searched,
            });
            continue;
        }
        // Close to the horizon, the move may be over by a rounding error, and its formula not hold.
        let is_cut = survey.time_up_to(leg.end, horizon.next_up() + 4.0 * survey.error)?
            > horizon + 2.0 * survey.error;
        let to = if is_cut {
            survey.place(robot, index, end - start)?
        } else {
            survey.point(leg.to)?
        };
        if matches!(leg.motion, Motion::Curve(_)) && end - start > tolerance {
            let ends = [(0.0, survey.point(leg.from)?), (end - start, to)];
            let corners = corners(ends, tolerance, |elapsed| {
                survey.place(robot, index, elapsed)
            })?;
            strides.extend(corners.into_iter().map(|(elapsed, to)| Stride::Line {
                end: start + elapsed,
                to,
            }));
        } else {
            strides.push(Stride::Line { end, to });
        }
    }
    Ok(strides)
}

/// Timed points of a curve, after the first, such that the middle of each line between them is near the curve.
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

/// As in `library/Route.v`, with all numbers in ticks.
#[derive(Clone, Copy)]
enum Place {
    Xy([i64; 2]),
    Rim(i64),
}

#[derive(Clone, Copy)]
enum Waypoint {
    Go(Place),
    Search(i64),
    Pass(i64),
}

impl Waypoint {
    fn place(self) -> Place {
        match self {
            Self::Go(place) => place,
            Self::Search(angle) | Self::Pass(angle) => Place::Rim(angle),
        }
    }

    /// In ticks.
    fn length(self, from: Place, grid: Grid) -> f64 {
        let point = |place| match place {
            Place::Xy(xy) => xy.map(|x| x as f64),
            Place::Rim(angle) => [libm::cos, libm::sin]
                .map(|wave| wave(TAU * angle as f64 * grid.tick()) / grid.tick()),
        };
        match (from, self) {
            (Place::Rim(from), Self::Search(to) | Self::Pass(to)) => TAU * (to - from).abs() as f64,
            _ => distance(point(from), point(self.place())),
        }
    }
}

/// Each step with the time at which the strategy ends it.
fn steps(strides: &[Stride], grid: Grid) -> Vec<(f64, Waypoint)> {
    let mut steps = Vec::new();
    for stride in strides {
        match *stride {
            Stride::Line { end, to } => {
                steps.push((end, Waypoint::Go(Place::Xy(to.map(|x| grid.ticks(x))))))
            }
            Stride::Arc {
                start,
                end,
                from,
                sign,
                ref searched,
            } => {
                // Angles are taken in the direction of the arc, so that they grow.
                let ahead =
                    |time: f64| grid.ticks(f64::from(sign) * from + (time - start).max(0.0) / TAU);
                let (sign, mut reached) = (i64::from(sign), ahead(start) - WIDENING);
                // A line that leads to the arc may as well end at its widened start.
                steps.pop_if(|(_, step)| matches!(step, Waypoint::Go(_)));
                steps.push((start, Waypoint::Go(Place::Rim(sign * reached))));
                let mut advance = |time, angle, step: fn(i64) -> Waypoint| {
                    if angle > reached {
                        steps.push((time, step(sign * angle)));
                        reached = angle;
                    }
                };
                for &[since, until] in searched {
                    advance(since, ahead(since) - WIDENING, Waypoint::Pass);
                    advance(until, ahead(until) + WIDENING, Waypoint::Search);
                }
                advance(end, ahead(end), Waypoint::Pass);
            }
        }
    }
    steps
}

pub(super) struct Route {
    grid: Grid,
    /// Each with its time, in ticks.
    waypoints: Vec<(i64, Waypoint)>,
    /// At any time, the robot is at most this far from where its strides have it.
    pub(super) lag: f64,
}

impl Route {
    /// Each step takes at least a tick more than its length, and ends no earlier than in the strategy.
    pub(super) fn new(strides: &[Stride], grid: Grid) -> Self {
        let (mut waypoints, mut delay) = (Vec::new(), 0);
        let (mut time, mut place) = (0, Place::Xy([0, 0]));
        for (due, step) in steps(strides, grid) {
            time = grid
                .ticks(due)
                .max(time + step.length(place, grid).ceil() as i64 + 1);
            delay = delay.max(time - grid.ticks(due));
            place = step.place();
            waypoints.push((time, step));
        }
        Self {
            grid,
            waypoints,
            lag: (delay as f64 + TAU * (WIDENING + 1) as f64) * grid.tick(),
        }
    }

    /// In ticks.
    pub(super) fn end(&self) -> i64 {
        self.waypoints.last().map_or(0, |(time, _)| *time)
    }

    pub(super) fn rest_until(&mut self, time: i64) {
        if time > self.end() {
            let place = self
                .waypoints
                .last()
                .map_or(Place::Xy([0, 0]), |(_, step)| step.place());
            self.waypoints.push((time, Waypoint::Go(place)));
        }
    }

    /// In Coq.
    pub(super) fn waypoints(&self) -> Vec<String> {
        let number = |ticks| self.grid.literal(ticks);
        let waypoint = |&(time, step): &(i64, Waypoint)| match step {
            Waypoint::Go(Place::Xy([x, y])) => {
                format!("Go {} (XY {} {})", number(time), number(x), number(y))
            }
            Waypoint::Go(Place::Rim(angle)) => {
                format!("Go {} (Rim {})", number(time), number(angle))
            }
            Waypoint::Search(angle) => format!("Search {} {}", number(time), number(angle)),
            Waypoint::Pass(angle) => format!("Pass {} {}", number(time), number(angle)),
        };
        self.waypoints.iter().map(waypoint).collect()
    }
}
