//! Reads the robots and their moves, and the expressions that speak of them.

use super::Layout;
use super::expression::exactly;
use super::mistake::{Mistake, misspelt, mistake, unknown};
use super::reader::{Reader, Value};
use super::syntax::{Expression, Form, Parser};
use crate::enclosure::{Unknown, Window};
use crate::model::{CurveEnd, CurveMove, Move, Robot, Strategy, Turn};
use std::collections::BTreeSet;

const MOVES: [&str; 5] = ["go", "ccw", "cw", "wait", "preserve"];

pub(super) fn are_mentioned(expression: &Expression) -> bool {
    match &expression.form {
        Form::Name(name) => name == "cost",
        Form::Call(name, _) if ["cost", "time", "place"].contains(&&name[..]) => true,
        _ => expression.parts().into_iter().any(are_mentioned),
    }
}

fn turn_of(word: &str) -> Turn {
    if word == "ccw" { Turn::CounterClockwise } else { Turn::Clockwise }
}

fn robot_named(name: &Expression, robots: &[Robot]) -> Result<usize, Mistake> {
    let (at, name, known) = (name.at, name.name()?, robots.iter().map(|robot| &robot.name));
    known.clone().position(|known| known == name).map_or_else(|| unknown(at, "robot", name, known), Ok)
}

/// The robots by name, before any move.
fn at_the_start(layout: &Layout) -> Result<Vec<Robot>, Mistake> {
    let mut robots: Vec<Robot> = Vec::new();
    for (key, _) in &layout.robots {
        let Ok(Expression { form: Form::Name(name), .. }) = Expression::parse(key) else {
            return mistake(key.at, "a robot's name is a letter, then letters, digits or `_`");
        };
        if robots.iter().any(|other| other.name == name) {
            return mistake(key.at, format!("`{name}` is already a robot"));
        }
        robots.push(Robot { name, legs: Vec::new() });
    }
    Ok(robots)
}

fn leavers(layout: &Layout, robots: &[Robot]) -> Result<Vec<usize>, Mistake> {
    let named = layout.evacuate.iter().map(|name| robot_named(&Expression::parse(name)?, robots));
    let named: BTreeSet<usize> = named.collect::<Result<_, _>>()?;
    match robots.iter().position(|robot| robot.name == "queen") {
        _ if robots.is_empty() || !named.is_empty() => Ok(named.into_iter().collect()),
        Some(queen) => Ok(vec![queen]),
        None => {
            let cause = "name one robot `queen`, or say who must leave with `evacuate`".into();
            misspelt(layout.robots[0].0.at, cause, "queen", robots.iter().map(|robot| &robot.name))
        }
    }
}

impl Reader {
    pub(super) fn read_robots(&mut self, layout: &Layout) -> Result<(), Mistake> {
        // Terms are enclosed in order, and the formulas of the legs mean nothing until this one is.
        self.terms().unknown(Unknown::Feasible);
        let mut robots = at_the_start(layout)?;
        let (leavers, mut named_by_curves) = (leavers(layout, &robots)?, Vec::new());
        for (index, (_, moves)) in layout.robots.iter().enumerate() {
            for (number, text) in (1..).zip(moves) {
                let (name, mut parser) = (format!("{} move {number}", robots[index].name), Parser::new(text)?);
                let (step, guard) = self.entry(name, |reader| reader.read_move(&mut parser, &robots))?;
                if let Move::Preserve(curve) = step {
                    named_by_curves.extend(curve.named_robots().into_iter().map(|robot| (text.at, robot)));
                }
                robots[index].push(index, step, guard, self.terms());
            }
        }
        let has_curves: Vec<bool> = robots.iter().map(Robot::has_curves).collect();
        if let Some(&(at, robot)) = named_by_curves.iter().find(|named| has_curves[named.1]) {
            let name = &robots[robot].name;
            return mistake(at, format!("`{name}` has a `preserve` move itself, so this move cannot name it"));
        }
        self.statement.strategy = Strategy { robots, leavers };
        Ok(())
    }

