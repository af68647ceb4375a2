//! The proof script of a counterexample, in the tactics of `library/Follow.v`.

use super::course::CurveHints;
use super::exit::{CostlyExit, LEAST_EXCESS};
use super::tube::Tube;
use crate::coq::formalize::grid::DecimalGrid;
use crate::coq::formalize::omission::Omission;
use crate::coq::formalize::sampler::RoundingSampler;
use crate::kernel::enclosure::{Deadline, Term};
use crate::kernel::language::ClaimSet;
use crate::kernel::model::Motion;
use crate::prove;
use crate::sampling;
use std::collections::BTreeSet;

/// Roots are enclosed by decimals of this many places.
const ROOT_GRID: DecimalGrid = DecimalGrid { places: 12 };

/// Beyond this, a double no longer has those places.
const LARGEST_ROOT: f64 = 1000.0;

/// The share of the exit's excess that a tube's error may be.
const TUBE_ERROR: f64 = 5e-5;

/// The tactics that take `described` apart, and enclose its roots.
pub(super) fn opening(
    roots: &[String],
    robots: usize,
    claim_set: &ClaimSet,
    deadline: Deadline,
) -> Result<String, Omission> {
    let (mut hypotheses, mut script) = (Vec::new(), String::new());
    for (number, root) in roots.iter().enumerate() {
        let ticks = ROOT_GRID.ticks(value_of(root, claim_set, deadline)?);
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
pub(super) fn follow_robots(
    sampler: &mut RoundingSampler,
    order: &[usize],
    exit: &CostlyExit,
) -> Result<String, Omission> {
    let number_of = |robot| {
        order
            .iter()
            .position(|&other| other == robot)
            .unwrap_or_default()
    };
    let (mut orbits, mut script) = (BTreeSet::new(), String::new());
    for (number, &robot) in order.iter().enumerate() {
        script += &format!("  - robot moves_{number}.\n");
        for (index, leg) in sampler.strategy.robots[robot].legs.iter().enumerate() {
            if sampler.number(leg.start)? > exit.horizon {
                break;
            }
            match leg.motion {
                Motion::Curve(step) => {
                    let course =
                        CurveHints::of(sampler, (robot, index), step, TUBE_ERROR * exit.excess)?;
                    orbits.extend(
                        course
                            .orbits
                            .iter()
                            .map(|orbit| (number_of(orbit.robot), orbit.leg)),
                    );
                    script += &curve_script(&course);
                }
                Motion::Line { distance, .. }
                    if distance == Term::ZERO || sampler.number(distance)? < LEAST_EXCESS =>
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
    CurveHints {
        tube,
        earlier,
        end: [earliest, known],
        ..
    }: &CurveHints,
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

/// The approximate value of a root that `[let]` names.
fn value_of(name: &str, claim_set: &ClaimSet, deadline: Deadline) -> Result<f64, Omission> {
    let value = claim_set
        .constant(name)
        .and_then(|root| sampling::estimate(root, &mut prove::estimator(claim_set, deadline)));
    let value = value.filter(|value| value.abs() <= LARGEST_ROOT);
    value.ok_or_else(|| {
        Omission::OutOfReach(format!(
            "a root is not shown to be within {LARGEST_ROOT} of 0"
        ))
    })
}
