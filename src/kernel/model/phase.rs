//! Splits the worst-case cost into suprema of formulas, one for each pair of legs.

use super::{Curve, Find, Motion, Point, Strategy};
use crate::kernel::enclosure::{
    CubeFunctions, Function, Numbers, Stop, Term, Terms, Window, undecided,
};
use std::cmp::Ordering::{self, Equal, Greater, Less};

/// A time of positive length in which a finder is on new ground and a leaver is on one leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Phase {
    pub(crate) finder: usize,
    pub(crate) finder_leg: usize,
    pub(crate) leaver: usize,
    pub(crate) leaver_leg: usize,
    pub(crate) from: Term,
    pub(crate) to: Term,
}

/// A part of a find's time.
pub(crate) enum Stretch {
    Phase(Phase),
    /// A time of at most this length, perhaps empty, between ends that nearly tie.
    Sliver(Term),
}

/// The later (`wanted` is `Greater`) or the earlier of two times. At a near tie it is their `max`
/// or `min`.
fn pick(wanted: Ordering, x: Term, y: Term, numbers: &mut impl Numbers) -> Result<Term, Stop> {
    Ok(match numbers.compare(x, y)? {
        Some(order) if order == wanted => x,
        Some(_) => y,
        None if wanted == Greater => numbers.terms().max(x, y),
        None => numbers.terms().min(x, y),
    })
}

impl Find {
    /// The part in a window, if it has positive length.
    pub(crate) fn within(
        self,
        window: Window,
        numbers: &mut impl Numbers,
    ) -> Result<Option<Self>, Stop> {
        if self.robot != window.robot {
            return Ok(None);
        }
        let (from, to) = (
            pick(Greater, self.from, window.from, numbers)?,
            pick(Less, self.to, window.to, numbers)?,
        );
        match numbers.compare(from, to)? {
            Some(order) => Ok((order == Less).then_some(Self { from, to, ..self })),
            None => {
                undecided("an end of the times given cannot be told apart from an end of an arc")
            }
        }
    }

    /// Stretches that together hold all its times, cut where the leaver changes leg.
    pub(crate) fn stretches(
        self,
        leaver: usize,
        strategy: &Strategy,
        numbers: &mut impl Numbers,
    ) -> Result<Vec<Stretch>, Stop> {
        let path = &strategy.robots[leaver];
        let mut stretches = Vec::new();
        for leaver_leg in path.leg_from(self.from, numbers)?..=path.legs.len() {
            let leg = path.leg(leaver_leg);
            let starts_too_late =
                matches!(numbers.compare(leg.start, self.to)?, Some(Greater | Equal));
            if starts_too_late {
                break;
            }
            let lasts_for_ever = leaver_leg == path.legs.len();
            let from = pick(Greater, self.from, leg.start, numbers)?;
            let to = if lasts_for_ever {
                self.to
            } else {
                pick(Less, self.to, leg.end, numbers)?
            };
            let phase = Phase {
                finder: self.robot,
                finder_leg: self.leg,
                leaver,
                leaver_leg,
                from,
                to,
            };
            match numbers.compare(from, to)? {
                Some(Less) => stretches.push(Stretch::Phase(phase)),
                Some(Equal | Greater) => {}
                None => stretches.push(Stretch::Sliver(numbers.terms().sub(to, from))),
            }
        }
        Ok(stretches)
    }
}

impl Phase {
    /// The time from `origin` to the fraction `u` of this phase. The grouping keeps the sums short.
    fn time_since(&self, origin: Term, u: Term, terms: &mut Terms) -> Term {
        let [before, length] = [(self.from, origin), (self.to, self.from)].map(|(late, early)| {
            let difference = terms.sub(late, early);
            terms.unary(Function::Group, difference)
        });
        let since = terms.mul(length, u);
        terms.add(before, since)
    }

    /// The time at the fraction `u` of this phase.
    pub(crate) fn time(&self, u: Term, terms: &mut Terms) -> Term {
        self.time_since(Term::ZERO, u, terms)
    }

    /// The angle of the exit found at the fraction `u` of this phase.
    pub(crate) fn exit(&self, u: Term, strategy: &Strategy, terms: &mut Terms) -> Term {
        let leg = strategy.robots[self.finder].leg(self.finder_leg);
        let elapsed = self.time_since(leg.start, u, terms);
        leg.angle_after(elapsed, terms)
            .expect("exits are found on arcs that start on the circle")
    }

    /// The cost of that exit: `t + |Q(t) - S(t)|`. `curve` must be given if the leaver is on one.
    fn cost(&self, u: Term, strategy: &Strategy, curve: Option<&Curve>, terms: &mut Terms) -> Term {
        let leg = strategy.robots[self.leaver].leg(self.leaver_leg);
        let elapsed = self.time_since(leg.start, u, terms);
        let exit = self.exit(u, strategy, terms);
        let leaver_angle = leg.angle_after(elapsed, terms);
        let distance = match (curve, leaver_angle) {
            _ if self.leaver == self.finder => Term::ZERO,
            // This is the cost that the curve preserves.
            (Some(curve), _) if curve.written.followed == self.finder => {
                return terms.add(leg.start, curve.reach);
            }
            (Some(curve), _) => curve
                .place_after(elapsed, terms)
                .distance(Point::on_circle(exit, terms), terms),
            (None, Some(angle)) => chord(angle, exit, terms),
            (None, None) => leg
                .place_after(elapsed, terms)
                .distance(Point::on_circle(exit, terms), terms),
        };
        let time = self.time(u, terms);
        terms.add(time, distance)
    }

    /// The cost over the phase, as a function on `[0, 1]` with the same supremum.
    /// It is a constant where the cost is known never to fall: then the worst exit is the last.
    pub(crate) fn cost_function(
        &self,
        strategy: &Strategy,
        curve: Option<&Curve>,
        terms: &mut Terms,
    ) -> CubeFunctions {
        let is_resting = matches!(
            strategy.robots[self.leaver].leg(self.leaver_leg).motion,
            Motion::Rest
        );
        let never_falls = is_resting || self.leaver == self.finder;
        let u = if never_falls {
            Term::ONE
        } else {
            terms.variable(0)
        };
        CubeFunctions::over_time(self.time(u, terms), self.cost(u, strategy, curve, terms))
    }
}

/// The distance between two angles on the circle: `|2 sin((a - b)/2)|`.
fn chord(a: Term, b: Term, terms: &mut Terms) -> Term {
    let apart = terms.sub(a, b);
    let half = terms.scale(apart, (1, 2));
    let sine = terms.unary(Function::Sin, half);
    let signed = terms.scale(sine, 2);
    terms.unary(Function::Abs, signed)
}

#[cfg(test)]
mod tests;
