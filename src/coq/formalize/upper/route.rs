//! Turns a robot's segments into timed waypoints of few digits, with enough slack that each of
//! Coq's checks is a strict inequality.

use super::segments::PathSegment;
use crate::coq::formalize::grid::DecimalGrid;
use crate::coq::shared::CoqExpression;
use crate::sampling::{distance, on_circle};
use std::f64::consts::TAU;

/// A searched arc is widened by this many ticks at each end, so that arcs which meet come to
/// overlap.
const WIDENING: i64 = 2;

/// As in `library/Route.v`, with all numbers in ticks.
#[derive(Clone, Copy)]
enum RoutePlace {
    Xy([i64; 2]),
    Rim(i64),
}

#[derive(Clone, Copy)]
enum Waypoint {
    Go(RoutePlace),
    Search(i64),
    Pass(i64),
}

impl Waypoint {
    fn place(self) -> RoutePlace {
        match self {
            Self::Go(place) => place,
            Self::Search(angle) | Self::Pass(angle) => RoutePlace::Rim(angle),
        }
    }

    /// In ticks.
    fn length(self, from: RoutePlace, grid: DecimalGrid) -> f64 {
        let point = |place| match place {
            RoutePlace::Xy(xy) => xy.map(|x| x as f64),
            RoutePlace::Rim(angle) => {
                on_circle(TAU * angle as f64 * grid.tick()).map(|x| x / grid.tick())
            }
        };
        match (from, self) {
            (RoutePlace::Rim(from), Self::Search(to) | Self::Pass(to)) => {
                TAU * (to - from).abs() as f64
            }
            _ => distance(point(from), point(self.place())),
        }
    }
}

/// Each step with the time at which the strategy ends it.
fn steps(segments: &[PathSegment], grid: DecimalGrid) -> Vec<(f64, Waypoint)> {
    let mut steps = Vec::new();
    for segment in segments {
        match *segment {
            PathSegment::Line { end, to } => {
                steps.push((end, Waypoint::Go(RoutePlace::Xy(to.map(|x| grid.ticks(x))))))
            }
            PathSegment::Arc {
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
                steps.push((start, Waypoint::Go(RoutePlace::Rim(sign * reached))));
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
    grid: DecimalGrid,
    /// Each with its time, in ticks.
    waypoints: Vec<(i64, Waypoint)>,
    /// At any time, the robot is at most this far from where its segments have it.
    pub(super) lag: f64,
}

impl Route {
    /// Each step takes at least a tick more than its length, and ends no earlier than in the
    /// strategy.
    pub(super) fn new(segments: &[PathSegment], grid: DecimalGrid) -> Self {
        let (mut waypoints, mut delay) = (Vec::new(), 0);
        let (mut time, mut place) = (0, RoutePlace::Xy([0, 0]));
        for (due, step) in steps(segments, grid) {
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
                .map_or(RoutePlace::Xy([0, 0]), |(_, step)| step.place());
            self.waypoints.push((time, Waypoint::Go(place)));
        }
    }

    /// In Coq.
    pub(super) fn waypoints(&self) -> Vec<String> {
        let number = |ticks| self.grid.literal(ticks);
        let waypoint = |&(time, step): &(i64, Waypoint)| {
            let (kind, target) = match step {
                Waypoint::Go(RoutePlace::Xy(xy)) => {
                    ("Go", CoqExpression::apply("XY", xy.map(number)))
                }
                Waypoint::Go(RoutePlace::Rim(angle)) => {
                    ("Go", CoqExpression::apply("Rim", [number(angle)]))
                }
                Waypoint::Search(angle) => ("Search", number(angle)),
                Waypoint::Pass(angle) => ("Pass", number(angle)),
            };
            CoqExpression::apply(kind, [number(time), target]).to_string()
        };
        self.waypoints.iter().map(waypoint).collect()
    }
}
