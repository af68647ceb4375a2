//! The cost-preserving curve: a robot moves so that `t + |Q(t) - S(t)|` stays constant.
//!
//! After time `s`, `Q = S + (reach - s) e`. The unit vector `e` makes the angle
//! [`Function::Bearing`] with the velocity of `S`. The docs derive its differential equation.

use super::{Leg, Motion, Point, Strategy, Turn};
use crate::enclosure::{Arithmetic, Function, Numbers, Stop, Term, Terms, undecided};
use std::cmp::Ordering::{Greater, Less};

/// At a time, or at an event: the `count`-th time, from one, at which the two `robots` are equally far.
#[derive(Clone, Copy, Debug)]
pub(crate) enum CurveEnd {
    Time(Term),
    Equidistant { robots: [usize; 2], count: usize },
}

/// The robots that it names make no such moves themselves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CurveMove {
    pub(crate) followed: usize,
    /// The way in which the robot passes the followed one.
    pub(crate) branch: Turn,
    pub(crate) end: CurveEnd,
}

impl CurveMove {
    /// The followed robot, then the two of an event.
    pub(crate) fn named_robots(self) -> Vec<usize> {
        match self.end {
            CurveEnd::Time(_) => vec![self.followed],
            CurveEnd::Equidistant { robots: [first, second], .. } => vec![self.followed, first, second],
        }
    }

    pub(crate) fn ends_at_event(self) -> bool {
        matches!(self.end, CurveEnd::Equidistant { .. })
    }
}

/// The leg that another robot is on when the curve starts.
#[derive(Clone, Copy, Debug)]
struct Companion {
    robot: usize,
    leg: Leg,
    /// Its time on that leg so far.
    head_start: Term,
    /// Its time left on that leg, unless it rests for ever.
    remaining: Option<Term>,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub(crate) id: u32,
    pub(crate) step: CurveMove,
    pub(crate) duration: Term,
    /// The distance to the followed robot at the start.
    pub(crate) reach: Term,
    pub(crate) first_bearing: Term,
    bearing: Function,
    /// One for each of [`CurveMove::named_robots`].
    companions: Vec<Companion>,
}

impl Companion {
    fn place(&self, elapsed: Term, terms: &mut Terms) -> Point {
        let on_leg = terms.add(self.head_start, elapsed);
        self.leg.place_after(on_leg, terms)
    }

    fn velocity(&self, elapsed: Term, terms: &mut Terms) -> Point {
        let on_leg = terms.add(self.head_start, elapsed);
        self.leg.velocity_after(on_leg, terms)
    }
}

impl Curve {
    /// Sets up the curve of a leg, and shows that it can start. `id` must be new.
    pub(crate) fn start(
        id: u32,
        leg: &Leg,
        step: CurveMove,
        strategy: &Strategy,
        numbers: &mut impl Numbers,
    ) -> Result<Self, Stop> {
        let mut companions = Vec::new();
        for robot in step.named_robots() {
            let path = &strategy.robots[robot];
            let index = path.leg_from(leg.start, numbers)?;
            let (other, terms) = (path.leg(index), numbers.terms());
            let remaining = (index < path.legs.len()).then(|| terms.sub(other.end, leg.start));
            companions.push(Companion { robot, leg: other, head_start: terms.sub(leg.start, other.start), remaining });
        }
        let (followed, terms) = (companions[0], numbers.terms());
        let curvature = if let Motion::Arc { turn, .. } = followed.leg.motion { turn.sign() } else { 0 };
        let offset = leg.from.sub(followed.place(Term::ZERO, terms), terms);
        let velocity = followed.velocity(Term::ZERO, terms);
        let ahead = offset.dot(velocity, terms);
        let aside = offset.dot(velocity.turned_left(terms), terms);
        let tangent = terms.div(aside, ahead);
        let (reach, first_bearing) = (offset.norm(terms), terms.unary(Function::Atan, tangent));
        let bearing = Function::Bearing { curve: id, curvature, branch: step.branch.sign() };
        // At a tie the followed robot may be on its next leg already, or the move may take no time.
        let mut has_time = true;
        for time in followed.remaining.into_iter().chain((!step.ends_at_event()).then_some(leg.duration)) {
            has_time &= numbers.compare(time, Term::ZERO)? == Some(Greater);
        }
        match numbers.compare(ahead, Term::ZERO)? {
            Some(Greater) => Ok(Self { id, step, duration: leg.duration, reach, first_bearing, bearing, companions }),
            Some(Less) if has_time => Err(Stop::False(
                "infeasible: the followed robot is moving away, so the cost cannot be preserved".into(),
            )),
            _ => undecided("cannot show that the followed robot is approaching"),
        }
    }

    pub(crate) fn bearing(&self, elapsed: Term, terms: &mut Terms) -> Term {
        terms.apply(self.bearing, elapsed, self.reach)
    }

    pub(crate) fn place_after(&self, elapsed: Term, terms: &mut Terms) -> Point {
        let bearing = self.bearing(elapsed, terms);
        let Point([cos, sin]) = Point::on_circle(bearing, terms);
        let velocity = self.companions[0].velocity(elapsed, terms);
        let (ahead, aside) = (velocity.times(cos, terms), velocity.turned_left(terms).times(sin, terms));
        let distance = terms.sub(self.reach, elapsed);
        let offset = ahead.add(aside, terms).times(distance, terms);
        self.companions[0].place(elapsed, terms).add(offset, terms)
    }

    /// A function of the elapsed time that is zero just at the events, if the move ends at one.
    pub(crate) fn event(&self, elapsed: Term, terms: &mut Terms) -> Option<Term> {
        let [_, first, second] = self.companions[..] else { return None };
        let place = self.place_after(elapsed, terms);
        let [first, second] = [first, second].map(|other| match other.robot == self.step.followed {
            true => {
                let distance = terms.sub(self.reach, elapsed);
                terms.mul(distance, distance)
            }
            false => {
                let offset = place.sub(other.place(elapsed, terms), terms);
                offset.dot(offset, terms)
            }
        });
        Some(terms.sub(first, second))
    }

    /// Upper limits on the duration, past which the formulas here do not describe the robots.
    pub(crate) fn limits(&self) -> impl Iterator<Item = Term> {
        self.companions.iter().filter_map(|other| other.remaining).chain([self.reach])
    }

    /// Shows that the formulas hold for the whole duration, which must be known by now.
    pub(crate) fn check_duration(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        const REASON: &str = "the curve may outlast a move of a robot that it names; split it at that time";
        for limit in self.limits() {
            let spare = numbers.terms().sub(limit, self.duration);
            if !numbers.enclose(spare).map_err(|stop| stop.shows_only(REASON))?.is_non_negative() {
                return undecided(REASON);
            }
        }
        Ok(())
    }
}
