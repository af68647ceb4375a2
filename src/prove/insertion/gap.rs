//! The arcs between neighbouring points of a node.

use super::vector::{numerator_of, point_at};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::kernel::rules::insertion::plane::Fraction;

#[derive(Clone, Copy)]
pub(crate) struct Gap {
    /// The numerators of its ends, counterclockwise.
    ends: [i64; 2],
    /// `None` if it is too short to halve.
    pub(super) middle: Option<Fraction>,
    /// By way of its middle.
    pub(crate) length: f64,
    /// The later of its ends, if one robot goes straight from one to the other. Otherwise it is a
    /// *hole*.
    pub(crate) walked_to: Option<usize>,
}

impl Gap {
    fn between(from: i64, to: i64, walked_to: Option<usize>) -> Self {
        let middle = point_at((from + to) / 2);
        Self {
            ends: [from, to],
            middle: Fraction::new((from + to) / 2).filter(|_| to - from > 1),
            length: (point_at(from) - middle).length() + (point_at(to) - middle).length(),
            walked_to,
        }
    }

    /// The parts before and after its middle, as holes.
    pub(super) fn halves(&self) -> [Self; 2] {
        let [from, to] = self.ends;
        [
            Self::between(from, (from + to) / 2, None),
            Self::between((from + to) / 2, to, None),
        ]
    }
}

/// The gaps of a node, counterclockwise from the anchor.
pub(crate) fn gaps(node: &InsertionNode) -> Vec<Gap> {
    let numerators = node
        .visits()
        .iter()
        .map(|visit| numerator_of(visit.point.into()));
    let mut order: Vec<(i64, usize)> = numerators.zip(0..).collect();
    order.sort();
    order.push((Fraction::DENOMINATOR, 0));
    let gap = |&[(from, first), (to, second)]: &[(i64, usize); 2]| {
        let is_walked =
            first.abs_diff(second) == 1 && node.robot_of(first) == node.robot_of(second);
        Gap::between(
            from,
            to,
            (is_walked && 2 * (to - from) < Fraction::DENOMINATOR).then_some(first.max(second)),
        )
    };
    order.array_windows().map(gap).collect()
}