    pub(super) fn need_robots(&self, at: usize) -> Result<(), Mistake> {
        if self.statement.strategy.robots.is_empty() {
            return mistake(
                at,
                "this speaks of robots: it needs [robots], and cannot stand in a move or above a constant that one uses",
            );
        }
        Ok(())
    }

    /// `cost(ROBOT, FROM, TO)`, and `time(ROBOT, MOVE)` and `place(ROBOT, MOVE)` at the end of a move.
    pub(super) fn of_robot(&mut self, at: usize, function: &str, arguments: &[Expression]) -> Result<Value, Mistake> {
        self.need_robots(at)?;
        let robot = robot_named(&arguments[0], &self.statement.strategy.robots)?;
        if function == "cost" {
            let [_, from, to] = exactly(at, arguments, "cost(ROBOT, FROM, TO)")?;
            let (from, to) = (self.number(from)?, self.number(to)?);
            if !self.terms().is_constant(from) || !self.terms().is_constant(to) {
                return mistake(at, "the times of cost(...) cannot depend on a variable");
            }
            return Ok(Value::Number(self.unknown(Unknown::Cost(Some(Window { robot, from, to })))));
        }
        let [_, number] = exactly(at, arguments, &format!("{function}(ROBOT, MOVE)"))?;
        let number = self.count(number, 1..=self.statement.strategy.robots[robot].legs.len())?;
        let leg = self.statement.strategy.robots[robot].legs[number - 1];
        self.unknown(Unknown::Feasible);
        Ok(if function == "time" { Value::Number(leg.end) } else { Value::Point(leg.to) })
    }

    fn read_move(&mut self, parser: &mut Parser, robots: &[Robot]) -> Result<Move, Mistake> {
        let step = match parser.take(&MOVES) {
            Some("go") => {
                let to = self.point(&parser.expression()?)?;
                let until = parser.take(&["until"]).map(|_| self.number(&parser.expression()?));
                Move::Go { to, until: until.transpose()? }
            }
            Some("wait") if parser.take(&["until"]).is_some() => Move::WaitUntil(self.number(&parser.expression()?)?),
            Some("wait") => Move::Wait(self.number(&parser.expression()?)?),
            Some("preserve") => Move::Preserve(self.read_curve(parser, robots)?),
            Some(way) => Move::Search { length: self.number(&parser.expression()?)?, turn: turn_of(way) },
            None => {
                let word = parser.word("a move: go, ccw, cw, wait or preserve")?;
                return unknown(word.at, "move", word.name()?, MOVES);
            }
        };
        parser.finish().map(|()| step)
    }

    /// `ROBOT ccw|cw until TIME`, or `... until equidistant(ROBOT, ROBOT[, COUNT])`.
    fn read_curve(&mut self, parser: &mut Parser, robots: &[Robot]) -> Result<CurveMove, Mistake> {
        let followed = robot_named(&parser.word("a robot")?, robots)?;
        let Some(way) = parser.take(&["ccw", "cw"]) else { return parser.expected("`ccw` or `cw`") };
        if parser.take(&["until"]).is_none() {
            return parser.expected("`until`");
        }
        let end = parser.expression()?;
        let end = match end.arguments_of("equidistant") {
            Some([first, second, count @ ..]) if count.len() <= 1 => CurveEnd::Equidistant {
                robots: [robot_named(first, robots)?, robot_named(second, robots)?],
                count: count.first().map_or(Ok(1), |count| self.count(count, 1..=1000))?,
            },
            Some(_) => {
                return mistake(end.at, "expected equidistant(ROBOT, ROBOT) or equidistant(ROBOT, ROBOT, COUNT)");
            }
            None => CurveEnd::Time(self.number(&end)?),
        };
        Ok(CurveMove { followed, branch: turn_of(way), end })
    }
}
