//! One move of a robot, with exact times and places.

use super::{CurveMove, Point};
use crate::kernel::enclosure::{
    Arithmetic, Function, Numbers, Stop, Term, Terms, decimal, shown_false, undecided,
};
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

    /// Given two angles in the order of time, the lower first; given the times of a lower and a
    /// higher angle, the earlier first.
    pub(super) fn rising(self, [first, second]: [Term; 2]) -> [Term; 2] {
        match self {
            Self::CounterClockwise => [first, second],
            Self::Clockwise => [second, first],
        }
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

/// Where an arc is to end. The `angle` is missing if the point is not known to be on the circle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcTarget {
    pub(crate) point: Point,
    pub(super) angle: Option<Term>,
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
    /// For an arc that is given by its end. Its length is a guess, until it is checked.
    pub(crate) arc_target: Option<ArcTarget>,
    /// The angle of `to`, if the robot has not left the circle since an arc.
    pub(super) end_angle: Option<Term>,
}

impl Leg {
    /// The angle after `elapsed` time on an arc.
    pub(crate) fn angle_after(&self, elapsed: Term, terms: &mut Terms) -> Option<Term> {
        let Motion::Arc { angle, turn } = self.motion else {
            return None;
        };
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

    /// The velocity after `elapsed` time, likewise. On a line of length zero it is undefined.
    pub(super) fn velocity_after(&self, elapsed: Term, terms: &mut Terms) -> Point {
        match self.motion {
            Motion::Line { towards, distance } => {
                let inverse = terms.unary(Function::Recip, distance);
                towards.sub(self.from, terms).times(inverse, terms)
            }
            Motion::Arc {
                angle: Some(_),
                turn,
            } => {
                let sign = terms.number(turn.sign());
                self.place_after(elapsed, terms)
                    .turned_left(terms)
                    .times(sign, terms)
            }
            _ => Point::CENTRE,
        }
    }

    /// Shows that the move can be made. A curve has further conditions, in [`super::Curve`].
    pub(crate) fn check(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        numbers.enclose(self.guard)?;
        match self.motion {
            Motion::Arc { angle: None, .. } => {
                off_the_circle(self.from, "starts", "go to C(angle) first", numbers)
            }
            Motion::Arc { .. } if let Some(target) = self.arc_target => {
                self.check_arrival(target, numbers)
            }
            // An event's time is positive by its rule, and unknown until the curve is solved.
            Motion::Curve(curve) if curve.ends_at_event() => Ok(()),
            Motion::Line { towards, distance } => {
                self.check_duration(numbers)?;
                self.check_line(towards, distance, numbers)
            }
            Motion::Rest | Motion::Arc { .. } | Motion::Curve(_) => self.check_duration(numbers),
        }
    }

    fn check_duration(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        require_non_negative(self.duration, "its length or duration is negative", numbers)
    }

    /// Shows that the robot does not pass the point, and that it has a direction if it may stop
    /// short of it.
    fn check_line(
        &self,
        towards: Point,
        distance: Term,
        numbers: &mut impl Numbers,
    ) -> Result<(), Stop> {
        let spare = numbers.terms().sub(distance, self.duration);
        require_non_negative(spare, "the robot arrives before the time given", numbers)?;
        if self.to != towards && !numbers.enclose(distance)?.is_positive() {
            return undecided(
                "cannot show that the robot is away from the point, so its direction is not known",
            );
        }
        Ok(())
    }

    /// Shows that the arc ends when it first comes to the target. Its length differs from the right
    /// one by full turns, so it is the right one if it is in `[0, 2 pi)`. Another length is our
    /// mistake, and refutes nothing.
    fn check_arrival(&self, target: ArcTarget, numbers: &mut impl Numbers) -> Result<(), Stop> {
        if target.angle.is_none() {
            return off_the_circle(target.point, "ends", "write the point as C(angle)", numbers);
        }
        let to_spare = numbers.terms().sum(
            0.into(),
            [(Term::PI, 2.into()), (self.duration, (-1).into())],
        );
        if numbers.enclose(self.duration)?.is_non_negative()
            && numbers.enclose(to_spare)?.is_positive()
        {
            return Ok(());
        }
        undecided("cannot tell how far it is to the point; give the length of the arc instead")
    }
}

/// Always a stop, for an end of an arc that has no known angle: infeasible if it is off the circle,
/// or else undecided.
fn off_the_circle(
    end: Point,
    verb: &str,
    advice: &str,
    numbers: &mut impl Numbers,
) -> Result<(), Stop> {
    let radius = end.norm(numbers.terms());
    let Some(Less | Greater) = numbers.compare(radius, Term::ONE)? else {
        return undecided(format!(
            "cannot show that the arc {verb} on the circle; {advice}"
        ));
    };
    let radius = decimal::about(&numbers.enclose(radius)?, 12);
    shown_false(format!(
        "infeasible: the arc {verb} off the circle, {radius} from the centre"
    ))
}

/// `otherwise` says what a negative value means for the move.
fn require_non_negative(
    term: Term,
    otherwise: &str,
    numbers: &mut impl Numbers,
) -> Result<(), Stop> {
    match numbers.enclose(term)? {
        value if value.is_non_negative() => Ok(()),
        value if value.is_negative() => shown_false(format!("infeasible: {otherwise}")),
        value if value.is_narrow() => {
            undecided(format!("a near tie, cannot exclude that {otherwise}"))
        }
        _ => undecided(format!(
            "a number is known too roughly to exclude that {otherwise}"
        )),
    }
}
