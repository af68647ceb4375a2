//! Reads the robots and their moves, and the expressions that speak of them.

use super::mistake::{Mistake, misspelt, mistake, unknown};
use super::reader::Reader;
use super::syntax::exactly;
use super::{Builtin, Expression, Layout, Name, Syntax, Text, WrittenMove};
use crate::kernel::enclosure::{Term, Unknown, Window};
use crate::kernel::model::{CurveEnd, CurveMove, Leg, Move, Robot, Strategy};
use std::collections::BTreeSet;

/// The highest `COUNT` of `equidistant`.
const MOST_CROSSINGS: usize = 1000;

/// Whether an expression uses `cost`, `time` or `place`.
pub(super) fn are_mentioned(expression: &Expression) -> bool {
    match &expression.syntax {
        Syntax::Name(name) => name == "cost",
        Syntax::Call(name, _) if Builtin::named(name).is_some_and(Builtin::names_a_robot) => true,
        _ => expression.parts().into_iter().any(are_mentioned),
    }
}

/// The position of a robot.
fn robot_named(name: &Name, robots: &[Robot]) -> Result<usize, Mistake> {
    match robots.iter().position(|robot| robot.name == name.text) {
        Some(position) => Ok(position),
        None => unknown(
            name.at,
            "robot",
            &name.text,
            robots.iter().map(|robot| &robot.name),
        ),
    }
}

/// The robots by name, before any move.
fn at_the_start(layout: &Layout) -> Result<Vec<Robot>, Mistake> {
    let mut robots: Vec<Robot> = Vec::new();
    for (key, _) in &layout.robots {
        let Ok(Expression {
            syntax: Syntax::Name(name),
            ..
        }) = Expression::parse(key)
        else {
            return mistake(
                key.at,
                "a robot's name is a letter, then letters, digits or `_`",
            );
        };
        if robots.iter().any(|other| other.name == name) {
            return mistake(key.at, format!("`{name}` is already a robot"));
        }
        robots.push(Robot {
            name,
            legs: Vec::new(),
        });
    }
    Ok(robots)
}

/// The positions of the robots that must leave: those of `evacuate`, or else the queen's.
fn leavers(layout: &Layout, robots: &[Robot]) -> Result<Vec<usize>, Mistake> {
    let position = |text: &Text| robot_named(&Expression::parse(text)?.to_name()?, robots);
    let named: BTreeSet<usize> = layout
        .evacuate
        .iter()
        .map(position)
        .collect::<Result<_, _>>()?;
    if robots.is_empty() || !named.is_empty() {
        return Ok(named.into_iter().collect());
    }
    let Some(queen) = robots.iter().position(|robot| robot.name == "queen") else {
        let cause = "name one robot `queen`, or say who must leave with `evacuate`".into();
        return misspelt(
            layout.robots[0].0.at,
            cause,
            "queen",
            robots.iter().map(|robot| &robot.name),
        );
    };
    Ok(vec![queen])
}

/// A curve is solved against paths that have formulas. `curves` are all of them, each after its
/// offset.
fn check_curves(curves: &[(usize, CurveMove)], robots: &[Robot]) -> Result<(), Mistake> {
    let has_curves: Vec<bool> = robots.iter().map(Robot::has_curves).collect();
    for (at, curve) in curves {
        if let Some(robot) = curve
            .named_robots()
            .into_iter()
            .find(|&robot| has_curves[robot])
        {
            let name = &robots[robot].name;
            return mistake(
                *at,
                format!("`{name}` has a `preserve` move itself, so this move cannot name it"),
            );
        }
    }
    Ok(())
}

/// Moves.
impl Reader {
    pub(super) fn read_robots(&mut self, layout: &Layout) -> Result<(), Mistake> {
        // Terms are enclosed in order, and the formulas of the legs mean nothing until this one is.
        self.terms().unknown(Unknown::Feasible);
        let mut robots = at_the_start(layout)?;
        let leavers = leavers(layout, &robots)?;
        let mut curves = Vec::new();
        self.is_in_moves = true;
        for (robot, (_, moves)) in layout.robots.iter().enumerate() {
            for (number, text) in (1..).zip(moves) {
                let written = WrittenMove::parse(text, &self.own_names)?;
                let label = format!("{} move {number}", robots[robot].name);
                let (step, guard) =
                    self.entry(label, |reader| reader.read_move(&written, &robots))?;
                if let Move::Preserve(curve) = step {
                    curves.push((text.at, curve));
                }
                self.estimating(|estimator| robots[robot].push(robot, step, guard, estimator));
                if let Move::SearchTo { .. } = step {
                    // An estimate that the deadline has cut short must not be used.
                    self.spend(text.at)?;
                }
            }
        }
        self.is_in_moves = false;
        check_curves(&curves, &robots)?;
        self.claim_set.strategy = Strategy { robots, leavers };
        Ok(())
    }

