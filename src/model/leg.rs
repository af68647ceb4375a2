//! One move of a robot, with exact times and places.

use super::{CurveMove, Point};
use crate::enclosure::{Arithmetic, Function, Numbers, Stop, Term, Terms, decimal, undecided};
use std::cmp::Ordering::{Greater, Less};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Turn {
    CounterClockwise = 1,
    Clockwise = -1,
}

impl Turn {
    /// The rate at which the angle changes.
    pub(crate) fn sign(self) -> i8 {
        self as i8
    }
}

/// An arc's starting `angle` is missing if the start is not known to be on the circle.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Motion {
    Rest,
    Line { towards: Point, distance: Term },
    Arc { angle: Option<Term>, turn: Turn },
    Curve(CurveMove),
}

/// Its formulas mean nothing until [`Leg::check`] has passed, for it and for the legs before it.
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
    pub(super) end_angle: Option<Term>,
}

impl Leg {
    /// The angle after `elapsed` time on an arc.
    pub(crate) fn angle_after(&self, elapsed: Term, terms: &mut Terms) -> Option<Term> {
        let Motion::Arc { angle, turn } = self.motion else { return None };
        Some(terms.add_multiple(angle?, turn.sign(), elapsed))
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
                let sign = terms.number(turn.sign());
                self.place_after(elapsed, terms).turned_left(terms).times(sign, terms)
            }
            _ => Point::CENTRE,
        }
    }

    /// Shows that the move can be made. A curve has further conditions, in [`super::Curve`].
    pub(crate) fn check(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        numbers.enclose(self.guard)?;
        match self.motion {
            Motion::Arc { angle: None, .. } => return self.off_the_circle(numbers),
            // An event's time is positive by its rule, and unknown until the curve is solved.
            Motion::Curve(step) if step.ends_at_event() => return Ok(()),
            _ => require_non_negative(self.duration, "its length or duration is negative", numbers)?,
        }
        if let Motion::Line { distance, towards } = self.motion {
            let spare = numbers.terms().sub(distance, self.duration);
            require_non_negative(spare, "the robot arrives before the time given", numbers)?;
            if self.to != towards && !numbers.enclose(distance)?.is_positive() {
                return undecided("the robot is too near the point for a direction to be known");
            }
        }
        Ok(())
    }

    fn off_the_circle(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        let radius = self.from.norm(numbers.terms());
        let Some(Less | Greater) = numbers.compare(radius, Term::ONE)? else {
            return undecided("cannot show that the arc starts on the circle; go to C(angle) first");
        };
        let radius = decimal::about(&numbers.enclose(radius)?, 12);
        Err(Stop::False(format!("infeasible: the arc starts off the circle, {radius} from the centre")))
    }
}

fn require_non_negative(term: Term, otherwise: &str, numbers: &mut impl Numbers) -> Result<(), Stop> {
    match numbers.enclose(term)? {
        value if value.is_non_negative() => Ok(()),
        value if value.is_negative() => Err(Stop::False(format!("infeasible: {otherwise}"))),
        _ => undecided(format!("a near tie, cannot exclude that {otherwise}")),
    }
}
