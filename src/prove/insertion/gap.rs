//! The arcs between neighbouring points of a node.

use super::vector::{Vector, numerator_of, point_at};
use crate::kernel::rules::insertion::node::Node;
use crate::kernel::rules::insertion::plane::Fraction;

pub(crate) struct Gap {
    /// `None` if it is too short to halve.
    pub(super) middle: Option<Fraction>,
    /// By way of its middle.
    pub(crate) length: f64,
    /// The later of its ends, if one robot goes straight from one to the other. Otherwise it is a *hole*.
    pub(crate) walked_to: Option<usize>,
}

/// The gaps of a node, counterclockwise from the anchor.
pub(crate) fn gaps(node: &Node) -> Vec<Gap> {
    let points: Vec<Vector> = node.visits().iter().map(|visit| visit.point.into()).collect();
    let mut order: Vec<(i64, usize)> = points.iter().map(|&point| numerator_of(point)).zip(0..).collect();
    order.sort();
    order.push((Fraction::DENOMINATOR, 0));
    let gap = |&[(from, first), (to, second)]: &[(i64, usize); 2]| {
        let middle = point_at((from + to) / 2);
        let is_walked = first.abs_diff(second) == 1 && node.robot_of(first) == node.robot_of(second);
        Gap {
            middle: Fraction::new((from + to) / 2).filter(|_| to - from > 1),
            length: (points[first] - middle).length() + (points[second] - middle).length(),
            walked_to: (is_walked && 2 * (to - from) < Fraction::DENOMINATOR).then_some(first.max(second)),
        }
    };
    order.array_windows().map(gap).collect()
}
