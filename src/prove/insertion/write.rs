//! Turns a finished plan into a tree: it adds the deadlines and the chains, and cuts the text into
//! a trunk and branches.

use super::children::with_scratch;
use super::deadlines::add_deadlines;
use super::plan::{Insertion, Spot, TreePlan};
use super::search::{Ending, TreeSearch};
use super::text::{characters_in, write};
use crate::kernel::certificate::Tree;
use crate::kernel::enclosure::Stop;
use crate::kernel::limits;
use crate::kernel::parallel::{self, Grain};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::kernel::rules::insertion::plane::CirclePoint;
use crate::kernel::rules::insertion::script::TreeStep;
use std::ops::RangeInclusive;

/// Leaves room in a certificate for the claim file.
const MOST_CHARACTERS: usize = limits::CERTIFICATE_BYTES - (1 << 20);

/// No branch has more than one in this many of the insertions, so that threads and shards can share
/// a replay.
const FEWEST_BRANCHES: usize = 64;
const SMALLEST_WITH_BRANCHES: usize = 500;
/// Above a smaller plan, deadlines take more text than they save.
const SMALLEST_WITH_DEADLINES: usize = 3;

pub(super) struct TreeWriter<'a> {
    pub(super) search: &'a TreeSearch<'a>,
}

/// A text that is being written, and the nodes that it defers.
struct TreeDraft<'p> {
    text: String,
    /// The sizes of the plans to defer. `None` in a branch, and in a small tree.
    deferred_sizes: Option<RangeInclusive<usize>>,
    deferred: Vec<(InsertionNode, &'p TreePlan)>,
}

impl TreeDraft<'_> {
    fn deferring(deferred_sizes: Option<RangeInclusive<usize>>) -> Self {
        Self {
            text: String::new(),
            deferred_sizes,
            deferred: Vec::new(),
        }
    }
}

impl TreeWriter<'_> {
    pub(super) fn tree(&self, root: &InsertionNode, plan: &TreePlan) -> Result<Tree, Ending> {
        // Deferred plans do not overlap, so there are few enough of this size.
        let smallest = plan.size() / limits::INSERTION_BRANCHES + 1;
        let deferred_sizes = smallest..=plan.size() / FEWEST_BRANCHES;
        let mut trunk =
            TreeDraft::deferring((plan.size() >= SMALLEST_WITH_BRANCHES).then_some(deferred_sizes));
        self.write(root.clone(), plan, &mut trunk)?;
        let branches = parallel::map(trunk.deferred, Grain::One, |(node, plan)| {
            self.text_of(node, plan)
        });
        let tree = Tree {
            trunk: trunk.text,
            branches: branches.into_iter().collect::<Result<_, _>>()?,
        };
        if characters_in(&tree) > MOST_CHARACTERS {
            Err(Ending::TooLarge)
        } else {
            Ok(tree)
        }
    }

    fn text_of(&self, node: InsertionNode, plan: &TreePlan) -> Result<String, Ending> {
        let mut draft = TreeDraft::deferring(None);
        self.write(node, plan, &mut draft).map(|()| draft.text)
    }

    fn write<'p>(
        &self,
        node: InsertionNode,
        plan: &'p TreePlan,
        draft: &mut TreeDraft<'p>,
    ) -> Result<(), Ending> {
        self.search.ending()?;
        let refutation = with_scratch(|scratch| {
            scratch
                .refuter
                .refute_mirror_image(&node)
                .or_else(|| scratch.refuter.refute(&node))
        });
        match (refutation, plan.next_for(&node)) {
            (Some(refutation), _) => draft.text += &refutation,
            (None, Some(_))
                if draft
                    .deferred_sizes
                    .as_ref()
                    .is_some_and(|sizes| sizes.contains(&plan.size())) =>
            {
                write(&TreeStep::Defer, &mut draft.text);
                draft.deferred.push((node, plan));
            }
            (None, Some(insertion)) => self.write_insertion(node, insertion, draft)?,
            (None, None) => {
                draft.text += &self.text_of(node.clone(), &self.search.plan_afresh(&node)?)?
            }
        }
        Ok(())
    }

    fn write_insertion<'p>(
        &self,
        node: InsertionNode,
        insertion: &'p Insertion,
        draft: &mut TreeDraft<'p>,
    ) -> Result<(), Ending> {
        let narrowed = match insertion.size() >= SMALLEST_WITH_DEADLINES {
            true => with_scratch(|scratch| {
                add_deadlines(scratch, node, insertion.point, &mut draft.text)
            }),
            false => Some(node),
        };
        let Some(node) = narrowed else { return Ok(()) };
        write(&TreeStep::Insert(insertion.point), &mut draft.text);
        for place in node
            .places_for(CirclePoint::at(insertion.point))
            .map_err(Stop::from)?
        {
            if let Some(child) = node.with(&place) {
                self.write(
                    child,
                    insertion.plan_near(&Spot::of_place(&node, &place)),
                    draft,
                )?;
            }
        }
        Ok(())
    }
}
