//! Robots' paths: each move becomes a leg with exact times and places.

use super::{CurveEnd, CurveMove, Point};
use crate::enclosure::{Arithmetic, Function, Numbers, Stop, Term, Terms, Unknown, decimal};
use rug::Rational;
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Move {
    /// Straight towards a point, and only until a time if one is given.
    Go {
        to: Point,
        until: Option<Term>,
    },
    /// `turn` is 1 for counter-clockwise and -1 for clockwise.
    Search {
        length: Term,
        turn: i8,
    },
    Wait(Term),
    WaitUntil(Term),
    Preserve(CurveMove),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    Rest,
    Line {
        towards: Point,
        distance: Term,
    },
    /// `angle` is missing if the start is not known to be on the circle.
    Arc {
        angle: Option<Term>,
        turn: i8,
    },
    Curve(CurveMove),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Leg {
    pub(crate) start: Term,
    pub(crate) duration: Term,
    pub(crate) end: Term,
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) motion: Motion,
    /// Defined if the move's expressions are.
    pub(crate) guard: Term,
    /// The angle of `to`, if the robot has not left the circle since an arc.
    end_angle: Option<Term>,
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

impl Leg {
    /// The angle after `elapsed` time on an arc.
    pub(crate) fn angle_after(&self, elapsed: Term, terms: &mut Terms) -> Option<Term> {
        let Motion::Arc { angle, turn } = self.motion else { return None };
        Some(terms.sum(Rational::new(), [(angle?, 1.into()), (elapsed, turn.into())]))
    }

    /// The place after `elapsed` time. On a curve, ask [`super::Curve`] instead.
    pub(crate) fn place_after(&self, elapsed: Term, terms: &mut Terms) -> Point {
        if let Some(angle) = self.angle_after(elapsed, terms) {
            return Point::on_circle(angle, terms);
        }
        let step = self.velocity_after(elapsed, terms).times(elapsed, terms);
        self.from.add(step, terms)
    }

    pub(super) fn velocity_after(&self, elapsed: Term, terms: &mut Terms) -> Point {
        match self.motion {
            Motion::Line { towards, distance } => {
                let inverse = terms.unary(Function::Recip, distance);
                towards.sub(self.from, terms).times(inverse, terms)
            }
            Motion::Arc { angle: Some(_), turn } => {
                let turn = terms.number(turn);
                self.place_after(elapsed, terms).turned_left(terms).times(turn, terms)
            }
            _ => Point::CENTRE,
        }
    }

    /// Shows that the move can be made.
    pub(crate) fn check(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        numbers.enclose(self.guard)?;
        if let Motion::Arc { angle: None, .. } = self.motion {
            let radius = self.from.norm(numbers.terms());
            return Err(match numbers.compare(radius, Term::ONE)? {
                Some(Ordering::Less | Ordering::Greater) => Stop::False(format!(
                    "infeasible: the arc starts off the circle, {} from the centre",
                    decimal::about(&numbers.enclose(radius)?, 12)
                )),
                _ => Stop::Undecided("cannot show that the arc starts on the circle; go to C(angle) first".into()),
            });
        }
        require_non_negative(self.duration, "its length or duration is negative", numbers)?;
        if let Motion::Line { distance, towards } = self.motion {
            let spare = numbers.terms().sub(distance, self.duration);
            require_non_negative(spare, "the robot arrives before the time given", numbers)?;
            if self.to != towards && !numbers.enclose(distance)?.is_positive() {
                return Err(Stop::Undecided("the robot is too near the point for a direction to be known".into()));
            }
        }
        Ok(())
    }
}

pub(super) fn require_non_negative(term: Term, otherwise: &str, numbers: &mut impl Numbers) -> Result<(), Stop> {
    match numbers.enclose(term)? {
        value if value.is_non_negative() => Ok(()),
        value if value.is_negative() => Err(Stop::False(format!("infeasible: {otherwise}"))),
        _ => Err(Stop::Undecided(format!("a near tie, cannot exclude that {otherwise}"))),
    }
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
        let mut unknown = |unknown| terms.intern(crate::enclosure::Node::Unknown(unknown));
        match step {
            Move::Wait(duration) => leg.duration = duration,
            Move::WaitUntil(time) => leg.duration = terms.sub(time, leg.start),
            Move::Go { to, until } => {
                let distance = to.distance(leg.from, terms);
                leg.motion = Motion::Line { towards: to, distance };
                (leg.duration, leg.to) = (distance, to);
                if let Some(time) = until {
                    leg.duration = terms.sub(time, leg.start);
                }
                if leg.duration != distance && distance != Term::ZERO {
                    leg.to = leg.place_after(leg.duration, terms);
                }
                leg.end_angle = leg.end_angle.filter(|_| leg.to == leg.from);
            }
            Move::Search { length, turn } => {
                let angle = leg.end_angle.or_else(|| leg.from.angle(terms));
                leg.motion = Motion::Arc { angle, turn };
                leg.duration = length;
                leg.end_angle = leg.angle_after(length, terms);
                leg.to = leg.place_after(length, terms);
            }
            Move::Preserve(CurveMove { end: CurveEnd::Time(time), .. }) if time == leg.start => {}
            Move::Preserve(curve) => {
                leg.to = Point([0, 1].map(|axis| unknown(Unknown::CurveEnd { robot, leg: index, axis })));
                leg.duration = match curve.end {
                    CurveEnd::Time(time) => terms.sub(time, leg.start),
                    CurveEnd::Equidistant { .. } => unknown(Unknown::CurveDuration { robot, leg: index }),
                };
                (leg.motion, leg.end_angle) = (Motion::Curve(curve), None);
            }
        }
        leg.end = terms.add(leg.start, leg.duration);
        self.legs.push(leg);
    }
}
