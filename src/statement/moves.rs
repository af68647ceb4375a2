//! Reads robots' moves, and the expressions that speak of robots.

use super::error::{Mistake, mistake, unknown_name};
use super::expression::{Reader, Value, exactly};
use super::syntax::{Expression, Parser};
use crate::enclosure::Unknown;
use crate::model::{CurveEnd, CurveMove, Move};

const MOVES: [&str; 5] = ["go", "ccw", "cw", "wait", "preserve"];

fn turn_of(word: &str) -> i8 {
    if word == "ccw" { 1 } else { -1 }
}

pub(super) fn robot_named(name: &Expression, robots: &[String]) -> Result<usize, Mistake> {
    let (at, name) = (name.at, name.name()?);
    let unknown = || mistake(at, unknown_name("robot", name, robots.iter().map(String::as_str)));
    robots.iter().position(|robot| robot == name).map_or_else(unknown, Ok)
}

impl Reader {
    pub(super) fn need_robots(&self, at: usize) -> Result<(), Mistake> {
        if self.statement.strategy.robots.is_empty() {
            return mistake(at, "this needs [robots], and cannot stand in a move or above a constant that a move uses");
        }
        Ok(())
    }

    /// `cost(ROBOT, FROM, TO)`, and `time(ROBOT, MOVE)` and `place(ROBOT, MOVE)` at the end of a move.
    pub(super) fn of_robot(&mut self, at: usize, function: &str, arguments: &[Expression]) -> Result<Value, Mistake> {
        self.need_robots(at)?;
        let names: Vec<String> = self.statement.strategy.robots.iter().map(|robot| robot.name.clone()).collect();
        let robot = robot_named(&arguments[0], &names)?;
        if function == "cost" {
            let [_, from, to] = exactly(at, arguments, "cost(ROBOT, FROM, TO)")?;
            let (from, to) = (self.number(from)?, self.number(to)?);
            if !self.terms().is_constant(from) || !self.terms().is_constant(to) {
                return mistake(at, "the times of cost(...) cannot depend on a variable");
            }
            return Ok(Value::Number(self.unknown(Unknown::CostOf { robot, from, to })));
        }
        let [_, number] = exactly(at, arguments, &format!("{function}(ROBOT, MOVE)"))?;
        let number = self.count(number, 1..=self.statement.strategy.robots[robot].legs.len())?;
        let leg = self.statement.strategy.robots[robot].legs[number - 1];
        self.unknown(Unknown::Feasible);
        Ok(if function == "time" { Value::Number(leg.end) } else { Value::Point(leg.to) })
    }

    pub(super) fn read_move(&mut self, parser: &mut Parser, robots: &[String]) -> Result<Move, Mistake> {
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
                return mistake(word.at, unknown_name("move", word.name()?, MOVES));
            }
        };
        parser.finish().map(|()| step)
    }

    /// `ROBOT ccw|cw until TIME`, or `... until equidistant(ROBOT, ROBOT[, COUNT])`.
    fn read_curve(&mut self, parser: &mut Parser, robots: &[String]) -> Result<CurveMove, Mistake> {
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
