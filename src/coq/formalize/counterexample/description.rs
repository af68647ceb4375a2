//! Restates a claim file's constants and moves in the terms of `library/Moves.v`, for a reader to
//! compare.
//!
//! It starts from the expressions as written, and not from the kernel's terms, so the kernel's
//! algebra plays no part.

use super::writer::{DescriptionWriter, unsupported};
use crate::coq::formalize::omission::Omission;
use crate::coq::shared::CoqExpression;
use crate::kernel::language::{Expression, Head, Layout, OwnNames, Syntax, WrittenMove};
use crate::kernel::model::{CurveEnd, Motion, Strategy, Turn};
use std::collections::HashSet;

/// The body of `described`, and the claim file's names for its roots, in order.
pub(super) struct StrategyDescription {
    pub(super) text: String,
    pub(super) roots: Vec<String>,
}

/// `order` lists the robots as Coq numbers them.
pub(super) fn describe(
    layout: &Layout,
    strategy: &Strategy,
    order: &[usize],
) -> Result<StrategyDescription, Omission> {
    let own_names = OwnNames::of(layout);
    let mut writer = DescriptionWriter::new(&own_names);
    let mut moves = Vec::new();
    for &robot in order {
        let written = layout.robots[robot]
            .1
            .iter()
            .map(|text| WrittenMove::parse(text, &own_names));
        moves.push(written.collect::<Result<Vec<_>, _>>()?);
    }
    for (head, body) in definitions_for(
        layout,
        moves
            .iter()
            .flatten()
            .flat_map(WrittenMove::expressions)
            .collect(),
    )? {
        writer.define(head, body)?;
    }
    let path = |robot| {
        let number = order.iter().position(|&other| other == robot);
        let number = CoqExpression::atom(format!("{}%nat", number.unwrap_or_default()));
        CoqExpression::apply("s", [number]).enclosed()
    };
    let mut robots = Vec::new();
    for (&robot, moves) in order.iter().zip(&moves) {
        let legs = moves.iter().zip(&strategy.robots[robot].legs);
        let moves = legs
            .map(|(step, leg)| {
                move_in_coq(step, leg.motion, path, &mut writer).map(|coq| coq.to_string())
            })
            .collect::<Result<Vec<_>, _>>()?;
        robots.push(format!(
            "follows {} 0 [\n    {}]",
            path(robot),
            moves.join(";\n    ")
        ));
    }
    let lines = writer
        .lines
        .iter()
        .filter(|line| !line.is_empty())
        .map(|line| format!("  {line}\n"));
    Ok(StrategyDescription {
        text: lines.collect::<String>() + "  " + &robots.join(" /\\\n  "),
        roots: writer.roots,
    })
}

/// `motion` is the kernel's reading of the move, from which only the numbers of robots and the
/// count are taken. `path` gives the path of a robot.
fn move_in_coq(
    step: &WrittenMove,
    motion: Motion,
    path: impl Fn(usize) -> CoqExpression,
    writer: &mut DescriptionWriter,
) -> Result<CoqExpression, Omission> {
    let way = |turn| {
        CoqExpression::atom(if turn == Turn::CounterClockwise {
            "ccw"
        } else {
            "cw"
        })
    };
    let (name, way) = match (step, motion) {
        (WrittenMove::Go { until: None, .. }, _) => ("go", None),
        (WrittenMove::Go { .. }, _) => ("go_until", None),
        (WrittenMove::Search { turn, .. }, _) => ("search", Some(way(*turn))),
        (WrittenMove::SearchTo { .. }, _) => {
            return unsupported("an arc that is given by its end, not its length");
        }
        (WrittenMove::Wait(_), _) => ("wait", None),
        (WrittenMove::WaitUntil(_), _) => ("wait_until", None),
        (WrittenMove::Preserve { branch, end, .. }, Motion::Curve(curve)) => {
            let ending = match curve.end {
                CurveEnd::Time(_) => CoqExpression::apply("at_time", [writer.in_coq(end)?]),
                CurveEnd::Equidistant {
                    robots: [a, b],
                    count,
                } => {
                    let count = CoqExpression::atom(count.to_string());
                    CoqExpression::apply("equidistant", [path(a), path(b), count])
                }
            };
            let arguments = [path(curve.followed), way(*branch), ending];
            return Ok(CoqExpression::apply("preserve", arguments));
        }
        (WrittenMove::Preserve { .. }, _) => return unsupported("a curve that takes no time"),
    };
    let mut arguments = Vec::from_iter(way);
    for expression in step.expressions() {
        arguments.push(writer.in_coq(expression)?);
    }
    Ok(CoqExpression::apply(
        "plain",
        [CoqExpression::apply(name, arguments)],
    ))
}

/// The entries of `[let]` that these expressions may depend on, in the order of the file.
fn definitions_for(
    layout: &Layout,
    expressions: Vec<&Expression>,
) -> Result<Vec<(Head, Expression)>, Omission> {
    let (mut constants, mut functions) = (HashSet::new(), HashSet::new());
    collect_names(expressions, &mut constants, &mut functions);
    let mut needed = Vec::new();
    for (key, body) in layout.definitions.iter().rev() {
        let (head, body) = (Head::parse(key)?, Expression::parse(body)?);
        let is_needed = match &head {
            Head::Function { name, .. } => functions.contains(&name.text),
            Head::Constants(names) => names.iter().any(|name| constants.contains(&name.text)),
        };
        if is_needed {
            collect_names(vec![&body], &mut constants, &mut functions);
            needed.push((head, body));
        }
    }
    needed.reverse();
    Ok(needed)
}

fn collect_names(
    mut pending: Vec<&Expression>,
    constants: &mut HashSet<String>,
    functions: &mut HashSet<String>,
) {
    while let Some(expression) = pending.pop() {
        match &expression.syntax {
            Syntax::Name(name) => drop(constants.insert(name.clone())),
            Syntax::Call(name, _) => drop(functions.insert(name.clone())),
            _ => {}
        }
        pending.extend(expression.parts());
    }
}
