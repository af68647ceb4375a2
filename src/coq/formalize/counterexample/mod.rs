//! The evidence against a refuted bound on the cost: under the file's moves, one exit costs more.
//!
//! `library/Follow.v` follows each robot by interval arithmetic. It gets only hints from here: the exit, a
//! time just before it is found, the roots' enclosures, and a tube for each curve.

mod description;
mod tube;

use super::bound::{Bound, literal};
use super::grid::Grid;
use super::survey::{Survey, with_survey};
use super::{Module, Omission};
use crate::coq::shared::text::comment;
use crate::engine::{Checked, Options};
use crate::kernel::check::{Outcome, Witness};
use crate::kernel::enclosure::{Deadline, Term};
use crate::kernel::language::{Assertion, ClaimSet, Layout, Text, WrittenClaim};
use crate::kernel::model::Motion;
use crate::prove;
use description::describe;
use std::collections::BTreeSet;
use tube::{Course, Tube};

/// Roots are enclosed by decimals of so many places.
const ROOT_GRID: Grid = Grid { places: 12 };

/// Beyond this, a double no longer has those places.
const LARGEST_ROOT: f64 = 1000.0;

/// With less, the errors in the roots would decide.
const LEAST_EXCESS: f64 = 1e-7;

/// The share of the excess by which the exit may move, and that which a tube's error may be.
const SHIFT: f64 = 1.0 / 16.0;
const TUBE_ERROR: f64 = 5e-5;

/// Its module has `Theorem proved`, whose statement is [`Self::proposition`].
pub(super) struct Counterexample {
    pub(super) module: Module,
    conclusion: String,
    servants: usize,
}

impl Counterexample {
    pub(super) fn proposition(&self) -> String {
        proposition(
            self.servants,
            &format!("{}.described", self.module.name),
            &self.conclusion,
        )
    }
}

fn proposition(servants: usize, described: &str, conclusion: &str) -> String {
    format!("forall s, strategy {servants} s -> {described} s -> {conclusion}")
}

/// An exit, and a time at which nobody has found it and the leaver is already too far.
struct Exit {
    angle: String,
    horizon: f64,
    /// By how much the cost exceeds the bound.
    excess: f64,
}

/// The robot that is late becomes Coq's queen.
pub(super) fn evidence(
    name: String,
    outcome: &Outcome,
    bound: &Bound,
    checked: &Checked,
    options: &Options,
) -> Result<Counterexample, Omission> {
    let Some(Witness::Exit {
        finder,
        leaver,
        time,
        ..
    }) = &outcome.result().witness
    else {
        return Err(Omission::OutOfReach("no exit is to blame".into()));
    };
    let strategy = &checked.claim_set.strategy;
    let order: Vec<usize> = [*leaver]
        .into_iter()
        .chain((0..strategy.robots.len()).filter(|r| r != leaver))
        .collect();
    let layout = Layout::read(&checked.certificate.source())?;
    let description = describe(&layout, strategy, &order)?;
    let (exit, robots) = with_survey(&checked.claim_set, options, |survey| {
        let exit = exit(survey, *finder, time.lo().to_f64(), bound)?;
        robots_script(survey, &order, &exit).map(|script| (exit, script))
    })?;

    let opening = opening_script(
        &description.roots,
        order.len(),
        &layout,
        Deadline::after(options.time_limit),
    )?;
    let (servants, limit) = (
        order.len() - 1,
        bound
            .formula
            .clone()
            .unwrap_or_else(|| literal(&bound.above)),
    );
    let conclusion = format!(
        "Moves.costs_more {servants} s (Moves.C {}) {limit} /\\ ~ evacuates {servants} s {limit}",
        exit.angle
    );
    let numbering = order
        .iter()
        .enumerate()
        .map(|(number, &robot)| format!("s {number} is {}", strategy.robots[robot].name));
    let text = format!(
        "{header}\
From Coq Require Import Reals List.
From Coquelicot Require Import Coquelicot.
From Certify Require Import Problem Moves Barrier Crossing Follow.
Import ListNotations.
Open Scope R_scope.

{numbering}Definition described (s : nat -> R -> point) : Prop :=
{description}.

Theorem proved : {proposition}.
Proof.
{opening}{robots}Qed.
",
        header = comment(&[format!(
            "A counterexample to {}: {}",
            outcome.id(),
            outcome.statement()
        )]),
        numbering = comment(&[format!(
            "Compare this with the claim file: {}.",
            numbering.collect::<Vec<_>>().join(", ")
        )]),
        description = description.text,
        proposition = proposition(servants, "described", &conclusion),
    );
    Ok(Counterexample {
        module: Module { name, text },
        conclusion,
        servants,
    })
}

