//! Isolates all roots: boxes are narrowed and cut until each holds none, or exactly one.
//!
//! `RootSearch` works through a queue of boxes, and records their steps in a [`RootCover`]. A box
//! of a system first goes to `narrow`, in batches on all cores, which contracts it by propagation
//! and by the combinations of equations that `linearised` suggests. What that leaves, and each box
//! of a single equation, goes to `isolate`. That shows the box to have no root or one, or else has
//! it cut.
//!
//! Now and then `second` looks for two roots by local search. They refute uniqueness, and so end
//! the search. The finished cover of a system is kept for the next pass, which need only sharpen
//! its roots.

mod isolate;
mod linearised;
mod narrow;
mod second;

use super::back_end::BackEnd;
use super::probe::{FAST_DIGITS, Found, Probe, in_parallel, widest_axis, width};
use super::simple::simplest_cut;
use super::tree::CoverTree;
use crate::kernel::certificate::{CoverStep, Evidence, Exact};
use crate::kernel::enclosure::{Interval, Stop, TaylorModeller};
use crate::kernel::rules::root::{self, Roots};
use isolate::SubboxRoots;
use narrow::{LastSubbox, Narrowed, Narrower};
use rug::{Float, Rational};
use std::collections::{BTreeMap, VecDeque};

/// Past this many boxes that this precision cannot settle, the search gives up.
const MOST_STUCK: usize = 16;
/// The most boxes that are narrowed together. It is fixed, so that the evidence is the same on any
/// number of threads.
const LARGEST_BATCH: usize = 64;
/// With this many cells it looks for two roots, and again each time that there are four times as
/// many.
const FIRST_LOOK: usize = 48;

/// A cover, and the roots in its cells.
#[derive(Clone)]
pub(super) struct RootCover {
    tree: CoverTree,
    found: BTreeMap<usize, Vec<Interval>>,
}

impl RootCover {
    fn new(dimension: usize) -> Self {
        Self {
            tree: CoverTree::new(dimension),
            found: BTreeMap::new(),
        }
    }

    fn add_root(&mut self, cell: usize, step: CoverStep, root: Vec<Interval>) {
        self.tree.set(cell, step);
        self.found.insert(cell, root);
    }

    fn into_evidence(mut self) -> Found<Roots> {
        let order = self.tree.order();
        let mut cells = order.iter().map(|&cell| &self.tree.cells[cell]);
        let open = cells.find(|cell| matches!(cell.step, CoverStep::Open | CoverStep::Zero(_)));
        let doubt = open.map(|cell| root::unsettled(&cell.subbox));
        let found = order
            .iter()
            .filter_map(|cell| self.found.remove(cell))
            .collect();
        (
            Evidence::Roots(self.tree.into_steps()),
            Ok(Roots { found, doubt }),
        )
    }

    /// The same cover with its roots found afresh, at the probe's precision.
    fn sharpened<A: BackEnd>(mut self, probe: &mut Probe<A>) -> Result<Option<Self>, Stop> {
        for cell in std::mem::take(&mut self.found).into_keys() {
            let Some((step, root)) = isolate::by_newton(probe, &self.tree.cells[cell].subbox)?
            else {
                return Ok(None);
            };
            self.add_root(cell, step, root);
        }
        Ok(Some(self))
    }
}

struct RootSearch<'a, A> {
    probe: Probe<'a, A>,
    modeller: TaylorModeller<'a>,
    cover: RootCover,
    queue: VecDeque<usize>,
    /// The cells that this precision cannot settle.
    stuck: Vec<usize>,
}

/// `settled` keeps the finished cover of a system from pass to pass, since more digits need only
/// sharper roots.
pub(super) fn search<A: BackEnd>(
    mut probe: Probe<A>,
    dimension: usize,
    enough: usize,
    settled: &mut Option<RootCover>,
) -> Result<Found<Roots>, Stop> {
    if let Some(earlier) = settled.take()
        && let Some(cover) = earlier.sharpened(&mut probe)?
    {
        *settled = Some(cover.clone());
        return Ok(cover.into_evidence());
    }
    let (modeller, cover) = (
        TaylorModeller::new(probe.kernel_tape),
        RootCover::new(dimension),
    );
    let mut search = RootSearch {
        probe,
        modeller,
        cover,
        queue: VecDeque::from([0]),
        stuck: Vec::new(),
    };
    let mut next_look = FIRST_LOOK;
    while search.cover.found.len() < enough {
        let is_over = search.queue.is_empty() || search.stuck.len() > MOST_STUCK;
        let is_settled = search.queue.is_empty() && search.stuck.is_empty();
        if enough == 2 && !is_settled && (is_over || search.cover.tree.cells.len() >= next_look) {
            next_look *= 4;
            if let Some(two_roots) = search.find_two_roots()? {
                return Ok(two_roots.into_evidence());
            }
        }
        if is_settled && dimension > 1 {
            *settled = Some(search.cover.clone());
        }
        if is_over || search.probe.must_end(&search.cover.tree, dimension > 1) {
            break;
        }
        if let Some(points) = search.advance()? {
            return Ok(search.probe.undefined(dimension, points));
        }
    }
    Ok(search.cover.into_evidence())
}

