//! Which children of an insertion the queen can still meet, in floating point.

use super::plan::Spot;
use super::refute::{Refuter, mirror_step};
use super::relaxation::{Relaxation, Trial};
use crate::kernel::rules::insertion::node::{InsertionNode, Place};
use crate::kernel::rules::insertion::plane::{CirclePoint, Fraction};
use std::cell::RefCell;

/// A thread's working memory, which holds nothing from one node to the next.
#[derive(Default)]
pub(super) struct Scratch {
    pub(super) relaxation: Relaxation,
    pub(super) refuter: Refuter,
}

/// `work` must not wait for other threads, since this one would take up another node meanwhile.
pub(super) fn with_scratch<T>(work: impl FnOnce(&mut Scratch) -> T) -> T {
    thread_local! {
        static SCRATCH: RefCell<Scratch> = RefCell::default();
    }
    SCRATCH.with_borrow_mut(work)
}

pub(super) struct Child {
    pub(super) spot: Spot,
    pub(super) node: InsertionNode,
}

/// The children that chains would not close. `None` if the node has all the points that it may.
pub(super) fn open_children(node: &InsertionNode, point: Fraction) -> Option<Vec<Child>> {
    open_children_given(node, point, |_| false)
}

/// The same, and quicker if some spots are known to stay open.
pub(super) fn open_children_given(
    node: &InsertionNode,
    point: Fraction,
    is_open: impl Fn(&Spot) -> bool,
) -> Option<Vec<Child>> {
    let places = node.places_for(CirclePoint::at(point)).ok()?;
    let is_open = |place: &Place| is_open(&Spot::of_place(node, place));
    let child = |place: &Place| {
        Some(Child {
            spot: Spot::of_place(node, place),
            node: node.with(place)?,
        })
    };
    with_scratch(|Scratch { relaxation, .. }| {
        relaxation.load(node);
        let routes = places.chunk_by(|first, second| first.robot == second.robot);
        let feasible = routes.flat_map(|route| feasible_places(relaxation, route, is_open));
        let mut children: Vec<Child> = feasible.filter_map(child).collect();
        children.retain(|child| !is_left_to_mirror_image(relaxation, &child.node));
        Some(children)
    })
}

fn is_left_to_mirror_image(relaxation: &mut Relaxation, node: &InsertionNode) -> bool {
    mirror_step(node).is_some_and(|(_, rest)| {
        rest.is_none_or(|rest| {
            relaxation.load(&rest);
            !relaxation.is_feasible(Trial::Unchanged, 0.0)
        })
    })
}

/// Tries the places of one route, the shortest detour first. Each failure rules out the longer
/// detours near it.
fn feasible_places<'a>(
    relaxation: &mut Relaxation,
    places: &'a [Place],
    is_open: impl Fn(&Place) -> bool,
) -> Vec<&'a Place> {
    let mut untried: Vec<(f64, &Place)> = places
        .iter()
        .map(|place| (relaxation.detour(place), place))
        .collect();
    let mut feasible = Vec::new();
    while let Some(shortest) =
        (0..untried.len()).min_by(|&a, &b| untried[a].0.total_cmp(&untried[b].0))
    {
        let (detour, place) = untried.remove(shortest);
        if is_open(place) || relaxation.is_feasible(Trial::Insert(place), 0.0) {
            feasible.push(place);
        } else if place.onward_chord.is_some() {
            // Along a route, the delay that a visit affords seldom falls. Where it does, `write`
            // makes up for it.
            let inner = untried.partition_point(|(_, place)| place.onward_chord.is_some());
            let mut is_too_late = |&(_, place): &(f64, &Place)| {
                let time = relaxation.visits[place.index].earliest + detour;
                !relaxation.seems_feasible(Trial::Late(place.index, time), 0.0)
            };
            let ruled_out = match untried[..inner].split_last() {
                Some((last, others)) if !is_too_late(last) => others.partition_point(is_too_late),
                _ => inner,
            };
            untried.drain(..ruled_out);
        }
    }
    feasible.sort_by_key(|place| place.index);
    feasible
}
