//! The cost-preserving curve: a robot moves so that `t + |Q(t) - S(t)|` stays constant.
//!
//! After time `s`, `Q = S + (R - s) e`, where `R` is the *reach*. The unit vector `e` makes the
//! angle `b`, the [`Function::Bearing`], with the velocity `u` of `S`. `docs/rules.md` derives its
//! differential equation.

use super::{Leg, Motion, Point, Strategy, Turn};
use crate::kernel::enclosure::{
    Arithmetic, Function, Numbers, Stop, Term, Terms, shown_false, undecided,
};
use std::cmp::Ordering::{Greater, Less};

/// At a time, or at an event: the `count`-th time, from one, at which the two `robots` are equally
/// far.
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
            CurveEnd::Equidistant {
                robots: [first, second],
                ..
            } => vec![self.followed, first, second],
        }
    }

    pub(crate) fn ends_at_event(self) -> bool {
        matches!(self.end, CurveEnd::Equidistant { .. })
    }
}

/// The leg that a robot named in the move is on when the curve starts.
#[derive(Clone, Copy, Debug)]
struct OtherRobot {
    robot: usize,
    leg: Leg,
    /// Its time on that leg so far.
    head_start: Term,
    /// Its time left on that leg, unless it rests for ever.
    remaining: Option<Term>,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// Numbers the curves of one pass.
    pub(crate) id: u32,
    pub(crate) written: CurveMove,
    pub(crate) duration: Term,
    /// The distance to the followed robot at the start.
    pub(crate) reach: Term,
    pub(crate) first_bearing: Term,
    bearing: Function,
    /// One for each of [`CurveMove::named_robots`].
    others: Vec<OtherRobot>,
}

impl OtherRobot {
    /// The leg that `robot` is on at `time`. At a near tie it may be one that is over, and then too
    /// little remains.
    fn at(
        time: Term,
        robot: usize,
        strategy: &Strategy,
        numbers: &mut impl Numbers,
    ) -> Result<Self, Stop> {
        let path = &strategy.robots[robot];
        let index = path.leg_from(time, numbers)?;
        let (leg, terms) = (path.leg(index), numbers.terms());
        let remaining = (index < path.legs.len()).then(|| terms.sub(leg.end, time));
        Ok(Self {
            robot,
            leg,
            head_start: terms.sub(time, leg.start),
            remaining,
        })
    }

    /// `σ`: 1 or -1 on an arc, and 0 on a line.
    fn curvature(&self) -> i8 {
        if let Motion::Arc { turn, .. } = self.leg.motion {
            turn.sign()
        } else {
            0
        }
    }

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
        written: CurveMove,
        strategy: &Strategy,
        numbers: &mut impl Numbers,
    ) -> Result<Self, Stop> {
        let named = written.named_robots().into_iter();
        let others: Vec<OtherRobot> = named
            .map(|robot| OtherRobot::at(leg.start, robot, strategy, numbers))
            .collect::<Result<_, _>>()?;
        let followed = others[0];

        // At the start `Q - S = R e`, whose parts along and across `u` are `R cos b` and `R sin b`.
        let terms = numbers.terms();
        let offset = leg.from.sub(followed.place(Term::ZERO, terms), terms);
        let u = followed.velocity(Term::ZERO, terms);
        let ahead = offset.dot(u, terms);
        let aside = offset.dot(u.turned_left(terms), terms);
        let tangent = terms.div(aside, ahead);
        let reach = offset.norm(terms);
        let first_bearing = terms.unary(Function::Atan, tangent);

        let bearing = Function::Bearing {
            curve: id,
            curvature: followed.curvature(),
            branch: written.branch.sign(),
        };
        let curve = Self {
            id,
            written,
            duration: leg.duration,
            reach,
            first_bearing,
            bearing,
            others,
        };
        curve.check_approach(ahead, numbers)?;
        Ok(curve)
    }

    /// Shows that `ahead`, which is `R cos b` at the start, is positive. The arctangent is the
    /// first bearing only then.
    fn check_approach(&self, ahead: Term, numbers: &mut impl Numbers) -> Result<(), Stop> {
        // At a tie the followed robot may be on its next leg already, or the move may take no time.
        let given_duration = (!self.written.ends_at_event()).then_some(self.duration);
        let mut takes_time = true;
        for time in [self.followed().remaining, given_duration]
            .into_iter()
            .flatten()
        {
            takes_time &= numbers.compare(time, Term::ZERO)? == Some(Greater);
        }
        match numbers.compare(ahead, Term::ZERO)? {
            Some(Greater) => Ok(()),
            Some(Less) if takes_time => shown_false(
                "infeasible: the followed robot is moving away, so the cost cannot be preserved",
            ),
            _ => undecided("cannot show that the followed robot is approaching"),
        }
    }

    fn followed(&self) -> &OtherRobot {
        &self.others[0]
    }

    /// `b`, after `elapsed` time.
    pub(crate) fn bearing(&self, elapsed: Term, terms: &mut Terms) -> Term {
        terms.apply(self.bearing, elapsed, self.reach)
    }

    /// `Q = S + (R - s) e`, after the time `s` has `elapsed`.
    pub(crate) fn place_after(&self, elapsed: Term, terms: &mut Terms) -> Point {
        let bearing = self.bearing(elapsed, terms);
        let Point([cos, sin]) = Point::on_circle(bearing, terms);
        let u = self.followed().velocity(elapsed, terms);
        let (ahead, aside) = (u.times(cos, terms), u.turned_left(terms).times(sin, terms));
        let distance = terms.sub(self.reach, elapsed);
        let e = ahead.add(aside, terms);
        let offset = e.times(distance, terms);
        self.followed().place(elapsed, terms).add(offset, terms)
    }

    /// `|Q - A|^2 - |Q - B|^2` after `elapsed` time, if the move ends at an event. It is zero if
    /// and only if the event happens then.
    pub(crate) fn event(&self, elapsed: Term, terms: &mut Terms) -> Option<Term> {
        let [_, a, b] = self.others[..] else {
            return None;
        };
        let place = self.place_after(elapsed, terms);
        let [to_a, to_b] = [a, b].map(|other| self.squared_distance(place, &other, elapsed, terms));
        Some(terms.sub(to_a, to_b))
    }

    /// From the robot's `place` after `elapsed` time, to another robot then.
    fn squared_distance(
        &self,
        place: Point,
        other: &OtherRobot,
        elapsed: Term,
        terms: &mut Terms,
    ) -> Term {
        if other.robot == self.written.followed {
            let distance = terms.sub(self.reach, elapsed);
            return terms.mul(distance, distance);
        }
        let offset = place.sub(other.place(elapsed, terms), terms);
        offset.dot(offset, terms)
    }

    /// Upper limits on the duration, past which the formulas here do not describe the robots.
    pub(crate) fn limits(&self) -> impl Iterator<Item = Term> {
        self.others
            .iter()
            .filter_map(|other| other.remaining)
            .chain([self.reach])
    }

    /// Shows that the formulas hold for the whole duration, which must be known by now.
    pub(crate) fn check_duration(&self, numbers: &mut impl Numbers) -> Result<(), Stop> {
        const REASON: &str =
            "the curve may outlast a move of a robot that it names; split it at that time";
        for limit in self.limits() {
            let spare = numbers.terms().sub(limit, self.duration);
            if !numbers
                .enclose(spare)
                .map_err(|stop| stop.inconclusive_because(REASON))?
                .is_non_negative()
            {
                return undecided(REASON);
            }
        }
        Ok(())
    }
}
