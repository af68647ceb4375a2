//! Finds the links and weights of a chain, from the path that brings the queen nearest to its
//! target.

use super::reach::{QueenConstraint, QueenWaypoint};
use super::text::write;
use super::vector::Vector;
use crate::kernel::rules::insertion::confine::{Chain, Confinement};
use crate::kernel::rules::insertion::node::InsertionNode;
use crate::kernel::rules::insertion::plane::Fraction;
use crate::kernel::rules::insertion::script::TreeStep;

/// Weights of one to five characters.
const WEIGHT_BITS: [u32; 5] = [5, 10, 15, 20, Fraction::BITS];
/// Coarser weights that are tried afterwards. Those of one character, too, compress better if few
/// are used.
const COARSE_BITS: [u32; 4] = [2, 3, 5, 7];

/// Where a taut path touches an event's disk, and the way that it leaves.
#[derive(Clone, Copy)]
pub(super) struct Bend {
    visit: usize,
    centre: Vector,
    corner: Vector,
    heading: Vector,
    /// The path leaves the disk straight outward, so that nothing before it matters.
    is_start: bool,
}

/// The bends that keep a path from its end, in order of time.
pub(super) fn bends(events: &[QueenConstraint], path: &[QueenWaypoint], end: Vector) -> Vec<Bend> {
    let (mut bends, mut ahead) = (Vec::new(), end);
    for (event, waypoint) in events.iter().zip(path).rev() {
        let (corner, step) = (waypoint.point, ahead - waypoint.point);
        if event.gap_to(corner) < -1e-8 {
            continue;
        }
        if step.length() < 1e-9 {
            // Two disks of one moment meet at this corner.
            bends.push(Bend {
                visit: event.visit,
                centre: event.centre,
                corner,
                heading: step,
                is_start: true,
            });
            break;
        }
        let (heading, outward) = (step * (1.0 / step.length()), corner - event.centre);
        let is_start = heading.cross(outward).abs() < 1e-7 && heading.dot(outward) > 0.0;
        bends.push(Bend {
            visit: event.visit,
            centre: event.centre,
            corner,
            heading,
            is_start,
        });
        if is_start {
            break;
        }
        ahead = corner;
    }
    bends.reverse();
    bends
}

/// A short chain that closes the node, or else one that narrows a window, with the node that it
/// leaves.
pub(super) fn best_chain(
    node: &InsertionNode,
    start: Option<usize>,
    bends: Vec<Bend>,
    target: usize,
) -> Option<(Chain, Option<InsertionNode>)> {
    let mut partial = None;
    for bits in WEIGHT_BITS {
        let Some(chain) = chain_through(node, start, &bends, target, bits) else {
            continue;
        };
        match chain.apply(node.clone()) {
            Ok(None) => {
                return Some((
                    with_coarse_weights(node, with_fewer_links(node, start, bends, chain, bits)),
                    None,
                ));
            }
            Ok(rest) => _ = partial.get_or_insert((chain, rest)),
            Err(_) => {}
        }
    }
    partial
}

fn closes(chain: &Chain, node: &InsertionNode) -> bool {
    matches!(chain.apply(node.clone()), Ok(None))
}

fn characters_in(chain: &Chain) -> usize {
    let mut text = String::new();
    write(&TreeStep::Confine(chain.clone()), &mut text);
    text.len()
}

/// Leaves out each bend in turn, for as long as the chain still closes the node.
fn with_fewer_links(
    node: &InsertionNode,
    start: Option<usize>,
    mut bends: Vec<Bend>,
    mut best: Chain,
    bits: u32,
) -> Chain {
    let mut index = 0;
    while index < bends.len() && !best.links.is_empty() {
        let mut fewer = bends.clone();
        fewer.remove(index);
        let ahead = fewer
            .get(index)
            .map_or(node.visits()[best.target].point.into(), |bend| bend.corner);
        if let Some(before) = index.checked_sub(1).map(|before| &mut fewer[before])
            && (ahead - before.corner).length() > 1e-9
        {
            before.heading = (ahead - before.corner) * (1.0 / (ahead - before.corner).length());
        }
        let precisions = WEIGHT_BITS
            .into_iter()
            .take_while(|&tried| tried <= bits.max(WEIGHT_BITS[1]));
        let mut chains =
            precisions.filter_map(|bits| chain_through(node, start, &fewer, best.target, bits));
        match chains
            .find(|chain| closes(chain, node))
            .filter(|chain| characters_in(chain) <= characters_in(&best))
        {
            Some(chain) => (best, bends) = (chain, fewer),
            None => index += 1,
        }
    }
    best
}

/// Rounds each weight in turn, as far as the chain still closes the node.
fn with_coarse_weights(node: &InsertionNode, mut best: Chain) -> Chain {
    for link in 0..best.links.len() {
        let weight = best.links[link].1.numerator();
        let zeros = COARSE_BITS.map(|bits| Fraction::BITS - bits).into_iter();
        let mut coarser = zeros
            .take_while(|&zeros| zeros > weight.trailing_zeros())
            .filter_map(|zeros| {
                let mut chain = best.clone();
                chain.links[link].1 =
                    Fraction::new((weight + (1 << (zeros - 1))) >> zeros << zeros)?;
                Some(chain)
            });
        best = coarser.find(|chain| closes(chain, node)).unwrap_or(best);
    }
    best
}

/// Weights each bend so that the blended disk's centre lies straight behind the path as it leaves.
fn chain_through(
    node: &InsertionNode,
    start: Option<usize>,
    bends: &[Bend],
    target: usize,
    bits: u32,
) -> Option<Chain> {
    let (start, bends) = match bends.split_first() {
        Some((first, rest)) if first.is_start || start.is_none() => (first.visit, rest),
        _ => (start?, bends),
    };
    let mut confinement = Confinement::starting_at(node, start).ok()?;
    let mut links = Vec::new();
    for bend in bends {
        let centre = Vector::from(confinement.disk.centre);
        let weight =
            (bend.corner - centre).cross(bend.heading) / (bend.centre - centre).cross(bend.heading);
        let steps = ((weight * f64::from(1 << bits)).round() as i64).clamp(0, (1 << bits) - 1);
        if let Some(weight) = Fraction::new(steps << (Fraction::BITS - bits)) {
            confinement = confinement.linked(node, bend.visit, weight).ok()?;
            links.push((bend.visit, weight));
        }
    }
    Some(Chain {
        start,
        links,
        target,
    })
}
