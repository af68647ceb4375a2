//! Grows a tree on all cores. A tree that is cut short defers its open nodes, and can be taken up again.

use super::expand::{Expander, Piece};
use super::scout::scout;
use super::text::{characters_in, deferral, deferrals, splice};
use crate::kernel::certificate::Tree;
use crate::kernel::enclosure::{Deadline, Stop, StopKind};
use crate::kernel::limits;
use crate::kernel::rules::insertion::node::Node;
use crate::kernel::rules::insertion::{Flaw, Goal, walk};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::RefCell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, OnceLock};

/// The trunk grows until it defers so many nodes, which threads and shards then share.
const BRANCHES: usize = 400;

/// Leaves room in a certificate for the statement.
pub(crate) const MOST_CHARACTERS: usize = limits::CERTIFICATE_BYTES - (1 << 20);

pub(crate) const TOO_LARGE: &str = "the tree would be too large for a certificate; lower the bound";
pub(crate) const OUTLIVED: &str = "a case outlives the bound, so some strategy seems to meet it";

thread_local! {
    static EXPANDER: RefCell<Expander> = RefCell::default();
}

/// How far a search has come. Another thread may read it meanwhile.
#[derive(Default)]
pub(crate) struct Counters {
    pub(crate) characters: AtomicUsize,
    pub(crate) branches: AtomicUsize,
    pub(crate) branches_closed: AtomicUsize,
}

/// Why a search has not closed all that it was given.
pub(crate) enum Ending {
    /// No more points would close this node: it is the outline of a strategy that meets the limit, or very nearly.
    Survivor(Node),
    OutOfTime,
    TooLarge,
    /// The kernel refuses the goal, or the tree that the search was to go on with.
    Broken(Stop),
}

pub(crate) struct Search<'a> {
    goal: Goal,
    deadline: Deadline,
    most_characters: usize,
    counters: &'a Counters,
    survivor: OnceLock<Node>,
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        if stop.kind() == StopKind::OutOfTime { Self::OutOfTime } else { Self::Broken(stop) }
    }
}

impl From<Ending> for Stop {
    fn from(ending: Ending) -> Self {
        match ending {
            Ending::Survivor(_) => {
                Self::new(StopKind::Undecided, format!("{OUTLIVED}; `certify lower-bound --at-least` shows it"))
            }
            Ending::OutOfTime => Self::new(StopKind::OutOfTime, Deadline::REASON),
            Ending::TooLarge => Self::new(StopKind::Undecided, TOO_LARGE),
            Ending::Broken(stop) => stop,
        }
    }
}

impl<'a> Search<'a> {
    pub(crate) fn new(goal: Goal, deadline: Deadline, most_characters: usize, counters: &'a Counters) -> Self {
        Self { goal, deadline, most_characters, counters, survivor: OnceLock::new() }
    }

    /// A trunk, with every branch still open. It is the same on every run.
    pub(crate) fn plant(&self) -> Result<Tree, Ending> {
        let has_root = Node::root(self.goal.servants, self.goal.limit).is_some();
        let mut trunk = if has_root { deferral() } else { String::new() };
        let mut open = self.goal.deferred_by(&trunk, self.deadline)?;
        while (1..BRANCHES).contains(&open.len()) {
            let grown = splice(&trunk, on_deep_stacks(|| self.grow_each(open.clone(), 0)));
            self.ending()?;
            if deferrals(&grown) > limits::INSERTION_BRANCHES {
                break;
            }
            open = self.goal.deferred_by(&grown, self.deadline)?;
            trunk = grown;
        }
        let tree = Tree { trunk, branches: vec![deferral(); open.len()] };
        scout(open, self.deadline).map_or(Ok(tree), |node| Err(Ending::Survivor(node)))
    }

