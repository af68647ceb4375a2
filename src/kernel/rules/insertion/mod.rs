//! The insertion argument: a tree of cases, by who finds each point and in what order, in none of
//! which the queen meets the limit. `docs/insertion.md` proves each step, under the names used
//! here.
//!
//! An [`InsertionGoal`] gives the number of servants and the limit on the cost. A case is a
//! [`node`]: a route of visits for each robot, with a window of time for each visit. Any strategy
//! that meets the limit fits the root. Each step replaces a node by children, such that a strategy
//! which fits the node fits a child. A step inserts a point, splits a window, uses the mirror
//! symmetry, or confines the queen to a disk ([`confine`]). If no node is left in the end, no
//! strategy meets the limit.
//!
//! The evidence is only the list of steps, which [`script`] reads from text. `walk` applies them
//! depth first and makes all children itself, so no case can be left out. A tree's trunk may defer
//! cases to [`Branch`]es, which can be replayed side by side. All geometry is in the fixed-point
//! numbers of [`plane`], where every rounding weakens the result.

pub(crate) mod confine;
pub(crate) mod node;
pub(crate) mod plane;
pub(crate) mod script;
mod walk;

pub(crate) use walk::walk;

use crate::kernel::certificate::Tree;
use crate::kernel::enclosure::{Deadline, Interval, Stop, StopKind};
use crate::kernel::limits;
use crate::kernel::parallel;
use node::InsertionNode;
use plane::{ONE, Units};

/// No bound above this is true: the queen alone needs only 1 + 2 pi.
const HIGHEST_LIMIT: Units = 8 * ONE;

/// What a tree must show: that no strategy with this many servants costs less than the limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct InsertionGoal {
    pub(crate) servants: usize,
    pub(crate) limit: Units,
}

/// What is wrong with a tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flaw {
    Unreadable,
    EndsEarly,
    TextLeftOver,
    NoSuchVisit,
    NotAServant,
    NotTopAndBottom,
    MayStillWait,
    DiskTooLarge,
    ShowsNothing,
    TooManyPoints,
    TooDeep,
    TooManyDeferred,
    WrongBranchCount,
}

impl From<Flaw> for Stop {
    fn from(flaw: Flaw) -> Self {
        let cause = match flaw {
            Flaw::Unreadable => "has a character or a number that is not allowed".into(),
            Flaw::EndsEarly => "ends while a case is open".into(),
            Flaw::TextLeftOver => "goes on after its last case".into(),
            Flaw::NoSuchVisit => "names a visit that is not there".into(),
            Flaw::NotAServant => "links a visit that is not a servant's".into(),
            Flaw::NotTopAndBottom => "mirrors visits that are not to the top and the bottom".into(),
            Flaw::MayStillWait => "has a chain whose walker may not be with the queen yet".into(),
            Flaw::DiskTooLarge => "has a chain with too large a disk".into(),
            Flaw::ShowsNothing => "has a chain that shows nothing".into(),
            Flaw::TooManyPoints => format!(
                "is over the limit of {} points or links",
                limits::INSERTION_POINTS
            ),
            Flaw::TooDeep => format!(
                "is over the limit of {} levels of open cases",
                limits::INSERTION_DEPTH
            ),
            Flaw::TooManyDeferred => {
                format!(
                    "defers a case in a branch, or more than {} in its trunk",
                    limits::INSERTION_BRANCHES
                )
            }
            Flaw::WrongBranchCount => {
                "does not have one branch for each case that its trunk defers".into()
            }
        };
        Self::new(StopKind::Rejected, format!("the tree {cause}"))
    }
}

/// A case that the trunk defers, and the text that must close it.
#[derive(Clone)]
pub(crate) struct Branch<'a> {
    root: InsertionNode,
    text: &'a str,
}

/// Succeeds if no strategy fits any of these cases. Calls `on_closed` after each.
pub(crate) fn close_branches(
    branches: Vec<Branch>,
    deadline: Deadline,
    on_closed: impl Fn() + Sync,
) -> Result<(), Stop> {
    let failure = |branch: Branch| {
        walk(branch.root, branch.text, 0, deadline)
            .map(|_| on_closed())
            .err()
    };
    parallel::find_map_first(branches, failure).map_or(Ok(()), Err)
}

impl InsertionGoal {
    /// The goal that implies `optimum(servants) >= bound`.
    pub(crate) fn new(servants: usize, bound: &Interval) -> Result<Self, Stop> {
        Self::within_range(servants, units_at_least(bound))
    }

    /// The goal that implies `optimum(servants) > bound`. A tree at the limit `bound` would not.
    pub(crate) fn above(servants: usize, bound: &Interval) -> Result<Self, Stop> {
        Self::within_range(servants, units_at_least(bound).map(|units| units + 1))
    }

    fn within_range(servants: usize, limit: Option<Units>) -> Result<Self, Stop> {
        let goal = limit
            .filter(|&limit| limit <= HIGHEST_LIMIT)
            .map(|limit| Self { servants, limit });
        goal.ok_or_else(|| Stop::new(StopKind::Undecided, "no tree shows a bound above 8"))
    }

    /// The cases that a trunk defers. The goal holds if no strategy fits any of them.
    pub(crate) fn deferred_by(
        self,
        trunk: &str,
        deadline: Deadline,
    ) -> Result<Vec<InsertionNode>, Stop> {
        match InsertionNode::root(self.servants, self.limit) {
            Some(root) => walk(root, trunk, limits::INSERTION_BRANCHES, deadline),
            None if trunk.is_empty() => Ok(Vec::new()),
            None => Err(Flaw::TextLeftOver.into()),
        }
    }

    /// The goal holds if each of these closes.
    pub(crate) fn branches(self, tree: &Tree, deadline: Deadline) -> Result<Vec<Branch<'_>>, Stop> {
        let roots = self.deferred_by(&tree.trunk, deadline)?;
        if roots.len() != tree.branches.len() {
            return Err(Flaw::WrongBranchCount.into());
        }
        Ok(roots
            .into_iter()
            .zip(&tree.branches)
            .map(|(root, text)| Branch { root, text })
            .collect())
    }
}

/// A time that is at least the bound, and not negative. `None` unless the bound is surely at most
/// the highest limit.
fn units_at_least(bound: &Interval) -> Option<Units> {
    // Scaling by a power of two is exact.
    let scaled = bound.hi().clone() << ONE.ilog2();
    if scaled <= 0 {
        return Some(0);
    }
    (scaled <= HIGHEST_LIMIT)
        .then(|| scaled.ceil().to_integer()?.to_i64())
        .flatten()
}

#[cfg(test)]
mod tests;
