//! Grows a plan depth first, on all cores. A plan that is cut short keeps its open nodes, and can
//! be taken up again.
//!
//! The result does not depend on the number of threads, nor on how the work is shared between
//! shards.

use super::children::{Child, open_children, with_scratch};
use super::choose::Chooser;
use super::plan::{Insertion, PlannedCase, TreePlan};
use super::scout::scout;
use super::shorten::Shortener;
use super::slack::{Slack, saving};
use super::write::TreeWriter;
use crate::input::interrupts;
use crate::kernel::certificate::Tree;
use crate::kernel::enclosure::{Deadline, Stop, StopKind};
use crate::kernel::parallel::{self, Grain};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction};
use crate::kernel::rules::insertion::{InsertionGoal, close_branches};
use crate::sorting::SharedSort;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cmp::Reverse;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

/// Shards share a plan's open nodes once it has this many, or, if it is narrow, once it has this
/// many insertions.
const NODES_TO_SHARE: usize = 400;
const LARGEST_SHARED_PLAN: usize = 4000;

/// A larger plan would fit neither a certificate nor a progress file.
pub(crate) const MOST_INSERTIONS: usize = 2_500_000;

/// The scout is sent out once a plan has this size. For a false bound, the insertions after these
/// are slow.
pub(crate) const WORTH_SCOUTING: usize = 700;

/// A node with this many points that still has this much slack is taken to survive.
const DEEP: usize = 400;
const AMPLE_SLACK: f64 = 0.004;

pub(crate) const TOO_LARGE: &str = "the tree would be too large for a certificate; lower the bound";
pub(crate) const OUTLIVED: &str = "a case outlives the bound, so some strategy seems to meet it";

/// Why a search has not closed all that it was given.
#[derive(Clone)]
pub(crate) enum Ending {
    /// No more points would close this node: it is the outline of a strategy that meets the limit,
    /// or very nearly.
    Survivor(InsertionNode),
    /// The deadline has passed, or the search was interrupted.
    OutOfTime,
    TooLarge,
    /// The kernel refuses the goal, or the tree that the search was to go on with.
    Broken(Stop),
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        if stop.kind() == StopKind::OutOfTime {
            Self::OutOfTime
        } else {
            Self::Broken(stop)
        }
    }
}

impl From<Ending> for Stop {
    fn from(ending: Ending) -> Self {
        match ending {
            Ending::Survivor(_) => Self::new(
                StopKind::Undecided,
                format!("{OUTLIVED}; `certify lower-bound --at-least` shows it"),
            ),
            Ending::OutOfTime => Self::new(StopKind::OutOfTime, Deadline::REASON),
            Ending::TooLarge => Self::new(StopKind::Undecided, TOO_LARGE),
            Ending::Broken(stop) => stop,
        }
    }
}

/// What a search may spend.
pub(crate) struct Allowance<'a> {
    pub(crate) deadline: Deadline,
    /// The size of the plan so far. Another thread may read it meanwhile.
    pub(crate) insertions: &'a AtomicUsize,
}

impl Allowance<'_> {
    pub(super) fn check(&self) -> Result<(), Ending> {
        if interrupts::is_caught() {
            return Err(Ending::OutOfTime);
        }
        Ok(self.deadline.check()?)
    }
}

/// When a search stops taking up open nodes. A pause does not change the plan that it finds in the
/// end.
#[derive(Clone, Copy)]
pub(crate) struct Pause {
    pub(crate) at: Deadline,
    pub(crate) after_insertions: usize,
}

impl Pause {
    pub(crate) fn after(insertions: usize) -> Self {
        Self {
            at: Deadline::default(),
            after_insertions: insertions,
        }
    }
}

/// The work below one fork. It is called off if the fork, or one above it, proves needless.
struct ForkTask<'a> {
    is_called_off: AtomicBool,
    parent: Option<&'a ForkTask<'a>>,
    /// Nodes that lie more forks down than this stay open.
    forks_left: usize,
    pause: Pause,
}

impl<'a> ForkTask<'a> {
    fn new(forks_left: usize, pause: Pause) -> Self {
        Self {
            is_called_off: AtomicBool::new(false),
            parent: None,
            forks_left,
            pause,
        }
    }

    fn below_fork(&'a self) -> Self {
        Self {
            parent: Some(self),
            ..Self::new(self.forks_left.saturating_sub(1), self.pause)
        }
    }

    fn is_wanted(&self) -> bool {
        let mut tasks = std::iter::successors(Some(self), |task| task.parent);
        self.forks_left > 0 && !tasks.any(|task| task.is_called_off.load(Relaxed))
    }
}

pub(crate) struct TreeSearch<'a> {
    /// `None` if the limit is so low that nothing fits the root.
    root: Option<InsertionNode>,
    allowance: Allowance<'a>,
    survivor: OnceLock<InsertionNode>,
}

