//! The robots' times and places as definitions, built from the moves as written.

use super::formula::Formula;
use super::translate::{Translator, Value};
use super::unknown::Meaning;
use super::written;
use super::{Attempt, Omission};
use crate::kernel::enclosure::{Node, Term, Terms};
use crate::kernel::language::{Builtin, Expression, Text, WrittenMove};
use crate::kernel::model::{self, Motion, Phase, Turn};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub(super) struct Leg {
    end: Formula,
    to: [Formula; 2],
    /// The angle of `to`, if it is on the circle by its form.
    angle: Option<Formula>,
    /// The place at time `t`.
    place: Attempt<[Formula; 2]>,
}

/// One entry for each move, and a last one for the rest after them.
pub(super) type Path = Vec<Attempt<Leg>>;

impl Translator<'_> {
    pub(super) fn time(&mut self) -> Formula {
        self.formulas.local("t", 0)
    }

    fn paths(&mut self) -> Rc<[Path]> {
        if self.paths.is_none() {
            let outer = (
                std::mem::take(&mut self.locals),
                std::mem::take(&mut self.bound),
            );
            self.paths = Some(
                (0..self.source.layout.robots.len())
                    .map(|robot| self.path(robot))
                    .collect(),
            );
            (self.locals, self.bound) = outer;
        }
        self.paths.clone().unwrap_or_default()
    }

    fn path(&mut self, robot: usize) -> Path {
        let (zero, model) = (
            self.formulas.whole(0),
            &self.source.claim_set.strategy.robots[robot],
        );
        let mut last = Ok(Leg {
            end: zero,
            to: [zero; 2],
            angle: None,
            place: Ok([zero; 2]),
        });
        let mut path = Vec::new();
        for (index, (text, leg)) in self.source.layout.robots[robot]
            .1
            .clone()
            .iter()
            .zip(&model.legs)
            .enumerate()
        {
            last = last.and_then(|last| {
                self.leg(&format!("{}_{}", model.name, index + 1), text, leg, last)
            });
            path.push(last);
        }
        path.push(last.map(|last| Leg {
            place: Ok(last.to),
            ..last
        }));
        path
    }

    fn leg(&mut self, name: &str, text: &Text, model: &model::Leg, last: Leg) -> Attempt<Leg> {
        self.check_time()?;
        let step = WrittenMove::parse(text, &self.source.own_names)?;
        step.expressions()
            .into_iter()
            .try_for_each(written::check_length)?;
        let (time, terms) = (self.time(), &self.source.claim_set.terms);
        let elapsed = self.formulas.binary(time, '-', last.end);
        let mut leg = Leg {
            place: Ok(last.to),
            ..last
        };
        match (&step, model.motion) {
            (WrittenMove::Wait(duration), _) => {
                let duration = self.number(duration)?;
                leg.end = self.end_time(name, Some(last.end), duration);
            }
            (WrittenMove::WaitUntil(until), _) => {
                let until = self.number(until)?;
                leg.end = self.end_time(name, None, until);
            }
            (WrittenMove::Go { to, until }, Motion::Line { distance, .. }) => {
                return self.line(name, to, until.as_ref(), distance == Term::ZERO, last);
            }
            (
                WrittenMove::Search { turn, .. } | WrittenMove::SearchTo { turn, .. },
                Motion::Arc { angle, .. },
            ) => {
                let start = last.angle.map_or_else(
                    || self.constant(terms, angle.ok_or(Omission::Untranslatable)?),
                    Ok,
                )?;
                let length = match &step {
                    WrittenMove::Search { length, .. } => self.number(length)?,
                    _ => self.constant(terms, model.duration)?,
                };
                let turn = if *turn == Turn::CounterClockwise {
                    '+'
                } else {
                    '-'
                };
                let moving = self.formulas.binary(start, turn, elapsed);
                let moving = self
                    .formulas
                    .define(&format!("{name}_angle"), &[time], moving);
                let angle = self.formulas.binary(start, turn, length);
                let angle = self
                    .formulas
                    .shortened(&format!("{name}_last_angle"), angle);
                let end = self.end_time(name, Some(last.end), length);
                leg = Leg {
                    end,
                    to: self.on_circle(angle),
                    angle: Some(angle),
                    place: Ok(self.on_circle(moving)),
                };
            }
            (WrittenMove::Preserve { .. }, _) => {
                let duration = self.solved(&format!("{name}_duration"), terms, model.duration)?;
                let [x, y] = [("x", 0), ("y", 1)].map(|(axis, i)| {
                    self.solved(&format!("{name}_end_{axis}"), terms, model.to.0[i])
                });
                leg = Leg {
                    end: self.end_time(name, Some(last.end), duration),
                    to: [x?, y?],
                    angle: None,
                    place: Err(Omission::OnCurve),
                };
            }
            _ => return Err(Omission::Untranslatable),
        }
        Ok(leg)
    }

    fn solved(&mut self, wish: &str, terms: &Terms, term: Term) -> Attempt<Formula> {
        match terms.node(term) {
            Node::Unknown(_) => Ok(self.declare(wish, term, Meaning::CurveEnd)),
            _ => self.constant(terms, term),
        }
    }

    fn end_time(&mut self, name: &str, start: Option<Formula>, time: Formula) -> Formula {
        let start = start.filter(|&start| start != self.formulas.whole(0));
        let end = start.map_or(time, |start| self.formulas.binary(start, '+', time));
        self.formulas.define(&format!("{name}_end"), &[], end)
    }

    fn line(
        &mut self,
        name: &str,
        to: &Expression,
        until: Option<&Expression>,
        is_there: bool,
        last: Leg,
    ) -> Attempt<Leg> {
        let Value::Point(to, angle) = self.value(to)? else {
            return Err(Omission::Untranslatable);
        };
        if is_there {
            return Ok(Leg {
                to,
                angle: angle.or(last.angle),
                place: Ok(to),
                ..last
            });
        }
        let length = match angle {
            Some(_) if last.to == [self.formulas.whole(0); 2] => self.formulas.whole(1),
            _ => self.builtin("distance", &[last.to, to].concat())?,
        };
        let (length, time) = (
            self.formulas.define(&format!("{name}_length"), &[], length),
            self.time(),
        );
        let mut place = to;
        for (axis, suffix) in ["x", "y"].into_iter().enumerate() {
            let named = [
                ("from", last.to[axis]),
                ("to", to[axis]),
                ("length", length),
            ];
            let velocity = self.number_with(&named, &written::parse("(to - from)/length")?)?;
            let velocity = self
                .formulas
                .define(&format!("{name}_v{suffix}"), &[], velocity);
            let named = [
                named[0],
                ("velocity", velocity),
                ("t", time),
                ("start", last.end),
            ];
            let body = self.number_with(&named, &written::parse("from + (t - start)*velocity")?)?;
            place[axis] = self
                .formulas
                .define(&format!("{name}_{suffix}"), &[time], body);
        }
        let Some(until) = until else {
            return Ok(Leg {
                end: self.end_time(name, Some(last.end), length),
                to,
                angle,
                place: Ok(place),
            });
        };
        let until = self.number(until)?;
        let end = self.end_time(name, None, until);
        let [x, y] = place.map(|moving| self.formulas.call(moving, &[end]));
        let to = [("x", x?), ("y", y?)]
            .map(|(axis, at)| self.formulas.define(&format!("{name}_end_{axis}"), &[], at));
        Ok(Leg {
            end,
            to,
            angle: None,
            place: Ok(place),
        })
    }

    /// `time(ROBOT, MOVE)` or `place(ROBOT, MOVE)`.
    pub(super) fn end_of_move(
        &mut self,
        function: Builtin,
        arguments: &[Expression],
    ) -> Attempt<Value> {
        let [robot, number] = arguments else {
            return Err(Omission::Untranslatable);
        };
        let mut robots = self.source.claim_set.strategy.robots.iter();
        let robot = robots
            .position(|other| robot.as_name() == Some(&other.name))
            .ok_or(Omission::Untranslatable)?;
        let number = self.number(number)?;
        let index = self
            .formulas
            .exact(number)
            .and_then(|number| number.numer().to_usize()?.checked_sub(1));
        let leg = (*self.paths()[robot]
            .get(index.ok_or(Omission::Untranslatable)?)
            .ok_or(Omission::Untranslatable)?)?;
        Ok(if function == Builtin::Time {
            Value::Number(leg.end)
        } else {
            Value::Point(leg.to, leg.angle)
        })
    }

    /// An end of a phase, by the name of a move's end or as one of the `given` times if it is one.
    pub(super) fn end_of_phase(
        &mut self,
        phase: &Phase,
        term: Term,
        given: &[(Term, Formula)],
        terms: &Terms,
    ) -> Attempt<Formula> {
        let robots = &self.source.claim_set.strategy.robots;
        let legs = [
            (phase.leaver, phase.leaver_leg),
            (phase.finder, phase.finder_leg),
        ]
        .into_iter();
        let mut moves = legs
            .flat_map(|(robot, leg)| (leg.saturating_sub(1)..=leg).map(move |leg| (robot, leg)));
        let ending = moves.find(|&(robot, leg)| robots[robot].leg(leg).end == term);
        match (given.iter().find(|time| time.0 == term), ending) {
            (Some(time), _) => Ok(time.1),
            (_, Some((robot, leg))) => Ok(self.paths()[robot][leg]?.end),
            _ => self.constant(terms, term),
        }
    }

    /// The cost of the exit that is found at time `t` of a phase.
    pub(super) fn cost_in(&mut self, phase: &Phase) -> Attempt<Formula> {
        let (paths, time) = (self.paths(), self.time());
        let (exit, leaver) = (
            paths[phase.finder][phase.finder_leg]?.place?,
            paths[phase.leaver][phase.leaver_leg]?.place?,
        );
        if phase.finder == phase.leaver {
            return Ok(time);
        }
        let distance = self.builtin("distance", &[leaver, exit].concat())?;
        Ok(self.formulas.binary(time, '+', distance))
    }
}
