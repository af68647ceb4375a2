//! Robots' paths: each move becomes a leg that starts where and when the last one ends.

use super::leg::ArcTarget;
use super::{CurveEnd, CurveMove, Estimator, Leg, Motion, Point, Turn};
use crate::kernel::enclosure::{Numbers, Stop, Term, Terms, Unknown};
use std::cmp::Ordering;

/// `Go` is straight towards a point, and only `until` a time if one is given.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    Go { to: Point, until: Option<Term> },
    Search { length: Term, turn: Turn },
    SearchTo { target: Point, turn: Turn },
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
            let (duration, guard, end_angle) =
                (Term::ZERO, Term::ZERO, last.and_then(|leg| leg.end_angle));
            Leg {
                start,
                duration,
                end: start,
                from,
                to: from,
                motion: Motion::Rest,
                guard,
                arc_target: None,
                end_angle,
            }
        })
    }

    pub(crate) fn has_curves(&self) -> bool {
        self.legs
            .iter()
            .any(|leg| matches!(leg.motion, Motion::Curve(_)))
    }

    /// Names a leg, counting moves from one.
    pub(crate) fn describe(&self, leg: usize) -> String {
        match leg < self.legs.len() {
            true => format!("{} move {}", self.name, leg + 1),
            false => format!("{} at rest", self.name),
        }
    }

    /// A leg such that all earlier ones are over by `time`, and that may itself not be. It bisects,
    /// as ends never fall.
    pub(crate) fn leg_from(&self, time: Term, numbers: &mut impl Numbers) -> Result<usize, Stop> {
        let (mut over, mut last) = (0, self.legs.len());
        while over < last {
            let middle = (over + last) / 2;
            match numbers.compare(self.legs[middle].end, time)? {
                Some(Ordering::Less | Ordering::Equal) => over = middle + 1,
                Some(Ordering::Greater) | None => last = middle,
            }
        }
        Ok(over)
    }

    /// Appends a move to the path of robot number `robot`. `guard` is that of the move's
    /// expressions.
    pub(crate) fn push(
        &mut self,
        robot: usize,
        next: Move,
        guard: Term,
        estimator: &mut Estimator,
    ) {
        let (index, terms) = (self.legs.len(), &mut *estimator.terms);
        // Each move starts as a rest of no duration, where and when the last one ends.
        let rest = Leg {
            guard,
            ..self.leg(index)
        };
        let leg = match next {
            Move::Wait(duration) => Leg { duration, ..rest },
            Move::WaitUntil(time) => Leg {
                duration: terms.sub(time, rest.start),
                ..rest
            },
            Move::Go { to, until } => line(rest, to, until, terms),
            Move::Search { length, turn } => arc(rest, length, turn, terms),
            Move::SearchTo { target, turn } => arc_to(rest, target, turn, estimator),
            // A curve that ends as it starts is a rest, whatever the followed robot does.
            Move::Preserve(CurveMove {
                end: CurveEnd::Time(time),
                ..
            }) if time == rest.start => rest,
            Move::Preserve(written) => curve(rest, written, [robot, index], terms),
        };
        self.legs.push(Leg {
            end: estimator.terms.add(leg.start, leg.duration),
            ..leg
        });
    }
}

/// The leg from `rest` straight towards a point: all the way, or `until` a time.
fn line(rest: Leg, towards: Point, until: Option<Term>, terms: &mut Terms) -> Leg {
    let distance = towards.distance(rest.from, terms);
    let duration = until.map_or(distance, |time| terms.sub(time, rest.start));
    let leg = Leg {
        motion: Motion::Line { towards, distance },
        duration,
        ..rest
    };
    let arrives = duration == distance || distance == Term::ZERO;
    let to = if arrives {
        towards
    } else {
        leg.place_after(duration, terms)
    };
    Leg {
        to,
        end_angle: rest.end_angle.filter(|_| to == rest.from),
        ..leg
    }
}

/// The leg from `rest` along the circle.
fn arc(rest: Leg, length: Term, turn: Turn, terms: &mut Terms) -> Leg {
    let angle = rest.end_angle.or_else(|| rest.from.angle(terms));
    let leg = Leg {
        motion: Motion::Arc { angle, turn },
        duration: length,
        ..rest
    };
    Leg {
        end_angle: leg.angle_after(length, terms),
        to: leg.place_after(length, terms),
        ..leg
    }
}

/// The leg from `rest` along the circle to a point: its length is the angle between the two, minus
/// some full turns. If either has no known angle, the leg fails its check.
fn arc_to(rest: Leg, point: Point, turn: Turn, estimator: &mut Estimator) -> Leg {
    let start = rest.end_angle.or_else(|| rest.from.angle(estimator.terms));
    let target = ArcTarget {
        point,
        angle: point.angle(estimator.terms),
    };
    let length = start.zip(target.angle).map_or(Term::ZERO, |(start, end)| {
        let [lower, higher] = turn.rising([start, end]);
        let ahead = estimator.terms.sub(higher, lower);
        let laps = estimator.laps(ahead);
        estimator.terms.add_multiple(ahead, laps * -2, Term::PI)
    });
    Leg {
        arc_target: Some(target),
        ..arc(rest, length, turn, estimator.terms)
    }
}

/// The leg from `rest` along a cost-preserving curve. Its end, and the time of an event, are
/// unknowns, named by the numbers of the robot and the leg.
fn curve(rest: Leg, written: CurveMove, [robot, leg]: [usize; 2], terms: &mut Terms) -> Leg {
    let to = Point([0, 1].map(|axis| terms.unknown(Unknown::CurveEnd { robot, leg, axis })));
    let duration = match written.end {
        CurveEnd::Time(time) => terms.sub(time, rest.start),
        CurveEnd::Equidistant { .. } => terms.unknown(Unknown::CurveDuration { robot, leg }),
    };
    Leg {
        motion: Motion::Curve(written),
        duration,
        to,
        end_angle: None,
        ..rest
    }
}