impl<'a> TreeSearch<'a> {
    pub(crate) fn new(goal: InsertionGoal, allowance: Allowance<'a>) -> Self {
        Self {
            root: InsertionNode::root(goal.servants, goal.limit),
            allowance,
            survivor: OnceLock::new(),
        }
    }

    /// The top of the plan, with enough open nodes for shards to share.
    pub(crate) fn top(&self) -> Result<TreePlan, Ending> {
        let mut plan = TreePlan::Open;
        for forks in 1.. {
            self.grow_root(
                &mut plan,
                &ForkTask::new(forks, Pause::after(MOST_INSERTIONS)),
            );
            self.ending()?;
            if !(1..NODES_TO_SHARE).contains(&plan.open_nodes())
                || plan.size() >= LARGEST_SHARED_PLAN
            {
                break;
            }
        }
        Ok(plan)
    }

    /// Ends with a survivor, if a quick look finds one.
    pub(crate) fn scout(&self) -> Result<(), Ending> {
        let survivor = self
            .root
            .as_ref()
            .and_then(|root| on_deep_stacks(|| scout(root, &self.allowance)));
        survivor.map_or_else(|| self.ending(), |node| Err(Ending::Survivor(node)))
    }

    /// Closes the open nodes of a plan, or else grows it as far as it gets.
    pub(crate) fn close(&self, plan: &mut TreePlan, pause: Pause) -> Result<(), Ending> {
        loop {
            self.grow_root(plan, &ForkTask::new(usize::MAX, pause));
            if plan.open_nodes() == 0 {
                return Ok(());
            }
            self.ending()?;
            pause.at.check()?;
            // The plan may have shrunk again since it was large enough to pause.
            if plan.size() >= pause.after_insertions {
                return Err(Ending::TooLarge);
            }
        }
    }

    /// Shortens a finished plan, and writes its tree.
    pub(crate) fn tree(&self, plan: &TreePlan) -> Result<Tree, Ending> {
        let Some(root) = &self.root else {
            return Ok(Tree::default());
        };
        on_deep_stacks(|| {
            let shorter = self.shortener().shorten(root, plan);
            self.ending()?;
            TreeWriter { search: self }.tree(
                root,
                if shorter.size() < plan.size() {
                    &shorter
                } else {
                    plan
                },
            )
        })
    }

    /// Whether the search may go on.
    pub(super) fn ending(&self) -> Result<(), Ending> {
        self.survivor.get().map_or_else(
            || self.allowance.check(),
            |node| Err(Ending::Survivor(node.clone())),
        )
    }

    /// A plan that begins with an insertion, for a node that the kernel does not close with chains.
    pub(super) fn plan_afresh(&self, node: &InsertionNode) -> Result<TreePlan, Ending> {
        let points = with_scratch(|scratch| {
            let relaxation = &mut scratch.relaxation;
            relaxation.load(node);
            let slack = Slack::of(relaxation).unwrap_or_else(|| Slack::loosened(relaxation));
            Chooser::new(node, relaxation, &slack).choose()
        });
        let plan = self.insert(
            node,
            &points.unwrap_or_default(),
            &ForkTask::new(usize::MAX, Pause::after(MOST_INSERTIONS)),
        );
        self.ending()?;
        if plan.is_finished() {
            Ok(plan)
        } else {
            Err(Ending::TooLarge)
        }
    }

