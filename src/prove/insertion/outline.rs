//! Reads a node that outlives its bound as a strategy: who searches which arcs, in what order.

use super::vector::{Vector, real};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::sorting::SharedSort;
use std::f64::consts::TAU;

/// Shorter runs are a robot's dithering where two arcs meet.
const SHORTEST_ARC: f64 = 0.02;

/// One arc of an outline. The arcs follow one another counterclockwise, and fill the circle.
pub(crate) struct SearchedArc {
    pub(crate) robot: usize,
    /// A robot searches its arcs in the order of these numbers.
    pub(crate) turn: usize,
    pub(crate) is_clockwise: bool,
    pub(crate) length: f64,
}

/// Neighbouring points that one robot finds one after another.
#[derive(Clone, Copy)]
struct Run {
    /// The visits at its ends, counterclockwise.
    visits: [usize; 2],
    angles: [f64; 2],
}

pub(crate) fn outline(node: &InsertionNode) -> Vec<SearchedArc> {
    let mut runs = runs(node);
    let longest = runs.iter().map(Run::length).fold(0.0, f64::max);
    runs.retain(|run| run.length() >= SHORTEST_ARC.min(longest));
    let runs = joined(runs, |run, next| is_one_stretch(node, run, next));
    let gap_after = |index: usize| {
        (runs[(index + 1) % runs.len()].angles[0] - runs[index].angles[1]).rem_euclid(TAU)
    };
    let arc = |(index, run): (usize, &Run)| SearchedArc {
        robot: node.robot_of(run.visits[0]),
        turn: run.visits[0],
        is_clockwise: run.is_clockwise(),
        length: run.length()
            + (gap_after(index) + gap_after((index + runs.len() - 1) % runs.len())) / 2.0,
    };
    runs.iter().enumerate().map(arc).collect()
}

/// Whether one robot carries on from one run into its neighbour, with no detour to speak of.
fn is_one_stretch(node: &InsertionNode, run: &Run, next: &Run) -> bool {
    let (end, start) = (run.visits[1], next.visits[0]);
    let is_same_way =
        run.is_clockwise() == next.is_clockwise() && run.is_clockwise() == (start < end);
    let journey: i64 = node.visits()[end.min(start) + 1..=end.max(start)]
        .iter()
        .map(|visit| visit.chord)
        .sum();
    is_same_way
        && node.robot_of(end) == node.robot_of(start)
        && real(journey) < next.angles[0] - run.angles[1] + 2.0 * SHORTEST_ARC
}

/// The longest runs, counterclockwise from the anchor.
fn runs(node: &InsertionNode) -> Vec<Run> {
    let angle = |point: Vector| libm::atan2(point.y, point.x).rem_euclid(TAU);
    let single = |(index, angle)| Run {
        visits: [index; 2],
        angles: [angle; 2],
    };
    let mut points: Vec<Run> = node
        .visits()
        .iter()
        .map(|visit| angle(visit.point.into()))
        .enumerate()
        .map(single)
        .collect();
    points.shared_sort_by(|a, b| a.angles[0].total_cmp(&b.angles[0]));
    joined(points, |run, next| {
        let (last, next) = (run.visits[1], next.visits[0]);
        last.abs_diff(next) == 1 && node.robot_of(last) == node.robot_of(next)
    })
}

fn joined(runs: Vec<Run>, belongs: impl Fn(&Run, &Run) -> bool) -> Vec<Run> {
    let mut joined: Vec<Run> = Vec::new();
    for next in runs {
        match joined.last_mut().filter(|run| belongs(run, &next)) {
            Some(run) => (run.visits[1], run.angles[1]) = (next.visits[1], next.angles[1]),
            None => joined.push(next),
        }
    }
    joined
}

impl Run {
    fn length(&self) -> f64 {
        self.angles[1] - self.angles[0]
    }

    fn is_clockwise(&self) -> bool {
        self.visits[0] > self.visits[1]
    }
}
