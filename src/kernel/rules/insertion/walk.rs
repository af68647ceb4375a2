//! Follows the text of a tree, depth first, until no node is left.

use super::Flaw;
use super::node::{InsertionNode, Place};
use super::plane::CirclePoint;
use super::script::{Script, TreeStep};
use crate::kernel::enclosure::{Deadline, Stop};
use crate::kernel::limits;

/// Nodes that the text has yet to deal with.
enum Waiting {
    Node(InsertionNode),
    /// The children of a node, with the next one's place last.
    Children(InsertionNode, Vec<Place>),
}

/// A strategy that fits `root` fits one of the nodes that the text defers, which this returns in
/// order.
pub(crate) fn walk(
    root: InsertionNode,
    text: &str,
    most_deferred: usize,
    deadline: Deadline,
) -> Result<Vec<InsertionNode>, Stop> {
    let mut script = Script::new(text);
    let mut waiting = vec![Waiting::Node(root)];
    let mut deferred = Vec::new();
    while let Some(node) = next_node(&mut waiting) {
        deadline.check()?;
        match script.step()? {
            TreeStep::Defer if deferred.len() == most_deferred => {
                return Err(Flaw::TooManyDeferred.into());
            }
            TreeStep::Defer => deferred.push(node),
            TreeStep::Insert(fraction) => {
                let mut places = node.places_for(CirclePoint::at(fraction))?;
                places.reverse();
                waiting.push(Waiting::Children(node, places));
            }
            TreeStep::Split { visit, at } => {
                let (late, early) = node.split(visit, at)?;
                waiting.extend([early, late].into_iter().flatten().map(Waiting::Node));
            }
            TreeStep::Mirror { top, bottom } => {
                waiting.extend(node.mirror(top, bottom)?.map(Waiting::Node))
            }
            TreeStep::Confine(chain) => waiting.extend(chain.apply(node)?.map(Waiting::Node)),
        }
        if waiting.len() > limits::INSERTION_DEPTH {
            return Err(Flaw::TooDeep.into());
        }
    }
    if script.is_finished() {
        Ok(deferred)
    } else {
        Err(Flaw::TextLeftOver.into())
    }
}

fn next_node(waiting: &mut Vec<Waiting>) -> Option<InsertionNode> {
    loop {
        let (parent, mut places) = match waiting.pop()? {
            Waiting::Node(node) => return Some(node),
            Waiting::Children(parent, places) => (parent, places),
        };
        let child = places.pop().and_then(|place| parent.with(&place));
        if !places.is_empty() {
            waiting.push(Waiting::Children(parent, places));
        }
        if child.is_some() {
            return child;
        }
    }
}