    /// Closes the branches whose indices are wanted, or else grows them as far as it gets.
    pub(crate) fn close(&self, tree: &mut Tree, is_wanted: impl Fn(usize) -> bool) -> Result<(), Ending> {
        let roots = self.goal.deferred_by(&tree.trunk, self.deadline)?;
        if roots.len() != tree.branches.len() {
            return Err(Stop::from(Flaw::WrongBranchCount).into());
        }
        self.counters.characters.store(characters_in(tree), Relaxed);
        let branches = roots.into_iter().zip(&mut tree.branches).enumerate();
        let wanted: Vec<_> = branches.filter(|(index, _)| is_wanted(*index)).map(|(_, branch)| branch).collect();
        self.counters.branches.store(wanted.len(), Relaxed);
        self.counters.branches_closed.store(0, Relaxed);

        let close_each =
            || wanted.into_par_iter().with_max_len(1).map(|(root, text)| self.close_branch(root, text)).collect();
        let endings: Vec<Result<(), Ending>> = on_deep_stacks(close_each);
        match self.ending() {
            Ok(()) | Err(Ending::OutOfTime) => endings.into_iter().collect(),
            ending => ending,
        }
    }

    fn close_branch(&self, root: Node, text: &mut String) -> Result<(), Ending> {
        if deferrals(text) > 0 {
            let open = walk(root, text, limits::INSERTION_BRANCHES, self.deadline)?;
            *text = splice(text, self.grow_each(open, usize::MAX));
        }
        if deferrals(text) > 0 {
            return Err(Ending::OutOfTime);
        }
        self.counters.branches_closed.fetch_add(1, Relaxed);
        Ok(())
    }

    fn grow_each(&self, nodes: Vec<Node>, forks: usize) -> Vec<String> {
        nodes.into_par_iter().with_max_len(1).map(|node| self.grow(node, forks)).collect()
    }

    /// Whether the search may go on.
    fn ending(&self) -> Result<(), Ending> {
        if let Some(node) = self.survivor.get() {
            return Err(Ending::Survivor(node.clone()));
        }
        if self.counters.characters.load(Relaxed) > self.most_characters {
            return Err(Ending::TooLarge);
        }
        Ok(self.deadline.check()?)
    }

    /// The text of a node's subtree, with all deferred that lies more than `forks` branchings below its first.
    fn grow(&self, mut node: Node, forks: usize) -> String {
        let (mut head, mut tails) = (String::new(), Vec::new());
        let is_open = |piece: &Piece| matches!(piece, Piece::Open(_));
        loop {
            let Some(pieces) = self.expand(node) else {
                head += &deferral();
                break;
            };
            if pieces.iter().filter(|piece| is_open(piece)).count() != 1 {
                let text_of = |piece| match piece {
                    Piece::Text(text) => text,
                    Piece::Open(_) if forks == 0 => deferral(),
                    Piece::Open(child) => self.grow(child, forks - 1),
                };
                head.extend(pieces.into_par_iter().with_max_len(1).map(text_of).collect::<Vec<_>>());
                break;
            }
            let (mut child, mut tail) = (None, String::new());
            for piece in pieces {
                match piece {
                    Piece::Open(open) => child = Some(open),
                    Piece::Text(text) => *(if child.is_some() { &mut tail } else { &mut head }) += &text,
                }
            }
            tails.push(tail);
            let Some(child) = child else { break };
            node = child;
        }
        head.extend(tails.into_iter().rev());
        head
    }

    fn expand(&self, node: Node) -> Option<Vec<Piece>> {
        self.ending().ok()?;
        let pieces =
            EXPANDER.with_borrow_mut(|expander| expander.expand(node)).map_err(|node| self.survivor.set(node)).ok()?;
        let characters = pieces.iter().map(|piece| if let Piece::Text(text) = piece { text.len() } else { 0 });
        self.counters.characters.fetch_add(characters.sum(), Relaxed);
        Some(pieces)
    }
}

/// A thread that waits for one deep subtree takes up another meanwhile, which the usual stack would not hold.
fn on_deep_stacks<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static POOL: LazyLock<Option<ThreadPool>> =
        LazyLock::new(|| ThreadPoolBuilder::new().stack_size(64 << 20).build().ok());
    match &*POOL {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

/// A tree for the goal that fits in a certificate, or the reason why none was found.
pub(crate) fn find_tree(goal: Goal, deadline: Deadline) -> Result<Tree, Stop> {
    let counters = Counters::default();
    let search = Search::new(goal, deadline, MOST_CHARACTERS, &counters);
    let mut tree = search.plant()?;
    search.close(&mut tree, |_| true)?;
    Ok(tree)
}
