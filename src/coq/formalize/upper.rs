//! The evidence for an upper bound: a route for each robot, which `library/UpperBound.v` checks.
//!
//! Of the margin between the cost and the bound, a third goes to the lines that stand for curves, a third to the
//! routes' lag, and the rest is left for Coq's subdivision of the times.

use super::bound::literal;
use super::goal::Goal;
use super::grid::Grid;
use super::route::{self, Route, Stride};
use super::survey::{Survey, with_survey};
use super::{Evidence, Module, Omission};
use crate::coq::shared::text::comment;
use crate::engine::Options;
use crate::kernel::language::ClaimSet;
use std::f64::consts::TAU;

/// A wider margin would hardly shorten the routes.
const WIDEST_MARGIN: f64 = 1e-3;

/// The lag of the finder counts twice in the cost, and that of the leaver once.
const LAGS_IN_A_COST: f64 = 3.0;

/// Coq's parser needs stack for each item of a list.
const WAYPOINTS_IN_A_LIST: usize = 250;

/// The first `leavers` of those that must leave become Coq's first robots.
pub(super) fn evidence(
    name: String,
    goal: &Goal,
    leavers: usize,
    claim_set: &ClaimSet,
    options: &Options,
) -> Result<Evidence, Omission> {
    let strategy = &claim_set.strategy;
    let mut order = strategy.leavers[..leavers].to_vec();
    order.extend(
        (0..strategy.robots.len()).filter(|robot| !strategy.leavers[..leavers].contains(robot)),
    );
    let decimal = goal.bound.below.clone();
    let routes = with_survey(claim_set, options, |survey| {
        let margin = -(survey.cost.hi().clone() - &decimal).to_f64();
        routes(survey, &order, leavers, margin)
    })?;

    let mut text = String::from(
        "(* Routes for the kernel of UpperBound.v. They need no trust. Angles count full turns. *)\n\
         From Coq Require Import QArith Reals Lra List.\n\
         From Certify Require Import Problem Sanity Route UpperBound.\n\
         Import ListNotations.\n",
    );
    for (number, (route, &robot)) in routes.iter().zip(&order).enumerate() {
        text += &format!(
            "\n{}{}",
            comment(&[&strategy.robots[robot].name]),
            definition(number, route)
        );
    }
    let all: Vec<String> = (0..routes.len())
        .map(|number| format!("robot_{number}"))
        .collect();
    let (all, bound) = (all.join("; "), literal(&decimal));
    let (proposition, queen) = (
        goal.proposition(&bound),
        if leavers == 1 {
            "  apply achievable_for_queen.\n"
        } else {
            ""
        },
    );
    text += &format!(
        "
Definition routes : list route := [{all}].

Lemma speeds : keep_to_speed routes = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Lemma coverage : search_everywhere routes = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Lemma costs : leave_in_time {leavers} {bound} routes = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

Theorem proved : {proposition}.
Proof.
{queen}  eapply achievable_for_weaken.
  - refine (by_routes _ _ _ routes _ speeds coverage costs). reflexivity.
  - unfold Q2R. cbn [Qnum Qden]. lra.
Qed.
"
    );
    Ok(Evidence {
        modules: vec![Module { name, text }],
        decimal,
    })
}

/// On the coarsest grid that is fine enough.
fn routes(
    survey: &mut Survey,
    order: &[usize],
    leavers: usize,
    margin: f64,
) -> Result<Vec<Route>, Omission> {
    let too_close = || {
        let margin = margin.max(0.0);
        Omission::OutOfReach(format!(
            "the bound is only {margin:.1e} above the cost, too little to round the routes"
        ))
    };
    if margin <= survey.error {
        return Err(too_close());
    }
    let last = survey.cost.hi().to_f64();
    let share = margin.min(WIDEST_MARGIN * last) / 3.0;
    // Nothing matters after a robot's last find, or for a leaver after the last of all.
    let mut horizons = vec![0.0_f64; order.len()];
    for find in survey.finds.clone() {
        horizons[find.robot] = horizons[find.robot].max(survey.number(find.to)?);
    }
    let search_ends = horizons.iter().copied().fold(0.0, f64::max);
    let mut paths: Vec<Vec<Stride>> = Vec::new();
    for (number, &robot) in order.iter().enumerate() {
        let (horizon, tolerance) = if number < leavers {
            (search_ends, share)
        } else {
            (horizons[robot], f64::INFINITY)
        };
        paths.push(route::strides(survey, robot, horizon, tolerance)?);
    }
    // A tick must outweigh the errors of the survey, and those of doubles in the lengths of the steps.
    let finest = survey.error.max(8.0 * f64::EPSILON * (last + TAU));
    for grid in (0..)
        .map(|places| Grid { places })
        .take_while(|grid| grid.tick() >= finest)
    {
        let mut routes: Vec<Route> = paths
            .iter()
            .map(|strides| Route::new(strides, grid))
            .collect();
        if routes
            .iter()
            .all(|route| LAGS_IN_A_COST * route.lag <= share)
        {
            let end = routes.iter().map(Route::end).max().unwrap_or_default();
            routes[..leavers]
                .iter_mut()
                .for_each(|route| route.rest_until(end));
            return Ok(routes);
        }
    }
    Err(too_close())
}

fn definition(number: usize, route: &Route) -> String {
    let list = |waypoints: &[String]| format!("[\n  {}\n]", waypoints.join(";\n  "));
    let waypoints = route.waypoints();
    if waypoints.len() <= WAYPOINTS_IN_A_LIST {
        return format!(
            "Definition robot_{number} : route := {}.\n",
            list(&waypoints)
        );
    }
    let (mut text, mut parts) = (String::new(), Vec::new());
    for (part, waypoints) in waypoints.chunks(WAYPOINTS_IN_A_LIST).enumerate() {
        text += &format!(
            "Definition robot_{number}_{part} : route := {}.\n",
            list(waypoints)
        );
        parts.push(format!("robot_{number}_{part}"));
    }
    text + &format!(
        "Definition robot_{number} : route := {}.\n",
        parts.join(" ++ ")
    )
}
