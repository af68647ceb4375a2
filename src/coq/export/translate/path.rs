//! The robots' times and places as definitions, built from the moves as written.

use super::translator::{FormulaValue, LegFormulas, PathFormulas, Translator, UnknownMeaning};
use super::written;
use crate::coq::export::formula::Formula;
use crate::coq::export::gap::{GapReason, OrGap};
use crate::coq::shared::Infix;
use crate::kernel::enclosure::{Node, Term, Terms};
use crate::kernel::language::{Builtin, Expression, Text, WrittenMove};
use crate::kernel::model::{self, Motion, Phase, Turn};
use std::rc::Rc;

impl Translator<'_> {
    pub(crate) fn time(&mut self) -> Formula {
        self.formulas.local("t", 0)
    }

    fn paths(&mut self) -> Rc<[PathFormulas]> {
        if self.paths.is_none() {
            let outer = (
                std::mem::take(&mut self.locals),
                std::mem::take(&mut self.bound),
            );
            self.paths = Some(
                (0..self.layout.robots.len())
                    .map(|robot| self.path(robot))
                    .collect(),
            );
            (self.locals, self.bound) = outer;
        }
        self.paths.clone().unwrap_or_default()
    }

    fn path(&mut self, robot: usize) -> PathFormulas {
        let (zero, model) = (
            self.formulas.integer(0),
            &self.claim_set.strategy.robots[robot],
        );
        let mut last = Ok(LegFormulas {
            end: zero,
            to: [zero; 2],
            angle: None,
            place: Ok([zero; 2]),
        });
        let mut path = Vec::new();
        for (index, (text, leg)) in self.layout.robots[robot]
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
        path.push(last.map(|last| LegFormulas {
            place: Ok(last.to),
            ..last
        }));
        path
    }

    fn leg(
        &mut self,
        name: &str,
        text: &Text,
        model: &model::Leg,
        last: LegFormulas,
    ) -> OrGap<LegFormulas> {
        self.check_time()?;
        let step = WrittenMove::parse(text, &self.own_names)?;
        step.expressions()
            .into_iter()
            .try_for_each(written::check_length)?;
        let (time, terms) = (self.time(), &self.claim_set.terms);
        let elapsed = self.formulas.binary(time, Infix::Minus, last.end);
        let mut leg = LegFormulas {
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
                    || self.constant(terms, angle.ok_or(GapReason::Untranslatable)?),
                    Ok,
                )?;
                let length = match &step {
                    WrittenMove::Search { length, .. } => self.number(length)?,
                    _ => self.constant(terms, model.duration)?,
                };
                let turn = if *turn == Turn::CounterClockwise {
                    Infix::Plus
                } else {
                    Infix::Minus
                };
                let moving = self.formulas.binary(start, turn, elapsed);
                let moving = self
                    .formulas
                    .define(&format!("{name}_angle"), &[time], moving);
                let angle = self.formulas.binary(start, turn, length);
                let angle = self
                    .formulas
                    .named_if_long(&format!("{name}_last_angle"), angle);
                let end = self.end_time(name, Some(last.end), length);
                leg = LegFormulas {
                    end,
                    to: self.on_circle(angle),
                    angle: Some(angle),
                    place: Ok(self.on_circle(moving)),
                };
            }
            (WrittenMove::Preserve { .. }, _) => {
                let duration =
                    self.curve_end(&format!("{name}_duration"), terms, model.duration)?;
                let [x, y] = [("x", 0), ("y", 1)].map(|(axis, i)| {
                    self.curve_end(&format!("{name}_end_{axis}"), terms, model.to.0[i])
                });
                leg = LegFormulas {
                    end: self.end_time(name, Some(last.end), duration),
                    to: [x?, y?],
                    angle: None,
                    place: Err(GapReason::OnCurve),
                };
            }
            _ => return Err(GapReason::Untranslatable),
        }
        Ok(leg)
    }

    /// A time or a coordinate of the end of a curve.
    fn curve_end(&mut self, preferred_name: &str, terms: &Terms, term: Term) -> OrGap<Formula> {
        match terms.node(term) {
            Node::Unknown(_) => Ok(self.declare(preferred_name, term, UnknownMeaning::CurveEnd)),
            _ => self.constant(terms, term),
        }
    }

    fn end_time(&mut self, name: &str, start: Option<Formula>, time: Formula) -> Formula {
        let start = start.filter(|&start| start != self.formulas.integer(0));
        let end = start.map_or(time, |start| self.formulas.binary(start, Infix::Plus, time));
        self.formulas.define(&format!("{name}_end"), &[], end)
    }

    fn line(
        &mut self,
        name: &str,
        to: &Expression,
        until: Option<&Expression>,
        is_there: bool,
        last: LegFormulas,
    ) -> OrGap<LegFormulas> {
        let FormulaValue::Point(to, angle) = self.value(to)? else {
            return Err(GapReason::Untranslatable);
        };
        if is_there {
            return Ok(LegFormulas {
                to,
                angle: angle.or(last.angle),
                place: Ok(to),
                ..last
            });
        }
        let length = match angle {
            Some(_) if last.to == [self.formulas.integer(0); 2] => self.formulas.integer(1),
            _ => self.call_derived("distance", &[last.to, to].concat())?,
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
            return Ok(LegFormulas {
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
        Ok(LegFormulas {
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
    ) -> OrGap<FormulaValue> {
        let [robot, number] = arguments else {
            return Err(GapReason::Untranslatable);
        };
        let mut robots = self.claim_set.strategy.robots.iter();
        let robot = robots
            .position(|other| robot.as_name() == Some(&other.name))
            .ok_or(GapReason::Untranslatable)?;
        let number = self.number(number)?;
        let index = self
            .formulas
            .exact(number)
            .and_then(|number| number.numer().to_usize()?.checked_sub(1));
        let leg = (*self.paths()[robot]
            .get(index.ok_or(GapReason::Untranslatable)?)
            .ok_or(GapReason::Untranslatable)?)?;
        Ok(if function == Builtin::Time {
            FormulaValue::Number(leg.end)
        } else {
            FormulaValue::Point(leg.to, leg.angle)
        })
    }

    /// An end of a phase, by the name of a move's end or as one of the `given` times if it is one.
    pub(crate) fn end_of_phase(
        &mut self,
        phase: &Phase,
        term: Term,
        given: &[(Term, Formula)],
        terms: &Terms,
    ) -> OrGap<Formula> {
        let robots = &self.claim_set.strategy.robots;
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
    pub(crate) fn cost_in(&mut self, phase: &Phase) -> OrGap<Formula> {
        let (paths, time) = (self.paths(), self.time());
        let (exit, leaver) = (
            paths[phase.finder][phase.finder_leg]?.place?,
            paths[phase.leaver][phase.leaver_leg]?.place?,
        );
        if phase.finder == phase.leaver {
            return Ok(time);
        }
        let distance = self.call_derived("distance", &[leaver, exit].concat())?;
        Ok(self.formulas.binary(time, Infix::Plus, distance))
    }
}