/// Points that show the function to be undefined, if such were found.
type Undefined = Option<Vec<Vec<Exact>>>;

impl<A: BackEnd> RootSearch<'_, A> {
    /// Works on the next cell, or the next batch of a system.
    fn advance(&mut self) -> Result<Undefined, Stop> {
        if self.cover.tree.dimension == 1 {
            return self
                .queue
                .pop_front()
                .map_or(Ok(None), |cell| self.settle_by_forms(cell));
        }
        let batch: Vec<usize> = self
            .queue
            .drain(..self.queue.len().min(LARGEST_BATCH))
            .collect();
        let (digits, cells) = (self.probe.effort.digits, &self.cover.tree.cells);
        let narrower = Narrower {
            tape: self.probe.tape,
            modeller: &self.modeller,
            digits,
            is_precise: digits > FAST_DIGITS,
        };
        for (cell, narrowed) in batch.iter().zip(in_parallel(&batch, |&cell| {
            narrower.narrow(&cells[cell].subbox)
        })) {
            if let Some(points) = self.adopt(*cell, narrowed?)? {
                return Ok(Some(points));
            }
        }
        Ok(None)
    }

    fn adopt(
        &mut self,
        cell: usize,
        Narrowed { steps, rest }: Narrowed,
    ) -> Result<Undefined, Stop> {
        self.probe
            .effort
            .spend(self.probe.tape, 4 * (1 + steps.len()));
        let cell = steps.into_iter().fold(cell, |cell, (step, part)| {
            self.cover.tree.narrow(cell, step, part)
        });
        match rest {
            LastSubbox::Empty(step) => self.cover.tree.set(cell, step),
            LastSubbox::Rough => return self.settle_by_forms(cell),
            LastSubbox::Smooth {
                axis,
                is_nearly_linear,
            } => {
                let subbox = &self.cover.tree.cells[cell].subbox;
                match if is_nearly_linear {
                    isolate::by_newton(&mut self.probe, subbox)?
                } else {
                    None
                } {
                    Some((step, root)) => self.cover.add_root(cell, step, root),
                    None => self.cut(cell, axis, false),
                }
            }
        }
        Ok(None)
    }

    fn settle_by_forms(&mut self, cell: usize) -> Result<Undefined, Stop> {
        let tree = &self.cover.tree;
        let (subbox, order, depth) = (
            tree.cells[cell].subbox.clone(),
            self.probe.order_for(tree, cell),
            tree.cells[cell].depth,
        );
        match isolate::assess(&mut self.probe, &subbox, order, depth)? {
            SubboxRoots::Empty(step) => self.cover.tree.set(cell, step),
            SubboxRoots::Root(step, root) => self.cover.add_root(cell, step, root),
            SubboxRoots::Cut { may_be_undefined } => {
                if may_be_undefined && let Some(points) = self.probe.find_undefined(&subbox)? {
                    return Ok(Some(points));
                }
                self.cut(cell, widest_axis(&subbox), may_be_undefined);
            }
            SubboxRoots::Stuck => self.stuck.push(cell),
        }
        Ok(None)
    }

    fn cut(&mut self, cell: usize, axis: usize, may_be_undefined: bool) {
        if !self.probe.can_cut(&self.cover.tree, cell, Some(axis)) {
            return self.stuck.push(cell);
        }
        let range = &self.cover.tree.cells[cell].subbox[axis];
        let at = if may_be_undefined {
            simplest_cut(range)
        } else {
            // Off the middle, and differently in each pass, so that cuts miss the roots.
            let at =
                width(range) * Rational::from((51 + self.probe.effort.digits % 7, 100)) + &range.0;
            let short = self
                .probe
                .snap(&Float::with_val(self.probe.precision(), &at), range);
            if range.0 < short && short < range.1 {
                short
            } else {
                at
            }
        };
        self.queue.extend(self.cover.tree.cut(cell, axis, at));
    }
}
