//! The cases of one claim, as the kernel divides them. The claim holds if every one is closed.

use crate::input::checksum::checksum;
use crate::kernel::certificate::Tree;
use crate::kernel::check::{game_for, goal_for};
use crate::kernel::enclosure::{Deadline, Stop};
use crate::kernel::language::{Claim, ClaimSet};
use crate::kernel::rules::insertion::{Branch, close_branches};
use crate::kernel::rules::polygon::{Game, PolygonCase, Survivor};

pub(super) enum Cases<'a> {
    Polygon(Box<Game>, Vec<PolygonCase>),
    Tree(&'a Tree, Vec<Branch<'a>>, Deadline),
}

impl<'a> Cases<'a> {
    /// `tree` is the evidence, if the claim is by insertion.
    pub(super) fn of(
        claim_set: &ClaimSet,
        claim: &Claim,
        tree: Option<&'a Tree>,
        deadline: Deadline,
    ) -> Result<Self, Stop> {
        let Some(tree) = tree else {
            let game = game_for(claim_set, claim, deadline)?;
            let cases = game.cases();
            return Ok(Self::Polygon(Box::new(game), cases));
        };
        Ok(Self::Tree(
            tree,
            goal_for(claim_set, claim, deadline)?.branches(tree, deadline)?,
            deadline,
        ))
    }

    pub(super) fn count(&self) -> usize {
        match self {
            Self::Polygon(_, cases) => cases.len(),
            Self::Tree(_, branches, _) => branches.len(),
        }
    }

    /// Tells the receipts of two trees for one claim apart. It guards against mistakes, not against
    /// forgery.
    pub(super) fn fingerprint(&self) -> Option<String> {
        let Self::Tree(tree, ..) = self else {
            return None;
        };
        let bytes = std::iter::once(&tree.trunk)
            .chain(&tree.branches)
            .flat_map(|text| text.bytes().chain([0]));
        Some(checksum(bytes))
    }

    /// Closes the cases with these indices, unless an order survives or the kernel stops.
    pub(super) fn close(
        &self,
        indices: &[usize],
        on_done: impl Fn() + Sync,
    ) -> Result<Option<Survivor>, Stop> {
        match self {
            Self::Polygon(game, cases) => game.find_survivor(chosen(cases, indices), on_done),
            Self::Tree(_, branches, deadline) => {
                close_branches(chosen(branches, indices), *deadline, on_done).map(|()| None)
            }
        }
    }
}

fn chosen<T: Clone>(all: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| all[index].clone()).collect()
}
