//! Makes a finished plan smaller. A point is chosen before its subtree is known, and afterwards it
//! often proves to be needless, or to be needed in so many subtrees that their ancestor had better
//! insert it once.

use super::children::{Child, open_children, open_children_given};
use super::gap::gaps;
use super::plan::{Insertion, PlannedCase, TreePlan};
use super::search::Allowance;
use crate::kernel::parallel::{self, Grain};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction};
use crate::sorting::SharedSort;
use std::collections::BTreeMap;

/// A refinement above a larger plan than this stays: it costs one step, and the room that it gives
/// is better spent below.
const LARGEST_UNDER_REFINEMENT: usize = 40;
/// How much larger a child's plan may become when it stands in for a whole fork.
const MOST_GROWTH: f64 = 1.5;
/// No point is moved up into a node with more points than this, so that its descendants have room
/// for theirs.
const MOST_POINTS: usize = 900;

#[derive(Clone, Copy)]
pub(super) struct Shortener<'a> {
    pub(super) allowance: &'a Allowance<'a>,
}

impl Shortener<'_> {
    /// The result may be unfinished if the allowance has run out.
    pub(super) fn shorten(self, root: &InsertionNode, plan: &TreePlan) -> TreePlan {
        self.without_needless(root, self.with_points_moved_up(root, plan))
    }

    /// The plan of one of a node's `siblings` children, if it closes the node itself. The insertion
    /// is then needless.
    pub(super) fn stand_in(
        self,
        node: &InsertionNode,
        plan: &TreePlan,
        siblings: usize,
    ) -> Option<TreePlan> {
        let mut insertions_left = match siblings {
            _ if !plan.is_finished() => return None,
            1 if plan.size() >= LARGEST_UNDER_REFINEMENT => return None,
            1 => plan.size(),
            _ => (plan.size() as f64 * MOST_GROWTH) as usize,
        };
        self.follow(node, plan, &mut insertions_left)
    }

    /// Inserts the points of a plan that was made for a node with one more. `None` if a case stays
    /// open.
    fn follow(
        self,
        node: &InsertionNode,
        plan: &TreePlan,
        insertions_left: &mut usize,
    ) -> Option<TreePlan> {
        self.allowance.check().ok()?;
        *insertions_left = insertions_left.checked_sub(1)?;
        let insertion = plan.next_for(node)?;
        let children =
            open_children_given(node, insertion.point, |spot| insertion.has_case_at(spot))?;
        if children
            .iter()
            .any(|child| insertion.plan_near(&child.spot).size() == 0)
        {
            return None;
        }
        let follow = |Child { spot, node }| {
            Some(PlannedCase {
                spot,
                plan: self.follow(&node, insertion.plan_near(&spot), insertions_left)?,
            })
        };
        Some(TreePlan::insert(
            insertion.point,
            children.into_iter().map(follow).collect::<Option<_>>()?,
        ))
    }

    /// Drops needless insertions, the deepest first.
    fn without_needless(self, node: &InsertionNode, plan: TreePlan) -> TreePlan {
        let TreePlan::Insert(Insertion { point, cases, .. }) = plan else {
            return plan;
        };
        let places = node.places_for(CirclePoint::at(point)).unwrap_or_default();
        let shortened = |PlannedCase { spot, plan }| match spot.child_of(node, &places) {
            Some(child) => PlannedCase {
                spot,
                plan: self.without_needless(&child, plan),
            },
            None => PlannedCase { spot, plan },
        };
        let cases: Vec<PlannedCase> = parallel::map(cases, Grain::One, shortened);
        let mut largest_first: Vec<&TreePlan> = cases.iter().map(|case| &case.plan).collect();
        largest_first.shared_sort_by_key(|plan| std::cmp::Reverse(plan.size()));
        let stand_in = largest_first
            .iter()
            .take(2)
            .find_map(|plan| self.stand_in(node, plan, cases.len()));
        let whole = TreePlan::insert(point, cases);
        stand_in
            .filter(|plan| plan.size() < whole.size())
            .unwrap_or(whole)
    }

    /// Before each fork, inserts the points that leave one child there and that recur below it.
    fn with_points_moved_up(self, node: &InsertionNode, plan: &TreePlan) -> TreePlan {
        if self.allowance.check().is_err() {
            return TreePlan::Open;
        }
        let Some(insertion) = plan.next_for(node) else {
            return TreePlan::Chains;
        };
        let (mut node, mut moved) = (node.clone(), Vec::new());
        let mut recurring = if insertion.cases.len() > 1 {
            recurring_points(insertion)
        } else {
            Vec::new()
        };
        while let Some((point, child)) = take_refinement(&node, &mut recurring) {
            moved.push((point, child.spot));
            node = child.node;
        }
        let case = |Child { spot, node }| PlannedCase {
            spot,
            plan: self.with_points_moved_up(&node, insertion.plan_near(&spot)),
        };
        let children = open_children(&node, insertion.point).unwrap_or_default();
        let rest = TreePlan::insert(insertion.point, parallel::map(children, Grain::One, case));
        moved.into_iter().rfold(rest, |plan, (point, spot)| {
            TreePlan::insert(point, vec![PlannedCase { spot, plan }])
        })
    }
}

/// The points that are inserted more than once below an insertion, in order.
fn recurring_points(insertion: &Insertion) -> Vec<Fraction> {
    let mut counts: BTreeMap<Fraction, usize> = BTreeMap::new();
    for case in &insertion.cases {
        case.plan
            .for_each_point(&mut |point| *counts.entry(point).or_default() += 1);
    }
    counts
        .into_iter()
        .filter(|&(point, count)| count > 1 && point != insertion.point)
        .map(|(point, _)| point)
        .collect()
}

/// One of the candidates that halves a gap and leaves one child. It removes each candidate that it
/// has tried.
fn take_refinement(
    node: &InsertionNode,
    candidates: &mut Vec<Fraction>,
) -> Option<(Fraction, Child)> {
    if candidates.is_empty() || node.visits().len() > MOST_POINTS {
        return None;
    }
    gaps(node)
        .into_iter()
        .filter_map(|gap| gap.middle)
        .find_map(|middle| {
            candidates.remove(candidates.binary_search(&middle).ok()?);
            let [child] = <[Child; 1]>::try_from(open_children(node, middle)?).ok()?;
            Some((middle, child))
        })
}