/// The kernel's worst exit, moved away from the ends of its arc and rounded.
fn exit(survey: &mut Survey, finder: usize, time: f64, bound: &Bound) -> Result<Exit, Omission> {
    let excess = (survey.cost.lo().clone() - &bound.above).to_f64().min(1.0);
    if excess < LEAST_EXCESS {
        return Err(Omission::OutOfReach(format!(
            "the cost exceeds the bound by less than {LEAST_EXCESS:e}"
        )));
    }
    for find in survey
        .finds
        .clone()
        .into_iter()
        .filter(|find| find.robot == finder)
    {
        let leg = survey.claim_set.strategy.robots[finder].leg(find.leg);
        let (from, to) = (survey.number(find.from)?, survey.number(find.to)?);
        let shift = (SHIFT * excess).min((to - from) / 4.0);
        if let Motion::Arc {
            angle: Some(first),
            turn,
        } = leg.motion
            && (from - shift..to + shift).contains(&time)
            && shift >= SHIFT * LEAST_EXCESS
        {
            let time = time.clamp(from + shift, to - shift);
            let angle = survey.number(first)?
                + f64::from(turn.sign()) * (time - survey.number(leg.start)?);
            let grid = Grid::finer_than(shift / 4.0);
            let horizon = grid.round(time - shift / 2.0);
            return Ok(Exit {
                angle: grid.literal(grid.ticks(angle.rem_euclid(std::f64::consts::TAU))),
                horizon,
                excess,
            });
        }
    }
    Err(Omission::OutOfReach(
        "the exit lies on too short an arc".into(),
    ))
}

/// The tactics that take `described` apart, and enclose its roots.
fn opening_script(
    roots: &[String],
    robots: usize,
    layout: &Layout,
    deadline: Deadline,
) -> Result<String, Omission> {
    let (mut hypotheses, mut script) = (Vec::new(), String::new());
    for (number, root) in roots.iter().enumerate() {
        let ticks = ROOT_GRID.ticks(value_of(root, layout, deadline)?);
        let [lo, hi] = [ticks - 1, ticks + 1].map(|end| ROOT_GRID.literal(end));
        hypotheses.push(format!(
            "root_{number} & range_{number} & equation_{number}"
        ));
        script +=
            &format!("  locate_root root_{number} range_{number} equation_{number} {lo} {hi}.\n");
    }
    hypotheses.extend((0..robots).map(|number| format!("moves_{number}")));
    let pattern = if hypotheses.len() == 1 {
        hypotheses.remove(0)
    } else {
        format!("({})", hypotheses.join(" & "))
    };
    Ok(format!("  intros s legal {pattern}.\n{script}"))
}

/// The tactics that follow each robot until the horizon.
fn robots_script(survey: &mut Survey, order: &[usize], exit: &Exit) -> Result<String, Omission> {
    let number_of = |robot| {
        order
            .iter()
            .position(|&other| other == robot)
            .unwrap_or_default()
    };
    let (mut orbits, mut script) = (BTreeSet::new(), String::new());
    for (number, &robot) in order.iter().enumerate() {
        script += &format!("  - robot moves_{number}.\n");
        for (index, leg) in survey.claim_set.strategy.robots[robot]
            .legs
            .iter()
            .enumerate()
        {
            if survey.number(leg.start)? > exit.horizon {
                break;
            }
            match leg.motion {
                Motion::Curve(step) => {
                    let course =
                        Course::of(survey, (robot, index), step, TUBE_ERROR * exit.excess)?;
                    orbits.extend(
                        course
                            .orbits
                            .iter()
                            .map(|orbit| (number_of(orbit.robot), orbit.leg)),
                    );
                    script += &curve_script(&course);
                }
                Motion::Line { distance, .. }
                    if distance == Term::ZERO || survey.number(distance)? < LEAST_EXCESS =>
                {
                    return Err(Omission::OutOfReach(
                        "a robot goes to where it is, which gives no direction".into(),
                    ));
                }
                _ => {}
            }
        }
    }
    let orbits = orbits
        .iter()
        .map(|(number, leg)| format!("  find_orbit legal moves_{number} {leg}%nat.\n"));
    Ok(format!(
        "{}  each_robot legal {}.\n{script}",
        orbits.collect::<String>(),
        exit.horizon
    ))
}

fn curve_script(
    Course {
        tube,
        earlier,
        end: [earliest, known],
        ..
    }: &Course,
) -> String {
    let Tube {
        centre,
        pace,
        coefficients,
        radius,
        growth,
        error,
    } = tube;
    let line = |values: &[f64]| {
        values
            .iter()
            .map(f64::to_string)
            .collect::<Vec<_>>()
            .join("; ")
    };
    let coefficients = coefficients
        .chunks(6)
        .map(line)
        .collect::<Vec<_>>()
        .join(";\n        ");
    let windows = earlier
        .iter()
        .map(|[from, to]| format!("({from}, {to})"))
        .collect::<Vec<_>>()
        .join("; ");
    format!(
        "    curve_move
      (Tube {centre} {pace} [
        {coefficients}]
        {radius:.1e} {growth})
      {error:.1e} ([{windows}] : list window) {earliest} {known}.
"
    )
}

/// A constant of `[let]`, found by reading the file with one claim about it.
fn value_of(name: &str, layout: &Layout, deadline: Deadline) -> Result<f64, Omission> {
    let claim = WrittenClaim {
        that: Text {
            value: format!("{name} ~ 0"),
            at: 0,
        },
        ..WrittenClaim::default()
    };
    let claim_set = ClaimSet::of(
        &Layout {
            claims: vec![claim],
            ..layout.clone()
        },
        deadline,
    )?;
    let value = match claim_set.claims[0].assertion {
        Assertion::Printed { left, .. } => {
            prove::estimate(left, &mut prove::estimator(&claim_set, deadline))
        }
        _ => None,
    };
    let value = value.filter(|value| value.abs() <= LARGEST_ROOT);
    value.ok_or_else(|| {
        Omission::OutOfReach(format!(
            "a root is not shown to be within {LARGEST_ROOT} of 0"
        ))
    })
}