    fn shortener(&self) -> Shortener<'_> {
        Shortener {
            allowance: &self.allowance,
        }
    }

    fn grow_root(&self, plan: &mut TreePlan, task: &ForkTask) {
        self.allowance.insertions.store(plan.size(), Relaxed);
        *plan = match &self.root {
            Some(root) => on_deep_stacks(|| self.grow(root, std::mem::take(plan), task)),
            None => TreePlan::Chains,
        };
    }

    fn may_grow(&self, task: &ForkTask) -> bool {
        let has_room = self.allowance.insertions.load(Relaxed) < task.pause.after_insertions;
        has_room && task.is_wanted() && task.pause.at.check().is_ok() && self.ending().is_ok()
    }

    fn grow(&self, node: &InsertionNode, plan: TreePlan, task: &ForkTask) -> TreePlan {
        match plan {
            plan if plan.is_finished() => plan,
            TreePlan::Insert(Insertion { point, cases, .. }) => {
                let places = node.places_for(CirclePoint::at(point)).unwrap_or_default();
                let with_node = |PlannedCase { spot, plan }| {
                    Some((
                        Child {
                            spot,
                            node: spot.child_of(node, &places)?,
                        },
                        plan,
                    ))
                };
                self.grow_cases(
                    node,
                    point,
                    cases.into_iter().filter_map(with_node).collect(),
                    task,
                )
            }
            TreePlan::Open if self.may_grow(task) => match next_points(node) {
                Some(points) => self.insert(node, &points, task),
                None => TreePlan::Chains,
            },
            plan => plan,
        }
    }

    /// Inserts the points in order for as long as each leaves one child, and searches on from
    /// there. The child with the most slack comes first, since its plan is the likeliest to close
    /// the node itself.
    fn insert(&self, node: &InsertionNode, points: &[Fraction], task: &ForkTask) -> TreePlan {
        let first = points
            .split_first()
            .and_then(|(&point, rest)| Some((point, rest, open_children(node, point)?)));
        let Some((point, rest, mut children)) = first else {
            self.survivor.get_or_init(|| node.clone());
            return TreePlan::Open;
        };
        self.allowance.insertions.fetch_add(1, Relaxed);
        if children.len() > 1 {
            children.shared_sort_by_key(|child| Reverse(slack_bits(&child.node)));
        }
        let goes_on = children.len() == 1 && !rest.is_empty() && self.ending().is_ok();
        let with_plan = |child: Child| {
            let plan = if goes_on {
                self.insert(&child.node, rest, task)
            } else {
                TreePlan::Open
            };
            (child, plan)
        };
        self.grow_cases(
            node,
            point,
            children.into_iter().map(with_plan).collect(),
            task,
        )
    }

    /// If the plan of the first case closes the node itself, the others are called off.
    fn grow_cases(
        &self,
        node: &InsertionNode,
        point: Fraction,
        children: Vec<(Child, TreePlan)>,
        task: &ForkTask,
    ) -> TreePlan {
        let (count, fork, first_stands_in) = (children.len(), task.below_fork(), OnceLock::new());
        let grow = |(index, (child, plan)): (usize, (Child, TreePlan))| {
            let plan = self.grow(&child.node, plan, if count > 1 { &fork } else { task });
            if index == 0
                && let Some(stand_in) = self.shortener().stand_in(node, &plan, count)
            {
                first_stands_in.get_or_init(|| stand_in);
                fork.is_called_off.store(true, Relaxed);
            }
            PlannedCase {
                spot: child.spot,
                plan,
            }
        };
        let cases: Vec<PlannedCase> =
            parallel::map(children.into_iter().enumerate(), Grain::One, grow);
        let is_finished = cases.iter().all(|case| case.plan.is_finished());
        let second_stands_in = || {
            self.shortener()
                .stand_in(node, &cases.get(1).filter(|_| is_finished)?.plan, count)
        };
        let stand_in = first_stands_in.into_inner().or_else(second_stands_in);
        let whole = TreePlan::insert(point, cases);
        let Some(stand_in) = stand_in else {
            return whole;
        };
        self.allowance
            .insertions
            .fetch_add(stand_in.size(), Relaxed);
        self.allowance.insertions.fetch_sub(whole.size(), Relaxed);
        stand_in
    }
}

/// The points to insert next: none if the node seems to survive, and `None` if the queen cannot
/// meet it.
pub(super) fn next_points(node: &InsertionNode) -> Option<Vec<Fraction>> {
    with_scratch(|scratch| {
        let relaxation = &mut scratch.relaxation;
        relaxation.load(node);
        let slack = Slack::of(relaxation)?;
        if node.visits().len() >= DEEP && slack.saving >= AMPLE_SLACK {
            return Some(Vec::new());
        }
        Some(
            Chooser::new(node, relaxation, &slack)
                .choose()
                .unwrap_or_default(),
        )
    })
}

/// A key to sort by slack: positive floats are in the order of their bits.
fn slack_bits(node: &InsertionNode) -> u64 {
    with_scratch(|scratch| {
        scratch.relaxation.load(node);
        saving(&mut scratch.relaxation).map_or(0, |(saving, _)| saving.to_bits())
    })
}

/// A thread that waits for one deep subtree takes up another meanwhile, which the usual stack would
/// not hold.
pub(super) fn on_deep_stacks<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().stack_size(64 << 20).build().ok());
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// The first of the stored trees that the kernel accepts for the goal, and else a new one, or the
/// reason for none.
pub(crate) fn stored_or_found<'a>(
    stored: impl IntoIterator<Item = &'a Tree>,
    goal: InsertionGoal,
    deadline: Deadline,
) -> Result<Tree, Stop> {
    let replay = |tree| close_branches(goal.branches(tree, deadline)?, deadline, || ());
    stored
        .into_iter()
        .find(|tree| replay(tree).is_ok())
        .map_or_else(|| find_tree(goal, deadline), |tree| Ok(tree.clone()))
}

fn find_tree(goal: InsertionGoal, deadline: Deadline) -> Result<Tree, Stop> {
    let insertions = &AtomicUsize::new(0);
    let search = TreeSearch::new(
        goal,
        Allowance {
            deadline,
            insertions,
        },
    );
    let mut plan = TreePlan::Open;
    match search.close(&mut plan, Pause::after(WORTH_SCOUTING)) {
        Err(Ending::TooLarge) => search
            .scout()
            .and_then(|()| search.close(&mut plan, Pause::after(MOST_INSERTIONS)))?,
        closed => closed?,
    }
    Ok(search.tree(&plan)?)
}
