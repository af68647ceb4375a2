//! A *plan* is an insertion tree without its chains and splits: only the points, and the cases that
//! stay open.
//!
//! The search works on plans, since they are cheap to change. A plan is only advice: `write` tries
//! each step on the kernel's rules, and searches again wherever the plan falls short.

use crate::kernel::rules::insertion::node::{InsertionNode, Place};
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction, Units};

/// How to close one node.
#[derive(Clone, Default)]
pub(crate) enum TreePlan {
    /// Not searched yet.
    #[default]
    Open,
    /// Left to another shard.
    Elsewhere,
    /// The queen cannot meet the node, so chains alone close it.
    Chains,
    Insert(Insertion),
}

#[derive(Clone)]
pub(crate) struct Insertion {
    pub(super) point: Fraction,
    /// The children that need more than chains.
    pub(super) cases: Vec<PlannedCase>,
    /// The number of insertions, this one included.
    size: usize,
    is_finished: bool,
}

#[derive(Clone)]
pub(super) struct PlannedCase {
    pub(super) spot: Spot,
    pub(super) plan: TreePlan,
}

/// Where on a route a point is found. It can be recognised in a node that has other points.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub(super) robot: usize,
    pub(super) index: usize,
    neighbours: [Option<CirclePoint>; 2],
    earliest: Units,
}

impl Spot {
    pub(super) fn of_place(node: &InsertionNode, place: &Place) -> Self {
        Self::before(
            node,
            place.robot,
            place.index,
            place.index,
            place.visit.earliest,
        )
    }

    fn of_visit(node: &InsertionNode, index: usize) -> Self {
        Self::before(
            node,
            node.robot_of(index),
            index,
            index + 1,
            node.visits()[index].earliest,
        )
    }

    fn before(
        node: &InsertionNode,
        robot: usize,
        index: usize,
        next: usize,
        earliest: Units,
    ) -> Self {
        let route = node.route(robot);
        let point = |visit: Option<usize>| {
            visit
                .filter(|visit| route.contains(visit))
                .map(|at| node.visits()[at].point)
        };
        Self {
            robot,
            index,
            neighbours: [point(index.checked_sub(1)), point(Some(next))],
            earliest,
        }
    }

    fn distance_to(&self, other: &Self) -> (usize, Units) {
        let other_neighbours = self
            .neighbours
            .iter()
            .zip(&other.neighbours)
            .filter(|(ours, theirs)| ours != theirs);
        (
            other_neighbours.count(),
            (self.earliest - other.earliest).abs(),
        )
    }

    /// The child for this spot, given the places of its point in the node that it was taken from.
    pub(super) fn child_of(&self, node: &InsertionNode, places: &[Place]) -> Option<InsertionNode> {
        node.with(
            places
                .iter()
                .find(|place| (place.robot, place.index) == (self.robot, self.index))?,
        )
    }
}

impl TreePlan {
    pub(super) fn insert(point: Fraction, mut cases: Vec<PlannedCase>) -> Self {
        cases.retain(|case| !matches!(case.plan, Self::Chains));
        let size = 1 + cases.iter().map(|case| case.plan.size()).sum::<usize>();
        let is_finished = cases.iter().all(|case| case.plan.is_finished());
        Self::Insert(Insertion {
            point,
            cases,
            size,
            is_finished,
        })
    }

    /// The number of insertions.
    pub(crate) fn size(&self) -> usize {
        if let Self::Insert(insertion) = self {
            insertion.size
        } else {
            0
        }
    }

    /// Whether no node is open, here or in another shard.
    pub(crate) fn is_finished(&self) -> bool {
        match self {
            Self::Open | Self::Elsewhere => false,
            Self::Chains => true,
            Self::Insert(insertion) => insertion.is_finished,
        }
    }

    pub(crate) fn open_nodes(&self) -> usize {
        match self {
            Self::Open => 1,
            Self::Insert(insertion) if !insertion.is_finished => insertion
                .cases
                .iter()
                .map(|case| case.plan.open_nodes())
                .sum(),
            _ => 0,
        }
    }

    /// Asks of each open node, in order, whether to keep it, and leaves the others to other shards.
    pub(crate) fn share_out(&mut self, keeps: &mut impl FnMut() -> bool) {
        match self {
            Self::Open if !keeps() => *self = Self::Elsewhere,
            Self::Insert(insertion) => insertion
                .cases
                .iter_mut()
                .for_each(|case| case.plan.share_out(keeps)),
            _ => {}
        }
    }

    /// The work of two plans for one node together, with all that neither has closed open.
    pub(crate) fn joined(self, other: Self) -> Self {
        match (self, other) {
            (finished, _) | (_, finished) if finished.is_finished() => finished,
            (Self::Insert(ours), Self::Insert(theirs)) if ours.point == theirs.point => {
                ours.joined(theirs.cases)
            }
            (Self::Insert(ours), theirs) if ours.size >= theirs.size() => ours.joined(Vec::new()),
            (_, Self::Insert(theirs)) => theirs.joined(Vec::new()),
            _ => Self::Open,
        }
    }

    /// The first insertion of a point that the node lacks. The node may have other points than the
    /// plan was made for.
    pub(super) fn next_for(&self, node: &InsertionNode) -> Option<&Insertion> {
        let mut plan = self;
        loop {
            let Self::Insert(insertion) = plan else {
                return None;
            };
            let point = CirclePoint::at(insertion.point);
            match node.visits().iter().position(|visit| visit.point == point) {
                Some(index) => plan = insertion.plan_near(&Spot::of_visit(node, index)),
                None => return Some(insertion),
            }
        }
    }

    /// Calls `visit` with the point of every insertion.
    pub(super) fn for_each_point(&self, visit: &mut impl FnMut(Fraction)) {
        if let Self::Insert(insertion) = self {
            visit(insertion.point);
            insertion
                .cases
                .iter()
                .for_each(|case| case.plan.for_each_point(visit));
        }
    }
}

impl Insertion {
    pub(super) fn size(&self) -> usize {
        self.size
    }

    /// Whether a case has this robot and these neighbours.
    pub(super) fn has_case_at(&self, spot: &Spot) -> bool {
        self.cases
            .iter()
            .any(|case| (case.spot.robot, case.spot.neighbours) == (spot.robot, spot.neighbours))
    }

    /// The plan of the case that is most like this spot.
    pub(super) fn plan_near(&self, spot: &Spot) -> &TreePlan {
        let same_robot = self
            .cases
            .iter()
            .filter(|case| case.spot.robot == spot.robot);
        same_robot
            .min_by_key(|case| case.spot.distance_to(spot))
            .map_or(&TreePlan::Chains, |case| &case.plan)
    }

    /// It counts as unfinished, so that the search still tries to do without it.
    fn joined(self, mut others: Vec<PlannedCase>) -> TreePlan {
        let join = |PlannedCase { spot, plan }| {
            let same = others
                .iter_mut()
                .find(|case| (case.spot.robot, case.spot.index) == (spot.robot, spot.index));
            PlannedCase {
                spot,
                plan: plan.joined(
                    same.map(|case| std::mem::take(&mut case.plan))
                        .unwrap_or_default(),
                ),
            }
        };
        let cases: Vec<PlannedCase> = self.cases.into_iter().map(join).collect();
        let size = 1 + cases.iter().map(|case| case.plan.size()).sum::<usize>();
        TreePlan::Insert(Self {
            point: self.point,
            cases,
            size,
            is_finished: false,
        })
    }
}