    fn read_move(&mut self, written: &WrittenMove, robots: &[Robot]) -> Result<Move, Mistake> {
        Ok(match written {
            WrittenMove::Go { to, until } => Move::Go {
                to: self.point(to)?,
                until: until.as_ref().map(|time| self.number(time)).transpose()?,
            },
            WrittenMove::Search { turn, length } => Move::Search {
                length: self.arc_length(length)?,
                turn: *turn,
            },
            WrittenMove::SearchTo { turn, target } => Move::SearchTo {
                target: self.point(target)?,
                turn: *turn,
            },
            WrittenMove::Wait(duration) => Move::Wait(self.number(duration)?),
            WrittenMove::WaitUntil(time) => Move::WaitUntil(self.number(time)?),
            WrittenMove::Preserve {
                followed,
                branch,
                end,
            } => Move::Preserve(CurveMove {
                followed: robot_named(followed, robots)?,
                branch: *branch,
                end: self.curve_end(end, robots)?,
            }),
        })
    }

    fn arc_length(&mut self, length: &Expression) -> Result<Term, Mistake> {
        match length.arguments_of("C") {
            Some(_) => mistake(
                length.at,
                "expected a length, found a point; write `ccw to POINT` or `cw to POINT`",
            ),
            None => self.angle(length),
        }
    }

    /// A time, or `equidistant(ROBOT, ROBOT[, COUNT])`.
    fn curve_end(&mut self, end: &Expression, robots: &[Robot]) -> Result<CurveEnd, Mistake> {
        let (first, second, count) = match end.arguments_of("equidistant") {
            None => return self.number(end).map(CurveEnd::Time),
            Some([first, second]) => (first, second, None),
            Some([first, second, count]) => (first, second, Some(count)),
            Some(_) => {
                return mistake(
                    end.at,
                    "expected equidistant(ROBOT, ROBOT) or equidistant(ROBOT, ROBOT, COUNT)",
                );
            }
        };
        Ok(CurveEnd::Equidistant {
            robots: [
                robot_named(&first.to_name()?, robots)?,
                robot_named(&second.to_name()?, robots)?,
            ],
            count: count.map_or(Ok(1), |count| self.count(count, 1..=MOST_CROSSINGS))?,
        })
    }
}

/// Expressions that speak of the robots.
impl Reader {
    pub(super) fn need_robots(&self, at: usize) -> Result<(), Mistake> {
        if self.claim_set.strategy.robots.is_empty() {
            return mistake(
                at,
                "this speaks of robots: it needs [robots], and cannot stand in a move or above a \
                 constant that one uses",
            );
        }
        Ok(())
    }

    /// The position of the robot that is the first argument of the call at `at`.
    fn robot_in(&self, at: usize, arguments: &[Expression]) -> Result<usize, Mistake> {
        self.need_robots(at)?;
        robot_named(&arguments[0].to_name()?, &self.claim_set.strategy.robots)
    }

    /// `cost(ROBOT, FROM, TO)`.
    pub(super) fn cost_of_robot(
        &mut self,
        at: usize,
        arguments: &[Expression],
    ) -> Result<Term, Mistake> {
        let robot = self.robot_in(at, arguments)?;
        let [_, from, to] = exactly(at, arguments, "cost(ROBOT, FROM, TO)")?;
        let (from, to) = (self.number(from)?, self.number(to)?);
        if !self.terms().is_constant(from) || !self.terms().is_constant(to) {
            return mistake(at, "the times of cost(...) cannot depend on a variable");
        }
        Ok(self.unknown(Unknown::Cost(Some(Window { robot, from, to }))))
    }

    /// The leg that `time(ROBOT, MOVE)` or `place(ROBOT, MOVE)` names. It exists if the strategy is
    /// feasible.
    pub(super) fn end_of_move(
        &mut self,
        at: usize,
        function: &str,
        arguments: &[Expression],
    ) -> Result<Leg, Mistake> {
        let robot = self.robot_in(at, arguments)?;
        let [_, number] = exactly(at, arguments, &format!("{function}(ROBOT, MOVE)"))?;
        let number = self.count(number, 1..=self.claim_set.strategy.robots[robot].legs.len())?;
        self.unknown(Unknown::Feasible);
        Ok(self.claim_set.strategy.robots[robot].legs[number - 1])
    }
}
