//! Robots' paths: each move becomes a leg that starts where and when the last one ends.

use super::{CurveEnd, CurveMove, Leg, Motion, Point, Turn};
use crate::enclosure::{Numbers, Stop, Term, Terms, Unknown};
use std::cmp::Ordering;

/// `Go` is straight towards a point, and only `until` a time if one is given.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Go { to: Point, until: Option<Term> },
    Search { length: Term, turn: Turn },
    Wait(Term),
    WaitUntil(Term),
    Preserve(CurveMove),
}

#[derive(Clone, Debug)]
pub(crate) struct Robot {
    pub(crate) name: String,
    pub(crate) legs: Vec<Leg>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Strategy {
    pub(crate) robots: Vec<Robot>,
    /// The robots that must reach the exit. Never empty if there are robots.
    pub(crate) leavers: Vec<usize>,
}

impl Robot {
    /// The leg with this index. After its last move a robot rests: that leg's end is not a time.
    pub(crate) fn leg(&self, index: usize) -> Leg {
        self.legs.get(index).copied().unwrap_or_else(|| {
            let last = self.legs.last();
            let (start, from) = last.map_or((Term::ZERO, Point::CENTRE), |leg| (leg.end, leg.to));
            let (duration, guard, end_angle) = (Term::ZERO, Term::ZERO, last.and_then(|leg| leg.end_angle));
            Leg { start, duration, end: start, from, to: from, motion: Motion::Rest, guard, end_angle }
        })
    }

    pub(crate) fn has_curves(&self) -> bool {
        self.legs.iter().any(|leg| matches!(leg.motion, Motion::Curve(_)))
    }

    /// Names a leg, counting moves from one.
    pub(crate) fn describe(&self, leg: usize) -> String {
        match leg < self.legs.len() {
            true => format!("{} move {}", self.name, leg + 1),
            false => format!("{} at rest", self.name),
        }
    }

    /// A leg such that all earlier ones are over by `time`, and that may itself not be.
    pub(crate) fn leg_from(&self, time: Term, numbers: &mut impl Numbers) -> Result<usize, Stop> {
        let (mut over, mut last) = (0, self.legs.len());
        while over < last {
            let middle = (over + last) / 2;
            match numbers.compare(self.legs[middle].end, time)? {
                Some(Ordering::Less | Ordering::Equal) => over = middle + 1,
                _ => last = middle,
            }
        }
        Ok(over)
    }

    /// Appends a move to the path of robot number `robot`.
    pub(crate) fn push(&mut self, robot: usize, step: Move, guard: Term, terms: &mut Terms) {
        let index = self.legs.len();
        let mut leg = Leg { guard, ..self.leg(index) };

        match step {
            Move::Wait(duration) => leg.duration = duration,
            Move::WaitUntil(time) => leg.duration = terms.sub(time, leg.start),
            Move::Go { to, until } => {
                let distance = to.distance(leg.from, terms);
                leg.motion = Motion::Line { towards: to, distance };
                leg.duration = until.map_or(distance, |time| terms.sub(time, leg.start));
                let arrives = leg.duration == distance || distance == Term::ZERO;
                leg.to = if arrives { to } else { leg.place_after(leg.duration, terms) };
                leg.end_angle = leg.end_angle.filter(|_| leg.to == leg.from);
            }
            Move::Search { length, turn } => {
                let angle = leg.end_angle.or_else(|| leg.from.angle(terms));
                leg.motion = Motion::Arc { angle, turn };
                leg.duration = length;
                leg.end_angle = leg.angle_after(length, terms);
                leg.to = leg.place_after(length, terms);
            }
            // A curve that ends as it starts is a rest, whatever the followed robot does.
            Move::Preserve(CurveMove { end: CurveEnd::Time(time), .. }) if time == leg.start => {}
            Move::Preserve(curve) => {
                leg.to = Point([0, 1].map(|axis| terms.unknown(Unknown::CurveEnd { robot, leg: index, axis })));
                leg.duration = match curve.end {
                    CurveEnd::Time(time) => terms.sub(time, leg.start),
                    CurveEnd::Equidistant { .. } => terms.unknown(Unknown::CurveDuration { robot, leg: index }),
                };
                (leg.motion, leg.end_angle) = (Motion::Curve(curve), None);
            }
        }
        leg.end = terms.add(leg.start, leg.duration);
        self.legs.push(leg);
    }
}
