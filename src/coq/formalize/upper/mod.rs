//! The proof of an upper bound: a route for each robot, which `library/UpperBound.v` checks.
//!
//! Coq gets a rounded copy of the strategy. First each robot's path is cut into [`segments`], with
//! lines in place of its curves. Then a [`Route`] rounds their ends to a decimal grid, and delays
//! each a little, so that the robot is never too fast. Searched arcs are widened, so that they
//! overlap.
//!
//! All this raises the cost, so it needs a margin between the cost and the bound. A third of that
//! goes to the lines that stand for curves, a third to the routes' lag, and the rest is left for
//! Coq's subdivision of the times.

mod route;
mod segments;

use super::goal::BoundGoal;
use super::grid::DecimalGrid;
use super::module::{BoundProof, CoqModule};
use super::omission::Omission;
use super::sampler::{RoundingSampler, with_sampler};
use crate::coq::shared::{comment, literal};
use crate::engine::Options;
use crate::kernel::language::ClaimSet;
use route::Route;
use segments::PathSegment;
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
    goal: &BoundGoal,
    leavers: usize,
    claim_set: &ClaimSet,
    options: &Options,
) -> Result<BoundProof, Omission> {
    let strategy = &claim_set.strategy;
    let mut order = strategy.leavers[..leavers].to_vec();
    order.extend(
        (0..strategy.robots.len()).filter(|robot| !strategy.leavers[..leavers].contains(robot)),
    );
    let decimal = goal.bound.below.clone();
    let routes = with_sampler(claim_set, options, |sampler| {
        let margin = -(sampler.cost.hi().clone() - &decimal).to_f64();
        routes(sampler, &order, leavers, margin)
    })?;

    let mut text = String::from(
        "(* Routes for the checker of UpperBound.v. They need no trust. \
         Angles count full turns. *)\n\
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
    Ok(BoundProof {
        modules: vec![CoqModule { name, text }],
        decimal,
    })
}

/// On the coarsest grid that is fine enough.
fn routes(
    sampler: &mut RoundingSampler,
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
    if margin <= sampler.error {
        return Err(too_close());
    }
    let last = sampler.cost.hi().to_f64();
    let share = margin.min(WIDEST_MARGIN * last) / 3.0;
    // Nothing matters after a robot's last find, or for a leaver after the last of all.
    let mut horizons = vec![0.0_f64; order.len()];
    for find in sampler.finds.clone() {
        horizons[find.robot] = horizons[find.robot].max(sampler.round(&find.to));
    }
    let search_ends = horizons.iter().copied().fold(0.0, f64::max);
    let mut paths: Vec<Vec<PathSegment>> = Vec::new();
    for (number, &robot) in order.iter().enumerate() {
        let (horizon, tolerance) = if number < leavers {
            (search_ends, share)
        } else {
            (horizons[robot], f64::INFINITY)
        };
        paths.push(segments::up_to(sampler, robot, horizon, tolerance)?);
    }
    // A tick must outweigh the errors of the samples, and those of doubles in the lengths of the
    // steps.
    let finest = sampler.error.max(8.0 * f64::EPSILON * (last + TAU));
    for grid in (0..)
        .map(|places| DecimalGrid { places })
        .take_while(|grid| grid.tick() >= finest)
    {
        let mut routes: Vec<Route> = paths
            .iter()
            .map(|segments| Route::new(segments, grid))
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
